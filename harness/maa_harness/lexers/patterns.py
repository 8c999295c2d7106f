"""Regular expressions that several lexers share."""

import re

from pygments.lexer import bygroups
from pygments.token import Keyword, Whitespace, _TokenType

# An unclosed comment runs to the end, which also keeps the scan linear.
PARENTHESISED_COMMENT = r"\(\*[\s\S]*?(?:\*\)|\Z)"
STRING = r'"(?>(?:\\.|[^"\\\n])*)"?'
APPLIED = r"(?=[ ]?\()"  # What follows the name of a function where it is called.
CHARACTER = r"'(?:\\.\w{0,4}|[^'\\\n])'"


def any_word(names: str, letters: str = r"\w") -> str:
    """Matches one of the space-separated `names`, unless one of `letters` follows it."""
    return f"(?:{'|'.join(map(re.escape, names.split()))})(?![{letters}])"


def after_keyword(keywords: str, name: str, kind: _TokenType) -> tuple[str, object]:
    """A rule for one of `keywords`, then a `name` that is a token of that `kind`."""
    action = bygroups(Keyword, Whitespace, kind)  # type: ignore[no-untyped-call]
    return rf"({any_word(keywords)})(\s+)({name})", action
