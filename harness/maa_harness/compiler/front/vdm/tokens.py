"""Tokens. One may hold a value of any type, and nothing can be done with it but to compare it.

So a value is brought to a form that does not depend on the type that it was known by: every number
to `int`, and every part of a tuple or a collection to the open type `Anything`.
"""

from maa_harness.compiler.front.mathematics import maps, operations, sequences, sets, unions
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import by_tag, convert
from maa_harness.compiler.front.mathematics.syntax import unsupported
from maa_harness.compiler.front.mathematics.types import (
    INTEGER,
    Anything,
    Basic,
    Finite,
    Integers,
    Maps,
    Mixed,
    Product,
    Sequences,
    Sets,
    Tag,
    Type,
    Value,
    Variants,
    shape,
)
from maa_harness.compiler.source import BUILT_IN, Position

_ANYTHING = Anything()
TOKEN = Variants((Tag("token", BUILT_IN, "mk_token", lambda: {"#1": _ANYTHING}),))


def make(code: Code, value: Value, at: Position) -> Value:
    return code.construct(TOKEN, [_untyped(code, value, at)])


def _untyped(code: Code, value: Value, at: Position) -> Value:
    value = Value(value.expression, shape(value.type))
    return code.helper("mk_token", at, [value], _ANYTHING, lambda it: _rebuilt(code, it, at))


def _rebuilt(code: Code, value: Value, at: Position) -> Value:
    def as_a(form: Value, type: Type) -> Value:
        return unions.inject(code, convert(code, form, type, at), _ANYTHING, type)

    def parts(whole: Value, count: int) -> Value:
        fields = operations.components(code, whole, count, at)
        return operations.tuple_of(code, [_untyped(code, field, at) for field in fields], at)

    match value.type:
        case Basic():
            return as_a(value, value.type)
        case Integers():
            return as_a(value, INTEGER)
        case Product(types):
            return as_a(parts(value, len(types)), Product((_ANYTHING,) * len(types)))
        case Sequences(element):
            with sequences.collecting(code, at) as found:
                if element:
                    with sequences.walk(code, value, at) as each:
                        found.add(_untyped(code, each, at))
            return as_a(found.sequence, Sequences(_ANYTHING))
        case Maps():
            pairs = sets.image(code, value, lambda pair: parts(pair, 2), at)
            return as_a(maps.of_pairs(code, pairs, at), Maps(Product((_ANYTHING, _ANYTHING))))
        case Finite():
            members = sets.image(code, value, lambda it: _untyped(code, it, at), at)
            return as_a(members, Sets(_ANYTHING))
        case Variants(tags):
            return by_tag(code, value, tags, _ANYTHING, at, lambda it: as_a(value, Variants((it,))))
        case Mixed():
            return unions.by_member(code, value, _ANYTHING, at, lambda it: _untyped(code, it, at))
    raise unsupported(at, "a token that holds a function")
