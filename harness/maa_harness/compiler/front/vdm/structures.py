"""Tuples, records, tokens and quotes."""

from collections.abc import Callable

from maa_harness.compiler.front.mathematics import operations
from maa_harness.compiler.front.mathematics.membership import coerce, has_tag, is_member
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import (
    Mismatch,
    Product,
    Tag,
    Type,
    Value,
    Variants,
    describe,
    mismatch,
    shape,
)
from maa_harness.compiler.front.vdm import tokens
from maa_harness.compiler.front.vdm.scope import Rule, Scope, member_of_kind
from maa_harness.compiler.source import CompileError, Position, Unsupported


def _tuple(scope: Scope, node: Node) -> Value:
    return operations.tuple_of(scope.code, [scope.value(part) for part in node.parts], node.at)


def _tuple_selection(scope: Scope, node: Node) -> Value:
    value, digits = scope.code.atom(scope.operand(node.parts[0], Product)), node.parts[1].text
    if not isinstance(type := shape(value.type), Product):
        raise mismatch(node.at, "a tuple", value.type)
    parts = {str(number): it for number, it in enumerate(scope.code.fields(value, type.parts), 1)}
    if digits not in parts:
        raise CompileError(node.parts[1].at, f"this tuple has only {len(parts)} components")
    return parts[digits]


def _constant(scope: Scope, node: Node) -> Value:
    return scope.code.construct(scope.definitions.types.constant(node.parts[0].text))


def _make(scope: Scope, tag: Tag, fields: list[Value], node: Node) -> Value:
    record = scope.code.construct(Variants((tag,)), fields)
    return coerce(scope.code, record, scope.definitions.types.declared_type(tag), node.at)


def _record(scope: Scope, node: Node) -> Value:
    maker, arguments = node.parts[0], node.parts[1].parts
    if maker.text == "mk_token":
        if len(arguments) != 1:
            raise CompileError(node.at, "a token holds one value")
        return tokens.make(scope.code, scope.value(arguments[0]), node.at)
    tag = scope.definitions.types.record(scope.module, maker)
    if len(arguments) != len(tag.fields):
        raise CompileError(node.at, f"{tag.name} has {len(tag.fields)} fields")
    return _make(scope, tag, list(map(scope.value, arguments, tag.fields.values())), node)


def records_with(type: Type, field: Node, at: Position) -> list[Tag]:
    """The kinds of record in a type that have this field."""
    if not isinstance(variants := shape(member_of_kind(type, Variants, at) or type), Variants):
        raise mismatch(at, "a record", type)
    if tags := [tag for tag in variants.tags if field.text in tag.fields]:
        return tags
    # Of a union, VDM's own tools do not always ask this before it is reached.
    error = Unsupported if len(variants.tags) > 1 else Mismatch
    raise error(field.at, f"{describe(type)} has no field {field.text}")


def fields_of(scope: Scope, value: Value, tag: Tag, at: Position) -> dict[str, Value]:
    record = coerce(scope.code, scope.code.atom(value), Variants((tag,)), at)
    return dict(zip(tag.fields, scope.code.fields(record, [*tag.fields.values()]), strict=True))


def _by_record(
    scope: Scope, record: Node, field: Node, outcome: Callable[[Tag, dict[str, Value]], Value]
) -> Value:
    """The outcome for whichever kind of record with this field a value is."""
    at, value = record.at, scope.code.atom(scope.value(record))

    def among(tag: Tag, *others: Tag) -> Value:
        if not others:
            return outcome(tag, fields_of(scope, value, tag, at))
        is_this = has_tag(scope.code, value, tag, at)
        return scope.choose(is_this, lambda: among(tag), lambda: among(*others), at)

    return among(*records_with(value.type, field, at))


def _field_selection(scope: Scope, node: Node) -> Value:
    record, field = node.parts
    return _by_record(scope, record, field, lambda _, fields: fields[field.text])


def _mu(scope: Scope, node: Node) -> Value:
    record, *modifications = node.parts

    def modified(tag: Tag, fields: dict[str, Value]) -> Value:
        scope.definitions.spend(node)
        for field, replacement in (modification.parts for modification in modifications):
            if field.text not in fields:
                raise CompileError(field.at, f"{tag.name} has no field {field.text}")
            fields[field.text] = scope.value(replacement, tag.fields[field.text])
        return _make(scope, tag, list(fields.values()), node)

    return _by_record(scope, record, modifications[0].parts[0], modified)


def _is(scope: Scope, node: Node) -> Value:
    if node.kind == "is":
        name, operand = node.parts
        type = scope.definitions.types.named(scope.module, name.text.removeprefix("is_"), name.at)
    else:
        operand, type = node.parts[0], scope.type(node.parts[1])
    return is_member(scope.code, scope.code.atom(scope.value(operand)), type, node.at)


RULES: dict[str, Rule] = {
    "tuple": _tuple,
    "maplet": _tuple,
    "tuple_selection": _tuple_selection,
    "quote": _constant,
    "record": _record,
    "field_selection": _field_selection,
    "mu": _mu,
    "is": _is,
    "is_of_type": _is,
    "narrow": lambda scope, node: scope.value(node.parts[0], scope.type(node.parts[1])),
}
