"""Expressions that run through a set, a sequence or a type: quantifiers and comprehensions."""

from collections.abc import Callable, Sequence

from maa_harness.compiler.front.mathematics import (
    integers,
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.membership import listing
from maa_harness.compiler.front.mathematics.syntax import ABSENT, Doomed, Node, unsupported
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Integers, Value, shape
from maa_harness.compiler.front.vdm import binds, patterns
from maa_harness.compiler.front.vdm.binds import Order
from maa_harness.compiler.front.vdm.scope import Rule, Scope
from maa_harness.compiler.source import CompileError


def _flag(scope: Scope) -> Value:
    return scope.code.assign(scope.code.variable("found", BOOLEAN), logic.truth(False))


def _holds(scope: Scope, predicate: Node) -> Value:
    return scope.condition(predicate) if predicate else logic.truth(True)


def is_in(scope: Scope, value: Value, collection: Node) -> Value:
    code, at, value = scope.code, collection.at, scope.code.atom(value)
    if isinstance(shape(value.type), Integers) and (ends := binds.ends_of(scope, collection)):
        found = integers.between(code, ends[0], value, ends[1], at)
    else:
        listed, found = code.atom(binds.listed(scope, collection, Order.ANY)), _flag(scope)
        if type := sequences.type_of(listed, at).element:
            patterns.require_comparable(type, value.type, at)
            with sequences.walk(code, listed, at, until=found) as member:
                code.assign(found, operations.equal(code, member, value, at))
    return found


def _in_set(scope: Scope, node: Node) -> Value:
    found = is_in(scope, scope.value(node.parts[0]), node.parts[1])
    return found if node.kind == "in_set" else logic.negation(found)


def _quantifier(scope: Scope, node: Node) -> Value:
    (bound, predicate), found = node.parts, _flag(scope)
    sense = logic.negation if node.kind == "forall" else lambda value: value

    def look(inner: Scope, _: list[Value]) -> None:
        """For a witness of exists, or a counterexample to forall."""
        scope.code.assign(found, sense(inner.condition(predicate)))

    binds.for_each(scope, bound.parts, look, found, Order.ANY)
    return sense(found)


def first_fit(scope: Scope, bind: Node, predicate: Node) -> Scope:
    """The scope of `let ... be st`. Any value that fits would do: this takes the least."""
    found, scopes, message = _flag(scope), [], "there is no value to choose"

    def look(inner: Scope, _: list[Value]) -> None:
        scopes.append(inner)
        scope.code.assign(found, _holds(inner, predicate))

    binds.for_each(scope, [bind], look, found, Order.RISING)
    if not scopes:
        raise Doomed(bind.at, message)
    logic.require(scope.code, found, bind.at, message)
    return scopes[0]


def _collected(
    scope: Scope,
    bound: Sequence[Node],
    predicate: Node,
    element: Callable[[Scope, list[Value]], Value],
) -> Value:
    """The sequence of an element for each binding of which a predicate holds."""

    def add(inner: Scope, members: list[Value]) -> None:
        with logic.only_if(scope.code, _holds(inner, predicate)), scope.failing_if_doomed():
            found.add(element(inner, members))

    with sequences.collecting(scope.code, bound[0].at) as found:
        binds.for_each(scope, bound, add)
    return found.sequence


def _exists1(scope: Scope, node: Node) -> Value:
    code, at, (bind, predicate) = scope.code, node.at, node.parts
    count, one = sequences.counter(code, at), integers.number(code, 1)

    def look(inner: Scope, _: list[Value]) -> None:
        with logic.only_if(code, inner.condition(predicate)):
            sequences.increment(code, count, at)

    binds.for_each(scope, [bind], look, integers.at_most(one, count, at, strictly=True))
    return operations.equal(code, count, one, at)


def _iota(scope: Scope, node: Node) -> Value:
    code, at, (bind, predicate) = scope.code, node.at, node.parts

    def bound(_: Scope, members: list[Value]) -> Value:
        return operations.tuple_of(code, members, at) if members[1:] else members[0]

    fitting = sets.of_sequence(code, _collected(scope, [bind], predicate, bound), at)
    found, message = code.atom(listing(code, fitting, at)), "iota does not select exactly one value"
    is_one = operations.equal(code, sequences.length(code, found, at), integers.number(code, 1), at)
    logic.require(code, is_one, at, message)
    return sequences.head_and_tail(code, found, at)[0]


def _sequence_comprehension(scope: Scope, node: Node) -> Value:
    element, bind, predicate = node.parts
    if len(bind.parts) > 2:
        raise CompileError(bind.at, "a sequence comprehension binds one pattern")
    if bind.kind != "seq_bind" and bind.parts[0].kind != "name_pattern":
        bind = _by_bound_value(bind)
    return _collected(scope, [bind], predicate, lambda inner, _: inner.value(element))


def _by_bound_value(bind: Node) -> Node:
    """The values of the name are what is ordered: `p in set S` is `x in set {x | p in set S}`."""
    at, names = bind.at, {part for part in bind.parts[0].walk() if part.kind == "name_pattern"}
    if len(names) > 1:
        raise unsupported(at, "a sequence comprehension that orders a set by several names")
    for name in names:
        parts = (Node("name", at, name.parts), Node("binds", at, (bind,)), Node(ABSENT, at))
        return Node("set_bind", at, (name, Node("set_comprehension", at, parts)))
    return bind


def _finite_comprehension(scope: Scope, node: Node) -> Value:
    element, bound, predicate = node.parts
    members = _collected(scope, bound.parts, predicate, lambda inner, _: inner.value(element))
    found = sets.of_sequence(scope.code, members, node.at)
    return maps.of_pairs(scope.code, found, node.at) if element.kind == "maplet" else found


RULES: dict[str, Rule] = {
    **dict.fromkeys(("in_set", "not_in_set"), _in_set),
    **dict.fromkeys(("forall", "exists"), _quantifier),
    **dict.fromkeys(("set_comprehension", "map_comprehension"), _finite_comprehension),
    "exists1": _exists1,
    "iota": _iota,
    "comprehension": _sequence_comprehension,
}
