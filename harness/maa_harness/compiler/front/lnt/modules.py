"""Finding and parsing a module and all that it imports."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.generic import LIBRARY
from maa_harness.compiler.front.lnt.lexer import Word
from maa_harness.compiler.front.lnt.parser import parse_module
from maa_harness.compiler.source import CompileError, Source
from maa_harness.system.files import find_in_any_case


@dataclass(eq=False)
class Unit:
    path: Path
    source: Source
    module: s.Module
    imports: list["Unit"]

    @property
    def is_library(self) -> bool:
        return self.path.parent == LIBRARY

    def beside(self, suffix: str) -> list[Path]:
        """The module's external C file with this suffix, if it has one."""
        found = find_in_any_case(self.path.parent, self.path.stem + suffix)
        return [found] if found else []


def _texts(module: Path) -> list[str | None]:
    """Of a module and its C."""
    beside = (find_in_any_case(module.parent, module.stem + it) for it in (".tnt", ".fnt"))
    return [Source.read(path).text if path else None for path in (module, *beside)]


def read_units(path: Path, include_folders: Sequence[Path]) -> list[Unit]:
    """Each module once, after those that it imports: so the main one is last."""
    units: dict[str, Unit] = {}
    open_names: list[str] = []

    def read(file: Path) -> Unit:
        source = Source.read(file)
        module = parse_module(source)
        open_names.append(file.stem.lower())
        imports = [imported(each, file) for each in module.imports]
        units[open_names.pop()] = unit = Unit(file, source, module, imports)
        return unit

    def imported(name: Word, importer: Path) -> Unit:
        if name.key in open_names:
            raise CompileError(name.at, f"circular import: module {name.text} would import itself")
        # A user's own BIT.lnt stands in for ours, in our other modules too.
        beside = [] if importer.parent == LIBRARY else [importer.parent]
        folders = (*beside, path.parent, *include_folders, LIBRARY)
        file = next(
            filter(None, (find_in_any_case(it, f"{name.text}.lnt") for it in folders)), None
        )
        if unit := units.get(name.key):
            if file and file.parent != LIBRARY and not file.samefile(unit.path):
                if _texts(file) != _texts(unit.path):
                    both = f"{file} here, but {unit.path} in another import"
                    raise CompileError(name.at, f"module {name.text} is {both}")
                for each in unit.module.imports:  # A copy must import the same, too.
                    imported(each, file)
            return unit
        if file:
            return read(file)
        where = "beside this file, in an include folder or in the library"
        raise CompileError(name.at, f"cannot find module {name.text} {where}")

    read(path)
    return list(units.values())
