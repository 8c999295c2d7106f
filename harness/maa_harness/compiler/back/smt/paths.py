"""Where execution has got to, as a condition, and the ways in which it can fail."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass

from maa_harness.compiler.back.smt import logic
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.source import BUILT_IN, Position
from maa_harness.system.errors import InputError


class RunError(InputError):
    """A program failed, or asked for something that this back end cannot do."""


class RuledOut(RunError):
    """A precondition or a type rules the arguments out."""


class LimitReached(RunError):
    """The work was given up. That says nothing about whether the program is right."""


class AllRunsFail(Exception):
    """Every run that gets here fails. The failure has been recorded."""


@dataclass(frozen=True)
class Failure:
    """What happens to the runs that meet `condition`, unless an earlier failure stops them."""

    condition: Integer
    description: str
    rules_out: bool = False
    # For a precondition: how many calls were under way, that of its own function included.
    precondition_depth: int | None = None
    is_gap: bool = False  # That precondition is only what its rules or axioms leave out.


class Paths:
    def __init__(self) -> None:
        self.condition: Integer = 1
        self.failures: list[Failure] = []
        # The calls under way, each with the place where it was made, if that is known.
        self.calls: list[tuple[Function, Position | None]] = []
        # Counts whatever makes a call's outcome depend on more than its arguments.
        self.effects = 0

    @contextlib.contextmanager
    def assuming(self, condition: Integer) -> Iterator[None]:
        outer = self.condition
        self.condition = logic.bit_and(outer, condition)
        try:
            yield
        finally:
            self.condition = outer

    def require(
        self,
        condition: Integer,
        message: str,
        at: Position | None = None,
        details: str = "",
        *,
        rules_out: bool = False,
        is_precondition: bool = False,
        is_gap: bool = False,
    ) -> None:
        """Fail the runs in which the condition does not hold."""
        if condition == 1:
            return
        self.effects += 1
        failing = logic.bit_and(self.condition, logic.negate(condition))
        if failing != 0:
            depth = len(self.calls) if is_precondition else None
            description = self.describe(message, at) + details
            self.failures.append(Failure(failing, description, rules_out, depth, is_gap))
        if condition == 0:
            raise AllRunsFail

    def succeeds(self) -> Integer:
        return logic.all_of(logic.negate(failure.condition) for failure in self.failures)

    def unmet_preconditions(self, depth: int, gaps: Integer = 1) -> Integer:
        """The condition that the first failure is of a precondition, at most this far down.

        A gap counts only where `gaps` holds.
        """
        unmet: Integer = 0
        for failure in reversed(self.failures):
            counts = failure.precondition_depth is not None and failure.precondition_depth <= depth
            where = logic.bit_and(int(counts), gaps if failure.is_gap else 1)
            unmet = logic.choose(failure.condition, where, unmet)
        return unmet

    def describe(self, message: str, at: Position | None = None) -> str:
        """Say where something happened in the user's own text, even if it was in a library."""
        place = at
        for function, called_at in reversed(self.calls):
            if function.origin is Origin.USER:
                return f"{place or function.at}: error: in function {function.name}: {message}"
            place = called_at or place
        return f"{place or BUILT_IN}: error: {message}"
