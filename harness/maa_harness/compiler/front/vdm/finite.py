"""The operators on finite sets and maps."""

from collections.abc import Callable

from maa_harness.compiler.front.mathematics import (
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.membership import coerce, listing
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import (
    Maps,
    Sequences,
    Sets,
    Type,
    Value,
    mismatch,
    shape,
)
from maa_harness.compiler.front.vdm import binds
from maa_harness.compiler.front.vdm.scope import Rule, Scope, member_of_kind

_NOUNS: dict[type[Type], str] = {Sets: "a set", Maps: "a map", Sequences: "a sequence"}


def _operand(scope: Scope, node: Node, kind: type[Type]) -> Value:
    value = scope.code.atom(scope.operand(node, kind))
    if not isinstance(shape(value.type), kind):
        raise mismatch(node.at, _NOUNS[kind], value.type)
    return value


def _rule(operation: Callable[..., Value], *kinds: type[Type]) -> Rule:
    """The rule that applies `operation(code, *operands, at)` to operands of these kinds."""

    def rule(scope: Scope, node: Node) -> Value:
        operands = [_operand(scope, *each) for each in zip(node.parts, kinds, strict=True)]
        return operation(scope.code, *operands, node.at)

    return rule


def _range(scope: Scope, node: Node) -> Value:
    ends = binds.ends_of(scope, node)
    assert ends is not None
    return sets.of_range(scope.code, *ends, node.at)


def _combination(scope: Scope, node: Node) -> Value:
    left, right = (_operand(scope, part, Sets) for part in node.parts)
    return sets.combine(scope.code, node.kind, left, right, node.at)


def _subset(scope: Scope, node: Node) -> Value:
    code, (left, right) = scope.code, (_operand(scope, part, Sets) for part in node.parts)
    tests = [sets.is_subset(code, left, right, node.at)]
    if node.kind == "psubset":
        tests.append(logic.negation(operations.equal(code, left, right, node.at)))
    return logic.conjunction(tests)


def _restriction(scope: Scope, node: Node) -> Value:
    side, _, how = node.kind.partition("_")
    which = maps.DOMAIN if side == "domain" else maps.RANGE
    chosen = _operand(scope, node.parts[which], Sets)
    whole = _operand(scope, node.parts[1 - which], Maps)
    return maps.restrict(scope.code, whole, which, chosen, node.at, keep=how == "to")


def _pairs(scope: Scope, value: Value, node: Node) -> Value:
    return sets.of_sorted(scope.code, listing(scope.code, value, node.at), node.at)


def _munion(scope: Scope, node: Node) -> Value:
    left, right = (_pairs(scope, _operand(scope, part, Maps), node) for part in node.parts)
    pairs = sets.combine(scope.code, "union", left, right, node.at)
    return maps.of_pairs(scope.code, pairs, node.at)


def _family(scope: Scope, node: Node, kind: type[Type]) -> Value:
    """An operand that is a set of sets, or of maps."""
    family = _operand(scope, node.parts[0], Sets)
    if element := sequences.type_of(listing(scope.code, family, node.at), node.at).element:
        element = member_of_kind(element, kind, node.at) or element
        if not isinstance(shape(element), kind):
            raise mismatch(node.at, f"a set, each member of which is {_NOUNS[kind]}", family.type)
        return scope.code.atom(coerce(scope.code, family, Sets(element), node.at))
    return family


def _distributed(scope: Scope, node: Node) -> Value:
    operation = "union" if node.kind == "dunion" else "intersection"
    return sets.combine_all(scope.code, operation, _family(scope, node, Sets), node.at)


def _merge(scope: Scope, node: Node) -> Value:
    code, at = scope.code, node.at
    family = sets.image(code, _family(scope, node, Maps), lambda it: _pairs(scope, it, node), at)
    return maps.of_pairs(code, sets.combine_all(code, "union", family, at), at)


def _override(scope: Scope, node: Node) -> Value:
    code, at = scope.code, node.at
    old, new = (
        code.atom(scope.operand(node.parts[0], (Maps, Sequences))),
        _operand(scope, node.parts[1], Maps),
    )
    if isinstance(shape(old.type), Maps):
        return maps.override(code, old, new, at)
    return maps.override_sequence(code, old, _pairs(scope, new, node), at)


def _enumeration(scope: Scope, node: Node) -> Value:
    is_map = node.kind == "map_enumeration"
    members = [scope.value(part) for part in (node if is_map else node.parts[0]).parts]
    found = sets.enumeration(scope.code, members, node.at)
    return maps.of_pairs(scope.code, found, node.at) if is_map else found


RULES: dict[str, Rule] = {
    **dict.fromkeys(("set_enumeration", "map_enumeration"), _enumeration),
    **dict.fromkeys(("set_range", "inds"), _range),
    **dict.fromkeys(("union", "intersection", "difference"), _combination),
    **dict.fromkeys(("subset", "psubset"), _subset),
    **dict.fromkeys(("domain_to", "domain_by", "range_to", "range_by"), _restriction),
    "elems": _rule(sets.of_sequence, Sequences),
    "card": _rule(sets.size, Sets),
    "subsets": _rule(sets.power, Sets),
    **dict.fromkeys(("dunion", "dinter"), _distributed),
    "dom": _rule(lambda code, it, at: maps.side(code, it, maps.DOMAIN, at), Maps),
    "rng": _rule(lambda code, it, at: maps.side(code, it, maps.RANGE, at), Maps),
    "inverse": _rule(
        lambda code, it, at: maps.of_pairs(code, maps.swapped(code, it, at), at), Maps
    ),
    "munion": _munion,
    "merge": _merge,
    "override": _override,
}
