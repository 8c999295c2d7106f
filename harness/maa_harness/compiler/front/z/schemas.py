"""Schemas and declarations, as variables and the constraints on them; and sets used as types."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from maa_harness.compiler.front.mathematics import logic, operations, sequences
from maa_harness.compiler.front.mathematics.subtyping import join
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    INTEGER,
    Integers,
    Product,
    Restricted,
    Sequences,
    Sets,
    Tag,
    Type,
    Value,
    Variants,
    limited,
)
from maa_harness.compiler.front.z import constants, readings, set_types
from maa_harness.compiler.front.z.scope import Constraint, NamedSet, Schema, Scope, Slot
from maa_harness.compiler.front.z.trees import (
    characteristic,
    name_node,
    name_of,
    relation_node,
    sides,
    text_node,
)
from maa_harness.compiler.front.z.variables import (
    displayed,
    is_display,
    mentioned,
    rehearsal,
    title,
    uses_of,
)
from maa_harness.compiler.source import CompileError, Position

# Stands for the variable in the predicate that a declaration implies. No Z name is spelt so.
_DECLARED = "the variable"
_BUILT_FROM_SETS = ("cross", "seq", "seq1", "iseq", "power", "power1", "functions")


def elaborate(scope: Scope, text: Node, slots: dict[str, Slot] | None = None) -> Schema:
    """Build the schema for a box or a schema text: a variable for each name, and constraints."""
    scope.globals.allowance.spend(text)
    declarations, predicate = text.parts
    slots = {} if slots is None else slots
    constraints: list[Constraint] = []
    for items, members in (declaration.parts for declaration in declarations.parts):
        for item in items.parts:
            if members:
                constraints.append(_declare(scope, item, members, slots))
            else:
                constraints += include(scope, item, slots)
    inner = scope.including(slots)
    conjuncts = predicate.split("predicates") if predicate else []
    return Schema(slots, constraints + [Constraint(each, inner) for each in conjuncts])


def _declare(scope: Scope, name: Node, members: Node, slots: dict[str, Slot]) -> Constraint:
    if not (text := name_of(name)):
        raise CompileError(name.at, "expected the name of a variable")
    type = as_type(scope, members)
    slot = slots.setdefault(text, Slot(text, name.at, type or member_type(scope, members)))
    predicate = relation_node(name_node(_DECLARED, name.at), r"\in", members)
    return Constraint(predicate, scope.including({_DECLARED: slot}), type == slot.type)


def declared_slot(constraint: Constraint) -> Slot | None:
    """The variable that a constraint declares, if it comes from a declaration."""
    membership = sides(constraint.predicate, r"\in")
    return (
        constraint.scope.slots[_DECLARED]
        if membership and name_of(membership[0]) == _DECLARED
        else None
    )


def include(scope: Scope, reference: Node, slots: dict[str, Slot]) -> list[Constraint]:
    """Merge a schema's variables into `slots`, and give its constraints on them."""
    if not (uses := uses_of(Scope(scope.globals), reference)):
        raise CompileError(reference.at, "expected a schema, or a declaration such as x : T")
    at = reference.at
    constraints = [each for schema, names in uses for each in merge(schema, names, slots, at)]
    if reference.kind == "xi" and uses[1:]:
        for name in uses[0][1].values():
            before, after = name_node(name, at), name_node(f"{name}'", at)
            own = Scope(scope.globals, {each: slots[each] for each in (name, f"{name}'")})
            constraints.append(Constraint(relation_node(after, "=", before), own))
    return constraints


def merge(
    schema: Schema, names: Mapping[str, str], slots: dict[str, Slot], at: Position
) -> list[Constraint]:
    actual = {
        slot: slots.setdefault(names[name], Slot(names[name], at, slot.type))
        for name, slot in schema.slots.items()
    }
    return list(_instantiate(schema, actual))


