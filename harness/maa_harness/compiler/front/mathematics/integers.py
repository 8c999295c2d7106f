"""Arithmetic. A result's type is the range that its operands allow, and constants are folded."""

from maa_harness.compiler.core.expressions import Number, Operator, Primitive
from maa_harness.compiler.front.mathematics import logic
from maa_harness.compiler.front.mathematics.code import Code, is_atom
from maa_harness.compiler.front.mathematics.syntax import Doomed
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    LARGEST,
    Integers,
    Value,
    mismatch,
    shape,
)
from maa_harness.compiler.source import CompileError, Position

_BITS = LARGEST.bit_length()
_DIVISIONS = (Operator.DIVIDE, Operator.REMAINDER, Operator.MODULO)


def number(code: Code, value: int) -> Value:
    type = Integers(value, value)
    return Value(Number(value, code.sort(type)), type)


def literal(code: Code, text: str, at: Position) -> Value:
    """A decimal or hexadecimal numeral."""
    base = 16 if text[:2].lower() == "0x" else 10
    if len(text) > _BITS or int(text, base) > LARGEST:
        raise CompileError(at, f"this number is beyond the limit of 2 to the power {_BITS}, less 1")
    return number(code, int(text, base))


def constant(value: Value) -> int | None:
    if isinstance(value.expression, Number) and isinstance(shape(value.type), Integers):
        return value.expression.value
    return None


def bounds(value: Value, at: Position) -> Integers:
    if not isinstance(type := shape(value.type), Integers):
        raise mismatch(at, "a number", value.type)
    return type if (known := constant(value)) is None else Integers(known, known)


def convert(code: Code, value: Value, type: Integers, at: Position) -> Value:
    """The same number in another sort. It fails at run time if it does not fit."""
    sort, known = code.sort(type), constant(value)
    if known is not None and known in type.members:
        return Value(Number(known, sort), type)
    if value.expression.sort is sort:
        return Value(value.expression, type)
    return Value(Primitive(Operator.CONVERT, (value.expression,), sort, at), type)


def compute(code: Code, operator: Operator, left: Value, right: Value, at: Position) -> Value:
    first, second = bounds(left, at), bounds(right, at)
    if operator in _DIVISIONS and constant(right) == 0:
        raise Doomed(at, "division by zero")
    if operator is Operator.POWER and second.low < 0:
        right = code.atom(right)
        natural = at_most(number(code, 0), right, at)
        logic.require(code, natural, at, "a negative power is not an integer")
    low, high = _range(operator, first, second)
    if constant(left) is not None and constant(right) is not None and abs(low) <= LARGEST:
        return number(code, low)
    if low > LARGEST or high < -LARGEST:
        low, high = -LARGEST, LARGEST
    type = Integers(max(low, -LARGEST), min(high, LARGEST))
    arguments = (left.expression, right.expression)
    return Value(Primitive(operator, arguments, code.sort(type), at), type)


def offset(code: Code, value: Value, amount: int, at: Position) -> Value:
    return compute(code, Operator.ADD, value, number(code, amount), at)


def negative(code: Code, value: Value, at: Position) -> Value:
    return compute(code, Operator.SUBTRACT, number(code, 0), value, at)


def at_most(left: Value, right: Value, at: Position, *, strictly: bool = False) -> Value:
    first, second = bounds(left, at), bounds(right, at)
    # Only atoms may be dropped: anything else might fail.
    if is_atom(left.expression) and is_atom(right.expression):
        if first.high + strictly <= second.low:
            return logic.truth(True)
        if first.low + strictly > second.high:
            return logic.truth(False)
    operator = Operator.LESS if strictly else Operator.LESS_OR_EQUAL
    sort = logic.truth(True).expression.sort
    return Value(Primitive(operator, (left.expression, right.expression), sort, at), BOOLEAN)


def compare(relation: str, left: Value, right: Value, at: Position) -> Value:
    """`relation` is one of <, <=, > and >=."""
    if relation.startswith(">"):
        left, right = right, left
    return at_most(left, right, at, strictly=not relation.endswith("="))


def between(code: Code, low: Value, value: Value, high: Value, at: Position) -> Value:
    value = code.atom(value)
    return logic.conjunction([at_most(low, value, at), at_most(value, high, at)])


def _range(operator: Operator, left: Integers, right: Integers) -> tuple[int, int]:
    """Bounds on a result. They are exact for two constants."""
    lefts, rights = (left.low, left.high), (right.low, right.high)
    # A quotient is extreme where its divisor is, or is nearest to zero.
    divisors = [b for b in (*rights, -1, 1) if b and b in right.members] or [1]
    match operator:
        case Operator.ADD:
            results = [a + b for a in lefts for b in rights]
        case Operator.SUBTRACT:
            results = [a - b for a in lefts for b in rights]
        case Operator.MULTIPLY:
            results = [a * b for a in lefts for b in rights]
        case Operator.DIVIDE:
            results = [_quotient(a, b) for a in lefts for b in divisors]
        case Operator.POWER:
            bases = [a for a in (*lefts, 0) if a in left.members]
            exponents = [max(b, 0) for b in (*rights, right.high - 1) if b in right.members]
            results = [_power(a, b) for a in bases for b in exponents]
        case _ if left.low == left.high and right.low == right.high:
            a, b = left.low, divisors[0]
            results = [a % b if operator is Operator.MODULO else a - b * _quotient(a, b)]
        case Operator.MODULO:
            results = [min(0, right.low + 1), max(0, right.high - 1)]
        case _:
            most = max(map(abs, divisors)) - 1
            results = [min(0, max(left.low, -most)), max(0, min(left.high, most))]
    return min(results), max(results)


def _quotient(dividend: int, divisor: int) -> int:
    return abs(dividend) // abs(divisor) * (1 if (dividend < 0) == (divisor < 0) else -1)


def _power(base: int, exponent: int) -> int:
    """Compute a power with a capped exponent. An overflow stays one, and keeps its sign."""
    return int(base ** min(exponent, _BITS + 1 + exponent % 2))
