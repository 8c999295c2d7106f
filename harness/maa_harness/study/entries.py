"""From the results of checking to the result model."""

from collections.abc import Sequence

from msgspec.structs import replace

from maa_harness.conformance.results import SubjectResult
from maa_harness.study.model import CaseGroup, CaseInfo, Entry, Report, Verdict
from maa_harness.system.wording import count
from maa_harness.vectors import OPERATIONS, Case, Check, Demand

_CHECKS_SHOWN = 4
_MESSAGE_BYTES_SHOWN = 16


def of_checks(results: Sequence[SubjectResult], cases: Sequence[Case]) -> Report:
    """`cases` are those that every subject was given."""
    return Report(
        exit_status=max((result.exit_status for result in results), default=0),
        implementations=[entry_of(result) for result in results],
        groups=groups_of(cases),
    )


def requiring_all(report: Report) -> Report:
    """The same verdicts, with a failing status for each subject that left a case unrun."""

    def held(entry: Entry) -> Entry:
        if not (left := entry.correctness.not_run):
            return entry
        note = f"--require-all is not met: {count(left, 'case')} not run"
        return replace(entry, exit_status=max(entry.exit_status, 1), notes=(*entry.notes, note))

    ours, variants = [*map(held, report.implementations)], [*map(held, report.variants)]
    status = max([report.exit_status, *(entry.exit_status for entry in ours + variants)])
    return replace(report, exit_status=status, implementations=ours, variants=variants)


def entry_of(result: SubjectResult) -> Entry:
    return Entry(
        name=result.name,
        verdict=_verdict(result),
        exit_status=result.exit_status,
        correctness=result.counts,
        complete=result.complete,
        diagnosis=result.diagnosis,
        diagnosis_stages=result.diagnosis_stages,
        diagnosis_details=result.diagnosis_details,
        diagnosis_places=result.diagnosis_places,
        diagnosis_inside=result.diagnosis_inside,
        replay=result.replay,
        engine=result.engine,
        tool=result.tool,
        problems=result.problems,
        notes=result.notes,
        check_seconds=round(sum(case.seconds for case in result.cases), 3),
        exceptions=[
            replace(case, seconds=round(case.seconds, 3))
            for case in result.cases
            if case.status != "passed"
        ],
    )


def _verdict(result: SubjectResult) -> Verdict:
    counts = result.counts
    judged = counts.passed + counts.known_failures + counts.missed_recommendations
    if result.exit_status and (result.set_up or judged or counts.failed):
        return "fails"
    return "passes" if judged else "not run"


def groups_of(cases: Sequence[Case]) -> list[CaseGroup]:
    groups: dict[tuple[str, str], list[CaseInfo]] = {}
    for case in cases:
        shown = tuple(map(_describe, case.checks[:_CHECKS_SHOWN]))
        info = CaseInfo(case.id, case.purpose, shown, len(case.checks) - len(shown))
        groups.setdefault((case.source, case.origin.value), []).append(info)
    return [CaseGroup(source, origin, members) for (source, origin), members in groups.items()]


def _describe(check: Check) -> str:
    operation = OPERATIONS[check.operation]
    words = [operation.name, *operation.spell_inputs(check.inputs)]
    if message := check.message:
        if recipe := message.recipe:
            words.append(f"MakeMessage({recipe.blocks}, {recipe.init:08X}, {recipe.increment:08X})")
        elif message.size > _MESSAGE_BYTES_SHOWN:
            words.append(f"({message.size:,} bytes)")
        else:
            words.append(message.data.hex().upper() or "-")
    if check.demand is Demand.REFUSAL:
        return " ".join([*words, "->", "refused"])
    return " ".join([*words, "->", *operation.spell_outputs(check.expected)])
