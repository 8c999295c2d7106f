"""Translation units, as the compiler that builds them preprocesses them, with the build's flags.

The line markers of the output say when a file is entered and left. So each line is known to be the
system's, the user's or ours, whatever `#line` says.
"""

import enum
import os
import re
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from maa_harness.compiler.front.c.values import INT, LONG_BITS, Unreadable
from maa_harness.system import store, toolchain
from maa_harness.system.errors import HarnessError

Files: TypeAlias = Mapping[str, str | bytes]

_SECONDS = 60
_MAX_BYTES = 16_000_000
_START_OF_UNIT = re.compile(r'^(?=# [01] "\./.*"\n# [01] "<built-in>")', re.MULTILINE)
_MARKER = re.compile(r'# \d+ "(.*)"((?: \d)*)$')
_MACRO = re.compile(r"#(?:define|undef) ([\w$]+)")
_ENTERS, _LEAVES, _IS_SYSTEM = "123"
_FORGED_MARKER = re.compile(r"^\s*(#|%:|\?\?=)(\s|/\*.*?\*/)*\d|system_header", re.MULTILINE)


class Author(enum.Enum):
    SYSTEM = enum.auto()
    USER = enum.auto()
    GENERATOR = enum.auto()


@dataclass
class Preprocessed:
    # The files that it is made of. The first is the one that is compiled.
    files: list[str]
    lines: list[tuple[Author, str]] = field(default_factory=list)
    # Those outside the system's headers.
    pragmas: list[str] = field(default_factory=list)
    # Those that the user defines or removes.
    macros: list[str] = field(default_factory=list)

    def own_part(self) -> list[str]:
        """All that is not the system's."""
        return [*self.pragmas, *(it for author, it in self.lines if author is not Author.SYSTEM)]


def preprocessed(
    files: Files, flags: Sequence[str], generated: Container[str] = ()
) -> list[Preprocessed]:
    """One for each file named *.c. The files that are not `generated` are the user's."""
    for name, content in files.items():
        text = content if isinstance(content, str) else content.decode("latin-1")
        if name not in generated and _FORGED_MARKER.search(re.sub(r"\\\s*\n", "", text)):
            raise Unreadable("its file passes lines off as a system header's")
    units = _START_OF_UNIT.split(_output(files, [*flags, "-dD"]))[1:]
    if len(units) != sum(name.endswith(".c") for name in files):
        raise Unreadable("the output of this C preprocessor is not understood")
    return [_attributed(text, generated) for text in units]


def built_in(names: Collection[str], flags: Sequence[str]) -> set[str]:
    """Those of the names for which the compiler may use a function of its own, such as `abs`."""
    lines = [
        f"#if __SIZEOF_INT__ * __CHAR_BIT__ != {INT.bits} || __SIZEOF_LONG__ * 8 != {LONG_BITS}",
        "#error The integers are not those of this machine.\n#endif",
        "#ifdef __has_builtin",
        *(f"#undef {it}\n#if __has_builtin({it})\nknown {it}\n#endif" for it in sorted(names)),
        "#endif\n",
    ]
    text = "\n".join(lines)
    key = toolchain.find_c_compiler(), flags, text
    answer = store.cached("built-in-c", key, str, lambda: _output({"names.c": text}, flags))
    return set(re.findall(r"known (\S+)", answer))


def _output(files: Files, flags: Sequence[str]) -> str:
    try:
        output = toolchain.preprocess(files, flags, _SECONDS)
    except toolchain.BuildError:
        raise Unreadable("its file could not be preprocessed") from None
    except HarnessError:
        raise Unreadable("no C preprocessor could be run") from None
    if len(output) > _MAX_BYTES:
        raise Unreadable("its file is too long")
    return output.decode("latin-1")


def _author(name: str, flags: str, generated: Container[str]) -> Author:
    if name.startswith("<") or (_IS_SYSTEM in flags and os.path.isabs(name)):
        return Author.SYSTEM
    return Author.GENERATOR if name in generated else Author.USER


def _attributed(text: str, generated: Container[str]) -> Preprocessed:
    unit, entered = Preprocessed([]), list[Author]()
    is_predefined = False
    for line in text.split("\n"):
        if not line.lstrip().startswith("#"):
            if line.strip():
                unit.lines.append((entered[-1], line))
        elif marker := _MARKER.match(line):
            name, flags = os.path.normpath(marker[1]), marker[2]
            if _ENTERS in flags or not entered:
                unit.files.append(name)
                entered.append(_author(name, flags, generated))
            elif _LEAVES in flags and len(entered) > 1:
                entered.pop()
            is_predefined = name.startswith("<") and not unit.lines
        elif entered[-1] is Author.SYSTEM:
            continue
        elif macro := _MACRO.match(line):
            if entered[-1] is Author.USER and not is_predefined:
                unit.macros.append(macro[1])
        else:
            unit.pragmas.append(line.strip())
    return unit
