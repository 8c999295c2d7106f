"""The external C of a program, as the C front end needs it: to read, and to run beside its reading.

Both are made by `assemble`, so they have the headers, the macros and the order of a real build.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from importlib import resources
from typing import NamedTuple

from maa_harness.compiler.back.c.assemble import TYPES_FILE, assemble
from maa_harness.compiler.back.c.external_calls import CALLS_FILE
from maa_harness.compiler.back.c.unit import Unit
from maa_harness.compiler.back.c.writer import Writer
from maa_harness.compiler.core.c_names import Meaning, function_name
from maa_harness.compiler.core.external_code import ExternalCode
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import DataSort, Sort, sorts_within

_WHERE = '"error: in the probe"'

# The words of `interface`, whose code is subject to the user's macros.
_OUR_WORDS = re.compile(
    r"return|struct|char|value|f\d+|CAESAR_ADT_\d+_\w+"
    r"|(spec|t|fn|star_t|tag_t|equal_t|(new_)?node\d+_t)_\w+"
)
# One can tell a build with a driver from one without. The others would undo our own pragmas.
_DIRECTIVES = ("__has_include", "__has_embed", "push_macro", "pop_macro")


class Readable(NamedTuple):
    files: dict[str, str | bytes]
    external: ExternalCode
    # The name of the C function that makes each external call.
    calls: Mapping[Function, str]
    # What the names that we generate stand for.
    meanings: Mapping[str, Meaning]

    @property
    def users_files(self) -> set[str]:
        """Those whose text is the user's, or is made by the user's macros."""
        return {*self.external.files, CALLS_FILE, TYPES_FILE}

    def objection_to(self, macros: Iterable[str]) -> str | None:
        """Why other builds may not mean what this one does, given the user's macros."""
        for name in filter(self.external.mentions, _DIRECTIVES):
            return f"its file uses {name}"
        for name in macros:
            if _OUR_WORDS.fullmatch(name) or name not in self.external.macros:
                return f"its file has a macro {name}, which could change the generated code"
        return None


def readable(program: Program, functions: Sequence[Function]) -> Readable:
    """A build in which each macro that reaches into the specification is left as a call."""
    unit = Unit(program, optimise=True)
    calls: dict[Function, str] = {}
    meanings: dict[str, Meaning] = {}

    def write_entry(_: Writer) -> None:
        for function in functions:
            if unit.external.mentions(function_name(function)):
                calls[function] = unit.external_calls.of(function)

    files = assemble(unit, program, write_entry, left_as_calls=meanings)
    meanings.update(unit.layouts.sorts_by_c_type())
    return Readable(files, unit.external, calls, meanings)


def runnable(program: Program, functions: Sequence[Function]) -> dict[str, str | bytes]:
    """A program that calls these functions on request: see probe.h.

    A value is written as a number, or as the index of its constructor and then its fields.
    """
    unit = Unit(program, optimise=True)
    passed = [sort for it in functions for sort in (*it.results, *(p.sort for p in it.parameters))]
    sorts = list(dict.fromkeys(part for sort in passed for part in sorts_within(sort)))

    def write_entry(out: Writer) -> None:
        out.line(probe_loop())
        for name in map(unit.layouts.c_type, sorts):
            out.line(f"static {name} spec_get_{name}(void);")
            out.line(f"static void spec_put_{name}({name} value);")
        for sort in sorts:
            _write_get(out, unit, sort)
            _write_put(out, unit, sort)
        with out.block("void spec_probe_call(int function)"):
            for index, function in enumerate(functions):
                with out.block(f"if (function == {index})"):
                    arguments = _get_each(out, unit, [it.sort for it in function.parameters])
                    call = f"{unit.external_calls.of(function)}({', '.join(arguments)})"
                    out.line(f"spec_put_{unit.layouts.c_type(function.results[0])}({call});")
        with out.block("int spec_main(int argc, char **argv)"):
            out.line("return spec_probe();")

    return assemble(unit, program, write_entry)


def probe_loop() -> str:
    return (resources.files(__package__) / "probe.h").read_text("utf-8")


def _get_each(out: Writer, unit: Unit, sorts: Sequence[Sort]) -> list[str]:
    for index, name in enumerate(map(unit.layouts.c_type, sorts)):
        out.line(f"{name} part{index} = spec_get_{name}();")
    return [f"part{index}" for index in range(len(sorts))]


def _write_get(out: Writer, unit: Unit, sort: Sort) -> None:
    name = unit.layouts.c_type(sort)
    with out.block(f"static {name} spec_get_{name}(void)"):
        out.line("unsigned long long word = spec_probe_get();")
        if not isinstance(sort, DataSort):
            out.line("return word;")
            return
        for constructor in sort.constructors:
            with out.block(f"if (word == {constructor.index})"):
                fields = _get_each(out, unit, constructor.fields)
                made = unit.layouts.of_data(sort).construct(constructor, fields, _WHERE)
                out.line(f"return {made};")
        out.line("abort();")


def _write_put(out: Writer, unit: Unit, sort: Sort) -> None:
    name = unit.layouts.c_type(sort)
    with out.block(f"static void spec_put_{name}({name} value)"):
        if not isinstance(sort, DataSort):
            out.line("spec_probe_put(value);")
            return
        layout = unit.layouts.of_data(sort)
        out.line(f"spec_probe_put({layout.tag('value')});")
        for constructor in (each for each in sort.constructors if each.fields):
            with out.block(f"if ({layout.tag('value')} == {constructor.index})"):
                for index, part in enumerate(constructor.fields):
                    field = layout.field("value", constructor, index)
                    out.line(f"spec_put_{unit.layouts.c_type(part)}({field});")
