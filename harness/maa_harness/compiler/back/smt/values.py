"""Values of every sort, known or symbolic. A value of an enumeration is its index."""

import abc
import functools
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

from maa_harness.compiler.back.smt import bits, logic
from maa_harness.compiler.back.smt.terms import Integer, Term, variable
from maa_harness.compiler.core.sorts import (
    Constructor,
    DataSort,
    NumberSort,
    Sort,
    bit_width,
    is_enumeration,
)


class Data(NamedTuple):
    constructor: Constructor
    fields: tuple["Value", ...]


class Characters(NamedTuple):
    codes: tuple[Integer, ...]


class Either(NamedTuple):
    """One of two values whose shapes differ, so that they cannot be merged field by field."""

    condition: Integer
    then: "Value"
    otherwise: "Value"


class Deferred(abc.ABC):
    """A value that is worked out one constructor at a time, such as a list of unknown length."""

    @abc.abstractmethod
    def force(self) -> "Value": ...

    def equal(self, other: "Value") -> Integer:
        return equal(self.force(), other)

    def predecessor(self) -> "Value | None":
        """Of a number: the one before it, or None if it is not positive."""
        raise NotImplementedError


Value: TypeAlias = Integer | Data | Characters | Either | Deferred

# The back end asks these of the same few sorts over and over.
enumerates = functools.lru_cache(maxsize=4096)(is_enumeration)
width_in_bits = functools.lru_cache(maxsize=4096)(bit_width)


def integer(value: Value) -> Integer:
    assert isinstance(value, int | Term), "the core is well typed"
    return value


def construct(constructor: Constructor, fields: tuple[Value, ...]) -> Value:
    return Data(constructor, fields) if not enumerates(constructor.sort) else constructor.index


def merge(condition: Integer, then: Value, otherwise: Value) -> Value:
    """`then` where the condition holds, and `otherwise` elsewhere."""
    if then is otherwise or isinstance(condition, int):
        return then if condition else otherwise
    match then, otherwise:
        case int() | Term(), int() | Term():
            return logic.choose(condition, integer(then), integer(otherwise))
        case Data(first, these), Data(second, those) if first is second:
            return Data(first, merge_each(condition, these, those))
        case Characters(a), Characters(b) if len(a) == len(b):
            return Characters(tuple(map(functools.partial(logic.choose, condition), a, b)))
    return Either(condition, then, otherwise)


def merge_each(
    condition: Integer, then: tuple[Value, ...], otherwise: tuple[Value, ...]
) -> tuple[Value, ...]:
    return tuple([merge(condition, a, b) for a, b in zip(then, otherwise, strict=True)])


def across(value: Value, function: Callable[[Value], Value]) -> Value:
    """Apply a function to each shape that a value may have."""
    if isinstance(value, Either):
        condition, then, otherwise = value
        return merge(condition, across(then, function), across(otherwise, function))
    return function(value)


def inspect(value: Value, constructor: Constructor) -> tuple[Integer, tuple[Value, ...]]:
    """The condition that `constructor` made the value, and the fields that it then has."""
    if isinstance(value, Data):
        return (1, value.fields) if value.constructor is constructor else (0, ())
    if isinstance(value, Deferred):
        return inspect(value.force(), constructor)
    if not isinstance(value, Either):
        return logic.equal(integer(value), constructor.index), ()
    first, these = inspect(value.then, constructor)
    second, those = inspect(value.otherwise, constructor)
    # A side that no run takes may have fields although its condition is 0.
    fields = merge_each(value.condition, these, those) if these and those else these or those
    return logic.choose(value.condition, first, second), fields


def equal(a: Value, b: Value) -> Integer:
    if a is b:
        return 1
    match a, b:
        case (Deferred() as late, other) | (other, Deferred() as late):
            return late.equal(other)
        case (Either() as split, other) | (other, Either() as split):
            return integer(across(split, lambda side: equal(side, other)))
        case Data(first, these), Data(second, those):
            return _all_equal(these, those) if first is second else 0
        case Characters(codes), Characters(others):
            return _all_equal(codes, others) if len(codes) == len(others) else 0
    return logic.equal(integer(a), integer(b))


