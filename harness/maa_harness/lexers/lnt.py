"""LNT, in the 2017 dialect and the current one."""

# ruff: noqa: RUF012  (Pygments reads these lists from the class)

import re

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

from maa_harness.lexers.patterns import (
    APPLIED,
    CHARACTER,
    PARENTHESISED_COMMENT,
    STRING,
    after_keyword,
    any_word,
)

_KEYWORDS = """
    access alt any array as assert break by case channel disrupt else elsif end ensure eval
    exception for function hide if in is list loop module null of only out par process raise range
    require result return select set sorted stop then trap type use var where while with
"""
_PRAGMAS = """
    implementedby comparedby printedby iteratedby external pointer nopointer bits card list
    nat_bits nat_inf nat_sup nat_check int_bits int_inf int_sup int_check int_sign string_card
    update version virtual
"""
# A run of symbols is one name, but it stops where a comment starts.
_SYMBOLS = r"(?:(?!--)[-+*/<=>@\\^~%&#])+"


class LntLexer(RegexLexer):
    name = "LNT"
    aliases = ["lnt"]
    filenames = ["*.lnt"]
    flags = re.IGNORECASE

    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"--.*", Comment.Single),
            (PARENTHESISED_COMMENT, Comment.Multiline),
            (r"\.\.\.?|::|:=|!=|[(),;:.{}\[\]|?]", Punctuation),
            after_keyword("end", any_word("function process type module"), Keyword),
            after_keyword("function process", rf"_{_SYMBOLS}_|\w+", Name.Function),
            after_keyword("type module", r"\w+", Name.Class),
            (any_word(_KEYWORDS), Keyword),
            (any_word("Bool Nat Int Char String Real"), Keyword.Type),
            (any_word("true false"), Keyword.Constant),
            (any_word("and or xor not div mod rem implies iff and_then or_else"), Operator.Word),
            ("!" + any_word(_PRAGMAS), Name.Decorator),
            (rf"_{_SYMBOLS}_", Name),
            (r"\d\w*(?:\.\d+)?", Number),
            (r"\w++" + APPLIED, Name.Function),
            (r"\w+", Name),
            (STRING, String),
            (CHARACTER, String.Char),
            (rf"{_SYMBOLS}|!", Operator),
        ]
    }
