"""`library A, B endlib`, which pastes the files A.lib and B.lib, each at most once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from maa_harness.compiler.front.lotos.lexer import File, Token, tokens
from maa_harness.compiler.source import CompileError, Source
from maa_harness.system.files import find_in_any_case

SHIPPED = Path(__file__).parent / "library"


class Libraries:
    def __init__(self, folders: Sequence[Path], reserved: Mapping[str, str]) -> None:
        self._folders = [*folders, SHIPPED]
        self._reserved = reserved
        self.files: dict[Path, File] = {}

    def open(self, path: Path) -> File:
        resolved = path.resolve()
        self.files[resolved] = File(Source.read(path), resolved.parent == SHIPPED.resolve())
        return self.files[resolved]

    def expand(self, file: File) -> Iterator[Token]:
        """The tokens of a file, with those of its libraries in place of its library clauses."""
        stream = tokens(file, self._reserved)
        for token in stream:
            if token.key != "library":
                yield token
                continue
            for name in list(_library_names(token, stream)):
                path = self._find(name)
                if path.resolve() not in self.files:
                    yield from self.expand(self.open(path))

    def includes_shipped(self, name: str) -> bool:
        return (SHIPPED / f"{name}.lib").resolve() in self.files

    def _find(self, name: Token) -> Path:
        beside = Path(name.file.source.name).parent
        # A user's own BOOLEAN.lib stands in for ours, in our other libraries too.
        for folder in self._folders if name.file.shipped else [beside, *self._folders]:
            if path := find_in_any_case(folder, f"{name.text}.lib"):
                return path
        known = ", ".join(sorted(path.stem for path in SHIPPED.glob("*.lib")))
        raise CompileError(
            name.at,
            f"cannot find {name.text}.lib beside this file or in a folder given with -I; "
            f"the built-in libraries are {known}",
        )


def _library_names(keyword: Token, stream: Iterable[Token]) -> Iterator[Token]:
    wants_name = True
    for token in stream:
        if wants_name and token.type == "NAME" and token.key != "endlib":
            yield token
        elif not wants_name and token.key == "endlib":
            return
        elif wants_name or token.key != ",":
            expected = "the name of a library" if wants_name else "',' or 'endlib'"
            raise CompileError(token.at, f"unexpected {token.text[:40]!r}: expected {expected}")
        wants_name = not wants_name
    raise CompileError(keyword.at, "this library clause has no 'endlib'")
