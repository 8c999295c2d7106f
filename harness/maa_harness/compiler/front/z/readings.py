"""One value of Z in several forms.

A sequence is the set of its pairs of an index and an element, but is held as a list. The bindings
of two schemas with the same components are alike, but each is held as its own record. Wherever two
forms meet, at any depth, one is recast as the other. A set of pairs need not be a sequence, so
recasting also says whether it was.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

from maa_harness.compiler.front.mathematics import (
    integers,
    logic,
    maps,
    operations,
    sequences,
    sets,
)
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import belongs, coerce, convert, listing
from maa_harness.compiler.front.mathematics.subtyping import may_belong
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    Product,
    Restricted,
    Sequences,
    Sets,
    Subsets,
    Tag,
    Type,
    Value,
    Variants,
    describe,
    mismatch,
    shape,
)
from maa_harness.compiler.source import BUILT_IN, Position

_NOT_A_SEQUENCE = "this set is not a sequence"


class Binding(Tag):
    """The tag of a schema's bindings."""


@dataclass(frozen=True)
class Spelt(Restricted):
    """No restriction at all. It marks a list that prints as a set, or a set that may not."""


def spelt_otherwise(value: Value) -> Value:
    form = shape(value.type)
    return value._replace(type=Spelt(describe(form), BUILT_IN, form, lambda _: logic.truth(True)))


def binding_of(type: Type) -> Binding | None:
    form = shape(type)
    return (
        form.tags[0] if isinstance(form, Variants) and isinstance(form.tags[0], Binding) else None
    )


def pairs_of(element: Type | None) -> Sets:
    return Sets(element and Product((sequences.LENGTH, element)))


def is_sequence(value: Value) -> bool:
    return isinstance(shape(value.type), Sequences)


def reading(found: Type, model: Type | None, *, surely: bool = False) -> Type:
    """A type in the form of another. With `surely`, no set that may not be one becomes a list."""
    inner = functools.partial(reading, surely=surely)
    form, other = shape(found), model and shape(model)
    new = form
    match listed_form(form), other and listed_form(other):
        case Sequences(element), Sets(pair) if pair or not surely:
            halves = shape(pair) if pair else None
            second = halves.parts[-1] if isinstance(halves, Product) else None
            new = pairs_of(element and inner(element, second))
        case Sets(None), Sequences():
            new = Sequences(None)
        case Sets(pair), Sequences(element) if pair and not surely:
            halves = shape(pair)
            if isinstance(halves, Product) and len(halves.parts) == 2:
                new = Sequences(inner(halves.parts[1], element))
        case Sequences(element), Sequences(wanted) if element:
            new = Sequences(inner(element, wanted))
        case Sets(element), Sets(wanted) if element and isinstance(form, Sets):
            new = Sets(inner(element, wanted))
        case Product(parts), Product(models) if len(parts) == len(models):
            new = Product(tuple(map(inner, parts, models)))
        case Variants(), Variants() as variants if _are_alike(form, variants):
            new = variants
    return found if new == form else new


def listed_form(form: Type) -> Type:
    if isinstance(form, Subsets):
        return Sets(form.universe if form.universe.members else None)
    return form


def _are_alike(one: Type, other: Type) -> bool:
    first, second = binding_of(one), binding_of(other)
    return bool(first and second and first.fields.keys() == second.fields.keys())


class Recasting:
    """Afterwards, `succeeded` says whether each set that was made a list was a sequence."""

    def __init__(self, code: Code, at: Position) -> None:
        self.code, self.at = code, at
        self.succeeded = logic.truth(True)

    def __call__(self, value: Value, type: Type) -> Value:
        if type == value.type:
            return value
        value = self.code.atom(value)
        with self.code.block() as statements:
            result = self.code.atom(self.recast(value, type))
        if logic.known_truth(self.succeeded) is None:
            self.code.assign(self.succeeded, logic.truth(True))
        self.code.emit(*statements)
        return result

    def recast(self, value: Value, type: Type) -> Value:
        code, at = self.code, self.at
        if code.sort(value.type) is code.sort(type):
            return Value(value.expression, type)
        match shape(value.type), shape(type):
            case _, Sequences(None) | Sets(None):
                nothing = code.construct(Sequences(None))
                return nothing if isinstance(type, Sequences) else sets.of_sorted(code, nothing, at)
            case Sequences(), Sets():
                return self.recast(code.atom(maps.of_indices(code, value, at)), type)
            case Sets(), Sequences():
                return self.recast(self._in_order(value), type)
            case Sequences(), Sequences(element) if element:
                with sequences.collecting(code, at) as found, sequences.walk(code, value, at) as it:
                    found.add(self.recast(it, element))
                value = found.sequence
            case Sets(), Sets(element) if element:
                value = sets.image(code, value, lambda it: self.recast(it, element), at)
            case Product(parts), Product(wanted):
                fields = zip(code.fields(value, parts), wanted, strict=True)
                return code.construct(type, [self.recast(code.atom(a), to) for a, to in fields])
            case Variants(), Variants() as variants:
                return self.variants(value, variants)
        return convert(code, value, type, at)

    def variants(self, value: Value, type: Variants) -> Value:
        given = components(self.code, value)
        fields = type.tags[0].fields.items()
        return self.code.construct(
            type, [fit(self.code, given[n], to, self.at) for n, to in fields]
        )

    def _in_order(self, pairs: Value) -> Value:
        """The second components. The pairs are sorted, so the first must count from 1."""
        code, at = self.code, self.at
        if logic.known_truth(self.succeeded):
            self.succeeded = code.variable("is_sequence", BOOLEAN)
        count = sequences.counter(code, at)
        with sequences.collecting(code, at) as found, sets.walk(code, pairs, at) as pair:
            sequences.increment(code, count, at)
            index, element = operations.components(code, pair, 2, at)
            is_next = integers.between(code, count, index, count, at)
            code.assign(self.succeeded, logic.conjunction([self.succeeded, is_next]))
            found.add(element)
        return code.atom(found.sequence)


