"""What the macros of back/c/interface.py compute, and the C type that each has."""

from collections.abc import Sequence

from maa_harness.compiler.core import c_names
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Constructor, Sort, bit_width, is_enumeration
from maa_harness.compiler.front.c import operators, values
from maa_harness.compiler.front.c.values import UNSIGNED, Int, Unreadable, Value


def call_of_given(meaning: c_names.Meaning, given: Sequence[Value]) -> Value | None:
    """None if it is not read."""
    match meaning, given:
        case Constructor() as constructor, [] if is_enumeration(constructor.sort):
            return values.constant(constructor.index)
        case Constructor() as constructor, _ if len(given) == len(constructor.fields):
            fields = map(_as_field, given, constructor.fields)
            return values.from_core(e.Construct(constructor, tuple(fields)))
        case Function() as function, _ if len(given) == len(function.parameters):
            passed = map(values.to_core, given, (each.sort for each in function.parameters))
            return values.from_core(e.Call(function, tuple(passed)))
        case c_names.Selector(constructor, index), [whole]:
            return _field(whole, constructor, index)
        case c_names.Comparer(sort), [left, right]:
            if isinstance(values.type_of(sort), Int) and not sort.comparer:
                return operators.binary("==", left, right)
            return values.of_truth(e.Equal(values.to_core(left, sort), values.to_core(right, sort)))
        case c_names.Tester(constructor), [whole] if is_enumeration(constructor.sort):
            tag = values.converted(whole, UNSIGNED)
            return operators.binary("==", tag, values.constant(constructor.index))
        case c_names.Tester(constructor), [_] if len(constructor.sort.constructors) == 1:
            return values.constant(1)
    return None


def member_of_star(star: c_names.Star, given: Sequence[Value], name: str) -> Value:
    if len(given) != 1 or name not in (members := c_names.members_of(star.constructor)):
        raise Unreadable(f"it uses the member {name}")
    return _field(given[0], star.constructor, members.index(name))


def _field(whole: Value, constructor: Constructor, index: int) -> Value:
    return values.from_core(e.Field(values.to_core(whole, constructor.sort), constructor, index))


def _as_field(value: Value, sort: Sort) -> e.Expression:
    """A constructor keeps only the bits that a field has room for, as in the C back end."""
    if is_enumeration(sort):
        value = operators.binary("&", value, values.constant(2 ** (bit_width(sort) or 0) - 1))
    return values.to_core(value, sort)
