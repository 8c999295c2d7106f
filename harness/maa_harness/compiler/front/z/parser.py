"""Reading the Z paragraphs of a document into trees.

Each line is parsed by itself. One that does not parse, and has a symbol that we do not know, may be
sound: it becomes a `refused` node, whose text names the symbol and whose parts are its names.
"""

import bisect
import functools
import itertools
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import lark

from maa_harness.compiler.front.mathematics.syntax import ABSENT, MAX_DEPTH, Node, unsupported
from maa_harness.compiler.front.parsing import make_parser, syntax_error
from maa_harness.compiler.front.z.lines import Notation
from maa_harness.compiler.front.z.tokens import Token, paragraphs, within
from maa_harness.compiler.front.z.trees import without_operators
from maa_harness.compiler.front.z.variables import TOOLKIT_COMMANDS
from maa_harness.compiler.source import CompileError, Position, Source

_NAME = re.compile(r"\\?[A-Za-z]|\\#")
_FAMILIAR = (r"\nat", r"\nat_1", r"\num", *TOOLKIT_COMMANDS)
_TEMPLATES = "an operator that no directive such as %%inop declares"


class Parser:
    def __init__(self, source: Source, notation: Notation) -> None:
        self._source, self._notation = source, notation
        self._line_starts = [0, *(found.end() for found in re.finditer("\n", source.text))]

    def document(self) -> Iterator[Node]:
        """The paragraphs, each read once it is asked for, as an input may declare operators."""
        for first, *tokens in paragraphs(self._source.text):
            at = self._position(first.offset)
            if first.text.startswith("%%"):
                try:
                    self._notation.declare(first.text)
                except ValueError as error:
                    raise CompileError(at, str(error)) from None
            elif not first.text.startswith(r"\begin"):
                yield Node("input", at, text=first.text.partition("{")[2][:-1].strip())
            else:
                yield from self._paragraph(first.text[len(r"\begin{") : -1], tokens, at)

    def term(self) -> Node:
        """A predicate or an expression, without an environment around it."""
        lines = self._notation.lines(within(self._source.text))
        term = self._line([token for line in lines for token in line], "claim")
        if term.kind == "refused":
            raise unsupported(term.at, term.text)
        return term.parts[0]

    def _paragraph(self, kind: str, tokens: list[Token], at: Position) -> list[Node]:
        ending = rf"\end{{{kind}}}"
        if not tokens or tokens.pop().text != ending:
            raise CompileError(at, f"unexpected end of text: this paragraph has no {ending}")
        if kind in ("zed", "syntax"):
            return self._lines(tokens, "items")
        tokens = list(itertools.dropwhile(lambda token: token.is_layout, tokens))
        heading = self._bracketed(tokens, "{", "}") if kind == "schema" else []
        formals = self._bracketed(tokens, "[", "]") if kind != "axdef" else []
        split = next((n for n, token in enumerate(tokens) if token.text == r"\where"), len(tokens))
        declarations = self._lines(tokens[:split], "declarations")
        predicates = self._lines(tokens[split + 1 :], "predicates")
        if not declarations or (kind == "schema" and not heading):
            raise CompileError(
                at, f"this {kind} has no {'name' if declarations else 'declarations'}"
            )
        stated = Node("predicates", at, tuple(predicates)) if predicates else Node(ABSENT, at)
        box = Node("text", at, (Node("declarations", at, tuple(declarations)), stated))
        generic = self._line(formals, "expressions") if formals else Node(ABSENT, at)
        if kind != "schema":
            return [Node("axdef", at, (box, generic))]
        name = self._line(heading, "claim").parts[0]
        name = Node("instance", name.at, (name.parts[0], generic)) if generic else name
        return [Node("schema_definition", at, (name, Node("horizontal_schema", at, (box,))))]

    def _bracketed(self, tokens: list[Token], opening: str, closing: str) -> list[Token]:
        """Take a bracket off the front of the tokens, if one is there, and give its contents."""
        words = [(n, token.text) for n, token in enumerate(tokens) if not token.is_layout]
        end = next((n for n, text in words if text == closing), None)
        if end is None or words[0][1] != opening:
            return []
        contents = [token for token in tokens[words[0][0] + 1 : end] if not token.is_layout]
        del tokens[: end + 1]
        return contents

    def _lines(self, tokens: Sequence[Token], start: str) -> list[Node]:
        lines = (self._line(line, start) for line in self._notation.lines(tokens))
        return [part for line in lines for part in (line.parts if line.kind == start else [line])]

    def _line(self, tokens: Sequence[Token], start: str) -> Node:
        reader: Any = _parser().parse_interactive("", start)
        end, depth = Token("", tokens[-1].offset + len(tokens[-1].text) if tokens else 0), 0
        try:
            for token in tokens:
                # Brackets that only group leave no node, so the tree's depth does not count them.
                depth += (token.text == "(") - (token.text == ")")
                _limit(depth, self._position(token.offset))
                reader.feed_token(self._typed(token))
            tree = reader.feed_token(self._typed(end))
        except lark.UnexpectedToken as error:
            if refused := self._refused(tokens, start):
                return refused
            mistake = syntax_error(_parser(), self._source, error)
            ending = "text" if start == "claim" else "line"
            message = re.sub("(?<=end of )(the )?text", rf"\1{ending}", mistake.message)
            raise CompileError(mistake.at, message) from None
        return self._node(tree, self._position(tokens[0].offset), 0)

    def _typed(self, token: Token) -> lark.Token:
        text, (_, line, column) = token.text, self._position(token.offset)
        kind = "NAME" if token.is_name else self._notation.operators.get(text, _symbols().get(text))
        if kind is None:
            is_number = text.isascii() and text.isdigit()
            kind = "NAME" if _NAME.match(text) else "NUMBER" if is_number else "UNKNOWN"
        return lark.Token(kind, text, token.offset, line, column, line, column, token.offset)

    def _refused(self, tokens: Sequence[Token], start: str) -> Node | None:
        known = {*_symbols(), *_FAMILIAR, *self._notation.operators}
        strange = [each for each in tokens if each.text.startswith("\\") and each.text not in known]
        if not strange:
            return None
        at, symbol = self._position(strange[0].offset), strange[0].text.strip()[:30]
        texts = [token.text for token in tokens]
        named = texts if start == "predicates" else _defined(texts, start)
        names = (name for name in named if _NAME.match(name) and name not in _symbols())
        parts = tuple(Node("NAME", at, text=name) for name in names)
        return Node("refused", at, parts, _TEMPLATES if symbol == r"\_" else f"the symbol {symbol}")

    def _node(
        self, tree: lark.Tree[lark.Token] | lark.Token | None, near: Position, depth: int
    ) -> Node:
        if tree is None:
            return Node(ABSENT, near)
        if isinstance(tree, lark.Token):
            return Node(tree.type, self._position(tree.start_pos or 0), text=str(tree))
        at = near if tree.meta.empty else self._position(tree.meta.start_pos)
        _limit(depth, at)
        parts = tuple(self._node(part, at, depth + 1) for part in tree.children)
        return without_operators(Node(str(tree.data), at, parts))

    def _position(self, offset: int) -> Position:
        line = bisect.bisect_right(self._line_starts, offset)
        return Position(self._source, line, offset - self._line_starts[line - 1] + 1)


def _limit(depth: int, at: Position) -> None:
    if depth > MAX_DEPTH:
        raise CompileError(at, f"nested more than {MAX_DEPTH:,} levels deep")


def _defined(texts: list[str], start: str) -> list[str]:
    """The names that a line which does not parse would declare."""
    if start == "declarations":
        return texts[: texts.index(":")] if ":" in texts else []
    if "::=" in texts:
        return [texts[0], *(b for a, b in itertools.pairwise(texts) if a in ("::=", "|"))]
    return texts[:1] if {"==", r"\defs"} & set(texts) else []


@functools.cache
def _symbols() -> dict[str, str]:
    """The grammar's name for each fixed symbol."""
    return {"": "$END"} | {each.pattern.value: each.name for each in _parser().terminals}


@functools.cache
def _parser() -> lark.Lark:
    starts = ["items", "declarations", "predicates", "claim", "expressions"]
    grammar = Path(__file__).with_name("z.lark")
    return make_parser(grammar, starts, lexer="basic", propagate_positions=True)
