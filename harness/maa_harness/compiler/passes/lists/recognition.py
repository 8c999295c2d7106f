"""Which functions are tried, in what order, and for how long."""

import dataclasses
import functools
from collections.abc import Mapping, Sequence

from maa_harness.compiler.back.smt.proving import OutOfTime, Prover
from maa_harness.compiler.core.calls import CallGraph
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import callees, reachable
from maa_harness.compiler.passes.lists.guessing import guess
from maa_harness.compiler.passes.lists.proving import proved
from maa_harness.compiler.passes.lists.worth import worth_arrays
from maa_harness.compiler.source import Position
from maa_harness.system import store

# A step is a call, a turn of a loop, or a question about lengths.
_STEPS_TO_GUESS, _STEPS_TO_PROVE, _STEPS_IN_ALL = 2_000, 4_000, 12_000
_MAX_TRIED, _MAX_CALLEES = 150, 30


class _Counting(Prover):
    def __init__(self, steps: int) -> None:
        super().__init__()
        self.limit, self.steps = steps, 0

    def keep_time(self) -> None:
        self.steps += 1
        if self.steps > self.limit:
            raise OutOfTime("the steps ran out")


def recognise(
    candidates: Mapping[Function, bool], functions: Sequence[Function], graph: CallGraph
) -> dict[Function, ListClaim]:
    """The candidates come callees first, each with whether it has a loop or a recursion."""
    guesses = _guesses(candidates)
    worthwhile, spent = worth_arrays(guesses, functions, graph), 0
    known: dict[Function, ListClaim] = {}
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


def _guesses(candidates: Mapping[Function, bool]) -> dict[Function, ListClaim]:
    found: dict[Function, ListClaim] = {}
    tried = 0
    for function, repeats in candidates.items():
        # Without a loop of its own, it can gain only by sparing a reversal, as a `last` may.
        called = [found[each].gives for each in callees(function) if each in found]
        if tried < _MAX_TRIED and (repeats or any("reversed(" in each for each in called)):
            claim = guess(function, _Counting(_STEPS_TO_GUESS))
            found |= {function: claim} if claim else {}
            tried += 1
    return found


def _attempt(
    function: Function, claim: ListClaim, known: dict[Function, ListClaim]
) -> tuple[ListClaim | None, int]:
    prover = _Counting(_STEPS_TO_PROVE)
    return proved(function, claim, known, prover), prover.steps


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
