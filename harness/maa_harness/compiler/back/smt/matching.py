"""Matching a pattern against a value that may be symbolic."""

from collections.abc import Sequence
from typing import TypeAlias

from maa_harness.compiler.back.smt import arithmetic, logic, values
from maa_harness.compiler.back.smt.terms import Integer, bounds
from maa_harness.compiler.back.smt.values import Value
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core.expressions import Variable

Environment: TypeAlias = dict[Variable, Value]


def match_all(
    patterns: Sequence[p.Pattern], subjects: Sequence[Value], bound: Environment
) -> Integer:
    """The condition that each matches. What the variables then get is added to `bound`."""
    result: Integer = 1
    for pattern, subject in zip(patterns, subjects, strict=True):
        condition = _match(pattern, subject, bound)
        if condition == 0:
            return 0
        if condition != 1:
            result = logic.bit_and(result, condition)
    return result


def merge_environments(condition: Integer, then: Environment, other: Environment) -> Environment:
    """A variable that only one side has set is never read after the other."""
    merged = other | then
    for variable, value in other.items():
        merged[variable] = values.merge(condition, merged[variable], value)
    return merged


def _match(pattern: p.Pattern, value: Value, bound: Environment) -> Integer:
    if isinstance(pattern, p.Bind):
        bound[pattern.variable] = value
        return 1 if pattern.inner is p.ANY else _match(pattern.inner, value, bound)
    if isinstance(pattern, p.Destructure):
        made, fields = values.inspect(value, pattern.constructor)
        if made == 0 or not fields:
            return made
        return logic.bit_and(made, match_all(pattern.arguments, fields, bound))
    if isinstance(pattern, p.Literal):
        return values.equal(value, pattern.value)
    if isinstance(pattern, p.Successor):
        if isinstance(value, values.Deferred):
            before = value.predecessor()
            return 0 if before is None else _match(pattern.inner, before, bound)
        number = values.integer(value)
        if (positive := logic.less(0, number)) == 0:
            return 0
        predecessor = arithmetic.subtract(logic.narrow(number, 1, bounds(number)[1]), 1)
        return logic.bit_and(positive, _match(pattern.inner, predecessor, bound))
    if isinstance(pattern, p.Alternatives):
        return logic.any_of(_match(option, value, {}) for option in pattern.options)
    return 1
