"""The named functions of the mathematical toolkit. Each fails outside its domain."""

from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.front.mathematics import (
    integers,
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.membership import listing
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Sequences, Value
from maa_harness.compiler.front.z import containment, readings, windows
from maa_harness.compiler.front.z.scope import Scope
from maa_harness.compiler.front.z.sets import size
from maa_harness.compiler.source import Position

_ON_SEQUENCES = ("head", "tail", "last", "front", "rev", r"\dcat")
_ON_SETS = ("min", "max", "squash", r"\ran", r"\dom", r"\bigcup", r"\bigcap")
NAMES = frozenset((*_ON_SEQUENCES, *_ON_SETS, r"\#", "first", "second", "succ"))
OF_BAGS = ("count", "items")


def apply(scope: Scope, name: str, argument: Node, at: Position) -> Value:
    code = scope.code
    if name == "squash" and (window := windows.squashed(scope, argument)):
        return window
    value = scope.value(argument)
    if name in _ON_SEQUENCES:
        return _on_sequence(scope, name, readings.as_sequence(code, value, at), at)
    if name == r"\dom" and readings.is_sequence(value):
        return sets.of_range(code, integers.number(code, 1), sequences.length(code, value, at), at)
    if name in _ON_SETS:
        return _on_set(scope, name, readings.as_listed(code, value, at), at)
    if name == "succ":
        value = code.atom(value)
        logic.require(code, is_natural(scope, value, at), at, "succ takes no negative number")
        return integers.offset(code, value, 1, at)
    if name == r"\#":
        return size(scope, value, at)
    return operations.components(code, code.atom(value), 2, at)[name == "second"]


def is_natural(scope: Scope, value: Value, at: Position) -> Value:
    return integers.at_most(integers.number(scope.code, 0), value, at)


def _on_sequence(scope: Scope, name: str, value: Value, at: Position) -> Value:
    code = scope.code
    match name:
        case "rev":
            return Value(
                sequences.reverse(code, value, at).expression, sequences.type_of(value, at)
            )
        case r"\dcat":
            return sequences.flatten(code, readings.as_sequence(code, value, at, depth=2), at)
        case "head" | "tail":
            return sequences.checked_head_and_tail(code, value, at)[name == "tail"]
    element, type = sequences.element_type(value, at), sequences.type_of(value, at)

    def from_the_end(whole: Value) -> Value:
        last, others = sequences.head_and_tail(
            code, code.atom(sequences.reverse(code, whole, at)), at
        )
        return last if name == "last" else sequences.reverse(code, others, at)

    value = code.atom(Value(value.expression, type))
    logic.require(code, sequences.has_elements(code, value), at, "the sequence is empty")
    return code.helper(name, at, [value], element if name == "last" else type, from_the_end)


def _on_set(scope: Scope, name: str, value: Value, at: Position) -> Value:
    code = scope.code
    match name:
        case r"\dom" | r"\ran":
            return maps.side(code, value, maps.DOMAIN if name == r"\dom" else maps.RANGE, at)
        case r"\bigcup" | r"\bigcap":
            family = sets.image(code, value, lambda it: readings.as_listed(code, it, at), at)
            return sets.combine_all(
                code, "union" if name == r"\bigcup" else "intersection", family, at
            )
        case "squash":
            indices = maps.side(code, value, maps.DOMAIN, at)
            natural = containment.every(scope, indices, lambda it: is_natural(scope, it, at), at)
            logic.require(code, natural, at, "squash takes no negative index")
            logic.require(code, maps.is_function(code, value, at), at, "squash takes a function")
            return maps.values_in_order(code, value, at)
    rising = listing(code, value, at)
    logic.require(code, sequences.has_elements(code, rising), at, "the set is empty")
    extreme = _on_sequence(scope, "head" if name == "min" else "last", rising, at)
    integers.bounds(extreme, at)
    return extreme


def is_part(scope: Scope, relation: str, left: Value, right: Value, at: Position) -> Value:
    """Whether one sequence is a prefix, a suffix or a segment of another. Other sets are not."""
    code = scope.code
    (part, is_one), (whole, is_other) = (
        readings.in_form_of(code, it, Sequences(None), at) for it in (left, right)
    )
    part, length = code.atom(part), code.atom(sequences.length(code, code.atom(part), at))
    rest = code.assign(code.variable("rest", sequences.type_of(whole, at)), whole)
    if relation == r"\suffix":
        surplus = integers.compute(
            code, Operator.SUBTRACT, sequences.length(code, rest, at), length, at
        )
        code.assign(rest, sequences.drop(code, rest, surplus, at))
    found = code.variable("found", BOOLEAN)
    with sequences.loop(code) as leave_if:
        code.assign(found, readings.equal(code, part, sequences.take(code, rest, length, at), at))
        is_anchored = logic.truth(relation != r"\inseq")
        leave_if(logic.disjunction([found, sequences.is_empty(code, rest), is_anchored]))
        code.assign(rest, sequences.drop(code, rest, integers.number(code, 1), at))
    return logic.conjunction([is_one, is_other, found])


def is_disjoint(scope: Scope, family: Value, at: Position) -> Value:
    """Whether an indexed family is a function, and no two of its sets share a member."""
    code, pairs = scope.code, readings.as_listed(scope.code, family, at)
    if sets.is_always_empty(code, pairs, at):
        return logic.truth(True)
    total = sequences.counter(code, at)
    with sets.walk(code, pairs, at) as pair:
        members = readings.as_listed(code, operations.components(code, pair, 2, at)[1], at)
        more = integers.compute(code, Operator.ADD, total, sets.size(code, members, at), at)
        code.assign(total, integers.convert(code, more, sequences.LENGTH, at))
    union = _on_set(scope, r"\bigcup", code.atom(maps.side(code, pairs, maps.RANGE, at)), at)
    adds_up = operations.equal(code, sets.size(code, union, at), total, at)
    return logic.conjunction([maps.is_function(code, pairs, at), adds_up])
