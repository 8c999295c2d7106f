"""Evaluating expressions. Known values fold as they go, so this is also the interpreter.

An operator on known operands gives a known value, and on symbolic ones a term. A conditional with a
symbolic condition evaluates both sides and merges their values.

A failure does not stop the execution. It is recorded in `paths`, with the condition under which it
happens, and the other runs go on. Only when every run on the current path fails is `AllRunsFail`
raised. `attempt` catches it at the enclosing branch, which then keeps its other side.
"""

import abc
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from maa_harness.compiler.back.smt import logic, primitives, values
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.paths import AllRunsFail, Paths
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.back.smt.values import Characters, Data, Value, integer
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, Sort, sorts_within
from maa_harness.compiler.core.statements import Invoke
from maa_harness.compiler.source import Position

T = TypeVar("T")


class Evaluator(abc.ABC):
    def __init__(self) -> None:
        self.paths = Paths()
        self._is_structural: dict[Sort, bool] = {}
        self._evaluators: dict[type, Callable[[Any, Environment], Value]] = {
            e.Variable: lambda node, environment: environment[node],
            e.Number: lambda node, _: node.value,
            e.Text: lambda node, _: Characters(tuple(node.value)),
            e.Construct: self._construct,
            e.Call: self._call,
            e.Primitive: self._primitive,
            e.Equal: self._equal,
            e.Conditional: self._conditional,
            e.Field: self._field,
            e.Replace: self._replace,
            e.Let: self._let,
        }

    @abc.abstractmethod
    def call(
        self, function: Function, arguments: tuple[Value, ...], at: Position | None = None
    ) -> tuple[Value, ...]: ...

    def evaluate(self, node: e.Expression, environment: Environment) -> Value:
        return self._evaluators[type(node)](node, environment)

    def evaluate_all(self, nodes: Sequence[e.Expression], environment: Environment) -> list[Value]:
        evaluators = self._evaluators
        return [
            environment[node]
            if type(node) is e.Variable
            else evaluators[type(node)](node, environment)
            for node in nodes
        ]

    def attempt(self, condition: Integer, work: Callable[[], T]) -> T | None:
        """Do the work of one branch. None if no run comes out of it."""
        with self.paths.assuming(condition):
            try:
                return work()
            except AllRunsFail:
                return None

    def _construct(self, node: e.Construct, environment: Environment) -> Value:
        if not node.arguments:
            return values.construct(node.constructor, ())
        return Data(node.constructor, tuple(self.evaluate_all(node.arguments, environment)))

    def _call(self, node: e.Call, environment: Environment) -> Value:
        arguments = tuple(self.evaluate_all(node.arguments, environment))
        return self.call_from(node, arguments)[0]

    def call_from(self, node: e.Call | Invoke, arguments: tuple[Value, ...]) -> tuple[Value, ...]:
        return self.call(node.function, arguments, node.at if isinstance(node, e.Call) else None)

    def _primitive(self, node: e.Primitive, environment: Environment) -> Value:
        return primitives.apply(node, self.evaluate_all(node.arguments, environment), self.paths)

    def _equal(self, node: e.Equal, environment: Environment) -> Value:
        left, right = self.evaluate_all((node.left, node.right), environment)
        return self._same(left, right, node.left.sort)

    def _same(self, left: Value, right: Value, sort: Sort) -> Value:
        """Equality is structural, but for the sorts that external C compares."""
        if sort not in self._is_structural:
            self._is_structural[sort] = not any(each.comparer for each in sorts_within(sort))
        if self._is_structural[sort]:
            return values.equal(left, right)
        if sort.comparer:
            return self.call(sort.comparer, (left, right))[0]
        assert isinstance(sort, DataSort)
        same: Integer = 0
        for constructor in sort.constructors:
            (first, these), (second, those) = (
                values.inspect(x, constructor) for x in (left, right)
            )
            if (both := logic.bit_and(first, second)) != 0:
                fields = map(self._same, these, those, constructor.fields)
                same = logic.bit_or(same, logic.all_of([both, *map(integer, fields)]))
        return same

    def _conditional(self, node: e.Conditional, environment: Environment) -> Value:
        condition = integer(self.evaluate(node.condition, environment))
        if isinstance(condition, int):
            return self.evaluate(node.then if condition else node.otherwise, environment)
        then = self.attempt(condition, lambda: self.evaluate(node.then, environment))
        otherwise = self.attempt(
            logic.negate(condition), lambda: self.evaluate(node.otherwise, environment)
        )
        if then is not None:
            return then if otherwise is None else values.merge(condition, then, otherwise)
        if otherwise is None:
            raise AllRunsFail
        return otherwise

    def _fields(self, node: e.Field | e.Replace, environment: Environment) -> tuple[Value, ...]:
        made, fields = values.inspect(self.evaluate(node.value, environment), node.constructor)
        if made != 1:
            self.paths.require(made, f"the value was not made by {node.constructor.name}")
        return fields

    def _field(self, node: e.Field, environment: Environment) -> Value:
        return self._fields(node, environment)[node.index]

    def _replace(self, node: e.Replace, environment: Environment) -> Value:
        fields = list(self._fields(node, environment))
        fields[node.index] = self.evaluate(node.replacement, environment)
        return Data(node.constructor, tuple(fields))

    def _let(self, node: e.Let, environment: Environment) -> Value:
        value = self.evaluate(node.value, environment)
        return self.evaluate(node.body, environment | {node.variable: value})
