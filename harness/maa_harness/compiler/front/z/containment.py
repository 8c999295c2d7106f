"""Whether a value is in a set. The set need not be listed for that, so it may be infinite."""

from collections.abc import Callable
from typing import TypeAlias

from maa_harness.compiler.front.mathematics import (
    integers,
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.membership import has_tag, listing, members
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    Sequences,
    Subsets,
    Value,
    mismatch,
    shape,
)
from maa_harness.compiler.front.z import readings, schemas, set_types
from maa_harness.compiler.front.z.scope import Constraint, NamedFunction, Scope
from maa_harness.compiler.front.z.trees import (
    applied,
    characteristic,
    name_node,
    name_of,
    relation_node,
)
from maa_harness.compiler.front.z.variables import displayed, is_display, uses_of
from maa_harness.compiler.source import Position

Test: TypeAlias = Callable[[Value], Value]


def is_row(value: Value) -> bool:
    return isinstance(shape(value.type), Subsets)


def contains(scope: Scope, node: Node, value: Value) -> Value:
    value = scope.code.atom(value)
    return test_of(scope, node)(value)


def test_of(scope: Scope, node: Node) -> Test:
    """Evaluate what a set depends on, once, and give a test that takes a variable or a literal."""
    code, at, node = scope.code, node.at, scope.expanded(node)
    if type := schemas.as_type(scope, node):
        return lambda it: readings.is_in(code, it, type, at)
    match node.kind:
        case "upto":
            low, high = (code.atom(scope.value(end)) for end in node.parts)
            return lambda it: integers.between(code, low, it, high, at)
        case "set" if is_display(scope, node):
            listed = [code.atom(scope.value(member)) for member in displayed(node)]
            return lambda it: logic.disjunction([readings.equal(code, it, x, at) for x in listed])
        case "set" if not node.parts[1] and _declares_variables(node.parts[0]):
            return lambda it: schemas.all_hold(bound(scope, node.parts[0], it)[1])
        case "cup" | "cap" | "setminus":
            return _combined(scope, node)
        case "cross" | "power" | "power1" | "seq" | "seq1" | "iseq" | "functions":
            return _built(scope, node)
        case "id":
            within = test_of(scope, node.parts[0])
            return lambda it: _on_diagonal(scope, it, within, at)
        case "apply" if name_of(node.parts[0]) == r"\ran" and (tag := scope.tag(node.parts[1])):
            return lambda it: has_tag(code, it, tag, at)
        case "name" if isinstance(scope.meaning(node), NamedFunction):
            return lambda it: _is_pair_of(scope, it, node)
    whole = code.atom(scope.value(node))
    return _in_row(scope, whole, at) if is_row(whole) else _in_listed(scope, whole, at)


def _declares_variables(text: Node) -> bool:
    return all(declaration.parts[1] for declaration in text.parts[0].parts)


def bound(scope: Scope, text: Node, value: Value) -> tuple[Scope, list[Constraint]]:
    """Take a value as the tuple of what a text declares. Gives what the text then demands."""
    code, schema, own = scope.code, schemas.elaborate(scope, text), characteristic(text)
    parts = own.parts if own.kind == "tuple" else (own,)
    values = operations.components(code, value, len(parts), text.at) if parts[1:] else [value]
    for part, its_value in zip(parts, values, strict=True):
        given = {name_of(part): its_value}
        if part.kind == "theta":
            ((included, names),) = uses_of(scope, part)
            tag = readings.binding_of(its_value.type)
            if tag is None or tag.fields.keys() != included.slots.keys():
                raise mismatch(part.at, f"a binding of {part.parts[0].text}", its_value.type)
            given = {names[n]: it for n, it in readings.components(code, its_value).items()}
        for name, component in given.items():
            schema.slots[name].value = code.atom(component, name)
    return scope.including(schema.slots), schema.constraints


