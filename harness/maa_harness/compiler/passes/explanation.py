"""What the optimiser made of each function and relation of the user's, in words."""

from collections.abc import Iterable, Iterator

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Return, Solve
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.compiler.passes.improvements import Improvements


def explanation(roots: Iterable[Function], found: Improvements) -> Iterator[str]:
    """One line for each, in the order of the text."""
    for function in sorted(reachable(roots), key=lambda it: (it.at.source.name, it.at.line)):
        is_of_interest = function.origin is Origin.USER and function.parameters
        if is_of_interest and (outcome := _outcome(function, found)):
            yield f"{function.at}: note: {function.name} {outcome}"
        for node in walk(function.body):
            if isinstance(node, Solve) and node in found.left:
                yield f"{node.at}: note: a relation is left for the solver: {found.left[node]}"
            elif isinstance(node, Solve):
                yield f"{node.at}: note: a relation is solved, and runs as a function"


def _outcome(function: Function, found: Improvements) -> str | None:
    if function in found.on_lists:
        return "is proved to be an operation on sequences"
    reason = found.left.get(function)
    if not (shortcut := found.shortcuts.get(function)):
        return reason and f"is left as written: {reason}"
    where = "" if isinstance(shortcut.body[-1], Return) else ", wherever it does not fail"
    return f"runs as word operations{where}" + (f"; but {reason}" if reason else "")
