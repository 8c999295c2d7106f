"""Small calls to try, on values that the text itself can build.

A sort may hold more than the text's type does. So a value counts only if it passes the tests of its
parameter's type, and if no equation of its constructors rewrites it.
"""

import itertools
from collections.abc import Iterator, Sequence

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.runs import Run
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import (
    BOOL,
    Constructor,
    DataSort,
    ExternalSort,
    NumberSort,
    Sort,
    TextSort,
)


def general_call(system: System, function: Function) -> OpenTerm:
    """A call on variables, of a function that has rules."""
    rules = system.rules(function)
    assert rules
    return t.make(function, map(t.variable, function.parameters), rules[0].left.sort)


def instances(
    system: System, call: OpenTerm, beside: Sequence[OpenTerm], count: int
) -> Iterator[OpenTerm]:
    """Instances of a call, the smallest first. Numbers near those `beside` it are tried too."""
    names = t.variables_of([call])
    numbers = [each.head for each in t.subterms([call, *beside]) if isinstance(each.head, int)]
    done: dict[tuple[Sort, int], list[OpenTerm]] = {}
    choices = [_values(name.sort, numbers, 4, done) for name in names]
    assert isinstance(call.head, Function)
    tests = system.parameter_tests(call.head)
    for chosen in itertools.islice(_by_rank(choices), count) if all(choices) else ():
        (instance,) = t.substitute([call], dict(zip(names, chosen, strict=True)))
        arguments = zip(instance.arguments, tests, strict=True)
        if all(_can_be_built(system, *each) for each in arguments):
            yield instance


def _can_be_built(system: System, value: OpenTerm, test: Function | None) -> bool:
    for part in t.subterms([value]):
        if isinstance(part.head, t.Stuck) or isinstance(part.sort, ExternalSort):
            return False
        builder = part.head.builder if isinstance(part.head, Constructor) else None
        if builder and Run(system).outcome(t.make(builder, part.arguments, part.sort)) is not part:
            return False
    return not test or Run(system).outcome(t.make(test, [value], BOOL)) is t.boolean(True)


def _values(
    sort: Sort, numbers: list[int], depth: int, done: dict[tuple[Sort, int], list[OpenTerm]]
) -> list[OpenTerm]:
    if isinstance(sort, NumberSort):
        near = [
            0,
            1,
            2,
            *(number + step for number in numbers for step in (0, 1, -1)),
            sort.low,
            -1,
        ]
        return [t.make(n, (), sort) for n in dict.fromkeys(near) if sort.low <= n <= sort.high]
    if isinstance(sort, TextSort):
        return [t.make(text, (), sort) for text in (b"", b"a")]
    if not isinstance(sort, DataSort) or depth < 0:
        return []
    if (sort, depth) not in done:
        found: list[OpenTerm] = []
        for each in sorted(sort.constructors, key=lambda it: len(it.fields)):
            fields = [_values(part, numbers, depth - 1, done) for part in each.fields]
            chosen = itertools.islice(_by_rank(fields), 6) if all(fields) else ()
            found += [t.construct(each, parts) for parts in chosen]
        done[sort, depth] = found
    return done[sort, depth]


def _by_rank(choices: Sequence[Sequence[OpenTerm]]) -> Iterator[tuple[OpenTerm, ...]]:
    """Every way to take one of each, in the order of the sum of their places."""

    def summing_to(rank: int, start: int) -> Iterator[tuple[OpenTerm, ...]]:
        if start == len(choices):
            yield ()
        elif rank <= room[start]:
            for place in range(max(0, rank - room[start + 1]), min(rank + 1, len(choices[start]))):
                for rest in summing_to(rank - place, start + 1):
                    yield choices[start][place], *rest

    room = [sum(len(each) - 1 for each in choices[start:]) for start in range(len(choices) + 1)]
    for rank in range(room[0] + 1):
        yield from summing_to(rank, 0)
