"""The operators of the toolkit on relations. A sequence is a relation too."""

import contextlib

from maa_harness.compiler.front.mathematics import (
    integers,
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.membership import convert, listing
from maa_harness.compiler.front.mathematics.subtyping import join
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import Product, Sets, Value
from maa_harness.compiler.front.z import containment, readings, windows
from maa_harness.compiler.front.z.scope import Rule, Scope
from maa_harness.compiler.front.z.sets import is_subset, selected
from maa_harness.compiler.front.z.trees import name_node, number_node, relation_node
from maa_harness.compiler.source import Position, Unsupported


def _restricted(scope: Scope, pairs: Value, side: int, chosen: Node, *, keep: bool = True) -> Value:
    code, at, pairs = scope.code, chosen.at, scope.code.atom(pairs)
    test = containment.test_of(scope, chosen)

    def is_chosen(pair: Value) -> Value:
        return test(code.atom(operations.components(code, pair, 2, at)[side]))

    return selected(scope, pairs, is_chosen, at, keep=keep)


def _domain_restriction(scope: Scope, node: Node) -> Value:
    chosen, operand = node.parts
    pairs = scope.value(operand)
    if node.kind == "dres" and readings.is_sequence(pairs) and windows.is_from_one(chosen):
        return readings.spelt_otherwise(windows.window(scope, chosen, operand, pairs))
    return _restricted(scope, pairs, maps.DOMAIN, chosen, keep=node.kind == "dres")


def _range_restriction(scope: Scope, node: Node) -> Value:
    pairs, chosen = node.parts
    return _restricted(scope, scope.value(pairs), maps.RANGE, chosen, keep=node.kind == "rres")


def _extract(scope: Scope, node: Node) -> Value:
    code, at, (indices, operand) = scope.code, node.at, node.parts
    sequence = readings.as_sequence(code, scope.value(operand), at)
    message = r"\extract takes no negative index"
    if indices.kind == "upto":
        low, high = indices.parts
        natural = relation_node(number_node(0, at), r"\leq", low)
        is_empty = relation_node(high, "<", low)
        logic.require(code, scope.truth(Node("or", at, (natural, is_empty))), at, message)
        return windows.window(scope, indices, operand, sequence)
    # An infinite set can only be asked about the indices that the sequence has.
    with contextlib.suppress(Unsupported):
        with code.block() as check:
            logic.require(code, is_subset(scope, indices, name_node(r"\nat", at)), at, message)
        code.emit(*check)
    return maps.values_in_order(code, _restricted(scope, sequence, maps.DOMAIN, indices), at)


def _filter(scope: Scope, node: Node) -> Value:
    sequence = readings.as_sequence(scope.code, scope.value(node.parts[0]), node.at)
    kept = _restricted(scope, sequence, maps.RANGE, node.parts[1])
    return maps.values_in_order(scope.code, kept, node.at)


def _override(scope: Scope, node: Node) -> Value:
    code, at = scope.code, node.at
    operands = [code.atom(scope.value(part)) for part in node.parts]
    old, new = readings.aligned(code, [readings.as_listed(code, it, at) for it in operands], at)
    result = maps.override(code, old, new, at)
    was_sequence = readings.is_sequence(operands[0]) != isinstance(operands[0].type, readings.Spelt)
    return readings.spelt_otherwise(result) if was_sequence else result


def _inverse(scope: Scope, node: Node) -> Value:
    pairs = readings.as_listed(scope.code, scope.value(node.parts[0]), node.at)
    return maps.swapped(scope.code, pairs, node.at)


def image(scope: Scope, node: Node) -> Value:
    chosen = _restricted(scope, scope.value(node.parts[0]), maps.DOMAIN, node.parts[1])
    return maps.side(scope.code, chosen, maps.RANGE, node.at)


def composed(scope: Scope, first: Value, second: Value, at: Position) -> Value:
    code = scope.code
    first, second = (readings.as_listed(code, it, at) for it in (first, second))
    if any(sets.is_always_empty(code, it, at) for it in (first, second)):
        return sets.enumeration(code, [], at)
    with (
        sequences.collecting(code, at) as found,
        sets.walk(code, first, at) as one,
        sets.walk(code, second, at) as other,
    ):
        (x, y), (also_y, z) = (operations.components(code, it, 2, at) for it in (one, other))
        with logic.only_if(code, readings.equal(code, y, also_y, at)):
            found.add(operations.tuple_of(code, [x, z], at))
    return sets.of_sequence(code, found.sequence, at)


def _on_one_set(scope: Scope, relation: Value, at: Position) -> Value:
    """A variable that holds a relation, with one type for both sides."""
    code, pairs = scope.code, readings.as_listed(scope.code, relation, at)
    if not sets.is_always_empty(code, pairs, at):
        pair = code.variable("pair", sequences.element_type(listing(code, pairs, at), at))
        left, right = operations.components(code, pair, 2, at)
        pairs = convert(code, pairs, Sets(Product((join(left.type, right.type, at),) * 2)), at)
    return code.assign(code.variable("relation", pairs.type), pairs)


def _closure(scope: Scope, node: Node) -> Value:
    code, at = scope.code, node.at
    found = _on_one_set(scope, scope.value(node.parts[0]), at)
    with sequences.loop(code) as leave_if:
        more = code.atom(sets.combine(code, "union", found, composed(scope, found, found, at), at))
        leave_if(logic.identical(more, found))
        code.assign(found, more)
    return found


def iterated(scope: Scope, relation: Value, times: Value, at: Position) -> Value:
    code, zero = scope.code, integers.number(scope.code, 0)
    step, times = _on_one_set(scope, relation, at), code.atom(times)
    message = "not supported: no iterations of a relation, which is the identity on a whole type"
    logic.require(code, logic.negation(operations.equal(code, times, zero, at)), at, message)
    is_backward = code.atom(integers.at_most(times, zero, at))
    with logic.only_if(code, is_backward):
        code.assign(step, maps.swapped(code, step, at))
    count = operations.choice(
        code, is_backward, lambda: integers.negative(code, times, at), lambda: times, at
    )
    result = code.assign(code.variable("relation", step.type), step)
    with sequences.count_through(code, integers.number(code, 2), count, at, logic.truth(False)):
        code.assign(result, composed(scope, result, step, at))
    return result


RULES: dict[str, Rule] = {
    **dict.fromkeys(("dres", "ndres"), _domain_restriction),
    **dict.fromkeys(("rres", "nrres"), _range_restriction),
    "extract": _extract,
    "filter": _filter,
    "oplus": _override,
    "inverse": _inverse,
    "plus": _closure,
}
