"""Turning a `Solve` into statements, so that the solver is asked only for what is not evident.

A condition without unknowns is a check. An equation with an unknown on one side and none on the
other defines it: there can be no other solution. What remains is a search.

For example, with n known, take `m = n + 1 and x * x = m and y = x + 2`. The first equation becomes
an assignment to m, ahead of the search. No condition can then be used, so x is chosen to be
searched for. Given x, the second equation is an assertion and the third an assignment to y. Those
two statements are the search's block, and x is its only unknown.

An equation between a constructor and a known value is split into one equation for each field. Known
subexpressions are computed before the search, which keeps them out of the solver's formula.
"""

import dataclasses
import functools
from dataclasses import dataclass
from typing import NamedTuple

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.sorts import is_enumeration, is_finite
from maa_harness.compiler.core.traverse import assigned, free_variables, walk


@dataclass(frozen=True, eq=False)
class Search:
    """The solutions are the values of `unknowns` for which `block` does not fail."""

    inputs: tuple[e.Variable, ...]
    unknowns: tuple[e.Variable, ...]
    block: s.Block
    # Whether the block also sets unknowns that follow from these.
    defines: bool

    def solved_for(self, node: s.Solve) -> list[e.Variable]:
        """The relation's unknowns, but for those that are settled ahead of the search."""
        return [x for x in node.unknowns if x in self.unknowns or x in assigned(self.block)]


class Plan(NamedTuple):
    before: s.Block
    search: Search | None


@functools.lru_cache(maxsize=4096)
def plan(node: s.Solve) -> Plan:
    planner = _Planner(node)
    # What is settled ahead of the search would fail, where `found` must be false instead.
    before = [] if node.found else planner.propagate()
    if not planner.unknowns:
        return Plan(tuple(before), None)
    planner.conditions = [planner.hoist(condition, before) for condition in planner.conditions]
    inputs = [v for v in free_variables(planner.conditions) if v not in planner.unknowns]
    searched: list[e.Variable] = []
    block: list[s.Statement] = []
    while planner.unknowns:
        searched.append(planner.choose_unknown())
        block += planner.propagate()
    search = Search(tuple(inputs), tuple(searched), tuple(block), bool(assigned(block)))
    return Plan(tuple(before), search)


class _Planner:
    def __init__(self, node: s.Solve) -> None:
        self._at = node.at
        self.unknowns = list(node.unknowns)
        self.conditions = [part for whole in node.conditions for part in _conjuncts(whole)]

    def propagate(self) -> list[s.Statement]:
        """Use up every condition that can now be checked, or that defines an unknown."""
        statements: list[s.Statement] = []
        while True:
            for index, condition in enumerate(self.conditions):
                if (used := self._use(condition)) is not None:
                    statements.append(used[0])
                    self.conditions[index : index + 1] = used[1]
                    break
            else:
                return statements

    def choose_unknown(self) -> e.Variable:
        """An unknown to search for: if possible, one that no equation will define later."""
        defined = [side for condition in self.conditions for side, _ in _orientations(condition)]
        chosen = min(self.unknowns, key=defined.__contains__)
        self.unknowns.remove(chosen)
        return chosen

    def hoist(self, node: e.Expression, before: list[s.Statement]) -> e.Expression:
        """Compute ahead of the search the parts that are always evaluated, and are known."""
        if self._is_known(node):
            # A string made of a few words is better built inside, where its shape is then known.
            is_built = not is_finite(node.sort) and all(
                is_finite(v.sort) for v in free_variables([node])
            )
            if not free_variables([node]) or isinstance(node, e.Variable) or is_built:
                return node
            known = e.Variable("known", node.sort)
            before.append(s.Assign(known, node))
            return known
        match node:
            case e.Construct() | e.Call() | e.Primitive():
                arguments = tuple(self.hoist(argument, before) for argument in node.arguments)
                return dataclasses.replace(node, arguments=arguments)
            case e.Equal():
                left, right = self.hoist(node.left, before), self.hoist(node.right, before)
                return dataclasses.replace(node, left=left, right=right)
        return node

    def _use(self, condition: e.Expression) -> tuple[s.Statement, list[e.Expression]] | None:
        """A statement that stands for the condition, and the smaller conditions that it leaves."""
        if self._is_known(condition):
            return s.Assert(condition, self._at, s.NO_SOLUTION), []
        for side, known in _orientations(condition):
            if not self._is_known(known):
                continue
            if isinstance(side, e.Variable):
                self.unknowns.remove(side)
                return s.Assign(side, known), []
            if isinstance(side, e.Construct):
                return self._take_apart(side, known)
        return None

    def _take_apart(
        self, side: e.Construct, known: e.Expression
    ) -> tuple[s.Statement, list[e.Expression]]:
        fields = [e.Variable("field", sort) for sort in side.constructor.fields]
        pattern = p.Destructure(side.constructor, tuple(p.Bind(field) for field in fields))
        arms = (
            s.Arm((pattern,), (), (), self._at),
            s.Arm((p.ANY,), (), (s.Fail(s.NO_SOLUTION, self._at),), self._at),
        )
        equations: list[e.Expression] = list(map(e.Equal, side.arguments, fields))
        return s.Match((known,), arms, self._at), equations

    def _is_known(self, node: e.Expression) -> bool:
        return not any(part in self.unknowns for part in walk([node]))


def _orientations(condition: e.Expression) -> list[tuple[e.Expression, e.Expression]]:
    if not isinstance(condition, e.Equal):
        return []
    return [(condition.left, condition.right), (condition.right, condition.left)]


def _conjuncts(node: e.Expression) -> list[e.Expression]:
    """The core writes `a and then b` as `b if a else false`."""
    match node:
        case e.Conditional(first, second, e.Construct(false)) if (
            is_enumeration(false.sort) and false.index == 0
        ):
            return _conjuncts(first) + _conjuncts(second)
    return [node]
