"""Modules, and the definition that a name refers to."""

from collections.abc import Callable
from dataclasses import dataclass, field

from maa_harness.compiler.front.mathematics.syntax import ABSENT, Node, unsupported
from maa_harness.compiler.front.vdm.function_syntax import conditions_of
from maa_harness.compiler.source import BUILT_IN, CompileError, Position

TYPE_KINDS = ("type_definition", "record_definition")
FUNCTION_KINDS = ("function_definition", "extended_definition")
OPERATION_KINDS = ("operation_definition", "extended_operation")
# What a name means with one of these before it follows from what it means alone.
_PREFIXES = ("pre_", "post_", "inv_", "init_", "measure_")


@dataclass(eq=False)
class Definition:
    name: str
    node: Node
    module: "Module"


@dataclass(eq=False)
class Module:
    name: str
    types: dict[str, Definition] = field(default_factory=dict)
    terms: dict[str, Definition] = field(default_factory=dict)
    # None for a standard library, whose functions are written in the tool's own language.
    imports: dict[str, "Module | None"] = field(default_factory=dict)
    renamed: dict[str, str] = field(default_factory=dict)  # The qualified name, by the new one.
    state: Definition | None = None  # As a record type.
    fields: list[Definition] = field(default_factory=list)  # Of the state.
    initialisation: Node = Node(ABSENT, BUILT_IN)  # noqa: RUF009
    # Tries to add the definition of a name from elsewhere.
    look_for: Callable[[str, Position], None] = lambda name, at: None

    def add(self, node: Node) -> None:
        if node.kind == "TRACE":
            self.terms.setdefault(node.text, Definition(node.text, node, self))
        elif node.kind == "operations":
            for each in node.parts:
                if each.kind != "purity":
                    self.add(each)
        elif node.kind == "state_definition":
            self._add_state(node)
        elif node.kind == "value_definition" and node.parts[0].kind != "name_pattern":
            self._add_each_name(node)
        else:
            name = node.parts[0].parts[0] if node.kind == "value_definition" else node.parts[0]
            if earlier := self.types.get(name.text) or self.terms.get(name.text):
                raise CompileError(name.at, f"{name.text} is already defined at {earlier.node.at}")
            table = self.types if node.kind in TYPE_KINDS else self.terms
            table[name.text] = Definition(name.text, node, self)

    def _add_state(self, node: Node) -> None:
        if self.state:
            raise CompileError(node.at, f"there is already a state, at {self.state.node.at}")
        name, fields, invariant, self.initialisation = node.parts
        clauses = Node("clauses", node.at)
        self.add(Node("record_definition", node.at, (name, fields, invariant, clauses)))
        self.state = self.types[name.text]
        for number, each in enumerate(fields.parts, 1):
            label = each.parts[0].text if each.parts[1:] else f"#{number}"
            self.add(Node("state_field", each.at, (Node("NAME", each.at, text=label),)))
            self.fields.append(self.terms[label])

    def _add_each_name(self, node: Node) -> None:
        """`mk_(a, b) = e` defines `a = let mk_(a, b) = e in a`, and b likewise."""
        pattern, type, expression = node.parts
        parts = (pattern, type, expression) if type else (pattern, expression)
        local = Node("typed_definition" if type else "local_definition", node.at, parts)
        for each in dict.fromkeys(part for part in pattern.walk() if part.kind == "name_pattern"):
            value = Node("def", node.at, (local, Node("name", each.at, each.parts)))
            self.add(Node("value_definition", node.at, (each, Node(ABSENT, node.at), value)))

    def fields_named(self, name: str) -> list[Definition]:
        """The field of the state that has this name, or all of them if it names the state."""
        if self.state and name == self.state.name:
            return self.fields
        return [each for each in self.fields if each.name == name]

    def check_reserved_names(self) -> None:
        """Nothing may take the name that the condition of another definition has."""
        for name, definition in self.terms.items():
            prefix, stem = split_prefix(name)
            if prefix in ("pre_", "post_") and (owner := self.terms.get(stem)):
                is_routine = owner.node.kind in (*FUNCTION_KINDS, *OPERATION_KINDS)
                is_taken = is_routine and bool(conditions_of(owner.node)[prefix == "post_"])
            elif prefix == "inv_" and (owner := self.types.get(stem)):
                is_taken = bool(owner.node.parts[2])
            else:
                is_state = self.state is not None and self.state.name == stem
                is_taken = prefix == "init_" and is_state and bool(self.initialisation)
            if is_taken:
                cause = f"{name} is reserved: it is the name of the {prefix[:-1]} clause of {stem}"
                raise CompileError(definition.node.at, cause)

    def defines(self, name: str) -> bool:
        return any(it in self.types or it in self.terms for it in (name, split_prefix(name)[1]))

    def owner_of(self, name: str, at: Position) -> tuple["Module", str]:
        """The module that a name, which may be qualified, belongs to, and the name within it."""
        prefix, stem = split_prefix(name)
        if stem in self.renamed and not self.defines(name):
            name = self.renamed[stem].replace("`", f"`{prefix}")
        qualifier, _, plain = name.rpartition("`")
        if qualifier in ("", self.name):
            if not self.defines(plain):
                self.look_for(plain, at)
            return self, plain
        if qualifier not in self.imports:
            raise CompileError(at, f"module {qualifier} is not imported")
        if (owner := self.imports[qualifier]) is None:
            raise unsupported(at, f"the standard library {qualifier}")
        return owner, plain


def split_prefix(name: str) -> tuple[str, str]:
    prefix = next((each for each in _PREFIXES if name.startswith(each)), "")
    return prefix, name.removeprefix(prefix)
