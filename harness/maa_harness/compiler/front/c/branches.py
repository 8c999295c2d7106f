"""Inputs that exercise a function that was read: samples, then both sides of every branch.

A goal is one outcome of a comparison, or one element of an array that is indexed by an unknown.
Every branch of C tests a comparison, so these include both sides of each. The samples are run
first, and the goals that they reach are struck off. If some are left, the function is run once on
unknown inputs, which gives the condition for each, and the solver finds an input or shows that
there is none. Effort is counted in steps, so every machine chooses the same inputs.

An input on which the reading fails, as for a signed overflow, is of no use: nothing is claimed of
it, and the C might do anything.
"""

import contextlib
import random
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from maa_harness.compiler.back.smt import logic, values
from maa_harness.compiler.back.smt.calls import Arguments
from maa_harness.compiler.back.smt.control import Exits
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.paths import AllRunsFail, LimitReached, RunError
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.back.smt.trial import Trial
from maa_harness.compiler.back.smt.values import Value
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, NumberSort, Sort, is_finite
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.compiler.front.c.inputs import SAMPLES, Finder, sample
from maa_harness.compiler.front.c.values import Unreadable

_MAX_STEPS = 10_000
_MAX_LONG_RUNS = 2
_MAX_UNDECIDED_TURNS = 140


class SampleCall(NamedTuple):
    arguments: Arguments
    result: Value


class Exercise:
    """`met` holds the goals that need no input, as another caller of a function has met them."""

    def __init__(self, function: Function, met: set[Hashable]) -> None:
        self._function = function
        self._left = {goal: None for goal in _goals(function) if goal not in met}
        self.met: set[Hashable] = set()
        self.cases: list[SampleCall] = []
        self._long_runs = 0
        chance = random.Random(0)
        sorts = [parameter.sort for parameter in function.parameters]
        for index in range(SAMPLES if sorts else 1):
            if self._long_runs < _MAX_LONG_RUNS:
                self._run(tuple(sample(sort, chance, index) for sort in sorts))
        if self._left:
            self._search(sorts)
        if not self.cases:
            raise Unreadable("no input was found on which it could be run beside the compiled C")

    def _run(self, arguments: Arguments) -> None:
        machine = _Watcher()
        try:
            (result,) = machine.run(self._function, arguments)
        except RunError as error:
            self._long_runs += isinstance(error, LimitReached)
            return
        self.cases.append(SampleCall(arguments, result))
        self.met.update(machine.reached)
        self._left = {goal: None for goal in self._left if goal not in machine.reached}

    def _search(self, sorts: list[Sort]) -> None:
        machine = _Watcher()
        succeeds: Integer = 0
        unknowns: Arguments = ()
        is_whole = False
        if all(map(is_finite, sorts)):
            unknowns = tuple(values.unknown("input", sort, []) for sort in sorts)
            with contextlib.suppress(RunError, AllRunsFail):
                machine.call(self._function, unknowns)
                succeeds, is_whole = machine.paths.succeeds(), not machine.was_cut_short
        conditions = {goal: logic.any_of(machine.reached.get(goal, ())) for goal in self._left}
        finder = Finder(unknowns, succeeds, list(conditions.values()))
        for goal, condition in conditions.items():
            if goal in self._left:
                found, is_settled = finder.meeting(condition)
                if found is not None:
                    self._run(found)
                if goal in self._left and not (found is None and is_settled and is_whole):
                    raise Unreadable("no input was found for one side of one of its branches")


class _Watcher(Trial):
    """Notes the conditions under which each goal is reached."""

    def __init__(self) -> None:
        super().__init__()
        self.reached: dict[Hashable, list[Integer]] = defaultdict(list)
        self.was_cut_short = False

    def check_depth(self, depth: int) -> None:
        self.paths.effects += 1  # Each call is to be seen, so none may be cached.
        if self.paths.condition not in (0, 1) and depth > _MAX_UNDECIDED_TURNS:
            self.was_cut_short = True
            self.paths.require(0, "the run is too long")
        if self.steps >= _MAX_STEPS:
            raise LimitReached("the run is too long")
        super().check_depth(depth)

    def execute(self, block: s.Block, environment: Environment) -> Exits:
        if block:
            self._note(block[0], 1)
        return super().execute(block, environment)

    def _equal(self, node: e.Equal, environment: Environment) -> Value:
        return self._outcome(node, super()._equal(node, environment))

    def _primitive(self, node: e.Primitive, environment: Environment) -> Value:
        value = super()._primitive(node, environment)
        return self._outcome(node, value) if node.sort is BOOL else value

    def _outcome(self, node: e.Expression, holds: Value) -> Value:
        self._note((node, True), values.integer(holds))
        self._note((node, False), logic.negate(values.integer(holds)))
        return holds

    def _note(self, goal: Hashable, condition: Integer) -> None:
        if condition != 0:
            self.reached[goal].append(logic.bit_and(self.paths.condition, condition))


def _goals(function: Function) -> Iterator[Hashable]:
    for node in walk(it for f in reachable([function]) if f.read_from_c for it in f.body):
        match node:
            case e.Equal(e.Number(), e.Number()):
                pass
            case e.Equal() if isinstance(node.left.sort, NumberSort):
                yield from ((node, True), (node, False))
            case e.Primitive(operator=e.Operator.LESS | e.Operator.LESS_OR_EQUAL):
                yield from ((node, True), (node, False))
            case s.Arm():
                yield node.body[0]
