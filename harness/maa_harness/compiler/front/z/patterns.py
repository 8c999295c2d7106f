"""Expressions whose unknowns can be read off a value: tuples, bindings, sequences and n + k."""

from collections.abc import Callable, Collection, Generator, Iterator

from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.front.mathematics import integers, operations, sequences
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import convert, has_tag
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import (
    Sequences,
    Value,
    Variants,
)
from maa_harness.compiler.front.z import readings, schemas
from maa_harness.compiler.front.z.scope import Constraint, Scope, Slot
from maa_harness.compiler.front.z.trees import name_node, name_of, number_node, sides
from maa_harness.compiler.front.z.variables import replaced, unknowns, uses_of
from maa_harness.compiler.source import CompileError


def orientations(constraint: Constraint) -> list[tuple[Node, Node]]:
    """The sides of an equation, both ways round."""
    both = sides(constraint.predicate, "=")
    return [(both[0], both[1]), (both[1], both[0])] if both else []


class Matcher:
    def __init__(
        self, code: Code, others: Collection[Constraint], test: Callable[[Value, Node], None]
    ) -> None:
        self._code = code
        # One of these may give the length of a sequence, and so where to cut a concatenation.
        self._others = others
        self._test = test

    def is_pattern(self, scope: Scope, node: Node) -> bool:
        if node.kind in ("name", "theta") or not unknowns(scope, node):
            return True
        match node.kind:
            case "tuple" | "sequence":
                fixed = True
            case "add":
                fixed = not all(unknowns(scope, part) for part in node.parts)
            case "cat":
                fixed = any(self._length(scope, part) for part in node.parts)
            case "apply" if scope.tag(node.parts[0]):
                return self.is_pattern(scope, node.parts[1])
            case _:
                fixed = False
        return fixed and all(self.is_pattern(scope, part) for part in node.parts)

    def _length(self, scope: Scope, node: Node) -> tuple[Scope, Node] | None:
        """An expression for the length of a sequence, where that is known before its elements."""
        size = name_node(r"\#", node.at)
        if node.kind == "sequence":
            return scope, number_node(len(node.parts), node.at)
        if not unknowns(scope, node):
            return scope, Node("apply", node.at, (size, node))
        if node.kind == "cat":
            return self._sum(scope, node)
        if not isinstance(slot := scope.meaning(node), Slot):
            return None
        stated = [(each.scope, schemas.stated_size(each, slot)) for each in self._others]
        for where, both in [*stated, (Scope(scope.globals), scope.globals.size_of(slot.type))]:
            if both and not unknowns(where, both[1]):
                is_length = name_of(both[0].parts[0]) == r"\#"
                return where, both[1] if is_length else Node("apply", node.at, (size, both[1]))
        return None

    def _sum(self, scope: Scope, node: Node) -> tuple[Scope, Node] | None:
        """The length of a concatenation, if those of its parts are known."""
        slots: dict[str, Slot] = {}
        lengths = []
        for part in node.parts:
            if not (length := self._length(scope, part)):
                return None
            names = {name: scope.globals.hide(name) for name in length[0].slots}
            slots |= {new: length[0].slots[old] for old, new in names.items()}
            changes = {name_node(a, node.at): name_node(b, node.at) for a, b in names.items()}
            lengths.append(replaced(*length, changes))
        return Scope(scope.globals, slots), Node("add", node.at, tuple(lengths))

    def match(self, scope: Scope, node: Node, value: Value) -> None:
        code, at, slot = self._code, node.at, scope.meaning(node)
        value = code.atom(value, slot.name if isinstance(slot, Slot) else "value")
        if not unknowns(scope, node):
            self._test(readings.equal(code, scope.value(node), value, at), node)
        elif isinstance(slot, Slot):
            self._test(readings.is_in(code, value, slot.type, at), node)
            value, _ = readings.in_form_of(code, value, slot.type, at)
            slot.value = code.atom(convert(code, value, slot.type, at), slot.name)
        elif node.kind == "name":
            scope.value(node)
        else:
            for part, its_value in self._take_apart(scope, node, value):
                self.match(scope, part, its_value)

    def _take_apart(self, scope: Scope, node: Node, value: Value) -> Iterator[tuple[Node, Value]]:
        code, at = self._code, node.at
        if node.kind in ("sequence", "cat"):
            value, is_sequence = readings.in_form_of(code, value, Sequences(None), at)
            self._test(is_sequence, node)
        match node.kind:
            case "tuple":
                parts = operations.components(code, value, len(node.parts), at)
                yield from zip(node.parts, parts, strict=True)
            case "add":
                sought, known = node.parts[:: 1 if unknowns(scope, node.parts[0]) else -1]
                amount = scope.value(known)
                yield sought, integers.compute(code, Operator.SUBTRACT, value, amount, at)
            case "apply" if tag := scope.tag(node.parts[0]):
                self._test(has_tag(code, value, tag, at), node)
                yield node.parts[1], code.fields(value, [*tag.fields.values()], tag)[0]
            case "theta":
                if len(uses := uses_of(scope, node)) != 1:
                    raise CompileError(at, f"{node.parts[0].text} is not a schema")
                ((schema, names),) = uses
                tag = schemas.binding_tag(scope, schema, node.parts[0].text, at)
                binding = readings.fit(code, value, Variants((tag,)), at)
                parts = code.fields(binding, [*tag.fields.values()])
                yield from zip((name_node(names[it], at) for it in tag.fields), parts, strict=True)
            case "sequence":
                rest = yield from self._heads(node, value)
                self._test(sequences.is_empty(code, rest), node)
            case "cat" if node.parts[0].kind == "sequence":
                rest = yield from self._heads(node.parts[0], value)
                yield node.parts[1], rest
            case "cat":
                # Each part is matched in turn, which tests that it has the length that was used.
                if length := self._length(scope, node.parts[0]):
                    cut = length[0].value(length[1])
                elif length := self._length(scope, node.parts[1]):
                    whole, later = sequences.length(code, value, at), length[0].value(length[1])
                    cut = integers.compute(code, Operator.SUBTRACT, whole, later, at)
                cut = code.atom(cut)
                yield node.parts[0], sequences.take(code, value, cut, at)
                yield node.parts[1], sequences.drop(code, value, cut, at)

    def _heads(self, written: Node, value: Value) -> Generator[tuple[Node, Value], None, Value]:
        """Pair the elements that are written out with the first of a sequence. Gives the rest."""
        sequences.element_type(value, written.at)
        for part in written.parts:
            self._test(sequences.has_elements(self._code, value), written)
            head, tail = sequences.head_and_tail(self._code, value, written.at)
            yield part, head
            value = self._code.atom(tail)
        return value
