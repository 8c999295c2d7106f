"""Equality and printing: one C function of each for a sort, made when it is first needed."""

from collections.abc import Callable

from maa_harness.compiler.back.c.external_calls import ExternalCalls
from maa_harness.compiler.back.c.layouts import Arrayed, Boxed, Counter, DataLayout, Layout, Packed
from maa_harness.compiler.back.c.representation import Representation, parts_of
from maa_harness.compiler.back.c.writer import Writer, string_literal
from maa_harness.compiler.core.external_code import ExternalCode
from maa_harness.compiler.core.sorts import (
    BOOL,
    Constructor,
    ExternalSort,
    NumberSort,
    Sort,
    TextSort,
    sorts_within,
)


class Structural:
    def __init__(
        self, layouts: Representation, external: ExternalCode, calls: ExternalCalls
    ) -> None:
        self._layouts = layouts
        self._external = external
        self._calls = calls
        self._made: set[str] = set()
        self.prototypes = Writer()
        self.definitions = Writer()

    def equal(self, sort: Sort, left: str, right: str) -> str:
        if self._is_one_word(sort):
            return f"({left} == {right})"
        layout = self._layouts.of(sort)
        name = f"equal_{layout.c_type}"
        self._make(f"int {name}({layout.c_type} a, {layout.c_type} b)", self._equality, layout)
        return f"{name}({left}, {right})"

    def print(self, sort: Sort, stream: str, value: str) -> str:
        layout = self._layouts.of(sort)
        name = f"print_{layout.c_type}"
        self._make(f"void {name}(FILE *out, {layout.c_type} a)", self._printer, layout)
        return f"{name}({stream}, {value})"

    def _make(self, head: str, body: Callable[[Writer, Layout], None], layout: Layout) -> None:
        if head not in self._made:
            self._made.add(head)
            self.prototypes.line(f"static {head};")
            out = Writer()
            with out.block(f"static {head}"):
                body(out, layout)
            self.definitions.include(out)

    def _is_one_word(self, sort: Sort) -> bool:
        """Whether equal values are equal words."""
        layout = self._layouts.of(sort)
        if self._external.defines(sort.c_comparer):
            return False
        if isinstance(layout, Packed):
            return all(map(self._is_one_word, parts_of(sort)))
        return isinstance(layout, Counter) or isinstance(sort, NumberSort)

    def _equality(self, out: Writer, layout: Layout) -> None:
        sort = layout.sort
        # The user's comparer need not find a value equal to itself.
        is_reflexive = not any(self._external.defines(it.c_comparer) for it in sorts_within(sort))
        if sort.c_comparer and self._external.defines(sort.c_comparer):
            out.line(f"return {self._calls.named(sort.c_comparer, (sort, sort), BOOL)}(a, b);")
        elif isinstance(sort, TextSort):
            out.line("return strcmp(a, b) == 0;")
        elif not isinstance(layout, DataLayout):
            out.line("return memcmp(&a, &b, sizeof a) == 0;")
        elif isinstance(layout, Arrayed):
            out.line(f"SPEC_CHECK_STACK({_where(sort, 'comparing')});")
            out.line("if (a.length != b.length) return 0;")
            differ = "a.length" + " && (a.array != b.array || a.height != b.height)" * is_reflexive
            with out.block(f"for (; {differ}; a = spec_tail(a), b = spec_tail(b))"):
                same = self.equal(layout.element_sort, layout.head("a"), layout.head("b"))
                out.line(f"if (!{same}) return 0;")
            out.line("return 1;")
        else:
            if isinstance(layout, Boxed):
                out.line(f"SPEC_CHECK_STACK({_where(sort, 'comparing')});")
                if is_reflexive:
                    out.line("if (a == b) return 1;")
            out.line(f"if ({layout.tag('a')} != {layout.tag('b')}) return 0;")
            with out.block(f"switch ({layout.tag('a')})"):
                for constructor in layout.sort.constructors:
                    tests = [
                        self.equal(part, *(layout.field(v, constructor, index) for v in "ab"))
                        for index, part in enumerate(constructor.fields)
                    ]
                    if tests:
                        out.line(f"case {constructor.index}: return {' && '.join(tests)};")
            out.line("return 1;")

    def _printer(self, out: Writer, layout: Layout) -> None:
        sort = layout.sort
        if sort.c_printer and self._external.defines(sort.c_printer):
            out.line(f"{self._calls.named(sort.c_printer, ('FILE *', sort))}(out, a);")
        elif isinstance(sort, NumberSort) and sort.prints_as_character:
            out.line("spec_print_quoted(out, '\\'', &(char){a}, 1);")
        elif isinstance(sort, NumberSort):
            out.line("spec_print_number(out, a);")
        elif isinstance(sort, TextSort):
            out.line("spec_print_quoted(out, '\"', a, strlen(a));")
        elif isinstance(layout, Counter):
            out.line(f"for (uint64_t i = 0; i < a; i++) {_text(layout.successor.name + '(')}")
            out.line(_text(layout.zero.name))
            out.line(f"for (uint64_t i = 0; i < a; i++) {_text(')')}")
        elif isinstance(layout, DataLayout):
            out.line(f"SPEC_CHECK_STACK({_where(sort, 'printing')});")
            with out.block(f"switch ({layout.tag('a')})"):
                for constructor in layout.sort.constructors:
                    self._print_case(out, layout, constructor)
        elif isinstance(sort, ExternalSort):
            out.line(f'spec_fail({_where(sort, "printing")}, "it has no printedby function");')

    def _print_case(self, out: Writer, layout: DataLayout, constructor: Constructor) -> None:
        with out.block(f"case {constructor.index}:"):
            # A constructor with no name only marks a member of a union.
            separator, closing = (f"{constructor.name}(", ")") if constructor.name else ("", "")
            for index, part in enumerate(constructor.fields):
                value = layout.field("a", constructor, index)
                out.line(f"{_text(separator)} {self.print(part, 'out', value)};")
                separator = ", "
            out.line(_text(closing if constructor.fields else constructor.name))
            out.line("break;")


def _text(text: str) -> str:
    return f"spec_print(out, {string_literal(text)});"


def _where(sort: Sort, activity: str) -> str:
    place = f"{sort.at.source.name}:{sort.at.line}"
    return string_literal(f"{place}: error: in {activity} a value of {sort.name}")
