"""A total order on the values of any type, by which sets are kept sorted.

Numbers compare by size, variants by the names of their tags, a union by its kinds, and everything
else part by part. So moving two values into a wider type never changes their order.
"""

from collections.abc import Sequence

from maa_harness.compiler.core.statements import Return
from maa_harness.compiler.front.mathematics import integers, logic, sequences, unions
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import has_tag, listing
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    CHARACTER,
    Anything,
    Closure,
    Finite,
    Functions,
    Integers,
    Mixed,
    Product,
    Sequences,
    Subsets,
    Value,
    Variants,
    shape,
)
from maa_harness.compiler.source import Position


def precedes(code: Code, left: Value, right: Value, at: Position) -> Value:
    """Whether one value comes strictly before another of the same sort."""
    type = Integers(0, 255) if shape(left.type) == CHARACTER else shape(left.type)
    left, right = Value(left.expression, type), Value(right.expression, type)
    if isinstance(type, Integers):
        return integers.at_most(left, right, at, strictly=True)
    if type == BOOLEAN:
        return logic.conjunction([logic.negation(left), right])
    return code.helper("precedes", at, [left, right], BOOLEAN, lambda a, b: _test(code, a, b, at))


def _test(code: Code, left: Value, right: Value, at: Position) -> Value:
    def decide(lefts: Sequence[Value], rights: Sequence[Value]) -> None:
        for one, other in zip(lefts, rights, strict=True):
            with logic.only_if(code, logic.negation(logic.identical(one, other))):
                code.emit(Return((precedes(code, one, other, at).expression,)))

    match left.type:
        case Finite() | Subsets():
            return precedes(code, listing(code, left, at), listing(code, right, at), at)
        case Product(parts):
            decide(code.fields(left, parts), code.fields(right, parts))
        case Sequences(element) if element:
            with sequences.walk(code, left, at, until=sequences.is_empty(code, right)) as each:
                head, tail = sequences.head_and_tail(code, right, at)
                decide([each], [head])
                code.assign(right, tail)
            return sequences.has_elements(code, right)
        case Variants(tags):
            for tag in tags:
                decide([has_tag(code, right, tag, at)], [has_tag(code, left, tag, at)])
                with logic.only_if(code, has_tag(code, left, tag, at)):
                    types = [*tag.fields.values()]
                    decide(code.fields(left, types, tag), code.fields(right, types, tag))
        case Mixed() | Anything():
            decide([code.atom(_place(code, left, at))], [code.atom(_place(code, right, at))])

            def within(part: Value) -> Value:
                return precedes(code, part, unions.part(code, right, part.type), at)

            return unions.by_member(code, left, BOOLEAN, at, within)
        case Functions() | Closure():
            logic.fail(code, at, "not supported: comparing functions")
    return logic.truth(False)


def _place(code: Code, value: Value, at: Position) -> Value:
    """Which member of a union a value is of."""

    def place(part: Value) -> Value:
        number = integers.number(code, code.place_of(part.type, value.type))
        return integers.convert(code, number, sequences.LENGTH, at)

    def find(whole: Value) -> Value:
        return unions.by_member(code, whole, sequences.LENGTH, at, place)

    return code.helper("place", at, [value], sequences.LENGTH, find)
