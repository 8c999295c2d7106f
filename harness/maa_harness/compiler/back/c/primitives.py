"""Arithmetic, ordinals and text.

The operands' sorts bound every result, so each operation is done in the narrowest C type that
cannot overflow, and is checked only against the bounds that it could cross.
"""

import itertools
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

from maa_harness.compiler.back.c.frame import Frame
from maa_harness.compiler.back.c.layouts import Packed
from maa_harness.compiler.back.c.writer import Constant
from maa_harness.compiler.core.c_library import integer_type
from maa_harness.compiler.core.expressions import Operator, Primitive
from maa_harness.compiler.core.sorts import (
    DataSort,
    NumberSort,
    Sort,
    TextSort,
    bit_width,
    is_enumeration,
)

_WIDE = (-(2**127), 2**127 - 1)
_RING: dict[Operator, tuple[str, str, Callable[[int, int], int]]] = {
    Operator.ADD: ("+", "spec_add", operator.add),
    Operator.SUBTRACT: ("-", "spec_subtract", operator.sub),
    Operator.MULTIPLY: ("*", "spec_multiply", operator.mul),
}
_BITWISE: dict[Operator, tuple[str, Callable[[int, int], int]]] = {
    Operator.BIT_AND: ("&", operator.and_),
    Operator.BIT_OR: ("|", operator.or_),
    Operator.BIT_XOR: ("^", operator.xor),
}
_ORDER = {Operator.LESS: "<", Operator.LESS_OR_EQUAL: "<="}


class _Bounded(NamedTuple):
    text: str
    low: int
    high: int


def primitive(frame: Frame, node: Primitive, operands: Sequence[str]) -> str:
    """The operands are names or constants, and so may be repeated."""
    first = node.arguments[0].sort
    if node.operator is Operator.TO_ORDINAL:
        ordinal = _to_ordinal(frame, first, operands[0])
        return _fit(frame, node, _Bounded(ordinal, 0, 2 ** (bit_width(first) or 0) - 1))
    if isinstance(first, TextSort) or node.operator is Operator.FROM_CHARACTER:
        return _on_text(frame, node, operands)
    numbers = [_bounded(text, a.sort) for text, a in zip(operands, node.arguments, strict=True)]
    if node.operator is Operator.FROM_ORDINAL:
        return _from_ordinal(frame, node, node.sort, numbers[0])
    if node.operator in _ORDER:
        common = _type_for(*numbers)
        return f"(({common}){operands[0]} {_ORDER[node.operator]} ({common}){operands[1]})"
    return _fit(frame, node, _exact(frame, node, *numbers))


def _bounded(text: str, sort: Sort) -> _Bounded:
    assert isinstance(sort, NumberSort), sort
    if isinstance(text, Constant):
        return _Bounded(text, text.value, text.value)
    return _Bounded(text, sort.low, sort.high)


def _type_for(*numbers: _Bounded) -> str | None:
    return integer_type(min(n.low for n in numbers), max(n.high for n in numbers))


def _exact(frame: Frame, node: Primitive, *numbers: _Bounded) -> _Bounded:
    if node.operator is Operator.CONVERT:
        return numbers[0]
    left, right = numbers
    if node.operator is Operator.POWER:
        if left.low == left.high and right.low == right.high and 0 <= right.low < 127:
            power = left.low**right.low
            if integer_type(power, power):
                return _Bounded(Constant.of(power), power, power)
        return _Bounded(f"spec_power({left.text}, {right.text}, {frame.where(node.at)})", *_WIDE)
    if node.operator in _BITWISE:
        return _bitwise(node, left, right)
    if node.operator not in _RING:
        return _division(frame, node, left, right)
    symbol, checked, compute = _RING[node.operator]
    corners = [compute(*pair) for pair in itertools.product(left[1:], right[1:])]
    result = _Bounded("", min(corners), max(corners))
    if (common := _type_for(left, right, result)) is None:
        return _Bounded(f"{checked}({left.text}, {right.text}, {frame.where(node.at)})", *_WIDE)
    if result.low == result.high:
        return result._replace(text=Constant.of(result.low))
    return result._replace(text=f"(({common}){left.text} {symbol} ({common}){right.text})")


def _bitwise(node: Primitive, left: _Bounded, right: _Bounded) -> _Bounded:
    symbol, compute = _BITWISE[node.operator]
    if left.low == left.high and right.low == right.high:
        value = compute(left.low, right.low)
        return _Bounded(Constant.of(value), value, value)
    if node.operator is Operator.BIT_AND:
        high = min(left.high, right.high)
    else:
        high = 2 ** max(left.high, right.high).bit_length() - 1
    common = _type_for(left, right)
    return _Bounded(f"(({common}){left.text} {symbol} ({common}){right.text})", 0, high)


