"""What the rest of the package may ask about REC."""

import re
from collections.abc import Iterator

from maa_harness.compiler.language import Language, Span, frames_like

_HEAD = re.compile(r"""[ \t]*([\w'"]+)[ \t]*(?:[(:]|->|$)""")
_GOES_ON = re.compile(r"\s*(?:if\b|and-if\b|->)")


def _declarations(code: str) -> Iterator[Span]:
    """Line by line, since an included file has no headings."""
    yield from frames_like(r"^[ \t]* EVAL\b (?:[\s\S]*?\S)?? (?=\s*END-SPEC | \s*\Z)", code)
    start = depth = 0
    for line in re.finditer(r".*\n", code + "\n"):
        depth += line[0].count("(") - line[0].count(")")
        is_open = depth > 0 or line[0].rstrip().endswith(("->", " if", "and-if"))
        if is_open or _GOES_ON.match(code, line.end(), line.end() + 200):
            continue
        item, end = code[start : line.end()], line.end() - 1
        if (head := _HEAD.match(item)) and "->" in item:
            yield Span(head[1], start, end)
        elif head and "(" in item:
            yield Span("", start, end, is_frame=True)
        start, depth = line.end(), 0


LANGUAGE = Language("rec", "REC", _declarations, is_equational=True, is_rewrite_system=True)
