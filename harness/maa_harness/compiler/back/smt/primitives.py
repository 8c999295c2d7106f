"""The core's operators, on known and symbolic values."""

from maa_harness.compiler.back.smt import arithmetic, logic, values
from maa_harness.compiler.back.smt.paths import Paths
from maa_harness.compiler.back.smt.terms import Integer, Term, bounds
from maa_harness.compiler.back.smt.values import Characters, Value, across, integer
from maa_harness.compiler.core.expressions import Operator, Primitive
from maa_harness.compiler.core.sorts import NumberSort

_TOTAL = {
    Operator.ADD: arithmetic.add,
    Operator.SUBTRACT: arithmetic.subtract,
    Operator.MULTIPLY: arithmetic.multiply,
    Operator.BIT_AND: logic.bit_and,
    Operator.BIT_OR: logic.bit_or,
    Operator.BIT_XOR: logic.bit_xor,
}
_DIVISIONS = {
    Operator.DIVIDE: arithmetic.divide,
    Operator.REMAINDER: arithmetic.remainder,
    Operator.MODULO: arithmetic.modulo,
}
_LAST_CHARACTER = 255


def apply(node: Primitive, arguments: list[Value], paths: Paths) -> Value:
    operator, first, last = node.operator, arguments[0], arguments[-1]
    if total := _TOTAL.get(operator):
        return _in_sort(total(integer(first), integer(last)), node, paths)
    if division := _DIVISIONS.get(operator):
        paths.require(logic.negate(values.equal(last, 0)), "division by zero", node.at)
        return _in_sort(division(integer(first), integer(last)), node, paths)
    match operator:
        case Operator.CONVERT:
            return _in_sort(integer(first), node, paths)
        case Operator.LESS:
            return _less(first, last)
        case Operator.LESS_OR_EQUAL:
            return logic.negate(_less(last, first))
        case Operator.POWER:
            return _in_sort(_power(integer(first), integer(last), node, paths), node, paths)
        case Operator.TO_ORDINAL:
            return _in_sort(values.to_ordinal(first, node.arguments[0].sort), node, paths)
        case Operator.FROM_ORDINAL:
            ordinal = integer(first)
            natural = logic.narrow(ordinal, 0, max(bounds(ordinal)[1], 0))
            valid, value = values.from_ordinal(natural, node.sort)
            valid = logic.bit_and(valid, logic.less(-1, ordinal))
            paths.require(valid, f"no value of {node.sort.name} has that number", node.at)
            return value
        case Operator.CONCATENATE:
            return across(
                first, lambda a: across(last, lambda b: Characters(_codes(a) + _codes(b)))
            )
        case Operator.LENGTH:
            return _in_sort(_length(first), node, paths)
        case Operator.CHARACTER_AT:
            index = integer(last)
            inside = logic.bit_and(logic.less(-1, index), logic.less(index, _length(first)))
            paths.require(inside, "index outside the text", node.at)
            code = across(first, lambda text: _character_at(_codes(text), index))
            return _in_sort(integer(code), node, paths)
    assert operator is Operator.FROM_CHARACTER, operator
    paths.require(logic.within(integer(first), 0, _LAST_CHARACTER), "not a character", node.at)
    one = Characters((logic.narrow(integer(first), 0, _LAST_CHARACTER),))
    return values.merge(values.equal(first, 0), Characters(()), one)


def _in_sort(x: Integer, node: Primitive, paths: Paths) -> Integer:
    sort = node.sort
    assert isinstance(sort, NumberSort)
    if isinstance(x, int) and sort.low <= x <= sort.high:
        return x
    above = f"overflow: a result is above {sort.high}, the greatest {sort.name}"
    paths.require(logic.less(x, sort.high + 1), above, node.at)
    below = f"underflow: a result is below {sort.low}, the least {sort.name}"
    paths.require(logic.less(sort.low - 1, x), below, node.at)
    return logic.narrow(x, sort.low, sort.high)


def _power(base: Integer, exponent: Integer, node: Primitive, paths: Paths) -> Integer:
    assert isinstance(node.sort, NumberSort)
    paths.require(logic.less(-1, exponent), "negative exponent", node.at)
    largest = max(node.sort.high, -node.sort.low, 1)
    # Past this, a power has overflowed or is 0, 1 or -1: only the exponent's parity matters.
    limit = 2 * (largest.bit_length() // 2 + 1)
    capped = arithmetic.add(limit, arithmetic.modulo(exponent, 2))
    count = logic.choose(logic.less(exponent, limit), exponent, capped)
    if isinstance(base, int) and isinstance(count, int):
        return int(base**count)
    power: Integer = 1
    result: Integer = 1
    for step in range(1, min(bounds(count)[1], limit + 1) + 1):
        power = arithmetic.multiply(power, base)
        reached, fits = logic.less(step - 1, count), logic.within(power, -largest, largest)
        allowed = logic.bit_or(logic.negate(reached), fits)
        paths.require(allowed, f"overflow: a power is too large for {node.sort.name}", node.at)
        power = logic.narrow(power, -largest, largest)
        result = logic.choose(reached, power, result)
    return result


def _less(a: Value, b: Value) -> Integer:
    if isinstance(a, int | Term):
        return logic.less(a, integer(b))
    return integer(across(a, lambda x: across(b, lambda y: _precedes(_codes(x), _codes(y)))))


def _precedes(these: tuple[Integer, ...], those: tuple[Integer, ...]) -> Integer:
    result: Integer = int(len(these) < len(those))
    for a, b in reversed(list(zip(these, those, strict=False))):
        result = logic.choose(logic.equal(a, b), result, logic.less(a, b))
    return result


def _length(text: Value) -> Integer:
    return integer(across(text, lambda side: len(_codes(side))))


def _character_at(codes: tuple[Integer, ...], index: Integer) -> Integer:
    low, high = bounds(index)
    result: Integer = 0
    for position in range(max(low, 0), min(high + 1, len(codes))):
        result = logic.choose(logic.equal(index, position), codes[position], result)
    return result


def _codes(text: Value) -> tuple[Integer, ...]:
    assert isinstance(text, Characters), "the core is well typed"
    return text.codes