def _in_row(scope: Scope, row: Value, at: Position) -> Test:
    code = scope.code

    def test(value: Value) -> Value:
        present = members(code, row, at)
        possible = integers.bounds(value, at).members if present else range(0)
        return logic.disjunction(
            [
                logic.conjunction([operations.equal(code, value, integers.number(code, n), at), it])
                for n, it in present.items()
                if n in possible
            ]
        )

    return test


def _in_listed(scope: Scope, whole: Value, at: Position) -> Test:
    code, listed = scope.code, readings.as_listed(scope.code, whole, at)

    def test(value: Value) -> Value:
        differs = every(
            scope, listed, lambda it: logic.negation(readings.equal(code, it, value, at)), at
        )
        return logic.negation(differs)

    return test


def every(scope: Scope, whole: Value, test: Test, at: Position) -> Value:
    """Whether all the members of a set pass a test."""
    code, listed = scope.code, readings.as_listed(scope.code, whole, at)
    holds = code.assign(code.variable("holds", BOOLEAN), logic.truth(True))
    if not sets.is_always_empty(code, listed, at):
        with sets.walk(code, listed, at, until=logic.negation(holds)) as member:
            code.assign(holds, test(member))
    return holds


def _combined(scope: Scope, node: Node) -> Test:
    left, right = (test_of(scope, part) for part in node.parts)
    connect = operations.either if node.kind == "cup" else operations.both
    sense = logic.negation if node.kind == "setminus" else lambda truth: truth
    return lambda it: connect(scope.code, left(it), lambda: sense(right(it)), node.at)


def _is_pair_of(scope: Scope, pair: Value, function: Node) -> Value:
    at, names = function.at, []
    for part in operations.components(scope.code, pair, 2, at):
        scope, name = scope.holding(part, at)
        names.append(name)
    inside = relation_node(names[0], r"\in", applied(name_node(r"\dom", at), function))
    agrees = relation_node(applied(function, names[0]), "=", names[1])
    return scope.truth(Node("and", at, (inside, agrees)))


def _on_diagonal(scope: Scope, pair: Value, within: Test, at: Position) -> Value:
    first, second = map(scope.code.atom, operations.components(scope.code, pair, 2, at))
    return logic.conjunction([readings.equal(scope.code, first, second, at), within(first)])


def _built(scope: Scope, node: Node) -> Test:
    """A product, or a set of subsets, sequences or functions, of sets that have variables."""
    code, at, kind = scope.code, node.at, node.kind
    operands, arrow = (
        (node.parts[::2], node.parts[1].text) if kind == "functions" else (node.parts, "")
    )
    tests = [test_of(scope, operand) for operand in operands]

    def in_product(value: Value) -> Value:
        parts = map(code.atom, operations.components(code, value, len(tests), at))
        return logic.conjunction([test(part) for test, part in zip(tests, parts, strict=True)])

    def in_relations(value: Value) -> Value:
        pairs, found = readings.as_listed(code, value, at), []
        halves = [maps.side(code, pairs, side, at) for side in (maps.DOMAIN, maps.RANGE)]
        if kind in ("seq", "seq1", "iseq"):
            found += [readings.in_form_of(code, value, Sequences(None), at)[1]]
            found += [every(scope, halves[1], tests[0], at)]
        else:
            found += [every(scope, pairs, in_product, at)]
        if arrow not in ("", r"\rel"):
            found += [maps.is_function(code, pairs, at)]
        if kind == "iseq" or arrow in set_types.INJECTIVE:
            found += [maps.is_function(code, maps.swapped(code, pairs, at), at)]
        for side, arrows in enumerate((set_types.TOTAL, set_types.SURJECTIVE)):
            if arrow in arrows:
                found += [readings.equal(code, halves[side], scope.value(operands[side]), at)]
        return logic.conjunction(found)

    def test(value: Value) -> Value:
        if kind == "cross":
            return in_product(value)
        is_of_subsets = kind.startswith("power")
        holds = every(scope, value, tests[0], at) if is_of_subsets else in_relations(value)
        if not kind.endswith("1"):
            return holds
        listed = listing(code, readings.as_listed(code, value, at), at)
        return logic.conjunction([holds, sequences.has_elements(code, listed)])

    return test
