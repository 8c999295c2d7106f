"""Assignments, and the calls that are statements: those that may have outputs."""

from collections.abc import Sequence

from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.statements import Assign, Invoke, Statement
from maa_harness.compiler.front.lnt import expressions
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.flow import Local
from maa_harness.compiler.front.lnt.frame import Frame
from maa_harness.compiler.front.lnt.inference import Inference, Node
from maa_harness.compiler.front.lnt.scope import Type
from maa_harness.compiler.source import CompileError, Position


def assignment(frame: Frame, target: s.LntTerm, value: s.LntTerm) -> Statement:
    # `A [I] := V` is `A := A with V at I`, and likewise for a field.
    while isinstance(target, s.Apply) and target.arguments and target.name[0] in "[.":
        name = s.STORE if target.name == s.INDEX else f".{{{target.name[1:]}}}"
        value = s.Apply(target.at, name, [*target.arguments, value])
        target = target.arguments[0]
    local = frame.variable(target)
    node = Inference(frame).infer(value)
    operation = node.as_type(local.type).operation
    if operation and operation.has_outputs:
        return invocation(frame, node, local.type, [(local, target.at)])
    statement = Assign(local.variable, expressions.lower(frame, node, local.type))
    frame.flow.store(local, target.at)
    return statement


def invocation(
    frame: Frame, node: Node, type: Type, result: Sequence[tuple[Local, Position]] = ()
) -> Invoke:
    """A call that is read as having `type`, and whose result, if any, goes to `result`."""
    reading = node.as_type(type)
    operation = reading.operation
    assert operation and operation.function
    outputs = list(result)
    targets = [local.variable for local, _ in result]
    arguments = []
    for part, parameter in zip(node.arguments(reading), operation.parameters, strict=True):
        if parameter.passing is s.Passing.OUT and _is_discarded(part):
            targets.append(Variable(parameter.name, parameter.type.sort))
        elif parameter.passing is not s.Passing.IN:
            outputs.append((frame.variable(part.term), part.term.at))
            targets.append(outputs[-1][0].variable)
        if parameter.passing is not s.Passing.OUT:
            arguments.append(expressions.lower(frame, part, parameter.type))
    seen = set()
    for local, at in outputs:
        if local in seen:
            raise CompileError(at, f"variable {local.name} is passed as two outputs of one call")
        seen.add(local)
        frame.flow.store(local, at)
    return Invoke(operation.function, tuple(arguments), tuple(targets))


def _is_discarded(node: Node) -> bool:
    term = node.term
    return isinstance(term.term if isinstance(term, s.Typed) else term, s.Anything)
