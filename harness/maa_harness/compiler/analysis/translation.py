"""The core's expressions and patterns as terms."""

import functools
from collections.abc import Iterator, Sequence

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.rules import Path
from maa_harness.compiler.analysis.terms import Form, OpenTerm
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, Origin, Sort, sorts_within


def terms_of(expressions: Sequence[e.Expression], path: Path) -> list[OpenTerm]:
    return [term_of(each, path) for each in expressions]


def term_of(expression: e.Expression, path: Path) -> OpenTerm:
    sort = expression.sort
    match expression:
        case e.Variable(name):
            return path.values.get(expression) or t.fresh(name, sort)
        case e.Number(value) | e.Text(value):
            return t.make(value, (), sort)
        case e.Construct(head, parts) | e.Call(head, parts) | e.Primitive(head, parts):
            return t.make(head, terms_of(parts, path), sort)
        case e.Equal(left, right):
            return t.make(comparer_of(left.sort) or Form.EQUAL, terms_of([left, right], path), sort)
        case e.Conditional(condition, then, otherwise):
            return t.make(Form.IF, terms_of([condition, then, otherwise], path), sort)
        case e.Field(whole, constructor, place):
            return t.select(term_of(whole, path), constructor, place)
        case e.Replace(whole, constructor, place, replacement):
            old = term_of(whole, path)
            fields = [t.select(old, constructor, n) for n in range(len(constructor.fields))]
            fields[place] = term_of(replacement, path)
            return _after(old, t.construct(constructor, fields))
        case e.Let(name, bound, body):
            term = term_of(bound, path)
            return _after(term, term_of(body, path.setting(name, term)))


def _after(first: OpenTerm, result: OpenTerm) -> OpenTerm:
    """`first` is computed even where `result` has no use for it."""
    return result if first.is_data else t.make(Form.AFTER, (first, result), result.sort)


@functools.lru_cache(maxsize=4096)
def comparer_of(sort: Sort) -> Function | None:
    """What decides equality, where C does so for the sort or for a part of its values."""
    if sort.comparer or not any(part.comparer for part in sorts_within(sort)):
        return sort.comparer
    sides = e.Variable("left", sort), e.Variable("right", sort)
    name = f"the comparison of two values of {sort.name}"
    return Function(name, sort.at, sides, (BOOL,), origin=Origin.DERIVED, external=True)


def rows(patterns: Sequence[p.Pattern]) -> Iterator[tuple[p.Pattern, ...]]:
    """Each way to settle the alternatives in some patterns, in the order that they are tried."""
    if not patterns:
        yield ()
        return
    for first in _options(patterns[0]):
        for others in rows(patterns[1:]):
            yield first, *others


def _options(pattern: p.Pattern) -> Iterator[p.Pattern]:
    match pattern:
        case p.Alternatives(options):
            for option in options:
                yield from _options(option)
        case p.Bind(name, inner) if inner is not p.ANY:
            yield from (p.Bind(name, each) for each in _options(inner))
        case p.Successor(inner):
            yield from map(p.Successor, _options(inner))
        case p.Destructure(constructor, parts) if parts:
            yield from (p.Destructure(constructor, row) for row in rows(parts))
        case _:
            yield pattern


def is_chosen(arm: s.Arm, subjects: Sequence[OpenTerm], path: Path) -> OpenTerm:
    """Whether an arm without alternatives matches, and its guards hold."""

    def matches(pattern: p.Pattern, subject: OpenTerm) -> OpenTerm:
        nonlocal path
        if isinstance(pattern, p.Wildcard):
            return t.boolean(True)
        if isinstance(pattern, p.Bind):
            path = path.setting(pattern.variable, subject)
            return matches(pattern.inner, subject)
        assert not isinstance(pattern, p.Alternatives)
        test, inside = outermost_test(pattern, subject)
        return _all([test, *(matches(*pair) for pair in inside)])

    tests = list(map(matches, arm.patterns, subjects))
    return _all([*tests, *terms_of(arm.guards, path)])


def outermost_test(
    pattern: p.Destructure | p.Literal | p.Successor, subject: OpenTerm
) -> tuple[OpenTerm, list[tuple[p.Pattern, OpenTerm]]]:
    """The test of a pattern's head, and what is then left to match."""
    sort = subject.sort
    match pattern:
        case p.Destructure(constructor, parts):
            inside = [(part, t.select(subject, constructor, n)) for n, part in enumerate(parts)]
            return t.make(t.Test(constructor), (subject,), BOOL), inside
        case p.Literal(value):
            return t.equal(subject, t.make(value, (), sort)), []
        case p.Successor(inner):
            less = t.make(e.Operator.SUBTRACT, (subject, t.make(1, (), sort)), sort)
            return t.make(e.Operator.LESS, (t.make(0, (), sort), subject), BOOL), [(inner, less)]


def _all(tests: list[OpenTerm]) -> OpenTerm:
    result = t.boolean(True)
    for test in reversed([each for each in tests if t.truth(each) is not True]):
        result = t.make(Form.IF, (test, result, t.boolean(False)), BOOL)
    return result
