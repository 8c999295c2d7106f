"""What the rest of the package may ask about VDM-SL."""

import itertools
import re
from collections.abc import Iterator

from maa_harness.compiler.language import Language, Span

_TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|'\\?.'|\bin\s+se[tq]\b|\w[\w'$]*|\S""")
_DEFINITIONS = ("types", "values", "functions", "operations")
_PARTS = (*_DEFINITIONS, "traces", "state")
# Each opening, with what closes it. A loop's `in` closes nothing.
_CLOSINGS = {"(": ")", "[": "]", "{": "}", "let": "in", "def": "in"}
_CLOSINGS |= {"cases": "end", "compose": "end"}


def _declarations(code: str) -> Iterator[Span]:
    """A definition ends at a semicolon that nothing encloses, or with its part of the text."""
    part: list[re.Match[str]] = []
    in_heading = False  # Between `module` and `definitions`, the same keywords list signatures.
    tokens = list(_TOKEN.finditer(code))
    for token, following in itertools.zip_longest(tokens, tokens[1:]):
        in_heading = token[0] == "module" or (in_heading and token[0] != "definitions")
        if token[0] == "module" and len(part) > 2 and part[-2][0] == "end":
            del part[-2:]
        if part and (in_heading or token[0] in _PARTS):
            yield from _definitions_in(part)
            part = []
        if not in_heading and (part or token[0] in _PARTS):
            part.append(token)
        if part and not following:
            is_module = tokens[0][0] == "module" and len(part) > 2 and part[-2][0] == "end"
            yield from _definitions_in(part[:-2] if is_module else part)


def _definitions_in(part: list[re.Match[str]]) -> Iterator[Span]:
    if part[0][0] == "state":  # No call names it. It counts with the module's heading.
        return
    yield Span("", part[0].start(), part[-1].end(), is_frame=True)
    first, awaited = None, list[str]()
    for token in part[1:] if part[0][0] in _DEFINITIONS else ():
        first = first or token
        if token[0] in _CLOSINGS:
            awaited.append(_CLOSINGS[token[0]])
        elif awaited[-1:] == [token[0]]:
            awaited.pop()
        if (token[0] == ";" and not awaited) or token is part[-1]:
            name = (
                part[part.index(first) + 1] if first[0] == "pure" and first is not token else first
            )
            yield Span(name[0], first.start(), token.end())
            first = None


LANGUAGE = Language("vdm", "VDM-SL", _declarations, inlines_names=True)
