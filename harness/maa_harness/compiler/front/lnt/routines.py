"""Declaring functions and processes, and then giving them their bodies."""

from dataclasses import dataclass

from maa_harness.compiler.core.expressions import Call, Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, Origin
from maa_harness.compiler.core.statements import Invoke, Return
from maa_harness.compiler.front.lnt import pragmas
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.flow import Flow
from maa_harness.compiler.front.lnt.frame import Frame, refuse_repeats
from maa_harness.compiler.front.lnt.overloads import Overloads
from maa_harness.compiler.front.lnt.scope import NOTHING, Operation, Parameter, Scope, Type
from maa_harness.compiler.front.lnt.statements import Body, reports_stop
from maa_harness.compiler.source import CompileError, CompileWarning

_PASSING = {"out": s.Passing.OUT, "out var": s.Passing.OUT, "in out": s.Passing.IN_OUT}


@dataclass
class Declared:
    routine: s.Routine
    operation: Operation
    function: Function
    # To C, a function with outputs is several functions, one for each result.
    parts: list[Function]

    def stand_for(self, actual: Function) -> None:
        """Make a virtual routine call the one that it announced."""
        function = self.function
        results = tuple(Variable("result", sort) for sort in function.results)
        function.body = (Invoke(actual, function.parameters, results), Return(results))

    def define(self, overloads: Overloads) -> list[CompileWarning]:
        routine, function = self.routine, self.function
        if self.operation.is_virtual or any(each.external for each in (function, *self.parts)):
            return []
        events = frozenset(each.key for each in routine.events)
        frame = Frame(overloads, Flow(routine.name.at), events)
        with frame.declaring(routine.parameters, parameters=True) as parameters:
            function.parameters = tuple(p.variable for p in parameters if p.mode.startswith("in"))
            function.body = Body(frame, routine, self.operation).lower()
        return [*frame.warnings, *frame.flow.warnings()]


def parameters(scope: Scope, declarations: list[s.Declaration]) -> tuple[Parameter, ...]:
    refuse_repeats([each.name for each in declarations])
    return tuple(
        Parameter(each.name.text, scope.type(each.type), _PASSING.get(each.mode, s.Passing.IN))
        for each in declarations
    )


def declare(scope: Scope, routine: s.Routine, origin: Origin, result: Type = NOTHING) -> Declared:
    """The routine's types are looked up in `scope`, but it is not added there.

    `result` serves if the text gives none.
    """
    name = routine.name
    result = scope.type(routine.result) if routine.result else result
    operation = Operation(name.text, name.at, parameters(scope, routine.parameters), result)
    operation.origin, operation.is_process = origin, routine.is_process
    given = pragmas.Pragmas(routine.pragmas, pragmas.OF_ROUTINE, "a function")
    external, in_parts = "external" in given, operation.has_outputs and given.names_parts
    operation.function = function = function_for(operation, None if in_parts else given.c_name())
    function.external = external and not in_parts
    if routine.is_process:
        operation.name = s.PROCESS + name.text
    refuse_repeats(routine.events)
    has_statements = not all(isinstance(each, s.Null) for each in routine.body or ())
    if "virtual" in given:
        if has_statements or external:
            raise CompileError(name.at, f"{name.text} is virtual: another module gives its body")
        operation.is_virtual, operation.origin = True, Origin.DERIVED
        function.origin = Origin.DERIVED
    elif external:
        if has_statements or routine.contracts:
            raise CompileError(name.at, f"{name.text} is external: its body can only be null")
        if operation.has_outputs and not in_parts:
            need = "a C function for each result: give !implementedby a name with %d or %s"
            raise CompileError(name.at, f"{name.text} is external and has outputs, so needs {need}")
    elif routine.body is None:
        raise CompileError(name.at, f"{name.text} has no body, and is not marked !external")
    parts = _function_per_result(operation, function, given, external=external) if in_parts else []
    return Declared(routine, operation, function, parts)


def _function_per_result(
    operation: Operation, whole: Function, given: pragmas.Pragmas, *, external: bool
) -> list[Function]:
    """Split a routine with several results into one function for each result.

    If the routine is external, C defines those functions and `whole` calls them. Otherwise each of
    them calls `whole`, and returns one of its results.
    """
    outputs = [each.name for each in operation.parameters if each.passing is not s.Passing.IN]
    places = list(enumerate(["return", *outputs]))[operation.result is NOTHING :]
    parts = []
    for index, (position, name) in enumerate(places):
        inputs = tuple(Variable(each.name, each.sort) for each in whole.parameters)
        part = Function(whole.name, whole.at, inputs, (whole.results[index],), external=external)
        part.c_name = given.c_name_of_part(name, position)
        if not external:
            results = tuple(Variable("result", sort) for sort in whole.results)
            part.body = (Invoke(whole, inputs, results), Return((results[index],)))
        parts.append(part)
    if external:
        whole.body = (Return(tuple(Call(part, whole.parameters) for part in parts)),)
    return parts


def function_for(operation: Operation, c_name: str | None = None) -> Function:
    """A core function with the operation's profile, and no body yet."""
    inputs = [each for each in operation.parameters if each.passing is not s.Passing.OUT]
    results = [each.type.sort for each in operation.parameters if each.passing is not s.Passing.IN]
    if operation.result is not NOTHING:
        results.insert(0, operation.result.sort)
    return Function(
        operation.name,
        operation.at,
        tuple(Variable(each.name, each.type.sort) for each in inputs),
        (BOOL,) if reports_stop(operation) else tuple(results),
        origin=operation.origin,
        c_name=c_name,
    )
