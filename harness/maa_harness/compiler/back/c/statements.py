"""Statements, and tail calls as jumps."""

import itertools
from collections.abc import Mapping, Sequence

from maa_harness.compiler.back.c.expressions import bind, value
from maa_harness.compiler.back.c.frame import Frame
from maa_harness.compiler.back.c.matching import write_match
from maa_harness.compiler.back.c.terms import TermTable, is_closed_print
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.calls import tail_invoke
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import assigned
from maa_harness.compiler.source import NeedsSolver

TAIL_CALLS_LEFT = "tail_calls_left"


class StatementWriter:
    def __init__(self, frame: Frame, terms: TermTable, entries: Mapping[Function, str]) -> None:
        """`entries` has a label for each function whose body is part of this C function."""
        self._frame = frame
        self._terms = terms
        self._entries = entries
        self._exits: dict[s.Label, str] = {}

    def block(self, block: s.Block) -> None:
        frame = self._frame
        last = tail_invoke(block)
        if last and last.function in self._entries:
            self.block(block[:-2])
            self._jump(last.function, last.arguments)
            return
        for closed, statements in itertools.groupby(block, is_closed_print):
            if closed:
                frame.out.line(self._terms.store(frame, list(statements)))
            else:
                for statement in statements:
                    self._statement(statement)

    def _statement(self, statement: s.Statement) -> None:
        frame, out = self._frame, self._frame.out
        match statement:
            case s.Assign():
                frame.assign(statement.target, value(frame, statement.value))
            case s.Invoke():
                self._invoke(statement)
            case s.If():
                with frame.block(f"if ({value(frame, statement.condition)})"):
                    self.block(statement.then)
                if statement.otherwise:
                    with frame.block("else"):
                        self.block(statement.otherwise)
            case s.Match():
                write_match(frame, statement, self.block)
            case s.Loop():
                self._exits[statement.label] = frame.names.fresh("after_", statement.label.name)
                frame.forget(assigned(statement.body))
                with frame.block("for (;;)"):
                    self.block(statement.body)
                out.line(f"{self._exits[statement.label]}:;")
            case s.Break():
                out.line(f"goto {self._exits[statement.label]};")
            case s.Return(values=(result,)):
                self._return(result)
            case s.Return():
                results = [value(frame, result) for result in statement.values]
                out.line(f"return {frame.unit.results(frame.function.results, results)};")
            case s.Assert():
                holds = value(frame, statement.condition)
                frame.fail_if(f"!{holds}", statement.message, statement.at, statement.rules_out)
            case s.Fail():
                out.line(frame.fail(statement.message, statement.at, statement.rules_out))
            case s.Print():
                printed = value(frame, statement.value)
                out.line(f"{frame.unit.structural.print(statement.value.sort, 'stdout', printed)};")
                out.line("putchar('\\n');")
            case s.Solve() if solution := frame.unit.improvements.solutions.get(statement):
                self.block(solution.statements)
            case s.Solve():
                raise NeedsSolver(
                    statement.at, "a relation with unknowns needs the solver; it has no C code"
                )

    def _invoke(self, invoke: s.Invoke) -> None:
        frame = self._frame
        arguments = [value(frame, argument) for argument in invoke.arguments]
        call = frame.unit.call(invoke.function, arguments, frame.where())
        if not invoke.targets:
            frame.out.line(f"{call};")
        elif len(invoke.targets) == 1:
            frame.assign(invoke.targets[0], call)
        else:
            results = frame.temporary(frame.unit.result_type(invoke.function.results), call)
            for index, target in enumerate(invoke.targets):
                frame.assign(target, f"{results}.r{index}")

    def _return(self, result: e.Expression) -> None:
        frame = self._frame
        match result:
            case e.Call() if result.function in self._entries:
                self._jump(result.function, result.arguments)
            case e.Conditional() if self._entries:
                with frame.block(f"if ({value(frame, result.condition)})"):
                    self._return(result.then)
                with frame.block("else"):
                    self._return(result.otherwise)
            case e.Let():
                bind(frame, result)
                self._return(result.body)
            case _:
                frame.out.line(f"return {value(frame, result)};")

    def _jump(self, function: Function, arguments: Sequence[e.Expression]) -> None:
        frame = self._frame
        values = [value(frame, argument) for argument in arguments]
        if known := frame.already_computed(frame.unit.call(function, values, "")):
            frame.out.line(f"return {known};")
            return
        # All the arguments are copied before any parameter changes.
        c_types = (frame.unit.layouts.c_type(argument.sort) for argument in arguments)
        values = list(map(frame.temporary, c_types, values))
        for parameter, new in zip(function.parameters, values, strict=True):
            frame.out.line(f"{frame.variable(parameter)} = {new};")
        frame.out.line(f"SPEC_COUNT_TAIL_CALL({TAIL_CALLS_LEFT}, {frame.where()});")
        frame.out.line(f"goto {self._entries[function]};")
