"""The passes that rest on proofs, applied to each function after those that it calls."""

from collections.abc import Iterable

from maa_harness.compiler.core.calls import CallGraph
from maa_harness.compiler.core.expressions import Call, Construct
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import is_finite
from maa_harness.compiler.core.statements import Invoke, Loop, Solve
from maa_harness.compiler.core.traverse import callees, callees_first, children, walk
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.passes.improvements import Improvements
from maa_harness.compiler.passes.lists import claims_on_lists
from maa_harness.compiler.passes.shapes import input_bits

# With less than this to work on there is no arithmetic to find.
_MIN_INPUT_BITS = 8


@with_deep_stack
def optimise(roots: Iterable[Function], *, arithmetic: bool = True) -> Improvements:
    """For these functions, and all that they call."""
    graph, found = CallGraph(), Improvements()
    functions = list(callees_first(roots))
    found.on_lists = claims_on_lists(functions, graph) if arithmetic else {}
    relational = {each for each in functions if has_relation(each)}
    on_words = {each for each in functions if arithmetic and _is_on_words(each, graph)}
    if not relational and not any(map(_is_compound, on_words)):
        return found
    # Imported late: most programs need no solver, and it is slow to load.
    from maa_harness.compiler.passes.arithmetic import find_shortcut
    from maa_harness.compiler.passes.improved import CachingProver
    from maa_harness.compiler.passes.relations import solve_relations

    prover = CachingProver()
    hopeless = {each for each in functions if each.external}
    for function in functions:
        if function in relational:
            solve_relations(function, prover, found)
        if not hopeless.isdisjoint(callees(function)) or (
            function in on_words and not find_shortcut(function, prover, found)
        ):
            hopeless.add(function)
    return found


def has_relation(function: Function) -> bool:
    return any(isinstance(node, Solve) for node in walk(function.body))


def _is_on_words(function: Function, graph: CallGraph) -> bool:
    sorts = [parameter.sort for parameter in function.parameters]
    if function.external or not function.results or not all(map(is_finite, sorts)):
        return False
    has_digits = function.read_from_c or sum(map(input_bits, sorts)) >= _MIN_INPUT_BITS // 2
    return has_digits and not graph.is_recursive(function)


def _is_compound(function: Function) -> bool:
    is_wide = sum(input_bits(each.sort) for each in function.parameters) >= _MIN_INPUT_BITS
    nodes, parts = walk(function.body), Call | Invoke | Loop | Construct
    return function.read_from_c or (
        is_wide and any(isinstance(it, parts) and children(it) for it in nodes)
    )
