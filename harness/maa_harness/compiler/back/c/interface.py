"""The macros by which external C reaches a specification."""

from collections.abc import Sequence

from maa_harness.compiler.back.c.layouts import Counter, Packed
from maa_harness.compiler.back.c.unit import Unit, reports_at_caller
from maa_harness.compiler.back.c.writer import Writer
from maa_harness.compiler.core import c_names
from maa_harness.compiler.core.c_names import Meaning
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import Constructor, Sort, is_enumeration

_WHERE = '"error: in external C"'


def write_interface(
    out: Writer, unit: Unit, program: Program, left_as_calls: dict[str, Meaning] | None = None
) -> None:
    """For the C front end, a macro with parameters can be left as a call of a name of ours.

    Those names are added to `left_as_calls`. A macro is in parentheses either way, so that the
    preprocessor cannot paste it into something else.
    """
    macros = {} if unit.external.defines("CAESAR_ADT_INIT") else {"CAESAR_ADT_INIT": "() ((void)0)"}
    for name, meaning in c_names.meanings(program, unit.external).items():
        parameters, text = _macro(unit, meaning)
        if left_as_calls is not None:
            stand_in = text if parameters is None else f"spec_given_{name}"
            left_as_calls[stand_in] = meaning
            text = stand_in + (parameters or "")
        macros[name] = f" {text}" if parameters is None else f"{parameters} ({text})"
    for name, macro in macros.items():
        out.line(f"#ifndef {name}\n#define {name}{macro}\n#endif")


def _macro(unit: Unit, meaning: Meaning) -> tuple[str | None, str]:
    """The macro's list of parameters, if it has one, and its text."""
    match meaning:
        case Sort():
            return None, unit.layouts.c_type(meaning)
        case Function() if reports_at_caller(meaning):
            names = _parameters(meaning.parameters)
            return f"({', '.join(names)})", unit.call(meaning, names, _WHERE)
        case Function():
            # A function proper, which the C may declare again or pass by its address.
            return None, unit.name_of(meaning)
        case Constructor():
            names, layout = _parameters(meaning.fields), unit.layouts.of_data(meaning.sort)
            fields = [_field_value(unit, *pair) for pair in zip(names, meaning.fields, strict=True)]
            made = layout.construct(meaning, fields, _WHERE)
            # A constant of an enumeration is an int, as in C. Any other value has its sort's type.
            if isinstance(layout, Packed | Counter) and not is_enumeration(meaning.sort):
                made = f"({layout.c_type}){made}"
            return f"({', '.join(names)})", made
        case c_names.Comparer(sort):
            return "(a, b)", unit.structural.equal(sort, "(a)", "(b)")
        case c_names.Printer(sort):
            return "(out, a)", unit.structural.print(sort, "out", "a")
        case c_names.Tester(constructor):
            layout = unit.layouts.of_data(constructor.sort)
            return "(value)", f"{layout.tag(f'(({layout.c_type})(value))')} == {constructor.index}"
        case c_names.Selector(constructor, index):
            layout = unit.layouts.of_data(constructor.sort)
            field = layout.field(f"(({layout.c_type})(value))", constructor, index)
            if isinstance(layout, Packed):
                field = f"({unit.layouts.c_type(constructor.fields[index])}){field}"
            return "(value)", field
        case c_names.Star(constructor):
            return "(value)", f"{_write_star(unit, constructor)}(value)"


def _field_value(unit: Unit, argument: str, sort: Sort) -> str:
    """CADP keeps small sorts in bit-fields, so C may leave higher bits set in what it gives."""
    layout = unit.layouts.of(sort)
    if isinstance(layout, Packed):
        return f"(({argument}) & {(1 << layout.width) - 1:#x})"
    return f"({argument})"


def _write_star(unit: Unit, constructor: Constructor) -> str:
    """CAESAR_ADT_STAR_S gives a copy with named fields, however the record is stored."""
    layout = unit.layouts.of_data(constructor.sort)
    members = " ".join(
        f"{unit.layouts.c_type(part)} {name};"
        for name, part in zip(c_names.members_of(constructor), constructor.fields, strict=True)
    )
    fields = (layout.field("value", constructor, i) for i in range(len(constructor.fields)))
    star = f"star_{layout.c_type}"
    out = unit.result_structures  # There the user's macros are not in force.
    out.line(f"struct {star} {{ {members} }};")
    with out.block(f"static inline struct {star} {star}({layout.c_type} value)"):
        out.line(f"return (struct {star}){{{', '.join(fields)}}};")
    return star


def _parameters(of: Sequence[object]) -> list[str]:
    return [f"a{index}" for index in range(len(of))]
