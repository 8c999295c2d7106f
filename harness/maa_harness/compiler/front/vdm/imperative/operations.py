"""The definition of an operation."""

from collections.abc import Sequence
from dataclasses import replace

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Assign, Block, Fail, If, Return
from maa_harness.compiler.front.mathematics import logic
from maa_harness.compiler.front.mathematics.code import returning, variable_of
from maa_harness.compiler.front.mathematics.parameters import guard_parameters
from maa_harness.compiler.front.mathematics.syntax import unsupported
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Value
from maa_harness.compiler.front.vdm import patterns
from maa_harness.compiler.front.vdm.callees import Callee
from maa_harness.compiler.front.vdm.function_syntax import function_text, parameter_names
from maa_harness.compiler.front.vdm.functions import require_postcondition, require_precondition
from maa_harness.compiler.front.vdm.imperative import state
from maa_harness.compiler.front.vdm.imperative.effects import Effects
from maa_harness.compiler.front.vdm.imperative.statements import Body
from maa_harness.compiler.front.vdm.invocation import Operation
from maa_harness.compiler.front.vdm.modules import Definition
from maa_harness.compiler.front.vdm.scope import Scope


class WrittenOperation:
    def __init__(self, scope: Scope, definition: Definition, effects: Effects) -> None:
        self._scope, self._name, self._at = scope, definition.name, definition.node.at
        self._text = text = function_text(definition.node)
        self._types = tuple(map(scope.type, text.types))
        self._result = scope.type(text.result_type) if text.result_type else None
        self._effects = effects if text.body else Effects()
        self.operation = self._declare()
        function = self._from_initial_state() if self._effects.uses else self.operation.function
        guard_parameters(scope.code, function, self._types)
        scope.definitions.functions.append(function)

    def _parameters(self) -> list[Value]:
        names = parameter_names(self._text.patterns)
        return list(map(self._scope.code.variable, names, self._types))

    def _function(self, parameters: Sequence[Value], changed: Sequence[Value]) -> Function:
        results = [*filter(None, [self._result]), *(each.type for each in changed)]
        sorts = tuple(map(self._scope.code.sort, results))
        return Function(self._name, self._at, tuple(map(variable_of, parameters)), sorts)

    def _declare(self) -> Operation:
        uses, changes = tuple(self._effects.uses), tuple(self._effects.changes)
        scope = replace(self._scope, state=state.cells(self._scope, uses))
        own, changed = self._parameters(), [scope.state[field].variable for field in changes]
        function = self._function([*own, *(it.variable for it in scope.state.values())], changed)
        define = scope.definitions.refusals.define
        scope.code.later(lambda: define(function, lambda: self._body(scope, own, changed)))
        return Operation(function, self._types, self._result, uses, changes)

    def _enter(self, scope: Scope, parameters: list[Value]) -> Scope:
        scope = patterns.bind(scope, self._text.patterns, parameters)
        if pre := self._text.pre:
            require_precondition(scope.code, scope.condition(pre), pre.at)
        return scope

    def _body(self, outer: Scope, parameters: list[Value], changed: list[Value]) -> Block:
        code, text = outer.code, self._text
        if not text.body:
            raise unsupported(self._at, "implicit operations")
        if text.body.kind == "unspecified":
            outer.value(text.body)

        def leave(result: Value | None) -> None:
            if text.post:
                scope.definitions.spend(text.post)
                result = result and code.atom(result, "RESULT")
                scope.attempt(lambda: self._check_postcondition(with_old, result))
            if result and not changed:
                code.emit(*returning((), result.expression))
            else:
                code.emit(Return(tuple(it.expression for it in filter(None, [result, *changed]))))

        with code.block() as statements:
            scope = self._enter(outer, parameters)
            with_old = self._remembering_state(scope)
            Body(self._result, leave).run(scope, text.body)
            if not _always_returns(tuple(statements)):
                if self._result:
                    logic.fail(code, self._at, "the operation ends without returning a value")
                else:
                    leave(None)
        return _with_tail_calls(tuple(statements))

    def _remembering_state(self, scope: Scope) -> Scope:
        """Give a meaning to each x~ of the postcondition."""
        names = [it.parts[0] for it in self._text.post.walk() if it.kind == "old_name"]
        old = {field: cell.copy() for field, cell in scope.state.items()} if names else {}
        return scope.including(
            {
                f"{name.text}~": state.cell_named(scope, old, scope.module, name.text, name.at)
                for name in names
                if scope.module.fields_named(name.text)
            }
        )

    def _check_postcondition(self, scope: Scope, result: Value | None) -> None:
        if result:
            scope = patterns.bind(scope, [self._text.result_pattern], [result])
        require_postcondition(scope.code, scope.condition(self._text.post), self._text.post.at)

    def _from_initial_state(self) -> Function:
        """The operation as a plain function of its parameters."""
        code, parameters = self._scope.code, self._parameters()
        function = self._function(parameters, [])

        def body() -> Block:
            with code.block() as statements:
                first = state.initial(self._scope, self._effects.uses)
                # Whoever calls this function answers for the precondition.
                self._enter(replace(self._scope, state=first), parameters)
                result = self.operation.call(code, first, parameters, self._at)
            return (*statements, Return((result.expression,) if result else ()))

        code.later(lambda: self._scope.definitions.refusals.define(function, body))
        return function


def condition(scope: Scope, definition: Definition, prefix: str) -> Callee | None:
    """pre_Op takes the state after the arguments. post_Op takes the result, and the state twice."""
    text, module, is_post = function_text(definition.node), definition.module, prefix == "post_"
    if not (predicate := text.post if is_post else text.pre):
        return None
    bound, types = [*text.patterns], [*map(scope.type, text.types)]
    if is_post and text.result_type:
        bound.append(text.result_pattern)
        types.append(scope.type(text.result_type))
    suffixes = (["~", ""] if is_post else [""]) if module.state else []
    types += [scope.definitions.types.defined(module.state) for _ in suffixes if module.state]

    def body(values: list[Value]) -> Value:
        inner = scope
        for suffix, record in zip(suffixes, values[len(bound) :], strict=True):
            inner = inner.including(state.names_in(scope, module, record, suffix))
        return patterns.bind(inner, bound, values[: len(bound)]).condition(predicate)

    name, at = prefix + definition.name, definition.node.at
    groups = (tuple(types),)
    return Callee(scope.definitions, name, at, (), groups, BOOLEAN, body, origin=Origin.DERIVED)


def _always_returns(block: Block) -> bool:
    match block[-1] if block else None:
        case If(_, then, otherwise):
            return _always_returns(then) and _always_returns(otherwise)
        case last:
            return isinstance(last, Return | Fail)


def _with_tail_calls(block: Block) -> Block:
    """Join `result := call; return result` into one statement, as the back ends look for."""
    match block[-1] if block else None:
        case If(test, then, otherwise):
            return (*block[:-1], If(test, _with_tail_calls(then), _with_tail_calls(otherwise)))
        case Return((value,)) if block[:-1] and isinstance(block[-2], Assign):
            return returning(block[:-1], value)
    return block
