"""Variables that may not have a value yet, predicates over them, and what global names denote."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.syntax import Allowance, Doomed, Node, unsupported
from maa_harness.compiler.front.mathematics.types import Restricted, Tag, Type, Value
from maa_harness.compiler.front.z.readings import fit
from maa_harness.compiler.front.z.trees import name_node, name_of, names_in, substituted
from maa_harness.compiler.source import CompileError, CompileWarning, Position, Unsupported

Rule: TypeAlias = Callable[["Scope", Node], Value]
# No Z name has this in it.
_HIDDEN = " #"


@dataclass(eq=False)
class Slot:
    """A declared variable. It is unknown until the predicates about it give it a value."""

    name: str
    at: Position
    type: Type
    value: Value | None = None

    @staticmethod
    def holding(name: str, at: Position, value: Value) -> "Slot":
        return Slot(name, at, value.type, value)


@dataclass(frozen=True, eq=False)
class Constraint:
    predicate: Node
    scope: "Scope"
    # It says no more than that a variable has its declared type.
    is_declaration: bool = False


@dataclass(frozen=True)
class Schema:
    """Variables and the constraints on them. Each use copies the constraints onto its own slots."""

    slots: dict[str, Slot]
    constraints: list[Constraint]


@dataclass(frozen=True)
class NamedSet:
    type: Type


@dataclass(frozen=True)
class NamedFunction:
    function: Function
    # It takes one argument from each in turn. Its parameters are the parts of those.
    domains: tuple[Type, ...]
    result: Type
    is_total: bool = True
    tag: Tag | None = None  # If it is a constructor of a free type.


@dataclass(frozen=True)
class GenericFunction:
    # Gives the function that takes arguments of these types.
    instance: Callable[[Sequence[Type]], NamedFunction]


@dataclass(frozen=True)
class GenericSet:
    formals: tuple[Node, ...]
    definition: Node
    # An instance is read where it is used, so these names must not mean something else there:
    # those that the definition declares around its parameters, and the globals that it uses.
    bound: frozenset[str]
    free: frozenset[str]


Global: TypeAlias = Value | NamedSet | NamedFunction | GenericFunction | GenericSet | Schema


@dataclass
class Globals:
    """What the paragraphs so far have defined, and the rules for each kind of node."""

    expression_rules: Mapping[str, Rule]
    predicate_rules: Mapping[str, Rule]
    code: Code = field(default_factory=lambda: Code(tuple_constructor="tuple"))
    names: dict[str, Global] = field(default_factory=dict)
    refused: dict[str, Unsupported] = field(default_factory=dict)
    warnings: list[CompileWarning] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)
    # Schemas with the same components have the same bindings.
    bindings: dict[frozenset[tuple[str, Type]], Tag] = field(default_factory=dict)
    allowance: Allowance = field(default_factory=Allowance)
    # The places of the restricted types whose members all have one size, and how each says so.
    sized: dict[Position, tuple[Node, ...]] = field(default_factory=dict)
    # The names of boxes that are not among `functions`, being refused or generic.
    left_out: list[str] = field(default_factory=list)
    unenforced: list[Position] = field(default_factory=list)
    # The hidden name of each domain that is known: that of a total function, or a stated one.
    domains: dict[Function, str] = field(default_factory=dict)
    hidden_names: int = 0

    def hide(self, name: str, meaning: Global | None = None) -> str:
        """Make a new name that no text can spell, and define it if a meaning is given."""
        self.hidden_names += 1
        hidden = f"{name}{_HIDDEN}{self.hidden_names}"
        if meaning is not None:
            self.names[hidden] = meaning
        return hidden

    def size_of(self, type: Type) -> tuple[Node, ...] | None:
        """None unless all members of a type have one size. Then its equation's sides, if any."""
        while isinstance(type, Restricted):
            if type.at in self.sized:
                return self.sized[type.at]
            type = type.base
        return None

    def offer(self, name: str, function: Function) -> None:
        """List a function in the program, unless it is one instance of a generic one."""
        if _HIDDEN not in name:
            self.functions.append(function)

    def warn(self, warning: CompileWarning) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def define(self, name: Node, meaning: Global) -> None:
        if name.text in self.names:
            raise CompileError(name.at, f"{name.text} is already defined")
        self.names[name.text] = meaning

    def refuse(self, names: Iterable[str], refusal: Unsupported) -> None:
        """Whatever comes to use one of these names is refused in turn."""
        for name in [name for name in names if name not in self.names]:
            self.warn(warning := refusal.as_warning(name.partition(_HIDDEN)[0]))
            self.refused[name] = Unsupported(warning.at, warning.message)

    @contextlib.contextmanager
    def refusing(self, *names: str) -> Iterator[None]:
        """Refuse these names, and go on, if what is written inside cannot be run."""
        try:
            yield
        except Unsupported as refusal:
            self.refuse(names, refusal)

    def find(self, name: str) -> Global | None:
        if name in self.refused and name not in self.names:
            raise self.refused[name]
        return self.names.get(name)


