"""The symbolic executor, made to compute on indices and to stop at each place.

A call that is given no index and no list of unknown length is left to an ordinary executor. One
that a claim covers is not entered.
"""

import dataclasses
import functools
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from maa_harness.compiler.back.smt import congruence, logic, primitives, values
from maa_harness.compiler.back.smt.calls import Arguments, Caller
from maa_harness.compiler.back.smt.control import Exit, Exits, results_of
from maa_harness.compiler.back.smt.induction.claims import claimed
from maa_harness.compiler.back.smt.induction.data import Sealed, Series, embody, shape_of, view
from maa_harness.compiler.back.smt.induction.formulas import index
from maa_harness.compiler.back.smt.induction.indices import Index, Linear, Stuck, are_equal
from maa_harness.compiler.back.smt.induction.places import Place, State, places_of
from maa_harness.compiler.back.smt.induction.summaries import Induction, Turn, Visit
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.paths import AllRunsFail, Failure, Paths, RunError
from maa_harness.compiler.back.smt.planning import Search
from maa_harness.compiler.back.smt.proving import OutOfTime
from maa_harness.compiler.back.smt.values import Data, Deferred, Either, Value
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.calls import CallGraph, tail_calls
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort, Sort, sorts_within
from maa_harness.compiler.source import Position

T = TypeVar("T")
# The results of a call, unless it always fails; and how it may fail.
_Outcome = tuple[Arguments | None, list[Failure]]


class Failed(Stuck):
    """Every run of the case fails here."""

    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.description)
        self.rules_out = failure.rules_out


def _towards_zero(a: Index, b: Index) -> Index:
    return a // b if a >= 0 else -(-a // b)


_ON_INDICES: dict[e.Operator, Callable[..., Index]] = {
    e.Operator.ADD: lambda a, b: a + b,
    e.Operator.SUBTRACT: lambda a, b: a - b,
    e.Operator.MULTIPLY: lambda a, b: a * b,
    e.Operator.DIVIDE: _towards_zero,
    e.Operator.REMAINDER: lambda a, b: a - _towards_zero(a, b) * b,
    e.Operator.MODULO: lambda a, b: a % b,
    e.Operator.CONVERT: lambda a: a,
    e.Operator.LESS: lambda a, b: int(a < b),
    e.Operator.LESS_OR_EQUAL: lambda a, b: int(a <= b),
}


