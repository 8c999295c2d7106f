"""One budget of steps for a whole program, and the order in which functions draw on it.

A step is about the work of building one term. Steps are counted and never timed, and a proof from
the cache costs what it did when it was made, so every machine builds the same program.

The functions that will be called most go first. That is estimated from the text alone: a call in a
loop or a recursion counts as many. A function is called at least as often as its callers, so
callees still come before callers. Those that run only a few times get a small share.
"""

from collections import defaultdict
from collections.abc import Sequence

from maa_harness.compiler.core.calls import CallGraph
from maa_harness.compiler.core.expressions import Call
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Invoke, Loop, Solve
from maa_harness.compiler.core.traverse import Node, children

# About ten seconds in all.
STEPS, STEPS_FOR_THE_SELDOM_CALLED = 1_500_000, 80_000
# The turns that a loop is taken to make. With fewer calls than this, a function is seldom called.
OFTEN = 100
_MOST_CALLS = OFTEN**6
SPENT = "the optimiser's budget is spent"


class Budget:
    """Work that has begun is finished, so the last of it may overdraw."""

    def __init__(self) -> None:
        self.spent, self._limit = 0, STEPS

    @property
    def is_spent(self) -> bool:
        return self.spent >= self._limit

    def spend(self, steps: int) -> None:
        self.spent += steps

    def keep_at_most(self, steps: int) -> None:
        self._limit = min(self._limit, self.spent + steps)


def estimated_calls(
    roots: Sequence[Function], callees_first: Sequence[Function], graph: CallGraph
) -> dict[Function, int]:
    """A root with parameters is taken to be called often, and so is what a relation calls."""

    def group(function: Function) -> Function:
        return (graph.cycle(function) or [function])[0]

    calls: dict[Function, int] = defaultdict(int)
    for root in roots:
        calls[group(root)] += OFTEN if root.parameters else 1
    for function in reversed(callees_first):
        own = calls[group(function)] * (OFTEN if graph.is_recursive(function) else 1)
        pending: list[tuple[Node, int]] = [(node, own) for node in function.body]
        for node, times in pending:
            if isinstance(node, Call | Invoke) and (to := group(node.function)) != group(function):
                calls[to] = min(calls[to] + times, _MOST_CALLS)
            inner = times * OFTEN if isinstance(node, Loop | Solve) else times
            pending += [(child, inner) for child in children(node)]
    return {function: calls[group(function)] for function in callees_first}
