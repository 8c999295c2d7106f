"""Which list sorts are better off in arrays.

An array costs a little more than a cell to walk, and more to share. So a sort must have a function
that gains by it, and that is called over and over. Putting one list before another gains nothing,
unless the other is written out: that is how an element is appended.
"""

from collections.abc import Mapping, Sequence

from maa_harness.compiler.core.calls import CallGraph
from maa_harness.compiler.core.expressions import Call, Construct
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Sort
from maa_harness.compiler.core.statements import Invoke, Loop, Solve
from maa_harness.compiler.core.traverse import callees, reachable, walk


def worth_arrays(
    guesses: Mapping[Function, ListClaim], functions: Sequence[Function], graph: CallGraph
) -> set[Sort]:
    nodes = list(walk(statement for each in functions for statement in each.body))
    in_loops = walk(node for node in nodes if isinstance(node, Loop | Solve))
    repeated = [node.function for node in in_loops if isinstance(node, Call | Invoke)]
    for caller in filter(graph.is_recursive, functions):
        repeated += [each for each in callees(caller) if each is not caller]
    joins = {each: n for each, claim in guesses.items() if (n := _joined_onto(claim)) is not None}
    appends = {
        node.function
        for node in nodes
        if isinstance(node, Call) and node.function in joins
        if _is_written_out(node.arguments[joins[node.function]], node.sort)
    }
    gaining = (guesses.keys() & set(reachable(repeated))) - (joins.keys() - appends)
    return {guesses[each].list_sort(each) for each in gaining}


def _joined_onto(claim: ListClaim) -> int | None:
    """The position of `ys`, if the formula is `xs + ys` or `reversed(xs) + ys`."""
    left, _, right = claim.gives.partition(" + ")
    is_join = right in claim.names and left.removeprefix("reversed(").rstrip(")") in claim.names
    return claim.names.index(right) if is_join else None


def _is_written_out(node: object, sort: Sort) -> bool:
    if not isinstance(node, Construct) or not node.arguments:
        return False
    return all(isinstance(each, Construct) or each.sort is not sort for each in node.arguments)