def as_predicate(scope: Scope, node: Node) -> list[Constraint]:
    """The constraints of a schema that is used as a predicate. Its components must be in scope."""
    slots = dict(scope.slots)
    if node.kind == "horizontal_schema":
        constraints = elaborate(scope, node.parts[0], slots).constraints
    else:
        constraints = include(scope, node, slots)
    for name in [name for name in slots if name not in scope.slots]:
        if not isinstance(constant := scope.globals.find(name), Value):
            raise CompileError(node.at, f"the schema's component {name} is not in scope")
        slots[name].value = constant
    return [replace(constraint, is_declaration=False) for constraint in constraints]


def _instantiate(schema: Schema, actual: Mapping[Slot, Slot]) -> Iterable[Constraint]:
    for constraint in schema.constraints:
        old = constraint.scope
        old.globals.allowance.spend(constraint.predicate)
        scope = replace(old, slots={name: actual[slot] for name, slot in old.slots.items()})
        same_type = all(actual[slot].type == slot.type for slot in old.slots.values())
        yield Constraint(constraint.predicate, scope, constraint.is_declaration and same_type)


def all_hold(constraints: list[Constraint]) -> Value:
    """Test constraints in order, as far as the first that fails."""
    if len(constraints) <= 1:
        return next((c.scope.truth(c.predicate) for c in constraints), logic.truth(True))
    middle, first = len(constraints) // 2, constraints[0]
    earlier, later = constraints[:middle], constraints[middle:]
    code, at = first.scope.code, first.predicate.at
    return operations.both(code, all_hold(earlier), lambda: all_hold(later), at)


def stated_size(constraint: Constraint, slot: Slot) -> tuple[Node, ...]:
    r"""If a constraint says `\# x = e` or `\dom x = e` of a variable, those two sides."""
    equations = (sides(part, "=") for part in constraint.predicate.split("and"))
    for side, other in (pair for both in equations if both for pair in (both, both[::-1])):
        is_size = side.kind == "apply" and name_of(side.parts[0]) in (r"\#", r"\dom")
        if is_size and constraint.scope.meaning(side.parts[1]) is slot:
            return side, other
    return ()


def binding_tag(scope: Scope, schema: Schema, name: str, at: Position) -> Tag:
    fields = {component: slot.type for component, slot in schema.slots.items()}
    name = name.rstrip("'?!")
    tag = readings.Binding(name, at, name, lambda: fields)
    return scope.globals.bindings.setdefault(frozenset(fields.items()), tag)


def as_type(scope: Scope, node: Node) -> Type | None:
    """Read a set such as `0..255` as a type. None if its members are not known at compile time."""
    node, at = scope.expanded(node), node.at
    match node.kind, scope.meaning(node):
        case "name", NamedSet(type):
            return type
        case "name", Schema() as schema:
            type = Variants((binding_tag(scope, schema, title(node), at),))
            return _restrict(scope, title(node), type, schema, lambda it: _components(scope, it))
    if node.kind not in ("upto", "set", *_BUILT_FROM_SETS) or mentioned(scope, node):
        return None
    if node.kind in _BUILT_FROM_SETS:
        return _built(scope, node, type_of)
    if node.kind == "upto":
        low, high = (constants.number(scope, end) for end in node.parts)
        return None if low is None or high is None or low > high else Integers(low, high)
    if is_display(scope, node):
        digits = [each.parts[0].text for each in displayed(node) if each.kind == "number"]
        numbers = sorted({int(each) for each in digits if len(each) < 20})
        is_range = numbers and len(numbers) == len(displayed(node)) == numbers[-1] - numbers[0] + 1
        return Integers(numbers[0], numbers[-1]) if is_range else None
    declaration, *others = node.parts[0].parts[0].parts
    if node.parts[1] or others or not declaration.parts[1] or declaration.parts[0].parts[1:]:
        return None
    return _of_one_variable(scope, node.parts[0], f"the set at line {at.line}")


