"""The parts of a function's body, and the tokens that each may have come from.

Only some nodes of the core have a position. Any other is placed by the last position before it:
if it is the third `X` since then in the core, it is likely the third `X` since then in the text.
"""

import dataclasses
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, get_args

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import Node, assigned, children
from maa_harness.compiler.source import BUILT_IN, Position
from maa_harness.faults.places.tokens import File, key_of

_NODES = get_args(Node)
# The variables that these name are new, so no other could stand there.
_DECLARATIONS = ("variable", "unknowns", "found")


class Site(NamedTuple):
    """A node, and where it is held: in a field of another, or at an index of that field."""

    node: Node
    holder: Any
    field: str
    slot: int | None
    anchor: Position
    # The nodes that lie between the anchor and this one.
    earlier: tuple[Node, ...]
    scope: tuple[e.Variable, ...]
    in_relation: bool

    @property
    def is_target(self) -> bool:
        """Whether it is a variable that is set here, and not read."""
        return self.field in ("target", "targets")

    def put(self, node: Node) -> None:
        held = getattr(self.holder, self.field)
        at = self.slot
        value = node if at is None else (*held[:at], node, *held[at + 1 :])
        setattr(self.holder, self.field, value)


def sites_of(function: Function) -> list[Site]:
    sites: list[Site] = []
    anchor, earlier = function.at, list[Node]()

    def visit(holder: Any, scope: tuple[e.Variable, ...], in_relation: bool) -> None:
        nonlocal anchor, earlier
        for field, index, node in _parts(holder):
            before = anchor, [*earlier]
            at = getattr(node, "at", anchor)
            if at not in (None, anchor) and at.source is not BUILT_IN.source:
                anchor, earlier = at, []
            sites.append(Site(node, holder, field, index, anchor, (*earlier,), scope, in_relation))
            earlier.append(node)
            inner = (*scope, *_set_in(children(node))) if isinstance(node, s.Arm) else scope
            visit(node, inner, in_relation or isinstance(node, s.Solve))
            if isinstance(node, s.Assert) and node.is_precondition:
                anchor, earlier = before  # A precondition is run first, but may be written last.

    match function.body:
        case (s.Match() as rules,) if rules.at == function.at:
            visit(dataclasses.replace(rules, subjects=()), (), False)
        case _:
            visit(function, (*function.parameters, *_set_in(function.body)), False)
    return sites


def _parts(holder: Any) -> Iterator[tuple[str, int | None, Node]]:
    names = ["body"] if isinstance(holder, Function) else getattr(holder, "__slots__", ())
    for name in names:
        if isinstance(held := getattr(holder, name), tuple):
            if name not in _DECLARATIONS:
                yield from ((name, n, it) for n, it in enumerate(held) if isinstance(it, _NODES))
        elif isinstance(held, _NODES) and name not in _DECLARATIONS:
            yield name, None, held


def _set_in(nodes: tuple[Node, ...]) -> list[e.Variable]:
    """The variables that are set in these nodes, in a fixed order, but not in rules below them."""
    found: list[e.Variable] = []
    for node in nodes:
        match node:
            case s.Assign() | s.Invoke() | s.Solve():
                found += sorted(assigned([node]), key=lambda each: each.name)
            case e.Let() | p.Bind():
                found.append(node.variable)
        if not isinstance(node, s.Arm) or len(nodes) <= 2:
            found += _set_in(children(node))
    return list(dict.fromkeys(found))


def name_of(node: Node) -> str:
    """What the text is likely to call the node itself, or "" if it has no name."""
    match node:
        case e.Variable(name):
            return name
        case e.Number(value) | p.Literal(value):
            return str(value)
        case e.Call(function) | s.Invoke(function):
            return function.name
        case e.Construct(constructor) | p.Destructure(constructor):
            return constructor.name
        case p.Bind(variable):
            return variable.name
        case e.Field(_, constructor, index) if constructor.field_names:
            return constructor.field_names[index]
    return ""


def likeliest(site: Site, file: File, start: int, fits: Callable[[int], bool]) -> list[int]:
    """The tokens that fit, the likeliest first. `start` is the index of the anchor's token."""
    found = [index for index in range(len(file.tokens)) if fits(index)]
    name = key_of(name_of(site.node))
    skipped = sum(key_of(name_of(node)) == name for node in site.earlier) if name else 0
    later = [index for index in found if index >= start][: skipped + 1]
    guess = later[-1] if later else start
    # A guess that lies far off is less likely than what stands just before the anchor.
    return sorted(found, key=lambda it: (abs(it - guess) + abs(it - start), it != guess))
