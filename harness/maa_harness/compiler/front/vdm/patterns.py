"""Patterns, as a test on a value and the names that they give to its parts."""

import re
from collections.abc import Sequence

from maa_harness.compiler.front.mathematics import integers, logic, operations, sequences, sets
from maa_harness.compiler.front.mathematics.membership import belongs, convert, is_member, listing
from maa_harness.compiler.front.mathematics.subtyping import may_belong
from maa_harness.compiler.front.mathematics.syntax import Doomed, Node, unsupported
from maa_harness.compiler.front.mathematics.types import (
    Maps,
    Product,
    Sequences,
    Sets,
    Type,
    Value,
    Variants,
    alternatives,
    describe,
    kind_of,
    mismatch,
    shape,
)
from maa_harness.compiler.front.vdm.scope import Scope
from maa_harness.compiler.front.vdm.types import NIL
from maa_harness.compiler.source import CompileError, Position

_LOOSE = "loose patterns, which match in several ways"
_CHARACTER = re.compile(r"\\(?:x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|[0-7]{3}|.)|.")


class Matcher:
    """Collects the tests that a pattern makes, and the parts of the value that it names.

    A part, such as the head of a sequence, may be evaluated only after the tests before it have
    held. A matcher that `is_exhaustive` would have to find every way to match, not just one.
    """

    def __init__(self, scope: Scope, *, is_exhaustive: bool = False) -> None:
        self._scope = scope
        self._code = scope.code
        self._is_exhaustive = is_exhaustive
        self._tests: list[Value] = []
        self._parts: dict[str, Value] = {}
        self.is_possible = True  # If it is not, the names have no types.

    @property
    def matched(self) -> Value:
        return logic.conjunction(self._tests) if self.is_possible else logic.truth(False)

    def bind(self) -> Scope:
        """Evaluate the named parts, where `matched` is known to hold. Matching may then go on."""
        self._tests = []
        self._parts = {name: self._code.atom(part, name) for name, part in self._parts.items()}
        return self._scope.including(self._parts)

    def match(self, pattern: Node, value: Value) -> "Matcher":
        code, at = self._code, pattern.at
        match pattern.kind:
            case "name_pattern":
                earlier = self._parts.setdefault(pattern.parts[0].text, value)
                if earlier is not value:
                    self._tests.append(operations.equal(code, earlier, value, at))
            case "value_pattern":
                self._tests = [self._also_equals(pattern.parts[0], value)]
            case "tuple_pattern":
                count = len(pattern.parts)
                value = self._of_kind(value, Product((NIL,) * count), at)
                self._match_all(pattern.parts, operations.components(code, value, count, at))
            case "record_pattern":
                self._record(pattern, value)
            case "sequence_pattern" | "concatenation_pattern":
                self._sequence(pattern, self._of_kind(value, Sequences(None), at))
            case "set_pattern" | "map_pattern" | "union_pattern":
                self._finite(pattern, value)
        return self

    def _of_kind(self, value: Value, example: Type, at: Position) -> Value:
        """A value of a union matches only if it is of the pattern's kind."""
        for member in alternatives(value.type):
            if member != value.type and kind_of(member) == kind_of(example):
                self._tests.append(is_member(self._code, value, member, at))
                return convert(self._code, value, member, at)
        return value

    def _finite(self, pattern: Node, value: Value) -> None:
        """An enumeration takes the least members, and a name that is joined to it the others."""
        code, at, pieces = self._code, pattern.at, pattern.split("union_pattern")
        listed = [piece for piece in pieces if piece.kind in ("set_pattern", "map_pattern")]
        others = [piece for piece in pieces if piece not in listed]
        if not listed or len(others) > 1:
            raise unsupported(at, _LOOSE)
        kind = Sets if listed[0].kind == "set_pattern" else Maps
        members = [member for piece in listed for member in piece.parts]
        if kind is Maps:
            members = [
                Node("tuple_pattern", at, it)
                for it in zip(members[::2], members[1::2], strict=True)
            ]
        if len(members + others) > 1 and not self._fits_any_way([*members, *others]):
            raise unsupported(at, _LOOSE)
        value = self._of_kind(value, kind(None), at)
        if not isinstance(shape(value.type), kind):
            raise mismatch(at, "a set" if kind is Sets else "a map", value.type)
        rest = self._take(members, listing(code, value, at), at)
        if others:
            self.match(others[0], sets.of_sorted(code, rest, at, kind))
        else:
            self._tests.append(sequences.is_empty(code, rest))

    def _fits_any_way(self, patterns: Sequence[Node]) -> bool:
        """Whether one way to share a value among the patterns is as good as another."""
        parts = [part for pattern in patterns for part in pattern.walk()]
        names = [part.text for part in parts if part.kind == "NAME"]
        kinds = ("NAME", "name_pattern", "any_pattern", "tuple_pattern")
        is_linear = len({*names, *self._parts}) == len(names) + len(self._parts)
        return not self._is_exhaustive and is_linear and all(it.kind in kinds for it in parts)

    def _take(self, elements: Sequence[Node], value: Value, at: Position) -> Value:
        """Match the first elements of a sequence, and give the rest."""
        if elements and sequences.type_of(value, at).element is None:
            self.is_possible = False
            return value
        for element in elements:
            self._tests.append(sequences.has_elements(self._code, value))
            head, value = sequences.head_and_tail(self._code, value, at)
            self.match(element, head)
        return value

    def _match_all(self, patterns: Sequence[Node], values: Sequence[Value]) -> None:
        for pattern, value in zip(patterns, values, strict=True):
            self.match(pattern, value)

    def _also_equals(self, node: Node, value: Value) -> Value:
        def test() -> Value:
            wanted = self._scope.value(node)
            require_comparable(value.type, wanted.type, node.at)
            return operations.equal(self._code, value, wanted, node.at)

        return operations.both(self._code, self.matched, test, node.at)

    def _record(self, pattern: Node, value: Value) -> None:
        name, *fields = pattern.parts
        if name.text == "mk_token":
            raise unsupported(pattern.at, "a pattern that looks into a token")
        tag = self._scope.definitions.types.record(self._scope.module, name)
        if len(fields) != len(tag.fields):
            raise CompileError(pattern.at, f"{tag.name} has {len(tag.fields)} fields")
        type = Variants((tag,))
        self._tests.append(belongs(self._code, value, type, pattern.at))
        record = convert(self._code, value, type, pattern.at)
        self._match_all(fields, self._code.fields(record, [*tag.fields.values()], tag))

    def _sequence(self, pattern: Node, value: Value) -> None:
        """Enumerated pieces, with at most one piece of free length among them."""
        code, at = self._code, pattern.at
        sequences.type_of(value, at)
        pieces = [*map(_enumerated, pattern.split("concatenation_pattern"))]
        while pieces and pieces[0].kind == "sequence_pattern":
            value = self._take(pieces.pop(0).parts, value, at)
        if not pieces:
            self._tests.append(sequences.is_empty(code, value))
            return
        free, *after = pieces
        if any(piece.kind != "sequence_pattern" for piece in after):
            raise unsupported(at, _LOOSE)
        if last := tuple(element for piece in after for element in piece.parts):
            backwards, count = sequences.reverse(code, value, at), integers.number(code, len(last))
            ending = sequences.take(code, backwards, count, at)
            self._sequence(Node("sequence_pattern", at, last[::-1]), ending)
            value = sequences.reverse(code, sequences.drop(code, backwards, count, at), at)
        self.match(free, value)