def _components(scope: Scope, binding: Value) -> dict[str, Value]:
    return {n: scope.code.atom(it) for n, it in readings.components(scope.code, binding).items()}


def _built(scope: Scope, node: Node, type_of_part: Callable[[Scope, Node], Type]) -> Type:
    code, at = scope.code, node.at
    parts = [type_of_part(scope, it) for it in node.parts[:: 2 if node.kind == "functions" else 1]]
    match node.kind:
        case "cross":
            return limited(Product(tuple(parts)), at)
        case "seq":
            return limited(Sequences(parts[0]), at)
        case "seq1":
            return limited(sequences.non_empty_type(code, parts[0]), at)
        case "iseq":
            return limited(set_types.injective_sequences(code, parts[0], at), at)
        case "power":
            return set_types.subsets(parts[0])
        case "power1":
            return set_types.non_empty_subsets(code, parts[0], at)
    if type_of_part is not type_of:
        return limited(Sets(Product(tuple(parts))), at)
    if node.parts[1].text in set_types.TOTAL:
        scope.globals.sized[node.parts[1].at] = ()
    return set_types.relations(code, parts[0], node.parts[1], parts[1])


def type_of(scope: Scope, node: Node) -> Type:
    """Any set without variables is a type: that of the values which turn out to be its members."""
    text, name = text_node(name_node("member", node.at), node), name_of(node)
    return as_type(scope, node) or _of_one_variable(
        scope, text, name or f"the set at line {node.at.line}"
    )


def member_type(scope: Scope, node: Node) -> Type:
    """A type that holds all the members of a set, which may be known only at run time."""
    node = scope.expanded(node)
    if type := as_type(scope, node):
        return type
    if node.kind in _BUILT_FROM_SETS:
        return _built(scope, node, member_type)
    if node.kind in ("cap", "setminus"):
        return member_type(scope, node.parts[0])
    if node.kind == "cup":
        left, right = (member_type(scope, part) for part in node.parts)
        model = readings.common_form([left, right], node.at)
        return join(readings.reading(left, model), readings.reading(right, model), node.at)
    if node.kind == "upto":
        return INTEGER
    if node.kind == "set" and not node.parts[1] and not is_display(scope, node):
        inner, own = (
            scope.including(elaborate(scope, node.parts[0]).slots),
            characteristic(node.parts[0]),
        )
        with rehearsal(inner, own):
            return inner.value(own).type
    with rehearsal(scope, node):
        members = readings.as_listed(scope.code, scope.value(node), node.at).type
    assert isinstance(members, Sets)
    return members.element or INTEGER


def _of_one_variable(scope: Scope, text: Node, title: str) -> Type:
    schema = elaborate(Scope(scope.globals), text)
    ((name, slot),) = schema.slots.items()
    type = _restrict(scope, title, slot.type, schema, lambda value: {name: value})
    for each in schema.constraints:
        size = stated_size(each, slot)
        if size and isinstance(type, Restricted) and not mentioned(each.scope, size[1]):
            scope.globals.sized[type.at] = size
    return type


def _restrict(
    scope: Scope,
    name: str,
    base: Type,
    schema: Schema,
    components: Callable[[Value], Mapping[str, Value]],
) -> Type:
    """The members of `base` whose components satisfy a schema."""
    positions = [each.predicate.at for each in schema.constraints if not each.is_declaration]
    if not positions:
        return base
    variant = repr([each.predicate for each in schema.constraints])

    def test(value: Value) -> Value:
        values = components(value)
        actual = {s: Slot.holding(n, s.at, values[n]) for n, s in schema.slots.items()}
        return all_hold(list(_instantiate(schema, actual)))

    def holds(value: Value) -> Value:
        return scope.code.helper(
            name, positions[0], [value], BOOLEAN, test, variant=(variant, *positions)
        )

    # The predicate is checked now, whether or not anything comes to use it.
    holds(scope.code.variable("member", base))
    return Restricted(name, positions[0], base, holds, variant)
