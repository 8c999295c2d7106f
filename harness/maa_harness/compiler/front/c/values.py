"""C's values in the core: integers that wrap as C's do, and the specification's own records."""

import ctypes
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.c_library import integer_type
from maa_harness.compiler.core.numbering import numbers
from maa_harness.compiler.core.sorts import BOOL, ExternalSort, NumberSort, Sort, is_enumeration
from maa_harness.compiler.source import BUILT_IN


class Unreadable(Exception):
    """The C does something that is not read. The message says what."""


@dataclass(frozen=True)
class Int:
    bits: int
    is_signed: bool
    # How many times its name says `long`. Only pointers can tell.
    longs: int = field(default=0, compare=False)

    @property
    def sort(self) -> NumberSort:
        low = -(2 ** (self.bits - 1)) * self.is_signed
        return numbers(low, low + 2**self.bits - 1)

    @property
    def promoted(self) -> "Int":
        return self if self.bits >= INT.bits else INT


# A sort that is no integer in C is opaque: its values can only be passed on.
CType: TypeAlias = Int | Sort

INT = Int(32, True)
UNSIGNED = Int(32, False)
TRUTH = Int(1, False)
LONG_BITS = 8 * ctypes.sizeof(ctypes.c_long)
_NAMED = {f"{u}int{bits}_t": Int(bits, not u) for bits in (32, 64) for u in ("", "u")}
# Wide enough for any exact result, before it is wrapped.
_EXACT = numbers(-(2**130), 2**130)


class Value(NamedTuple):
    expression: e.Expression
    type: CType


def sort_of(type: CType) -> Sort:
    return type.sort if isinstance(type, Int) else type


def type_of(sort: Sort) -> CType:
    """As the C back end declares it."""
    if isinstance(sort, NumberSort):
        if isinstance(sort, ExternalSort):
            return Int((sort.high - sort.low).bit_length(), sort.low < 0)
        return _NAMED.get(integer_type(sort.low, sort.high) or "", sort)
    return UNSIGNED if is_enumeration(sort) else sort


def integer(value: Value) -> Int:
    if not isinstance(value.type, Int):
        raise Unreadable(f"it depends on how a {value.type.name} is stored")
    return value.type


def constant(number: int, type: Int = INT) -> Value:
    return Value(e.Number(number, type.sort), type)


def exact(operator: e.Operator, *operands: e.Expression | int) -> e.Expression:
    arguments = (e.Number(x, _EXACT) if isinstance(x, int) else x for x in operands)
    return e.Primitive(operator, tuple(arguments), _EXACT, BUILT_IN)


def checked(number: e.Expression, type: Int) -> Value:
    """Signed overflow has no meaning in C. Here it is a failure, so nothing is claimed of it."""
    return Value(numbering.from_number(number, type.sort, BUILT_IN), type)


def wrapped(number: e.Expression, type: Int) -> Value:
    low = exact(e.Operator.MODULO, number, 2**type.bits)
    if not type.is_signed:
        return checked(low, type)
    held = e.Variable("unsigned", _EXACT)
    sign = exact(e.Operator.DIVIDE, held, 2 ** (type.bits - 1))
    signed = exact(e.Operator.SUBTRACT, held, exact(e.Operator.MULTIPLY, sign, 2**type.bits))
    # It lies in the type, though intervals cannot show that. A check would only clutter the terms.
    return Value(e.Let(held, low, signed), type)


def converted(value: Value, type: CType) -> Value:
    if value.type == type:
        return value
    if not isinstance(type, Int):
        raise Unreadable(f"it depends on how a {type.name} is stored")
    if type == TRUTH:
        return checked(of_truth(truth(value)).expression, type)
    source, target = integer(value).sort, type.sort
    fits = target.low <= source.low and source.high <= target.high
    return Value(value.expression, type) if fits else wrapped(value.expression, type)


def common(left: Value, right: Value) -> Int:
    """The usual arithmetic conversions."""
    one, other = integer(left).promoted, integer(right).promoted
    return max(one, other, key=lambda type: (type.bits, not type.is_signed))


def truth(value: Value) -> e.Expression:
    return e.Equal(e.Equal(value.expression, e.Number(0, integer(value).sort)), _FALSE)


def of_truth(condition: e.Expression) -> Value:
    return checked(numbering.to_number(condition, BUILT_IN), INT)


def from_core(value: e.Expression) -> Value:
    type = type_of(value.sort)
    return (
        checked(numbering.to_number(value, BUILT_IN), type)
        if isinstance(type, Int)
        else Value(value, type)
    )


def to_core(value: Value, sort: Sort) -> e.Expression:
    """A number that is no value of the sort is a failure."""
    value = converted(value, type_of(sort))
    is_number = isinstance(value.type, Int)
    return (
        numbering.from_number(value.expression, sort, BUILT_IN) if is_number else value.expression
    )


_FALSE = e.Construct(BOOL.constructors[0])
