"""The members of a finite type, least first."""

import contextlib
import functools
import math

from maa_harness.compiler.front.mathematics import integers, logic, operations, sequences, sets
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import convert, is_member, listing
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    Integers,
    Mixed,
    Product,
    Restricted,
    Sequences,
    Sets,
    Tag,
    Type,
    Value,
    Variants,
    shape,
)
from maa_harness.compiler.source import Position

MAX_MEMBERS = 2**20
_TOO_MANY = MAX_MEMBERS + 1


def count(type: Type) -> int:
    """How many members there are, invariants apart. It stops counting just past MAX_MEMBERS."""

    @functools.cache
    def of(type: Type) -> int:
        if type in unfinished:
            return _TOO_MANY
        unfinished.add(type)
        match shape(type):
            case Integers(low, high):
                found = high - low + 1
            case Product(parts):
                found = math.prod(map(of, parts))
            case Variants(tags):
                found = sum(math.prod(map(of, tag.fields.values())) for tag in tags)
            case Mixed(members):
                found = sum(map(of, members))
            case Sets(element) if element:
                found = 2 ** min(of(element), MAX_MEMBERS.bit_length())
            case other:
                found = 2 if other == BOOLEAN else _TOO_MANY
        return min(found, _TOO_MANY)

    unfinished: set[Type] = set()
    return of(type)


def members(code: Code, type: Type, at: Position) -> Value:
    """A sequence of them all. There must be no more than MAX_MEMBERS."""
    whole = Sequences(type)
    return code.helper(
        "members", at, [], whole, lambda: convert(code, _listed(code, type, at), whole, at)
    )


def _listed(code: Code, type: Type, at: Position) -> Value:
    match type:
        case Restricted(base=base):
            return _those_of(code, members(code, base, at), type, at)
        case Integers(low, high):
            ends = integers.number(code, low), integers.number(code, high)
            return listing(code, sets.of_range(code, *ends, at), at)
        case Product(parts):
            return _combinations(code, type, parts, at)
        case Sets(element) if element:
            universe = sets.of_sorted(code, members(code, element, at), at)
            return listing(code, sets.power(code, code.atom(universe), at), at)
        case Variants(tags) if not any(tag.fields for tag in tags):
            return operations.sequence_of(code, [code.construct(type, which=it) for it in tags], at)
        case Variants(tags):
            return _joined(code, [_records(code, tag, at) for tag in tags], at)
        case Mixed(kinds):
            return _joined(code, [members(code, kind, at) for kind in kinds], at)
    return operations.sequence_of(code, [logic.truth(False), logic.truth(True)], at)


def _joined(code: Code, pieces: list[Value], at: Position) -> Value:
    return sequences.flatten(code, operations.sequence_of(code, pieces, at), at)


def _those_of(code: Code, candidates: Value, type: Type, at: Position) -> Value:
    with (
        sequences.collecting(code, at) as found,
        sequences.walk(code, candidates, at) as member,
        logic.only_if(code, is_member(code, member, type, at)),
    ):
        found.add(member)
    return found.sequence


def _records(code: Code, tag: Tag, at: Position) -> Value:
    type = Variants((tag,))
    records = _combinations(code, type, (*tag.fields.values(),), at)
    return _those_of(code, records, tag.declared_type() or type, at)


def _combinations(code: Code, type: Type, parts: tuple[Type, ...], at: Position) -> Value:
    with sequences.collecting(code, at) as found, contextlib.ExitStack() as loops:
        walks = (sequences.walk(code, members(code, part, at), at) for part in parts)
        found.add(code.construct(type, list(map(loops.enter_context, walks))))
    return found.sequence
