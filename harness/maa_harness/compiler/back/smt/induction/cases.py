"""Splitting a run into cases, by comparisons of lengths, positions and counters.

The only question is whether a linear form is a natural number. If the facts of the case allow both
answers, the run goes on with one. It is then simply repeated, replaying its choices up to the last
that has an answer left. z3 decides what the facts allow, over the integers.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import z3

from maa_harness.compiler.back.smt.induction.indices import (
    Index,
    Linear,
    Stuck,
    Symbol,
    definition,
    symbols_in,
)
from maa_harness.compiler.back.smt.proving import Prover

T = TypeVar("T")

# More than the bits of the longest list that a compiled program holds.
MAX_COUNT = 2**28
_MAX_SPLITS = 80
_MAX_CASES = 400
_EFFORT = 20_000_000
# A choice to replay, whose other answer is still to be tried.
_FIRST_OF_TWO = object()


class Cases:
    def __init__(self, prover: Prover) -> None:
        self.facts: list[Linear] = []  # Each is a natural number in the case at hand.
        self._prover = prover
        self._trail: list[Any] = []
        self._position = 0
        self._symbols: dict[object, Symbol] = {}
        self._possible: dict[frozenset[Linear], bool] = {}
        self._formulas: dict[Linear, Any] = {}
        self._solver = z3.SimpleSolver(ctx=z3.Context())
        self._solver.set("ctrl_c", False, "rlimit", _EFFORT)

    def symbol(self, name: str, high: int = MAX_COUNT) -> Linear:
        """The natural number of this name. No fact may mention it when it is taken into use."""
        return self._symbols.setdefault(name, Symbol(name, 0, high, self)).form

    def below(self, count: Index, name: str) -> Linear:
        """A symbol that can stand for any natural number below `count`."""
        if self.is_possible(count - MAX_COUNT):
            raise Stuck(f"a list or a loop may be longer than {MAX_COUNT:,}")
        return self.symbol(name)

    def quotient(self, dividend: Linear, divisor: int) -> Linear:
        low, high = (end // divisor for end in dividend.bounds)
        new = Symbol("quotient", low, high, self, (dividend, divisor))
        return self._symbols.setdefault((dividend, divisor), new).form

    def is_natural(self, form: Linear) -> bool:
        low, high = form.bounds
        if low >= 0 or high < 0:
            return low >= 0
        opposite = -1 - form
        assert isinstance(opposite, Linear)
        if not self.is_possible(opposite):
            return True
        if not self.is_possible(form):
            return False
        if len(self.facts) > _MAX_SPLITS:
            raise Stuck("it tests the length too often")
        if self.once(lambda: form) != form:  # The two answers would not cover all cases.
            raise Stuck("a run that was repeated asked another question")
        is_first = self.once(lambda: _FIRST_OF_TWO) is _FIRST_OF_TWO
        self.facts.append(opposite if is_first else form)
        return not is_first

    def once(self, work: Callable[[], T]) -> T:
        """Work that is not done again on a replay. It must not split the case at hand."""
        if self._position == len(self._trail):
            self._trail.append(work())
        self._position += 1
        result: T = self._trail[self._position - 1]
        return result

    def always(self, claim: Callable[[], bool], *given: Index) -> bool:
        """Whether the claim holds in every case that has these further natural numbers."""
        if not self.is_possible(*given):
            return True
        outer = self.facts, self._trail, self._position
        self._trail = []
        try:
            for _ in range(_MAX_CASES):
                self.facts = [*outer[0], *(each for each in given if isinstance(each, Linear))]
                self._position = 0
                if not claim():
                    return False
                while self._trail and self._trail[-1] is not _FIRST_OF_TWO:
                    self._trail.pop()
                if not self._trail:
                    return True
                self._trail[-1] = None
            raise Stuck("there are too many cases")
        except Stuck as stuck:
            stuck.facts = stuck.facts or tuple(self.facts)
            raise
        finally:
            self.facts, self._trail, self._position = outer

    def joined(self, work: Callable[[], T]) -> T:
        """Do the work, but split the case at hand only where that changes its outcome."""
        outcomes: list[tuple[list[Linear], T]] = []
        known = len(self.facts)

        def note() -> bool:
            outcome = work()
            facts = self.facts[known:]
            # The two answers to the last question come one after the other.
            while outcomes and outcomes[-1][1] == outcome and outcomes[-1][0][:-1] == facts[:-1]:
                facts, _ = facts[:-1], outcomes.pop()
            outcomes.append((facts, outcome))
            return True

        found = self.once(lambda: outcomes if self.always(note) else [])
        return next(outcome for facts, outcome in found if all(map(self.is_natural, facts)))

    def are_always_equal(self, a: Index, b: Index) -> bool:
        return not (self.is_possible(a - b - 1) or self.is_possible(b - a - 1))

    def is_possible(self, *forms: Index) -> bool:
        """Whether they can all be natural numbers, in the case at hand."""
        if any(isinstance(form, int) and form < 0 for form in forms):
            return False
        facts = [*self.facts, *(form for form in forms if isinstance(form, Linear))]
        if (key := frozenset(facts)) not in self._possible:
            self._possible[key] = self.solve(facts) is not None
        return self._possible[key]

    def solve(self, facts: Sequence[Linear]) -> Any:
        """z3's solver, which holds a model of the facts; or None if they have none."""
        self._prover.keep_time()
        solver, formulas = self._solver, [self._formula(fact) for fact in facts]
        # The low-level call is several times quicker, and there are thousands of these.
        assumptions = (z3.Ast * len(facts))(*(each.as_ast() for each in formulas))
        context = solver.ctx.ref()
        answer = z3.Z3_solver_check_assumptions(context, solver.solver, len(facts), assumptions)
        if answer == z3.Z3_L_UNDEF:
            raise Stuck("the solver could not decide a condition on lengths")
        if answer == z3.Z3_L_FALSE and self._prover.log is not None:
            core = {each.get_id() for each in solver.unsat_core()}
            needed = [fact for fact in facts if self._formula(fact).get_id() in core]
            self._prover.log.append(frozenset(needed))
        return solver if answer == z3.Z3_L_TRUE else None

    def number(self, form: Linear) -> Any:
        context = self._solver.ctx
        return sum(n * z3.Int(x.serial, context) for x, n in form.weights) + form.constant

    def _formula(self, fact: Linear) -> Any:
        if fact not in self._formulas:
            self._formulas[fact] = z3.And([self.number(it) >= 0 for it in with_ranges([fact])])
        return self._formulas[fact]


def with_ranges(facts: Sequence[Linear]) -> list[Linear]:
    """The facts, and what is known of each symbol in them."""
    known: list[Index] = [*facts]
    for x in symbols_in(*facts):
        known += definition(x) or [x.form - x.low, x.high - x.form]
    return [each for each in known if isinstance(each, Linear)]
