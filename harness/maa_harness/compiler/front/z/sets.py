"""Sets as values.

A set within a short range of numbers is a row of Booleans. Any other is a sorted sequence, and so
is a relation or a function, whose members are pairs.
"""

import contextlib
from collections.abc import Mapping

from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.front.mathematics import integers, logic, operations, sequences, sets
from maa_harness.compiler.front.mathematics.membership import belongs, listing, members
from maa_harness.compiler.front.mathematics.subtyping import join
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import Integers, Subsets, Type, Value
from maa_harness.compiler.front.z import containment, finite, readings, schemas
from maa_harness.compiler.front.z.containment import is_row
from maa_harness.compiler.front.z.enumeration import each_binding
from maa_harness.compiler.front.z.scope import Rule, Scope
from maa_harness.compiler.front.z.set_types import short_range
from maa_harness.compiler.front.z.trees import (
    characteristic,
    number_node,
    tuple_node,
)
from maa_harness.compiler.front.z.variables import displayed, is_display
from maa_harness.compiler.source import Position

_NO_NUMBERS = Integers(0, -1)
_COMBINATIONS = {"cup": "union", "cap": "intersection", "setminus": "difference"}


def _row(scope: Scope, present: Mapping[int, Value]) -> Value:
    type = Subsets(Integers(min(present), max(present)) if present else _NO_NUMBERS)
    absent = logic.truth(False)
    return scope.code.construct(type, [present.get(n, absent) for n in type.universe.members])


def of_type(scope: Scope, type: Type, at: Position) -> Value:
    code = scope.code
    if span := short_range(type):
        numbers = {n: integers.number(code, n) for n in span.members}
        return _row(scope, {n: belongs(code, it, type, at) for n, it in numbers.items()})
    return finite.as_set(code, type, at)


def _as_row(scope: Scope, node: Node, ends: list[Value], test: containment.Test) -> Value | None:
    """The set as a row, if the range of some values that span it is short."""
    type = ends[0].type
    for end in ends:
        type = join(type, end.type, node.at)
    if not (span := short_range(type)):
        return None
    present = {}
    for n in span.members:
        scope.globals.allowance.spend(node)
        present[n] = test(integers.number(scope.code, n))
    return _row(scope, present)


def _range(scope: Scope, node: Node) -> Value:
    code, at = scope.code, node.at
    low, high = (code.atom(scope.value(end)) for end in node.parts)
    row = _as_row(scope, node, [low, high], lambda it: integers.between(code, low, it, high, at))
    return row or sets.of_range(code, low, high, at)


def _display(scope: Scope, node: Node) -> Value:
    code, at = scope.code, node.at
    listed = readings.aligned(code, [code.atom(scope.value(it)) for it in displayed(node)], at)

    def test(value: Value) -> Value:
        return logic.disjunction([operations.equal(code, value, each, at) for each in listed])

    return _as_row(scope, node, listed, test) or sets.enumeration(code, listed, at)


def _braces(scope: Scope, node: Node) -> Value:
    if is_display(scope, node):
        return _display(scope, node)
    text, image = node.parts
    schema = schemas.elaborate(scope, text)
    slot, *others = schema.slots.values()
    own = image or characteristic(text)
    if image or others or own.kind != "name" or not (span := short_range(slot.type)):
        return sets.of_sequence(scope.code, _gathered(scope, text, own), node.at)
    present = {}
    for n in span.members:
        scope.globals.allowance.spend(text)
        slot.value = integers.number(scope.code, n)
        present[n] = schemas.all_hold(schema.constraints)
    return _row(scope, present)


def _gathered(scope: Scope, text: Node, image: Node) -> Value:
    with (
        sequences.collecting(scope.code, text.at) as found,
        each_binding(scope, text, logic.truth(False)) as inner,
    ):
        found.add(inner.value(image))
    return found.sequence


def _lambda(scope: Scope, node: Node) -> Value:
    text, image = node.parts
    own, source = characteristic(text), text.parts[0].parts[0].parts[1]
    type = source and schemas.as_type(scope, source)
    starts_at_one = (isinstance(type, Integers) and type.low == 1) or (
        source.kind == "upto" and source.parts[0] == number_node(1, node.at)
    )
    if starts_at_one and own.kind == "name" and not text.parts[1] and not text.parts[0].parts[1:]:
        return readings.spelt_otherwise(_gathered(scope, text, image))
    return sets.of_sequence(scope.code, _gathered(scope, text, tuple_node([own, image])), node.at)


