"""A lemma for each function that the optimiser puts in the place of the text's own code.

The formulas are read off the new function as it was emitted, by running it on variables. So what
the checker confirms is the code that runs, and not what the optimiser meant by it. A claim
on lists is a formula already, and the C back end compiles that very formula.
"""

import contextlib
from collections.abc import Iterator, Sequence

from maa_harness.compiler.back.smt import values
from maa_harness.compiler.back.smt.induction.data import view
from maa_harness.compiler.back.smt.induction.indices import Stuck
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.trial import Trial
from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import callees_first
from maa_harness.compiler.passes.improvements import Improvements
from maa_harness.compiler.passes.lists.proving import Attempt
from maa_harness.prove.check.certificate import Lemma
from maa_harness.prove.check.lemmas import (
    any_values,
    input_names,
    parameter_names,
    relations_in,
    scope_of,
)
from maa_harness.prove.check.text import Text
from maa_harness.prove.search.summaries import entries_of
from maa_harness.prove.search.writing import Writer


def replacements(text: Text, improvements: Improvements) -> Iterator[Lemma]:
    for function in callees_first(text.roots):
        for number, (node, search) in enumerate(relations_in(function), 1):
            if (solution := improvements.solutions.get(node)) and solution.function:
                yield _lemma(text.names[function], number, solution.function, input_names(search))
        if shortcut := improvements.shortcuts.get(function):
            yield _lemma(text.names[function], None, shortcut, parameter_names(function))
    yield from _on_lists(text, improvements)


def _on_lists(text: Text, improvements: Improvements) -> Iterator[Lemma]:
    """The optimiser keeps no summaries, so they are found again."""
    known: dict[Function, ListClaim] = {}
    for function, claim in improvements.on_lists.items():
        if function in text.names:
            attempt = Attempt(function, claim, known, Prover())
            with contextlib.suppress(Stuck):  # The checker will say so.
                attempt.proof.run()
            yield Lemma(
                function=text.names[function],
                within=claim.within,
                where=claim.where,
                gives=[claim.gives],
                summaries=entries_of(text, attempt.summaries),
            )
            known[function] = claim


def _lemma(name: str, relation: int | None, new: Function, names: dict[Variable, str]) -> Lemma:
    machine, arguments = Trial(), any_values(names, {})
    (returned,) = machine.execute(new.body, dict(zip(new.parameters, arguments, strict=True)))
    results: Sequence[values.Value] = returned.results
    where, sorts = returned.condition, new.results
    if relation:
        where, results, sorts = values.integer(results[0]), results[1:], sorts[1:]
    data, checks = list(map(view, results, sorts)), machine.paths.succeeds()
    writer = Writer(scope_of(names, arguments), [*data, where, checks])
    return Lemma(
        function=name,
        relation=relation,
        let=writer.let,
        where=None if where == 1 else writer.formula(where),
        gives=list(map(writer.formula, data)),
        checks=None if checks == 1 else writer.formula(checks),
    )
