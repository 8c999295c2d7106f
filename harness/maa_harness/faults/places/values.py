"""Values as the translated program holds them.

A number is an int, and a text is bytes. A value of an enumeration, or of nested records of them,
is its ordinal. Any other datum is a tuple: the index of its constructor, and then its fields.
"""

import functools
from collections.abc import Iterator
from typing import Any, TypeAlias

from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.sorts import (
    Constructor,
    DataSort,
    NumberSort,
    Sort,
    bit_width,
    is_enumeration,
)

Value: TypeAlias = Any

_WORD_BITS = 32
_MAX_PARTS = 40
_MIN_BITS_IN_HEX = 8

packed_width = functools.lru_cache(maxsize=4096)(bit_width)
_width = functools.lru_cache(maxsize=4096)(numbering.width)


@functools.lru_cache(maxsize=4096)
def layout(constructor: Constructor) -> list[tuple[int, int]]:
    """The shift and the mask of each field of a packed record."""
    widths = [packed_width(field) or 0 for field in constructor.fields]
    return [(sum(widths[index + 1 :]), 2**width - 1) for index, width in enumerate(widths)]


def taken_apart(value: Value, sort: DataSort) -> tuple[Constructor, list[tuple[Value, Sort]]]:
    if is_enumeration(sort):
        return sort.constructors[value], []
    if packed_width(sort) is None:
        constructor, fields = sort.constructors[value[0]], value[1:]
    else:
        constructor = sort.constructors[0]
        fields = [value >> shift & mask for shift, mask in layout(constructor)]
    return constructor, list(zip(fields, constructor.fields, strict=True))


def words_in(value: Value, sort: Sort) -> Iterator[int]:
    """The numbers and the 32-bit records near the top of a value."""
    pending = [(value, sort)]
    for part, kind in pending:
        if isinstance(kind, NumberSort) or _width(kind) == _WORD_BITS:
            yield _number(part, kind)
        elif isinstance(kind, DataSort) and len(pending) < _MAX_PARTS:
            may_hold_words = (packed_width(kind) or _WORD_BITS) >= _WORD_BITS
            pending += taken_apart(part, kind)[1] if may_hold_words else []


def _number(value: Value, sort: Sort) -> int:
    if not isinstance(value, tuple) or not isinstance(sort, DataSort):
        return int(value)
    number = 0
    for part, kind in taken_apart(value, sort)[1]:
        number = number << (_width(kind) or 0) | _number(part, kind)
    return number


def show(value: Value, sort: Sort, room: int) -> str:
    """In about `room` characters. A record of bits is in hex, and a sequence is in brackets."""
    if isinstance(value, bytes):
        return repr(value[:room])[1:] + "..." * (len(value) > room)
    if not isinstance(sort, DataSort):
        return str(int(value))
    if (width := packed_width(sort) or 0) >= _MIN_BITS_IN_HEX and not is_enumeration(sort):
        return f"{sort.constructors[0].name}#{value:0{-(-width // 4)}X}"
    constructor, fields = taken_apart(value, sort)
    if [each.name for each in sort.constructors] == ["nil", "cons"]:
        return f"[{_listed(_elements(value, sort), room)}]"
    return f"{constructor.name}({_listed(iter(fields), room)})" if fields else constructor.name


def _elements(value: Value, sort: DataSort) -> Iterator[tuple[Value, Sort]]:
    while fields := taken_apart(value, sort)[1]:
        yield from (field for field in fields if field[1] is not sort)
        value = next((part for part, kind in fields if kind is sort), (0,))


def _listed(parts: Iterator[tuple[Value, Sort]], room: int) -> str:
    shown = []
    for part, sort in parts:
        if room <= 0:
            shown.append("...")
            break
        shown.append(show(part, sort, room - len(sort.name)))
        room -= len(shown[-1]) + 2
    return ", ".join(shown)