def components(code: Code, binding: Value) -> dict[str, Value]:
    tag = binding_of(binding.type)
    assert tag
    return dict(
        zip(tag.fields, code.fields(code.atom(binding), [*tag.fields.values()]), strict=True)
    )


def in_form_of(code: Code, value: Value, model: Type, at: Position) -> tuple[Value, Value]:
    """A value in the form of a type, and whether it has that form."""
    recast = Recasting(code, at)
    return recast(value, reading(value.type, model)), recast.succeeded


def fit(code: Code, value: Value, type: Type, at: Position) -> Value:
    """The value as a member of a type. It fails at run time if it is none."""
    value, succeeded = in_form_of(code, value, type, at)
    logic.require(code, succeeded, at, _NOT_A_SEQUENCE, rules_out=True)
    return coerce(code, value, type, at)


def as_sequence(code: Code, value: Value, at: Position, depth: int = 1) -> Value:
    """At a depth of 2, its elements are sequences too."""
    model = Sequences(Sequences(None) if depth > 1 else None)
    value, succeeded = in_form_of(code, value, model, at)
    logic.require(code, succeeded, at, _NOT_A_SEQUENCE)
    return value


def as_listed(code: Code, value: Value, at: Position) -> Value:
    """A set in sorted form."""
    value, _ = in_form_of(code, code.atom(value), Sets(None), at)
    return code.atom(sets.of_sorted(code, listing(code, value, at), at))


def aligned(code: Code, values: Sequence[Value], at: Position) -> list[Value]:
    """The values in one form. Where sequences meet sets, that is the form of sets."""
    model = common_form([value.type for value in values], at)
    return [Recasting(code, at)(it, reading(it.type, model)) for it in values]


def common_form(types: Sequence[Type], at: Position) -> Type:
    def merged(model: Type, type: Type) -> Type:
        model = reading(model, type, surely=True)
        return reading(type, model) if _size(type) > _size(model) else model

    distinct = dict.fromkeys(types)
    model = functools.reduce(merged, distinct)
    # Z has no unions, so two free types do not mix.
    for type in distinct:
        if not may_belong(reading(type, model), model, at):
            raise mismatch(at, describe(types[0]), model if type is types[0] else type)
    return model


def _size(type: Type) -> int:
    """How much a type says: that of an empty set says nothing of its members."""
    match listed_form(shape(type)):
        case Sequences(element) | Sets(element) if element:
            return 1 + _size(element)
        case Product(parts):
            return sum(map(_size, parts))
    return 1


def equal(code: Code, left: Value, right: Value, at: Position) -> Value:
    if shape(left.type) != shape(right.type) and _are_alike(left.type, right.type):
        ours, theirs = components(code, left), components(code, right)
        return logic.conjunction([equal(code, ours[name], theirs[name], at) for name in ours])
    left, right = aligned(code, [left, right], at)
    return operations.equal(code, left, right, at)


def is_in(code: Code, value: Value, type: Type, at: Position) -> Value:
    """Whether a value, in any of its forms, is a member of a type."""
    if (
        (tag := binding_of(type))
        and shape(value.type) != shape(type)
        and _are_alike(value.type, type)
    ):
        given = components(code, value := code.atom(value))
        fits = logic.conjunction([is_in(code, given[n], to, at) for n, to in tag.fields.items()])
        return operations.both(
            code, fits, lambda: belongs(code, fit(code, value, shape(type), at), type, at), at
        )
    value, succeeded = in_form_of(code, value, type, at)
    return logic.conjunction([succeeded, belongs(code, value, type, at)])
