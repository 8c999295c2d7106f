"""Leaping over many turns of a loop, or many levels of a recursion, by induction.

A summary gives a number of `turns`, and the state `after` j of them, both from the state on
arrival. It fits if

1. the state after 0 turns is the state on arrival; and
2. for each j below `turns`, running on from the state after j comes, without failing, to the
   state after j + 1.

The run then goes on from the state after all of them. If the calls that were leapt over have work
left to do, the summary also says what is returned j levels above the deepest call. That fits if

3. what is returned 0 levels above is what the deepest call returned; and
4. for each j below `turns`, the call at level j + 1 returns what it should, if that at level j
   does.

Each is proved afresh wherever a summary is used, in the case at hand. An `outer` summary may use
the others of its place within one turn, as a loop over blocks does when it counts off a segment.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from maa_harness.compiler.back.smt.induction.cases import Cases
from maa_harness.compiler.back.smt.induction.data import Datum
from maa_harness.compiler.back.smt.induction.formulas import Formula, Functions, Scope, index
from maa_harness.compiler.back.smt.induction.indices import Index, Stuck
from maa_harness.compiler.back.smt.induction.places import Place, State
from maa_harness.compiler.back.smt.induction.words import Words

Changes: TypeAlias = Mapping[str, Formula]
# Runs one turn from a state. Given what to do on coming back to the place, it gives the outcome.
Turn: TypeAlias = Callable[[State, Callable[[State], Any]], Any]
# Does some work, and raises Stuck if that may fail.
Guard: TypeAlias = Callable[[Callable[[], Any]], Any]

_MAX_ARRIVALS = 80
_MAX_SPLITS = 10
_MAX_DEPTH = 12


@dataclass(eq=False)
class Summary:
    turns: Formula
    after: Changes
    when: Formula | None = None
    outer: bool = False
    returns: list[Changes] = field(default_factory=list)


@dataclass(frozen=True)
class Visit:
    """One run of a place, from its first arrival on."""

    place: Place
    turn: Turn
    arrivals: int = 0
    # Within the proof of a summary: the state to come to, and what gives the outcome there.
    goal: tuple[State, Callable[[], Any]] | None = None
    proving: tuple[Summary, ...] = ()
    # Those used since the last turn that was really run. None rules them all out.
    used: tuple[Summary, ...] | None = ()
    # How many facts the case had at the last arrival, and how many turns have added to them.
    facts: int = 0
    splits: int = 0


class Leap:
    """A summary, applied to the state of one arrival."""

    def __init__(
        self, induction: "Induction", visit: Visit, state: State, summary: Summary
    ) -> None:
        self.visit, self.state, self.summary = visit, state, summary
        self._functions = induction.functions
        self._scope = {**induction.scope, **visit.place.scope(state)}
        self.turns = max(index(summary.turns.value(self._scope, self._functions)), 0)

    def after(self, turns: Index) -> State:
        return self._changed(self.state, self.summary.after, {"j": turns})

    def returned(self, changes: Changes, deepest: State, height: Index) -> State:
        scope = {"j": height, "turns": self.turns, **self.visit.place.scope(deepest)}
        return self._changed(deepest, changes, scope)

    def _changed(self, state: State, changes: Changes, more: Scope) -> State:
        scope = {**self._scope, **more}
        new = {name: formula.value(scope, self._functions) for name, formula in changes.items()}
        return self.visit.place.changed(state, new)


class _Reached(Exception):
    pass


class Induction:
    def __init__(
        self,
        summaries: Mapping[Place, Sequence[Summary]],
        cases: Cases,
        words: Words,
        scope: Scope,
        functions: Functions,
    ) -> None:
        self.cases, self.words, self.summaries = cases, words, summaries
        self.scope, self.functions = dict(scope), functions
        self.guard: Guard = lambda work: work()
        # How many of the calls under way have work left to do when they return.
        self.pending = 0
        self.used: dict[Summary, Place] = {}
        self._depth = 0
        self._objections: dict[Place, Stuck] = {}

    def arrive(self, visit: Visit, state: State) -> Any:
        """The outcome of the run from this state."""
        if visit.goal and visit.arrivals and self.is_at(state, visit.goal[0]):
            return visit.goal[1]()
        facts = len(self.cases.facts)
        splits = visit.splits + (facts > visit.facts)
        if visit.arrivals > _MAX_ARRIVALS or splits > _MAX_SPLITS:
            raise Stuck("no summary fits it")
        onwards = replace(visit, arrivals=visit.arrivals + 1, facts=facts, splits=splits)
        if not (chosen := self.cases.once(lambda: self._first_that_fits(visit, state))):
            return visit.turn(state, lambda new: self.arrive(replace(onwards, used=()), new))
        summary, is_tail = chosen
        self.used[summary] = visit.place
        leap = Leap(self, visit, state, summary)
        onwards = replace(onwards, used=(*(visit.used or ()), summary))
        self.pending += not is_tail
        try:
            outcome = self.arrive(onwards, leap.after(leap.turns))
        finally:
            self.pending -= not is_tail
        return outcome if is_tail else self._unwound(leap, outcome)

    def objection(self, place: Place) -> Stuck | None:
        """Why the last summary that was tried at a place did not fit."""
        return self._objections.get(place)

    def offers(self, visit: Visit, state: State) -> Iterable[Summary]:
        return self.summaries.get(visit.place, ())

    def offers_of_returns(self, leap: Leap, deepest: State) -> Iterable[Changes]:
        return [*leap.summary.returns, {}]

    def is_at(self, state: State, goal: State) -> bool:
        """If the lengths and counters are the goal's, so must the words be."""
        cases = self.cases
        if not cases.once(lambda: cases.always(lambda: self.same(state, goal, words=False))):
            return False
        if not cases.once(lambda: cases.always(lambda: self.same(state, goal))):
            raise Stuck("a word after j + 1 turns was not shown to be what the summary says")
        return True

    def are_surely_same(self, a: Datum, b: Datum) -> bool:
        return self.cases.once(lambda: self.cases.always(lambda: self.words.same(a, b)))

    def same(self, found: State, wanted: State, *, words: bool = True) -> bool:
        return found.keys() == wanted.keys() and all(
            self.words.same(found[x], wanted[x], words=words) for x in found
        )

    def _first_that_fits(self, visit: Visit, state: State) -> tuple[Summary, bool] | None:
        if visit.used is None or self._depth > _MAX_DEPTH:
            return None
        for summary in self.offers(visit, state):
            is_barred = summary in visit.used or summary in visit.proving
            if not is_barred and not (summary.outer and visit.proving):
                try:
                    if (is_tail := self.fit(visit, state, summary)) is not None:
                        return summary, is_tail
                except Stuck as stuck:
                    self._objections[visit.place] = stuck
        return None

    def fit(self, visit: Visit, state: State, summary: Summary) -> bool | None:
        """Prove 1 and 2, and say whether all calls leapt over are tail calls. None if unfit."""
        cases, scope = self.cases, {**self.scope, **visit.place.scope(state)}
        when, calls_left = summary.when, []
        if when and not cases.always(lambda: when.value(scope, self.functions) == 1):
            return None
        if cases.always(lambda: Leap(self, visit, state, summary).turns <= 0):
            return None

        def reached() -> None:
            calls_left.append(self.pending)
            raise _Reached

        def holds() -> bool:
            leap = Leap(self, visit, state, summary)
            if not self.same(state, leap.after(0)):
                raise Stuck("its state after 0 turns is not the state on arrival")

            def comes_back(j: Index) -> bool:
                try:
                    self.run_between(leap, j, reached)
                except _Reached:
                    return True
                raise Stuck("the state after j turns does not lead to that after j + 1")

            return self._for_each_turn(leap, comes_back)

        return set(calls_left) <= {self.pending} if cases.always(holds) else None

    def run_between(self, leap: Leap, j: Index, answer: Callable[[], Any]) -> Any:
        """Run from the state after j turns. `answer` gives the outcome from that after j + 1."""
        visit, summary = leap.visit, leap.summary
        goal, used = (leap.after(j + 1), answer), () if summary.outer else None
        inner = Visit(visit.place, visit.turn, 0, goal, (*visit.proving, summary), used)
        return self.arrive(inner, leap.after(j))

    def _unwound(self, leap: Leap, deepest: State) -> State:
        changes = self.cases.once(lambda: self.returns_of(leap, deepest))
        return leap.returned(changes, deepest, leap.turns)

    def returns_of(self, leap: Leap, deepest: State) -> Changes:
        """Prove 3 and 4."""
        for changes in self.offers_of_returns(leap, deepest):

            def rises(j: Index, changes: Changes = changes) -> bool:
                below = leap.returned(changes, deepest, j)
                found = self.run_between(leap, leap.turns - 1 - j, lambda: below)
                return self.same(found, leap.returned(changes, deepest, j + 1))

            def holds(changes: Changes = changes) -> bool:
                is_base = self.same(deepest, leap.returned(changes, deepest, 0))
                return is_base and self._for_each_turn(leap, rises)

            try:
                if self.cases.always(holds):
                    return changes
            except Stuck as stuck:
                self._objections[leap.visit.place] = stuck
        raise Stuck(f"no formula for what {leap.visit.place} returns was shown to hold")

    def _for_each_turn(self, leap: Leap, claim: Callable[[Index], bool]) -> bool:
        """The turn of the outermost summary under proof is j1 to those within it, and so on."""
        self._depth += 1
        name = f"j{self._depth}"
        try:
            self.scope[name] = j = self.cases.below(leap.turns, name)
            return self.cases.always(lambda: self.guard(lambda: claim(j)), leap.turns - 1 - j)
        finally:
            self.scope.pop(name, None)
            self._depth -= 1
