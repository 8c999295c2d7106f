"""Python's exact integers, as variables of the core.

Each operator assigns a new variable, whose sort is an interval worked out from its operands'. The
core checks every result against its sort, so a wrong interval would fail, and never mislead.
"""

import ast
import functools
import operator
from collections.abc import Callable, Sequence
from typing import TypeAlias

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, NumberSort, Origin, Sort
from maa_harness.compiler.source import BUILT_IN, Position

# A number that is known as the text is read, or the variable that will hold it.
Integer: TypeAlias = int | e.Variable

_MAX_BITS = 256
_Meaning: TypeAlias = tuple[Operator, Callable[[int, int], int]]
_EXACT: dict[type, _Meaning] = {
    ast.Add: (Operator.ADD, operator.add),
    ast.Sub: (Operator.SUBTRACT, operator.sub),
    ast.Mult: (Operator.MULTIPLY, operator.mul),
}
_BITWISE: dict[type, _Meaning] = {
    ast.BitAnd: (Operator.BIT_AND, operator.and_),
    ast.BitOr: (Operator.BIT_OR, operator.or_),
    ast.BitXor: (Operator.BIT_XOR, operator.xor),
}


class OutsideSubset(Exception):
    """The code is beyond this front end, so nothing is shown about it."""


@functools.cache
def interval(low: int, high: int) -> NumberSort:
    return NumberSort(f"int in {low}..{high}", BUILT_IN, low, high, origin=Origin.LIBRARY)


def natural(width: int) -> NumberSort:
    return interval(0, 2**width - 1)


def integer(value: object) -> Integer:
    if not isinstance(value, int | e.Variable):
        raise OutsideSubset
    return int(value) if isinstance(value, int) else value


def bounds(*values: Integer) -> tuple[int, int]:
    """The least and the greatest that any of them can be."""
    ends: list[int] = []
    for value in values:
        if isinstance(value, int):
            ends.append(value)
        else:
            assert isinstance(value.sort, NumberSort)
            ends += value.sort.low, value.sort.high
    return min(ends), max(ends)


def fits(value: object, width: int) -> bool:
    """Whether it is plainly a natural number of so many bits."""
    return isinstance(value, int | e.Variable) and not any(end >> width for end in bounds(value))


