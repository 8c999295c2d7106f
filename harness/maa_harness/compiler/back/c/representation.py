"""Choosing a layout for each sort.

Numbers, text and external sorts have C types of their own. A sort with constructors gets the first
of these layouts that fits it:

- Packed, one integer: an enumeration, or a record of packed fields that fits a word.
- Counter, one integer: a sort made of a zero and a successor.
- Unboxed, a structure passed by value: a small record that does not contain itself.
- Arrayed, a view of arrays: a list on which the optimiser has recognised functions.
- Boxed, a pointer into the heap: anything else.

Without optimisation, enumerations are packed and the other sorts with constructors are boxed.
"""

from collections.abc import Collection, Iterator

from maa_harness.compiler.back.c.layouts import (
    Arrayed,
    Boxed,
    Counter,
    DataLayout,
    Layout,
    Packed,
    Unboxed,
)
from maa_harness.compiler.back.c.writer import Names, Writer
from maa_harness.compiler.core.c_library import integer_type
from maa_harness.compiler.core.c_names import c_name_of
from maa_harness.compiler.core.cycles import Cycles
from maa_harness.compiler.core.sorts import (
    DataSort,
    ExternalSort,
    NumberSort,
    Sort,
    TextSort,
    bit_width,
    is_enumeration,
)
from maa_harness.compiler.passes.shapes import is_counter
from maa_harness.compiler.source import CompileError

_MAX_UNBOXED_WORDS = 8


class Representation:
    """The layouts chosen so far. The C declares only the sorts that `of` was called for."""

    def __init__(self, names: Names, *, optimise: bool, arrayed: Collection[Sort] = ()) -> None:
        self.arrayed = arrayed
        self._names = names
        self._optimise = optimise
        self._layouts: dict[Sort, Layout] = {}
        self._cycles = Cycles(parts_of)

    def of(self, sort: Sort) -> Layout:
        if sort not in self._layouts:
            self._layouts[sort] = self._choose(sort, self._names.fresh("t_", sort.name))
        return self._layouts[sort]

    def of_data(self, sort: Sort) -> DataLayout:
        layout = self.of(sort)
        assert isinstance(layout, DataLayout), sort
        return layout

    def c_type(self, sort: Sort) -> str:
        return self.of(sort).c_type

    def sorts_by_c_type(self) -> dict[str, Sort]:
        return {layout.c_type: sort for sort, layout in self._layouts.items()}

    def write(self, out: Writer, external: Writer) -> None:
        """The types that the user's C defines are declared in `external`."""
        pending = list(self._layouts)
        for sort in pending:
            if isinstance(layout := self.of(sort), Boxed) and not layout.fields:
                for constructor in layout.sort.constructors:
                    layout.fields[constructor] = [self.of(part) for part in constructor.fields]
            if isinstance(layout, Arrayed):
                layout.element = self.of(layout.element_sort)
            pending += [part for part in dict.fromkeys(parts_of(sort)) if part not in pending]
        # A structure's fields were chosen before it was, so this order suits C.
        for layout in self._layouts.values():
            layout.declare(external if isinstance(layout.sort, ExternalSort) else out)
        for layout in self._layouts.values():
            layout.define(out)

    def _choose(self, sort: Sort, c_type: str) -> Layout:
        if isinstance(sort, NumberSort) and not isinstance(sort, ExternalSort):
            if (integer := integer_type(sort.low, sort.high)) is None:
                raise CompileError(sort.at, f"{sort.name} needs more than the 128 bits that C has")
            return Layout(sort, c_type, integer)
        if isinstance(sort, TextSort):
            return Layout(sort, c_type, "const char *")
        if not isinstance(sort, DataSort):
            return Layout(sort, c_type, c_name_of(sort))
        if not sort.constructors:
            return Layout(sort, c_type, "uint32_t")
        if sort in self.arrayed:
            return Arrayed(sort, c_type)
        width = bit_width(sort)
        if width is not None and (is_enumeration(sort) or self._fits_a_word(sort, width)):
            return Packed(sort, c_type, width)
        if self._optimise and is_counter(sort):
            return Counter(sort, c_type)
        if self._optimise and len(sort.constructors) == 1 and not self._cycles.through(sort):
            fields = [self.of(part) for part in sort.constructors[0].fields]
            if sum(map(_word_count, fields)) <= _MAX_UNBOXED_WORDS:
                return Unboxed(sort, c_type, fields)
        return Boxed(sort, c_type)

    def _fits_a_word(self, sort: DataSort, width: int) -> bool:
        # A pair of 32-bit words is better off in two registers than shifted into one.
        widest = max(bit_width(part) or 0 for part in parts_of(sort))
        parts_packed = all(isinstance(self.of(part), Packed) for part in parts_of(sort))
        return self._optimise and parts_packed and (width <= 32 or (width <= 64 and widest < 32))


def parts_of(sort: Sort) -> Iterator[Sort]:
    if isinstance(sort, DataSort):
        for constructor in sort.constructors:
            yield from constructor.fields


def _word_count(layout: Layout) -> int:
    if isinstance(layout, Unboxed):
        return sum(map(_word_count, layout.fields))
    return 2 if isinstance(layout, Arrayed) else 1
