"""Settling a case by splitting it.

A case that is an earlier one again, on smaller values, is settled by induction. Any rule that is
sure to apply is taken, as befits a proof that the choice does not matter.
"""

from collections import deque

from maa_harness.compiler.analysis import cases, integers
from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.cases import Situation
from maa_harness.compiler.analysis.evaluation import Fails
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.core.sorts import NumberSort

_MAX_CASES = 1_200
_MAX_DEPTH = 24


class Splitting:
    """Its cases hold a call and perhaps two results. With `stuck`, a value may be a stuck call."""

    def __init__(self, system: System, *, stuck: bool) -> None:
        self._system, self._stuck = system, stuck
        # What the last question left open, where a counterexample may be.
        self.unsettled: list[Situation] = []

    def possible(self, given: Situation) -> Situation | None:
        case = cases.settle_facts(self._system, given, any_rule=True)
        if case and integers.mentions_numbers(case):
            return None if integers.Integers(self._system, case).is_impossible() else case
        return case

    def holds(self, whole: Situation) -> bool:
        """Whether every case is impossible or, if there are results, gives equal ones."""
        system, self.unsettled = self._system, []
        waiting = deque[tuple[Situation, tuple[Situation, ...], int]]([(whole, (), 0)])
        while waiting:
            given, earlier, depth = waiting.popleft()
            if (case := self.possible(given)) is None:
                continue
            evaluator = cases.evaluator_of(system, case, any_rule=True)
            self.unsettled.append(case)
            try:
                results = tuple(map(evaluator.simplified, case.terms[1:]))
            except Fails:
                return False
            claim = Situation(results, case.facts, {**case.waits_for, **evaluator.waits_for})
            if self._are_equal(claim) or any(_is_renaming(claim, each) for each in earlier):
                self.unsettled.pop()
                continue
            term = cases.obstacle(system, claim, claim.everything[::-1])
            if term is None or depth == _MAX_DEPTH or len(self.unsettled) > _MAX_CASES:
                return False
            history = (*earlier, claim) if term.is_variable else earlier
            computed = Situation((case.terms[0], *results), case.facts)
            parts = cases.split(system, computed, term, stuck=self._stuck)
            waiting += [(part, history, depth + 1) for part in parts]
        return True

    def _are_equal(self, claim: Situation) -> bool:
        if len(set(claim.terms)) == 2 and isinstance(claim.terms[0].sort, NumberSort):
            facts = integers.Integers(self._system, claim)
            return facts.entails(facts.number(claim.terms[0]) == facts.number(claim.terms[1]))
        return len(set(claim.terms)) == 1


def _is_renaming(case: Situation, earlier: Situation) -> bool:
    if [holds for _, holds in case.facts] != [holds for _, holds in earlier.facts]:
        return False
    values: t.Substitution = {}
    sides = zip(case.everything, earlier.everything, strict=True)
    is_instance = all(t.is_instance(*side, values) for side in sides)
    names = set(values.values())
    return is_instance and len(names) == len(values) and all(it.is_variable for it in names)