class Code:
    """The body of a core function, which grows with each operator that is applied."""

    def __init__(self, at: Position = BUILT_IN) -> None:
        self.at = at
        self._statements: list[s.Statement] = []

    def function(
        self, name: str, at: Position, parameters: Sequence[e.Variable], results: Sequence[Integer]
    ) -> Function:
        values = tuple(map(_operand, results))
        body = (*self._statements, s.Return(values))
        return Function(name, at, tuple(parameters), tuple(it.sort for it in values), body)

    def call(self, function: Function, arguments: Sequence[Integer]) -> tuple[Integer, ...]:
        given = map(self._converted, arguments, (it.sort for it in function.parameters))
        targets = tuple(e.Variable("result", sort) for sort in function.results)
        self._statements.append(s.Invoke(function, tuple(given), targets))
        return targets

    def checked(self, value: Integer, sort: NumberSort) -> Integer:
        """The value, in a function that fails where it lies outside the sort."""
        low, high = bounds(value)
        if sort.low <= low and high <= sort.high:
            return value
        return self._assign(e.Primitive(Operator.CONVERT, (_operand(value),), sort, self.at))

    def choose(self, test: Integer, then: Integer, otherwise: Integer) -> Integer:
        is_false = self._equal(test, 0)
        if isinstance(is_false, int) or then == otherwise:
            return otherwise if is_false else then
        sort = interval(*bounds(then, otherwise))
        branches = self._converted(otherwise, sort), self._converted(then, sort)
        return self._assign(e.Conditional(is_false, *branches))

    def compare(self, kind: type, a: Integer, b: Integer) -> Integer:
        match kind:
            case ast.Eq | ast.NotEq:
                test = self._equal(a, b)
            case ast.Lt | ast.GtE:
                test = self._less(a, b)
            case ast.Gt | ast.LtE:
                test = self._less(b, a)
            case _:
                raise OutsideSubset
        yes = int(kind in (ast.Eq, ast.Lt, ast.Gt))
        if isinstance(test, int):
            return yes if test else 1 - yes
        bit = natural(1)
        return self._assign(e.Conditional(test, e.Number(yes, bit), e.Number(1 - yes, bit)))

    def binary(self, kind: type, a: Integer, b: Integer) -> Integer:
        if kind in _EXACT:
            primitive, meaning = _EXACT[kind]
            corners = [meaning(x, y) for x in bounds(a) for y in bounds(b)]
            return self._primitive(primitive, a, b, min(corners), max(corners))
        if kind in _BITWISE:
            return self._bitwise(kind, a, b)
        low, high = bounds(a)
        if not isinstance(b, int) or min(low, b) < 0:
            raise OutsideSubset
        match kind:
            case ast.LShift if b <= _MAX_BITS:
                return self.binary(ast.Mult, a, 1 << b)
            case ast.RShift if b <= _MAX_BITS:
                return self.binary(ast.FloorDiv, a, 1 << b)
            case ast.Pow if b <= _MAX_BITS:
                factors: list[Integer] = [1, *[a] * b]
                return functools.reduce(functools.partial(self.binary, ast.Mult), factors)
            case ast.FloorDiv if b:
                return self._primitive(Operator.DIVIDE, a, b, low // b, high // b)
            case ast.Mod if b:
                return self._remainder(a, b)
        raise OutsideSubset

    def _bitwise(self, kind: type, a: Integer, b: Integer) -> Integer:
        primitive, meaning = _BITWISE[kind]
        if isinstance(a, int) and isinstance(b, int):
            return meaning(a, b)
        highs = [high for low, high in (bounds(a), bounds(b)) if low >= 0]
        if kind is ast.BitAnd and highs:
            # Of a negative number, only the bits under the other operand matter.
            above = 1 << min(highs).bit_length()
            a, b = (self._modulo(x, above) if bounds(x)[0] < 0 else x for x in (a, b))
            return self._primitive(primitive, a, b, 0, min(highs))
        if bounds(a, b)[0] < 0:
            raise OutsideSubset
        return self._primitive(primitive, a, b, 0, 2 ** max(highs).bit_length() - 1)

    def _remainder(self, value: Integer, modulus: int) -> Integer:
        """Division is slow to solve. Just under 2^k, the high part can be added to the low."""
        width = (modulus - 1).bit_length()
        excess = (1 << width) - modulus
        if not 0 < excess <= 2 or width < 8 or isinstance(value, int):
            return self._modulo(value, modulus)
        while bounds(value)[1] >= 2 * modulus:
            carried = self.binary(ast.Mult, self.binary(ast.RShift, value, width), excess)
            value = self.binary(ast.Add, carried, self._modulo(value, 1 << width))
        reduced = self.binary(ast.Sub, value, modulus)
        least = self.choose(self.compare(ast.Lt, value, modulus), value, reduced)
        return self.checked(least, interval(0, modulus - 1))

    def _modulo(self, value: Integer, modulus: int) -> Integer:
        low, high = bounds(value)
        if low // modulus == high // modulus:
            return self._primitive(Operator.MODULO, value, modulus, low % modulus, high % modulus)
        return self._primitive(Operator.MODULO, value, modulus, 0, modulus - 1)

    def _less(self, a: Integer, b: Integer) -> bool | e.Expression:
        (a_low, a_high), (b_low, b_high) = bounds(a), bounds(b)
        if a_high < b_low or a_low >= b_high:
            return a_high < b_low
        return e.Primitive(Operator.LESS, (_operand(a), _operand(b)), BOOL, self.at)

    def _equal(self, a: Integer, b: Integer) -> bool | e.Expression:
        if a == b or self._less(a, b) is True or self._less(b, a) is True:
            return a == b
        sort = interval(*bounds(a, b))
        return e.Equal(self._converted(a, sort), self._converted(b, sort))

    def _primitive(self, kind: Operator, a: Integer, b: Integer, low: int, high: int) -> Integer:
        if max(-low, high) >= 2**_MAX_BITS:
            raise OutsideSubset(f"a number may have over {_MAX_BITS} bits")
        if low == high:
            return low
        operands = _operand(a), _operand(b)
        return self._assign(e.Primitive(kind, operands, interval(low, high), self.at))

    def _converted(self, value: Integer, sort: Sort) -> e.Expression:
        """The same value, in a sort that is known to hold it."""
        if isinstance(value, int):
            return e.Number(value, sort)
        if value.sort is sort:
            return value
        return e.Primitive(Operator.CONVERT, (value,), sort, self.at)

    def _assign(self, value: e.Expression) -> e.Variable:
        variable = e.Variable(f"t{len(self._statements)}", value.sort)
        self._statements.append(s.Assign(variable, value))
        return variable


def _operand(value: Integer) -> e.Expression:
    return e.Number(value, interval(value, value)) if isinstance(value, int) else value
