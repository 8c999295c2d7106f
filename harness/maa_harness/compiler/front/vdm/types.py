"""Type expressions and type definitions.

An invariant is an expression, and expressions mention types. To keep that from being a circle,
`Types` translates no expression itself: it is given two functions that do.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial, reduce

from maa_harness.compiler.front.mathematics import logic, maps, sequences
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import is_member, listing
from maa_harness.compiler.front.mathematics.subtyping import includes, join
from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    CHARACTER,
    INTEGER,
    NATURAL,
    POSITIVE,
    Functions,
    Integers,
    Maps,
    Mixed,
    Product,
    Restricted,
    Sequences,
    Sets,
    Tag,
    Type,
    Value,
    Variants,
    describe,
    limited,
)
from maa_harness.compiler.front.vdm.bounds import range_allowed
from maa_harness.compiler.front.vdm.modules import Definition, Module
from maa_harness.compiler.front.vdm.once import Once
from maa_harness.compiler.front.vdm.tokens import TOKEN
from maa_harness.compiler.source import BUILT_IN, CompileError, Position

_REFUSED = {
    "real": "real numbers",
    "rat": "real numbers",
    "compose_type": "composite types written with compose",
    "maximal_type": "maximal types (T!)",
    "unknown_type": "the type ?",
}
_BASIC: dict[str, Type] = {
    "bool": BOOLEAN,
    "char": CHARACTER,
    "int": INTEGER,
    "nat": NATURAL,
    "nat1": POSITIVE,
    "token": TOKEN,
}
NIL = Variants((Tag("nil", BUILT_IN, "nil"),))


class Types:
    def __init__(
        self,
        code: Code,
        constant_value: Callable[[Module, Node], int | None],
        invariant_holds: Callable[[Definition, Value], Value],
    ) -> None:
        self._code = code
        self._constant_value = constant_value
        self._invariant_holds = invariant_holds
        self._once = Once()
        self._unfolding: set[Definition] = set()
        self._constants = {"nil": NIL.tags[0]}
        self._records: dict[Tag, Definition] = {}

    def read(self, module: Module, node: Node, variables: Mapping[str, Type] | None = None) -> Type:
        """`variables` are those of the polymorphic function that the type is in."""
        if node.kind in _REFUSED:
            raise unsupported(node.at, _REFUSED[node.kind])
        if node.kind == "named_type":
            return self.named(module, node.parts[0].text, node.at)
        if node.kind == "quote_type":
            return self.constant(node.parts[0].text)
        if node.kind == "type_variable":
            if not variables or node.parts[0].text not in variables:
                raise CompileError(node.at, f"unknown type @{node.parts[0].text}")
            return variables[node.parts[0].text]
        operands = node.parts
        if node.kind == "function_type" and operands[0].kind in ("product_type", "no_type"):
            operands = (*operands[0].parts, operands[1])
        parts = [self.read(module, part, variables) for part in operands]
        return limited(self._compound(node, parts), node.at)

    def _compound(self, node: Node, parts: list[Type]) -> Type:
        code, at = self._code, node.at
        match node.kind:
            case "product_type":
                return Product(tuple(parts))
            case "function_type":
                return Functions(tuple(parts[:-1]), parts[-1])
            case "seq_type":
                return Sequences(parts[0])
            case "seq1_type":
                return sequences.non_empty_type(code, parts[0])
            case "set_type":
                return Sets(parts[0])
            case "set1_type":
                return Restricted(
                    f"set1 of {describe(parts[0])}",
                    BUILT_IN,
                    Sets(parts[0]),
                    lambda it: sequences.has_elements(code, listing(code, it, at)),
                )
            case "map_type":
                return Maps(Product(tuple(parts)))
            case "inmap_type":
                return Restricted(
                    f"inmap {describe(parts[0])} to {describe(parts[1])}",
                    BUILT_IN,
                    Maps(Product(tuple(parts))),
                    lambda it: _is_injective(code, it, at),
                )
            case "optional_type":
                return self._union([*parts, NIL], at)
            case "union_type":
                return self._union(parts, at)
        return parts[0]

    def named(self, module: Module, name: str, at: Position) -> Type:
        if name in _REFUSED:
            raise unsupported(at, _REFUSED[name])
        if name in _BASIC:
            return _BASIC[name]
        definition = _definition(module, name, at)
        if definition in self._unfolding:
            raise unsupported(at, "recursive types that do not pass through a record")
        return self.defined(definition)

    def constant(self, name: str) -> Variants:
        return Variants((self._constants.setdefault(name, Tag(name, BUILT_IN, name)),))

    def record(self, module: Module, maker: Node) -> Tag:
        definition = _definition(module, maker.text.removeprefix("mk_"), maker.at)
        if definition.node.kind != "record_definition":
            self.base(definition)
            raise CompileError(maker.at, f"{definition.name} is not a record type")
        return self.tag_of(definition)

    def tag_of(self, record: Definition) -> Tag:
        base = self.base(record)
        assert isinstance(base, Variants)
        return base.tags[0]

    def declared_type(self, record: Tag) -> Type:
        return self.defined(self._records[record])

    def defined(self, definition: Definition) -> Type:
        return self._once("type", definition, self._with_invariant)

    def base(self, definition: Definition) -> Type:
        """The type as it would be without its invariant."""
        return self._once("base", definition, self._base)

    def _base(self, definition: Definition) -> Type:
        name, node, module = definition.name, definition.node, definition.module
        if node.parts[3].parts:
            raise unsupported(node.parts[3].at, "equality and order clauses")
        if node.kind == "type_definition":
            self._unfolding.add(definition)
            try:
                return self.read(module, node.parts[1])
            finally:
                self._unfolding.remove(definition)

        def find_fields() -> dict[str, Type]:
            fields = {}
            for number, field in enumerate(node.parts[1].parts, 1):
                if field.kind == "abstract_field":
                    raise unsupported(field.at, "fields that equality ignores (:-)")
                label = field.parts[0].text if field.kind == "field" else f"#{number}"
                if label in fields:
                    raise CompileError(field.at, f"{name} has two fields named {label}")
                fields[label] = self.read(module, field.parts[-1])
            return fields

        tag = Tag(name, node.at, f"mk_{name}", find_fields, lambda: self.defined(definition))
        self._records[tag] = definition
        return Variants((tag,))

    def _with_invariant(self, definition: Definition) -> Type:
        """Narrow the range by bounds such as `n < 256`. Any other invariant is a run-time test."""
        type, invariant = self.base(definition), definition.node.parts[2]
        if not invariant:
            return type
        pattern, predicate = invariant.parts
        if isinstance(type, Integers) and pattern.kind == "name_pattern":
            evaluate = partial(self._constant_value, definition.module)
            ranges = [
                range_allowed(evaluate, pattern.parts[0], part) for part in predicate.split("and")
            ]
            bounds = [type, *filter(None, ranges)]
            type = Integers(max(it.low for it in bounds), min(it.high for it in bounds))
            if not type.members:
                raise CompileError(invariant.at, f"no number is of type {definition.name}")
            if all(ranges):
                return replace(type, name=definition.name)
        holds = partial(self._invariant_holds, definition)
        return Restricted(definition.name, definition.node.at, type, holds)

    def _union(self, members: list[Type], at: Position) -> Type:
        """Members of one kind are joined. If that lets in too much, a test keeps it out."""
        members = [self._without_record_invariant(member) for member in members]
        whole = reduce(partial(join, at=at, mixing=True), members)
        parts = [part for it in members for part in (it.members if isinstance(it, Mixed) else [it])]

        def is_covered(kind: Type) -> bool:
            if isinstance(kind, Variants):
                tags = {tag for it in parts if isinstance(it, Variants) for tag in it.tags}
                return tags == set(kind.tags)
            return any(includes(part, kind) for part in parts)

        if all(map(is_covered, whole.members if isinstance(whole, Mixed) else [whole])):
            return whole
        name, code = " | ".join(map(describe, members)), self._code

        def is_one(value: Value) -> Value:
            return logic.disjunction([is_member(code, value, member, at) for member in members])

        def holds(value: Value) -> Value:
            return code.helper("belongs", at, [value], BOOLEAN, is_one, variant=tuple(members))

        return Restricted(name, at, whole, holds, tuple(members))

    def _without_record_invariant(self, member: Type) -> Type:
        """Making a record checks its invariant, so a union need not check it again."""
        if isinstance(member, Restricted) and isinstance(member.base, Variants):
            record = self._records.get(member.base.tags[0])
            return member.base if record and record.node.at == member.at else member
        return member


def _is_injective(code: Code, value: Value, at: Position) -> Value:
    def test(pairs: Value) -> Value:
        return maps.is_function(code, maps.swapped(code, pairs, at), at)

    return code.helper("injective", at, [value], BOOLEAN, test)


def _definition(module: Module, name: str, at: Position) -> Definition:
    owner, plain = module.owner_of(name, at)
    if plain not in owner.types:
        raise CompileError(at, f"unknown type {name}")
    return owner.types[plain]
