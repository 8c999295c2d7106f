"""Values and functions. They may come in any order, so each is translated when first needed."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.front.mathematics import integers, logic
from maa_harness.compiler.front.mathematics.code import Code, call
from maa_harness.compiler.front.mathematics.membership import convert
from maa_harness.compiler.front.mathematics.parameters import guard_parameters
from maa_harness.compiler.front.mathematics.syntax import Allowance, Node, unsupported
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Type, Value
from maa_harness.compiler.front.vdm import binders, control, finite, operators, patterns, structures
from maa_harness.compiler.front.vdm.function_syntax import function_text, type_variables
from maa_harness.compiler.front.vdm.modules import FUNCTION_KINDS, Definition, Module
from maa_harness.compiler.front.vdm.once import Once
from maa_harness.compiler.front.vdm.scope import BranchingRule, Rule, Scope, Signature
from maa_harness.compiler.front.vdm.types import Types
from maa_harness.compiler.source import CompileError, CompileWarning, Unsupported

MAX_INSTANCES = 1_000


class Definitions:
    def __init__(self) -> None:
        self.code = Code(tuple_constructor="mk_")
        self.types = Types(self.code, self._constant_value, self._invariant_holds)
        self.rules: Mapping[str, Rule] = (
            operators.RULES | structures.RULES | finite.RULES | binders.RULES
        )
        self.branching_rules: Mapping[str, BranchingRule] = (
            control.BRANCHING_RULES | operators.BRANCHING_RULES
        )
        self.functions: list[Function] = []
        self.warnings: list[CompileWarning] = []
        self._instances = 0
        self._allowance = Allowance()
        self._once = Once()
        self._unwritten: list[Callable[[], object]] = []

    def spend(self, node: Node) -> None:
        self._allowance.spend(node)

    def check(self, module: Module) -> None:
        """Translate every definition of a module, used or not."""
        for definition in list(module.types.values()):
            with self._refusing(definition.name):
                type = self.types.defined(definition)
                self.code.name_sort(type, definition.name, definition.node.at)
                if definition.node.parts[2]:
                    self.invariant(definition)
        for definition in list(module.terms.values()):
            with self._refusing(definition.name):
                if definition.node.kind == "value_definition":
                    self._once("value", definition, self._value)
                elif definition.node.kind in FUNCTION_KINDS and not type_variables(definition.node):
                    self.function(definition)
        self.write_bodies()

    @contextlib.contextmanager
    def _refusing(self, name: str) -> Iterator[None]:
        """What cannot be run is a warning here, and an error only for whoever reaches it."""
        try:
            with _named(name):
                yield
        except Unsupported as refusal:
            self.warnings.append(CompileWarning(refusal.at, refusal.message))

    def write_bodies(self) -> None:
        while self._unwritten:
            waiting, self._unwritten = self._unwritten, []
            for write in waiting:
                write()

    def value_of(self, module: Module, name: Node) -> Value:
        owner, plain = module.owner_of(name.text, name.at)
        if plain not in owner.terms:
            raise CompileError(name.at, f"unknown name {name.text}")
        if owner.terms[plain].node.kind == "STATEFUL":
            raise unsupported(name.at, f"operations and state ({plain})")
        with _named(plain):
            return self._once("value", owner.terms[plain], self._value)

    def signature_of(
        self, module: Module, name: Node, instance: tuple[Type, ...] = ()
    ) -> Signature | None:
        """The function of that name, be it written out or implied: pre_f, post_f or inv_T."""
        owner, plain = module.owner_of(name.text, name.at)
        prefix, _, stem = plain.partition("_")
        is_implied = plain not in owner.terms
        if is_implied and prefix == "inv" and stem in owner.types:
            has_one = owner.types[stem].node.parts[2]
            return self.invariant(owner.types[stem]) if has_one else None
        definition = owner.terms.get(stem if is_implied and prefix in ("pre", "post") else plain)
        if definition and definition.node.kind == "STATEFUL":
            raise unsupported(name.at, f"operations and state ({definition.name})")
        if definition is None or definition.node.kind not in FUNCTION_KINDS:
            return None
        if len(instance) != (count := len(type_variables(definition.node))):
            raise CompileError(name.at, f"{plain} takes {count} types in square brackets")
        with _named(plain):
            if is_implied:
                return self._condition(prefix, definition, instance)
            return self.function(definition, instance)

    def function(self, definition: Definition, instance: tuple[Type, ...] = ()) -> Signature:
        """A polymorphic function is translated anew for each `instance` of its type variables."""
        return self._once(instance, definition, lambda _: self._function(definition, instance))

    def invariant(self, definition: Definition) -> Signature:
        def declare(_: Definition) -> Signature:
            pattern, predicate = definition.node.parts[2].parts
            scope, type = Scope(self, definition.module), self.types.base(definition)
            return self._predicate("inv", definition, scope, [pattern], [type], predicate)

        return self._once("inv", definition, declare)

    def _invariant_holds(self, definition: Definition, value: Value) -> Value:
        signature, at = self.invariant(definition), definition.node.parts[2].at
        argument = convert(self.code, value, signature.parameters[0], at)
        return call(signature.function, [argument], BOOLEAN)

    def _constant_value(self, module: Module, node: Node) -> int | None:
        with self.code.block():
            return integers.constant(Scope(self, module).value(node))

    def _value(self, definition: Definition) -> Value:
        scope, (_, type, expression) = Scope(self, definition.module), definition.node.parts
        wanted = scope.type(type) if type else None
        function, value = self.code.constant(
            definition.name, definition.node.at, lambda: scope.value(expression, wanted)
        )
        self.functions.append(function)
        return value

    def _scope(self, definition: Definition, instance: tuple[Type, ...]) -> Scope:
        variables = dict(zip(type_variables(definition.node), instance, strict=True))
        return Scope(self, definition.module, type_variables=variables)

    def _function(self, definition: Definition, instance: tuple[Type, ...]) -> Signature:
        self._instances += bool(instance)
        if self._instances > MAX_INSTANCES:
            cause = f"polymorphic functions have more than {MAX_INSTANCES:,} instances"
            raise CompileError(definition.node.at, cause)
        text, outer = function_text(definition.node), self._scope(definition, instance)
        result_type = outer.type(text.result_type)

        def body(scope: Scope, arguments: list[Value]) -> Value:
            if not text.body:
                raise unsupported(definition.node.at, "implicit functions")
            if pre := self._condition("pre", definition, instance):
                holds = call(pre.function, arguments, BOOLEAN)
                message = "the precondition does not hold"
                logic.require(
                    self.code, holds, text.pre.at, message, rules_out=True, is_precondition=True
                )
            # A measure is only checked. It may be the name of a function, or left unspecified.
            with contextlib.suppress(Unsupported), self.code.block():
                if text.measure and text.measure.kind != "name":
                    scope.value(text.measure)
            result = scope.value(text.body, result_type)
            if post := self._condition("post", definition, instance):
                result = self.code.atom(result, "RESULT")
                holds = call(post.function, [*arguments, result], BOOLEAN)
                logic.require(self.code, holds, text.post.at, "the postcondition does not hold")
            return result

        types = [outer.type(type) for type in text.types]
        return self._declare(
            definition.name, definition, outer, text.patterns, types, result_type, body
        )

    def _condition(
        self, which: str, definition: Definition, instance: tuple[Type, ...]
    ) -> Signature | None:
        def declare(_: Definition) -> Signature | None:
            text, function = function_text(definition.node), self.function(definition, instance)
            bound, types = [*text.patterns], [*function.parameters]
            if which == "post":
                bound.append(text.result_pattern)
                types.append(function.result)
            if not (predicate := text.pre if which == "pre" else text.post):
                return None
            scope = self._scope(definition, instance)
            return self._predicate(which, definition, scope, bound, types, predicate)

        return self._once((which, instance), definition, declare)

    def _predicate(
        self,
        prefix: str,
        owner: Definition,
        outer: Scope,
        bound: list[Node],
        types: list[Type],
        predicate: Node,
    ) -> Signature:
        name = f"{prefix}_{owner.name}"
        signature = self._declare(
            name, owner, outer, bound, types, BOOLEAN, lambda scope, _: scope.condition(predicate)
        )
        signature.function.origin = Origin.DERIVED
        return signature

    def _declare(
        self,
        name: str,
        definition: Definition,
        outer: Scope,
        bound: Sequence[Node],
        types: Sequence[Type],
        result: Type,
        body: Callable[[Scope, list[Value]], Value],
    ) -> Signature:
        names = [it.parts[0].text if it.kind == "name_pattern" else "argument" for it in bound]
        parameters = list(map(self.code.variable, names, types))
        function = self.code.declare(name, definition.node.at, parameters, result, Origin.USER)

        def value() -> Value:
            with _named(name):
                return body(patterns.bind(outer, bound, parameters), parameters)

        def write() -> None:
            with self._refusing(name):
                self.code.define(function, value)

        guard_parameters(self.code, function, types)
        self.functions.append(function)
        self._unwritten.append(write)
        return Signature(function, tuple(types), result)


@contextlib.contextmanager
def _named(name: str) -> Iterator[None]:
    """Make a refusal say which definition it is in."""
    try:
        yield
    except Unsupported as refusal:
        raise Unsupported(refusal.at, refusal.as_warning(name).message) from None
