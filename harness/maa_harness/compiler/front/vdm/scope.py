"""What a name means at one place in the text, and the translation of an expression there.

Each kind of expression has a rule, in `operators`, `structures`, `calls`, `finite`, `binders` or
`control`. A rule translates its operands by calling `Scope.value`, which looks up their rules in
turn.
"""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Protocol, TypeAlias, TypeVar

from maa_harness.compiler.front.mathematics import logic, operations
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import coerce
from maa_harness.compiler.front.mathematics.syntax import Doomed, Node, unsupported
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    Functions,
    Mismatch,
    Type,
    Value,
    alternatives,
    shape,
)
from maa_harness.compiler.front.vdm import callees
from maa_harness.compiler.front.vdm.callees import Callee, Output
from maa_harness.compiler.front.vdm.cells import Cell, State
from maa_harness.compiler.front.vdm.cursors import Cursor
from maa_harness.compiler.front.vdm.invocation import Operation
from maa_harness.compiler.front.vdm.modules import Definition, Module
from maa_harness.compiler.front.vdm.types import Types
from maa_harness.compiler.source import CompileError, Position, Unsupported

T = TypeVar("T")
Rule: TypeAlias = Callable[["Scope", Node], Value]
# For expressions that choose or wrap another: they pass on the type that is wanted of them, so
# that each branch is checked for itself, and a call in one stays a tail call.
BranchingRule: TypeAlias = Callable[["Scope", Node, Type | None], Value]
Meaning: TypeAlias = Value | Cell | Callee | Operation
Kind: TypeAlias = type[Type] | tuple[type[Type], ...]

_REFUSED = {
    "real": "real numbers",
    "maximal_record": "maximal types (T!)",
    "unspecified": "a body that is not yet specified",
}


class Globals(Output, Protocol):
    """What a rule may ask of the specification as a whole."""

    types: Types
    rules: Mapping[str, Rule]
    branching_rules: Mapping[str, BranchingRule]

    def spend(self, node: Node) -> None:
        """Count a term that is translated repeatedly against the limit on a program's size."""

    def meaning(self, scope: "Scope", name: Node, types: tuple[Node, ...]) -> Meaning:
        """What a global name stands for. `types` are those in square brackets after it."""

    def initial_state(self, module: Module) -> Value: ...


@dataclass(frozen=True)
class Scope:
    definitions: Globals
    module: Module
    within: str  # The name of the definition, for messages.
    locals: Mapping[str, Value | Cell] = field(default_factory=dict)
    type_variables: Mapping[str, Type] = field(default_factory=dict)
    # The instances of polymorphic functions through which this one was first needed, and itself.
    instances: tuple[tuple[Definition, tuple[Type, ...]], ...] = ()
    state: State = field(default_factory=dict)
    cursors: Mapping[str, Cursor] = field(default_factory=dict)

    @property
    def code(self) -> Code:
        return self.definitions.code

    def including(self, names: Mapping[str, Value | Cell]) -> "Scope":
        return replace(self, locals={**self.locals, **names})

    def cursor(self, sequence: Node) -> Cursor | None:
        """The cursor that an enclosing loop keeps in a sequence, if its name still means that."""
        name = sequence.parts[0].text if self.cursors and sequence.kind == "name" else ""
        found = self.cursors.get(name)
        return found if found and found.whole is self.locals.get(name) else None

    def meaning(self, name: Node, types: tuple[Node, ...] = ()) -> Meaning:
        if name.text in self.locals and not types:
            return self.locals[name.text]
        return self.definitions.meaning(self, name, types)

    def value(self, node: Node, wanted: Type | None = None) -> Value:
        if branching := self.definitions.branching_rules.get(node.kind):
            return branching(self, node, wanted)
        if (rule := self.definitions.rules.get(node.kind)) is None:
            raise unsupported(node.at, _REFUSED[node.kind])
        value = rule(self, node)
        return coerce(self.code, value, wanted, node.at) if wanted else value

    def argument(self, node: Node, wanted: Type | None) -> Value:
        """As `value`, but a function that is known stays so."""
        if isinstance(wanted, Functions):
            return callees.fit(self.definitions, self.value(node), wanted, node.at)
        return self.value(node, wanted)

    def operand(self, node: Node, kind: Kind) -> Value:
        return self.narrowed(self.value(node), kind, node.at)

    def narrowed(self, value: Value, kind: Kind, at: Position) -> Value:
        """A value of a union as its member of one kind, which it must then be."""
        member = member_of_kind(value.type, kind, at)
        return coerce(self.code, value, member, at) if member else value

    def condition(self, node: Node) -> Value:
        return self.value(node, BOOLEAN)

    def type(self, node: Node) -> Type:
        return self.definitions.types.read(self.module, node, self.type_variables)

    def attempt(self, translate: Callable[[], object]) -> None:
        """Write what a run may never reach. If it cannot be run, it fails only when reached."""
        obstacles: list[CompileError] = []
        self._attempt(translate, obstacles)
        self._warn_of(obstacles)

    @contextlib.contextmanager
    def failing_if_doomed(self) -> Iterator[None]:
        """For the body of a loop, which may run no times."""
        try:
            yield
        except Doomed as failure:
            logic.fail(self.code, failure.at, failure.message)

    def choose(
        self,
        condition: Value,
        then: Callable[[], Value],
        otherwise: Callable[[], Value],
        at: Position,
    ) -> Value:
        """Evaluate one of two branches, each as an `attempt`."""
        obstacles: list[CompileError] = []
        value = operations.branches(
            self.code,
            condition,
            lambda: self._attempt(then, obstacles),
            lambda: self._attempt(otherwise, obstacles),
            at,
        )
        if value is None:
            raise max(obstacles, key=lambda each: isinstance(each, Unsupported))
        self._warn_of(obstacles)
        return value

    def _attempt(self, translate: Callable[[], T], obstacles: list[CompileError]) -> T | None:
        try:
            with self.code.block() as statements:
                result = translate()
        except (Unsupported, Doomed, Mismatch) as error:
            # A polymorphic function may test its argument's type, and have a branch for each.
            if isinstance(error, Mismatch) and not self.type_variables:
                raise
            obstacles.append(error)
            said = error.as_warning(self._part) if isinstance(error, Unsupported) else error
            logic.fail(self.code, error.at, said.message)
            return None
        self.code.emit(*statements)
        return result

    def _warn_of(self, obstacles: list[CompileError]) -> None:
        for obstacle in obstacles:
            if isinstance(obstacle, Unsupported):
                self.definitions.refusals.note(obstacle, self._part)

    @property
    def _part(self) -> str:
        return f"part of {self.within}"


def member_of_kind(type: Type, kind: Kind, at: Position) -> Type | None:
    """The member of a union that is of this kind. None if there is none, or if it is no union."""
    if len(members := alternatives(type)) == 1:
        return None
    found = [member for member in members if isinstance(shape(member), kind)]
    if len(found) > 1:
        raise unsupported(at, "an operator that applies to several members of a union")
    return found[0] if found else None
