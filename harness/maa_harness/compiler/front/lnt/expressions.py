"""The downward pass over a term: given its type, the core expression."""

from maa_harness.compiler.core.expressions import (
    Expression,
    Number,
    Operator,
    Primitive,
    Text,
)
from maa_harness.compiler.core.sorts import NumberSort, Origin
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.frame import Frame
from maa_harness.compiler.front.lnt.inference import Inference, Node
from maa_harness.compiler.front.lnt.scope import NOTHING, Type
from maa_harness.compiler.source import CompileError

_MAX_LITERAL = 2**64


def expression(frame: Frame, term: s.LntTerm, type: Type) -> Expression:
    return lower(frame, Inference(frame).infer(term), type)


def condition(frame: Frame, term: s.LntTerm) -> Expression:
    return expression(frame, term, frame.overloads.predefined.bool)


def value(frame: Frame, node: Node) -> tuple[Expression, Type]:
    """A term whose type nothing around it settles."""
    type = node.only_type()
    if type is NOTHING:
        raise CompileError(node.term.at, "this call has no result")
    return lower(frame, node, type), type


def lower(frame: Frame, node: Node, type: Type) -> Expression:
    reading, term = node.as_type(type), node.term
    if operation := reading.operation:
        if not node.parts:
            return operation.build((), term.at)
        if operation.function and operation.has_outputs:
            message = f"a call with outputs is not an expression: write X := {operation.name} (...)"
            raise CompileError(term.at, message)
        pairs = zip(node.arguments(reading), operation.parameters, strict=True)
        arguments = tuple([lower(frame, part, parameter.type) for part, parameter in pairs])
        return operation.build(arguments, term.at)
    if local := node.local:
        frame.flow.read(local, term.at)
        return frame.matched.get(local, local.variable)
    match term:
        case s.Typed():
            return _coerced(frame, node.parts[0], type)
        case s.String():
            return type.admit(Text(term.value, type.sort), term.at)
        case s.Numeral() | s.Character():
            return type.admit(_number(frame, term, type), term.at)
    raise CompileError(term.at, "a pattern is not a value")


def _coerced(frame: Frame, node: Node, type: Type) -> Expression:
    """`V of T` also converts to a range or predicate type, and back."""
    related = [each for each in node.readings.of if each.root is type.root]
    if type in related or not related:
        return lower(frame, node, type)
    source = min(related, key=lambda each: node.readings.of[each].cost)
    return type.converted((lower(frame, node, source),), node.term.at)


def _number(frame: Frame, term: s.Numeral | s.Character, type: Type) -> Expression:
    """A number that is out of range overflows when it is reached, as it does under CADP."""
    sort, number = type.sort, term.value
    assert isinstance(sort, NumberSort)
    if sort.low <= number <= sort.high:
        return Number(number, sort)
    if abs(number) > _MAX_LITERAL:
        raise CompileError(term.at, out_of_range(number, type))
    frame.warn(term.at, out_of_range(number, type))
    if type in frame.overloads.predefined.unchecked:
        return Number((number - sort.low) % (sort.high - sort.low + 1) + sort.low, sort)
    exact = NumberSort("numeral", term.at, min(number, 0), max(number, 0), origin=Origin.DERIVED)
    return Primitive(Operator.CONVERT, (Number(number, exact),), sort, term.at)


def out_of_range(number: int, type: Type) -> str:
    assert isinstance(type.sort, NumberSort)
    message = f"{number} overflows {type.name}, which is {type.sort.low} .. {type.sort.high}"
    if type.base is None:
        message += f" (the main module's !{type.name.lower()}_bits sets that)"
    return message
