"""The top layer of the executor, which solves relations such as "the q and r with n = 7q + r".

`planning` first takes out of a `Solve` all that plain evaluation can settle. What is left is a
search: a block of statements that runs without failing exactly when the unknowns are a solution.
Running that block on fresh variables gives the relation as a formula. Then there are two cases.

If the inputs are known, z3 finds the unknowns, and the run fails unless there is exactly one
solution. Where possible the formula is built just once, with variables for the inputs too, and
serves every call. Otherwise it is built again for each call's values.

If the inputs are symbolic, as they are within another relation, nothing is solved. The unknowns
stay variables, and the formula is recorded in `assumed_solutions`, to be part of the outer one.
"""

import contextlib
import dataclasses
import math
import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

from maa_harness.compiler.back.smt import logic, values
from maa_harness.compiler.back.smt.calls import Arguments, Caller, Replacement
from maa_harness.compiler.back.smt.control import Exits
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.paths import LimitReached, Paths, RunError
from maa_harness.compiler.back.smt.planning import Search
from maa_harness.compiler.back.smt.printing import show
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.relations import Relation
from maa_harness.compiler.back.smt.terms import Integer, Term
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import is_finite
from maa_harness.compiler.source import Position

_GENERALISING_SECONDS = 10
_FORMULATING_SECONDS = 60
# Enough of the calls around a search to say where it is. It has a depth of its own.
_CALLS_KEPT = 8


@dataclasses.dataclass(frozen=True)
class AssumedSolution:
    """A search on symbolic inputs. Its unknowns became variables, constrained by `holds`."""

    path: Integer
    holds: Integer
    unknowns: Arguments
    variables: tuple[Integer, ...]
    at: Position

    @property
    def constraint(self) -> Integer:
        return logic.bit_or(logic.negate(self.path), self.holds)

    def relation(self) -> Relation:
        return Relation(self.holds, self.unknowns, self.variables)


class _ReusableRelation(NamedTuple):
    """A relation whose inputs are variables, so that one formula serves every call."""

    relation: Relation
    inputs: list[Integer]
    nested: bool


class Machine(Caller):
    """Runs functions on known values, or on symbolic ones.

    After a symbolic `call`, `paths.failures` says when it fails, and `assumed_solutions` what was
    assumed of the unknowns of relations.
    """

    def __init__(
        self,
        replacements: Mapping[Function, Replacement] | None = None,
        *,
        write: Callable[[str], object] = lambda _: None,
        deadline: float = math.inf,
    ) -> None:
        super().__init__(replacements or {}, Prover(deadline=deadline), {})
        self.assumed_solutions: list[AssumedSolution] = []
        self._write = write
        self._general: dict[Search, _ReusableRelation | None] = {}

    def print(self, node: s.Print, environment: Environment) -> Exits:
        self.paths.effects += 1
        self._write(show(self.evaluate(node.value, environment), node.value.sort) + "\n")
        return ()

    def search(self, search: Search, node: s.Solve, environment: Environment) -> None:
        for unknown in search.unknowns:
            if not is_finite(unknown.sort):
                problem = f"{unknown.name} needs an equation, as the solver cannot search all of"
                raise RunError(self.paths.describe(f"{problem} {unknown.sort.name}", node.at))
        if any(values.terms_of(environment[given]) for given in search.inputs):
            if node.found:
                problem = "cannot tell for unknown values whether this relation has a solution"
                raise LimitReached(self.paths.describe(problem, node.at))
            self.paths.effects += 1
            assumed = self._assume_solution(search, environment, node.at)
            if assumed.holds == 0:
                self.paths.require(0, s.NO_SOLUTION, node.at)
            self.assumed_solutions.append(assumed)
        else:
            self._search(search, environment, node)

    def _search(self, search: Search, environment: Environment, node: s.Solve) -> None:
        at = node.at
        if search not in self._general:
            self._general[search] = self._generalise(search, at)
        general = self._general[search]
        numbers: list[Integer] = []
        try:
            if general is None:
                general = self._formulate(search, dict(environment), [], _FORMULATING_SECONDS, at)
            else:
                for given in search.inputs:
                    values.numbers_of(environment[given], given.sort, numbers)
            inputs = {
                x: number
                for x, number in zip(general.inputs, numbers, strict=True)
                if isinstance(x, Term) and isinstance(number, int)
            }
            solutions = general.relation.solutions(inputs)
        except LimitReached as limit:
            problem = f"the relation could not be solved ({limit})"
            raise LimitReached(self.paths.describe(problem, at)) from None
        if node.found:
            environment[node.found] = int(bool(solutions))
        else:
            self.paths.require(int(bool(solutions)), s.NO_SOLUTION, at)
        shown = []
        for solution in solutions:
            environment.update(zip(search.unknowns, solution, strict=True))
            # This defines the other unknowns, and shows inner relations unique at this solution.
            if general.nested or search.defines:
                self.execute(search.block, environment)
            if len(solutions) > 1:
                shown.append(_show_solution(search, environment))
        if shown:
            self.paths.require(0, s.SEVERAL_SOLUTIONS, at, "".join(shown))

    def _generalise(self, search: Search, at: Position) -> _ReusableRelation | None:
        if all(is_finite(given.sort) for given in search.inputs):
            inputs: list[Integer] = []
            environment = {v: values.unknown(v.name, v.sort, inputs) for v in search.inputs}
            # A recursion that ends on every known input may not end on a symbolic one.
            with contextlib.suppress(RunError):
                return self._formulate(search, environment, inputs, _GENERALISING_SECONDS, at)
        return None

    def _formulate(
        self,
        search: Search,
        environment: Environment,
        inputs: list[Integer],
        seconds: float,
        at: Position,
    ) -> _ReusableRelation:
        outer = self.assumed_solutions, self.prover.deadline
        self.assumed_solutions, self.prover.deadline = [], min(outer[1], time.monotonic() + seconds)
        try:
            relation = self._assume_solution(search, environment, at).relation()
            return _ReusableRelation(relation, inputs, nested=bool(self.assumed_solutions))
        finally:
            self.assumed_solutions, self.prover.deadline = outer

    def _assume_solution(
        self, search: Search, environment: Environment, at: Position
    ) -> AssumedSolution:
        variables: list[Integer] = []
        unknowns = tuple(values.unknown(v.name, v.sort, variables) for v in search.unknowns)
        environment.update(zip(search.unknowns, unknowns, strict=True))
        outer, first = self.paths, len(self.assumed_solutions)
        self.paths = Paths()
        self.paths.calls = outer.calls[-_CALLS_KEPT:]
        try:
            survives = self.attempt(1, lambda: self.execute(search.block, environment))
            holds = 0 if survives is None else self.paths.succeeds()
        finally:
            self.paths = outer
        for index, inner in enumerate(self.assumed_solutions[first:], first):
            holds = logic.bit_and(holds, inner.constraint)
            variables += inner.variables
            path = logic.bit_and(outer.condition, inner.path)
            self.assumed_solutions[index] = dataclasses.replace(inner, path=path)
        return AssumedSolution(
            outer.condition, holds, unknowns, tuple(dict.fromkeys(variables)), at
        )


def _show_solution(search: Search, environment: Environment) -> str:
    return "\n  " + ", ".join(f"{v.name} = {show(environment[v], v.sort)}" for v in search.unknowns)
