"""Composition and iteration, of functions and of maps."""

from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.front.mathematics import (
    integers,
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import coerce, listing
from maa_harness.compiler.front.mathematics.subtyping import join
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import (
    NATURAL,
    Closure,
    Functions,
    Integers,
    Maps,
    Product,
    Value,
    mismatch,
    shape,
    signature_of,
)
from maa_harness.compiler.front.vdm import callees
from maa_harness.compiler.front.vdm.scope import Rule, Scope
from maa_harness.compiler.source import Position

_COMPOSABLE = (Maps, Functions, Closure)


def _composition(scope: Scope, node: Node) -> Value:
    output, at = scope.definitions, node.at
    outer, inner = (scope.code.atom(scope.operand(part, _COMPOSABLE)) for part in node.parts)
    if all(isinstance(shape(each.type), Maps) for each in (outer, inner)):
        return _after(scope.code, outer, inner, at)
    result, first = _unary(outer, at).result, signature_of(inner.type)
    if first is None:
        raise mismatch(node.parts[1].at, "a function", inner.type)

    def both(second: Value, first: Value, *arguments: Value) -> Value:
        return callees.apply(output, second, [callees.apply(output, first, arguments, at)], at)

    signature = Functions(first.parameters, result)
    return callees.combinator(output, "comp", [outer, inner], signature, both, at)


def _unary(function: Value, at: Position) -> Functions:
    signature = signature_of(function.type)
    if signature is None or len(signature.parameters) != 1:
        raise mismatch(at, "a number, a map or a function of one argument", function.type)
    return signature


def _after(code: Code, outer: Value, inner: Value, at: Position) -> Value:
    """The map that applies `inner`, and then `outer`."""
    if sets.is_always_empty(code, outer, at):
        is_empty = sequences.is_empty(code, listing(code, inner, at))
        logic.require(code, is_empty, at, "the key is not in the domain")
        return outer

    def maplet(pair: Value) -> Value:
        key, middle = operations.components(code, pair, 2, at)
        return operations.tuple_of(code, [key, maps.apply(code, outer, middle, at)], at)

    return maps.of_pairs(code, sets.image(code, inner, maplet, at), at)


def _power(scope: Scope, node: Node) -> Value:
    code, at = scope.code, node.at
    base = scope.operand(node.parts[0], (Integers, *_COMPOSABLE))
    exponent = scope.operand(node.parts[1], Integers)
    if not isinstance(shape(base.type), _COMPOSABLE):
        return integers.compute(code, Operator.POWER, base, exponent, at)
    base, count = code.atom(base), code.atom(coerce(code, exponent, NATURAL, at))
    if isinstance(shape(base.type), Maps):
        return _repeated_map(code, base, count, at)
    signature = _unary(base, at)
    type = join(signature.parameters[0], signature.result, at, mixing=True)

    def repeat(function: Value, times: Value, start: Value) -> Value:
        result = code.assign(code.variable("result", type), coerce(code, start, type, at))
        with sequences.count_through(code, integers.number(code, 1), times, at, logic.truth(False)):
            following = callees.apply(scope.definitions, function, [result], at)
            code.assign(result, coerce(code, following, type, at))
        return result

    signature = Functions(signature.parameters, type)
    return callees.combinator(scope.definitions, "**", [base, count], signature, repeat, at)


def _repeated_map(code: Code, step: Value, count: Value, at: Position) -> Value:
    form = shape(step.type)
    if not isinstance(form, Maps) or not isinstance(form.element, Product):
        return step
    key, value = form.element.parts
    type = Maps(Product((key, join(key, value, at, mixing=True))))

    def to_itself(pair: Value) -> Value:
        return operations.tuple_of(code, operations.components(code, pair, 2, at)[:1] * 2, at)

    identity = maps.of_pairs(code, sets.image(code, step, to_itself, at), at)
    result = code.assign(code.variable("result", type), coerce(code, identity, type, at))
    with sequences.count_through(code, integers.number(code, 1), count, at, logic.truth(False)):
        code.assign(result, coerce(code, _after(code, step, result, at), type, at))
    return result


RULES: dict[str, Rule] = {"comp": _composition, "power": _power}
