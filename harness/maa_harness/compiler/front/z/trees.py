"""Building and rewriting syntax trees, for constructs that are explained in terms of others."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from maa_harness.compiler.front.mathematics.syntax import ABSENT, Node, unsupported
from maa_harness.compiler.source import Position


def name_node(name: str, at: Position) -> Node:
    return Node("name", at, (Node("NAME", at, text=name),))


def name_of(node: Node) -> str:
    """The name that a node is, or else the empty string."""
    return node.parts[0].text if node.kind == "name" else ""


def names_in(node: Node) -> set[str]:
    return {part.text for part in node.walk() if part.kind == "NAME"}


def number_node(value: int, at: Position) -> Node:
    return Node("number", at, (Node("NUMBER", at, text=str(value)),))


def relation_node(left: Node, symbol: str, right: Node) -> Node:
    return Node("chain", left.at, (left, Node("RELATION", left.at, text=symbol), right))


def tuple_node(parts: Sequence[Node]) -> Node:
    return Node("tuple", parts[0].at, tuple(parts)) if parts[1:] else parts[0]


def applied(function: Node, *arguments: Node) -> Node:
    for argument in arguments:
        function = Node("apply", function.at, (function, argument))
    return function


def spine(node: Node) -> tuple[Node, list[Node]]:
    """The function and the arguments of `f a b`."""
    arguments: list[Node] = []
    while node.kind == "apply":
        node, argument = node.parts
        arguments.insert(0, argument)
    return node, arguments


def text_node(item: Node, members: Node | None = None) -> Node:
    """The schema text `item : members`, or one that only includes a schema."""
    at, absent = item.at, Node(ABSENT, item.at)
    declaration = Node("declaration", at, (Node("expressions", at, (item,)), members or absent))
    return Node("text", at, (Node("declarations", at, (declaration,)), absent))


def characteristic(text: Node) -> Node:
    """The tuple of what a text declares: its variables, and the binding of each schema."""
    parts = []
    for items, members in (declaration.parts for declaration in text.parts[0].parts):
        for item in items.parts:
            if not members and item.kind in ("delta", "xi"):
                raise unsupported(item.at, "the bindings of a changed state")
            parts.append(item if members else Node("theta", item.at, item.parts))
    return tuple_node(list(dict.fromkeys(parts)))


def display_node(member: Node) -> Node:
    return Node("set", member.at, (text_node(member), Node(ABSENT, member.at)))


def sides(node: Node, symbol: str) -> tuple[Node, ...]:
    """The two sides of a relation, if the node is one with this symbol."""
    is_so = node.kind == "chain" and len(node.parts) == 3 and node.parts[1].text == symbol
    return node.parts[::2] if is_so else ()


def substituted(node: Node, changes: Mapping[Node, Node]) -> Node:
    kinds = {old.kind for old in changes}

    def visit(part: Node) -> Node:
        if part.kind in kinds and part in changes:
            return replace(changes[part], at=part.at)
        return replace(part, parts=tuple(map(visit, part.parts)))

    return visit(node)


def without_operators(node: Node) -> Node:
    """Spell the use of a declared operator as an application, a membership or an instance."""
    at, parts = node.at, node.parts
    match node.kind:
        case "infix":
            return applied(name_node(parts[1].text, parts[1].at), tuple_node(parts[::2]))
        case "postfix":
            return applied(name_node(parts[1].text, parts[1].at), parts[0])
        case "prerel":
            return relation_node(parts[1], r"\in", name_node(parts[0].text, at))
        case "ingen" | "pregen":
            symbol, actuals = (parts[1], parts[::2]) if parts[2:] else (parts[0], parts[1:])
            return Node(
                "instance", at, (replace(symbol, kind="NAME"), Node("expressions", at, actuals))
            )
        case "chain" if len(parts) == 3 and parts[1].kind == "INREL":
            return relation_node(tuple_node(parts[::2]), r"\in", name_node(parts[1].text, at))
        case "circ":
            return Node("comp", at, parts[::-1])
        case "iterated":
            return applied(name_node("iter", at), parts[1], parts[0])
        case "empty_set":
            return Node("empty_set", at)
    return node
