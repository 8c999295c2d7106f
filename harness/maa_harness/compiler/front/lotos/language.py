"""What the rest of the package may ask about LOTOS."""

import itertools
import re
from collections.abc import Iterator

from maa_harness.compiler.language import Language, Span, declarations_like, frames_like

_PARTS = re.compile(r"\b(sorts|opns|eqns|endtype)\b", re.IGNORECASE)
_OPERATIONS = re.compile(r"(\S[^:]*+):(?:[^-]*+)->\s*\w+")
_HEADING = re.compile(
    r"(?:\s*(?:ofsort\s+\w+|forall(?>(?:[\w\s,]++:\s*\w+\s*,)*)[\w\s,]++:\s*\w+))*\s*",
    re.IGNORECASE,
)
_FRAMES = (
    r"\bofsort\b [\s\S]*?\S (?=\s*\b(?:ofsort|endtype)\b | \s*\Z)",
    r"\b(?:behaviou?r|process)\b [\s\S]*?\S (?=\s*\b(?:type|library|endspec)\b | \s*\Z)",
)
_TOKEN = re.compile(r"\w+|[()]|[^\w\s()]+")
_types = declarations_like(r"\btype \s+ (?P<name>\w+) [\s\S]*? (?:\bendtype\b|\Z)", re.IGNORECASE)


def _declarations(code: str) -> Iterator[Span]:
    yield from _operations(code)
    for span in _types(code):
        # A type that only renames or combines others declares nothing that could be followed.
        if re.search(r"\b(opns|eqns)\b", code[span.start : span.end], re.IGNORECASE):
            yield span._replace(is_frame=True)
    for frame in _FRAMES:
        yield from frames_like(frame, code, re.IGNORECASE)


def _operations(code: str) -> Iterator[Span]:
    """Their signatures and their equations."""
    for mark, following in itertools.pairwise(_PARTS.finditer(code)):
        part = mark[1].lower()
        if part == "opns":
            for found in _OPERATIONS.finditer(code, mark.end(), following.start()):
                yield from (Span(name.strip(), *found.span()) for name in found[1].split(","))
        elif part == "eqns":
            for found in re.compile("[^;]+").finditer(code, mark.end(), following.start()):
                heading = _HEADING.match(found[0])
                start = heading.end() if heading else 0
                if equation := found[0][start:].rstrip():
                    first = found.start() + start
                    yield Span(_defined_by(equation), first, first + len(equation))


def _defined_by(equation: str) -> str:
    """The operation at the head of the left side: the infix one, if there is one."""
    outer: list[str] = []
    depth = 0
    for token in _TOKEN.findall(equation.rpartition("=>")[2]):
        if token == "=" and depth == 0:
            break
        if depth == 0 and not (token == "(" and len(outer) % 2):
            outer.append(token)
        depth += (token == "(") - (token == ")")
    return outer[1 if len(outer) > 2 else 0] if outer else ""


LANGUAGE = Language(
    "lotos",
    "LOTOS",
    _declarations,
    ignores_case=True,
    is_equational=True,
    refuses_single_equations=True,
    has_infix_equations=True,
    tool_never_run="CADP",
)