def _division(frame: Frame, node: Primitive, left: _Bounded, right: _Bounded) -> _Bounded:
    if right.low <= 0 <= right.high:
        frame.fail_if(f"{right.text} == 0", "division by zero", node.at)
    signed = left.low < 0 or right.low < 0
    largest = max(-left.low, left.high)
    if node.operator is Operator.DIVIDE:
        largest //= max(right.low, 1)
    else:
        largest = max(-right.low, right.high, 1) - 1
    common = _type_for(left, right, _Bounded("", 0, max(-left.low, 0)))
    if common is None:
        common = "spec_wide"
        lowest = f"{left.text} == {Constant.of(_WIDE[0])} && {right.text} == -1"
        frame.fail_if(lowest, "overflow: a result needs more than 128 bits", node.at)
    a, b = f"({common}){left.text}", f"({common}){right.text}"
    text = f"({a} {'/' if node.operator is Operator.DIVIDE else '%'} {b})"
    if signed and node.operator is Operator.MODULO:
        text = frame.shared(common, text)
        text = f"({text} && ({text} < 0) != ({b} < 0) ? {text} + {b} : {text})"
    return _Bounded(text, -largest if signed else 0, min(largest, _WIDE[1]))


def _fit(frame: Frame, node: Primitive, number: _Bounded) -> str:
    sort, text = node.sort, number.text
    assert isinstance(sort, NumberSort), sort
    if number.low < sort.low or number.high > sort.high:
        text = frame.shared(integer_type(number.low, number.high) or "spec_wide", text)
    if number.low < sort.low:
        message = f"underflow: a result is below {sort.low}, the least {sort.name}"
        frame.fail_if(f"(spec_wide){text} < {Constant.of(sort.low)}", message, node.at)
    if number.high > sort.high:
        message = f"overflow: a result is above {sort.high}, the greatest {sort.name}"
        frame.fail_if(f"(spec_wide){text} > {Constant.of(sort.high)}", message, node.at)
    if isinstance(text, Constant):
        return Constant.of(text.value)  # That of a packed word is unsigned.
    return f"(({frame.unit.layouts.c_type(sort)}){text})"


def _to_ordinal(frame: Frame, sort: Sort, value: str) -> str:
    layout = frame.unit.layouts.of_data(sort)
    if isinstance(layout, Packed):
        return value
    ordinal, record = "(uint64_t)0", layout.sort.constructors[0]
    for index, part in enumerate(record.fields):
        field = _to_ordinal(frame, part, layout.field(value, record, index))
        ordinal = frame.shared(
            "uint64_t", f"({ordinal} << {(bit_width(part) or 0) % 64} | {field})"
        )
    return ordinal


def _from_ordinal(frame: Frame, node: Primitive, sort: Sort, number: _Bounded) -> str:
    assert isinstance(sort, DataSort), sort
    width = bit_width(sort) or 0
    count = len(sort.constructors) if is_enumeration(sort) else 2**width
    if number.low < 0 or number.high >= count:
        outside = f"{number.text} < 0 || {number.text} > {Constant.of(count - 1)}"
        frame.fail_if(outside, f"no value of {sort.name} has this number", node.at)
    layout = frame.unit.layouts.of_data(sort)
    if isinstance(layout, Packed):
        return f"(({layout.c_type}){number.text})"
    fields, record = [], sort.constructors[0]
    for part in record.fields:
        width -= (part_width := bit_width(part) or 0)
        mask = 2**part_width - 1
        piece = _Bounded(f"((uint64_t){number.text} >> {width % 64} & {mask:#x})", 0, mask)
        fields.append(_from_ordinal(frame, node, part, piece))
    return frame.shared(layout.c_type, layout.construct(record, fields, frame.where(node.at)))


def _on_text(frame: Frame, node: Primitive, operands: Sequence[str]) -> str:
    where, first, last = frame.where(node.at), operands[0], operands[-1]
    match node.operator:
        case Operator.CONCATENATE:
            return frame.shared("const char *", f"spec_concatenate({first}, {last}, {where})")
        case Operator.FROM_CHARACTER:
            made = f'spec_concatenate((char[]){{{first}, 0}}, "", {where})'
            return frame.shared("const char *", made)
        case Operator.LENGTH:
            return _fit(frame, node, _Bounded(f"strlen({first})", 0, 2**64 - 1))
        case Operator.CHARACTER_AT:
            outside = f"{last} < 0 || {last} >= (spec_wide)strlen({first})"
            frame.fail_if(outside, "index outside the string", node.at)
            return _fit(frame, node, _Bounded(f"((unsigned char){first}[{last}])", 0, 255))
    return f"(strcmp({first}, {last}) {_ORDER[node.operator]} 0)"