def _all_equal(these: tuple[Value, ...], those: tuple[Value, ...]) -> Integer:
    result: Integer = 1
    for a, b in zip(these, those, strict=True):
        result = logic.bit_and(result, equal(a, b))
        if result == 0:
            break
    return result


def to_ordinal(value: Value, sort: Sort) -> Integer:
    if not isinstance(value, Data):
        return integer(value)
    ordinal: Integer = 0
    for field, part in zip(value.fields, value.constructor.fields, strict=True):
        ordinal = bits.join(ordinal, to_ordinal(field, part), width_in_bits(part) or 0)
    return ordinal


def from_ordinal(ordinal: Integer, sort: Sort) -> tuple[Integer, Value]:
    """The condition that a natural is the ordinal of a value of the sort, and that value."""
    assert isinstance(sort, DataSort)
    if enumerates(sort):
        last = len(sort.constructors) - 1
        return logic.less(ordinal, last + 1), logic.narrow(ordinal, 0, last)
    record, offset = sort.constructors[0], width_in_bits(sort) or 0
    valid, fields = logic.less(ordinal, 1 << offset), []
    for part in record.fields:
        width = width_in_bits(part) or 0
        offset -= width
        part_valid, field = from_ordinal(bits.extract(ordinal, offset, width), part)
        valid = logic.bit_and(valid, part_valid)
        fields.append(field)
    return valid, Data(record, tuple(fields))


@functools.lru_cache(maxsize=4096)
def is_packed(sort: Sort) -> bool:
    """Whether every pattern of the sort's bits is a value."""
    width = width_in_bits(sort)
    return width is not None and from_ordinal(variable("", 0, (1 << width) - 1), sort)[0] == 1


def unknown(name: str, sort: Sort, variables: list[Integer]) -> Value:
    """Any value of a finite sort. It is made of new variables, which are added to `variables`."""

    def fresh(low: int, high: int) -> Integer:
        variables.append(variable(name, low, high))
        return variables[-1]

    if isinstance(sort, NumberSort):
        return fresh(sort.low, sort.high)
    assert isinstance(sort, DataSort)
    if is_packed(sort):
        return from_ordinal(fresh(0, (1 << (width_in_bits(sort) or 0)) - 1), sort)[1]
    tag = fresh(0, len(sort.constructors) - 1)
    if enumerates(sort):
        return tag
    shapes = [
        Data(constructor, tuple([unknown(name, part, variables) for part in constructor.fields]))
        for constructor in sort.constructors
    ]
    value: Value = shapes.pop()
    for shape in reversed(shapes):
        value = merge(logic.equal(tag, shape.constructor.index), shape, value)
    return value


def numbers_of(value: Value | None, sort: Sort, numbers: list[Integer]) -> None:
    """Add what the variables of `unknown` must be to make this known value.

    The fields of the constructors that did not make it, given as None, take their least values.
    """
    if isinstance(sort, NumberSort):
        numbers.append(sort.low if value is None else integer(value))
    elif is_packed(sort) or enumerates(sort):
        numbers.append(0 if value is None else to_ordinal(value, sort))
    else:
        assert isinstance(sort, DataSort)
        numbers.append(value.constructor.index if isinstance(value, Data) else 0)
        for constructor in sort.constructors:
            fields = inspect(value, constructor)[1] if value is not None else ()
            for index, part in enumerate(constructor.fields):
                numbers_of(fields[index] if fields else None, part, numbers)


def terms_of(value: Value) -> list[Term]:
    found, pending = [], [value]
    while pending:
        match pending.pop():
            case Term() as term:
                found.append(term)
            case Data(_, parts) | Characters(parts) | (Either() as parts):
                pending.extend(parts)
    return found


def instantiate(value: Value, known: Mapping[Term, int]) -> Value:
    """The value, with a number in place of each of its `terms_of`."""
    match value:
        case Term():
            return known[value]
        case Data(constructor, fields):
            return Data(constructor, tuple([instantiate(field, known) for field in fields]))
        case Characters(codes):
            return Characters(tuple([integer(instantiate(code, known)) for code in codes]))
        case Either(condition, then, otherwise):
            return instantiate(then if instantiate(condition, known) else otherwise, known)
    return value
