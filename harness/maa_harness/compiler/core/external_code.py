"""The user's C files: what they hold, and which names they mention or define."""

import re
from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.core.program import Program
from maa_harness.compiler.source import MAX_SOURCE_BYTES, Source
from maa_harness.system.files import read_text

_COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'\\?.'""", re.DOTALL)
_DIRECTIVE = re.compile(r"^[ \t]*#.*", re.MULTILINE)
_INCLUDE = re.compile(r'^([ \t]*#[ \t]*include[ \t]*)["<]([^">\n]+)[">]', re.MULTILINE)
_MACRO = re.compile(r"(?:#|%:)\s*define\s+(\w+)")
_UNDEFINED = re.compile(r"(?:#|%:)\s*undef\s+(\w+)")
_SPLICE = re.compile(r"\\[ \t]*\n")
_TYPEDEF = re.compile(r"\btypedef\b[^;{}]*?(?:\{[^{}]*\}[\s*]*)?\b(\w+)\s*;")
# A body, or K&R parameter declarations, follow the parameters; nothing of the kind follows a call.
_FUNCTION = re.compile(r"\b(\w+)\s*\([^()]*\)\s*(?=[{A-Za-z_])")
# CADP's headers, such as X_NATURAL.h. What they would give comes before the user's files.
_LIBRARY_HEADER = re.compile(r"(X_[A-Z_]+|LNT_V1|caesar_system)\.h")


class ExternalCode:
    def __init__(self, program: Program) -> None:
        # Every file is copied, so that the build cache sees all that the program is made of.
        self.files: dict[str, str] = {}
        # The originals, by the name that the C compiler knows them by.
        self.sources: dict[str, Source] = {}
        self._copies: dict[Path, str] = {}
        self._code = ""
        self.type_files = self._copy_all(program.c_type_files)
        self.function_files = self._copy_all(program.c_function_files)
        self._mentioned = set(re.findall(r"\w+", self._code))
        # The macros that the files define or remove.
        self.macros = sorted({*_MACRO.findall(self._code), *_UNDEFINED.findall(self._code)})
        self._defined = {
            *_MACRO.findall(self._code),
            *_TYPEDEF.findall(self._code),
            *_FUNCTION.findall(_DIRECTIVE.sub(";", self._code)),
        }

    def mentions(self, name: str) -> bool:
        return name in self._mentioned

    def defines(self, name: str | None) -> bool:
        return name in self._defined

    def _copy_all(self, paths: Sequence[Path]) -> list[str]:
        names = [self._copy(path) for path in paths]
        # A main module's file may itself include those of the modules that it imports.
        self.files.update({name: f"#pragma once\n{self.files[name]}" for name in names})
        return names

    def _copy(self, path: Path) -> str:
        if (known := self._copies.get(path.resolve())) is not None:
            return known
        name = self._copies[path.resolve()] = f"external{len(self._copies)}.h"
        text = read_text(path, MAX_SOURCE_BYTES)
        self._code += _COMMENT_OR_STRING.sub(" ", _SPLICE.sub("", text)) + "\n;\n"

        def redirect(include: re.Match[str]) -> str:
            if (path.parent / include[2]).is_file():
                return f'{include[1]}"{self._copy(path.parent / include[2])}"'
            return "" if _LIBRARY_HEADER.fullmatch(include[2]) else include[0]

        # The C compiler's messages then name the user's file, not the copy.
        shown = re.sub(r'["\\\n]', "_", path.name)
        self.sources[shown] = Source(str(path), text)
        self.files[name] = f'#line 1 "{shown}"\n{_INCLUDE.sub(redirect, text)}\n'
        return name
