"""Behaviours that are one sequence of outputs. Each process becomes a function that prints."""

from collections import ChainMap
from collections.abc import Mapping

from maa_harness.compiler.core.expressions import Expression, Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Assign, Block, If, Invoke, Print, Return, Statement
from maa_harness.compiler.front.lotos import syntax
from maa_harness.compiler.front.lotos.equations import declare_variables
from maa_harness.compiler.front.lotos.lexer import Token
from maa_harness.compiler.front.lotos.model import Model
from maa_harness.compiler.front.lotos.overloading import Resolver, Variables
from maa_harness.compiler.front.lotos.scopes import Scope
from maa_harness.compiler.front.lotos.signatures import SortSymbol, VariableSymbol
from maa_harness.compiler.front.lotos.terms import Values, lower_premise, lower_term
from maa_harness.compiler.source import CompileError

_OPERATORS = {
    "|||": "parallel composition `|||`",
    "||": "parallel composition `||`",
    "|": "parallel composition `|[...]|`",
    "par": "parallel composition `par`",
    "[]": "the choice `[]`",
    "choice": "`choice`",
    "[>": "disabling `[>`",
    ">>": "enabling `>>`",
    "hide": "`hide`",
    "?": "the input offer `?`",
}

Processes = ChainMap[str, syntax.Process]


class Behaviours:
    def __init__(self, model: Model, scopes: Mapping[syntax.Process, Scope]) -> None:
        self._model = model
        self._scopes = scopes
        self._values: Values = {}
        self._parameters = {
            process: declare_variables(process.parameters, scope)
            for process, scope in scopes.items()
        }
        self._functions = {
            process: Function(
                process.name.text, process.name.at, tuple(map(self._variable, own.values())), ()
            )
            for process, own in self._parameters.items()
        }
        # Why the behaviour cannot be run, if it cannot. The data can be used all the same.
        self.refusal: CompileError | None = None

    def main(self, specification: syntax.Process) -> Function | None:
        self._define(specification, ChainMap())
        if specification.parameters and specification.behaviour:
            self.refusal = self.refusal or CompileError(
                specification.parameters[0].name.at,
                "a specification with value parameters cannot be run",
            )
        if self.refusal or specification.behaviour is None:
            return None
        return self._functions[specification]

    def _variable(self, symbol: VariableSymbol) -> Variable:
        variable = self._values[symbol] = Variable(symbol.name.text, self._model.sort(symbol.sort))
        return variable

    def _define(self, process: syntax.Process, outer: Processes) -> None:
        visible = outer.new_child()
        for inner in process.processes:
            if visible.maps[0].setdefault(inner.name.key, inner) is not inner:
                raise CompileError(inner.name.at, f"process {inner.name.text} is defined twice")
        self._functions[process].body = self._sequence(process, visible)
        for inner in process.processes:
            self._define(inner, visible)

    def _sequence(self, process: syntax.Process, visible: Processes) -> Block:
        resolver = Resolver(self._scopes[process])
        variables: Variables = self._parameters[process]
        statements: list[Statement] = []

        def value(term: syntax.ValueExpression, sort: SortSymbol | None = None) -> Expression:
            return lower_term(resolver.term(term, variables, sort), self._values, self._model)

        step = process.behaviour
        while isinstance(step, syntax.Action | syntax.Guarded | syntax.Let):
            if isinstance(step, syntax.Action):
                statements += [Print(value(offer)) for offer in step.offers]
            elif isinstance(step, syntax.Guarded):
                sides = resolver.premise(step.guard, variables)
                holds = lower_premise(sides, self._values, self._model)
                statements.append(If(holds, (), (Return(()),)))
            else:
                bound = declare_variables([each for each, _ in step.bindings], resolver.scope)
                for declaration, term in step.bindings:
                    symbol = bound[declaration.name.key]
                    statements.append(Assign(self._variable(symbol), value(term, symbol.sort)))
                variables = {**variables, **bound}
            step = step.then
        if isinstance(step, syntax.Instantiation):
            callee = self._callee(step, visible)
            sorts = [parameter.sort for parameter in self._parameters[callee].values()]
            arguments = tuple(map(value, step.arguments, sorts))
            statements.append(Invoke(self._functions[callee], arguments, ()))
        elif isinstance(step, syntax.Unsupported):
            self.refusal = self.refusal or _refusal(step.operator)
        return tuple(statements)

    def _callee(self, call: syntax.Instantiation, visible: Processes) -> syntax.Process:
        name = call.name
        if name.key not in visible:
            raise CompileError(name.at, f"unknown process {name.text}")
        wanted = len(self._parameters[visible[name.key]])
        if wanted != len(call.arguments):
            raise CompileError(
                name.at, f"process {name.text} takes {wanted} values, not {len(call.arguments)}"
            )
        return visible[name.key]


def _refusal(operator: Token) -> CompileError:
    return CompileError(
        operator.at,
        f"{_OPERATORS[operator.key]} is not supported: a behaviour must be one sequence of "
        "outputs, without concurrency or choice; `maa spec eval` can still use this file's data",
    )
