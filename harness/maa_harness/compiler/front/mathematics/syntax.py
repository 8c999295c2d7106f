"""Syntax trees with positions, from a Lark grammar."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field

import lark

from maa_harness.compiler.front.parsing import position_of, syntax_error
from maa_harness.compiler.source import CompileError, Position, Source, Unsupported

MAX_DEPTH = 1_000
MAX_QUANTIFIED = 32
MAX_EXPANSION = 500_000
# The kind of an optional part that the text leaves out.
ABSENT = "absent"


@dataclass(frozen=True, slots=True)
class Node:
    """A rule with its parts, or a token with its text. Equality ignores positions."""

    kind: str
    at: Position = field(compare=False, repr=False)
    parts: tuple["Node", ...] = ()
    text: str = ""

    def __bool__(self) -> bool:
        return self.kind != ABSENT

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in the order of the text."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting.extend(reversed(node.parts))

    def split(self, kind: str) -> list["Node"]:
        """The operands of a nest of one operator, such as the terms of a conjunction."""
        if self.kind != kind:
            return [self]
        return [operand for part in self.parts for operand in part.split(kind)]


class Allowance:
    """A limit on text that is translated more than once, which can grow exponentially."""

    def __init__(self) -> None:
        self._left = MAX_EXPANSION

    def spend(self, node: Node) -> None:
        self._left -= sum(1 for _ in node.walk())
        if self._left < 0:
            raise CompileError(node.at, f"the text expands to more than {MAX_EXPANSION:,} symbols")


def limit_quantified(count: int, at: Position) -> None:
    if count > MAX_QUANTIFIED:
        raise CompileError(at, f"a quantifier has more than {MAX_QUANTIFIED} variables")


class Doomed(CompileError):
    """An expression that can only fail. That is a mistake only where it is sure to be reached."""


def unsupported(at: Position, construct: str) -> Unsupported:
    return Unsupported(at, f"not supported: {construct}")


def read_tree(
    parser: lark.Lark,
    source: Source,
    text: str,
    start: str,
    refusal: Callable[[str, Collection[str]], str | None] = lambda token, expected: None,
) -> Node:
    """Parse `text`, which is laid out as `source` is.

    `refusal` may name an unsupported construct that a token belongs to. It sees every token, and
    then, with the terminals that were expected instead, the one that is a syntax error.
    """

    def check(token: lark.Token, expected: Collection[str] = ()) -> None:
        if construct := refusal(str(token), expected):
            raise unsupported(position_of(token, source), construct)

    reader, token = parser.parse_interactive(text, start=start), None
    try:
        depth = 0
        for token in reader.iter_parse():
            check(token)
            # Brackets that only group leave no node, so the tree's depth does not count them.
            depth += (token == "(") - (token == ")")
            if depth > MAX_DEPTH:
                at = position_of(token, source)
                raise CompileError(at, f"nested more than {MAX_DEPTH:,} levels deep")
        tree = reader.feed_eof(token)  # type: ignore[no-untyped-call]
    except lark.UnexpectedInput as error:
        if isinstance(error, lark.UnexpectedToken) and error.token:
            check(error.token, error.expected)
        raise syntax_error(parser, source, error) from None
    return _node(tree, Position(source, 1, 1), 0)


def _node(tree: lark.Tree[lark.Token] | lark.Token | None, near: Position, depth: int) -> Node:
    if tree is None:
        return Node(ABSENT, near)
    if isinstance(tree, lark.Token):
        return Node(tree.type, position_of(tree, near.source), text=str(tree))
    at = near if tree.meta.empty else Position(near.source, tree.meta.line, tree.meta.column)
    if depth > MAX_DEPTH:
        raise CompileError(at, f"nested more than {MAX_DEPTH:,} levels deep")
    return Node(str(tree.data), at, tuple(_node(part, at, depth + 1) for part in tree.children))
