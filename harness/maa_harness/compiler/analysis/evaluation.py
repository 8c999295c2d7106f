"""Rewriting terms that hold variables, for as long as it is certain which rule applies."""

import operator
from collections.abc import Callable, Mapping

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.rules import Rule
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import Form, OpenTerm, Substitution
from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Constructor, NumberSort

_STEPS = 2_000
_ARITHMETIC: dict[Operator, Callable[..., int]] = {
    Operator.ADD: operator.add,
    Operator.SUBTRACT: operator.sub,
    Operator.MULTIPLY: operator.mul,
    Operator.DIVIDE: lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1),
    Operator.REMAINDER: lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1),
    Operator.MODULO: operator.mod,
    Operator.BIT_AND: operator.and_,
    Operator.BIT_OR: operator.or_,
    Operator.BIT_XOR: operator.xor,
    Operator.CONVERT: int,
    Operator.LESS: operator.lt,
    Operator.LESS_OR_EQUAL: operator.le,
}


class Fails(Exception):
    """Computing the term stops with an error."""


class OutOfSteps(Exception):
    pass


class Evaluator:
    """What it gives has the term's value, if the term has one.

    `known` gives the values of some terms. With `any_rule`, it takes the first rule that is sure to
    apply, and otherwise only one that is sure to be the only one.
    """

    def __init__(
        self, system: System, known: Mapping[OpenTerm, OpenTerm], *, any_rule: bool
    ) -> None:
        self.system, self._known, self._any_rule = system, known, any_rule
        self._done: dict[tuple[OpenTerm, bool], OpenTerm] = {}
        self._unfinished: set[tuple[OpenTerm, bool]] = set()
        self._steps = _STEPS
        self._unfolds_recursion = True
        # For a term that is left as it is, the part whose head would let it go on.
        self.waits_for: dict[OpenTerm, OpenTerm] = {}

    def simplified(self, term: OpenTerm) -> OpenTerm:
        """Where the steps run out, as they do in a loop, recursive calls are left as they are."""
        self._steps = _STEPS
        try:
            return self.value(term)
        except OutOfSteps:
            return self.inlined(term)

    def inlined(self, term: OpenTerm) -> OpenTerm:
        self._steps, self._unfolds_recursion = _STEPS, False
        try:
            return self.value(term)
        except OutOfSteps:
            return term
        finally:
            self._unfolds_recursion = True

    def value(self, term: OpenTerm) -> OpenTerm:
        if term.is_data:
            return term
        key = term, self._unfolds_recursion
        if key not in self._done:
            result = self._conditional(term) if term.head is Form.IF else self._strict(term)
            self._done[key] = self._known.get(result, result)
        return self._done[key]

    def _strict(self, term: OpenTerm) -> OpenTerm:
        term = term.over([self.value(each) for each in term.arguments])
        if term.is_made or term in self._known:
            return term
        match term.head:
            case Function() as function:
                return self.call(function, term)
            case Form.AFTER:
                return term.arguments[1]
            case Form.EQUAL:
                outcome = self._are_equal(*term.arguments)
            case Operator() as sign:
                return self._arithmetic(sign, term)
            case _:
                outcome = term.arguments[0]
        if isinstance(outcome, bool):
            return t.boolean(outcome, term.sort)
        if isinstance(term.head, t.Test) and outcome.is_made:
            return t.boolean(outcome.head is term.head.constructor, term.sort)
        if isinstance(term.head, t.Select) and outcome.is_made:
            if outcome.head is not term.head.constructor:
                raise Fails
            return outcome.arguments[term.head.place]
        return self.waiting(term, outcome)

    def waiting(self, term: OpenTerm, reason: OpenTerm | None) -> OpenTerm:
        if reason is not None:
            self.waits_for[term] = reason
        return term

    def _conditional(self, term: OpenTerm) -> OpenTerm:
        condition = self.value(term.arguments[0])
        if (holds := t.truth(condition)) is not None:
            return self.value(term.arguments[1 if holds else 2])
        self.waiting(term, condition)
        return self.waiting(
            term.over([condition, *map(self._branch, term.arguments[1:])]), condition
        )

    def _branch(self, term: OpenTerm) -> OpenTerm:
        before, self._unfolds_recursion = self._unfolds_recursion, False
        try:
            return self.value(term)
        except Fails:
            return term
        finally:
            self._unfolds_recursion = before

    def _arithmetic(self, sign: Operator, term: OpenTerm) -> OpenTerm:
        numbers = [each.head for each in term.arguments if isinstance(each.head, int)]
        if sign not in _ARITHMETIC or len(numbers) < len(term.arguments):
            return self.waiting(term, None)
        try:
            result = _ARITHMETIC[sign](*numbers)
        except ZeroDivisionError:
            raise Fails from None
        if not isinstance(term.sort, NumberSort):
            return t.boolean(bool(result), term.sort)
        is_held = term.sort.low <= result <= term.sort.high
        return t.make(result, (), term.sort) if is_held else self.overflowing(term)

    def overflowing(self, term: OpenTerm) -> OpenTerm:
        """Past the end of its sort, a number is left alone: that limit is ours, not the text's."""
        return self.waiting(term, None)

    def _are_equal(self, left: OpenTerm, right: OpenTerm) -> bool | OpenTerm:
        """The answer, or else a part that it depends on."""
        if left is right and (self.system.calls_agree or not left.has_call):
            return True
        for call, made in (left.head, right.head), (right.head, left.head):
            match call, made:
                case Function() as f, Constructor() as c if not self.system.may_give(f, c):
                    return False
        if not (left.is_made and right.is_made):
            return right if left.is_made else left
        if isinstance(left.head, t.Stuck) and isinstance(right.head, t.Stuck):
            return left
        if left.head != right.head:
            return False
        outcomes = [
            self._are_equal(*pair) for pair in zip(left.arguments, right.arguments, strict=True)
        ]
        return False not in outcomes and next((it for it in outcomes if it is not True), True)

    def take_step(self) -> None:
        self._steps -= 1
        if self._steps < 0 or not self.system.take_steps():
            raise OutOfSteps

    def call(self, function: Function, term: OpenTerm) -> OpenTerm:
        rules = self.system.computing_rules(function)
        if rules is None or (not self._unfolds_recursion and self.system.may_recurse(function)):
            return self.waiting(term, None)
        self.take_step()
        if (key := (term, self._unfolds_recursion)) in self._unfinished:
            raise OutOfSteps  # It needs itself, so no number of steps would do.
        self._unfinished.add(key)
        try:
            return self._rewritten(function, rules, term)
        finally:
            self._unfinished.remove(key)

    def _rewritten(self, function: Function, rules: list[Rule], term: OpenTerm) -> OpenTerm:
        takes_first = self._any_rule or not self.system.has_free_order(function)
        results: list[OpenTerm | None] = []
        doubts: list[OpenTerm] = []
        for rule in rules:
            values: Substitution = {}
            try:
                applies = self._applies(rule, term, values)
            except Fails:
                continue  # This rule gives no value, but another, tried before it, may.
            if applies is True:
                results.append(rule.right and t.substitute([rule.right], values)[0])
                if takes_first:
                    doubts.clear()
                    break
            elif applies is not False:
                doubts.append(applies)
        if doubts:
            return self.waiting(term, self._reason(function, term, doubts, bool(results)))
        if len(set(results)) > 1:
            return self.waiting(term, None)
        if not results and self.system.keeps_stuck_calls:
            return t.make(t.Stuck(function), term.arguments, term.sort)
        if not results or results[0] is None:
            raise Fails
        return self.value(results[0])

    def _reason(
        self, function: Function, call: OpenTerm, doubts: list[OpenTerm], has_sure_rule: bool
    ) -> OpenTerm | None:
        """A term that the call waits for, and that has a value whenever the call does.

        A premise need not: it may fail, where another rule would have been taken before it.
        """
        reason: OpenTerm | None = doubts[0]
        if self.system.keeps_stuck_calls or not self.system.has_free_order(function):
            return reason
        risks = set(filter(_may_fail, t.subterms(doubts[:1]))).difference(t.needed(call.arguments))
        is_met_by_all = not has_sure_rule and all(risks <= {*t.needed([it])} for it in doubts[1:])
        while risks and not is_met_by_all and reason and not reason.is_variable:
            reason = self.waits_for.get(reason)
        return reason

    def _applies(self, rule: Rule, term: OpenTerm, values: Substitution) -> bool | OpenTerm:
        outcome = match_arguments(rule.left, term, values)
        if outcome is not True:
            return outcome
        for condition, holds in rule.conditions:
            (instance,) = t.substitute([condition], values)
            # Once there is doubt, a later condition may never be reached.
            found = self.value(instance) if outcome is True else self._branch(instance)
            if t.truth(found) is None:
                outcome = found if outcome is True else outcome
            elif t.truth(found) != holds:
                return False
        return outcome


def _may_fail(term: OpenTerm) -> bool:
    divides = term.head in (Operator.DIVIDE, Operator.REMAINDER, Operator.MODULO)
    return divides or isinstance(term.head, Function | t.Select)


def match_arguments(pattern: OpenTerm, term: OpenTerm, values: Substitution) -> bool | OpenTerm:
    """Match the arguments of two terms with one head. Patterns are linear."""
    outcome: bool | OpenTerm = True
    for part, argument in zip(pattern.arguments, term.arguments, strict=True):
        if part.is_variable:
            values[part] = argument
            continue
        found = part.head == argument.head and match_arguments(part, argument, values)
        if not argument.is_made:
            found = argument
        if found is False:
            return False
        outcome = found if outcome is True else outcome
    return outcome
