"""C's constants and its operators on integers."""

import re

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.sorts import BOOL
from maa_harness.compiler.front.c import values
from maa_harness.compiler.front.c.declarations import Node
from maa_harness.compiler.front.c.values import INT, LONG_BITS, Int, Unreadable, Value, exact
from maa_harness.compiler.source import BUILT_IN

_ARITHMETIC = {
    "+": e.Operator.ADD,
    "-": e.Operator.SUBTRACT,
    "*": e.Operator.MULTIPLY,
    "/": e.Operator.DIVIDE,
    "%": e.Operator.REMAINDER,
}
_BITWISE = {"&": e.Operator.BIT_AND, "|": e.Operator.BIT_OR, "^": e.Operator.BIT_XOR}
_LITERAL = re.compile(r"(0[xX][0-9a-fA-F]+|0[bB][01]+|[0-9]+)([uUlL]*)")


def literal(node: Node) -> Value:
    if re.fullmatch(r"'[ -\[\]-~]'", node.value):
        return values.constant(ord(node.value[1]))
    if not (found := _LITERAL.fullmatch(node.value)):
        raise Unreadable(f"it uses the constant {node.value[:20]}")
    digits, suffix = found[1], found[2].lower()
    number = int(digits, 8 if re.fullmatch("0[0-9]+", digits) else 0)
    signs = (False,) if "u" in suffix else (True, False) if digits[0] == "0" else (True,)
    for bits in (INT.bits, LONG_BITS, 64)[suffix.count("l") :]:
        for is_signed in signs:
            if number <= Int(bits, is_signed).sort.high:
                return values.constant(number, Int(bits, is_signed))
    raise Unreadable(f"{digits[:30]} is too large")


def unary(symbol: str, value: Value) -> Value:
    type = values.integer(value).promoted
    match symbol:
        case "!":
            return binary("==", value, values.constant(0))
        case "~":
            return binary(
                "^", value, values.constant(-1 if type.is_signed else type.sort.high, type)
            )
        case "+" | "-":
            return binary(symbol, values.constant(0, type), value)
    raise Unreadable(f"it uses the operator {symbol}")


def binary(symbol: str, left: Value, right: Value) -> Value:
    if symbol in ("<<", ">>"):
        return _shift(symbol, left, right)
    type = values.common(left, right)
    a, b = (values.converted(each, type).expression for each in (left, right))
    if symbol == "%" and type.is_signed:
        # It is undefined where the quotient is.
        quotient = values.checked(exact(e.Operator.DIVIDE, a, b), type).expression
        remainder = values.checked(exact(e.Operator.REMAINDER, a, b), type).expression
        return Value(e.Let(e.Variable("quotient", type.sort), quotient, remainder), type)
    if symbol in _ARITHMETIC:
        return (values.checked if type.is_signed else values.wrapped)(
            exact(_ARITHMETIC[symbol], a, b), type
        )
    if symbol in _BITWISE:
        a, b = (values.wrapped(x, Int(type.bits, False)).expression for x in (a, b))
        return values.wrapped(exact(_BITWISE[symbol], a, b), type)
    if symbol in ("==", "!="):
        same = values.of_truth(e.Equal(exact(e.Operator.CONVERT, a), exact(e.Operator.CONVERT, b)))
        return same if symbol == "==" else binary("==", same, values.constant(0))
    operator = e.Operator.LESS_OR_EQUAL if "=" in symbol else e.Operator.LESS
    return values.of_truth(
        e.Primitive(operator, (a, b) if "<" in symbol else (b, a), BOOL, BUILT_IN)
    )


def _shift(symbol: str, left: Value, right: Value) -> Value:
    """A shift by the whole width fails. Signed ones go as GCC and Clang define them."""
    type = values.integer(left).promoted
    values.integer(right)
    distance = numbering.from_number(
        right.expression, numbering.numbers(0, type.bits - 1), BUILT_IN
    )
    scale = exact(e.Operator.POWER, 2, distance)
    if symbol == "<<":
        return values.wrapped(exact(e.Operator.MULTIPLY, left.expression, scale), type)
    if not type.is_signed:
        return Value(exact(e.Operator.DIVIDE, left.expression, scale), type)
    held = e.Variable("shifted", type.sort)
    # Rounding down, where the core's division would round towards zero.
    over = exact(e.Operator.MODULO, held, scale)
    negative = exact(e.Operator.DIVIDE, exact(e.Operator.SUBTRACT, held, over), scale)
    is_negative = e.Primitive(e.Operator.LESS, (held, e.Number(0, type.sort)), BOOL, BUILT_IN)
    shifted = e.Conditional(is_negative, negative, exact(e.Operator.DIVIDE, held, scale))
    return Value(e.Let(held, left.expression, shifted), type)
