"""One C file from a program: each part is written on demand, then all are put in C's order."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from importlib import resources

from maa_harness.compiler.back.c.external_calls import CALLS_FILE
from maa_harness.compiler.back.c.functions import write_function
from maa_harness.compiler.back.c.interface import write_interface
from maa_harness.compiler.back.c.term_runner import TERMS_FILE, write_term_runner
from maa_harness.compiler.back.c.terms import TermTable
from maa_harness.compiler.back.c.unit import Unit
from maa_harness.compiler.back.c.writer import Writer, string_literal
from maa_harness.compiler.core.c_library import library_lines
from maa_harness.compiler.core.c_names import Meaning
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.passes import optimiser
from maa_harness.compiler.passes.improvements import Improvements

MAIN_FILE = "program.c"
# Like CALLS_FILE, it names things of the user's, which may be macros.
TYPES_FILE = "external_types.h"
_RUN_TIME = ("runtime.h", "heap.h", "sequences.h")


@with_deep_stack
def sources(
    program: Program,
    main: Function | None,
    *,
    exports: Mapping[str, Function] | None = None,
    driver: Mapping[str, str] | None = None,
    optimise: bool = True,
    recognise: bool = True,
    improvements: Improvements | None = None,
) -> dict[str, str | bytes]:
    """The files of the C program, by name. Only MAIN_FILE is compiled; it includes the others."""
    roots = [*filter(None, [main]), *(exports or {}).values()]
    if recognise and improvements is None:
        improvements = optimiser.optimise(roots, arithmetic=optimise)
    unit = Unit(program, optimise=optimise, improvements=improvements)

    def write_entry(out: Writer) -> None:
        for name, function in (exports or {}).items():
            _write_export(out, unit, name, function)
        if driver:
            out.line('#include "driver.h"')
            return
        with out.block("int spec_main(int argc, char **argv)"):
            if main:
                out.line(f"{unit.call(main, [], _where(main))};")
            out.line("return 0;")

    return {
        **assemble(unit, program, write_entry),
        **{("driver.h" if name == "driver.c" else name): t for name, t in (driver or {}).items()},
    }


def assemble(
    unit: Unit,
    program: Program,
    write_entry: Callable[[Writer], None],
    left_as_calls: dict[str, Meaning] | None = None,
) -> dict[str, str | bytes]:
    """The code that `write_entry` writes, and all that it needs. See `write_interface`."""
    terms = TermTable(unit)
    interface, prototypes, definitions, entry = Writer(), Writer(), Writer(), Writer()

    def write_owed_functions() -> None:
        while unit.unwritten:
            write_function(unit, unit.unwritten.popleft(), terms, prototypes, definitions)

    external, calls = unit.external, unit.external_calls
    if external.files:
        write_interface(interface, unit, program, left_as_calls)
    write_entry(entry)
    write_owed_functions()
    if terms.data:
        write_term_runner(unit, terms, prototypes, definitions)
        write_owed_functions()

    out = Writer()
    # It is no macro, so that external C cannot come to depend on it.
    out.line(f"enum {{ SPEC_COLLECTS = {int(not unit.lends_values_to_c)} }};")
    out.line('#include "runtime.h"')
    if external.files:
        out.line("\n".join(library_lines(external, program)))
    types, external_types = Writer(), Writer()
    unit.layouts.write(types, external_types)
    with _macros_restored(out, external.macros):
        for file in external.type_files:
            out.line(f'#include "{file}"')
        if external_types:
            out.line(f'#include "{TYPES_FILE}"')
        hidden = external.macros if external.type_files else []
        with _macros_restored(out, hidden):
            for macro in hidden:
                out.line(f"#undef {macro}")
            for part in (types, unit.result_structures, unit.structural.prototypes, prototypes):
                out.include(part)
            out.include(calls.prototypes)
        out.include(interface)
        for file in external.function_files:
            out.line(f'#include "{file}"')
        if left_as_calls is not None:
            out.line("#undef __COUNTER__")  # In a call, its value would depend on the other calls.
        if calls.definitions:
            out.line(f'#include "{CALLS_FILE}"')
    for part in (unit.structural.definitions, definitions, entry):
        out.include(part)
    return {
        MAIN_FILE: out.text(),
        **{name: (resources.files(__package__) / name).read_text("utf-8") for name in _RUN_TIME},
        **external.files,
        **({TYPES_FILE: external_types.text()} if external_types else {}),
        **({CALLS_FILE: calls.definitions.text()} if calls.definitions else {}),
        **({TERMS_FILE: terms.data} if terms.data else {}),
    }


@contextlib.contextmanager
def _macros_restored(out: Writer, macros: Sequence[str]) -> Iterator[None]:
    """The user's macros must not change what the specification's own code means."""
    for macro in macros:
        out.line(f'#pragma push_macro("{macro}")')
    yield
    for macro in macros:
        out.line(f'#pragma pop_macro("{macro}")')


def _where(function: Function) -> str:
    return string_literal(f"{function.at.source.name}: error")


def _write_export(out: Writer, unit: Unit, name: str, function: Function) -> None:
    """A wrapper with a fixed name, which stores each result through a pointer."""
    declared = []
    for role, sorts, declarator in (
        ("parameter", [parameter.sort for parameter in function.parameters], "p"),
        ("result", function.results, "*r"),
    ):
        for index, sort in enumerate(sorts):
            out.line(f"typedef {unit.layouts.c_type(sort)} {name}_{role}_{index};")
            declared.append(f"{name}_{role}_{index} {declarator}{index}")
    call = unit.call(function, [f"p{i}" for i in range(len(function.parameters))], _where(function))
    with out.block(f"static void {name}({', '.join(declared) or 'void'})"):
        if len(function.results) < 2:
            out.line(f"*r0 = {call};" if function.results else f"{call};")
        else:
            out.line(f"{unit.result_type(function.results)} all = {call};")
            for index in range(len(function.results)):
                out.line(f"*r{index} = all.r{index};")
