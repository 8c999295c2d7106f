"""Measuring the vectors against the catalogue and the mutants. The result is cached by content."""

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence

from maa_harness.faults.catalogue import all_faults
from maa_harness.faults.catalogue.fault import Fault
from maa_harness.faults.catch_records import Catch, VectorMeasure
from maa_harness.faults.evidence import Fact, Observation
from maa_harness.faults.hypothesis import Hypothesis, Suspect
from maa_harness.subjects.resolve import resolve
from maa_harness.system import store
from maa_harness.vectors import Case, Demand, Origin, Parameters, VectorSet

MUTATED = "python"


def measure_vectors(
    vectors: VectorSet, on_catch: Callable[[], None] = lambda: None
) -> VectorMeasure:
    published, derived = (
        [case for case in vectors.cases if case.origin is origin and case.checks and case.mac_only]
        for origin in (Origin.PUBLISHED, Origin.DERIVED)
    )
    content = [(case.id, case.checks) for case in published + derived]
    compute = functools.partial(_measure, vectors.parameters, published, derived, on_catch)
    return store.cached("measures", content, VectorMeasure, compute)


def _measure(
    parameters: Parameters, published: list[Case], derived: list[Case], on_catch: Callable[[], None]
) -> VectorMeasure:
    # Imported late: a cached result needs no solver.
    from maa_harness.faults.mutants.trial import try_mutants

    source = resolve(MUTATED).main_file().read_text(encoding="utf-8")
    catches = []
    for catch in itertools.chain(
        try_faults(parameters, published, derived), try_mutants(source, published, derived)
    ):
        catches.append(catch)
        on_catch()
    return VectorMeasure(tuple(catches), len(published), len(derived))


def try_faults(
    parameters: Parameters, published: Sequence[Case], derived: Sequence[Case]
) -> Iterator[Catch]:
    sets = [(it, list(map(Fact.of, it))) for it in map(_right_answers, (published, derived))]
    for kind, group in itertools.groupby(all_faults(parameters), lambda fault: fault.__class__):
        variants = list(group)
        by_published, by_derived = (_catcher_of_all(variants, *each) for each in sets)
        yield Catch(
            name=kind.name(),
            kind="fault",
            group=kind.__module__.rpartition(".")[2].replace("_", " "),
            description=variants[0].description,
            published=by_published.case.id if by_published else None,
            derived=by_derived.case.id if by_derived else None,
            variants=len(variants),
            strict_only=bool(by_derived and by_derived.check.demand is Demand.REFUSAL),
        )


def _right_answers(cases: Sequence[Case]) -> list[Observation]:
    """The answers of a correct subject. Refusals come last, so a required case gets the credit."""
    answers = [
        Observation(case, check, tuple(z for z in check.expected if z is not None) or None, False)
        for case in cases
        for check in case.checks
        if check.demand is not Demand.RESULT_OR_REFUSAL
    ]
    return sorted(answers, key=lambda seen: seen.answer is None)


def _catcher_of_all(
    variants: Sequence[Fault], answers: Sequence[Observation], facts: Sequence[Fact]
) -> Observation | None:
    """The answer that exposes a fault's first variant, or None if any variant goes unexposed."""
    misses = [Hypothesis(it.parameters, (Suspect.of(it),)).first_miss(facts) for it in variants]
    return None if misses[0] is None or None in misses else answers[misses[0]]
