"""Solving relations at compile time, so that they run as functions.

`planning` settles the one-point equations. The search that is left is run on symbolic inputs and
unknowns, which gives its conditions as terms, with every helper function unfolded. `inversion` then
finds values that are forced: any solution has them. The code computes these, and then checks all
the conditions, since there may be no solution at all. A relation with two solutions forces nothing,
and is left for the solver, which reports them.
"""

from collections.abc import Iterator

from maa_harness.compiler.back.smt import rewriting, values
from maa_harness.compiler.back.smt.planning import Search, plan
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer, Term
from maa_harness.compiler.back.smt.trial import GivenUp, giving_up
from maa_harness.compiler.back.smt.values import Data, Value
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, DataSort, Origin, Sort, is_finite
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.passes.improved import ImprovedTrial
from maa_harness.compiler.passes.improvements import Improvements, Solution
from maa_harness.compiler.passes.inversion import Inverter
from maa_harness.compiler.passes.residual import Residual, fills_its_bits, terms_in


def solve_relations(function: Function, prover: Prover, improvements: Improvements) -> None:
    for node in walk(function.body):
        if isinstance(node, s.Solve):
            try:
                machine = ImprovedTrial(improvements)
                improvements.solutions[node] = _solved(node, function.name, prover, machine)
            except GivenUp as reason:
                improvements.left[node] = str(reason)


def _solved(node: s.Solve, name: str, prover: Prover, machine: ImprovedTrial) -> Solution:
    before, search = plan(node)
    if search is None:
        return Solution(before)
    if not all(is_finite(unknown.sort) for unknown in search.unknowns):
        raise GivenUp("the sort of an unknown is not finite")
    residual = Residual(node.at)
    holds, unknowns, found = _formulate(search, node, residual, machine)
    forced = Inverter(f"a relation in {name}", prover, holds, unknowns).forced()
    holds, *words = rewriting.substitute([holds, *terms_in(*_split(found))], forced)
    remaining = iter(words)
    results = [residual.value(_refilled(it, x.sort, remaining), x.sort) for x, it in found.items()]
    results.insert(0, residual.truth(holds))
    body, sorts = (*residual.statements, s.Return(tuple(results))), tuple(x.sort for x in results)
    function = Function(name, node.at, search.inputs, sorts, body, origin=Origin.DERIVED)
    is_solution = e.Variable("solved", BOOL)
    check = (
        s.Assign(node.found, _as_truth(is_solution, node.found))
        if node.found
        else s.Assert(is_solution, node.at, s.NO_SOLUTION)
    )
    call = s.Invoke(function, search.inputs, (is_solution, *found))
    return Solution((*before, call, check), function)


def _as_truth(condition: e.Expression, target: e.Variable) -> e.Expression:
    assert isinstance(target.sort, DataSort)
    false, true = map(e.Construct, target.sort.constructors)
    return e.Conditional(condition, true, false)


def _split(found: dict[e.Variable, Value]) -> tuple[list[Value], list[Sort]]:
    return list(found.values()), [target.sort for target in found]


def _refilled(value: Value, sort: Sort, words: Iterator[Integer]) -> Value:
    """The value with the next of `words` in place of each of its `terms_in`."""
    if isinstance(value, Data) and not fills_its_bits(sort):
        parts = zip(value.fields, value.constructor.fields, strict=True)
        return Data(value.constructor, tuple([_refilled(*part, words) for part in parts]))
    return next(words)


def _formulate(
    search: Search, node: s.Solve, residual: Residual, machine: ImprovedTrial
) -> tuple[Integer, list[Term], dict[e.Variable, Value]]:
    """The condition on a solution, the variables in it to solve for, and each unknown's value."""
    variables: list[Integer] = []
    environment = {given: residual.symbolic(given) for given in search.inputs}
    environment |= {it: values.unknown(it.name, it.sort, variables) for it in search.unknowns}
    with giving_up():
        machine.execute(search.block, environment)
    found = {it: environment[it] for it in search.solved_for(node)}
    return machine.paths.succeeds(), [x for x in variables if isinstance(x, Term)], found
