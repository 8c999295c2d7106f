"""What `maa run` does: examine the subjects on every core, then time them one at a time."""

import dataclasses
import datetime
import functools
import time
from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from maa_harness.conformance.checking import Options
from maa_harness.conformance.subject import Subject, of_implementation
from maa_harness.faults.measure import measure_vectors
from maa_harness.generate.generator import find_generator, generator_names
from maa_harness.measure import speed
from maa_harness.study import claims, machine, timing
from maa_harness.study.entries import groups_of
from maa_harness.study.examination import confirmed, examine
from maa_harness.study.model import Entry, ErratumShown, Report, Run
from maa_harness.study.progress import Progress
from maa_harness.study.study_file import Label, Study
from maa_harness.study.workers import Job, run_jobs
from maa_harness.subjects.resolve import resolve
from maa_harness.system.wording import count
from maa_harness.vectors import VectorSet, demonstrate

# With --quick, the most that a slow implementation gets for one published case, or for the rest.
_QUICK_BUDGET_SECONDS = 0.7


def run(
    study: Study,
    vectors: VectorSet,
    options: Options,
    progress: Progress,
    *,
    quick: bool,
    whole: bool,
) -> Report:
    """`whole` adds the generators' variants and, unless `quick`, the proofs and the faults."""
    started = time.monotonic()
    subjects = study.subjects
    if quick:
        options = dataclasses.replace(options, budget_cap=_QUICK_BUDGET_SECONDS)
    everyone = [*subjects, *(_variants(subjects) if whole else ())]
    in_depth = whole and not quick
    examinations = {}
    for subject in everyone:
        is_ours = subject.implementation is not None and subject.implementation.built_in
        is_listed = not quick and subject in subjects
        proofs = is_listed and (whole or not is_ours)
        work = functools.partial(examine, subject, vectors, options, proofs, is_listed)
        # The last step is the job's end, so that its bar stays while it is measured and proved.
        examinations[subject] = Job(subject.name, len(vectors.cases) + 1, work)
    jobs: list[Job[Any]] = [examinations[s] for s in sorted(everyone, key=_is_slow)[::-1]]
    mutation = Job("faults and mutants", None, functools.partial(measure_vectors, vectors))
    progress.stage(f"Building, checking and measuring {count(len(everyone), 'subject')}")
    run_jobs([*[mutation] * in_depth, *jobs], progress, "Building and checking")
    measure = mutation.result if in_depth else None

    examined = [job.result for job in examinations.values()]
    fit = [each.fit for each in examined if each.fit]
    entries = [_labelled(entry, study) for entry in confirmed(examined)]
    progress.stage("Timing")
    effort = speed.QUICK if quick else speed.THOROUGH
    entries, disturbance = timing.with_speeds(entries, fit, vectors.parameters, effort, progress)
    timed = {entry.name for entry in entries if entry.speed}
    plain = (each.as_written for each in examined if each.as_written)
    if unoptimised := [subject for subject in plain if subject.name in timed]:
        progress.stage("Timing the texts as written")
        entries = timing.with_speeds_as_written(entries, unoptimised, vectors.parameters)
    return Report(
        exit_status=max(entry.exit_status for entry in entries),
        implementations=entries[: len(subjects)],
        variants=entries[len(subjects) :],
        groups=groups_of(vectors.cases),
        claims=claims.assess(entries, claims.risks_of_external_c(measure)),
        catches=measure,
        errata=_errata(vectors),
        run=Run(
            date=datetime.datetime.now(datetime.UTC).date().isoformat(),
            quick=quick,
            seconds=round(time.monotonic() - started, 1),
            machine=machine.describe_machine(),
            tools=machine.describe_tools(),
            disturbance=disturbance,
        ),
        title=study.title,
    )


def _variants(present: Sequence[Subject]) -> list[Subject]:
    """Each generator with one option changed from its default, in every way."""
    implementations = [subject.implementation for subject in present if subject.implementation]
    added = next((each.generators for each in implementations if each.generators), ())
    names = [
        f"{name}:{option}={value}"
        for name in generator_names(added)
        for option, values in find_generator(name, added).manifest.options.items()
        for value in values[1:]
    ]
    taken = {subject.name for subject in present}
    taken |= {each.argument for each in implementations if each.built_in}
    return [of_implementation(resolve(name, added)) for name in names if name not in taken]


def _is_slow(subject: Subject) -> bool:
    """The slowest start first, so that no core idles at the end."""
    return bool(subject.implementation and subject.implementation.manifest.is_slow)


def _labelled(entry: Entry, study: Study) -> Entry:
    label = study.labels.get(entry.name, Label())
    return replace(entry, style=label.style or entry.style, group=label.group)


def _errata(vectors: VectorSet) -> list[ErratumShown]:
    return [
        ErratumShown(e.where, e.printed, e.correct, e.found_by, shown.confirmed, shown.evidence)
        for shown in demonstrate(vectors)
        for e in [shown.erratum]
    ]
