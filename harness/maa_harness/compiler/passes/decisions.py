"""Pattern matching as decision trees, after Maranget: a path tests each place once.

A place is a subject of the match, or a part of one. Each arm becomes a row: the tests that it makes
on places, and the variables that it binds. If the first row has no tests left, it is a leaf.
Otherwise the tree switches on one of that row's places, the one that the longest run of rows from
the top also tests. Each branch goes on with the rows that agree with its case, and their tests on
the constructor's fields.

Numbers and counts are compared rather than taken apart: `succ(succ(n))` becomes the test "at least
2", with n bound to the number less 2.

A row that does not test the place is copied into every branch, so a tree can grow exponentially.
When it has too many leaves, the rows are split into two trees, which are tried in turn.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.sorts import Constructor, DataSort, NumberSort, Sort
from maa_harness.compiler.core.statements import Arm, Match
from maa_harness.compiler.passes.shapes import is_counter


@dataclass(frozen=True)
class Subject:
    index: int
    sort: Sort


@dataclass(frozen=True)
class Part:
    """A field of the value at `whole`."""

    whole: "Place"
    constructor: Constructor
    index: int
    sort: Sort


@dataclass(frozen=True)
class Reduced:
    """The number at `whole`, less `amount`."""

    whole: "Place"
    amount: int
    sort: Sort


Place: TypeAlias = Subject | Part | Reduced


@dataclass(frozen=True)
class Leaf:
    """Bind, try the guards, and run the arm; go on with `otherwise` if a guard fails."""

    arm: Arm
    bindings: tuple[tuple[Variable, Place], ...]
    otherwise: "Tree"


@dataclass(frozen=True)
class Switch:
    """Branch on a constructor's index or, where `on_number`, on the number itself."""

    place: Place
    on_number: bool
    cases: dict[int, "Tree"]
    default: "Tree"


@dataclass(frozen=True)
class Threshold:
    place: Place
    minimum: int
    reached: "Tree"
    below: "Tree"


# None stands for "no arm of this tree matches".
Tree: TypeAlias = Leaf | Switch | Threshold | None


@dataclass(frozen=True)
class _AtLeast:
    minimum: int
    rest: p.Pattern


_Test: TypeAlias = p.Destructure | p.Literal | _AtLeast


@dataclass(frozen=True)
class _Row:
    arm: Arm
    tests: dict[Place, _Test]
    bindings: tuple[tuple[Variable, Place], ...]


class _TooLargeError(Exception):
    pass


def decision_trees(match: Match, *, optimise: bool) -> list[Tree]:
    """Trees to try in turn. Without `optimise` there is one to an arm, and no sort is a count."""
    builder = _Builder(counters=optimise)
    subjects = [Subject(index, subject.sort) for index, subject in enumerate(match.subjects)]
    rows = [
        row
        for arm in match.arms
        for row in builder.add(_Row(arm, {}, ()), list(zip(subjects, arm.patterns, strict=True)))
    ]
    return builder.trees(rows) if optimise else [t for row in rows for t in builder.trees([row])]


