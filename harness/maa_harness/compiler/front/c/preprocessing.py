"""Translation units, as the compiler that builds them preprocesses them, with the build's flags.

The line markers of the output say when a file is entered and left. So each line is known to be the
system's, the user's or ours, whatever `#line` says. But a file can forge a marker, and its macros
can write code into a header. So the system's lines must be those that its headers give when they
are included with nothing of the user's but switches, such as `#define NDEBUG`.
"""

import enum
import hashlib
import os
import re
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from maa_harness.compiler.front.c.extensions import tokens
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
_INCLUDE = re.compile(r'#(?:include|include_next|import) [<"]([^>"]*)')
_SWITCH = re.compile(r"#(?:define|undef) \w+(?: +\d\w*)? *")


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
    # The directives in the system's headers, and those by which the rest includes or sets them up.
    system_directives: set[str] = field(default_factory=set)
    system_setup: list[str] = field(default_factory=list)

    def code_of(self, wanted: Author) -> list[str]:
        """Its tokens, whatever the layout."""
        return tokens("\n".join(line for author, line in self.lines if author is wanted))

    def own_part(self) -> list[str]:
        """All that is not the system's."""
        return [*self.pragmas, *(it for author, it in self.lines if author is not Author.SYSTEM)]


def preprocessed(
    files: Files, flags: Sequence[str], generated: Container[str] = ()
) -> list[Preprocessed]:
    """One for each file named *.c. The files that are not `generated` are the user's."""
    units = unchecked(files, flags, generated)
    for unit in units:
        _require_genuine_headers(unit, flags)
    return units


def unchecked(
    files: Files, flags: Sequence[str], generated: Container[str] = ()
) -> list[Preprocessed]:
    """As `preprocessed`, for files that cannot pass lines off as the system's."""
    units = _START_OF_UNIT.split(_output(files, [*flags, "-dD", "-dI"]))[1:]
    if len(units) != sum(name.endswith(".c") for name in files):
        raise Unreadable("the output of this C preprocessor is not understood")
    return [_attributed(text, generated) for text in units]


def _require_genuine_headers(unit: Preprocessed, flags: Sequence[str]) -> None:
    def are_genuine() -> bool:
        (alone,) = unchecked({"headers.c": "\n".join([*unit.system_setup, ""])}, flags)
        is_same = alone.code_of(Author.SYSTEM) == unit.code_of(Author.SYSTEM)
        return is_same and unit.system_directives <= alone.system_directives

    lines = [line for author, line in unit.lines if author is Author.SYSTEM]
    text = "\n".join([*lines, *sorted(unit.system_directives)]).encode()
    key = toolchain.find_c_compiler(), flags, unit.system_setup, hashlib.sha256(text).digest()
    if not store.cached("system-headers", key, bool, are_genuine):
        raise Unreadable("its file changes a system header, or passes lines off as one's")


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
    is_predefined, header = False, None
    for line in text.split("\n"):
        if not line.lstrip().startswith("#"):
            if line.strip():
                unit.lines.append((entered[-1], line))
        elif marker := _MARKER.match(line):
            name, flags = os.path.normpath(marker[1]), marker[2]
            if _ENTERS in flags or not entered:
                unit.files.append(name)
                entered.append(_author(name, flags, generated))
                if header and entered[-1] is Author.SYSTEM:
                    unit.system_setup.append(f"#include <{header}>")
                header = None
            elif _LEAVES in flags and len(entered) > 1:
                entered.pop()
            is_predefined = name.startswith("<") and not unit.lines
        elif entered[-1] is Author.SYSTEM:
            unit.system_directives.add(line.rstrip())
        elif include := _INCLUDE.match(line):
            # A path can lead out of the system's folders, to a file that is taken for the system's.
            header = None if ".." in include[1] or os.path.isabs(include[1]) else include[1]
        elif macro := _MACRO.match(line):
            if _SWITCH.fullmatch(line) and not is_predefined:
                unit.system_setup.append(line)
            if entered[-1] is Author.USER and not is_predefined:
                unit.macros.append(macro[1])
        else:
            unit.pragmas.append(line.strip())
    return unit
