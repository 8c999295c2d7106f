"""Z in LaTeX mark-up. The prose of a literate document is its comments."""

# ruff: noqa: RUF012  (Pygments reads these lists from the class)

from collections.abc import Iterable, Iterator

from pygments.lexer import RegexLexer
from pygments.token import (
    Comment,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    Text,
    Whitespace,
    _TokenType,
)

from maa_harness.lexers.latex import BOXES, live_text
from maa_harness.lexers.patterns import any_word

_KEYWORDS = r"\where \forall \exists \lambda \mu \LET \IF \THEN \ELSE \defs \Delta \Xi \theta"


class ZLexer(RegexLexer):
    name = "Z (LaTeX)"
    aliases = ["z", "zed"]
    filenames = ["*.zed"]

    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"%.*", Comment.Single),
            (rf"\\begin\s*\{{(?:{BOXES})\}}", Keyword.Namespace, "paragraph"),
            (r"\\.?|[^\\%\n]+", Comment),
        ],
        "paragraph": [
            (r"\s+", Whitespace),
            (r"%.*", Comment.Single),
            (rf"\\end\s*\{{(?:{BOXES})\}}", Keyword.Namespace, "#pop"),
            # Indents, thin spaces and alignment marks are layout.
            (r"\\t\d|\\q?quad\b|\\[,;:! ]|[~&]", Text.Whitespace),
            (r"\\\\|\\also\b|\\[{}]|[(),;:.\[\]{}|@]", Punctuation),
            (any_word(_KEYWORDS, "A-Za-z"), Keyword),
            (r"\\[A-Za-z]+(?:_\d)?|\\[#_]", Operator.Word),
            (r"\d+", Number),
            (r"[A-Za-z](?:[A-Za-z0-9]|\\_)*(?:_\d|['?!])*", Name),
            (r"==|::=|\S", Operator),
        ],
    }

    def get_tokens_unprocessed(
        self, text: str, stack: Iterable[str] = ("root",)
    ) -> Iterator[tuple[int, _TokenType, str]]:
        """Cut the text that the compiler reads. What LaTeX hides is a comment."""
        for start, kind, live in super().get_tokens_unprocessed(live_text(text), stack):
            written = text[start : start + len(live)]
            yield start, kind if written == live else Comment, written