class _Builder:
    def __init__(self, *, counters: bool) -> None:
        self._counters = counters
        self._leaves_left = 0

    def trees(self, rows: Sequence[_Row]) -> list[Tree]:
        """One tree, unless it would copy arms too often: trees can grow exponentially."""
        self._leaves_left = 2 * len(rows) + 8
        try:
            return [self._tree(rows)]
        except _TooLargeError:
            cut = len(rows) // 2 if rows[-1].tests else len(rows) - 1
            return self.trees(rows[:cut]) + self.trees(rows[cut:])

    def add(self, row: _Row, work: list[tuple[Place, p.Pattern]]) -> Iterator[_Row]:
        """The row with further patterns, reduced to tests; alternatives give several rows."""
        tests, bindings = dict(row.tests), list(row.bindings)
        work = work[::-1]
        while work:
            place, pattern = work.pop()
            if isinstance(pattern, p.Bind):
                bindings.append((pattern.variable, place))
                work.append((place, pattern.inner))
            elif isinstance(pattern, p.Alternatives):
                so_far = _Row(row.arm, tests, tuple(bindings))
                for option in pattern.options:
                    yield from self.add(so_far, [(place, option), *work[::-1]])
                return
            elif isinstance(pattern, p.Wildcard):
                continue
            elif isinstance(pattern, p.Destructure) and not self._is_number(place):
                if len(pattern.constructor.sort.constructors) == 1:
                    work.extend(_parts(place, pattern)[::-1])
                else:
                    tests[place] = pattern
            else:
                tests[place] = _number_test(pattern)
                if _is_outside(tests[place], place.sort):
                    return
        yield _Row(row.arm, tests, tuple(bindings))

    def _is_number(self, place: Place) -> bool:
        return not isinstance(place.sort, DataSort) or (self._counters and is_counter(place.sort))

    def _tree(self, rows: Sequence[_Row]) -> Tree:
        if not rows:
            return None
        first = rows[0]
        if not first.tests:
            self._leaves_left -= 1
            if self._leaves_left < 0:
                raise _TooLargeError
            otherwise = self._tree(rows[1:]) if first.arm.guards else None
            return Leaf(first.arm, first.bindings, otherwise)
        place = max(first.tests, key=lambda candidate: _rows_needing(candidate, rows))
        if isinstance(test := first.tests[place], _AtLeast):
            return self._threshold(rows, place, test.minimum)
        return self._switch(rows, place)

    def _switch(self, rows: Sequence[_Row], place: Place) -> Switch:
        keys = [_key(row.tests.get(place)) for row in rows]
        cases = {}
        for case in sorted({key for key in keys if key is not None}):
            kept = [row for row, key in zip(rows, keys, strict=True) if key in (case, None)]
            cases[case] = self._tree([new for row in kept for new in self._given(row, place, case)])
        on_number = self._is_number(place)
        if not on_number and len(cases) == len(_constructors(place)):
            return Switch(place, on_number, cases, cases.popitem()[1])
        rest = [row for row, key in zip(rows, keys, strict=True) if key is None]
        return Switch(place, on_number, cases, self._tree(rest))

    def _threshold(self, rows: Sequence[_Row], place: Place, minimum: int) -> Threshold:
        reached: list[_Row] = []
        below: list[_Row] = []
        for row in rows:
            test = row.tests.get(place)
            if isinstance(test, p.Literal):
                (reached if test.value >= minimum else below).append(row)
            elif isinstance(test, _AtLeast):
                reached += self._given(row, place, minimum) if test.minimum <= minimum else [row]
                below += [row] if test.minimum < minimum else []
            else:
                reached.append(row)
                below.append(row)
        return Threshold(place, minimum, self._tree(reached), self._tree(below))

    def _given(self, row: _Row, place: Place, key: int) -> Iterator[_Row]:
        """What is left of a row once the place is known to hold this constructor or number."""
        test = row.tests.get(place)
        others = {other: kept for other, kept in row.tests.items() if other != place}
        rest = _Row(row.arm, others, row.bindings)
        if isinstance(test, p.Destructure):
            yield from self.add(rest, _parts(place, test))
        elif not isinstance(test, _AtLeast):
            yield rest
        elif test.minimum <= key:
            yield from self.add(rest, [(Reduced(place, test.minimum, place.sort), test.rest)])


def _constructors(place: Place) -> list[Constructor]:
    assert isinstance(place.sort, DataSort)
    return place.sort.constructors


def _parts(place: Place, pattern: p.Destructure) -> list[tuple[Place, p.Pattern]]:
    constructor = pattern.constructor
    return [
        (Part(place, constructor, index, constructor.fields[index]), argument)
        for index, argument in enumerate(pattern.arguments)
    ]


def _number_test(pattern: p.Pattern) -> _Test:
    """A tower of successors as one comparison."""
    for count in itertools.count():
        match pattern:
            case p.Successor(inner=inner) | p.Destructure(arguments=(inner,)):
                pattern = inner
            case p.Destructure():
                return p.Literal(count)
            case p.Literal(value=value):
                return p.Literal(count + value)
            case _:
                break
    return _AtLeast(count, pattern)


def _is_outside(test: _Test, sort: Sort) -> bool:
    """Such a number matches nothing, but C would cut it down to one that does."""
    if isinstance(test, p.Literal) and isinstance(sort, NumberSort):
        return not sort.low <= test.value <= sort.high
    return False


def _key(test: _Test | None) -> int | None:
    if isinstance(test, p.Destructure):
        return test.constructor.index
    return test.value if isinstance(test, p.Literal) else None


def _rows_needing(place: Place, rows: Sequence[_Row]) -> int:
    """How many rows, from the first on, cannot be decided without this place."""
    return sum(1 for _ in itertools.takewhile(lambda row: place in row.tests, rows))
