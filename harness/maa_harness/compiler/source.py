"""Source text, positions in it, and diagnostics that point at them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from maa_harness.system.errors import InputError
from maa_harness.system.files import read_text

MAX_SOURCE_BYTES = 32 * 1024 * 1024
# What word processors and web pages put in place of a space. Between tokens, each is one.
BLANKS = "\u00a0\u2002\u2003\u2007\u2009\u200b\u202f\u3000\ufeff"
_EXCERPT_WIDTH = 120
_CANNOT_RUN = " cannot be run: "


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    text: str = field(repr=False)

    @staticmethod
    def read(path: Path) -> "Source":
        return Source(str(path), read_text(path, MAX_SOURCE_BYTES))


class Position(NamedTuple):
    """Lines and columns count from 1."""

    source: Source
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    def excerpt(self) -> str:
        """The source line, cut to a readable width, over a caret."""
        lines = self.source.text.split("\n", self.line)
        line = lines[self.line - 1] if self.line <= len(lines) else ""
        start = 0 if self.column <= _EXCERPT_WIDTH else self.column - _EXCERPT_WIDTH // 2
        shown = "".join(
            c if c.isprintable() or c == "\t" else "?" for c in line[start : start + _EXCERPT_WIDTH]
        )
        margin = "".join(c if c == "\t" else " " for c in shown[: self.column - 1 - start])
        return f"  {shown}\n  {margin}^"


# For what no text declares, such as the core's own Boolean sort.
BUILT_IN = Position(Source("<built-in>", ""), 1, 1)


class CompileError(InputError):
    def __init__(self, at: Position, message: str) -> None:
        super().__init__(f"{at}: error: {message}\n{at.excerpt()}")
        self.at = at
        self.message = message


class NeedsSolver(CompileError):
    """The text is sound, but only the solver back end can run it."""


@dataclass(frozen=True)
class CompileWarning:
    at: Position
    message: str

    def __str__(self) -> str:
        return f"{self.at}: warning: {self.message}\n{self.at.excerpt()}"


class Unsupported(CompileError):
    """The text may be sound, but uses what we do not run.

    A front end catches this around each definition. The definition then fails when it is reached,
    and the rest of the file can still be used.
    """

    def as_warning(self, definition: str) -> "CompileWarning":
        cause = self.message.rpartition(_CANNOT_RUN)[2]
        return CompileWarning(self.at, f"{definition}{_CANNOT_RUN}{cause}")
