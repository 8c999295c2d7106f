"""Everything about one subject that needs no quiet machine: build, check, size and proofs."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from maa_harness.compiler.analysis import analyse
from maa_harness.compiler.front.languages import language_of
from maa_harness.conformance.checking import Options
from maa_harness.conformance.confirmation import confirmed_by
from maa_harness.conformance.engines import compiler
from maa_harness.conformance.results import SubjectResult
from maa_harness.conformance.subject import Subject
from maa_harness.faults import diagnosed_check
from maa_harness.measure.excerpts import excerpts_of, typeset_text
from maa_harness.measure.size import measure_implementation
from maa_harness.measure.work import work_of
from maa_harness.prove.prover import is_provable, recall_or_prove
from maa_harness.study.entries import entry_of
from maa_harness.study.model import NOT_COUNTED, REFUTED, Analysed, Entry
from maa_harness.subjects.implementation import Implementation
from maa_harness.system.errors import HarnessError
from maa_harness.vectors import VectorSet


class Examined(NamedTuple):
    entry: Entry
    result: SubjectResult
    implementation: Implementation | None
    # The subject, now built, if it is fit to be timed. One that failed to build holds an error
    # that might not survive the way back from its worker.
    fit: Subject | None
    as_written: Subject | None = None  # The same, without the passes that rest on proofs.


def examine(
    subject: Subject,
    vectors: VectorSet,
    options: Options,
    proofs: bool,
    as_written: bool,
    on_step: Callable[[], None],
) -> Examined:
    result = diagnosed_check.examine(subject, vectors.cases, options, on_step)
    entry = entry_of(result)
    if subject.implementation:
        entry = _described(entry, subject.implementation)
        entry = replace(entry, build_seconds=round(result.build_seconds, 3) or None)
        if result.counts.passed and subject.implementation.manifest.is_parsed:
            entry = _with_work(entry, subject.implementation)
        if proofs and result.counts.passed and _is_to_be_proved(subject.implementation):
            entry = _with_proofs(entry, subject.implementation)
            if options.finds_places and not result.exit_status:
                entry = _with_places(entry, subject.implementation, vectors, options)
        if proofs and result.counts.passed and _is_rewrite_system(subject.implementation):
            language = language_of(subject.implementation.main_file())
            outcomes = analyse(subject.implementation.load().program, language)._asdict()
            entry = replace(
                entry, analysis={claim: Analysed(*it) for claim, it in outcomes.items()}
            )
    is_fit = result.counts.passed and not result.counts.errors
    if not is_fit:
        return Examined(entry, result, subject.implementation, None)
    plain = _as_written(subject) if as_written else None
    return Examined(entry, result, subject.implementation, subject, plain)


def confirmed(examined: Sequence[Examined]) -> list[Entry]:
    """This comes once all are checked, since one subject's run can confirm another's text."""
    tools = confirmed_by(
        [
            (dataclasses.replace(implementation, name=entry.name), result)
            for entry, result, implementation, *_ in examined
            if implementation
        ]
    )
    return [replace(it.entry, confirmed_by=tools.get(it.entry.name, ())) for it in examined]


def _described(entry: Entry, implementation: Implementation) -> Entry:
    manifest = implementation.manifest
    entry = replace(
        entry,
        title=manifest.title,
        description=manifest.description,
        language=manifest.language,
        style=manifest.style,
        translation_of=manifest.translation_of,
        built_in=implementation.built_in,
        generator=implementation.argument if implementation.built_in else None,
        options=manifest.options,
    )
    try:
        size = measure_implementation(implementation)
        excerpts, typeset = excerpts_of(implementation), typeset_text(implementation)
        return replace(entry, size=size, excerpts=excerpts, typeset=typeset)
    except HarnessError as error:
        return replace(entry, notes=(*entry.notes, f"not measured: {error}"))


def _with_work(entry: Entry, implementation: Implementation) -> Entry:
    if isinstance(work := work_of(implementation), str):
        return replace(entry, notes=(*entry.notes, f"{NOT_COUNTED}: {work}"))
    return replace(entry, work=work)


def _is_to_be_proved(implementation: Implementation) -> bool:
    """The paper's styles and the user's own. `maa prove` does the translations too, on request."""
    wanted = implementation.manifest.style or not implementation.built_in
    return bool(wanted) and is_provable(implementation)


def _is_rewrite_system(implementation: Implementation) -> bool:
    return (
        implementation.manifest.is_parsed
        and language_of(implementation.main_file()).is_rewrite_system
    )


def _with_proofs(entry: Entry, implementation: Implementation) -> Entry:
    # Induction on all of ours would double the run. What `maa prove` has shown is recalled.
    proofs = recall_or_prove(implementation, induction=not implementation.built_in)
    entry = replace(entry, proofs=replace(proofs, name=entry.name))
    for finding in (*proofs.findings, *proofs.parts):
        if finding.verdict == "refuted":
            entry = entry.failing(f"{REFUTED} {finding.claim}: {finding.detail}")
    return entry


def _with_places(
    entry: Entry, implementation: Implementation, vectors: VectorSet, options: Options
) -> Entry:
    """Of a fault that no vector meets, and the prover has found."""
    if not entry.proofs or "refuted" not in entry.proofs.verdicts:
        return entry
    from maa_harness.faults.places.finding import find_places_of_refutation  # Seldom needed.

    inside = find_places_of_refutation(implementation, entry.proofs, vectors.cases, options)
    return replace(entry, diagnosis_places=inside.places, diagnosis_inside=inside.paragraphs)


def _as_written(subject: Subject) -> Subject | None:
    if not subject.implementation or not subject.implementation.manifest.is_optimised:
        return None
    try:
        return Subject(subject.name, (), compiler.prepare_as_written(subject.implementation))
    except HarnessError:
        return None
