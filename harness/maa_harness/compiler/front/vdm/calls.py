"""Names, and applying a function, an operation, a sequence or a map."""

from collections.abc import Sequence

from maa_harness.compiler.front.mathematics import maps, sequences
from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.mathematics.types import (
    Closure,
    Functions,
    Integers,
    Maps,
    Product,
    Sequences,
    Type,
    Value,
    shape,
    signature_of,
)
from maa_harness.compiler.front.vdm import callees, patterns
from maa_harness.compiler.front.vdm.callees import Callee
from maa_harness.compiler.front.vdm.cells import Cell
from maa_harness.compiler.front.vdm.functions import lambda_function
from maa_harness.compiler.front.vdm.invocation import Operation
from maa_harness.compiler.front.vdm.scope import Meaning, Rule, Scope
from maa_harness.compiler.source import CompileError


def _meaning(scope: Scope, node: Node) -> Meaning:
    if node.kind == "name":
        return scope.meaning(node.parts[0])
    if node.kind != "instance":
        return scope.value(node)
    if node.parts[0].kind != "name":
        raise CompileError(node.at, "only a function's name takes types in square brackets")
    return scope.meaning(node.parts[0].parts[0], node.parts[1:])


def _as_value(meaning: Meaning, node: Node) -> Value:
    if isinstance(meaning, Operation):
        raise unsupported(node.at, f"operations as values ({meaning.function.name})")
    if isinstance(meaning, Callee):
        return meaning.closure()
    return meaning.read(node.at) if isinstance(meaning, Cell) else meaning


def _name(scope: Scope, node: Node) -> Value:
    return _as_value(_meaning(scope, node), node)


def _old_name(scope: Scope, node: Node) -> Value:
    if (name := f"{node.parts[0].text}~") not in scope.locals:
        cause = "is only for a field of the state, in the postcondition of an operation"
        raise CompileError(node.at, f"{name} {cause}")
    return _as_value(scope.locals[name], node)


def _arguments(node: Node, parameters: Sequence[Type]) -> tuple[Node, ...]:
    applied, arguments, count = node.parts[0], node.parts[1].parts, len(parameters)
    if len(arguments) != count:
        name = applied.parts[0] if applied.kind == "instance" else applied
        subject = name.parts[0].text if name.kind == "name" else "this function"
        message = f"{subject} takes {count} argument{'s' * (count != 1)}, not {len(arguments)}"
        raise CompileError(node.at, message)
    return arguments


def invoke(scope: Scope, operation: Operation, node: Node) -> Value | None:
    values = list(map(scope.value, _arguments(node, operation.parameters), operation.parameters))
    return operation.call(scope.code, scope.state, values, node.at)


def _apply(scope: Scope, node: Node) -> Value:
    code, at, meaning = scope.code, node.at, _meaning(scope, node.parts[0])
    if isinstance(meaning, Operation):
        return invoke(scope, meaning, node) or code.construct(
            scope.definitions.types.constant("()")
        )
    if isinstance(meaning, Callee) and len(meaning.groups) == 1:
        types = meaning.parameters
        return meaning.call(list(map(scope.argument, _arguments(node, types), types)), at)
    applied = scope.narrowed(_as_value(meaning, node), (Maps, Sequences, Functions, Closure), at)
    if signature := signature_of(applied.type):
        types = signature.parameters
        values = list(map(scope.argument, _arguments(node, types), types))
        return callees.apply(scope.definitions, applied, values, at)
    type, arguments = shape(applied.type), node.parts[1].parts
    if not isinstance(type, Maps):
        sequences.type_of(applied, at)
    if len(arguments) != 1:
        raise CompileError(
            at, "a map takes one key" if isinstance(type, Maps) else "a sequence takes one index"
        )
    if not isinstance(type, Maps):
        position, cursor = scope.operand(arguments[0], Integers), scope.cursor(node.parts[0])
        if cursor:
            return cursor.index(code, position, at)
        return sequences.index(code, applied, position, at)
    key = scope.value(arguments[0])
    if isinstance(type.element, Product):
        patterns.require_comparable(type.element.parts[0], key.type, at)
    return maps.apply(code, applied, key, at)


RULES: dict[str, Rule] = {
    "name": _name,
    "instance": _name,
    "old_name": _old_name,
    "apply": _apply,
    "lambda": lambda_function,
}
