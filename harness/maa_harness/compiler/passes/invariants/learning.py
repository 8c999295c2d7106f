"""An induction that makes up the summaries that it lacks."""

import contextlib
import functools
import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from maa_harness.compiler.back.smt.induction.data import Datum, Series
from maa_harness.compiler.back.smt.induction.executor import Executor
from maa_harness.compiler.back.smt.induction.formulas import Formula, Functions, Scope
from maa_harness.compiler.back.smt.induction.indices import Linear, Stuck, Symbol, symbols_in
from maa_harness.compiler.back.smt.induction.places import Place, State
from maa_harness.compiler.back.smt.induction.summaries import (
    Changes,
    Induction,
    Leap,
    Summary,
    Visit,
)
from maa_harness.compiler.back.smt.induction.words import Words
from maa_harness.compiler.back.smt.paths import AllRunsFail, Paths, RunError
from maa_harness.compiler.back.smt.proving import OutOfTime
from maa_harness.compiler.core.calls import tail_calls
from maa_harness.compiler.core.expressions import Call
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Invoke
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.passes.invariants.changes import Guesser, NoProgression, Vocabulary
from maa_harness.compiler.passes.invariants.example import GuidedCases
from maa_harness.compiler.passes.invariants.turns import bounds_on_turns, quotient, spelled

# The most arrivals in one turn of a summary: enough for a word that is packed bit by bit.
_MAX_PERIOD = 34
_MAX_OUTER_PERIOD = 5
# A loop that no guess has fitted at so many arrivals is left to be unrolled.
_MAX_GUESSES = 10
# After so many guesses in a row that the proof refuses, the text is likely to be wrong.
_MAX_MISFITS = 3


class _Arrived(Exception):
    def __init__(self, state: State, pending: int) -> None:
        self.state, self.pending = state, pending


