"""Which variables a term depends on. A schema's name stands for all of its components."""

import contextlib
import re
from collections.abc import Collection, Iterator, Mapping

from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.z.scope import Schema, Scope, Slot
from maa_harness.compiler.front.z.trees import name_of, substituted
from maa_harness.compiler.source import CompileError

REFERENCES = ("name", "renamed", "delta", "xi", "theta")
# The functions of the toolkit that are spelt as commands.
TOOLKIT_COMMANDS = (r"\#", r"\dom", r"\ran", r"\bigcup", r"\bigcap", r"\dcat")
_DECORATED = re.compile(r"(.*?)((?:['?!]|_[0-9])*)")


def uses_of(scope: Scope, node: Node) -> list[tuple[Schema, dict[str, str]]]:
    """The schemas that a node refers to, each with a map from its components to their names here.

    If S has a component x, then `S'` gives `[(S, {"x": "x'"})]`, and `S[y/x]` maps x to y. Delta S
    gives two entries, for S and for S', unless the text defines it. A node that names no schema
    gives none.
    """
    if node.kind not in REFERENCES or node.parts[0].text in scope.slots:
        return []
    parts = _DECORATED.fullmatch(node.parts[0].text)
    assert parts
    if isinstance(own := scope.globals.find(title(node)), Schema) and not node.parts[1:]:
        return [(own, {name: name for name in own.slots})]
    if not isinstance(schema := scope.globals.find(parts[1]), Schema):
        return []
    names = {name: name + parts[2] for name in schema.slots}
    renamings = {old.text: new.text for new, old in (pair.parts for pair in node.parts[1:])}
    if unknown := [old for old in renamings if old not in names.values()]:
        raise CompileError(node.at, f"{parts[1]} has no component {unknown[0]}")
    uses = [(schema, {name: renamings.get(used, used) for name, used in names.items()})]
    if node.kind in ("delta", "xi"):
        uses.append((schema, {name: f"{used}'" for name, used in names.items()}))
    return uses


def title(reference: Node) -> str:
    """The name under which a text would define what a reference names."""
    return {"delta": r"\Delta ", "xi": r"\Xi "}.get(reference.kind, "") + reference.parts[0].text


def free_names(scope: Scope, node: Node) -> dict[str, Node]:
    """The names that a term uses without declaring them, each with its first use."""
    found: dict[str, Node] = {}
    for part, bound in _with_bound_names(scope, node):
        if part.kind in REFERENCES or part.kind == "instance":
            first = part.parts[0]
            uses = [] if first.text in bound else uses_of(scope, part)
            names = [name for _, used in uses for name in used.values()] or [first.text]
            found |= {name: part for name in names if name not in bound and name not in found}
    return found


def bound_around(scope: Scope, node: Node, parts: Collection[Node]) -> set[str]:
    """The names that a term declares around any occurrence of these parts."""
    kinds = {part.kind for part in parts}
    places = _with_bound_names(scope, node)
    return {name for it, bound in places if it.kind in kinds and it in parts for name in bound}


def replaced(scope: Scope, node: Node, changes: Mapping[Node, Node]) -> Node:
    """A part that is spelt alike means something else where one of its names is declared again."""
    for old in changes:
        if again := bound_around(scope, node, [old]).intersection(free_names(scope, old)):
            raise unsupported(node.at, f"declaring {min(again)} here, as it is used outside too")
    return substituted(node, changes)


def _with_bound_names(scope: Scope, node: Node) -> Iterator[tuple[Node, frozenset[str]]]:
    """Each part of a term, with the names that the term declares around it."""
    waiting: list[tuple[Node, frozenset[str]]] = [(node, frozenset())]
    while waiting:
        part, bound = waiting.pop()
        yield part, bound
        outside: list[Node] = []
        inside, first = part.parts, part.parts[0] if part.parts else part
        if part.kind == "let":
            outside, inside = [each.parts[1] for each in part.parts[:-1]], part.parts[-1:]
            declared = [each.parts[0].text for each in part.parts[:-1]]
        elif (
            first.kind == "text"
            and part.kind != "horizontal_schema"
            and not is_display(scope, part)
        ):
            outside = [each.parts[1] for each in first.parts[0].parts if each.kind != "refused"]
            inside, declared = (first.parts[1], *part.parts[1:]), declared_names(scope, first)
        else:
            declared = []
        waiting += [(each, bound.union(declared) if declared else bound) for each in inside[::-1]]
        waiting += [(each, bound) for each in outside[::-1]]


def declared_names(scope: Scope, text: Node) -> list[str]:
    names: list[str] = []
    for declaration in text.parts[0].parts:
        for item in declaration.parts[0].parts if declaration.kind != "refused" else ():
            uses = [] if declaration.parts[1] else uses_of(Scope(scope.globals), item)
            names += [name for _, used in uses for name in used.values()] or [name_of(item)]
    return names


def is_display(scope: Scope, node: Node) -> bool:
    """Whether the node is braces that hold a list of members, as opposed to a schema text."""
    if node.kind != "set":
        return False
    (declarations, predicate), image = node.parts[0].parts, node.parts[1]
    if predicate or image or declarations.parts[1:] or declarations.parts[0].parts[1]:
        return False
    first, *others = displayed(node)
    return bool(others) or first.kind == "theta" or not uses_of(scope, first)


def displayed(braces: Node) -> tuple[Node, ...]:
    return braces.parts[0].parts[0].parts[0].parts[0].parts


def mentioned(scope: Scope, node: Node) -> list[Slot]:
    """The variables that a term may depend on."""
    if not scope.slots:
        return []
    names = free_names(scope, node)
    return list(dict.fromkeys(scope.slots[name] for name in names if name in scope.slots))


def unknowns(scope: Scope, node: Node) -> list[Slot]:
    return [slot for slot in mentioned(scope, node) if slot.value is None]


@contextlib.contextmanager
def rehearsal(scope: Scope, node: Node) -> Iterator[None]:
    """Translate a term only to learn about it, as if its unknowns were known."""
    slots = unknowns(scope, node)
    try:
        for slot in slots:
            slot.value = scope.code.variable(slot.name, slot.type)
        with scope.code.block():
            yield
    finally:
        for slot in slots:
            slot.value = None


def refuse_unknown_symbols(scope: Scope, node: Node) -> None:
    """A command that we do not know parses as a name, which may make nonsense of all around it."""
    for part in node.walk():
        if part.kind in ("refused", "bag"):
            raise unsupported(part.at, part.text or "bags")
    for name, use in free_names(scope, node).items():
        is_known = name in scope.slots or name in TOOLKIT_COMMANDS
        if name.startswith("\\") and not is_known and not scope.globals.find(name):
            raise unsupported(use.at, f"the symbol {name[:30]}")
