"""Which functions are tried, in what order, and for how long."""

import dataclasses
import functools
from collections.abc import Sequence

from maa_harness import store
from maa_harness.compiler.back.smt.proving import OutOfTime, Prover
from maa_harness.compiler.core.expressions import Call, Construct
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Sort
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.compiler.passes.lists.guessing import guess
from maa_harness.compiler.passes.lists.proving import proved
from maa_harness.compiler.source import Position

# A step is a call, a turn of a loop, or a question about lengths.
_STEPS_TO_GUESS, _STEPS_TO_PROVE, _STEPS_IN_ALL = 3_000, 6_000, 40_000
_MAX_CALLEES = 30


class _Counting(Prover):
    def __init__(self, steps: int) -> None:
        super().__init__()
        self.limit, self.steps = steps, 0

    def keep_time(self) -> None:
        self.steps += 1
        if self.steps > self.limit:
            raise OutOfTime("the steps ran out")


def recognise(
    candidates: Sequence[Function], callers: Sequence[Function]
) -> dict[Function, ListClaim]:
    """The candidates come callees first. `callers` are all the functions of the program."""
    guesses, spent = {}, 0
    for function in candidates:
        if spent < _STEPS_IN_ALL:
            claim = guess(function, prover := _Counting(_STEPS_TO_GUESS))
            guesses |= {function: claim} if claim else {}
            spent += prover.steps + 1
    worthwhile = _worth_arrays(guesses, callers)
    known: dict[Function, ListClaim] = {}
    spent = 0
    for function, claim in guesses.items():
        if claim.list_sort(function) not in worthwhile or spent > _STEPS_IN_ALL:
            continue
        if len(used := reachable([function])) <= _MAX_CALLEES:
            key = repr((claim, [known.get(each) for each in used], _structure(function, {})))
            attempt = functools.partial(_attempt, function, claim, known)
            outcome, steps = store.cached("lists", key, tuple[ListClaim | None, int], attempt)
            known |= {function: outcome} if outcome else {}
            spent += steps
    return known


def _attempt(
    function: Function, claim: ListClaim, known: dict[Function, ListClaim]
) -> tuple[ListClaim | None, int]:
    prover = _Counting(_STEPS_TO_PROVE)
    return proved(function, claim, known, prover), prover.steps


def _worth_arrays(guesses: dict[Function, ListClaim], callers: Sequence[Function]) -> set[Sort]:
    """Linked cells are as good for putting one list before another, unless that is written out."""
    joins = {}
    for function, claim in guesses.items():
        left, _, right = claim.gives.partition(" + ")
        if right in claim.names and left.removeprefix("reversed(").rstrip(")") in claim.names:
            joins[function] = claim.names.index(right)
    appends = {
        node.function
        for node in walk(statement for caller in callers for statement in caller.body)
        if isinstance(node, Call) and node.function in joins
        if isinstance(right_side := node.arguments[joins[node.function]], Construct)
        if right_side.arguments and all(map(_is_short, right_side.arguments, [node.sort] * 2))
    }
    return {guesses[each].list_sort(each) for each in guesses.keys() - (joins.keys() - appends)}


def _is_short(field: object, sort: Sort) -> bool:
    return isinstance(field, Construct) or getattr(field, "sort", None) is not sort


def _structure(part: object, seen: dict[int, int]) -> object:
    """All that a function is made of, but for its positions. A proof is kept under this."""
    if isinstance(part, tuple | list):
        return [_structure(each, seen) for each in part]
    if isinstance(part, Position) or callable(part):
        return None
    if not dataclasses.is_dataclass(part):
        return part
    if id(part) in seen:
        return ("again", seen[id(part)])
    seen[id(part)] = len(seen)
    fields = [getattr(part, each.name) for each in dataclasses.fields(part)]
    return type(part).__name__, _structure(fields, seen)
