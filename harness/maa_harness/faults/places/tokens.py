"""The tokens of a text, and edits of them."""

import bisect
import difflib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from pygments.token import Comment, Keyword, Punctuation, Text

from maa_harness.lexers import lexer_for

C = "c"
_SUFFIXES = {"lnt": ".lnt", "lotos": ".lotos", "rec": ".rec", "vdm": ".vdmsl", "z": ".tex"}
# Pygments takes a macro for a comment, and `<<` for two tokens.
_C_TOKEN = re.compile(r"(/\*.*?\*/|//[^\n]*)|\w+|<<|>>|&&|\|\||[-+<>=!&|^]=|->|\S", re.DOTALL)
_NUMBER = re.compile(r"(0[xX])([0-9a-fA-F_]+)([uUlL]*)|()(\d[\d_]*)([uUlL]*)")
_DECORATION = re.compile(r"(?<=.)(_\d|'+)$")


class Token(NamedTuple):
    file: Path
    offset: int
    line: int
    column: int
    text: str
    is_structure: bool = False  # A keyword, or punctuation.

    @property
    def key(self) -> str:
        return key_of(self.text)

    @property
    def number(self) -> int | None:
        if not (found := _NUMBER.fullmatch(self.text)):
            return None
        return int((found[2] or found[5]).replace("_", "") or "0", 16 if found[1] else 10)

    @property
    def is_name(self) -> bool:
        return self.text[0].isalpha() and not self.is_structure

    def with_number(self, number: int) -> str:
        """Another number, written as this token is."""
        if not (found := _NUMBER.fullmatch(self.text)):
            return str(number)
        if found[1]:
            return f"{found[1]}{number:0{len(found[2])}X}{found[3]}"
        return f"{number}{found[6]}"


def key_of(name: str) -> str:
    """The same for a name in the core and for its token."""
    return name.rpartition("`")[2].replace("\\_", "_").strip("_\\").casefold()


def undecorated(name: str) -> str:
    """As the schema has it, if the name is one that Z has given a stroke or a subscript."""
    return _DECORATION.sub("", name)


class Edit(NamedTuple):
    file: Path
    offset: int
    old: str
    new: str


@dataclass(frozen=True)
class File:
    path: Path
    text: str
    language: str
    tokens: list[Token]

    @staticmethod
    def of(path: Path, text: str, language: str) -> "File":
        starts = [0, *(found.end() for found in re.finditer("\n", text))]
        tokens = []
        for offset, word, is_structure in _lexed(text, language):
            line = bisect.bisect(starts, offset)
            column = offset - starts[line - 1] + 1
            tokens.append(Token(path, offset, line, column, word, is_structure))
        return File(path, text, language, tokens)

    def index_at(self, line: int, column: int) -> int:
        """Of the first token at or after this place."""
        return bisect.bisect_left(self.tokens, (line, column), key=lambda it: (it.line, it.column))

    def arguments_after(self, index: int) -> list[tuple[int, int]]:
        """Where each argument starts and ends, if brackets follow the token."""
        spans, depth, first = [], 0, index + 2
        for at, token in enumerate(self.tokens[index + 1 :], index + 1):
            depth += token.text in ("(", "[", "{", "\\{", "\\langle")
            depth -= token.text in (")", "]", "}", "\\}", "\\rangle")
            if at >= first and (depth == 0 or (depth == 1 and token.text == ",")):
                last = self.tokens[at - 1]
                spans.append((self.tokens[first].offset, last.offset + len(last.text)))
                first = at + 1
            if depth <= 0:
                break
        return spans


def _lexed(text: str, language: str) -> Iterator[tuple[int, str, bool]]:
    if language == C:
        for found in _C_TOKEN.finditer(text):
            if not found[1]:
                yield found.start(), found[0], found[0] in "(){}[],;"
        return
    lexer = lexer_for(f"text{_SUFFIXES[language]}")
    lexed: Iterable[tuple[int, Any, str]] = lexer.get_tokens_unprocessed(text)
    for offset, kind, word in lexed:
        if word.strip() and kind[:1] not in (Comment, Text):
            is_keyword = kind in (Keyword, Keyword.Namespace)
            yield offset, word, is_keyword or kind is Punctuation


def edited(text: str, edits: Iterable[Edit]) -> str:
    for edit in sorted(edits, reverse=True):
        text = text[: edit.offset] + edit.new + text[edit.offset + len(edit.old) :]
    return text


def composed(earlier: list[Edit], later: Iterable[Edit]) -> list[Edit]:
    """Both, as edits of the first text. The later ones are of the text that the earlier gave."""
    edits = dict.fromkeys(earlier)
    for edit in later:
        offset = edit.offset
        for old in sorted(it for it in earlier if it.file == edit.file):
            if offset >= old.offset + len(old.new):
                offset -= len(old.new) - len(old.old)
            elif offset >= old.offset and old in edits:
                del edits[old]
                edit = old._replace(
                    new=edited(old.new, [edit._replace(offset=offset - old.offset)])
                )
                offset = old.offset
                break
            else:
                break
        edits[edit._replace(offset=offset)] = None
    return [edit for edit in edits if edit.old != edit.new]


def diff(name: str, before: str, after: str) -> str:
    """A unified diff, as `patch -p0` reads it."""
    old, new = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (before, after))
    lines = difflib.unified_diff(old, new, name, name, n=1)
    unended = "\n\\ No newline at end of file\n"
    return "".join(line if line.endswith("\n") else line + unended for line in lines)
