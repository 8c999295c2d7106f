"""Recognising functions on lists: a length, a slice, an element, a reversal, a concatenation.

Small runs suggest a formula on sequences (`guessing`, among the `candidates`), and the formula is
used only once it is proved by induction (`proving`). Callees go first, so a reversal is proved from
the append that it calls. The C back end then holds those lists in arrays, where that is `worth` it.
"""

from collections.abc import Sequence

from maa_harness.compiler.core.calls import CallGraph
from maa_harness.compiler.core.list_claims import ListClaim, is_list
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Loop
from maa_harness.compiler.core.traverse import walk

_MAX_PARAMETERS = 3


def claims_on_lists(functions: Sequence[Function], graph: CallGraph) -> dict[Function, ListClaim]:
    """The functions are all those of a program, callees first."""
    candidates = {each: _repeats(each, graph) for each in functions if _fits(each)}
    if not any(candidates.values()):
        return {}
    from maa_harness.compiler.passes.lists.recognition import recognise  # z3 is slow to load.

    return recognise(candidates, functions, graph)


def _fits(function: Function) -> bool:
    sorts = [each.sort for each in function.parameters]
    if function.written_in_c or len(function.results) != 1 or len(sorts) > _MAX_PARAMETERS:
        return False
    return any(map(is_list, sorts))


def _repeats(function: Function, graph: CallGraph) -> bool:
    return graph.is_recursive(function) or any(isinstance(it, Loop) for it in walk(function.body))
