"""Going through all the members of a type that has few."""

import contextlib
import math
from collections.abc import Iterator, Sequence

from maa_harness.compiler.front.mathematics import integers, logic, operations, sequences, sets
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import convert
from maa_harness.compiler.front.mathematics.syntax import unsupported
from maa_harness.compiler.front.mathematics.types import (
    Integers,
    Product,
    Restricted,
    Sets,
    Subsets,
    Tag,
    Type,
    Value,
    Variants,
    describe,
    shape,
)
from maa_harness.compiler.source import Position

MAX_TRIED = 2**20


def count(type: Type, enclosing: tuple[Type, ...] = ()) -> int:
    """How many values must be tried to find the members, or some number beyond the limit."""
    form, found = shape(type), MAX_TRIED + 1
    within = (*enclosing, form)
    match None if form in enclosing else form:
        case Integers(low, high):
            found = high - low + 1
        case Product(parts):
            found = math.prod(count(part, within) for part in parts)
        case Subsets(element) | Sets(element) if element:
            found = 2 ** min(count(element, within), MAX_TRIED.bit_length())
        case Variants(tags):
            found = sum(count(Product(tuple(tag.fields.values())), within) for tag in tags)
    return min(found, MAX_TRIED + 1)


@contextlib.contextmanager
def each(code: Code, type: Type, at: Position, until: Value) -> Iterator[Value]:
    """Repeat the statements written inside for each member, or until a condition holds."""
    if count(type) > MAX_TRIED:
        limit = f"which may have more than {MAX_TRIED:,} members"
        raise unsupported(at, f"listing {describe(type)}, {limit}")
    with contextlib.ExitStack() as loops:

        def through(parts: Sequence[Type]) -> list[Value]:
            return [loops.enter_context(each(code, part, at, until)) for part in parts]

        match type:
            case Restricted(base=base, holds=holds):
                (member,) = through([base])
                loops.enter_context(logic.only_if(code, holds(member)))
            case Integers(low, high):
                first, last = integers.number(code, low), integers.number(code, high)
                member = loops.enter_context(sequences.count_through(code, first, last, at, until))
            case Product(parts):
                member = code.construct(type, through(parts))
            case Variants((tag,)):
                member = code.construct(type, through([*tag.fields.values()]))
            case Variants(tags):
                lists = operations.sequence_of(
                    code, [_made_by(code, type, t, at) for t in tags], at
                )
                listed = sequences.flatten(code, lists, at)
                member = loops.enter_context(sequences.walk(code, listed, at, until))
            case Subsets(element) | Sets(element) if element:
                subsets = sets.power(code, code.atom(as_set(code, element, at)), at)
                member = loops.enter_context(sets.walk(code, subsets, at, until))
        yield code.atom(convert(code, member, type, at))


def _made_by(code: Code, type: Variants, tag: Tag, at: Position) -> Value:
    if not tag.fields:
        return operations.sequence_of(code, [code.construct(type, which=tag)], at)
    (field,) = tag.fields.values()
    with sequences.collecting(code, at) as found, each(code, field, at, logic.truth(False)) as it:
        found.add(code.construct(type, [it], tag))
    return code.atom(found.sequence)


def as_set(code: Code, type: Type, at: Position) -> Value:
    with sequences.collecting(code, at) as found, each(code, type, at, logic.truth(False)) as it:
        found.add(it)
    return sets.of_sequence(code, found.sequence, at)
