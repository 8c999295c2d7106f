"""Lines and tokens by the paper's rule: blank lines and comments do not count.

It works on tokens, not on a parse, so it measures any text, even one that the compiler refuses.
"""

import itertools
import re
from collections.abc import Iterator
from pathlib import Path

import msgspec
from pygments.lexer import Lexer
from pygments.token import Comment, String, Whitespace, _TokenType

from maa_harness.compiler.source import MAX_SOURCE_BYTES
from maa_harness.lexers import SPECIFICATION_LEXERS, lexer_for
from maa_harness.lexers.vdm import VdmLexer
from maa_harness.system.errors import InputError
from maa_harness.system.files import read_text

# Pygments' own lexers cut for colour: `<<` in two, and a whole `#define` in one. So the code that
# they find is cut again, as C and its relatives cut it.
_TOKEN = re.compile(
    r"""\d[\w.]* | \w+ | "(?>(?:\\.|[^"\\\n])*)" | (?:<<|>>|\*\*|//|[-+*/%&|^=!<>:])=
      | << | >> | \*\* | // | -> | \+\+ | -- | && | \|\| | \.\.\. | \#\# | \\\n | \S""",
    re.VERBOSE,
)
_PREPROCESSOR = {Comment.Preproc, Comment.PreprocFile}
_LITERATE_VDM = (".vdmsl", ".vdm", ".tex")
_VDM_BLOCK = re.compile(
    r"^[ \t]*\\begin\s*\{vdm_al\}(?:\[[^\]\n]*\])?([\s\S]*?)(?:\\end\s*\{vdm_al\}|\Z)",
    re.MULTILINE,
)


class TextSize(msgspec.Struct, frozen=True):
    lines: int = 0
    tokens: int = 0

    def __add__(self, other: "TextSize") -> "TextSize":
        return TextSize(self.lines + other.lines, self.tokens + other.tokens)

    def __sub__(self, other: "TextSize") -> "TextSize":
        return TextSize(self.lines - other.lines, self.tokens - other.tokens)


def read_source(path: Path) -> str:
    text = read_text(path, MAX_SOURCE_BYTES)
    if "\0" in text:
        raise InputError(f"{path}: not a text file")
    return text


def read_without_prose(path: Path) -> tuple[str, Lexer]:
    """The text and its lexer. Of literate VDM-SL, only the code is left, in its own lines."""
    text = read_source(path)
    parts = _VDM_BLOCK.split(text) if path.suffix.lower() in _LITERATE_VDM else [text]
    if len(parts) == 1:
        return text, lexer_for(path.name)
    parts[::2] = ["\n" * prose.count("\n") for prose in parts[::2]]
    return "".join(parts), VdmLexer()


def size_of_file(path: Path) -> TextSize:
    return size_of_text(*read_without_prose(path))


def size_of_text(text: str, lexer: Lexer) -> TextSize:
    exact = isinstance(lexer, SPECIFICATION_LEXERS)
    code: list[str] = []
    tokens = 0
    for kind, pieces in _runs(text, lexer):
        run = "".join(pieces)
        if kind is Comment:
            code.append("\n" * run.count("\n"))
            continue
        code.append(run)
        if exact and kind is not Whitespace:
            tokens += len(pieces)
        elif kind is String:
            tokens += 1
        elif kind is not Whitespace:
            tokens += sum(token != "\\\n" for token in _TOKEN.findall(run))
    return TextSize(sum(1 for line in "".join(code).split("\n") if line.strip()), tokens)


def is_comment(kind: _TokenType) -> bool:
    """Docstrings are comments. Preprocessor lines, which Pygments files under them, are not."""
    lineage = set(kind.split())
    return bool(lineage & {Comment, String.Doc} and not lineage & _PREPROCESSOR)


def _runs(text: str, lexer: Lexer) -> Iterator[tuple[_TokenType | None, list[str]]]:
    """Neighbouring tokens, gathered as comment, string, white space, or other code (None)."""
    classes: dict[_TokenType, _TokenType | None] = {}

    def classify(token: tuple[int, _TokenType, str]) -> _TokenType | None:
        kind = token[1]
        if kind not in classes:
            plain = next((known for known in (String, Whitespace) if known in kind.split()), None)
            classes[kind] = Comment if is_comment(kind) else plain
        return classes[kind]

    for kind, run in itertools.groupby(lexer.get_tokens_unprocessed(text + "\n"), classify):
        yield kind, [piece for _, _, piece in run]
