"""A run on symbolic arguments that soon gives up, for passes that can do without its result."""

import contextlib
from collections.abc import Iterator

from maa_harness.compiler.back.smt.calls import MAX_CALL_DEPTH, Caller
from maa_harness.compiler.back.smt.control import Exits
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.paths import AllRunsFail, LimitReached, RunError
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.values import Data, Either, Value
from maa_harness.compiler.core.statements import Assign

MAX_STEPS = 40_000
_MAX_SHAPES = 300
# A recursion on the bits of a word has ended by now, if it ever does.
_MAX_UNDECIDED_DEPTH = 140


class GivenUp(Exception):
    """Its message says why, for a user."""


class Trial(Caller):
    """Its limits are counts, so that the outcome is the same on every machine."""

    def __init__(self, like: Caller | None = None, max_depth: int = MAX_CALL_DEPTH) -> None:
        """It takes its replacements and solutions from `like`."""
        like = like or Caller({}, Prover(), {})
        super().__init__(like._replacements, like.prover, like.solutions)
        self.steps, self._max_depth = 0, max_depth

    def check_depth(self, depth: int) -> None:
        self.steps += 1
        if self.paths.condition == 0:
            raise AllRunsFail
        is_undecided = self.paths.condition != 1 and depth > _MAX_UNDECIDED_DEPTH
        if self.steps > MAX_STEPS or is_undecided or len(self.paths.calls) > self._max_depth:
            raise LimitReached("the run is too long")

    def _assign(self, node: Assign, environment: Environment) -> Exits:
        exits = super()._assign(node, environment)
        if _is_too_varied(environment.get(node.target, 0)):
            raise LimitReached("a value may have too many shapes")
        return exits


def _is_too_varied(value: Value) -> bool:
    """Whether it holds many choices of shape, which cost exponential time to take apart."""
    waiting, choices = [value], 0
    while waiting and choices <= _MAX_SHAPES:
        each = waiting.pop()
        if isinstance(each, Either):
            waiting += [each.then, each.otherwise]
            choices += 1
        elif choices and isinstance(each, Data):
            waiting += each.fields
    return choices > _MAX_SHAPES


@contextlib.contextmanager
def giving_up() -> Iterator[None]:
    """Raises GivenUp if the run made inside does not come to a result."""
    try:
        yield
    except AllRunsFail:
        raise GivenUp("it always fails") from None
    except (RunError, RecursionError) as error:
        raise GivenUp(f"it cannot be run on all arguments at once: {error}") from None
