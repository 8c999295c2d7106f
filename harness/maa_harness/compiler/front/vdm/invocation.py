"""Calling an operation."""

from collections.abc import Sequence
from dataclasses import dataclass

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Invoke
from maa_harness.compiler.front.mathematics.code import Code, call, variable_of
from maa_harness.compiler.front.mathematics.syntax import unsupported
from maa_harness.compiler.front.mathematics.types import Type, Value
from maa_harness.compiler.front.vdm.cells import State
from maa_harness.compiler.front.vdm.modules import Definition
from maa_harness.compiler.source import Position


@dataclass(frozen=True)
class Operation:
    function: Function
    parameters: tuple[Type, ...]
    result: Type | None
    uses: tuple[Definition, ...]
    changes: tuple[Definition, ...]

    def call(
        self, code: Code, state: State, arguments: Sequence[Value], at: Position
    ) -> Value | None:
        """Write the call here, as its place among assignments matters."""
        if not all(field in state for field in self.uses):
            name = self.function.name
            raise unsupported(at, f"a function or value that uses the state, by calling {name}")
        arguments = [*arguments, *(state[field].variable for field in self.uses)]
        if self.result and not self.changes:
            return code.atom(call(self.function, arguments, self.result, at), "result")
        results = [code.variable("result", self.result)] if self.result else []
        targets = [*results, *(state[field].variable for field in self.changes)]
        expressions = tuple(argument.expression for argument in arguments)
        code.emit(Invoke(self.function, expressions, tuple(map(variable_of, targets))))
        return results[0] if results else None
