"""A document's paragraphs, in order: Z defines every name before it is used."""

from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.mathematics.types import INTEGER, NATURAL, POSITIVE, Type, Value
from maa_harness.compiler.front.z import (
    axioms,
    calculus,
    enumeration,
    expressions,
    free_types,
    named_sets,
    predicates,
    relations,
    schemas,
)
from maa_harness.compiler.front.z.boxes import Box
from maa_harness.compiler.front.z.generics import GenericBox
from maa_harness.compiler.front.z.lines import Notation
from maa_harness.compiler.front.z.parser import Parser
from maa_harness.compiler.front.z.scope import (
    GenericSet,
    Globals,
    NamedFunction,
    NamedSet,
    Scope,
    spelling,
)
from maa_harness.compiler.front.z.tokens import lines_passed_over
from maa_harness.compiler.front.z.trees import applied, characteristic, names_in
from maa_harness.compiler.front.z.variables import (
    bound_around,
    free_names,
    refuse_unknown_symbols,
    rehearsal,
    title,
)
from maa_harness.compiler.source import CompileError, Position, Source, Unsupported

_NUMBERS = {r"\num": INTEGER, r"\nat": NATURAL, r"\nat_1": POSITIVE}
_MAX_FILE_NAME = 200


class Document:
    def __init__(self, folders: Sequence[Path]) -> None:
        self.globals = Globals(expressions.RULES, predicates.RULES)
        self.globals.names.update({name: NamedSet(type) for name, type in _NUMBERS.items()})
        self.scope = Scope(self.globals)
        self.notation = Notation()
        self.sources: list[Source] = []
        self._folders = folders
        self._read: set[Path] = set()

    def read(self, path: Path) -> list[Node]:
        """Define what a file defines, and give the predicates that stand alone in it."""
        self.sources.append(source := Source.read(path))
        self._read.add(path.resolve())
        self.globals.unenforced += [Position(source, n, 1) for n in lines_passed_over(source.text)]
        claims = []
        for paragraph in Parser(source, self.notation).document():
            if is_claim := paragraph.kind == "claim" or (
                paragraph.kind == "refused" and not paragraph.parts
            ):
                claims.append(paragraph)
                self.globals.unenforced.append(paragraph.at)
            try:
                self._paragraph(paragraph)
            except Unsupported as refusal:
                if is_claim:
                    self.globals.warn(refusal.as_warning("this predicate"))
                self.globals.refuse(_defined(paragraph), refusal)
        return claims

    def _paragraph(self, node: Node) -> None:
        scope = self.scope
        match node.kind, *node.parts:
            case ("refused", *_):
                raise unsupported(node.at, node.text)
            case ("input",):
                self._input(node)
            case "axdef", Node() as box, Node() as formals:
                self._box(node, GenericBox(scope, box, formals) if formals else Box(scope, box))
            case "schema_definition", Node() as name, Node() as definition:
                self._schema(name, definition)
            case "abbreviation", Node() as name, Node() as definition:
                self._abbreviation(name, definition)
            case ("free_type", *_):
                free_types.define(scope, node)
            case ("given_sets", *_):
                raise unsupported(node.at, "given sets")
            case "claim", Node() as claim:
                refuse_unknown_symbols(scope, claim)
                with scope.code.block():
                    scope.truth(claim)

    def _box(self, node: Node, box: Box | GenericBox) -> None:
        try:
            box.define()
        finally:
            names, listed = self.globals, (Value, NamedFunction, NamedSet)
            names.left_out += [
                it for it in _defined(node) if not isinstance(names.names.get(it), listed)
            ]

    def _input(self, command: Node) -> None:
        name = command.text
        files = (name,) if name.endswith(".tex") else (f"{name}.tex", name)
        is_plausible = name.isprintable() and len(name) <= _MAX_FILE_NAME
        paths = (folder / file for folder in self._folders for file in files if is_plausible)
        if (path := next(filter(Path.is_file, paths), None)) is None:
            raise CompileError(command.at, f"{files[0][:_MAX_FILE_NAME]!r} not found")
        if path.resolve() not in self._read:
            self.read(path)

    def _schema(self, name: Node, node: Node) -> None:
        if name.kind not in ("name", "delta", "xi"):
            raise unsupported(name.at, "generic schemas")
        refuse_unknown_symbols(
            self.scope,
            Node("forall", node.at, node.parts) if node.kind == "horizontal_schema" else node,
        )
        schema = calculus.schema_of(self.scope, node)
        relations.check(schema)
        self.globals.define(Node("NAME", name.at, text=title(name)), schema)

    def _abbreviation(self, left: Node, node: Node) -> None:
        scope = self.scope
        if left.kind == "instance":
            formals = left.parts[1].parts
            bound = frozenset(bound_around(scope, node, formals))
            free = frozenset(free_names(scope, node)) & names_in(node) - names_in(left)
            self.globals.define(left.parts[0], GenericSet(formals, node, bound, free))
            return
        if left.kind != "name":
            raise unsupported(left.at, "an operator that no directive such as %%pregen declares")
        if node.kind == "horizontal_schema":
            self._schema(left, node)
            return
        name = left.parts[0]
        refuse_unknown_symbols(scope, node)
        if type := schemas.as_type(scope, node):
            named_sets.define(scope, name, type)
        elif node.kind == "lambda" and not (
            node.parts[0].parts[1] and enumeration.is_cheap(scope, node)
        ):
            self._function(name, node)
        else:
            self._constant(name, node)

    def _constant(self, name: Node, node: Node) -> None:
        scope = self.scope
        try:
            function, value = scope.code.constant(
                spelling(name.text), name.at, lambda: scope.value(node)
            )
        except Unsupported:
            if node.kind not in ("set", "cup", "cap", "setminus"):
                raise
            # A set that cannot be listed may still be a type.
            named_sets.define(scope, name, schemas.type_of(scope, node))
            return
        self.globals.define(name, value)
        self.globals.offer(name.text, function)

    def _function(self, name: Node, node: Node) -> None:
        """A lambda, and each that is its whole body, gives a function its parameters."""
        scope, is_total, result = self.scope, True, node
        domains: list[Type] = []
        while result.kind == "lambda" and not (domains and enumeration.is_cheap(scope, result)):
            text, result = result.parts
            schema, own = schemas.elaborate(scope, text), characteristic(text)
            scope = scope.including(schema.slots)
            is_total &= all(each.is_declaration for each in schema.constraints)
            with rehearsal(scope, own):
                domains.append(scope.value(own).type)
        with rehearsal(scope, result):
            type = scope.value(result).type
        function = axioms.declare(self.scope, name, domains, type, is_total=is_total)

        def body() -> Value:
            inner, arguments = self.scope, []
            for parts in axioms.arguments_of(function):
                inner, held = inner.holding(axioms.whole(inner, parts, node.at), node.at)
                arguments.append(held)
            return inner.value(applied(node, *arguments), type)

        scope.code.define(function.function, body)


def _defined(paragraph: Node) -> list[str]:
    """The names that a paragraph would define."""
    match paragraph.kind:
        case "refused" | "given_sets":
            return sorted(names_in(paragraph))
        case "free_type":
            return [(part.parts[0] if part.parts else part).text for part in paragraph.parts]
        case "abbreviation" | "schema_definition":
            return [part.text for part in paragraph.parts[0].walk() if part.kind == "NAME"][:1]
        case "axdef":
            declarations = paragraph.parts[0].parts[0].parts
            named = [it.parts[0] for it in declarations if it.kind != "refused" and it.parts[1]]
            named += [it for it in declarations if it.kind == "refused"]
            return sorted(name for each in named for name in names_in(each))
    return []
