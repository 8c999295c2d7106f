"""Where each declaration lies in a text, for showing and counting it apart.

The finders read a copy of the text in which comments are blank. They go by keywords and layout,
so they serve texts that do not compile. A name may have many spans: a signature, and each rule.
"""

import itertools
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from maa_harness.compiler.front.z.tokens import paragraphs
from maa_harness.compiler.front.z.unicode import declared_names


class Span(NamedTuple):
    name: str
    start: int
    end: int
    # A part of the text that is only there for the declarations within it, if it has any: a LOTOS
    # type, a heading with what follows it, or a list of terms to evaluate.
    is_frame: bool = False


Finder: TypeAlias = Callable[[str], Iterator[Span]]

_LOTOS_PARTS = re.compile(r"\b(sorts|opns|eqns|endtype)\b", re.IGNORECASE)
_LOTOS_OPERATIONS = re.compile(r"(\S[^:]*+):(?:[^-]*+)->\s*\w+")
_LOTOS_HEADING = re.compile(
    r"(?:\s*(?:ofsort\s+\w+|forall(?:[\w\s,]++:\s*\w+\s*,)*+[\w\s,]++:\s*\w+))*\s*", re.IGNORECASE
)
_LOTOS_FRAMES = (
    r"\bofsort\b [\s\S]*?\S (?=\s*\b(?:ofsort|endtype)\b | \s*\Z)",
    r"\b(?:behaviou?r|process)\b [\s\S]*?\S (?=\s*\b(?:type|library|endspec)\b | \s*\Z)",
)
_REC_HEAD = re.compile(r"""[ \t]*([\w'"]+)[ \t]*(?:[(:]|->|$)""")
_REC_GOES_ON = re.compile(r"\s*(?:if\b|and-if\b|->)")
_VDM_TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|'\\?.'|\bin\s+se[tq]\b|\w[\w'$]*|\S""")
_VDM_DEFINITIONS = ("types", "values", "functions")
_VDM_PARTS = (*_VDM_DEFINITIONS, "operations", "traces", "state")
_VDM_NESTING = dict.fromkeys(("(", "[", "{", "let", "def", "cases", "compose"), 1)
_VDM_NESTING |= dict.fromkeys((")", "]", "}", "in", "end"), -1)
_LOTOS_TOKEN = re.compile(r"\w+|[()]|[^\w\s()]+")


def _by_pattern(pattern: str, flags: int = 0) -> Finder:
    compiled = re.compile(pattern, flags | re.MULTILINE | re.VERBOSE)
    return lambda code: (Span(m["name"], *m.span()) for m in compiled.finditer(code))


def _frames(pattern: str, code: str, flags: int = 0) -> Iterator[Span]:
    for found in re.finditer(pattern, code, flags | re.MULTILINE | re.VERBOSE):
        yield Span("", *found.span(), is_frame=True)


_lotos_types = _by_pattern(r"\btype \s+ (?P<name>\w+) [\s\S]*? (?:\bendtype\b|\Z)", re.IGNORECASE)


def _lotos(code: str) -> Iterator[Span]:
    yield from _lotos_operations(code)
    for span in _lotos_types(code):
        # A type that only renames or combines others declares nothing that could be followed.
        if re.search(r"\b(opns|eqns)\b", code[span.start : span.end], re.IGNORECASE):
            yield span._replace(is_frame=True)
    for frame in _LOTOS_FRAMES:
        yield from _frames(frame, code, re.IGNORECASE)


def _lotos_operations(code: str) -> Iterator[Span]:
    """Their signatures and their equations."""
    for mark, following in itertools.pairwise(_LOTOS_PARTS.finditer(code)):
        part = mark[1].lower()
        if part == "opns":
            for found in _LOTOS_OPERATIONS.finditer(code, mark.end(), following.start()):
                yield from (Span(name.strip(), *found.span()) for name in found[1].split(","))
        elif part == "eqns":
            for found in re.compile("[^;]+").finditer(code, mark.end(), following.start()):
                heading = _LOTOS_HEADING.match(found[0])
                start = heading.end() if heading else 0
                if equation := found[0][start:].rstrip():
                    first = found.start() + start
                    yield Span(_defined_by(equation), first, first + len(equation))


def _defined_by(equation: str) -> str:
    """The operation at the head of the left side: the infix one, if there is one."""
    outer: list[str] = []
    depth = 0
    for token in _LOTOS_TOKEN.findall(equation.rpartition("=>")[2]):
        if token == "=" and depth == 0:
            break
        if depth == 0 and not (token == "(" and len(outer) % 2):
            outer.append(token)
        depth += (token == "(") - (token == ")")
    return outer[1 if len(outer) > 2 else 0] if outer else ""


def _z(code: str) -> Iterator[Span]:
    for tokens in paragraphs(code):
        for name in sorted(declared_names(tokens)):
            yield Span(name, tokens[0].offset, tokens[-1].offset)


def _rec(code: str) -> Iterator[Span]:
    """Line by line, since an included file has no headings."""
    yield from _frames(r"^[ \t]* EVAL\b (?:[\s\S]*?\S)?? (?=\s*END-SPEC | \s*\Z)", code)
    start = depth = 0
    for line in re.finditer(r".*\n", code + "\n"):
        depth += line[0].count("(") - line[0].count(")")
        is_open = depth > 0 or line[0].rstrip().endswith(("->", " if", "and-if"))
        if is_open or _REC_GOES_ON.match(code, line.end(), line.end() + 200):
            continue
        item, end = code[start : line.end()], line.end() - 1
        if (head := _REC_HEAD.match(item)) and "->" in item:
            yield Span(head[1], start, end)
        elif head and "(" in item:
            yield Span("", start, end, is_frame=True)
        start, depth = line.end(), 0


def _vdm(code: str) -> Iterator[Span]:
    """A definition ends at a semicolon that nothing encloses, or with its part of the text."""
    part: list[re.Match[str]] = []
    in_heading = False  # Between `module` and `definitions`, the same keywords list signatures.
    tokens = list(_VDM_TOKEN.finditer(code))
    for token, following in itertools.zip_longest(tokens, tokens[1:]):
        in_heading = token[0] == "module" or (in_heading and token[0] != "definitions")
        if token[0] == "module" and len(part) > 2 and part[-2][0] == "end":
            del part[-2:]
        if part and (in_heading or token[0] in _VDM_PARTS):
            yield from _vdm_part(part)
            part = []
        if not in_heading and (part or token[0] in _VDM_PARTS):
            part.append(token)
        if part and not following:
            is_module = tokens[0][0] == "module" and len(part) > 2 and part[-2][0] == "end"
            yield from _vdm_part(part[:-2] if is_module else part)


def _vdm_part(part: list[re.Match[str]]) -> Iterator[Span]:
    yield Span("", part[0].start(), part[-1].end(), is_frame=True)
    first, depth = None, 0
    for token in part[1:] if part[0][0] in _VDM_DEFINITIONS else ():
        first = first or token
        depth += _VDM_NESTING.get(token[0], 0)
        if (token[0] == ";" and depth <= 0) or token is part[-1]:
            yield Span(first[0], first.start(), token.end())
            first, depth = None, 0


FINDERS: dict[str, Finder] = {
    "lnt": _by_pattern(
        r"""\b(function|type|process|channel) \s+ (?P<name>[^\s(:\[]+)
            [\s\S]*? (?:\bend\s+\1\b|\Z)""",
        re.IGNORECASE,
    ),
    "lotos": _lotos,
    "rec": _rec,
    "maude": _by_pattern(r"^[ \t]* (?:op|c?eq) \s+ (?P<name>[^\s(]+) [\s\S]*? (?:\s\.\s*?$|\Z)"),
    "vdm": _vdm,
    "z": _z,
    # A function ends with the first brace in the margin, unless it is written on one line.
    "c": _by_pattern(
        r"""^(?: \#define[ ] | \w[\w *]*[ *] ) (?P<name>\w+) \( [^;{)]* \)
            (?: \s* \{ (?:.*\}$|[\s\S]*?(?:^\}|\Z)) | [ ].* )"""
    ),
    "python": _by_pattern(
        r"^([ ]*) (?:def|class) [ ] (?P<name>\w+) .* (?:\n (?:[ ]*\n)*+ \1 [ )] .*)*"
    ),
}
