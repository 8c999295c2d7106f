"""The schema calculus. Each operator makes a schema whose predicate speaks of its operands.

An operand that has no name is given one that no text can spell. Hiding becomes an existential.
"""

from maa_harness.compiler.front.mathematics.subtyping import join
from maa_harness.compiler.front.mathematics.syntax import ABSENT, Node
from maa_harness.compiler.front.mathematics.types import Type
from maa_harness.compiler.front.z import schemas, set_types
from maa_harness.compiler.front.z.scope import Constraint, NamedSet, Schema, Scope, Slot
from maa_harness.compiler.front.z.trees import name_node, name_of, text_node
from maa_harness.compiler.source import CompileError, Position


def schema_of(scope: Scope, node: Node) -> Schema:
    at, slots = node.at, dict[str, Slot]()
    match node.kind:
        case "horizontal_schema":
            return schemas.elaborate(scope, node.parts[0])
        case "and":
            return _conjunction([schema_of(scope, part) for part in node.split("and")], at)
        case "or" | "not" | "implies" | "iff":
            return _connected(scope, node)
        case "forall" | "exists" | "exists1":
            text, body = node.parts[0], schema_of(scope, node.parts[1])
            bound = schemas.elaborate(scope, text).slots
            types = {name: it.type for name, it in body.slots.items() if name not in bound}
            return _stating(scope, types, Node(node.kind, at, (text, _named(scope, body, at))))
        case "hide":
            names = [name_of(each) for each in node.parts[1].parts]
            return _hiding(scope, schema_of(scope, node.parts[0]), names, at)
        case "pre":
            schema = schema_of(scope, node.parts[0])
            return _hiding(scope, schema, [it for it in schema.slots if it[-1] in "'!"], at)
        case "project":
            whole, kept = (schema_of(scope, part) for part in node.parts)
            hidden = [name for name in whole.slots if name not in kept.slots]
            return _hiding(scope, _conjunction([whole, kept], at), hidden, at)
        case "semi" | "pipe":
            return _joined(scope, node)
    return Schema(slots, schemas.include(scope, node, slots))


def _conjunction(parts: list[Schema], at: Position, *renamings: dict[str, str]) -> Schema:
    slots: dict[str, Slot] = {}
    constraints: list[Constraint] = []
    for schema, changed in zip(parts, renamings or [{}] * len(parts), strict=True):
        constraints += schemas.merge(schema, {it: it for it in schema.slots} | changed, slots, at)
    return Schema(slots, constraints)


def _named(scope: Scope, schema: Schema, at: Position) -> Node:
    return name_node(scope.globals.hide("schema", schema), at)


def _stating(scope: Scope, types: dict[str, Type], predicate: Node) -> Schema:
    at = predicate.at
    slots: dict[str, Slot] = {}
    constraints = []
    for name, type in types.items():
        members = name_node(scope.globals.hide("set", NamedSet(type)), at)
        constraints += schemas.elaborate(
            scope, text_node(name_node(name, at), members), slots
        ).constraints
    own = [Constraint(predicate, scope.including(slots))] if predicate else []
    return Schema(slots, constraints + own)


def _connected(scope: Scope, node: Node) -> Schema:
    """Only a disjunction keeps a variable within its sets, and only if each side declares it."""
    operands = [schema_of(scope, part) for part in node.parts]
    types: dict[str, Type] = {}
    for name, slot in (each for operand in operands for each in operand.slots.items()):
        is_kept = node.kind == "or" and all(name in operand.slots for operand in operands)
        type = slot.type if is_kept else set_types.widest(slot.type)
        types[name] = join(types.get(name, type), type, node.at)
    names = tuple(_named(scope, operand, node.at) for operand in operands)
    return _stating(scope, types, Node(node.kind, node.at, names))


def _hiding(scope: Scope, schema: Schema, names: list[str], at: Position) -> Schema:
    if missing := [name for name in names if name not in schema.slots]:
        raise CompileError(at, f"the schema has no component {missing[0] or 'of that name'}")
    if not names:
        return schema
    hidden = _stating(scope, {name: schema.slots[name].type for name in names}, Node(ABSENT, at))
    kept = {name: slot.type for name, slot in schema.slots.items() if name not in names}
    parts = (text_node(_named(scope, hidden, at)), _named(scope, schema, at))
    return _stating(scope, kept, Node("exists", at, parts))


def _joined(scope: Scope, node: Node) -> Schema:
    """The state after one operation, or its outputs, are what the next starts from."""
    first, second = (schema_of(scope, part) for part in node.parts)
    leaving, arriving = ("'", "") if node.kind == "semi" else ("!", "?")
    stems = (name.removesuffix(leaving) for name in first.slots if name.endswith(leaving))
    shared = {stem: f"{stem} in between" for stem in stems if stem + arriving in second.slots}
    renamings = ({stem + end: new for stem, new in shared.items()} for end in (leaving, arriving))
    both = _conjunction([first, second], node.at, *renamings)
    return _hiding(scope, both, list(shared.values()), node.at)
