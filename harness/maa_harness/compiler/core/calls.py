"""Which functions are recursive, and which of their calls can be jumps.

A tail call is one whose results are returned unchanged. The functions on a cycle of tail calls form
a loop, which the C back end writes as one body with jumps, so that it needs no stack. Recursion and
loops are both found as strongly connected components: of the graph of all calls, and of the graph
of tail calls.
"""

from collections.abc import Callable, Iterator

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.cycles import Cycles
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.traverse import callees, walk

# Each entry into a loop of functions gets a copy of all of it.
_MAX_FUNCTIONS_IN_A_LOOP = 16


class CallGraph:
    def __init__(self) -> None:
        self._calls = Cycles(callees)
        self._tail_calls = Cycles(_tail_callees)
        self._reached: dict[tuple[Function, object], bool] = {}

    def is_recursive(self, function: Function) -> bool:
        return bool(self._calls.through(function))

    def cycle(self, function: Function) -> tuple[Function, ...]:
        return self._calls.through(function)

    def reaches(self, function: Function, test: Callable[[Function], bool]) -> bool:
        """Whether the test holds of the function, or of any that it calls, directly or not."""
        if (function, test) not in self._reached:
            members = dict.fromkeys(self.cycle(function) or [function])
            below = (callee for it in members for callee in callees(it) if callee not in members)
            found = any(map(test, members)) or any(self.reaches(it, test) for it in below)
            self._reached.update({(member, test): found for member in members})
        return self._reached[function, test]

    def tail_loop(self, function: Function) -> tuple[Function, ...]:
        """The functions that reach one another by tail calls alone, starting with this one."""
        members = self._tail_calls.through(function)
        if len(members) > _MAX_FUNCTIONS_IN_A_LOOP:
            return (function,) if function in _tail_callees(function) else ()
        return tuple(sorted(members, key=lambda member: member is not function))


def tail_invoke(block: s.Block) -> s.Invoke | None:
    """The call that ends a block, if nothing follows it but the return of its results."""
    match block[-2:]:
        case (s.Invoke() as call, s.Return(values=values)) if call.targets == values:
            return call
    return None


def tail_calls(function: Function) -> list[e.Call | s.Invoke]:
    found: list[e.Call | s.Invoke] = []
    blocks = [function.body]
    for node in walk(function.body):
        match node:
            case s.Return(values=(value,)):
                found.extend(_called_last(value))
            case s.If():
                blocks += [node.then, node.otherwise]
            case s.Arm() | s.Loop():
                blocks.append(node.body)
    return [*found, *filter(None, map(tail_invoke, blocks))]


def _tail_callees(function: Function) -> list[Function]:
    found = [call.function for call in tail_calls(function)]
    # A library function reports failures at its caller, so it shares no body with the user's.
    is_users = function.origin is Origin.USER
    return [callee for callee in found if (callee.origin is Origin.USER) == is_users]


def _called_last(expression: e.Expression) -> Iterator[e.Call]:
    match expression:
        case e.Call():
            yield expression
        case e.Conditional():
            yield from _called_last(expression.then)
            yield from _called_last(expression.otherwise)
        case e.Let():
            yield from _called_last(expression.body)
