"""The term that `maa spec eval` is given."""

from dataclasses import replace

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Block, Print
from maa_harness.compiler.front.lnt import calls, expressions
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.flow import Flow
from maa_harness.compiler.front.lnt.frame import Frame
from maa_harness.compiler.front.lnt.inference import Inference
from maa_harness.compiler.front.lnt.overloads import Overloads
from maa_harness.compiler.front.lnt.parser import parse_term
from maa_harness.compiler.front.lnt.scope import NOTHING
from maa_harness.compiler.source import CompileWarning, Position, Source


def read_term(source: Source, overloads: Overloads, warnings: list[CompileWarning]) -> Function:
    """A function that prints the term's value, if it has one, and then each `?X` of a call.

    Warnings about the term are added to `warnings`.
    """
    at = Position(source, 1, 1)
    frame = Frame(overloads, Flow(at), checks_events=False, warnings=warnings)
    term = parse_term(source)
    if isinstance(term, s.Apply) and term.arguments:
        term = replace(term, arguments=[_unnamed_output(each) for each in term.arguments])
    node = Inference(frame).infer(term)
    type = node.only_type()
    operation = node.as_type(type).operation
    body: Block
    if operation and (type is NOTHING or operation.has_outputs):
        result = [] if type is NOTHING else [(frame.flow.declare("result", at, type), at)]
        invoke = calls.invocation(frame, node, type, result)
        body = (invoke, *map(Print, invoke.targets))
    else:
        body = (Print(expressions.lower(frame, node, type)),)
    return Function("the term", at, (), (), body, origin=Origin.DERIVED)


def _unnamed_output(argument: s.LntTerm) -> s.LntTerm:
    """An output's variable is not declared, so it takes the type of its parameter."""
    if isinstance(argument, s.Named):
        return replace(argument, term=_unnamed_output(argument.term))
    if isinstance(argument, s.Passed) and argument.passing is s.Passing.OUT:
        return replace(argument, term=s.Anything(argument.at))
    return argument
