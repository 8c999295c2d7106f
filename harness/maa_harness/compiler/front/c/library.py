"""Reading functions of a program that is all C, and making a probe of that program.

The probe is the program itself, as preprocessed, with two additions. A constructor answers the
requests of back/c/probe.h before `main` starts. Or else it lets `main` run, with each function
that was read giving a mark in place of its result: `mark`, a mixture of its arguments. A reply
that holds the mark shows that `main` called that very function, with those arguments.
"""

import os
from collections.abc import Collection, Iterator, Sequence

from pycparser import c_generator

from maa_harness.compiler.back.c.probe import probe_loop
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.front.c.calls import Reader
from maa_harness.compiler.front.c.declarations import Declarations
from maa_harness.compiler.front.c.file import Definition, File
from maa_harness.compiler.front.c.linking import known_names
from maa_harness.compiler.front.c.preprocessing import Files, preprocessed
from maa_harness.compiler.front.c.values import CType, Int, Unreadable

# Set in the probe's environment, it lets `main` run.
MARKING = "SPEC_MARKING"

_MULTIPLIER = 0x9E3779B97F4A7C15
_DECLARATIONS = f"""extern int spec_marking;
unsigned long long spec_probe_get(void);
void spec_probe_put(unsigned long long);
static unsigned long long spec_mix(unsigned long long mixture, unsigned long long word)
{{ mixture = (mixture + word + 1) * {_MULTIPLIER}u; return mixture ^ mixture >> 32; }}
"""
_START = f"""
int spec_marking;
__attribute__((constructor)) static void spec_start(void)
{{
    spec_marking = getenv("{MARKING}") != NULL;
    if (!spec_marking)
        exit(spec_probe());
    if (!freopen("requests", "r", stdin))
        abort();
}}
"""


def mark(index: int, arguments: Sequence[int], place: int) -> int:
    """The 64 bits that the function of that index gives for one integer of its result."""
    mixture = index
    for word in (*arguments, place):
        mixture = (mixture + word + 1) * _MULTIPLIER % 2**64
        mixture ^= mixture >> 32
    return mixture


class Library:
    """Of the translation units that hold `main_file`, the one that defines most of the names."""

    def __init__(
        self, files: Files, flags: Sequence[str], main_file: str, names: Collection[str]
    ) -> None:
        self._flags = flags
        self._units = [Declarations(unit) for unit in preprocessed(files, flags)]

        def merit(unit: Declarations) -> tuple[int, bool]:
            return len(_defined(unit).intersection(names)), "main" in _defined(unit)

        holders = [it for it in self._units if os.path.normpath(main_file) in it.unit.files]
        self._chosen = max(holders, key=merit, default=None)
        self.defined = _defined(self._chosen).intersection(names) if self._chosen else set()
        self._file: File | None = None

    def read(self, name: str) -> Function:
        """Nothing may rest on it until `agreement` has run it beside the probe."""
        assert self._chosen is not None
        file = self._file = self._file or File(self._chosen, known_names(self._units, self._flags))
        file.being_read.clear()
        if any(name in each.unit.macros for each in self._units):
            raise Unreadable("it is also a macro, so its callers may compute something else")
        if (definition := file.function(name)) is None:
            raise Unreadable("its definition could not be parsed")
        return Reader(file).helper(definition)

    def probe(self, names: Sequence[str]) -> dict[str, str | bytes]:
        """The files of a probe of functions that were read. Each is known by its index."""
        file = self._file
        assert file is not None
        definitions = [it for it in map(file.function, names) if it]
        text = file.declared.text
        for index, each in sorted(enumerate(definitions), key=lambda it: -it[1].at):
            body = text.index("{", each.at) + 1
            text = text[:body] + _marking(file, index, each) + text[body:]
        calls = "\n".join(_call(file, index, each) for index, each in enumerate(definitions))
        text = f"{_DECLARATIONS}{text}\nvoid spec_probe_call(int spec_function) {{\n{calls}\n}}\n"
        texts = {it.unit.files[0]: text if it is file.declared else it.text for it in self._units}
        return {
            **{name: f"{it}\n".encode("latin-1") for name, it in texts.items()},
            "spec_probe.c": probe_loop() + _START,
        }


def _defined(unit: Declarations) -> set[str]:
    return {name for each in unit.definitions() for name in each.function_names}


def _parts(file: File, path: str, type: CType) -> Iterator[str | None]:
    """The integers of a value, in order, with None where a structure starts."""
    yield path if isinstance(type, Int) else None
    for name, member in file.members.get(type, {}).items():
        yield from _parts(file, f"{path}.{name}", member)


def _marking(file: File, index: int, definition: Definition) -> str:
    mixture = str(index)
    for each in definition.parameters:
        for part in filter(None, _parts(file, each.name, file.type(each))):
            mixture = f"spec_mix({mixture}, {part})"
    results = filter(None, _parts(file, "result", file.type(definition.result)))
    marks = ", ".join(f"spec_mix({mixture}, {place})" for place, _ in enumerate(results))
    type = c_generator.CGenerator().visit(definition.result.type)
    return f"if (spec_marking) return ({type}){{{marks}}};"


def _call(file: File, index: int, definition: Definition) -> str:
    """An initialiser's parts may be evaluated in any order, so the words are fetched before."""
    lines, arguments = list[str](), list[str]()
    for each in definition.parameters:
        words = []
        for part in _parts(file, each.name, file.type(each)):
            words += [word := f"spec_word_{len(lines)}"] * (part is not None)
            lines.append(f"unsigned long long {word} = spec_probe_get();")
        type = c_generator.CGenerator().visit(each.type.type)
        arguments.append(f"({type}){{{', '.join(words)}}}")
    call = f"{definition.name}({', '.join(arguments)})"
    lines.append(f"__typeof__({call}) spec_result = {call};")
    for part in _parts(file, "spec_result", file.type(definition.result)):
        lines.append(f"spec_probe_put({part or 0});")
    return f"if (spec_function == {index}) {{ {' '.join(lines)} }}"
