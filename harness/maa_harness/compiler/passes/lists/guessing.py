"""Guessing a claim from runs on short lists.

A formula is out as soon as one run gives something else. Runs that fail, or on which the formula
has no value, only narrow the claim: to lists that are long enough, and numbers that lie in them.
"""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from maa_harness.compiler.back.smt.calls import Caller
from maa_harness.compiler.back.smt.induction import leaves
from maa_harness.compiler.back.smt.induction.claims import claimed
from maa_harness.compiler.back.smt.induction.data import (
    SEALED,
    Datum,
    Sealed,
    Series,
    embody,
    shape_of,
    view,
)
from maa_harness.compiler.back.smt.induction.indices import Stuck
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.paths import LimitReached, RunError
from maa_harness.compiler.back.smt.primitives import apply
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import variable
from maa_harness.compiler.back.smt.values import Value
from maa_harness.compiler.core.expressions import Primitive
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort, Sort
from maa_harness.compiler.passes.lists.candidates import Roles, formulas, readings

# No claim is about a longer list or a greater number. The text's own code serves for those.
LONGEST = 2**26
_LENGTHS, _NUMBERS = (4, 0, 1, 2, 3), (2, 0, 1, 3, 4, 5)
_LEAST_EVIDENCE = 3


class _Run(NamedTuple):
    arguments: tuple[Datum, ...]
    length: int
    number: int
    result: object  # None if it failed.


class _Machine(Caller):
    def _primitive(self, node: Primitive, environment: Environment) -> Value:
        operands = self.evaluate_all(node.arguments, environment)
        known = [each.force() if isinstance(each, Sealed) else each for each in operands]
        return apply(node, known, self.paths)


def guess(function: Function, prover: Prover) -> ListClaim | None:
    names = leaves.variable_names(function)
    sorts = {names[each]: each.sort for each in function.parameters}
    for roles in readings(sorts):
        if not (texts := list(formulas(roles, function.results[0]))):
            continue
        try:
            runs = list(_runs(function, sorts, roles, _Machine({}, prover, {})))
        except LimitReached:
            continue
        sized = filter(None, (roles.items, roles.other, roles.number))
        within = {name: _range_of(sorts[name]) for name in sized}
        for text in texts:
            if claim := _fitted(ListClaim(tuple(sorts), within, None, text), roles, runs):
                return claim
    return None


def _range_of(sort: Sort) -> tuple[int, int]:
    if isinstance(sort, NumberSort):
        return max(sort.low, 0), min(sort.high, LONGEST)
    shape = shape_of(sort)
    assert shape
    return len(shape.end.fields), LONGEST


def _runs(
    function: Function, sorts: dict[str, Sort], roles: Roles, machine: Caller
) -> Iterator[_Run]:
    """The numbers are small even if their sort has none such: the proof will tell."""
    lengths = [n for n in _LENGTHS if n >= _range_of(roles.sort)[0]]
    elements = [variable(SEALED, 0, 1) for _ in range(max(lengths) + 2)]
    beside = Series.of([*elements[-2:]]) if roles.other else elements[-1]
    for length, number in itertools.product(lengths, _NUMBERS if roles.number else [0]):
        given: dict[str | None, Datum] = {roles.number: number}
        given[roles.items] = Series.of([*elements[:length]])
        data = tuple(given.get(name, beside) for name in sorts)
        arguments = tuple(
            datum
            if isinstance(datum, int) and isinstance(sort, NumberSort)
            else embody(datum, sort)
            for datum, sort in zip(data, sorts.values(), strict=True)
        )
        try:
            result = _plain(view(machine.run(function, arguments)[0], function.results[0]))
        except LimitReached:
            raise
        except RunError:
            result = None
        yield _Run(data, length, number, result)


def _plain(datum: Datum | None) -> object:
    if isinstance(datum, Series) and isinstance(datum.length, int):
        return [datum.at(k) for k in range(datum.length)]
    return datum


def _fitted(claim: ListClaim, roles: Roles, runs: list[_Run]) -> ListClaim | None:
    unbounded, good, bad = replace(claim, within=dict.fromkeys(claim.within, (0, LONGEST))), [], []
    for run in runs:
        try:
            wanted = _plain(claimed(unbounded, run.arguments))
        except Stuck:
            wanted = None
        is_missing = wanted is None or (wanted == [] and claim.within[roles.items][0] > 0)
        if run.result is None or is_missing:
            bad.append(run)
        elif run.result == wanted:
            good.append(run)
        else:
            return None

    def count(some: list[_Run], shortest: int, least: int, margin: int | None) -> int:
        inside = (run for run in some if run.length >= shortest and run.number >= least)
        return sum(margin is None or run.number <= run.length - margin for run in inside)

    on_number = ((0, 1), (None, 0, 1)) if roles.number else ((0,), (None,))
    domains = [each for each in itertools.product((0, 1, 2), *on_number) if not count(bad, *each)]
    best = max(domains, key=lambda each: count(good, *each), default=None)
    if best is None or count(good, *best) < _LEAST_EVIDENCE:
        return None
    (shortest, least, margin), within = best, dict(claim.within)
    for name, bound in ((roles.items, shortest), (roles.number, least)):
        if name:
            within[name] = max(within[name][0], bound), within[name][1]
    where = f"{roles.number} {'<' if margin else '<='} len({roles.items})"
    return replace(claim, within=within, where=None if margin is None else where)
