"""Telling by its shape whether a sort is a word, a tuple, a Boolean or a list of words."""

import re
from dataclasses import dataclass

from maa_harness.binding.signatures import WORD_BITS
from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.sorts import (
    Constructor,
    DataSort,
    NumberSort,
    Sort,
    is_enumeration,
)

_ONE = re.compile(r"[a-z_]*1|one|true|t|i|hi|high|on")
_ZERO = re.compile(r"[a-z_]*0|zero|false|f|o|lo|low|off")

# The fields to follow from a tuple to one of its parts.
FieldPath = tuple[tuple[Constructor, int], ...]


class _OneFirst:
    """The sorts of bits whose first constant is named as 1 is, or whose second as 0 is."""

    def __contains__(self, sort: object) -> bool:
        if not isinstance(sort, DataSort) or len(sort.constructors) != 2:
            return False
        first, second = (each.name.lower() for each in sort.constructors)
        if _ZERO.fullmatch(second):
            return not _ZERO.fullmatch(first)
        return bool(_ONE.fullmatch(first)) and not second[-1].isdigit()


ONE_FIRST = _OneFirst()


def word_bits(sort: Sort) -> int | None:
    """How many bits of an unsigned word a number sort or a record of bits holds."""
    if isinstance(sort, NumberSort):
        return (sort.high + 1).bit_length() - 1 if sort.low <= 0 else None
    if inner := _wrapped_number(sort):
        return word_bits(inner)
    width = numbering.width(sort)
    return width if width is not None and width <= WORD_BITS else None


def _wrapped_number(sort: Sort) -> NumberSort | None:
    match sort:
        case DataSort(constructors=[Constructor(fields=(NumberSort() as inner,))]):
            return inner
    return None


def is_one_number(sort: Sort) -> bool:
    """A record around one number can be given a word, but as a result it is a tuple of one."""
    return isinstance(sort, NumberSort) or not (word_bits(sort) is None or _wrapped_number(sort))


def parts_of(sort: Sort, path: FieldPath = ()) -> list[tuple[FieldPath, Sort]]:
    """A tuple's parts in order, however its records nest. Any other sort is its own one part."""
    if is_one_number(sort) or not isinstance(sort, DataSort) or len(sort.constructors) != 1:
        return [(path, sort)]
    record = sort.constructors[0]
    if any(record is enclosing for enclosing, _ in path):
        return [(path, sort)]
    return [
        part
        for index, field in enumerate(record.fields)
        for part in parts_of(field, (*path, (record, index)))
    ]


def truth_of(sort: Sort) -> Constructor | None:
    """The constant that means true: the one so named, or else the second of the two."""
    if not isinstance(sort, DataSort) or len(sort.constructors) != 2 or not is_enumeration(sort):
        return None
    first, second = sort.constructors
    return first if first.name.lower() == "true" else second


@dataclass(frozen=True)
class ListShape:
    """A list. Its `end` is a constant or, if the list is never empty, holds one element."""

    end: Constructor
    link: Constructor
    element_index: int

    @property
    def sort(self) -> Sort:
        return self.end.sort

    @property
    def element(self) -> Sort:
        return self.link.fields[self.element_index]

    @property
    def may_be_empty(self) -> bool:
        return not self.end.fields


def list_shape(sort: Sort, bits: int = WORD_BITS) -> ListShape | None:
    """The shape of a list whose elements can hold this many bits."""
    if not isinstance(sort, DataSort) or len(sort.constructors) != 2:
        return None
    end, link = sorted(sort.constructors, key=lambda constructor: len(constructor.fields))
    if len(link.fields) != 2 or sort not in link.fields:
        return None
    shape = ListShape(end, link, element_index=1 - link.fields.index(sort))
    is_list = end.fields in ((), (shape.element,))
    return shape if is_list and (word_bits(shape.element) or 0) >= bits else None
