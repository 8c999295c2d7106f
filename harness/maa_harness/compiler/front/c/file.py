"""What the names at the top level of a C file mean: its types, constants and functions."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field

from pycparser import c_ast

from maa_harness.compiler.core.c_names import Meaning
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, ExternalSort, Origin, Sort
from maa_harness.compiler.front.c import values
from maa_harness.compiler.front.c.declarations import Declarations, Node
from maa_harness.compiler.front.c.extensions import WORD
from maa_harness.compiler.front.c.values import INT, LONG_BITS, TRUTH, CType, Int, Unreadable
from maa_harness.compiler.source import BUILT_IN

_SPECIFIERS = {"signed", "unsigned", "char", "short", "int", "long"}


@dataclass(frozen=True)
class Definition:
    name: str
    body: Node
    # Their declarations, in order, whichever the style of the definition.
    parameters: list[Node]
    result: Node
    is_old_style: bool
    # Places in the translation unit: of the definition, the first declaration and the first
    # prototype.
    at: int
    declared_at: int
    prototype_at: float


@dataclass
class File:
    declared: Declarations
    # The user's functions that the compiler knows too.
    known: Container[str]
    meanings: Mapping[str, Meaning] = field(default_factory=dict)
    helpers: dict[str, Function] = field(default_factory=dict)
    structures: dict[Node, DataSort] = field(default_factory=dict)
    members: dict[CType, dict[str, CType]] = field(default_factory=dict)
    being_read: list[Definition] = field(default_factory=list)
    statements_written: int = 0

    def type(self, node: Node) -> CType:
        if isinstance(node, c_ast.Typename | c_ast.TypeDecl | c_ast.Decl):
            if others := set(node.quals or ()) - {"const"}:
                raise Unreadable(f"it uses a variable that is {min(others)}")
            return self.type(node.type)
        if isinstance(node, c_ast.Struct) and node.decls:
            return self._structure(node)
        if not isinstance(node, c_ast.IdentifierType):
            raise Unreadable("it uses a pointer, a union, an enum, or a structure by its tag")
        if set(node.names) <= _SPECIFIERS:
            return _basic(node.names)
        return TRUTH if node.names == ["_Bool"] else self.named(" ".join(node.names))

    def _structure(self, node: Node) -> Sort:
        """It can be made whole and read, but its members cannot be assigned."""
        if node not in self.structures:
            if any(not getattr(each, "name", None) or each.bitsize for each in node.decls):
                raise Unreadable("it uses a bit-field or an unnamed member")
            members = {each.name: self.type(each) for each in node.decls}
            sort = self.structures[node] = DataSort("structure", BUILT_IN, origin=Origin.DERIVED)
            sort.add("structure", BUILT_IN, tuple(map(values.sort_of, members.values())))
            self.members[sort] = members
        return self.structures[node]

    def named(self, name: str) -> CType:
        sort = self.meanings.get(name)
        if isinstance(sort, Sort) and not isinstance(sort, ExternalSort):
            return values.type_of(sort)
        if (type := self.declared.typedef(name)) is None:
            raise Unreadable(f"it uses the type {name}")
        return self.type(type)

    def is_const(self, node: Node) -> bool:
        """Whether a variable, or each element of an array, is const, perhaps by its typedef."""
        if isinstance(node, c_ast.IdentifierType):
            named = (
                self.declared.typedef(node.names[0]) if node.names[0] not in _SPECIFIERS else None
            )
            return named is not None and self.is_const(named)
        is_wrapper = isinstance(node, c_ast.Decl | c_ast.ArrayDecl | c_ast.TypeDecl)
        return is_wrapper and ("const" in (getattr(node, "quals", ())) or self.is_const(node.type))

    def constant(self, name: str) -> Node:
        nodes = [it.node for it in self.declared.of(name) if isinstance(it.node, c_ast.Decl)]
        if not (defined := [node for node in nodes if node.init and self.is_const(node)]):
            raise Unreadable(f"it uses {name}, which is not a local variable or a constant")
        return defined[0]

    def function(self, name: str) -> Definition | None:
        if name in self.known or name.startswith("__builtin"):
            raise Unreadable(f"it calls {name}, a name that the C compiler or its library knows")
        found = self.declared.of(name)
        if not (bodies := [each for each in found if isinstance(each.node, c_ast.FuncDef)]):
            return None
        heads: list[tuple[Node, int]] = [
            (getattr(node, "decl", node), within.start) for node, within in found
        ]
        if not all(isinstance(head.type, c_ast.FuncDecl) for head, _ in heads):
            raise Unreadable(f"{name} is declared through a typedef")
        if any(head.funcspec for head, _ in heads) and "static" not in heads[0][0].storage:
            raise Unreadable(f"{name} is inline but not static, so another one may be called")
        if any("_Noreturn" in within.text for within in self.declared.mentioning(name)):
            raise Unreadable(f"{name} is said not to return")
        node, within = bodies[0]
        # Its constants would hide others, even from within a part that is never evaluated.
        if "enum" in WORD.findall(within.text):
            raise Unreadable("it uses an enum")
        parameters, is_old_style = _parameters(node), not _is_prototype(node.decl)
        prototypes = [(head, at) for head, at in heads if _is_prototype(head)]
        for head, _ in prototypes if is_old_style else ():
            pairs = zip(_listed(head), parameters, strict=False)
            if any(not is_address(b) and self.type(a) != self.type(b) for a, b in pairs):
                raise Unreadable(f"the prototype of {name} has other types than its definition")
        return Definition(
            *(name, node.body, parameters, node.decl.type.type, is_old_style),
            *(within.start, heads[0][1], prototypes[0][1] if prototypes else float("inf")),
        )


def is_void(type: Node) -> bool:
    while isinstance(type, c_ast.Typename | c_ast.TypeDecl):
        type = type.type
    return isinstance(type, c_ast.IdentifierType) and type.names == ["void"]


def is_address(parameter: Node) -> bool:
    return isinstance(parameter.type, c_ast.PtrDecl | c_ast.ArrayDecl)


def _basic(words: list[str]) -> Int:
    if words == ["char"]:
        raise Unreadable("it uses plain char, whose sign differs between machines")
    is_long_long = words.count("long") > 1
    sizes = {"char": 8, "short": 16, "long": 64 if is_long_long else LONG_BITS}
    bits = next((sizes[it] for it in words if it in sizes), INT.bits)
    return Int(bits, "unsigned" not in words, longs=words.count("long"))


def _listed(head: Node) -> list[Node]:
    listed = head.type.args.params if head.type.args else []
    if any(isinstance(each, c_ast.EllipsisParam) for each in listed):
        raise Unreadable(f"{head.name} takes any number of arguments")
    return [each for each in listed if not is_void(each)]


def _is_prototype(head: Node) -> bool:
    return bool(head.type.args) and not isinstance(head.type.args.params[0], c_ast.ID)


def _parameters(definition: Node) -> list[Node]:
    declared = {each.name: each for each in definition.param_decls or ()}
    parameters = [declared.get(each.name, each) for each in _listed(definition.decl)]
    for each in parameters:
        if not isinstance(each, c_ast.Decl):
            raise Unreadable("a parameter has no declaration, or no name")
        # Such a size is computed on entry, and may have effects.
        if not isinstance(getattr(each.type, "dim", None), c_ast.Constant | None):
            raise Unreadable(f"the size of the parameter {each.name} is not a plain number")
    return parameters
