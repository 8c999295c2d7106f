"""Assignment to a variable, or to a field or an element within one."""

from collections.abc import Callable
from typing import NamedTuple

from maa_harness.compiler.front.mathematics import (
    integers,
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.membership import coerce, convert, listing
from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.mathematics.types import (
    Integers,
    Maps,
    Product,
    Sequences,
    Type,
    Value,
    Variants,
    mismatch,
    shape,
)
from maa_harness.compiler.front.vdm import structures
from maa_harness.compiler.front.vdm.cells import Cell
from maa_harness.compiler.front.vdm.imperative import state
from maa_harness.compiler.front.vdm.scope import Scope, member_of_kind
from maa_harness.compiler.source import CompileError

# Brings a changed value back to its declared type, with or without checking the invariant.
_Move = Callable[..., Value]


class _Place(NamedTuple):
    type: Type
    read: Callable[[], Value]
    write: Callable[[Value, _Move], None]


def assign(scope: Scope, assignments: list[Node]) -> None:
    """Several are made at once, as in `atomic`: invariants need hold only after the last."""
    with scope.code.block() as indexing:  # It comes after the right-hand sides.
        places = [_place(scope, each.parts[0]) for each in assignments]
    values = [
        scope.code.atom(scope.value(each.parts[1], place.type))
        for each, place in zip(assignments, places, strict=True)
    ]
    scope.code.emit(*indexing)
    for place, value in zip(places, values, strict=True):
        place.write(value, convert if places[1:] else coerce)
    for place in places if places[1:] else ():
        place.write(place.read(), coerce)
    roots = [next(part for part in each.walk() if part.kind == "NAME") for each in assignments]
    owners = [
        scope.module.owner_of(it.text, it.at)[0] for it in roots if it.text not in scope.locals
    ]
    for module in dict.fromkeys(owners):
        state.check_invariant(scope, module, assignments[0].at)


def _place(scope: Scope, node: Node) -> _Place:
    if node.kind == "name":
        if not isinstance(cell := scope.meaning(node.parts[0]), Cell):
            cause = "only a dcl variable or the state can be assigned"
            raise CompileError(node.at, f"{node.parts[0].text} is neither: {cause}")
        return _Place(cell.type, lambda: cell.read(node.at), lambda value, _: cell.write(value))
    whole = _place(scope, node.parts[0])
    if node.kind == "field_selection":
        return _field(scope, whole, node)
    if len(node.parts[1].parts) != 1:
        raise CompileError(node.at, "a map or a sequence takes one index")
    match shape(member_of_kind(whole.type, (Maps, Sequences), node.at) or whole.type):
        case Maps(Product((key, value))):
            return _entry(scope, whole, key, value, node)
        case Sequences(element) if element:
            return _element(scope, whole, element, node)
    raise mismatch(node.at, "a map or a sequence", whole.type)


def _field(scope: Scope, whole: _Place, node: Node) -> _Place:
    code, at, name = scope.code, node.at, node.parts[1]
    tag, *others = structures.records_with(whole.type, name, at)
    if others:
        raise unsupported(at, "assigning a field that several records of a union have")

    def fields() -> dict[str, Value]:
        return structures.fields_of(scope, whole.read(), tag, at)

    def write(value: Value, move: _Move) -> None:
        record = code.construct(Variants((tag,)), [*{**fields(), name.text: value}.values()])
        record = move(code, record, scope.definitions.types.declared_type(tag), at)
        whole.write(move(code, record, whole.type, at), move)

    return _Place(tag.fields[name.text], lambda: fields()[name.text], write)


def _entry(scope: Scope, whole: _Place, keys: Type, type: Type, node: Node) -> _Place:
    code, at = scope.code, node.at
    key = code.atom(scope.value(node.parts[1].parts[0], keys))

    def old() -> Value:
        return code.atom(scope.narrowed(whole.read(), Maps, at))

    def write(value: Value, move: _Move) -> None:
        pair = sets.enumeration(code, [operations.tuple_of(code, [key, value], at)], at)
        new = maps.override(
            code, old(), sets.of_sorted(code, listing(code, pair, at), at, Maps), at
        )
        whole.write(move(code, new, whole.type, at), move)

    return _Place(type, lambda: maps.apply(code, old(), key, at), write)


def _element(scope: Scope, whole: _Place, type: Type, node: Node) -> _Place:
    """Assigning just past the end makes the sequence longer."""
    code, at = scope.code, node.at
    index = code.atom(scope.operand(node.parts[1].parts[0], Integers))

    def old() -> Value:
        return code.atom(scope.narrowed(whole.read(), Sequences, at))

    def write(value: Value, move: _Move) -> None:
        sequence, count = old(), code.atom(integers.offset(code, index, -1, at))
        before = code.atom(sequences.take(code, sequence, count, at))
        is_inside = operations.equal(code, sequences.length(code, before, at), count, at)
        logic.require(code, is_inside, at, "the index is outside the sequence")
        rest = sequences.build(
            code, Sequences(type), [value], sequences.drop(code, sequence, index, at)
        )
        whole.write(move(code, sequences.concatenate(code, before, rest, at), whole.type, at), move)

    return _Place(type, lambda: sequences.index(code, old(), index, at), write)
