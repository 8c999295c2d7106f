"""Executing statements. Both sides of a symbolic branch run, and their states are merged.

When a condition is known, only the chosen side runs. Otherwise each side runs on a copy of the
variables, and a variable on which they differ becomes a choice: after
`if c then x := 1 else x := 2`, x holds the term "1 if c, else 2". There is always one state,
however many paths lead to it.

A `Return` or `Break` may be taken for some inputs and not for others. So each statement gives back
a list of exits, each with its condition, and the rest of the block runs under the condition that
none was taken. The first exit whose condition holds is the one that counts. A function merges its
returns into one result, and a loop merges its breaks into one state.

A match is a chain of branches, one for each arm that may fit. A loop is unrolled until every run
has left it; `calls` limits how far.
"""

import abc
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from maa_harness.compiler.back.smt import logic, values
from maa_harness.compiler.back.smt.evaluation import Evaluator
from maa_harness.compiler.back.smt.matching import Environment, match_all, merge_environments
from maa_harness.compiler.back.smt.paths import AllRunsFail
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.back.smt.values import Value, integer
from maa_harness.compiler.core import statements as s


class Exit(NamedTuple):
    """A `Return` or `Break`, taken where its condition holds and no earlier exit was."""

    condition: Integer
    label: s.Label | None
    results: tuple[Value, ...] = ()
    environment: Environment = {}  # noqa: RUF012


# The runs that take no exit go on, with the environment as the statement left it.
Exits: TypeAlias = tuple[Exit, ...]
Branch: TypeAlias = Callable[[Environment], Exits]


def is_final(exits: Exits) -> bool:
    return bool(exits) and exits[-1].condition == 1


def results_of(exits: Exits) -> tuple[Value, ...]:
    """What a function returns, given the exits from its body."""
    results = exits[-1].results if exits else ()
    for earlier in reversed(exits[:-1]):
        results = values.merge_each(earlier.condition, earlier.results, results)
    return results


