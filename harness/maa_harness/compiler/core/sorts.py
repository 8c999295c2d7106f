"""Sorts: algebraic data, integers, text, and types written in C."""

import enum
import functools
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING

from maa_harness.compiler.source import BUILT_IN, Position

if TYPE_CHECKING:
    from maa_harness.compiler.core.program import Function


class Origin(enum.Enum):
    USER = enum.auto()
    LIBRARY = enum.auto()
    # Made by a front end, as for LNT's `with` clauses.
    DERIVED = enum.auto()


@dataclass(eq=False)
class Sort:
    name: str
    at: Position = field(repr=False)
    _: KW_ONLY
    origin: Origin = Origin.USER
    # The C names of `implementedby`, `comparedby` and `printedby`, where the text gives them.
    c_name: str | None = None
    c_comparer: str | None = None
    c_printer: str | None = None
    # The function that decides equality, where the user's C defines `c_comparer`.
    comparer: "Function | None" = field(default=None, repr=False)


@dataclass(eq=False)
class Constructor:
    name: str
    at: Position = field(repr=False)
    sort: "DataSort" = field(repr=False)
    index: int
    fields: tuple[Sort, ...] = field(repr=False)
    c_name: str | None = None
    field_names: tuple[str, ...] = field(default=(), repr=False)  # Where the text gives them.
    # Where the constructor has equations: the function that the text calls in its place.
    builder: "Function | None" = field(default=None, repr=False)


@dataclass(eq=False)
class DataSort(Sort):
    """Free constructors. They are added after the sort is made, so that it can be recursive."""

    constructors: list[Constructor] = field(default_factory=list)

    def add(
        self, name: str, at: Position, fields: tuple[Sort, ...] = (), c_name: str | None = None
    ) -> Constructor:
        constructor = Constructor(name, at, self, len(self.constructors), fields, c_name)
        self.constructors.append(constructor)
        return constructor


@dataclass(eq=False)
class NumberSort(Sort):
    """The integers from `low` to `high`. Arithmetic that leaves them fails; it never wraps.

    The C back end holds up to 128 bits, signed.
    """

    low: int
    high: int
    prints_as_character: bool = False


@dataclass(eq=False)
class TextSort(Sort):
    """Strings of bytes. As in C, one ends at a null, so none holds any."""


@dataclass(eq=False)
class ExternalSort(Sort):
    """A type that the user's C defines. Its values come from external functions."""

    def become_integers(self, low: int, high: int) -> None:
        """Turn into an ExternalInteger. It is done in place, as the program points here."""
        self.__class__ = ExternalInteger
        vars(self).update(low=low, high=high, prints_as_character=False)


@dataclass(eq=False)
class ExternalInteger(NumberSort, ExternalSort):
    """An external sort that the C front end found to be an integer type."""


def boolean_sort(
    name: str = "Bool", false: str = "false", true: str = "true", at: Position = BUILT_IN
) -> DataSort:
    """A sort for conditions. Any sort of two constants will do, if the second means true."""
    sort = DataSort(name, at, origin=Origin.LIBRARY, c_name="ADT_BOOL")
    sort.add(false, at, c_name="ADT_FALSE")
    sort.add(true, at, c_name="ADT_TRUE")
    return sort


BOOL = boolean_sort()


def is_enumeration(sort: Sort) -> bool:
    return isinstance(sort, DataSort) and not any(c.fields for c in sort.constructors)


def bit_width(sort: Sort, enclosing: tuple[Sort, ...] = ()) -> int | None:
    """The size of an enumeration, or of nested records of them, in bits; None for other sorts."""
    if not isinstance(sort, DataSort) or not sort.constructors or sort in enclosing:
        return None
    if is_enumeration(sort):
        return (len(sort.constructors) - 1).bit_length()
    if len(sort.constructors) > 1:
        return None
    fields = sort.constructors[0].fields
    widths = {}
    for part in dict.fromkeys(fields):
        if (width := bit_width(part, (*enclosing, sort))) is None:
            return None
        widths[part] = width
    return sum(widths[part] for part in fields)


@functools.lru_cache(maxsize=4096)
def is_finite(sort: Sort, enclosing: tuple[Sort, ...] = ()) -> bool:
    if not isinstance(sort, DataSort):
        return isinstance(sort, NumberSort)
    parts = {part for constructor in sort.constructors for part in constructor.fields}
    return sort not in enclosing and all(is_finite(part, (*enclosing, sort)) for part in parts)


def sorts_within(sort: Sort) -> list[Sort]:
    """The sort, and those of all the fields that its values can hold, however deep."""
    found, seen = [sort], {sort}
    for each in found:
        for constructor in each.constructors if isinstance(each, DataSort) else ():
            found += [part for part in dict.fromkeys(constructor.fields) if part not in seen]
            seen.update(constructor.fields)
    return found


def has_equations(sort: Sort) -> bool:
    """Whether building a value of the sort, or of any part of it, may apply an equation."""
    parts = (each for each in sorts_within(sort) if isinstance(each, DataSort))
    return any(constructor.builder for part in parts for constructor in part.constructors)
