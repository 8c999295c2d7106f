"""Confluence, by critical pairs.

Patterns hold only constructors, so two rules can overlap only where both apply to one call. An
overlap is harmless if their conditions exclude each other, or if both results rewrite to one term.
The second needs termination, by Newman's lemma, unless the results are the same as they stand.

An error is an outcome too. So neither rule may fail, in a condition or in its result, where the
other gives a value.

An overlap that is not settled at once is split by cases. Small values are tried in each, for a
counterexample, which counts once the compiled program has shown it.
"""

import itertools
from collections.abc import Iterator
from typing import Literal, NamedTuple

from maa_harness.compiler.analysis import cases, compiled, examples
from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.cases import Situation
from maa_harness.compiler.analysis.failures import Failures
from maa_harness.compiler.analysis.outcome import Outcome
from maa_harness.compiler.analysis.reader import is_plain_rules
from maa_harness.compiler.analysis.rules import Rule
from maa_harness.compiler.analysis.runs import Run
from maa_harness.compiler.analysis.splitting import Splitting
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import Form, OpenTerm
from maa_harness.compiler.core.program import Function

_EXAMPLES = 60

Kind = Literal["exclusive", "same", "joins", "open", "differs"]
_MEANINGS: dict[Kind, str] = {
    "exclusive": "their conditions exclude each other",
    "same": "both give the same term",
    "joins": "their results rewrite to one term",
    "open": "their results were not shown to be equal",
}


class Overlap(NamedTuple):
    kind: Kind
    line: str
    rules: tuple[Rule, Rule] | None = None
    # Where the results differ: whether the compiled program takes them to be equal.
    question: Function | None = None


