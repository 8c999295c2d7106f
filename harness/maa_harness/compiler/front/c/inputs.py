"""Inputs for a function that was read: samples, and those that meet a condition."""

import random
from collections.abc import Sequence

from maa_harness.compiler.back.smt import rewriting, values
from maa_harness.compiler.back.smt.calls import Arguments
from maa_harness.compiler.back.smt.encoding import Encoding
from maa_harness.compiler.back.smt.terms import Integer, Term
from maa_harness.compiler.back.smt.values import Value
from maa_harness.compiler.core.sorts import DataSort, NumberSort, Sort, is_finite
from maa_harness.compiler.front.c.values import Unreadable

SAMPLES = 16

_SAMPLE_DEPTH = 6
_GUESSES_PER_CONDITION, _MAX_GUESSES = 8, 2048
# About two seconds of z3.
_EFFORT = 6_000_000


class Finder:
    """Finds inputs on which a run succeeds, and meets one of the conditions.

    Random inputs are tried on all the conditions at once, which settles most of a table.
    """

    def __init__(
        self, unknowns: Arguments, succeeds: Integer, conditions: Sequence[Integer]
    ) -> None:
        self._unknowns, self._succeeds, self._encoding = unknowns, succeeds, Encoding()
        self._terms = [term for each in unknowns for term in values.terms_of(each)]
        self._variables = rewriting.variables_of(*self._terms)
        chance = random.Random(0)
        count = min(_GUESSES_PER_CONDITION * len(conditions), _MAX_GUESSES)
        points = {x: [chance.randint(x.low, x.high) for _ in range(count)] for x in self._variables}
        works, *columns = rewriting.evaluate([succeeds, *conditions], points)
        self._guessed: dict[Integer, dict[Term, Sequence[int]]] = {}
        for condition, column in zip(conditions, columns, strict=True):
            if (True, True) in (pairs := list(zip(works, column, strict=True))):
                row = pairs.index((True, True))
                self._guessed[condition] = {x: [points[x][row]] for x in self._variables}

    def meeting(self, condition: Integer) -> tuple[Arguments | None, bool]:
        """Inputs, if any are found, and whether the search came to an end."""
        if 0 in (condition, self._succeeds):
            return None, True
        if (point := self._guessed.get(condition)) is None:
            encoding = self._encoding
            formulas = [encoding.holds(condition), encoding.holds(self._succeeds)]
            solver = encoding.solver(formulas)
            solver.set("rlimit", _EFFORT)
            if (answer := str(solver.check())) != "sat":
                return None, answer == "unsat"
            point = {x: [encoding.value(solver.model(), x)] for x in self._variables}
        columns = rewriting.evaluate(self._terms, point)
        known = {term: column[0] for term, column in zip(self._terms, columns, strict=True)}
        return tuple(values.instantiate(each, known) for each in self._unknowns), True


def sample(sort: Sort, chance: random.Random, index: int, depth: int = 0) -> Value:
    """The first samples are small, and the last is the largest."""
    is_last = index == SAMPLES - 1
    if isinstance(sort, NumberSort):
        power = 2 ** chance.randrange((sort.high - sort.low).bit_length() + 1)
        edge = chance.choice((sort.low, sort.high, power, power - 1, -power, -1))
        wide = edge if chance.random() < 0.4 else chance.randint(sort.low, sort.high)
        number = sort.high if is_last else chance.randint(0, index**2) if index < 4 else wide
        return min(max(number, sort.low), sort.high)
    assert isinstance(sort, DataSort)
    if depth > 8 * _SAMPLE_DEPTH:
        raise Unreadable(f"no sample of {sort.name} could be made")
    made = sort.constructors[-1] if is_last else chance.choice(sort.constructors)
    if index == 0 or (depth >= _SAMPLE_DEPTH and not is_finite(sort)):
        made = min(sort.constructors, key=lambda it: sum(not is_finite(f) for f in it.fields))
    fields = tuple(sample(part, chance, index, depth + 1) for part in made.fields)
    return values.construct(made, fields)
