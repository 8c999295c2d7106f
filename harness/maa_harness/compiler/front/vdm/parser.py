"""Reading VDM-SL, plain or in the `vdm_al` environments of a LaTeX document."""

import functools
import re
from dataclasses import replace
from pathlib import Path

import lark

from maa_harness.compiler.front.mathematics.syntax import Node, read_tree
from maa_harness.compiler.front.parsing import make_parser
from maa_harness.compiler.front.vdm.sections import SetAside
from maa_harness.compiler.source import CompileError, Position, Source

MAX_PATTERN_PARTS = 200

_BEGIN = re.compile(r"^[ \t]*\\begin\s*\{vdm_al\}(?:\[[^\]\n]*\])?", re.MULTILINE)
_LATE_BEGIN = re.compile(r"[^%\n]*[^%\s][ \t]*\\begin\s*\{vdm_al\}")
_END = re.compile(r"\\end\s*\{vdm_al\}")
_COMMENT_OR_STRING = re.compile(r'--.*|/\*[\s\S]*?\*/|"(?:[^"\\\n]|\\.)*"')
# Text that runs into the end of a comment which it has not begun.
_CLOSES = re.compile(r"(?>(?:[^/*]|/\*[\s\S]*?\*/|/|\*(?!/))*)\*/")
_GRAMMAR = Path(__file__).with_name("vdm.lark")


def parse(source: Source, start: str) -> Node:
    text = _without_prose(source)
    try:
        tree = _with_operations(read_tree(_parser(), source, text, start))
    except CompileError as error:
        raise _nested_comment(text, error) or error from None
    for node in tree.walk():
        if node.kind.endswith("_pattern") and _size(node) > MAX_PATTERN_PARTS:
            raise CompileError(node.at, f"a pattern has more than {MAX_PATTERN_PARTS} parts")
    return tree


def blocks_passed_over(source: Source) -> list[Position]:
    """An environment is read only if it starts its line."""
    lines = enumerate(source.text.split("\n"), 1)
    return [
        Position(source, number, 1)
        for number, line in lines
        if "{vdm_al}" in line and "\\verb" not in line and _LATE_BEGIN.match(line)
    ]


def _with_operations(node: Node) -> Node:
    """Parse each section of operations, which has been set aside as one token."""
    if node.kind == "OPERATIONS":
        return read_tree(_statement_parser(), node.at.source, node.text, "operations")
    if node.kind in ("document", "module", "module_body", "definitions"):
        return replace(node, parts=tuple(map(_with_operations, node.parts)))
    return node


def _nested_comment(text: str, error: CompileError) -> CompileError | None:
    """A syntax error may be in the rest of a comment that was meant to hold another."""
    before = "\n".join(text.split("\n", error.at.line)[: error.at.line])
    comments = (found for found in _COMMENT_OR_STRING.finditer(before) if found[0][:2] == "/*")
    for found in [each for each in comments if "/*" in each[0][2:]][-1:]:
        if _CLOSES.match(text, found.end()):
            first, last = (text.count("\n", 0, place) + 1 for place in found.span())
            at = Position(
                error.at.source, first, found.start() - text.rfind("\n", 0, found.start())
            )
            return CompileError(at, f"comments do not nest, so this one ended on line {last}")
    return None


def _without_prose(source: Source) -> str:
    """The text with all but its VDM blanked out, so that positions stay true."""
    text, pieces, done = source.text, [], 0
    while begin := _BEGIN.search(text, done):
        if not (end := _END.search(text, begin.end())):
            line = text.count("\n", 0, begin.end()) + 1
            raise CompileError(Position(source, line, 1), "this vdm_al environment does not end")
        pieces += [re.sub(r"[^\n]", " ", text[done : begin.end()]), text[begin.end() : end.start()]]
        done = end.start()
    return "".join(pieces) if pieces else text


def _size(pattern: Node) -> int:
    return sum(part.kind.endswith("_pattern") for part in pattern.walk())


@functools.cache
def _parser() -> lark.Lark:
    return make_parser(
        _GRAMMAR,
        ["document", "term", "skipped"],
        lexer="basic",
        postlex=SetAside(),
        propagate_positions=True,
    )


@functools.cache
def _statement_parser() -> lark.Lark:
    return make_parser(_GRAMMAR, ["operations"], lexer="basic", propagate_positions=True)
