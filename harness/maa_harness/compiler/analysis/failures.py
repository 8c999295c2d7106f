"""Showing that a computation cannot stop with an error. It may still go on for ever.

A function is total if its rules cover its arguments, and all that they compute is safe. Every
function is assumed total at first, and those that are not shown so are struck out, until the rest
vouch for one another. A call of any other is unfolded, to see if it can reach a failure from here.
"""

from collections.abc import Iterable, Sequence

from maa_harness.compiler.analysis import cases, integers
from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.cases import Fact, Situation
from maa_harness.compiler.analysis.rules import Rule
from maa_harness.compiler.analysis.splitting import Splitting
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL

_UNFOLDINGS = 3
_ARITHMETIC = (
    Operator.ADD,
    Operator.SUBTRACT,
    Operator.MULTIPLY,
    Operator.DIVIDE,
    Operator.REMAINDER,
    Operator.MODULO,
    Operator.CONVERT,
)
_NEVER_FAIL = (
    Operator.LESS,
    Operator.LESS_OR_EQUAL,
    Operator.CONCATENATE,
    Operator.TO_ORDINAL,
)


class Failures:
    def __init__(self, system: System) -> None:
        self._system, self._splitting = system, Splitting(system, stuck=False)
        self._is_total: dict[Function, bool] = {}

    def cannot_fail(
        self, term: OpenTerm, facts: Sequence[Fact], beside: Iterable[OpenTerm] = ()
    ) -> bool:
        """The terms of the facts, and those `beside` them, are known to have values."""
        seen: set[OpenTerm] = set()
        for known in (*(each for each, _ in facts), *beside):
            list(cases.computed(known, (), seen))
        operations = list(cases.computed(term, tuple(facts), seen))
        self._settle(each.head for each, _ in operations if isinstance(each.head, Function))
        return all(self._is_safe(*each, _UNFOLDINGS) for each in operations)

    def _settle(self, functions: Iterable[Function]) -> None:
        reached = self._system.reachable(it for it in functions if it not in self._is_total)
        assumed = [each for each in reached[::-1] if each not in self._is_total]
        self._is_total |= dict.fromkeys(assumed, True)
        count = None
        while count != len(assumed):
            count = len(assumed)
            for function in assumed:
                parameters = map(t.variable, function.parameters)
                call = t.make(function, parameters, next(iter(function.results), BOOL))
                self._is_total[function] = self._unfolds_safely(call, (), _UNFOLDINGS)
            assumed = [each for each in assumed if self._is_total[each]]

    def _is_safe(self, operation: OpenTerm, facts: tuple[Fact, ...], depth: int) -> bool:
        match operation.head:
            case Function() as function:
                is_total = self._is_total.get(function, False)
                return is_total or (depth > 0 and self._unfolds_safely(operation, facts, depth - 1))
            case t.Select(constructor):
                test = t.make(t.Test(constructor), operation.arguments, BOOL)
                return self._is_impossible(operation, (*facts, (test, False)))
            case Operator() as sign if sign in _ARITHMETIC:
                case = self._splitting.possible(Situation((operation,), facts))
                return not case or integers.Integers(self._system, case).stays_in_range(*case.terms)
            case Operator() as sign:
                return sign in _NEVER_FAIL
        return True

    def _unfolds_safely(self, call: OpenTerm, facts: tuple[Fact, ...], depth: int) -> bool:
        assert isinstance(call.head, Function)
        rules = self._system.computing_rules(call.head)
        if rules is None or (failing := self._system.failing_rules(call.head)) is None:
            return False
        for rule in failing:
            if not self._is_impossible(*_within(call, facts, rule, rule.left, rule.conditions)):
                return False
        return self._system.take_steps(len(rules)) and all(
            self._is_plainly_safe(term)
            or self._is_safe(*_within(call, facts, rule, term, own), depth)
            for rule in rules
            if cases.may_unify(call, rule.left)
            for term, own in cases.computed_by(rule)
        )

    def _is_plainly_safe(self, term: OpenTerm) -> bool:
        """A quick test, which needs no facts."""
        return term.is_made or (
            isinstance(term.head, Function) and self._is_total.get(term.head, False)
        )

    def _is_impossible(self, term: OpenTerm, facts: tuple[Fact, ...]) -> bool:
        return self._splitting.holds(Situation((term,), facts))


def _within(
    call: OpenTerm, facts: tuple[Fact, ...], rule: Rule, term: OpenTerm, own: Sequence[Fact]
) -> tuple[OpenTerm, tuple[Fact, ...]]:
    """A term of a rule, and all that is known there when the rule is tried on the call."""
    given = dict(zip(rule.left.arguments, call.arguments, strict=True))
    inner = Situation((rule.left, term), tuple(own)).renamed_but(given)
    return inner.terms[1], (*facts, *cases.equations(call, inner.terms[0]), *inner.facts)