def _enumerated(piece: Node) -> Node:
    """A string, as the pattern that lists its characters."""
    if piece.kind != "value_pattern" or piece.parts[0].kind != "string":
        return piece
    at, text = piece.at, piece.parts[0].parts[0].text[1:-1]
    characters = (Node("CHARACTER", at, text=f"'{each}'") for each in _CHARACTER.findall(text))
    literals = (Node("character", at, (each,)) for each in characters)
    return Node("sequence_pattern", at, tuple(Node("value_pattern", at, (it,)) for it in literals))


def bind(scope: Scope, patterns: Sequence[Node], values: Sequence[Value]) -> Scope:
    """Match patterns for which there is no alternative."""
    matcher = Matcher(scope)
    for pattern, value in zip(patterns, values, strict=True):
        name = pattern.parts[0].text if pattern.kind == "name_pattern" else "value"
        matcher.match(pattern, scope.code.atom(value, name))
    if not matcher.is_possible:
        raise Doomed(patterns[0].at, "the pattern does not match")
    if patterns:
        logic.require(scope.code, matcher.matched, patterns[0].at, "the pattern does not match")
    return matcher.bind()


def are_comparable(left: Type, right: Type, at: Position) -> bool:
    """Anything may be tested for nil."""
    return NIL in (left, right) or may_belong(left, right, at)


def require_comparable(left: Type, right: Type, at: Position) -> None:
    if not are_comparable(left, right, at):
        raise mismatch(at, describe(left), right)
