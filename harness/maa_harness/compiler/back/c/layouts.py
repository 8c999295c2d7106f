"""How the values of each sort are stored.

Methods take and give C expressions, which are atoms or in parentheses, and have no effects.
"""

from collections.abc import Sequence

from maa_harness.compiler.back.c.writer import Constant, Writer
from maa_harness.compiler.core.sorts import Constructor, DataSort, NumberSort, Sort, bit_width

_POINTER_TAGS = 8


class Layout:
    """A sort with no constructors, which is simply a C type."""

    def __init__(self, sort: Sort, c_type: str, definition: str) -> None:
        self.sort = sort
        self.c_type = c_type
        self._definition = definition

    def declare(self, out: Writer) -> None:
        out.line(f"typedef {self._definition} {self.c_type};")

    def define(self, out: Writer) -> None:
        """Write the C that can only follow the declarations of all sorts."""


class DataLayout(Layout):
    sort: DataSort

    def construct(self, constructor: Constructor, arguments: Sequence[str], where: str) -> str:
        raise NotImplementedError

    def tag(self, value: str) -> str:
        """The index of the constructor that made the value."""
        raise NotImplementedError

    def field(self, value: str, constructor: Constructor, index: int) -> str:
        raise NotImplementedError


class Packed(DataLayout):
    """An enumeration, or records of them, as the bits of one word: the value's ordinal."""

    def __init__(self, sort: DataSort, c_type: str, width: int) -> None:
        super().__init__(sort, c_type, "uint32_t" if width <= 32 else "uint64_t")
        self.width = width
        self._widths = [bit_width(part) or 0 for part in sort.constructors[0].fields]

    def construct(self, constructor: Constructor, arguments: Sequence[str], where: str) -> str:
        fixed, pieces = constructor.index, []
        for index, argument in enumerate(arguments):
            shift = self._shift(index)
            if isinstance(argument, Constant):
                fixed |= argument.value << shift
            elif self._widths[index]:
                pieces.append(f"({self.c_type}){argument}" + (f" << {shift}" if shift else ""))
        constant = Constant.of(fixed, hexadecimal=bool(arguments))
        return f"({' | '.join(pieces + [constant] * bool(fixed))})" if pieces else constant

    def tag(self, value: str) -> str:
        return "0" if self._widths else value

    def field(self, value: str, constructor: Constructor, index: int) -> str:
        shift, mask = self._shift(index), (1 << self._widths[index]) - 1
        if isinstance(value, Constant) or not mask:
            return Constant.of(getattr(value, "value", 0) >> shift & mask)
        return f"({value} >> {shift} & {mask:#x})" if shift else f"({value} & {mask:#x})"

    def _shift(self, index: int) -> int:
        return sum(self._widths[index + 1 :])


class Counter(DataLayout):
    """A zero and a successor, as a machine integer. No run could count past its 64 bits."""

    def __init__(self, sort: DataSort, c_type: str) -> None:
        super().__init__(sort, c_type, "uint64_t")
        self.zero, self.successor = sorted(sort.constructors, key=lambda c: len(c.fields))

    def construct(self, constructor: Constructor, arguments: Sequence[str], where: str) -> str:
        if not arguments:
            return Constant.of(0)
        if isinstance(arguments[0], Constant):
            return Constant.of(arguments[0].value + 1)
        return f"({arguments[0]} + 1)"

    def tag(self, value: str) -> str:
        return f"({value} ? {self.successor.index} : {self.zero.index})"

    def field(self, value: str, constructor: Constructor, index: int) -> str:
        return f"({value} - 1)"


class Unboxed(DataLayout):
    """A small record, as a C structure passed by value."""

    def __init__(self, sort: DataSort, c_type: str, fields: Sequence[Layout]) -> None:
        super().__init__(sort, c_type, f"struct {{ {_members(fields)} }}")
        self.fields = fields

    def construct(self, constructor: Constructor, arguments: Sequence[str], where: str) -> str:
        return f"(({self.c_type}){{{', '.join(arguments)}}})"

    def tag(self, value: str) -> str:
        return "0"

    def field(self, value: str, constructor: Constructor, index: int) -> str:
        return f"{value}.f{index}"