class Overlaps:
    def __init__(self, system: System) -> None:
        self._system, self._splitting = system, Splitting(system, stuck=True)
        self._failures = Failures(system)
        self._rules: list[Rule] = []
        self.found: list[Overlap] = []
        for function in filter(system.has_free_order, system.functions):
            rules = system.computing_rules(function)
            if rules is None or not is_plain_rules(function):
                reason = "has equations that are solved, not matched, or too many to read"
                self.found.append(Overlap("open", f"{function.name} {reason}"))
                continue
            self._rules += rules
            for one, other in itertools.combinations(rules, 2):
                if cases.may_unify(one.left, other.left):
                    self.found.append(self._examine(one, other))

    def are_harmless_as_they_stand(self) -> bool:
        return all(each.kind in ("exclusive", "same") for each in self.found)

    def outcome(self, terminates: bool) -> Outcome:
        if differing := [each for each in self.found if each.kind == "differs"]:
            return self._confirmed(differing)
        gaps = [*(each.line for each in self.found if each.kind == "open"), *self._system.unread()]
        if gaps := gaps or [line for each in self.found for line in self._errors(each)]:
            return Outcome("not proved", gaps)
        if not self._system.is_equational:
            return Outcome("proved", ["These are functions, not rules: a call has one way to go."])
        argument = [each.line for each in self.found] or ["No two rules apply to the same call."]
        if terminates or (self.are_harmless_as_they_stand() and not any(self._comparisons())):
            return Outcome("proved", argument)
        return Outcome("not proved", ["This would show it, if the rules terminated:", *argument])

    def _comparisons(self) -> Iterator[OpenTerm]:
        """Tests that two unknowns are equal. Without termination they can break confluence."""
        conditions = (term for rule in self._rules for term, _ in rule.conditions)
        for term in t.subterms(conditions):
            if term.head is Form.EQUAL and not any(it.is_ground for it in term.arguments):
                yield term

    def _confirmed(self, differing: list[Overlap]) -> Outcome:
        questions = [each.question for each in differing if each.question]
        try:
            answers = compiled.ask(self._system.program, questions)
        except compiled.CannotRun as error:
            heading = f"By the rules, these differ, but they could not be run ({error}):"
        else:
            pairs = zip(differing, answers, strict=True)
            if shown := [each.line for each, answer in pairs if answer == "no"]:
                return Outcome("refuted", [*shown, "Compiled, the two rules give unequal values."])
            heading = "By the rules, these differ, but the compiled program does not show it:"
        return Outcome("not proved", [heading, *(f"  {each.line}" for each in differing)])

    def _examine(self, one: Rule, other: Rule) -> Overlap:
        self._system.start_question()
        kind = self._kind(_overlap_of(one, other))
        one, other = sorted((one, other), key=lambda rule: rule.at[1:])
        for call, first, second in self._forks(one, other) if kind == "open" else ():
            if isinstance(first, OpenTerm) and isinstance(second, OpenTerm):
                show = t.Printer(symbols=2_000)
                line = f"{show(call)} gives both {show(first)} and {show(second)}"
                question = compiled.agree(call, one, other)
                return Overlap("differs", f"{_lines(one, other)}: {line}", question=question)
        line = f"{_lines(one, other)}, of {t.name_of(one.left)}: {_MEANINGS[kind]}"
        return Overlap(kind, line, (one, other))

    def _kind(self, whole: Situation) -> Kind:
        case = self._splitting.possible(whole)
        if case is None:
            return "exclusive"
        if case.terms[1] is case.terms[2]:
            return "same"
        if case.facts and self._splitting.holds(Situation(case.terms[:1], case.facts)):
            return "exclusive"
        return "joins" if self._splitting.holds(case) else "open"

    def _forks(self, one: Rule, other: Rule) -> Iterator[tuple[OpenTerm, object, object]]:
        """Small calls, among the cases that were left open, that the two rules end differently."""
        self._system.start_question()
        unsettled = self._splitting.unsettled
        for case in dict.fromkeys([*unsettled[:1], *unsettled[-1:]]):
            for call in examples.instances(self._system, case.terms[0], case.everything, _EXAMPLES):
                first, second = (Run(self._system).outcome_by(it, call) for it in (one, other))
                if first is not second:
                    yield call, first, second

    def _errors(self, overlap: Overlap) -> Iterator[str]:
        """Where one rule may stop with an error, if it is tried before one that gives a value."""
        assert overlap.rules
        self._system.start_question()
        for one, other in itertools.permutations(overlap.rules):
            if part := self._failing_part(one, other, overlap.kind):
                yield (
                    f"{_lines(*overlap.rules)}, of {t.name_of(one.left)}: {part} of line "
                    f"{one.at.line} may be an error where line {other.at.line} gives a value"
                )

    def _failing_part(self, one: Rule, other: Rule, kind: Kind) -> str | None:
        both = _overlap_of(other, one)
        known = len(both.facts) - len(one.conditions)
        for place in range(known, len(both.facts)):
            if not self._is_safe(Situation((both.facts[place][0],), both.facts[:place])):
                return "a condition"
        if kind == "joins" and not self._is_safe(Situation(both.terms[:0:-1], both.facts)):
            return "the result"
        return None

    def _is_safe(self, given: Situation) -> bool:
        """Whether the first term has a value, if the facts hold and any other term has one."""
        case = cases.unified(given)
        return not case or self._failures.cannot_fail(case.terms[0], case.facts, case.terms[1:])


def _lines(one: Rule, other: Rule) -> str:
    return f"lines {one.at.line} and {other.at.line}"


def _overlap_of(one: Rule, other: Rule) -> Situation:
    """A call and the two results, under the conditions of the one rule and then of the other."""
    first, second = _case_of(one), _case_of(other).renamed()
    facts = (*cases.equations(first.terms[0], second.terms[0]), *first.facts, *second.facts)
    return Situation((*first.terms, second.terms[1]), facts)


def _case_of(rule: Rule) -> Situation:
    assert rule.right
    return Situation((rule.left, rule.right), tuple(rule.conditions))
