"""What follows from a case's facts about integers and Booleans, asked of z3.

Integers have no bounds here, but for zero below a natural number: a count that stops only by
overflowing is not taken to end. A term that is not understood is an unknown number.
"""

import z3

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.cases import Situation
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import Form, OpenTerm
from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Constructor, NumberSort, Sort, is_enumeration

_EFFORT = 200_000
_MAX_RULES_READ = 8
_MAX_CALLS_READ = 200


def is_scalar(sort: Sort) -> bool:
    return isinstance(sort, NumberSort) or is_enumeration(sort)


def mentions_numbers(case: Situation) -> bool:
    return any(isinstance(term.sort, NumberSort) for term in t.subterms(case.everything))


class Integers:
    def __init__(self, system: System, case: Situation) -> None:
        self._system = system
        self._solver = z3.Solver()
        self._solver.set("rlimit", _EFFORT)
        self._done: dict[OpenTerm, z3.ArithRef] = {}
        self._calls_left = _MAX_CALLS_READ
        for term, holds in case.facts:
            self._solver.add(self.number(term) == int(holds))

    def entails(self, claim: z3.BoolRef) -> bool:
        return str(self._solver.check(z3.Not(claim))) == "unsat"

    def is_impossible(self) -> bool:
        return str(self._solver.check()) == "unsat"

    def stays_in_range(self, operation: OpenTerm) -> bool:
        """Whether arithmetic cannot fail, given that its operands have values."""
        assert isinstance(operation.sort, NumberSort)
        bounded = [
            z3.And(self.number(it) >= it.sort.low, self.number(it) <= it.sort.high)
            for it in (operation, *operation.arguments)
            if isinstance(it.sort, NumberSort)
        ]
        claim = bounded[0]
        if operation.head in (Operator.DIVIDE, Operator.REMAINDER, Operator.MODULO):
            claim = z3.And(claim, self.number(operation.arguments[1]) != 0)
        return self.entails(z3.Implies(z3.And(bounded[1:]), claim))

    def number(self, term: OpenTerm) -> z3.ArithRef:
        """A constant is its index."""
        if term not in self._done or (term.has_call and not self._system.calls_agree):
            self._done[term] = self._encode(term)
        return self._done[term]

    def _encode(self, term: OpenTerm) -> z3.ArithRef:
        head = term.head
        self._system.take_steps()
        if isinstance(head, int | Constructor):
            return z3.IntVal(head if isinstance(head, int) else head.index)
        unknown = z3.FreshInt()
        if is_enumeration(term.sort):
            self._solver.add(unknown >= 0, unknown < len(getattr(term.sort, "constructors", ())))
        elif isinstance(term.sort, NumberSort) and term.sort.low >= 0:
            self._solver.add(unknown >= 0)
        if not all(is_scalar(each.sort) for each in term.arguments):
            return unknown
        if isinstance(head, Function):
            return self._call(head, term, unknown)
        match head, [self.number(each) for each in term.arguments]:
            case Operator.ADD, [a, b]:
                return a + b
            case Operator.SUBTRACT, [a, b]:
                return a - b
            case Operator.MULTIPLY, [a, b]:
                return a * b
            case Operator.DIVIDE, [a, b]:
                return z3.If(z3.And(a >= 0, b > 0), a / b, unknown)
            case ((Operator.REMAINDER | Operator.MODULO), [a, b]):
                return z3.If(z3.And(a >= 0, b > 0), a % b, unknown)
            case (Operator.CONVERT, [a]) | (Form.AFTER, [_, a]):
                return a
            case Operator.LESS, [a, b]:
                return z3.If(a < b, 1, 0)
            case Operator.LESS_OR_EQUAL, [a, b]:
                return z3.If(a <= b, 1, 0)
            case Form.EQUAL, [a, b]:
                return z3.If(a == b, 1, 0)
            case t.Test(constructor), [a]:
                return z3.If(a == constructor.index, 1, 0)
            case Form.IF, [condition, a, b]:
                return z3.If(condition == 1, a, b)
        return unknown

    def _call(self, function: Function, term: OpenTerm, unknown: z3.ArithRef) -> z3.ArithRef:
        """A small function that has one result is the choice between its rules."""
        system = self._system
        is_plain = not system.may_recurse(function) and (
            system.calls_agree or not system.has_free_order(function)
        )
        rules = system.computing_rules(function) if is_plain else None
        self._calls_left -= 1
        giving = [rule for rule in rules or () if rule.right]
        if len(giving) > _MAX_RULES_READ or self._calls_left < 0:
            return unknown
        result = unknown
        for rule in giving:
            assert rule.right
            pairs = list(zip(rule.left.arguments, term.arguments, strict=True))
            case = Situation((rule.right,), tuple(rule.conditions)).renamed_but(dict(pairs))
            tests = [self.number(a) == self.number(b) for a, b in pairs if not a.is_variable]
            tests += [self.number(fact) == int(holds) for fact, holds in case.facts]
            result = z3.If(z3.And(tests), self.number(case.terms[0]), result)
        return result
