"""A run on symbolic arguments that soon gives up, for passes that can do without its result."""

import contextlib
from collections.abc import Iterator

from maa_harness.compiler.back.smt.calls import Caller
from maa_harness.compiler.back.smt.paths import AllRunsFail, LimitReached, RunError
from maa_harness.compiler.back.smt.proving import Prover

MAX_STEPS = 40_000
# A recursion on the bits of a word has ended by now, if it ever does.
_MAX_UNDECIDED_DEPTH = 140


class GivenUp(Exception):
    pass


class Trial(Caller):
    """Its limits are counts, so that the outcome is the same on every machine."""

    def __init__(self) -> None:
        super().__init__({}, Prover(), {})
        self.steps = 0

    def check_depth(self, depth: int) -> None:
        self.steps += 1
        if self.paths.condition == 0:
            raise AllRunsFail
        is_undecided = self.paths.condition != 1 and depth > _MAX_UNDECIDED_DEPTH
        if self.steps > MAX_STEPS or is_undecided:
            raise LimitReached("the run is too long")


@contextlib.contextmanager
def giving_up() -> Iterator[None]:
    """Raises GivenUp if the run made inside does not come to a result."""
    try:
        yield
    except (RunError, AllRunsFail, RecursionError):
        raise GivenUp from None
