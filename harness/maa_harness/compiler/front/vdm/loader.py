"""Finding the files of a specification: its modules, or the other parts of a flat one."""

import contextlib
import functools
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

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
        self._beside: dict[Path, Source] = {}
        self._settled: set[str] = set()  # The modules for which no rival need be sought.
        self.sources: list[Source] = []
        self.texts: list[Node] = []  # The modules and bare definitions of those sources.
        self.modules: dict[str, Module] = {}
        self.warnings: list[CompileWarning] = []
        self.doubts: list[CompileWarning] = []

    def read(self, source: Source) -> Module:
        """Gives the file's first module. A file of bare definitions is the module DEFAULT."""
        self.sources.append(source)
        parts = _parsed(source)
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
            if source is self.sources[0]:
                self._settled.add(name.text)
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
        owner = module.imports[name.text] = self._find(name)
        for item in items:
            old, new = item.parts[0], item.parts[-1]
            old = old.parts[0] if old.parts else old
            plain = old.text.rpartition("`")[2]
            if owner and not owner.defines(plain):
                raise CompileError(old.at, f"module {name.text} does not define {plain}")
            if new:
                meant = f"{name.text}`{plain}"
                if module.renamed.get(new.text, meant) != meant or module.defines(new.text):
                    self.doubts.append(CompileWarning(new.at, f"{new.text} names two things"))
                module.renamed[new.text] = meant

    def _find(self, name: Node) -> Module | None:
        if name.text not in self._settled:
            self._settled.add(name.text)
            found = [it for it in self._neighbours(name.text) if _has_module(it, name.text)]
            read = [it for it in self.sources if _has_module(it, name.text)]
            source = self._only([*read, *found], f"module {name.text}", name.at)
            if source and not read:
                self.read(source)
        if name.text in self.modules or name.text in _STANDARD_LIBRARIES:
            return self.modules.get(name.text)
        raise CompileError(name.at, f"module {name.text} not found: put it in {name.text}.vdmsl")

    def _only(self, sources: Sequence[Source], what: str, at: Position) -> Source | None:
        """That of the first folder which has any. Copies of one file are no rivals."""
        if not sources:
            return None
        best = min(sources, key=lambda it: self._folders.index(Path(it.name).parent))
        folder = Path(best.name).parent
        for other in (best, *sources):
            is_rival = Path(other.name).parent == folder or other in self.sources
            if is_rival and other.text != best.text:
                raise CompileError(at, f"{what} is defined in both {best.name} and {other.name}")
        return best

    def _add_neighbour(self, flat: Module, name: str, at: Position) -> None:
        """A flat specification is all the files of a folder. Take the one that defines a name."""
        parts = {}
        for source in self._neighbours():
            if split_prefix(name)[1] in source.text and (part := _part_for(flat, source)):
                parts[source] = part
        defining = [source for source, part in parts.items() if part.module.defines(name)]
        if not (chosen := self._only(defining, name, at)):
            return
        for other in self._neighbours():
            part = _part_for(flat, other) if other.text != chosen.text else None
            for shared in sorted(part.names & parts[chosen].names)[:1] if part else ():
                message = f"{shared} is defined in both {chosen.name} and {other.name}"
                self.doubts.append(CompileWarning(at, message))
        self.sources.append(chosen)
        self.texts += parts[chosen].nodes
        self.warnings.append(CompileWarning(at, f"{name} is taken from {chosen.name}"))
        for node in parts[chosen].nodes:
            flat.add(node)

    def _neighbours(self, first: str = "") -> Iterator[Source]:
        """The files not yet read, starting with those named `first`."""
        read = {Path(source.name).resolve() for source in self.sources}
        paths: list[Path] = []
        for folder in self._folders:
            with contextlib.suppress(OSError):
                paths += sorted(p for p in folder.iterdir() if p.suffix.lower() in _SUFFIXES)
        paths.sort(key=lambda path: path.stem.lower() != first.lower())
        for path in paths[:MAX_NEIGHBOURS]:
            if path.resolve() in read:
                continue
            try:
                self._beside[path] = self._beside.get(path) or Source.read(path)
            except HarnessError:
                if path.stem.lower() == first.lower():
                    raise
                continue
            yield self._beside[path]


class _Part(NamedTuple):
    nodes: Sequence[Node]
    module: Module
    names: set[str]


def _part_for(flat: Module, source: Source) -> _Part | None:
    """A file that defines our names again is another version, not another part."""
    module = Module(FLAT)
    try:
        first = _parsed(source)[0]
        for node in first.parts if first.kind == "definitions" else ():
            module.add(node)
    except CompileError:  # Any file at all may lie there.
        return None
    names = {*module.types, *module.terms} - {"traces"}
    return None if any(map(flat.defines, names)) else _Part(first.parts, module, names)


def _has_module(source: Source, name: str) -> bool:
    if "module" not in source.text or name not in source.text:
        return False
    try:
        return any(it.kind != "definitions" and it.parts[0].text == name for it in _parsed(source))
    except CompileError:  # If it is the one, reading it will say what is wrong.
        heading = rf"^\s*module\s+{re.escape(name)}(?![\w'$])"
        return bool(re.search(heading, source.text, re.MULTILINE))


@functools.lru_cache(maxsize=MAX_NEIGHBOURS)
def _parsed(source: Source) -> Sequence[Node]:
    return parse(source, "document").parts
