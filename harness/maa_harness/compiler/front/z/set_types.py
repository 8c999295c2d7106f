"""Power sets, relations and functions, as the types of variables."""

from maa_harness.compiler.front.mathematics import (
    integers,
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import listing
from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    INTEGER,
    MAX_SET_RANGE,
    Integers,
    Product,
    Restricted,
    Sequences,
    Sets,
    Subsets,
    Type,
    Value,
    describe,
    limited,
    shape,
)
from maa_harness.compiler.front.z import finite
from maa_harness.compiler.source import Position

TOTAL = (r"\fun", r"\inj", r"\surj", r"\bij")
INJECTIVE = (r"\inj", r"\pinj", r"\finj", r"\bij")
SURJECTIVE = (r"\surj", r"\psurj", r"\bij")


def short_range(type: Type) -> Integers | None:
    form = shape(type)
    return form if isinstance(form, Integers) and form.high - form.low < MAX_SET_RANGE else None


def subsets(element: Type) -> Type:
    is_short = isinstance(element, Integers) and short_range(element)
    return Subsets(is_short) if is_short else Sets(element)


def non_empty_subsets(code: Code, element: Type, at: Position) -> Type:
    def has_members(value: Value) -> Value:
        return sequences.has_elements(code, listing(code, value, at))

    return Restricted(f"set1 of {describe(element)}", at, Sets(element), has_members)


def injective_sequences(code: Code, element: Type, at: Position) -> Type:
    def test(value: Value) -> Value:
        distinct = sets.size(code, sets.of_sequence(code, value, at), at)
        return operations.equal(code, distinct, sequences.length(code, value, at), at)

    return Restricted(f"iseq of {describe(element)}", at, Sequences(element), test)


def relations(code: Code, source: Type, arrow: Node, target: Type) -> Type:
    at, pairs = arrow.at, limited(Sets(Product((source, target))), arrow.at)
    if arrow.text == r"\rel":
        return pairs
    covered = [(maps.DOMAIN, source)] * (arrow.text in TOTAL)
    covered += [(maps.RANGE, target)] * (arrow.text in SURJECTIVE)
    for _, type in covered:
        if finite.count(type) > finite.MAX_TRIED:
            raise unsupported(at, f"a function as a value that covers all of {describe(type)}")

    def test(value: Value) -> Value:
        tests = [maps.is_function(code, value, at)]
        if arrow.text in INJECTIVE:
            tests.append(maps.is_function(code, maps.swapped(code, value, at), at))
        for side, type in covered:
            found = sets.size(code, maps.side(code, value, side, at), at)
            tests.append(operations.equal(code, found, _size(code, type, at), at))
        return logic.conjunction(tests)

    name = f"{describe(source)} {arrow.text} {describe(target)}"
    return Restricted(name, at, pairs, lambda it: code.helper(name, at, [it], BOOLEAN, test))


def _size(code: Code, type: Type, at: Position) -> Value:
    if isinstance(type, Integers):
        return integers.number(code, finite.count(type))
    return sets.size(code, finite.as_set(code, type, at), at)


def widest(type: Type) -> Type:
    """The type as Z has it, in which all numbers are alike."""
    match shape(type):
        case Integers():
            return INTEGER
        case Subsets():
            return Sets(INTEGER)
        case Sequences(element) | Sets(element) as form if element:
            return form.__class__(widest(element))
        case Product(parts):
            return Product(tuple(map(widest, parts)))
    return shape(type)