def _combination(scope: Scope, node: Node) -> Value:
    code, at, (first, second) = scope.code, node.at, node.parts
    one = scope.value(first) if node.kind != "cap" else scope.value_if_supported(first)
    if one is None:
        one, second = scope.value(second), first
    one = code.atom(one)
    is_tested = node.kind != "cup" and second.kind == "upto" and not is_row(one)
    if node.kind == "cup":
        other: Value | None = scope.value(second)
    else:
        other = None if is_tested else scope.value_if_supported(second)
    if other is None:
        return selected(scope, one, containment.test_of(scope, second), at, keep=node.kind == "cap")
    other = code.atom(other)
    if not (is_row(one) and is_row(other) and isinstance(join(one.type, other.type, at), Subsets)):
        one, other = readings.aligned(
            code, [readings.as_listed(code, it, at) for it in (one, other)], at
        )
        return sets.combine(code, _COMBINATIONS[node.kind], one, other, at)
    left, right = members(code, one, at), members(code, other, at)
    absent, present = logic.truth(False), {}
    for n in left.keys() | right.keys() if node.kind == "cup" else left.keys():
        here, there = left.get(n, absent), right.get(n, absent)
        if node.kind == "setminus":
            there = logic.negation(there)
        connect = logic.disjunction if node.kind == "cup" else logic.conjunction
        present[n] = connect([here, there])
    return _row(scope, present)


def selected(
    scope: Scope, whole: Value, test: containment.Test, at: Position, *, keep: bool
) -> Value:
    """The members that pass a test, or else those that fail it."""
    listed = readings.as_listed(scope.code, whole, at)
    return sets.select(
        scope.code, listed, test if keep else lambda it: logic.negation(test(it)), at
    )


def is_subset(scope: Scope, left: Node, right: Node) -> Value:
    code, at = scope.code, left.at
    if schemas.as_type(scope, right):
        return containment.every(scope, scope.value(left), containment.test_of(scope, right), at)
    outside = scope.value(Node("setminus", at, (left, right)))
    if is_row(outside):
        return logic.negation(logic.disjunction(list(members(code, outside, at).values())))
    return sequences.is_empty(code, listing(code, outside, at))


def size(scope: Scope, value: Value, at: Position) -> Value:
    code = scope.code
    if readings.is_sequence(value):
        return sequences.length(code, value, at)
    if not is_row(value):
        return sets.size(code, value, at)
    bits = operations.unify(code, [integers.number(code, 1), integers.number(code, 0)], at)
    total = integers.number(code, 0)
    for holds in members(code, code.atom(value), at).values():
        total = integers.compute(code, Operator.ADD, total, logic.conditional(holds, *bits), at)
    return total


def _product(scope: Scope, node: Node) -> Value:
    """The tuples of a product, or the pairs of an identity."""
    code, at = scope.code, node.at
    factors = [readings.as_listed(code, scope.value(part), at) for part in node.parts]
    if any(sets.is_always_empty(code, factor, at) for factor in factors):
        return _row(scope, {})
    with sequences.collecting(code, at) as found, contextlib.ExitStack() as loops:
        parts = [loops.enter_context(sets.walk(code, factor, at)) for factor in factors]
        found.add(operations.tuple_of(code, parts * 2 if node.kind == "id" else parts, at))
    return sets.of_sorted(code, found.sequence, at)


def _subsets(scope: Scope, node: Node) -> Value:
    """The subsets of a set, or the relations or functions between two."""
    code, at = scope.code, node.at
    whole = Node("cross", at, node.parts[::2]) if node.kind == "functions" else node.parts[0]
    listed = readings.as_listed(code, scope.value(whole), at)
    most = finite.MAX_TRIED.bit_length() - 1
    is_few = operations.compare(
        code, "<=", sets.size(code, listed, at), integers.number(code, most), at
    )
    logic.require(
        code, is_few, at, f"not supported: listing the subsets of more than {most} members"
    )
    return selected(
        scope, sets.power(code, listed, at), containment.test_of(scope, node), at, keep=True
    )


RULES: dict[str, Rule] = {
    "empty_set": lambda scope, node: _row(scope, {}),
    "set": _braces,
    "upto": _range,
    "lambda": _lambda,
    **dict.fromkeys(("cross", "id"), _product),
    **dict.fromkeys(("power", "power1", "functions"), _subsets),
    **dict.fromkeys(_COMBINATIONS, _combination),
}
