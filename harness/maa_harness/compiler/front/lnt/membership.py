"""Tests of whether a value of a sort belongs to a type, for callers outside the text.

The text checks a predicate whenever it makes a value, and `insert` keeps a set in order. A driver
builds values directly, so it must test them throughout: their elements and fields too.
"""

from maa_harness.compiler.core.expressions import (
    Call,
    Construct,
    Equal,
    Expression,
    Field,
    Operator,
    Primitive,
    Variable,
)
from maa_harness.compiler.core.patterns import Bind, Destructure
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, Origin
from maa_harness.compiler.core.statements import (
    Arm,
    Assign,
    Block,
    If,
    Label,
    Loop,
    Match,
    Return,
    Statement,
)
from maa_harness.compiler.front.lnt.predefined import FALSE, TRUE, negation
from maa_harness.compiler.front.lnt.scope import Operation, Type
from maa_harness.compiler.front.lnt.syntax import Passing


class Membership:
    def __init__(self) -> None:
        self._tests: dict[Type, Function] = {}
        self._narrow: dict[Type, bool] = {}

    def guard(self, operation: Operation, function: Function) -> None:
        types = [each.type for each in operation.parameters if each.passing is not Passing.OUT]
        if any(map(self._is_narrow, types)):
            function.parameter_tests = lambda: [self._test(each) for each in types]

    def may_give_strays(self, operation: Operation) -> bool:
        """Whether results that C makes could have the right sorts, and not the right types."""
        outputs = [each.type for each in operation.parameters if each.passing is not Passing.IN]
        return any(map(self._is_narrow, (operation.result, *outputs)))

    def _is_narrow(self, type: Type) -> bool:
        """Whether the type's sort has values that the type does not."""
        if type not in self._narrow:
            found = [type]
            for each in found:
                found += [part for part in dict.fromkeys(_parts(each)) if part not in found]
            self._narrow[type] = any(each.holds or each.precedes for each in found)
        return self._narrow[type]

    def _test(self, type: Type) -> Function | None:
        if self._is_narrow(type) and type not in self._tests:
            value = Variable("X", type.sort)
            test = Function(type.name, type.sort.at, (value,), (BOOL,), origin=Origin.DERIVED)
            self._tests[type] = test
            test.body = (self._restricted if type.base else self._constructed)(type, value)
        return self._tests.get(type)

    def _restricted(self, type: Type, value: Variable) -> Block:
        assert type.base
        of_base: Expression = value
        if type.base.sort is not type.sort:
            of_base = Primitive(Operator.CONVERT, (value,), type.base.sort, type.sort.at)
        tests = [(self._test(type.base), of_base), (type.holds, value)]
        return (*(_demand(Call(test, (each,))) for test, each in tests if test), Return((TRUE,)))

    def _constructed(self, type: Type, value: Variable) -> Block:
        arms = tuple(self._arm(type, each, value) for each in type.constructors)
        return (Loop(Label(), (Match((value,), arms, type.sort.at),)),)

    def _arm(self, type: Type, made_by: Operation, value: Variable) -> Arm:
        """A last field of the same type, such as the tail of a list, is left to the next round."""
        assert made_by.constructor
        fields = [(Variable(each.name, each.type.sort), each.type) for each in made_by.parameters]
        pattern = Destructure(made_by.constructor, tuple(Bind(field) for field, _ in fields))
        rest = fields.pop()[0] if fields and fields[-1][1] is type else None
        tests = ((self._test(its_type), field) for field, its_type in fields)
        body = [_demand(Call(test, (field,))) for test, field in tests if test]
        if rest and type.precedes:
            body.append(_in_order(type, fields[0][0], rest))
        body.append(Assign(value, rest) if rest else Return((TRUE,)))
        return Arm((pattern,), (), tuple(body), type.sort.at)


def _parts(type: Type) -> list[Type]:
    if type.base:
        return [type.base]
    made = (each for each in type.constructors if each.constructor)
    return [field.type for each in made for field in each.parameters]


def _in_order(type: Type, head: Variable, tail: Variable) -> Statement:
    nil, cons = (each.constructor for each in type.constructors)
    assert nil and cons and type.precedes
    following, at = Field(tail, cons, 0), type.sort.at
    tests = [_demand(negation(type.precedes((following, head), at)))]
    if type.collection == "set":
        tests.append(_demand(negation(Equal(head, following))))
    return If(negation(Equal(tail, Construct(nil))), tuple(tests))


def _demand(condition: Expression) -> Statement:
    return If(negation(condition), (Return((FALSE,)),))