class Boxed(DataLayout):
    """A pointer to a node. A constant needs none: it is a small number, and the first is NULL.

    Nodes are aligned, so a pointer's low bits are free to say which of a few kinds it points to.
    With more kinds than that, each node starts with a tag.
    """

    def __init__(self, sort: DataSort, c_type: str) -> None:
        super().__init__(sort, c_type, f"const struct {c_type} *")
        self._nodes = [constructor for constructor in sort.constructors if constructor.fields]
        self._constants = [each.index for each in sort.constructors if not each.fields]
        self._has_tag_field = self._nodes[-1].index - self._nodes[0].index >= _POINTER_TAGS
        # Filled in later, since a field may be of this very sort.
        self.fields: dict[Constructor, list[Layout]] = {}

    def define(self, out: Writer) -> None:
        tagged = self._has_tag_field
        for constructor in self._nodes:
            node, fields = self.node(constructor), self.fields[constructor]
            out.line(f"struct {node} {{ {'uint32_t tag; ' * tagged}{_members(fields)} }};")
            parameters = "".join(f"{part.c_type} f{i}, " for i, part in enumerate(fields))
            with out.block(f"static inline {self.c_type} new_{node}({parameters}const char *at)"):
                out.line(f"struct {node} *node = spec_allocate(sizeof *node, at);")
                values = [str(constructor.index)] * tagged + [f"f{i}" for i in range(len(fields))]
                out.line(f"*node = (struct {node}){{{', '.join(values)}}};")
                out.line(f"return {self.of_node('node', constructor)};")
        with out.block(f"static inline uint32_t tag_{self.c_type}({self.c_type} value)"):
            if self._constants:
                first, last = self._constants[0], self._constants[-1]
                index = first if first == last else f"(uintptr_t)value + {first}"
                out.line(f"if ((uintptr_t)value <= {last - first}) return {index};")
            low_bits = f"(uintptr_t)value % {_POINTER_TAGS} + " * (len(self._nodes) > 1)
            in_pointer = f"{low_bits}{self._nodes[0].index}"
            out.line(f"return {'*(const uint32_t *)value' if tagged else in_pointer};")

    def construct(self, constructor: Constructor, arguments: Sequence[str], where: str) -> str:
        if not arguments:
            return f"(({self.c_type}){constructor.index - self._constants[0]})"
        return f"new_{self.node(constructor)}({', '.join([*arguments, where])})"

    def tag(self, value: str) -> str:
        return f"tag_{self.c_type}({value})"

    def field(self, value: str, constructor: Constructor, index: int) -> str:
        return f"{self.to_node(value, constructor)}->f{index}"

    def node(self, constructor: Constructor) -> str:
        return f"node{constructor.index}_{self.c_type}"

    def to_node(self, value: str, constructor: Constructor) -> str:
        if offset := self._offset(constructor):
            value = f"((const char *){value} - {offset})"
        return f"((const struct {self.node(constructor)} *){value})"

    def of_node(self, node: str, constructor: Constructor) -> str:
        offset = self._offset(constructor)
        return f"(({self.c_type}){f'((char *){node} + {offset})' if offset else node})"

    def _offset(self, constructor: Constructor) -> int:
        return 0 if self._has_tag_field else constructor.index - self._nodes[0].index


class Arrayed(DataLayout):
    """A list whose elements lie in arrays: see sequences.h."""

    def __init__(self, sort: DataSort, c_type: str) -> None:
        super().__init__(sort, c_type, "spec_list")
        self.end, self.link = sorted(sort.constructors, key=lambda each: len(each.fields))
        self._tail = self.link.fields.index(sort)
        self.element_sort = self.link.fields[1 - self._tail]
        self.kind = f"kind_{c_type}"
        # Filled in later, since an element may hold a list of this very sort.
        self.element: Layout | None = None

    def define(self, out: Writer) -> None:
        assert self.element
        own, element, kind = self.c_type, self.element.c_type, self.kind
        stored = "uint8_t" if _fits_a_byte(self.element) else element
        # It is no macro, since external C could then tell whether the optimiser has run.
        is_flat = int(_is_flat(self.element))
        out.line(f"static const spec_kind {kind} = {{sizeof({stored}), {is_flat}}};")
        with out.block(f"SPEC_INLINE {element} head_{own}({own} list)"):
            out.line(f"return (({stored} *)list.array->items)[(size_t)list.height - 1];")
        with out.block(
            f"static inline {own} cons_{own}({stored} item, {own} list, const char *at)"
        ):
            out.line(f"return spec_cons(&item, list, {kind}, at);")

    def construct(self, constructor: Constructor, arguments: Sequence[str], where: str) -> str:
        if constructor is self.link:
            return self.cons(arguments[1 - self._tail], arguments[self._tail], where)
        return self.cons(arguments[0], "SPEC_EMPTY", where) if arguments else "SPEC_EMPTY"

    def tag(self, value: str) -> str:
        return f"({value}.length > {len(self.end.fields)} ? {self.link.index} : {self.end.index})"

    def field(self, value: str, constructor: Constructor, index: int) -> str:
        is_tail = constructor is self.link and index == self._tail
        return f"spec_tail({value})" if is_tail else self.head(value)

    def head(self, value: str) -> str:
        return f"head_{self.c_type}({value})"

    def cons(self, element: str, rest: str, where: str) -> str:
        return f"cons_{self.c_type}({element}, {rest}, {where})"


def _fits_a_byte(layout: Layout) -> bool:
    if isinstance(layout.sort, NumberSort):
        return layout.sort.low >= 0 and layout.sort.high < 2**8
    return isinstance(layout, Packed) and layout.width <= 8


def _is_flat(layout: Layout) -> bool:
    if isinstance(layout, Unboxed):
        return all(map(_is_flat, layout.fields))
    return isinstance(layout, Packed | Counter) or isinstance(layout.sort, NumberSort)


def _members(fields: Sequence[Layout]) -> str:
    return " ".join(f"{part.c_type} f{index};" for index, part in enumerate(fields))
