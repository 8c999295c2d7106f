"""The global definitions. They may come in any order, so each is translated when first needed."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.front.mathematics import integers
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import convert
from maa_harness.compiler.front.mathematics.syntax import Allowance, Node, unsupported
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Type, Value, parts_of
from maa_harness.compiler.front.vdm import (
    binders,
    calls,
    composition,
    control,
    finite,
    operators,
    patterns,
    structures,
)
from maa_harness.compiler.front.vdm.callees import Callee
from maa_harness.compiler.front.vdm.function_syntax import parameter_names, type_variables
from maa_harness.compiler.front.vdm.functions import WrittenFunction
from maa_harness.compiler.front.vdm.imperative import operations, state
from maa_harness.compiler.front.vdm.imperative.effects import EffectFinder
from maa_harness.compiler.front.vdm.invocation import Operation
from maa_harness.compiler.front.vdm.modules import (
    FUNCTION_KINDS,
    OPERATION_KINDS,
    Definition,
    Module,
    split_prefix,
)
from maa_harness.compiler.front.vdm.once import Once
from maa_harness.compiler.front.vdm.refusals import Refusals, named
from maa_harness.compiler.front.vdm.scope import BranchingRule, Meaning, Rule, Scope
from maa_harness.compiler.front.vdm.types import Types
from maa_harness.compiler.source import CompileError

MAX_INSTANCES = 1_000


class Definitions:
    def __init__(self) -> None:
        self.code = Code(tuple_constructor="mk_", mixing=True)
        self.types = Types(self.code, self._constant_value, self._invariant_holds)
        self.rules: Mapping[str, Rule] = {
            kind: rule
            for each in (operators, structures, calls, composition, finite, binders)
            for kind, rule in each.RULES.items()
        }
        self.branching_rules: Mapping[str, BranchingRule] = (
            control.BRANCHING_RULES | operators.BRANCHING_RULES
        )
        self.functions: list[Function] = []
        self.refusals = Refusals()
        self.made: dict[Hashable, Any] = {}
        self._effects = EffectFinder()
        self._instances = 0
        self._allowance = Allowance()
        self._once = Once()

    def spend(self, node: Node) -> None:
        self._allowance.spend(node)

    def check(self, module: Module) -> None:
        """Translate every definition of a module, used or not."""
        for definition in list(module.types.values()):
            with self.refusals.noting(definition.name):
                type = self.types.defined(definition)
                self.code.name_sort(type, definition.name, definition.node.at)
                if definition.node.parts[2]:
                    self._invariant(definition).declare()
        for definition in list(module.terms.values()):
            kind = definition.node.kind
            with self.refusals.noting(definition.name):
                if kind == "value_definition":
                    self._once("value", definition, self._value)
                elif kind in OPERATION_KINDS:
                    self._operation(definition)
                elif kind in FUNCTION_KINDS and not type_variables(definition.node):
                    self._function(definition, (), self._scope(definition))[""].declare()
        if module.state and module.initialisation:
            with self.refusals.noting(module.state.name):
                self.initial_state(module)
        self.code.settle()
        module.check_reserved_names()

    def term(self, module: Module, node: Node) -> Value:
        """The value of a term from outside the text, starting from the initial state."""
        scope = Scope(self, module, "the term")
        first = state.initial(scope, self._effects.of_term(module, node).uses)
        return replace(scope, state=first).value(node)

    def meaning(self, scope: Scope, name: Node, types: tuple[Node, ...]) -> Meaning:
        owner, plain = scope.module.owner_of(name.text, name.at)
        if owner.fields_named(plain):
            return state.cell_named(scope, scope.state, owner, plain, name.at)
        prefix, stem = ("", plain) if plain in owner.terms else split_prefix(plain)
        if plain == "pre_" or prefix == "measure_":
            raise unsupported(name.at, f"calls of {plain}")
        definition = (owner.types if prefix in ("inv_", "init_") else owner.terms).get(stem)
        with named(plain):
            if definition and (found := self._meaning(scope, prefix, definition, name, types)):
                return found
        raise CompileError(name.at, f"unknown name {name.text}")

    def _meaning(
        self, scope: Scope, prefix: str, definition: Definition, name: Node, types: tuple[Node, ...]
    ) -> Meaning | None:
        kind, module = definition.node.kind, definition.module
        count = len(type_variables(definition.node)) if kind in FUNCTION_KINDS else 0
        if len(types) != count:
            raise CompileError(name.at, f"{name.text} takes {count} types in square brackets")
        if prefix == "inv_":
            return self._invariant(definition) if definition.node.parts[2] else None
        if prefix == "init_":
            has_one = definition is module.state and module.initialisation
            return self._predicate(prefix, definition, module.initialisation) if has_one else None
        if kind in FUNCTION_KINDS:
            instance = tuple(map(scope.type, types))
            if any(part.kind == "type_variable" for type in types for part in type.walk()):
                _refuse_growth(scope, definition, instance, name)
            return self._function(definition, instance, scope).get(prefix)
        if kind in OPERATION_KINDS and prefix:
            return self._once(
                prefix, definition, lambda it: operations.condition(self._scope(it), it, prefix)
            )
        if kind in OPERATION_KINDS:
            return self._operation(definition)
        if kind == "TRACE":
            raise unsupported(name.at, "traces")
        return None if prefix else self._once("value", definition, self._value)

    def initial_state(self, module: Module) -> Value:
        def define(record: Definition) -> Value:
            expression = state.initial_expression(module.initialisation)
            scope, type = self._scope(record), self.types.defined(record)
            name, at = f"init_{record.name}", module.initialisation.at
            return self.code.constant(name, at, lambda: scope.value(expression, type))[1]

        assert module.state is not None
        with named(module.state.name):
            return self._once("initial", module.state, define)

    def _scope(self, definition: Definition) -> Scope:
        return Scope(self, definition.module, definition.name)

    def _function(
        self, definition: Definition, instance: tuple[Type, ...], caller: Scope
    ) -> dict[str, Callee]:
        """A polymorphic function is translated anew for each `instance` of its type variables."""

        def declare(_: Definition) -> dict[str, Callee]:
            self._instances += bool(instance)
            if self._instances > MAX_INSTANCES:
                cause = f"polymorphic functions have more than {MAX_INSTANCES:,} instances"
                raise CompileError(definition.node.at, cause)
            scope = replace(
                self._scope(definition),
                type_variables=dict(zip(type_variables(definition.node), instance, strict=True)),
                instances=(*caller.instances, (definition, instance)) if instance else (),
            )
            return WrittenFunction(scope, definition.node).callees

        return self._once(instance, definition, declare)

    def _operation(self, definition: Definition) -> Operation:
        def declare(_: Definition) -> Operation:
            effects = self._effects.of_operation(definition)
            return operations.WrittenOperation(
                self._scope(definition), definition, effects
            ).operation

        return self._once("operation", definition, declare)

    def _invariant(self, definition: Definition) -> Callee:
        return self._predicate("inv_", definition, definition.node.parts[2])

    def _predicate(self, prefix: str, definition: Definition, clause: Node) -> Callee:
        pattern, predicate = clause.parts
        name, scope = prefix + definition.name, self._scope(definition)

        def body(values: list[Value]) -> Value:
            return patterns.bind(scope, [pattern], values).condition(predicate)

        def declare(_: Definition) -> Callee:
            at, groups = definition.node.at, ((self.types.base(definition),),)
            names = parameter_names([pattern])
            return Callee(self, name, at, (), groups, BOOLEAN, body, names, Origin.DERIVED, True)

        return self._once(prefix, definition, declare)

    def _invariant_holds(self, definition: Definition, value: Value) -> Value:
        invariant, at = self._invariant(definition), definition.node.parts[2].at
        return invariant.call([convert(self.code, value, invariant.parameters[0], at)])

    def _constant_value(self, module: Module, node: Node) -> int | None:
        with self.code.block():
            return integers.constant(Scope(self, module, "an invariant").value(node))

    def _value(self, definition: Definition) -> Value:
        scope, (_, type, expression) = self._scope(definition), definition.node.parts
        wanted = scope.type(type) if type else None
        function, value = self.code.constant(
            definition.name, definition.node.at, lambda: scope.argument(expression, wanted)
        )
        self.functions.append(function)
        return value


def _refuse_growth(
    scope: Scope, definition: Definition, instance: tuple[Type, ...], name: Node
) -> None:
    """A function that needs itself at a larger type has no last instance."""
    within = [part for type in instance for part in parts_of(type)]
    for part in within:
        within += parts_of(part)
    for earlier, types in scope.instances:
        is_larger = earlier is definition and _size(types) < _size(instance)
        if is_larger and any(type in within for type in types):
            raise unsupported(name.at, "polymorphic recursion at ever larger types")


def _size(types: tuple[Type, ...]) -> int:
    return sum(1 + _size(parts_of(type)) for type in types)
