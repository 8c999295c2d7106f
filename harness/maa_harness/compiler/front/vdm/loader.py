"""Finding the files of a specification: its modules, or the other parts of a flat one."""

import contextlib
import functools
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.vdm.modules import Module, split_prefix
from maa_harness.compiler.front.vdm.parser import parse
from maa_harness.compiler.source import CompileError, CompileWarning, Position, Source
from maa_harness.system.errors import HarnessError

FLAT = "DEFAULT"
MAX_NEIGHBOURS = 200

_SUFFIXES = (".vdmsl", ".vdm")
_STANDARD_LIBRARIES = ("IO", "MATH", "VDMUtil", "CSV")


class Loader:
    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = folders
        self.sources: list[Source] = []
        self.texts: list[Node] = []  # The modules and bare definitions of those sources.
        self.modules: dict[str, Module] = {}
        self.warnings: list[CompileWarning] = []

    def read(self, source: Source) -> Module:
        """Gives the file's first module. A file of bare definitions is the module DEFAULT."""
        self.sources.append(source)
        parts = parse(source, "document").parts
        self.texts += parts
        if parts[0].kind == "definitions":
            flat = self._define(FLAT, parts[0], parts[0].at)
            flat.imports = dict.fromkeys(_STANDARD_LIBRARIES)
            flat.look_for = functools.partial(self._add_neighbour, flat)
            return flat
        modules = []
        for name, _, _, definitions, end_name in (part.parts for part in parts):
            if end_name.text != name.text:
                raise CompileError(end_name.at, f"expected 'end {name.text}'")
            modules.append(self._define(name.text, definitions, name.at))
        for module, part in zip(modules, parts, strict=True):
            for each in part.parts[1].parts:
                self._import(module, *each.parts)
        return modules[0]

    def _define(self, name: str, definitions: Node, at: Position) -> Module:
        if name in self.modules:
            raise CompileError(at, f"module {name} is defined twice")
        module = self.modules[name] = Module(name)
        for node in definitions.parts:
            module.add(node)
        return module

    def _import(self, module: Module, name: Node, *items: Node) -> None:
        owner = module.imports[name.text] = self.modules.get(name.text) or self._find(name)
        for item in items:
            old, new = item.parts[0], item.parts[-1]
            old = old.parts[0] if old.parts else old
            plain = old.text.rpartition("`")[2]
            if owner and not owner.defines(plain):
                raise CompileError(old.at, f"module {name.text} does not define {plain}")
            if new:
                module.renamed[new.text] = f"{name.text}`{plain}"

    def _find(self, name: Node) -> Module | None:
        heading = re.compile(rf"^\s*module\s+{re.escape(name.text)}(?![\w'$])", re.MULTILINE)
        for source in self._neighbours(first=name.text):
            if heading.search(source.text):
                self.read(source)
                if name.text in self.modules:
                    return self.modules[name.text]
        if name.text in _STANDARD_LIBRARIES:
            return None
        raise CompileError(name.at, f"module {name.text} not found: put it in {name.text}.vdmsl")

    def _add_neighbour(self, flat: Module, name: str, at: Position) -> None:
        """A flat specification is all the files of a folder. Take the one that defines a name."""
        stem = split_prefix(name)[1]
        for source in self._neighbours():
            other = Module(FLAT)
            with contextlib.suppress(CompileError):  # Any file at all may lie there.
                parts = parse(source, "document").parts if stem in source.text else ()
                nodes = parts[0].parts if parts and parts[0].kind == "definitions" else ()
                for node in nodes:
                    other.add(node)
            # A file that defines our names again is another version, not another part.
            names = {*other.types, *other.terms} - {"traces"}
            if other.defines(name) and not any(map(flat.defines, names)):
                self.sources.append(source)
                self.texts += nodes
                self.warnings.append(CompileWarning(at, f"{name} is taken from {source.name}"))
                for node in nodes:
                    flat.add(node)
                return

    def _neighbours(self, first: str = "") -> Iterator[Source]:
        """The files not yet read, starting with those named `first`."""
        read = {Path(source.name).resolve() for source in self.sources}
        paths: list[Path] = []
        for folder in self._folders:
            with contextlib.suppress(OSError):
                paths += sorted(p for p in folder.iterdir() if p.suffix.lower() in _SUFFIXES)
        paths.sort(key=lambda path: path.stem.lower() != first.lower())
        for path in paths[:MAX_NEIGHBOURS]:
            try:
                source = None if path.resolve() in read else Source.read(path)
            except HarnessError:
                if path.stem.lower() == first.lower():
                    raise
                continue
            if source:
                yield source