@dataclass(frozen=True)
class Scope:
    globals: Globals
    slots: Mapping[str, Slot] = field(default_factory=dict)

    @property
    def code(self) -> Code:
        return self.globals.code

    def including(self, slots: Mapping[str, Slot]) -> "Scope":
        return replace(self, slots={**self.slots, **slots})

    def meaning(self, node: Node) -> Slot | Global | None:
        """What a node denotes, if it is a name."""
        if node.kind != "name":
            return None
        name = node.parts[0].text
        return self.slots.get(name) or self.globals.find(name)

    def tag(self, node: Node) -> Tag | None:
        """The tag of a free type's constructor, if the node names one."""
        meaning = self.meaning(node)
        return meaning.tag if isinstance(meaning, NamedFunction) else None

    def expanded(self, node: Node) -> Node:
        """Put actual parameters into a generic abbreviation, or name the domain of a function."""
        if node.kind == "apply" and name_of(node.parts[0]) == r"\dom":
            function = self.meaning(node.parts[1])
            if isinstance(function, NamedFunction) and function.function in self.globals.domains:
                return name_node(self.globals.domains[function.function], node.at)
        while node.kind == "instance":
            name, actuals = node.parts[0].text, node.parts[1].parts
            if not isinstance(generic := self.globals.find(name), GenericSet):
                break
            if len(actuals) != len(generic.formals):
                raise CompileError(node.at, f"{name} has {len(generic.formals)} generic parameters")
            if any(each.text == name for each in generic.definition.walk()):
                raise CompileError(node.at, f"{name} is defined by itself")
            given = {each for it in (*actuals, *generic.formals) for each in names_in(it)}
            if both := generic.bound & given | generic.free.intersection(self.slots):
                raise unsupported(node.at, f"{min(both)} with one meaning here and one in {name}")
            node = substituted(generic.definition, dict(zip(generic.formals, actuals, strict=True)))
            self.globals.allowance.spend(node)
        return node

    def holding(self, value: Value, at: Position) -> tuple["Scope", Node]:
        """Evaluate a value, and give it a name that no text can spell."""
        name = self.globals.hide("value")
        slot = Slot.holding(name, at, self.code.atom(value))
        return self.including({name: slot}), name_node(name, at)

    def with_locals(self, let: Node) -> "Scope":
        slots = {}
        for name, expression in (local.parts for local in let.parts[:-1]):
            value = self.code.atom(self.value(expression), name.text)
            slots[name.text] = Slot.holding(name.text, name.at, value)
        return self.including(slots)

    def value(self, node: Node, wanted: Type | None = None) -> Value:
        value = self._by(self.globals.expression_rules, self.expanded(node), "an expression")
        return fit(self.code, value, wanted, node.at) if wanted else value

    def value_if_supported(self, node: Node) -> Value | None:
        """The value, or None and no code, as for a set that cannot be listed."""
        try:
            with self.code.block() as statements:
                value = self.value(node)
        except Unsupported:
            return None
        self.code.emit(*statements)
        return value

    def truth(self, node: Node) -> Value:
        return self._by(self.globals.predicate_rules, node, "a predicate")

    def _by(self, rules: Mapping[str, Rule], node: Node, expected: str) -> Value:
        if node.kind not in rules:
            raise CompileError(node.at, f"expected {expected}")
        try:
            return rules[node.kind](self, node)
        except Doomed as undefined:
            raise Unsupported(undefined.at, undefined.message) from None


def spelling(name: str) -> str:
    """A name for people and for drivers: without the backslash of a command, or a hidden mark."""
    return name.partition(_HIDDEN)[0].removeprefix("\\")
