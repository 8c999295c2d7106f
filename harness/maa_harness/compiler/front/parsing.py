"""What the front ends share in using Lark: cached tables, and syntax errors with a caret."""

import contextlib
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import lark

from maa_harness.compiler.source import CompileError, Position, Source
from maa_harness.system import store
from maa_harness.system.errors import SetupError

_MAX_EXPECTED_SHOWN = 6


class _Tables(str):
    """Lark's key for its tables includes the text of their path, but the store moves them."""

    def __str__(self) -> str:
        return "tables"


def make_parser(grammar: Path, start: Sequence[str], **options: Any) -> lark.Lark:
    """An LALR parser for a grammar file. Its tables are cached, as they are slow to compute."""
    text = grammar.read_text(encoding="utf-8")

    def parser(folder: Path | None) -> lark.Lark:
        cache = _Tables(folder / "tables") if folder else False
        return lark.Lark(text, parser="lalr", start=list(start), cache=cache, **options)

    settings = {name: value for name, value in options.items() if isinstance(value, str | int)}
    try:
        return parser(store.folder("grammars", (text, start, settings), parser))
    except SetupError:
        return parser(None)


def parse(parser: lark.Lark, source: Source, start: str) -> Any:
    try:
        return parser.parse(source.text, start=start)
    except lark.UnexpectedInput as error:
        raise syntax_error(parser, source, error) from None


def position_of(token: lark.Token, source: Source) -> Position:
    return Position(source, token.line or 1, token.column or 1)


def syntax_error(parser: lark.Lark, source: Source, error: lark.UnexpectedInput) -> CompileError:
    if not isinstance(error, lark.UnexpectedToken):
        found = getattr(error, "char", "")
        at = Position(source, error.line, error.column)
        return CompileError(at, f"unexpected character {found!r}")
    if error.token.type == "$END":
        at = Position(source, error.token.end_line or 1, error.token.end_column or 1)
        message = "unexpected end of text"
    else:
        at = position_of(error.token, source)
        message = f"unexpected {str(error.token)[:40]!r}"
    expected = sorted({_describe(parser, name) for name in error.expected})
    if 0 < len(expected) <= _MAX_EXPECTED_SHOWN:
        message += f": expected {' or '.join(expected)}"
    return CompileError(at, message)


def _describe(parser: lark.Lark, terminal: str) -> str:
    if terminal in ("$END", "<END-OF-FILE>"):
        return "the end of the text"
    with contextlib.suppress(KeyError):
        pattern = parser.get_terminal(terminal).pattern
        if pattern.type == "str":
            return repr(pattern.value)
    return re.sub("_+", " ", terminal).strip().lower()
