"""The places at which a run is cut: each loop, and each recursive function."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from maa_harness.compiler.back.smt.induction import leaves
from maa_harness.compiler.back.smt.induction.data import Datum
from maa_harness.compiler.back.smt.induction.formulas import FormulaError, Scope
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.liveness import live_at_loops
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.source import Position

# The arguments of a call, its results, or the variables that are live at the head of a loop.
State: TypeAlias = dict[Variable, Datum]


@dataclass(frozen=True, eq=False)
class Place:
    function: Function
    loop: int | None  # From 1, in the order of the text. None for the function itself.
    at: Position
    variables: tuple[Variable, ...]
    results: tuple[Variable, ...]
    names: Mapping[Variable, str]

    def scope(self, state: State) -> dict[str, Datum]:
        named = ((self.names[x], datum, x.sort) for x, datum in state.items())
        return dict(leaf for each in named for leaf in leaves.leaves(*each))

    def changed(self, state: State, new: Scope) -> State:
        if unknown := new.keys() - self.scope(state).keys():
            raise FormulaError(f"{min(unknown)!r} is not a variable here")
        return {x: leaves.with_leaves(self.names[x], it, x.sort, new) for x, it in state.items()}

    def __str__(self) -> str:
        where = f"{self.function.name} ({self.at.source.name.rpartition('/')[2]}:{self.at.line})"
        return f"loop {self.loop} of {where}" if self.loop else where


@functools.lru_cache(maxsize=4096)
def places_of(function: Function) -> dict[s.Loop | None, Place]:
    count = len(function.results)
    results = tuple(
        Variable(f"result{number if count > 1 else ''}", sort)
        for number, sort in enumerate(function.results, 1)
    )
    names = leaves.variable_names(function) | {each: each.name for each in results}
    found: dict[s.Loop | None, Place] = {
        None: Place(function, None, function.at, function.parameters, results, names)
    }
    live = live_at_loops(function.body)
    for loop in (node for node in walk(function.body) if isinstance(node, s.Loop)):
        variables = tuple(each for each in names if each in live[loop])
        found[loop] = Place(function, len(found), function.at, variables, (), names)
    return found
