"""The passes that rest on proofs, applied to each function after those that it calls.

They share one `Budget`. A relation is tried even when that is spent, as it has no other way into C.
"""

from collections.abc import Callable, Iterable

from maa_harness.compiler.core.calls import CallGraph
from maa_harness.compiler.core.expressions import Call, Construct
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import is_finite
from maa_harness.compiler.core.statements import Invoke, Loop, Solve
from maa_harness.compiler.core.traverse import callees_first, children, walk
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.passes.budget import (
    OFTEN,
    SPENT,
    STEPS_FOR_THE_SELDOM_CALLED,
    Budget,
    estimated_calls,
)
from maa_harness.compiler.passes.improvements import Improvements
from maa_harness.compiler.passes.lists import claims_on_lists
from maa_harness.compiler.passes.shapes import input_bits

# With less than this to work on there is no arithmetic to find.
_MIN_INPUT_BITS = 8


@with_deep_stack
def optimise(
    roots: Iterable[Function],
    *,
    arithmetic: bool = True,
    on_function: Callable[[Function], None] = lambda _: None,
) -> Improvements:
    """For these functions, and all that they call. Each is given to `on_function` in its turn."""
    roots, graph, found, budget = list(roots), CallGraph(), Improvements(), Budget()
    functions = list(callees_first(roots))
    if arithmetic:
        found.on_lists = claims_on_lists(functions, graph)
        found.left.update((it, why) for it in functions if (why := _unfitness(it)))
    on_words = {each for each in functions if arithmetic and each not in found.left}
    relational = set(filter(has_relation, functions))
    if not relational and not any(map(_is_compound, on_words)):
        found.left.update(dict.fromkeys(on_words, "it is simple enough for the C compiler"))
        return found
    # Imported late: most programs need no solver, and it is slow to load.
    from maa_harness.compiler.passes.arithmetic import Shortcuts
    from maa_harness.compiler.passes.improved import CachingProver
    from maa_harness.compiler.passes.relations import solve_relations

    prover, calls = CachingProver(budget), estimated_calls(roots, functions, graph)
    shortcuts = Shortcuts(prover, found, graph)
    for function in sorted(functions, key=lambda it: -calls[it]):
        on_function(function)
        if is_seldom_called := calls[function] < OFTEN:
            budget.keep_at_most(STEPS_FOR_THE_SELDOM_CALLED)
        if function in relational:
            prover.be_wary(False)
            solve_relations(function, prover, found)
        shortcuts.inherit(function)
        if function in on_words and budget.is_spent:
            found.left[function] = "it is seldom called, and " * is_seldom_called + SPENT
        elif function in on_words:
            shortcuts.attempt(function)
    return found


def has_relation(function: Function) -> bool:
    return any(isinstance(node, Solve) for node in walk(function.body))


def _unfitness(function: Function) -> str | None:
    """Why it is not worth looking for word operations in the function, if it is not."""
    sorts = [parameter.sort for parameter in function.parameters]
    if function.external:
        return f"its C is not read: {function.unread_because or 'none was found'}"
    if not function.results:
        return "it has no result"
    if infinite := [sort.name for sort in sorts if not is_finite(sort)]:
        return f"the sort {infinite[0]} is not finite"
    if not function.read_from_c and sum(map(input_bits, sorts)) < _MIN_INPUT_BITS // 2:
        return f"it takes fewer than {_MIN_INPUT_BITS // 2} bits"
    return None


def _is_compound(function: Function) -> bool:
    is_wide = sum(input_bits(each.sort) for each in function.parameters) >= _MIN_INPUT_BITS
    nodes, parts = walk(function.body), Call | Invoke | Loop | Construct
    return function.read_from_c or (
        is_wide and any(isinstance(it, parts) and children(it) for it in nodes)
    )