class Executor(Caller):
    def __init__(
        self, induction: Induction, ordinary: Caller, claims: Mapping[Function, ListClaim]
    ) -> None:
        super().__init__({}, ordinary.prover, ordinary.solutions)
        self._induction, self._ordinary, self._claims = induction, ordinary, claims
        induction.guard = self.guarded
        self._graph = CallGraph()
        self._outcomes: dict[object, _Outcome] = {}
        # For each recursive function under way: what a call of it does.
        self.recurring: dict[Function, Callable[[State], State]] = {}

    def guarded(self, work: Callable[[], T]) -> T:
        """Do work that stands alone. It must fail on no words, or on all, which is `Failed`."""
        outer = self.paths, self.recurring
        self.paths, self.recurring = Paths(), {}
        self.paths.calls = list(outer[0].calls)
        try:
            result = work()
        except AllRunsFail:
            self._rule_out(self.paths.failures[:-1])
            if not self.paths.failures or self.paths.failures[-1].condition != 1:
                raise Stuck("it fails in a way that depends on a word") from None
            raise Failed(self.paths.failures[-1]) from None
        except (Stuck, OutOfTime):
            raise
        except RunError as error:
            raise Stuck(str(error)) from None
        else:
            self._rule_out(self.paths.failures)
            return result
        finally:
            self.paths, self.recurring = outer

    def _rule_out(self, failures: list[Failure]) -> None:
        if failure := congruence.first_possible(failures, self.prover):
            raise Stuck(f"a check may fail: {failure.description}")

    def call(
        self, function: Function, arguments: Arguments, at: Position | None = None
    ) -> Arguments:
        if function not in self.recurring and not any(map(_is_deferred, arguments)):
            if (key := (function, arguments)) not in self._outcomes:
                self._outcomes[key] = self._apart(self._ordinary, self._ordinary.call, *key, at)
            return self._taken(self._outcomes[key])
        if claim := self._claims.get(function):
            data = [view(x, it.sort) for x, it in zip(arguments, function.parameters, strict=True)]
            if (result := claimed(claim, data)) is not None:
                return (embody(result, function.results[0]),)
        self.paths.calls.append((function, at))
        try:
            # A test or a count often comes out the same in many cases.
            is_alone = self.recurring.keys().isdisjoint(self._graph.cycle(function))
            if is_alone and all(map(_is_a_scalar, function.results)):
                work = functools.partial(
                    self._apart, self, self._call_at_places, function, arguments
                )
                return self._taken(self._induction.cases.joined(work))
            return self._call_at_places(function, arguments)
        finally:
            self.paths.calls.pop()

    def _call_at_places(self, function: Function, arguments: Arguments) -> Arguments:
        if not self._graph.is_recursive(function):
            return self.enter(function, arguments)
        place = places_of(function)[None]
        state = _viewed(place.variables, arguments)
        if again := self.recurring.get(function):
            return _embodied(self._certainly(again, state))
        return _embodied(self._visit(place, functools.partial(self._level, place), state))

    def _apart(
        self, machine: Caller, call: Callable[..., Arguments], *arguments: object
    ) -> _Outcome:
        """A call, as if on every path."""
        outer, machine.paths = machine.paths, Paths()
        machine.paths.calls = list((outer if machine is self else self.paths).calls)
        try:
            return machine.attempt(1, lambda: call(*arguments)), machine.paths.failures
        finally:
            machine.paths = outer

    def _taken(self, outcome: _Outcome) -> Arguments:
        """That call, on the path at hand."""
        results, failures = outcome
        self.paths.failures += [
            dataclasses.replace(it, condition=logic.bit_and(self.paths.condition, it.condition))
            for it in failures
        ]
        if results is None:
            raise AllRunsFail
        return results

    def _visit(self, place: Place, turn: Turn, state: State) -> Any:
        try:
            return self._induction.arrive(Visit(place, turn), state)
        except Stuck as stuck:
            if not stuck.place and not isinstance(stuck, Failed):
                stuck.place, stuck.objection = str(place), self._induction.objection(place)
            raise

    def _certainly(self, again: Callable[[State], T], state: State) -> T:
        if self.paths.condition != 1:
            raise Stuck("whether a loop or a recursion goes on depends on a word")
        return again(state)

    def _level(self, place: Place, state: State, again: Callable[[State], State]) -> State:
        outer = self.recurring
        self.recurring = {**outer, place.function: again}
        try:
            return _viewed(place.results, self.enter(place.function, _embodied(state)))
        finally:
            self.recurring = outer

    def _loop(self, node: s.Loop, environment: Environment) -> Exits:
        place = places_of(self.paths.calls[-1][0])[node]

        def state_of(held: Environment) -> State:
            return {x: view(held[x], x.sort) for x in place.variables if x in held}

        def turn(state: State, again: Callable[[State], Exit]) -> Exit:
            inner = dict(zip(state, _embodied(state), strict=True))
            if not (exits := self.execute(node.body, inner)):
                return self._certainly(again, state_of(inner))
            if exits[-1].condition != 1 or (len(exits) > 1 and any(it.label for it in exits)):
                raise Stuck("when a loop ends depends on a word")
            return exits[0] if len(exits) == 1 else Exit(1, None, results_of(exits))

        leaving: Exit = self._visit(place, turn, state_of(environment))
        if leaving.label is not node.label:
            return (leaving,)
        environment.update(leaving.environment)
        return ()

    def call_from(self, node: e.Call | s.Invoke, arguments: Arguments) -> Arguments:
        is_last = not self.paths.calls or node in _tail_calls(self.paths.calls[-1][0])
        self._induction.pending += not is_last
        try:
            return super().call_from(node, arguments)
        finally:
            self._induction.pending -= not is_last

    def search(self, search: Search, node: s.Solve, environment: Environment) -> None:
        """A relation's lemma was proved on words, and its formulas mean other things on indices."""
        if any(_is_deferred(environment[x]) for x in search.inputs):
            raise Stuck(self.paths.describe("a relation is on a length or a counter", node.at))
        super().search(search, node, environment)

    def _same(self, left: Value, right: Value, sort: Sort) -> Value:
        """Two long lists are compared at one unknown position, and must turn out the same."""
        is_long = shape_of(sort) and _is_deferred(left) and _is_deferred(right)
        is_sealed = isinstance(left, Sealed) or isinstance(right, Sealed)
        if not is_long or is_sealed or any(each.comparer for each in sorts_within(sort)):
            return super()._same(left, right, sort)
        a, b = view(left, sort), view(right, sort)
        lengths = (index(it.length if isinstance(it, Series) else it) for it in (a, b))
        if not are_equal(*lengths):
            return 0
        if not self._induction.are_surely_same(a, b):
            raise Stuck("whether two lists are equal depends on their words")
        return 1

    def _primitive(self, node: e.Primitive, environment: Environment) -> Value:
        arguments = self.evaluate_all(node.arguments, environment)
        if not any(map(_is_deferred, arguments)):
            return primitives.apply(node, arguments, self.paths)
        are_indices = all(isinstance(each, int | Linear) for each in arguments)
        try:
            result = _ON_INDICES[node.operator](*arguments if are_indices else ())
        except (KeyError, TypeError):
            problem = "it mixes a length or a counter with words"
            raise Stuck(self.paths.describe(problem, node.at)) from None
        if isinstance(node.sort, NumberSort):
            self.paths.require(int(node.sort.low <= result <= node.sort.high), "overflow", node.at)
        return result


@functools.lru_cache(maxsize=4096)
def _tail_calls(function: Function) -> set[e.Call | s.Invoke]:
    return set(tail_calls(function))


def _is_a_scalar(sort: Sort) -> bool:
    return isinstance(sort, NumberSort) or values.enumerates(sort)


def _viewed(variables: tuple[e.Variable, ...], given: Arguments) -> State:
    return {x: view(value, x.sort) for x, value in zip(variables, given, strict=True)}


def _embodied(state: State) -> Arguments:
    return tuple(embody(datum, x.sort) for x, datum in state.items())


def _is_deferred(value: Value) -> bool:
    pending = [value]
    for each in pending:
        if isinstance(each, Deferred):
            return True
        if isinstance(each, Either):
            pending += each[1:]
        # A record of bits holds no index, but a word that is made of numbers may.
        elif isinstance(each, Data) and not values.is_packed(each.constructor.sort):
            pending += each.fields
    return False