class Learner(Induction):
    """Set `executor` and `vocabulary` before use. `used` then holds what the proof needed."""

    cases: GuidedCases
    executor: Executor
    vocabulary: Vocabulary

    def __init__(
        self,
        known: dict[Place, list[Summary]],
        cases: GuidedCases,
        words: Words,
        scope: Scope,
        functions: Functions,
    ) -> None:
        super().__init__(known, cases, words, scope, functions)
        self._known = known
        self._is_tail: dict[Summary, bool] = {}
        self._misfits: Counter[Place] = Counter()
        # Those that use only the variables of their place. An example takes them on trust.
        self._relative: dict[Place, list[Summary]] = defaultdict(list)
        self._relative_returns: dict[Summary, Changes] = {}

    def offers(self, visit: Visit, state: State) -> Iterator[Summary]:
        is_example = self.cases.example is not None
        is_nested = visit.place.loop is None and _nests_calls(visit.place.function)
        if visit.proving and not visit.proving[-1].outer and not is_nested:
            return
        for outer in (False,) if visit.proving or is_nested else (True, False):
            known = [] if is_example else [*self._known.get(visit.place, ())]
            trusted = [] if outer else self._relative[visit.place]
            yield from (it for it in dict.fromkeys([*known, *trusted]) if it.outer is outer)
            has_leapt = any(it.outer is outer for it in visit.used or ())
            is_early = visit.arrivals < _MAX_GUESSES
            if is_early and not has_leapt and (learnt := self._learnt(visit, state, outer=outer)):
                self._misfits[visit.place] += not is_example
                yield learnt
                if self._misfits[visit.place] >= _MAX_MISFITS:
                    self._misfits[visit.place] = 0
                    raise Stuck("what held in an example was not shown to hold always")

    def fit(self, visit: Visit, state: State, summary: Summary) -> bool | None:
        if self.cases.example is not None:
            return self._is_tail[summary] if self._leaps(visit, state, summary) else None
        if (is_tail := super().fit(visit, state, summary)) is not None:
            self._misfits[visit.place] = 0
        if is_tail is not None and summary not in (
            known := self._known.setdefault(visit.place, [])
        ):
            known.append(summary)
        return is_tail

    def is_at(self, state: State, goal: State) -> bool:
        if self.cases.example is None:
            return super().is_at(state, goal)
        with self.cases.following({}):
            mark = self._guesser({}).fingerprint
            return state.keys() == goal.keys() and all(
                mark(state[x]) == mark(goal[x]) for x in goal
            )

    def are_surely_same(self, a: Datum, b: Datum) -> bool:
        return self.cases.example is not None or super().are_surely_same(a, b)

    def offers_of_returns(self, leap: Leap, deepest: State) -> Iterator[Changes]:
        yield from [*leap.summary.returns]
        if (changes := self._learnt_returns(leap, deepest)) is not None:
            leap.summary.returns.append(changes)
            yield changes
            leap.summary.returns.pop()
        yield {}

    def returns_of(self, leap: Leap, deepest: State) -> Changes:
        if self.cases.example is None:
            return super().returns_of(leap, deepest)
        changes = self._relative_returns.get(leap.summary)
        if changes is None and (changes := self._learnt_returns(leap, deepest)) is None:
            raise Stuck("no formula was found for what it returns")
        return changes

    def _leaps(self, visit: Visit, state: State, summary: Summary) -> bool:
        """In the example."""
        scope = {**self.scope, **visit.place.scope(state)}
        with self.cases.following({}), contextlib.suppress(Stuck):
            if not summary.when or summary.when.value(scope, self.functions) == 1:
                return self.cases.value(Leap(self, visit, state, summary).turns) > 0
        return False

    @contextlib.contextmanager
    def _in_an_example(self, place: Place) -> Iterator[None]:
        """Whatever goes wrong inside just ends it, as does a call of a function further out."""
        cases, executor = self.cases, self.executor
        symbols = {
            x: self.vocabulary.wishes(name)
            for name, x in self.scope.items()
            if isinstance(x, Linear)
        }
        example = cases.pick(symbols) if cases.example is None else {}
        outer = executor.paths, executor.recurring, dict(self.used)
        executor.paths = Paths()
        executor.paths.calls = list(outer[0].calls)
        further_out = itertools.takewhile(
            lambda it: place.loop or it is not place.function, executor.recurring
        )
        executor.recurring = dict.fromkeys(further_out, _leave)
        try:
            with cases.following(example):
                yield
        except OutOfTime:
            raise
        except (NoProgression, AllRunsFail, RunError):
            pass
        finally:
            executor.paths, executor.recurring, self.used = outer

    def _guesser(self, scope: Scope, *, is_nested: bool = True) -> Guesser:
        """Within the example of another guess, a formula need hold only in that example."""
        own = {} if is_nested else {**self.scope, **{x: scope[x] for x in {"turns"} & scope.keys()}}
        bases = {
            name: self.cases.value(x) for name, x in own.items() if isinstance(x, int | Linear)
        }
        spell = functools.partial(spelled, name_of=functools.partial(self._name_of, (), is_nested))
        return Guesser(self.cases, self.vocabulary, scope, spell, bases)

    def _name_of(self, own: Sequence[Symbol], is_nested: bool, x: Symbol) -> str:
        return str(self.cases.value(x.form)) if is_nested and x not in own else x.name

    def _learnt(self, visit: Visit, state: State, *, outer: bool) -> Summary | None:
        is_nested = self.cases.example is not None
        with self._in_an_example(visit.place):
            arrivals, states = self._arrivals(visit, state, with_leaps=outer), [state]
            scope, leaps, is_tail = visit.place.scope(state), [], True
            for period in range(1, (_MAX_OUTER_PERIOD if outer else _MAX_PERIOD) + 1):
                while len(states) <= 2 * period:
                    following, is_leap, is_last = next(arrivals)
                    states.append(following)
                    leaps.append(is_leap)
                    is_tail &= is_last
                seen = [visit.place.scope(states[n * period]) for n in range(3)]
                counted = [
                    x for x, it in scope.items() if isinstance(it, int) and seen[1].get(x) != it
                ]
                if (period == 1 or outer or not counted) and (
                    not outer or len(set(leaps[:period])) == 2
                ):
                    with contextlib.suppress(NoProgression):
                        summary = self._summary(visit, state, seen, period, outer, is_nested)
                        self._is_tail[summary] = is_tail
                        return summary
                    if not outer and period == 1 and not counted and len(states) > 6:
                        break
                if (
                    not outer
                    and period > 2
                    and not any(isinstance(it, int) for it in scope.values())
                ):
                    break
        return None

    def _summary(
        self, visit: Visit, state: State, seen: list[Any], period: int, outer: bool, is_nested: bool
    ) -> Summary:
        place, guesser = visit.place, self._guesser(seen[0], is_nested=is_nested)
        after, steps = guesser.changes(seen), guesser.steps(*seen[:2])

        def one_turn(general: Scope) -> None:
            arrivals = self._arrivals(visit, place.changed(state, general), with_leaps=outer)
            for _ in range(period):
                next(arrivals)

        bounds, own = bounds_on_turns(self.cases, seen[0], steps, one_turn)
        if not bounds:
            raise NoProgression
        name_of = functools.partial(self._name_of, own, is_nested)
        texts = [quotient(*bound, name_of) for bound in bounds]
        turns = texts[0] if len(texts) == 1 else f"min({', '.join(texts)})"
        sizes = (
            (f"len({x})", it.length) if isinstance(it, Series) else (x, it)
            for x, it in seen[0].items()
            if steps.get(x) == 0
        )
        fixed = [f"{x} == {size}" for x, size in sizes if isinstance(size, int)]
        when = Formula(" and ".join(fixed)) if fixed else None
        summary = Summary(Formula(turns), _parsed(after), when, outer)
        if not self._leaps(visit, state, summary):
            raise NoProgression
        is_own = all(x.division or x in own for x in symbols_in(*(form for form, _ in bounds)))
        if guesser.is_relative and is_own and not outer:
            for twin in self._relative[place]:
                if _texts(twin) == _texts(summary):
                    return twin
            self._relative[place].append(summary)
        return summary

    def _arrivals(
        self, visit: Visit, state: State, *, with_leaps: bool
    ) -> Iterator[tuple[State, bool, bool]]:
        """The states to come, with whether each was leapt to, and by tail calls alone."""
        visit, is_leap = Visit(visit.place, visit.turn, proving=(_ANY,)), False
        while True:
            offers = self.offers(visit, state) if with_leaps and not is_leap else ()
            summary = next((it for it in offers if self._leaps(visit, state, it)), None)
            if is_leap := summary is not None:
                leap = Leap(self, visit, state, summary)
                state, is_tail = leap.after(leap.turns), self._is_tail[summary]
            else:
                state, is_tail = self._next_arrival(visit, state)
            yield state, is_leap, is_tail

    def _next_arrival(self, visit: Visit, state: State) -> tuple[State, bool]:
        pending = self.pending
        is_nested = visit.place.loop is None and _nests_calls(visit.place.function)

        def again(new: State) -> Any:
            if is_nested and self.pending > pending:
                return self.arrive(replace(visit, arrivals=0), new)
            raise _Arrived(new, self.pending)

        try:
            visit.turn(state, again)
        except _Arrived as arrived:
            return arrived.state, arrived.pending == pending
        raise _Left

    def _learnt_returns(self, leap: Leap, deepest: State) -> Changes | None:
        is_nested, place = self.cases.example is not None, leap.visit.place
        with self._in_an_example(place):
            results = [deepest]
            for height in range(min(self.cases.value(leap.turns), 2)):
                answer: Callable[[], State] = functools.partial(results.__getitem__, height)
                results.append(self.run_between(leap, leap.turns - 1 - height, answer))
            scope = {"turns": leap.turns, **place.scope(leap.state)}
            guesser = self._guesser(scope, is_nested=is_nested)
            changes = (
                _parsed(guesser.changes(list(map(place.scope, results)))) if results[1:] else {}
            )
            if guesser.is_relative and results[2:]:
                self._relative_returns[leap.summary] = changes
            return changes
        return None


class _Left(RunError):
    """The example has left the place, or come to one further out."""


# Stands for the summary that is being guessed.
_ANY = Summary(Formula("0"), {}, outer=True)


def _leave(state: State) -> State:
    raise _Left


def _parsed(changes: dict[str, str]) -> Changes:
    return {name: Formula(text) for name, text in changes.items()}


def _texts(summary: Summary) -> Iterable[object]:
    formulas = [summary.turns, summary.when, *summary.after.values()]
    return [*summary.after, *(each and each.text for each in formulas)]


@functools.lru_cache(maxsize=1024)
def _nests_calls(function: Function) -> bool:
    """Whether it calls itself in an argument of a tail call of itself."""
    own = [it for it in tail_calls(function) if it.function is function]
    inner = walk(argument for call in own for argument in call.arguments)
    return any(isinstance(it, Call | Invoke) and it.function is function for it in inner)
