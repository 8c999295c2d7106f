"""REC-2017, the language of the Rewrite Engines Competition."""

# ruff: noqa: RUF012  (Pygments reads these lists from the class)

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Operator, Punctuation, String, Whitespace

from maa_harness.lexers.patterns import APPLIED, any_word

_KEYWORDS = "REC-SPEC END-SPEC SORTS CONS OPNS VARS RULES EVAL and-if if"
_LETTERS = "\\w'\""


class RecLexer(RegexLexer):
    name = "REC"
    aliases = ["rec"]
    filenames = ["*.rec"]

    tokens = {
        "root": [
            (r"\s+", Whitespace),
            # The awk program of a META section.
            (r"META(?=[^\S\n]*[\n#%])", Keyword, "meta"),
            (r"[(),;:]", Punctuation),
            (r'#(?:include\b|[ \t]*include(?=[ \t]*"))', Keyword.Namespace),
            (r"[%#].*", Comment.Single),
            (any_word(_KEYWORDS, _LETTERS), Keyword),
            (rf"\w[{_LETTERS}]*+" + APPLIED, Name.Function),
            (rf"\w[{_LETTERS}]*", Name),
            (r"->/<-|-><-|->|<>|=", Operator),
            (r'"[^"\n]*"?', String),
        ],
        "meta": [
            (r"\s+", Whitespace),
            (r"END-META", Keyword, "#pop"),
            (r"#.*", Comment.Single),
            (r'"(?:\\.|[^"\\\n])*"', String),
            (r"\w+", Name),
            (r"[-+*/%<>=!&|]+|\S", Operator),
        ],
    }
