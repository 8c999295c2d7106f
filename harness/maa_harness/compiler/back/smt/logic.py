"""Comparisons, choices and bitwise logic on terms, simplified as they are built."""

from collections.abc import Iterable
from functools import reduce

from maa_harness.compiler.back.smt import bits
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bit_length, bounds, make, ordered


def bit_and(a: Integer, b: Integer) -> Integer:
    if isinstance(a, int) and isinstance(b, int):
        return a & b
    a, b = ordered(a, b)
    if a is b or (isinstance(b, int) and b == _mask(a)):
        return a
    if _opposite(a, b):
        return 0
    if isinstance(b, int) and b and not b & (b + (b & -b)):  # One run of ones.
        offset = (b & -b).bit_length() - 1
        return bits.join(bits.extract(a, offset, b.bit_count()), 0, offset)
    return make(Op.AND, (a, b), 0, min(bounds(a)[1], bounds(b)[1]))


def bit_or(a: Integer, b: Integer) -> Integer:
    if isinstance(a, int) and isinstance(b, int):
        return a | b
    a, b = ordered(a, b)
    if a is b or b == 0:
        return a
    if _opposite(a, b):
        return 1
    if (both := bits.interleave(a, b)) is not None:
        return both
    return make(Op.OR, (a, b), max(bounds(a)[0], bounds(b)[0]), _mask(a) | _mask(b))


def bit_xor(a: Integer, b: Integer) -> Integer:
    if isinstance(a, int) and isinstance(b, int):
        return a ^ b
    a, b = ordered(a, b)
    if a is b:
        return 0
    if b == 0:
        return a
    if b == 1 and (inner := _negated(a)) is not None:
        return inner
    if (both := bits.interleave(a, b)) is not None:
        return both
    return make(Op.XOR, (a, b), 0, _mask(a) | _mask(b))


def negate(condition: Integer) -> Integer:
    return bit_xor(condition, 1)


def all_of(conditions: Iterable[Integer]) -> Integer:
    return reduce(bit_and, [1, *conditions])


def any_of(conditions: Iterable[Integer]) -> Integer:
    return reduce(bit_or, [0, *conditions])


def less(a: Integer, b: Integer) -> Integer:
    (a_low, a_high), (b_low, b_high) = bounds(a), bounds(b)
    if a_high < b_low:
        return 1
    if a_low >= b_high or a is b:
        return 0
    return make(Op.LESS, (a, b), 0, 1)


def equal(a: Integer, b: Integer) -> Integer:
    if a == b:
        return 1
    a, b = ordered(a, b)
    (a_low, a_high), (b_low, b_high) = bounds(a), bounds(b)
    if a_high < b_low or b_high < a_low:
        return 0
    if _is_bit(a) and _is_bit(b):
        return bit_xor(a, negate(b))
    if b == 0 and (parts := bits.as_join(a)) and parts[1] == 0:
        return equal(parts[0], 0)
    return make(Op.EQUAL, (a, b), 0, 1)


def within(x: Integer, low: int, high: int) -> Integer:
    return bit_and(less(low - 1, x), less(x, high + 1))


def choose(condition: Integer, then: Integer, otherwise: Integer) -> Integer:
    if isinstance(condition, int):
        return then if condition else otherwise
    if then == otherwise:
        return then
    if (inner := _negated(condition)) is not None:
        return choose(inner, otherwise, then)
    if _is_bit(then) and _is_bit(otherwise):
        if otherwise == 0:
            return bit_and(condition, then)
        if then == 0:
            return bit_and(negate(condition), otherwise)
        if then == 1:
            return bit_or(condition, otherwise)
        if otherwise == 1:
            return bit_or(negate(condition), then)
        if _opposite(then, otherwise):
            return bit_xor(condition, otherwise)
    if otherwise == 0 and isinstance(then, int) and then > 0 and then.bit_count() == 1:
        return bits.join(condition, 0, then.bit_length() - 1)
    if then == 0 and isinstance(otherwise, int) and otherwise > 0 and otherwise.bit_count() == 1:
        return bits.join(negate(condition), 0, otherwise.bit_length() - 1)
    first, second = bits.as_join(then), bits.as_join(otherwise)
    if first and second and first[::2] == second[::2]:
        return bits.join(first[0], choose(condition, first[1], second[1]), first[2])
    ends = (*bounds(then), *bounds(otherwise))
    return make(Op.CHOOSE, (condition, then, otherwise), min(ends), max(ends))


def narrow(x: Integer, low: int, high: int) -> Integer:
    """`x` wherever it lies from `low` to `high`, and elsewhere some value that does.

    This is for the paths that go on after a check. The others need a value too, or the interval
    of the result would be a lie.
    """
    inside = within(x, low, high)
    if isinstance(inside, int):
        return x if inside else low
    x_low, x_high = bounds(x)
    if low == 0 and (width := min(high, x_high).bit_length()) and 2**width - 1 <= high:
        return bits.extract(x, 0, width)
    low, high = max(low, x_low), min(high, x_high)
    return make(Op.CHOOSE, (inside, x, low), low, high)


def fitted(x: Integer, low: int, high: int) -> Integer:
    """Like `narrow`, but a function of x's value alone, however much is known of x."""
    if low == 0 and not high & (high + 1):
        return bits.extract(x, 0, high.bit_length())
    return narrow(choose(within(x, low, high), x, low), low, high)


def _mask(x: Integer) -> int:
    return (1 << bit_length(x)) - 1


def _is_bit(x: Integer) -> bool:
    low, high = bounds(x)
    return low >= 0 and high <= 1


def _negated(x: Integer) -> Integer | None:
    """The condition of which `x` is the negation, if it is one."""
    if isinstance(x, Term) and x.op is Op.XOR and x.high == 1 and x.operands[1] == 1:
        return x.operands[0]
    return None


def _opposite(a: Integer, b: Integer) -> bool:
    return _negated(a) is b or _negated(b) is a
