"""Tests for arguments that come from outside the text, such as a driver's.

Within the text, a record is checked when it is made, and a set is always sorted. A value from
outside has only the right sort, so these tests look at every part of it.
"""

from collections.abc import Callable, Sequence

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.front.mathematics import logic, operations, sequences, unions
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import by_tag, convert, listing
from maa_harness.compiler.front.mathematics.order import precedes
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    Finite,
    Maps,
    Mixed,
    Product,
    Restricted,
    Sequences,
    Tag,
    Type,
    Value,
    Variants,
    describe,
    parts_of,
    unrestricted,
)
from maa_harness.compiler.source import Position


def guard_parameters(code: Code, function: Function, types: Sequence[Type]) -> None:
    """Callers check a parameter's type. Let those outside the text do so too."""

    def tests() -> list[Function | None]:
        found = [_test_of(code, type, function.at) for type in types]
        code.settle()
        return found

    function.parameter_tests = tests


def _test_of(code: Code, type: Type, at: Position) -> Function | None:
    if not _is_narrower_than_its_sort(type):
        return None
    value = code.variable("value", unrestricted(type))
    test = code.declare(describe(type), at, [value], BOOLEAN, Origin.DERIVED)
    code.define(test, lambda: _is_valid(code, Value(value.expression, type), at))
    return test


def _is_narrower_than_its_sort(type: Type) -> bool:
    found, seen = [type], {type}
    for each in found:
        if isinstance(each, Restricted | Finite):
            return True
        parts = set(parts_of(each))
        for tag in each.tags if isinstance(each, Variants) else ():
            parts |= {*tag.fields.values(), *filter(None, [tag.declared_type()])}
        found += parts - seen
        seen |= parts
    return False


def _is_valid(code: Code, value: Value, at: Position) -> Value:
    """Whether a value is of the type that it claims."""
    if not _is_narrower_than_its_sort(value.type):
        return logic.truth(True)
    return code.helper("belongs", at, [value], BOOLEAN, lambda it: _test(code, it, at))


def _test(code: Code, value: Value, at: Position) -> Value:
    match value.type:
        case Restricted(base=base, holds=holds):
            plain = Value(value.expression, base)
            return operations.both(code, _is_valid(code, plain, at), lambda: holds(plain), at)
        case Product(parts):
            return logic.conjunction([_is_valid(code, it, at) for it in code.fields(value, parts)])
        case Sequences(element) if element:
            return _every(code, value, at, lambda each, _: _is_valid(code, each, at))
        case Finite(element) if element:
            listed, is_map = code.atom(listing(code, value, at)), isinstance(value.type, Maps)
            return logic.conjunction(
                [_is_valid(code, listed, at), _rises(code, listed, is_map, at)]
            )
        case Mixed():
            return unions.by_member(code, value, BOOLEAN, at, lambda it: _is_valid(code, it, at))
        case Variants(tags):
            return by_tag(code, value, tags, BOOLEAN, at, lambda tag: _record(code, value, tag, at))
    return logic.truth(True)


def _record(code: Code, value: Value, tag: Tag, at: Position) -> Value:
    fields = code.fields(value, [*tag.fields.values()], tag)
    valid = logic.conjunction([_is_valid(code, field, at) for field in fields])
    if not isinstance(declared := tag.declared_type(), Restricted):
        return valid
    return operations.both(
        code, valid, lambda: declared.holds(convert(code, value, declared.base, at)), at
    )


def _rises(code: Code, listed: Value, by_key: bool, at: Position) -> Value:
    def key(member: Value) -> Value:
        return operations.components(code, member, 2, at)[0] if by_key else member

    def precedes_next(member: Value, rest: Value) -> Value:
        following = sequences.head_and_tail(code, rest, at)[0]
        in_order = precedes(code, key(member), key(following), at)
        return logic.disjunction([sequences.is_empty(code, rest), in_order])

    return _every(code, listed, at, precedes_next)


def _every(code: Code, value: Value, at: Position, test: Callable[[Value, Value], Value]) -> Value:
    """Whether a test holds of each element and the rest of the sequence after it."""
    holds = code.assign(code.variable("holds", BOOLEAN), logic.truth(True))
    rest = code.assign(code.variable("rest", value.type), value)
    with sequences.loop(code) as leave_if:
        leave_if(logic.disjunction([sequences.is_empty(code, rest), logic.negation(holds)]))
        head, tail = sequences.head_and_tail(code, rest, at)
        element = code.atom(head, "element")
        code.assign(holds, test(element, code.assign(rest, tail)))
    return holds
