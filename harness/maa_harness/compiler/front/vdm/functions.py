"""Functions as they are written: global, local, or with `lambda`.

One that is not global is lifted: it first takes the local values that it mentions.
"""

import contextlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.front.mathematics import logic
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.syntax import ABSENT, Doomed, Node, unsupported
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Type, Value
from maa_harness.compiler.front.vdm import patterns
from maa_harness.compiler.front.vdm.callees import Callee
from maa_harness.compiler.front.vdm.cells import Cell
from maa_harness.compiler.front.vdm.function_syntax import function_text, parameter_names
from maa_harness.compiler.front.vdm.scope import Scope
from maa_harness.compiler.source import CompileError, Position, Unsupported


class WrittenFunction:
    """`callees` has the function under "", and its conditions under "pre_" and "post_"."""

    def __init__(
        self, scope: Scope, node: Node, captured: Mapping[str, Type] | None = None
    ) -> None:
        self._name, self._at, self._text = node.parts[0].text, node.at, function_text(node)
        self._scope = replace(scope, within=self._name, locals={}, state={}, cursors={})
        self._captured = captured
        text = self._text
        groups = [tuple(map(scope.type, types)) for types in text.groups]
        result = scope.type(text.result_type)
        self.callees = {"": self._callee("", text.patterns, groups, result, self._body)}
        if text.pre:
            self._add_condition("pre_", text.pre, text.patterns, groups)
        if text.post:
            groups = [*groups[:-1], (*groups[-1], result)]
            self._add_condition("post_", text.post, (*text.patterns, text.result_pattern), groups)

    def closures(self, held: Sequence[Value]) -> dict[str, Value]:
        return {prefix + self._name: it.closure(held) for prefix, it in self.callees.items()}

    def _add_condition(
        self, prefix: str, predicate: Node, bound: Sequence[Node], groups: list[tuple[Type, ...]]
    ) -> None:
        self.callees[prefix] = self._callee(
            prefix, bound, groups, BOOLEAN, lambda scope, _: scope.condition(predicate)
        )

    def _callee(
        self,
        prefix: str,
        bound: Sequence[Node],
        groups: list[tuple[Type, ...]],
        result: Type,
        body: Callable[[Scope, list[Value]], Value],
    ) -> Callee:
        captured, is_global = self._captured or {}, self._captured is None

        def enter(values: list[Value]) -> Value:
            held = values[: len(captured)]
            scope = self._scope.including(dict(zip(captured, held, strict=True)))
            scope = scope if is_global else scope.including(self.closures(held))
            return body(patterns.bind(scope, bound, values[len(held) :]), values)

        return Callee(
            self._scope.definitions,
            prefix + self._name,
            self._at,
            tuple(captured.values()),
            tuple(groups),
            result,
            enter,
            [*captured, *parameter_names(bound)],
            Origin.DERIVED if prefix else Origin.USER,
            is_global,
        )

    def _body(self, scope: Scope, arguments: list[Value]) -> Value:
        code, text = scope.code, self._text
        if not text.body:
            raise unsupported(self._at, "implicit functions")
        if text.pre:
            require_precondition(code, self.callees["pre_"].call(arguments), text.pre.at)
        self._check_measure(scope)
        result = scope.value(text.body, self.callees[""].result)
        if text.post:
            result = code.atom(result, "RESULT")
            holds = self.callees["post_"].call([*arguments, result])
            require_postcondition(code, holds, text.post.at)
        return result

    def _check_measure(self, scope: Scope) -> None:
        """It is never evaluated, so a mistake in it stops nothing. It may just name a function."""
        if not (measure := self._text.measure) or measure.kind in ("name", "instance"):
            return
        try:
            with contextlib.suppress(Unsupported, Doomed), scope.code.block():
                scope.value(measure)
        except CompileError as mistake:
            message = f"in the measure of {self._name}: {mistake.message}"
            scope.definitions.refusals.warn(mistake.at, message)


def require_precondition(code: Code, holds: Value, at: Position) -> None:
    message = "the precondition does not hold"
    logic.require(code, holds, at, message, rules_out=True, is_precondition=True)


def require_postcondition(code: Code, holds: Value, at: Position) -> None:
    logic.require(code, holds, at, "the postcondition does not hold")


def local_function(scope: Scope, node: Node) -> dict[str, Value]:
    """The names that a function in a `let` defines."""
    if node.kind == "local_function":
        declared, *others, signature, name, lists, body, conditions = node.parts
        if others or declared.kind != "name_pattern":
            raise CompileError(node.at, "expected the name of a function")
        parts = (declared.parts[0], Node(ABSENT, node.at), signature, name, lists, body, conditions)
        node = Node("function_definition", node.at, parts)
    if node.parts[1]:
        raise unsupported(node.at, "polymorphic local functions")
    held = _captures(scope, node, function_text(node).patterns)
    types = {name: value.type for name, value in held.items()}
    made, key = scope.definitions.made, _key(scope, node, types)
    if key not in made:
        made[key] = WrittenFunction(scope, node, types)
        made[key].callees[""].declare()
    written: WrittenFunction = made[key]
    return written.closures([*held.values()])


def lambda_function(scope: Scope, node: Node) -> Value:
    binds, expression = node.parts
    if any(bind.kind != "type_bind" for bind in binds.parts):
        raise CompileError(binds.at, "each parameter of a lambda needs a type")
    bound = [pattern for bind in binds.parts for pattern in bind.parts[:-1]]
    types = tuple(scope.type(bind.parts[-1]) for bind in binds.parts for _ in bind.parts[:-1])
    held = _captures(scope, node, bound)

    def body(values: list[Value]) -> Value:
        scope.definitions.spend(expression)
        inner = replace(scope, locals=dict(zip(held, values, strict=False)), state={}, cursors={})
        try:
            return patterns.bind(inner, bound, values[len(held) :]).value(expression)
        except Doomed as failure:
            raise unsupported(
                failure.at, f"a lambda that always fails ({failure.message})"
            ) from None

    captures = {name: value.type for name, value in held.items()}
    names = [*held, *parameter_names(bound)]
    callee = Callee(
        scope.definitions, "lambda", node.at, (*captures.values(),), (types,), None, body, names
    )
    first: Callee = scope.definitions.made.setdefault(_key(scope, node, captures), callee)
    return first.closure([*held.values()])


def _captures(scope: Scope, node: Node, bound: Iterable[Node]) -> dict[str, Value]:
    """The local values and the state that a function may mention, as they are now."""
    own = {it.parts[0].text for each in bound for it in each.walk() if it.kind == "name_pattern"}
    found = {}
    for part in node.walk():
        if part.kind in ("name", "old_name"):
            name = part.parts[0].text + "~" * (part.kind == "old_name")
            is_state = scope.state and scope.module.fields_named(name)
            if name not in own and name not in found and (name in scope.locals or is_state):
                meaning = scope.meaning(replace(part.parts[0], text=name))
                assert isinstance(meaning, Value | Cell)
                found[name] = meaning.read(part.at) if isinstance(meaning, Cell) else meaning
    return found


def _key(scope: Scope, node: Node, captures: Mapping[str, Type]) -> tuple[object, ...]:
    """A text that is translated again gives the same function, or a recursion would never end."""
    return node.at, *captures.items(), *scope.type_variables.items()
