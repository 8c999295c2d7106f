"""The value of an expression whose variables all have values."""

import functools

from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.core.statements import Statement
from maa_harness.compiler.front.mathematics import integers, logic, operations
from maa_harness.compiler.front.mathematics.syntax import ABSENT, Node, unsupported
from maa_harness.compiler.front.mathematics.types import Value, Variants, mismatch
from maa_harness.compiler.front.z import functions, readings, relations, schemas, sets, toolkit
from maa_harness.compiler.front.z.scope import (
    NamedFunction,
    NamedSet,
    Rule,
    Scope,
    Slot,
)
from maa_harness.compiler.front.z.trees import characteristic, name_node, text_node
from maa_harness.compiler.front.z.variables import uses_of
from maa_harness.compiler.source import CompileError

_ARITHMETIC = {
    "add": Operator.ADD,
    "subtract": Operator.SUBTRACT,
    "multiply": Operator.MULTIPLY,
    "div": Operator.DIVIDE,
    "mod": Operator.MODULO,
}


def _name(scope: Scope, node: Node) -> Value:
    name = node.parts[0].text
    match scope.meaning(node):
        case Value() as value:
            return value
        case Slot(value=Value() as value):
            return value
        case NamedSet(type):
            return sets.of_type(scope, type, node.at)
        case NamedFunction() as function:
            return functions.listed(scope, node, function)
        case None if name in toolkit.OF_BAGS:
            raise unsupported(node.at, f"bags ({name})")
        case None if name not in (*toolkit.NAMES, "iter") and not uses_of(scope, node):
            raise CompileError(node.at, f"unknown name {name}")
    if uses_of(scope, node):
        return _bindings(scope, node)
    raise unsupported(node.at, f"a generic or infinite definition as a value ({name})")


def _bindings(scope: Scope, schema: Node) -> Value:
    return scope.value(Node("set", schema.at, (text_node(schema), Node(ABSENT, schema.at))))


def _arithmetic(scope: Scope, node: Node) -> Value:
    """Z's division rounds down, and the core's towards zero: they agree where it is exact."""
    code, at, (left, right) = scope.code, node.at, map(scope.value, node.parts)
    lowest = min(integers.bounds(left, at).low, integers.bounds(right, at).low)
    if node.kind in ("div", "mod") and integers.constant(right) == 0:
        logic.require(code, logic.truth(False), at, "division by zero")
        return right
    if node.kind == "div" and lowest < 0:
        left, right = code.atom(left), code.atom(right)
        excess = integers.compute(code, Operator.MODULO, left, right, at)
        left = integers.compute(code, Operator.SUBTRACT, left, excess, at)
    return integers.compute(code, _ARITHMETIC[node.kind], left, right, at)


def _if(scope: Scope, node: Node) -> Value:
    code, condition, branches = scope.code, scope.truth(node.parts[0]), []
    for part in node.parts[1:]:
        with code.block() as statements:
            branches.append((statements, scope.value(part)))
    model = readings.common_form([value.type for _, value in branches], node.parts[2].at)

    def branch(statements: list[Statement], value: Value) -> Value:
        code.emit(*statements)
        return readings.in_form_of(code, value, model, node.at)[0]

    then, otherwise = (functools.partial(branch, *each) for each in branches)
    return operations.choice(code, condition, then, otherwise, node.parts[2].at)


def _mu(scope: Scope, node: Node) -> Value:
    text, *body = node.parts
    schema = schemas.elaborate(scope, text)
    relations.establish(scope.code, schema.constraints)
    return scope.including(schema.slots).value(body[0] if body else characteristic(text))


def _theta(scope: Scope, node: Node) -> Value:
    if not (uses := uses_of(scope, node)):
        raise CompileError(node.at, f"{node.parts[0].text} is not a schema")
    ((schema, names),) = uses
    tag = schemas.binding_tag(scope, schema, node.parts[0].text, node.at)
    fields = [scope.value(name_node(names[it], node.at), type) for it, type in tag.fields.items()]
    return scope.code.construct(Variants((tag,)), fields)


def _sequence(scope: Scope, node: Node) -> Value:
    elements = _parts(scope, node)
    alike = readings.aligned(scope.code, elements, node.at) if elements else []
    return operations.sequence_of(scope.code, alike, node.at)


def _concatenation(scope: Scope, node: Node) -> Value:
    code, at = scope.code, node.at
    operands = [readings.as_sequence(code, value, at) for value in _parts(scope, node)]
    left, right = readings.aligned(code, operands, at)
    return operations.concatenation(code, left, right, at)


def _selection(scope: Scope, node: Node) -> Value:
    binding, name = scope.code.atom(scope.value(node.parts[0])), node.parts[1].text
    if not (tag := readings.binding_of(binding.type)) or name not in tag.fields:
        raise mismatch(node.at, f"a binding with a component {name}", binding.type)
    return readings.components(scope.code, binding)[name]


def _not_a_value(scope: Scope, node: Node) -> Value:
    raise unsupported(node.at, "this set as a value")


def _parts(scope: Scope, node: Node) -> list[Value]:
    return [scope.value(part) for part in node.parts]


RULES: dict[str, Rule] = {
    "name": _name,
    "number": lambda scope, node: integers.literal(scope.code, node.parts[0].text, node.at),
    **dict.fromkeys(_ARITHMETIC, _arithmetic),
    "minus": lambda scope, node: integers.negative(scope.code, scope.value(node.parts[0]), node.at),
    "if": _if,
    "let": lambda scope, node: scope.with_locals(node).value(node.parts[-1]),
    "mu": _mu,
    "theta": _theta,
    "selection": _selection,
    "tuple": lambda scope, node: operations.tuple_of(scope.code, _parts(scope, node), node.at),
    "sequence": _sequence,
    "cat": _concatenation,
    "instance": lambda scope, node: scope.value(Node("name", node.at, node.parts[:1])),
    **dict.fromkeys(("renamed", "delta", "xi"), _bindings),
    **dict.fromkeys(("seq", "seq1", "iseq", "bag"), _not_a_value),
    **sets.RULES,
    **functions.RULES,
}