class Controller(Evaluator):
    def __init__(self) -> None:
        super().__init__()
        self._executors: dict[type, Callable[[Any, Environment], Exits]] = {
            s.Assign: self._assign,
            s.Invoke: self._invoke,
            s.If: self._if,
            s.Match: self._match,
            s.Loop: self._loop,
            s.Break: lambda node, environment: (Exit(1, node.label, (), dict(environment)),),
            s.Return: self._return,
            s.Assert: self._assert,
            s.Fail: self._fail,
            s.Solve: self.solve,
            s.Print: self.print,
        }

    @abc.abstractmethod
    def solve(self, node: s.Solve, environment: Environment) -> Exits: ...

    @abc.abstractmethod
    def print(self, node: s.Print, environment: Environment) -> Exits: ...

    @abc.abstractmethod
    def check_depth(self, depth: int) -> None:
        """Called for each call and each turn of a loop. Raises AllRunsFail if none gets here."""

    def execute(self, block: s.Block, environment: Environment) -> Exits:
        for index, statement in enumerate(block):
            if exits := self._executors[type(statement)](statement, environment):
                if exits[-1].condition == 1:
                    return exits
                return self._after(exits, block[index + 1 :], environment)
        return ()

    def _after(self, exits: Exits, rest: s.Block, environment: Environment) -> Exits:
        later = self.attempt(_no_exit_taken(exits), lambda: self.execute(rest, environment))
        return _last_unconditional(exits) if later is None else exits + later

    def _branch(
        self, condition: Integer, then: Branch, otherwise: Branch, environment: Environment
    ) -> Exits:
        opposite, first, second = logic.negate(condition), dict(environment), dict(environment)
        taken = self.attempt(condition, lambda: then(first))
        passed = self.attempt(opposite, lambda: otherwise(second))
        if taken is None and passed is None:
            raise AllRunsFail
        if taken is None or is_final(taken):
            environment.update(second)
        elif passed is None or is_final(passed):
            environment.update(first)
        else:
            environment.update(merge_environments(condition, first, second))
        if taken is None or passed is None:
            return taken or passed or ()
        if is_final(taken):
            return _under(condition, taken) + passed
        return _under(opposite, passed) + (taken if is_final(passed) else _under(condition, taken))

    def _if(self, node: s.If, environment: Environment) -> Exits:
        condition = integer(self.evaluate(node.condition, environment))
        if isinstance(condition, int):
            return self.execute(node.then if condition else node.otherwise, environment)
        return self._branch(
            condition,
            lambda inner: self.execute(node.then, inner),
            lambda inner: self.execute(node.otherwise, inner),
            environment,
        )

    def _match(self, node: s.Match, environment: Environment) -> Exits:
        return self._arms(node, 0, self.evaluate_all(node.subjects, environment), environment)

    def _arms(
        self, node: s.Match, first: int, subjects: list[Value], environment: Environment
    ) -> Exits:
        for index in range(first, len(node.arms)):
            arm = node.arms[index]
            bound: Environment = {}
            chosen = match_all(arm.patterns, subjects, bound)
            if chosen != 0 and arm.guards:
                chosen = self._guarded(chosen, arm, environment | bound)
            if chosen == 1:
                environment.update(bound)
                return self.execute(arm.body, environment)
            if chosen != 0:
                break
        else:
            # What the premises of rules leave out may be meant as a precondition.
            function = self.paths.calls[-1][0] if self.paths.calls else None
            are_rules = function is not None and node.subjects == function.parameters
            has_premises = are_rules and any(arm.guards for arm in node.arms)
            kind = {"is_precondition": has_premises, "is_gap": True}
            self.paths.require(0, "no rule or case matches", node.at, "", **kind)
            return ()

        def take(inner: Environment) -> Exits:
            inner.update(bound)
            return self.execute(arm.body, inner)

        return self._branch(
            chosen, take, lambda inner: self._arms(node, index + 1, subjects, inner), environment
        )

    def _guarded(self, chosen: Integer, arm: s.Arm, environment: Environment) -> Integer:
        for guard in arm.guards:
            if chosen == 1:
                chosen = integer(self.evaluate(guard, environment))
            elif chosen != 0:
                holds = self.attempt(chosen, lambda: self.evaluate(guard, environment))  # noqa: B023
                chosen = logic.bit_and(chosen, integer(holds or 0))
        return chosen

    def _loop(self, node: s.Loop, environment: Environment) -> Exits:
        exits: Exits = ()
        staying: Integer = 1
        turns = 0

        def turn() -> Exits:
            self.check_depth(turns)
            return self.execute(node.body, environment)

        while not is_final(exits):
            turns += 1
            later = self.attempt(staying, turn) if exits else turn()
            exits = _last_unconditional(exits) if later is None else exits + later
            staying = logic.bit_and(staying, _no_exit_taken(later or ()))
        return _leave(node.label, exits, environment)

    def _assign(self, node: s.Assign, environment: Environment) -> Exits:
        environment[node.target] = self.evaluate(node.value, environment)
        return ()

    def _invoke(self, node: s.Invoke, environment: Environment) -> Exits:
        results = self.call_from(node, tuple(self.evaluate_all(node.arguments, environment)))
        environment.update(zip(node.targets, results, strict=True))
        return ()

    def _return(self, node: s.Return, environment: Environment) -> Exits:
        return (Exit(1, None, tuple(self.evaluate_all(node.values, environment))),)

    def _assert(self, node: s.Assert, environment: Environment) -> Exits:
        holds = integer(self.evaluate(node.condition, environment))
        kind = {"rules_out": node.rules_out, "is_precondition": node.is_precondition}
        self.paths.require(holds, node.message, node.at, "", **kind, is_gap=node.is_gap)
        return ()

    def _fail(self, node: s.Fail, _: Environment) -> Exits:
        self.paths.require(0, node.message, node.at, rules_out=node.rules_out)
        return ()


def _no_exit_taken(exits: Exits) -> Integer:
    return logic.all_of(logic.negate(each.condition) for each in exits)


def _under(condition: Integer, exits: Exits) -> Exits:
    return tuple(
        each._replace(condition=logic.bit_and(condition, each.condition)) for each in exits
    )


def _last_unconditional(exits: Exits) -> Exits:
    """Make the last exit unconditional. The runs that this adds have failed, so do not matter."""
    return (*exits[:-1], exits[-1]._replace(condition=1))


def _leave(label: s.Label, exits: Exits, environment: Environment) -> Exits:
    """Merge the states at a loop's own breaks into `environment`, and return its other exits."""
    breaks = [each for each in exits if each.label is label]
    if breaks:
        merged = breaks[-1].environment
        for earlier in reversed(breaks[:-1]):
            merged = merge_environments(earlier.condition, earlier.environment, merged)
        environment.update(merged)
    outwards: Exits = ()
    unbroken: Integer = 1
    for each in exits:
        if each.label is label:
            unbroken = logic.bit_and(unbroken, logic.negate(each.condition))
        else:
            outwards += _under(unbroken, (each,))
    return outwards
