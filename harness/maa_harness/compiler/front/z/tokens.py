"""Finding the Z in a LaTeX document: its paragraphs, and their tokens."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from maa_harness.lexers.latex import BOXES, DIRECTIVE, live_text

_OUTSIDE = re.compile(
    rf"""
      (?P<whole> \\(?:input|include)\s*\{{[^{{}}\n]*\}} | {DIRECTIVE} )
    | \\begin\s*\{{(?P<box>{BOXES})\}}
    | \\[\s\S]
    """,
    re.VERBOSE,
)
# Ways to bring in more Z that we do not follow.
_PASSED_OVER = re.compile(
    rf"""\\(?: (?:input|include)(?![A-Za-z])(?!\s*\{{[^{{}}\n]*\}})
             | (?:subfile|subfileinclude|(?:sub)?(?:import|inputfrom)|InputIfFileExists)(?![A-Za-z])
             | begin\s*\{{(?:{BOXES})\*\}} )""",
    re.VERBOSE,
)
_INSIDE = re.compile(
    r"""
      (?P<layout> [\s\u200b\ufeff]+ | %[^\n]* | [~&"] | \{\} | \\[,;:!\s]
        | \\t[0-9] | \\t\{[0-9]+\}
        | \\(?:q?quad|zbreak|znewpage|noindent|left|right|[Bb]igg?[lr]?)(?![A-Za-z])
        | \\(?:label|index|hspace|vspace)\{[^{}]*\} )
    | \\end\s*\{(?P<box>"""
    + BOXES
    + r""")\}
    | (?: [A-Za-z](?:[A-Za-z0-9]|\\_)* | \\[A-Za-z]+ ) (?: ['?!] | _[0-9] | _\{[0-9]+\} )*
    | \\[\s\S] | [0-9]+ | == | ::= | [\s\S]
    """,
    re.VERBOSE,
)
LINE_BREAKS = (r"\\", r"\also")


class Token(NamedTuple):
    text: str
    offset: int
    is_layout: bool = False
    # It is an operator, but stands here for its function.
    is_name: bool = False


def paragraphs(text: str) -> Iterator[list[Token]]:
    r"""Each Z environment from its \begin to its \end. An \input or a directive is one token."""
    text, offset = live_text(text), 0
    while found := _OUTSIDE.search(text, offset):
        offset = found.end()
        if found["whole"]:
            yield [Token(found[0], found.start())]
        elif found["box"]:
            tokens = [Token(rf"\begin{{{found['box']}}}", found.start()), *within(text, offset)]
            offset = tokens[-1].offset + 1
            yield tokens


def lines_passed_over(text: str) -> list[int]:
    return [text.count("\n", 0, it.start()) + 1 for it in _PASSED_OVER.finditer(live_text(text))]


def within(text: str, offset: int = 0) -> Iterator[Token]:
    r"""The tokens of a paragraph, as far as its \end."""
    for found in _INSIDE.finditer(text, offset):
        if found["box"]:
            yield Token(rf"\end{{{found['box']}}}", found.start())
            return
        yield Token(re.sub(r"_\{(\d)\}", r"_\1", found[0]), found.start(), bool(found["layout"]))
