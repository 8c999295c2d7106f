"""Values as formulas see them: numbers, records and sequences.

`view` gives a value's datum, and `embody` is its inverse. A word is a number, however its bits are
nested, and so is a counter made of a zero and a successor. A list is a `Series`: a length, and a
function from positions to elements. So a slice or a concatenation costs nothing, and two lists are
compared at one unknown position.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from maa_harness.compiler.back.smt import bits, logic, values
from maa_harness.compiler.back.smt.induction.indices import Index, Linear, Stuck
from maa_harness.compiler.back.smt.terms import Integer, Term, bounds
from maa_harness.compiler.back.smt.values import Data, Deferred, Value
from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.sorts import Constructor, DataSort, NumberSort, Sort

WORD_BITS = 32
SEALED = "sealed element"  # The name of each variable that stands for one.
# Up to these lengths, a list or a counter whose length is known is built cell by cell.
_MAX_CELLS, _MAX_SUCCESSORS = 64, 1024


class Record(NamedTuple):
    fields: tuple["Datum", ...]
    tag: int = 0  # The index of its constructor.


@dataclass(frozen=True)
class _Shift:
    whole: Callable[[Index], "Datum"]
    offset: Index

    def __call__(self, k: Index) -> "Datum":
        return self.whole(self.offset + k)


@dataclass(frozen=True, eq=False)
class Series:
    length: Index
    at: Callable[[Index], "Datum"]

    @staticmethod
    def of(items: "list[Datum]") -> "Series":
        def at(k: Index) -> "Datum":
            return next((it for n, it in enumerate(items) if k <= n), items[-1] if items else 0)

        return Series(len(items), at)

    def part(self, start: Index, length: Index) -> "Series":
        shift = self.at if isinstance(self.at, _Shift) else _Shift(self.at, 0)
        return Series(length, _Shift(shift.whole, shift.offset + start))

    def reversed(self) -> "Series":
        return Series(self.length, lambda k: self.at(self.length - 1 - k))

    def __add__(self, other: "Series") -> "Series":
        """It has no short cut for an empty part, which would move what lies past either end."""

        def at(k: Index) -> "Datum":
            return self.at(k) if k < self.length else other.at(k - self.length)

        return Series(self.length + other.length, at)


class Whole(NamedTuple):
    """A value that formulas can only pass along, such as a text."""

    value: Value


Datum: TypeAlias = Integer | Linear | Record | Series | Whole


class Shape(NamedTuple):
    """Of a list, or of a counter. `end` holds the last element if the list is never empty."""

    end: Constructor
    link: Constructor
    tail: int  # Which field of the link holds the rest.
    element: Sort | None


@functools.lru_cache(maxsize=4096)
def shape_of(sort: Sort) -> Shape | None:
    if not isinstance(sort, DataSort) or len(sort.constructors) != 2:
        return None
    end, link = sorted(sort.constructors, key=lambda each: len(each.fields))
    own = tuple(field for field in link.fields if field is not sort)
    if len(own) > 1 or len(link.fields) != len(own) + 1 or end.fields not in ((), own):
        return None
    return Shape(end, link, link.fields.index(sort), own[0] if own else None)


@functools.lru_cache(maxsize=4096)
def is_word(sort: Sort) -> bool:
    """Whether the sort is a record of bits, or of several small numbers, that is one number."""
    if not isinstance(sort, DataSort) or len(sort.constructors) != 1:
        return False
    if values.is_packed(sort):
        return (values.width_in_bits(sort) or 0) <= WORD_BITS
    parts = sort.constructors[0].fields
    are_numbers = all(isinstance(part, NumberSort) for part in parts)
    return are_numbers and len(parts) > 2 and numbering.width(sort) == WORD_BITS


@dataclass(frozen=True, eq=False)
class Unfolding(Deferred):
    """A list or a counter whose cells are made as the program looks at them."""

    shape: Shape
    series: Series
    # If it is the rest of a cell that was made here: that cell's element, and its list.
    source: "tuple[list[Value], Unfolding] | None" = None

    def force(self) -> Value:
        shape, series = self.shape, self.series
        is_link = series.length > len(shape.end.fields)
        holds_one = shape.element and (is_link or shape.end.fields)
        fields = [embody(series.at(0), shape.element)] if holds_one and shape.element else []
        if is_link:
            rest = Unfolding(shape, series.part(1, series.length - 1), (fields[:], self))
            fields.insert(shape.tail, rest)
        return Data(shape.link if is_link else shape.end, tuple(fields))


@dataclass(frozen=True)
class Sealed(Deferred):
    """An element of any sort, which the program may move about but not look into."""

    word: Term

    def force(self) -> Value:
        raise Stuck("it looks into an element")

    def predecessor(self) -> Value:
        return self.force()


def view(value: Value, sort: Sort) -> Datum:
    if isinstance(value, Sealed):
        return value.word
    if isinstance(value, int | Term | Linear):
        return value
    if shape := shape_of(sort):
        heads: list[list[Value]] = []
        while isinstance(value, Data) and value.constructor is shape.link:
            heads.append([it for n, it in enumerate(value.fields) if n != shape.tail])
            value = value.fields[shape.tail]
        # A cell that was taken apart and put together again leaves the list in one piece.
        while isinstance(value, Unfolding) and value.source and heads[-1:] == [value.source[0]]:
            value, _ = value.source[1], heads.pop()
        items = [view(head[0], shape.element) if shape.element else 0 for head in heads]
        if isinstance(value, Data):
            rest = Series.of(list(map(view, value.fields, value.constructor.fields)))
        elif isinstance(value, Unfolding):
            rest = value.series
        else:
            raise Stuck("the length of a list depends on a word")
        if not shape.element:
            return rest.length + len(items)
        if not items or rest.length == 0:
            return Series.of(items) if items else rest
        return Series.of(items) + rest
    if not isinstance(value, Data):
        return Whole(value)
    if is_word(sort):
        return _number_of(value)
    return Record(tuple(map(view, value.fields, value.constructor.fields)), value.constructor.index)


def embody(datum: Datum, sort: Sort) -> Value:
    shape = shape_of(sort)
    match datum:
        case Whole(value):
            return value
        case Term() if datum.name == SEALED:
            return Sealed(datum)
        case int() | Linear() if shape and not shape.element:
            return _list(shape, Series(datum, lambda _: 0), _MAX_SUCCESSORS)
        case Series() if shape and shape.element:
            return _list(shape, datum, _MAX_CELLS)
        case Linear() if isinstance(sort, NumberSort):
            return datum
        case int() | Term() if isinstance(sort, NumberSort):
            return logic.fitted(datum, sort.low, sort.high)
        case int() | Term() if bounds(datum)[0] >= 0 and (is_word(sort) or values.enumerates(sort)):
            return _word(datum, sort)
        case Record(fields, tag) if isinstance(sort, DataSort) and not shape and not is_word(sort):
            for made in sort.constructors:
                if made.index == tag and len(made.fields) == len(fields):
                    return values.construct(made, tuple(map(embody, fields, made.fields)))
    raise Stuck(f"a formula does not give a value of {sort.name}")


def _list(shape: Shape, series: Series, most: int) -> Value:
    if not isinstance(series.length, int) or series.length > most:
        return Unfolding(shape, series)
    cells = [Unfolding(shape, series).force()]
    while isinstance(last := cells[-1], Data) and last.constructor is shape.link:
        rest = last.fields[shape.tail]
        assert isinstance(rest, Unfolding)
        cells.append(rest.force())
    whole = cells.pop()
    for cell in reversed(cells):
        assert isinstance(cell, Data)
        fields = list(cell.fields)
        fields[shape.tail] = whole
        whole = Data(shape.link, tuple(fields))
    return whole


@functools.lru_cache(maxsize=4096)
def _number_of(word: Data) -> Integer:
    number: Integer = 0
    for field, part in zip(word.fields, word.constructor.fields, strict=True):
        if isinstance(field, Sealed):
            raise Stuck("it keeps an element in a word")
        if not isinstance(own := view(field, part), int | Term):
            raise Stuck("it keeps a length or a counter in a word")
        number = bits.join(number, own, numbering.width(part) or 0)
    return number


@functools.lru_cache(maxsize=4096)
def _word(number: Integer, sort: DataSort) -> Value:
    if values.enumerates(sort):
        return logic.fitted(number, 0, len(sort.constructors) - 1)
    if values.width_in_bits(sort) is not None:
        return values.from_ordinal(number, sort)[1]
    record, fields, below = sort.constructors[0], [], WORD_BITS
    for part in record.fields:
        below -= (width := numbering.width(part) or 0)
        fields.append(bits.extract(number, below, width))
    return Data(record, tuple(fields))
