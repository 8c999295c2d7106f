"""Applying functions, and using them as relations.

A function that an axiom, a lambda or the toolkit gives is a rule: it is applied without being
listed, so its domain may be infinite. Composing or overriding a rule gives another. A rule is
listed only where its pairs are needed as a value.
"""

from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.front.mathematics import (
    integers,
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.code import call
from maa_harness.compiler.front.mathematics.membership import has_tag
from maa_harness.compiler.front.mathematics.subtyping import includes, join
from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.mathematics.types import (
    Integers,
    Product,
    Type,
    Value,
    describe,
    shape,
)
from maa_harness.compiler.front.z import (
    containment,
    finite,
    operators,
    readings,
    schemas,
    set_types,
    toolkit,
)
from maa_harness.compiler.front.z.scope import GenericFunction, NamedFunction, Rule, Scope
from maa_harness.compiler.front.z.trees import applied, name_node, name_of, relation_node, spine
from maa_harness.compiler.source import Position

_OUTSIDE = "the key is not in the domain"


def is_rule(scope: Scope, node: Node) -> bool:
    head, arguments = _spine(scope, node)
    match scope.meaning(head):
        case NamedFunction(domains=domains):
            return len(arguments) < len(domains)
        case GenericFunction():
            return not arguments
        case None if name_of(head) == "iter":
            return len(arguments) == 2 and is_rule(scope, arguments[1])
        case None if not arguments and head.kind in ("comp", "oplus"):
            return is_rule(scope, head.parts[0])
        case None if not arguments:
            return head.kind == "lambda" or name_of(head) in toolkit.NAMES
    return False


def _spine(scope: Scope, node: Node) -> tuple[Node, list[Node]]:
    """Actual generic parameters are dropped, as the arguments show them."""
    head, arguments = spine(node)
    head = scope.expanded(head)
    return (Node("name", head.at, head.parts[:1]) if head.kind == "instance" else head), arguments


def _held(scope: Scope, nodes: list[Node]) -> tuple[Scope, list[Node]]:
    """Evaluate terms once, and give names that stand for them."""
    names = []
    for node in nodes:
        scope, name = scope.holding(scope.value(node), node.at)
        names.append(name)
    return scope, names


def apply(scope: Scope, node: Node) -> Value:
    at, (head, arguments) = node.at, _spine(scope, node)
    meaning, name = scope.meaning(head), name_of(head)
    if isinstance(meaning, GenericFunction):
        scope, arguments = _held(scope, arguments)
        meaning = meaning.instance([scope.value(each).type for each in arguments])
    first, *rest = arguments
    if isinstance(meaning, NamedFunction):
        if len(arguments) < len(meaning.domains):
            return listed(scope, applied(head, *arguments), meaning, len(arguments))
        pairs = zip(arguments, meaning.domains, strict=False)
        values = [value for each, domain in pairs for value in _parameters(scope, each, domain)]
        value, rest = (
            call(meaning.function, values, meaning.result, at),
            arguments[len(meaning.domains) :],
        )
    elif meaning is None and name in toolkit.NAMES:
        value = toolkit.apply(scope, name, first, at)
    elif meaning is None and name == "iter" and rest:
        return _iterated(scope, first, rest[0], rest[1:])
    elif head.kind == "inverse" and (tag := scope.tag(head.parts[0])):
        made = scope.code.atom(scope.value(first))
        logic.require(scope.code, has_tag(scope.code, made, tag, at), at, _OUTSIDE)
        (value,) = scope.code.fields(made, [*tag.fields.values()], tag)
    elif head.kind != "name" and is_rule(scope, head):
        return _apply_rule(*_held(scope, arguments), head)
    else:
        value, rest = scope.value(head), arguments
    for argument in rest:
        value = _look_up(scope, value, argument, at)
    return value


def _parameters(scope: Scope, argument: Node, domain: Type) -> list[Value]:
    """A function on a product takes its parts."""
    code, at = scope.code, argument.at
    if not isinstance(domain, Product):
        return [scope.value(argument, domain)]
    if argument.kind == "tuple" and len(argument.parts) == len(domain.parts):
        return list(map(scope.value, argument.parts, domain.parts))
    parts = operations.components(code, code.atom(scope.value(argument)), len(domain.parts), at)
    return [readings.fit(code, it, type, at) for it, type in zip(parts, domain.parts, strict=True)]


def _look_up(scope: Scope, whole: Value, argument: Node, at: Position) -> Value:
    code = scope.code
    if readings.is_sequence(whole):
        return sequences.index(code, whole, scope.value(argument), at)
    pairs, key = readings.as_listed(code, whole, at), code.atom(scope.value(argument))

    def has_key(pair: Value) -> Value:
        return readings.equal(code, operations.components(code, pair, 2, at)[0], key, at)

    found = code.atom(maps.values_in_order(code, sets.select(code, pairs, has_key, at), at))
    logic.require(code, sequences.has_elements(code, found), at, _OUTSIDE)
    value, others = sequences.head_and_tail(code, found, at)
    logic.require(code, sequences.is_empty(code, others), at, "the key has several values")
    return value


def _apply_rule(scope: Scope, arguments: list[Node], rule: Node) -> Value:
    at, (first, *rest), (left, right) = rule.at, arguments, rule.parts
    if rule.kind == "comp":
        return scope.value(applied(right, applied(left, first), *rest))
    if rule.kind == "oplus":
        is_new = relation_node(first, r"\in", applied(name_node(r"\dom", at), right))
        return scope.value(
            Node("if", at, (is_new, applied(right, *arguments), applied(left, *arguments)))
        )
    inner, demands = containment.bound(scope, left, scope.value(first))
    logic.require(scope.code, schemas.all_hold(demands), at, _OUTSIDE)
    return inner.value(applied(right, *rest))


def _iterated(scope: Scope, times: Node, relation: Node, arguments: list[Node]) -> Value:
    code, at, count = scope.code, times.at, scope.value(times)
    if not arguments or not is_rule(scope, relation):
        value = scope.value(relation)
        if isinstance(shape(value.type), Integers):
            return integers.compute(code, Operator.POWER, value, count, at)
        scope, name = scope.holding(operators.iterated(scope, value, count, at), at)
        return scope.value(applied(name, *arguments))

    def step(state: Value) -> Value:
        inner, name = scope.holding(state, at)
        return inner.value(applied(relation, name))

    count, start = code.atom(count), scope.value(arguments[0])
    message = "not supported: iterating a function backwards"
    logic.require(code, toolkit.is_natural(scope, count, at), at, message)
    with code.block():
        type = step(start).type
        type = join(type, readings.reading(start.type, type), at)
        if not includes(type, step(code.variable("state", type)).type):
            type = set_types.widest(type)
    state = code.assign(code.variable("state", type), readings.fit(code, start, type, at))
    with sequences.count_through(code, integers.number(code, 1), count, at, logic.truth(False)):
        code.assign(state, readings.fit(code, step(state), type, at))
    scope, name = scope.holding(state, at)
    return scope.value(applied(name, *arguments[1:]))


def listed(scope: Scope, node: Node, function: NamedFunction, given: int = 0) -> Value:
    """The pairs of a total function on a small set, after some of its arguments are given."""
    code, at, domain = scope.code, node.at, function.domains[given]
    if not function.is_total or finite.count(domain) > finite.MAX_TRIED:
        kind = f"a function on {describe(domain)}" if function.is_total else "a partial function"
        raise unsupported(at, f"{kind} as a value ({function.function.name})")
    with (
        sequences.collecting(code, at) as found,
        finite.each(code, domain, at, logic.truth(False)) as key,
    ):
        inner, name = scope.holding(key, at)
        found.add(operations.tuple_of(code, [key, inner.value(applied(node, name))], at))
    return sets.of_sequence(code, found.sequence, at)


def _in_domain(scope: Scope, rule: Node, value: Value) -> Value:
    """As far as its declaration says. Where a partial function has no value, applying it fails."""
    head, arguments = _spine(scope, rule)
    if isinstance(meaning := scope.meaning(head), NamedFunction):
        if not arguments and (domain := scope.globals.domains.get(meaning.function)):
            return containment.contains(scope, name_node(domain, rule.at), value)
        return readings.is_in(scope.code, value, meaning.domains[len(arguments)], rule.at)
    if head.kind == "lambda":
        return schemas.all_hold(containment.bound(scope, head.parts[0], value)[1])
    if meaning is None and name_of(head) == "succ":
        return toolkit.is_natural(scope, value, rule.at)
    return logic.truth(True)


def _at(scope: Scope, rule: Node, value: Value) -> Value:
    inner, name = scope.holding(value, rule.at)
    return inner.value(applied(rule, name))


def _composition(scope: Scope, node: Node) -> Value:
    code, at, (first, second) = scope.code, node.at, node.parts
    pairs = code.atom(scope.value(first))
    if not is_rule(scope, second):
        return operators.composed(scope, pairs, scope.value(second), at)
    if sets.is_always_empty(code, pairs := readings.as_listed(code, pairs, at), at):
        return pairs
    with sequences.collecting(code, at) as found, sets.walk(code, pairs, at) as pair:
        key, middle = map(code.atom, operations.components(code, pair, 2, at))
        with logic.only_if(code, _in_domain(scope, second, middle)):
            found.add(operations.tuple_of(code, [key, _at(scope, second, middle)], at))
    return sets.of_sequence(code, found.sequence, at)


def _image(scope: Scope, node: Node) -> Value:
    rule, chosen = node.parts
    if not is_rule(scope, rule):
        return operators.image(scope, node)
    return maps.side(scope.code, _composition(scope, _from(chosen, rule)), maps.RANGE, node.at)


def _domain_restriction(scope: Scope, node: Node) -> Value:
    chosen, rule = node.parts
    if is_rule(scope, rule) and (pairs := scope.value_if_supported(_from(chosen, rule))):
        return pairs
    return operators.RULES["dres"](scope, node)


def _from(chosen: Node, rule: Node) -> Node:
    return Node("comp", rule.at, (Node("id", chosen.at, (chosen,)), rule))


RULES: dict[str, Rule] = {
    **operators.RULES,
    "apply": apply,
    "comp": _composition,
    "image": _image,
    "dres": _domain_restriction,
}
