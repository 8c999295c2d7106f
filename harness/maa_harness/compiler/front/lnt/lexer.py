"""Cutting LNT text into words.

Which words are reserved depends on the dialect, so many are keywords only where the parser can
take them as such. Keywords are in lower case: `Loop` is a name.
"""

import itertools
import re
from collections.abc import Callable, Container, Iterator, Mapping
from typing import NamedTuple

from maa_harness.compiler.source import BLANKS, CompileError, Position, Source


class Word(NamedTuple):
    type: str  # a terminal of the grammar
    text: str
    at: Position

    @property
    def key(self) -> str:
        return self.text.lower()


_SYMBOL = r"(?:!=|(?:(?!--)[-+*/%&<=>@\\^~\#])+)"
_TOKEN = re.compile(
    rf"""(?>(?:[\s{BLANKS}]+|--[^\n]*|\(\*.*?\*\))*)
    (?: (?P<word>(?:and[\s{BLANKS}]+then|or[\s{BLANKS}]+else)\b|[A-Za-z][\w']*)
      | (?P<open_comment>\(\*)
      | (?P<mark>[(),;\[\]{{}}|?]|:=?|\.{{1,3}}|!(?!=))
      | (?P<symbol>{_SYMBOL})
      | (?P<REAL>\d[\d_]*(?:\.\d[\d_]*(?:[eE][-+]?\d+)?|[eE][-+]\d+))
      | (?P<NUMERAL>\d[\w']*)
      | (?P<infix>_(?:{_SYMBOL}|[A-Za-z0-9][\w']*)_)
      | (?P<STRING>"(?>(?:[^"\\\n]|\\[^\n])*)")
      | (?P<CHARACTER>'(?:[^'\\\n]|\\[^\n]\w*)')
      | (?P<end>\Z)
      | (?P<stray>.) )""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)

_SOFT_KEYWORDS = frozenset(
    {"access", "array", "channel", "ensure", "list", "range", "require", "set", "sorted"}
    | {"stop", "until", "=>"}
)
# What opens a statement that we do not run, and the word after its `end`.
_REFUSED = {word: word for word in ("par", "select", "alt", "hide", "disrupt", "trap")}
_REFUSED["only"] = "if"
_FLAGS = frozenset({"external", "virtual", "list", "pointer", "nopointer"})
_PREFIXES = frozenset({"not", "Not", "NOT", *"-+~#@%&^"})
# Before a parenthesis, a prefix operator is an ordinary call.
_OPERAND_STARTS = frozenset({"NAME", "NUMERAL", "REAL", "CHARACTER"})


def scan(source: Source, keywords: Mapping[str, str]) -> list[Word]:
    """Every word, with those in `keywords` given their terminals, and then the end."""
    text = source.text
    words = []
    line, line_start, line_end = 0, 0, -1
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        start = match.start(kind)
        while start > line_end:
            line, line_start = line + 1, line_end + 1
            line_end = found if (found := text.find("\n", line_start)) >= 0 else len(text)
        at = Position(source, line, start - line_start + 1)
        spelling = match[kind]
        if kind in ("mark", "word", "symbol"):
            kind = keywords.get(spelling, "NAME")
        elif kind == "infix":
            kind, spelling = "NAME", spelling[1:-1]
        elif kind == "end":
            break
        elif kind.islower():
            raise CompileError(at, _complaint(kind, spelling))
        words.append(Word(kind, spelling, at))
    if words:
        at = words[-1].at._replace(column=words[-1].at.column + len(words[-1].text))
    return [*words, Word("$END", "", at)]


def _complaint(kind: str, spelling: str) -> str:
    if kind == "open_comment":
        return "this comment is never closed"
    if spelling == '"':
        return "this string is not closed on its line"
    return f"unexpected character {spelling!r}"


def in_context(words: list[Word], choices: Callable[[], Container[str]]) -> Iterator[Word]:
    """Settle each word's terminal, given those that the parser can take next."""
    sensitive = {"!", ".", *_SOFT_KEYWORDS, *_REFUSED, *_PREFIXES}
    pairs = itertools.pairwise(words)
    functions = {second.text for first, second in pairs if first.type == "FUNCTION"}
    index = 0
    while index < len(words):
        word = words[index]
        index += 1
        text = word.text
        if text not in sensitive:
            yield word
            continue
        following, allowed = words[index], choices()
        if text == "!":
            if "PRAGMA" in allowed and following.text[:1].isalpha():
                word = Word("FLAG" if following.key in _FLAGS else "PRAGMA", following.key, word.at)
                index += 1
                # An iterator is two names, and the comma between them starts no constructor.
                if word.text == "iteratedby" and _is_pair_of_strings(words[index : index + 3]):
                    index += 2
        elif text == ".":
            if following.text in ("in", "out"):
                words[index] = following._replace(type="NAME")
        elif text in _SOFT_KEYWORDS:
            if word.type not in allowed or _is_used_as_name(text, following.text, functions):
                word = word._replace(type="NAME")
        elif text in _REFUSED:
            if "REFUSED" in allowed and (end := _end_of_construct(words, index - 1)):
                word, index = word._replace(type="REFUSED"), end
        elif "PREFIX" in allowed and following.type in _OPERAND_STARTS:
            word = word._replace(type="PREFIX")
        yield word


def _is_pair_of_strings(words: list[Word]) -> bool:
    return [word.type for word in words] == ["STRING", "COMMA", "STRING"]


def _is_used_as_name(text: str, following: str, functions: Container[str]) -> bool:
    """Whether a word that could be a keyword here is the user's own name for something."""
    if text in ("list", "set"):
        return following != "of"
    if text in ("array", "range", "sorted"):
        return following in ("(", ",", "!", "with", "end", ":")
    if text in ("require", "ensure", "access", "stop"):
        return following == ":=" or text in functions
    return False


def _end_of_construct(words: list[Word], start: int) -> int | None:
    """The index after the `end par`, or the like, that closes the construct at `start`."""
    closer = _REFUSED[words[start].text]
    depth = 0
    for index in range(start, len(words)):
        if words[index].text in ("function", "process"):
            break
        if words[index].text == closer:
            depth += -1 if words[index - 1].text == "end" else 1
            if depth == 0:
                return index + 1
    return None
