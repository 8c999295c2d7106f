"""The timing stage of a run: who is timed, against what, and whether the times can be trusted."""

import contextlib
import dataclasses
from collections.abc import Sequence

from msgspec.structs import replace

from maa_harness.conformance.subject import Subject, of_implementation
from maa_harness.measure import speed
from maa_harness.measure.contention import Contention
from maa_harness.measure.records import Speed
from maa_harness.measure.stopwatch import NotTimed, WrongMac
from maa_harness.study.model import WRONG_WHEN_TIMED, Entry
from maa_harness.study.progress import Progress
from maa_harness.subjects.resolve import resolve
from maa_harness.system import wording
from maa_harness.system.errors import HarnessError
from maa_harness.vectors import Parameters

BASELINE = "c"
# No subject can have this name, so the baseline takes nobody's place.
_UNLISTED = ""


def with_speeds(
    entries: Sequence[Entry],
    subjects: Sequence[Subject],
    parameters: Parameters,
    effort: speed.Effort,
    progress: Progress,
) -> tuple[list[Entry], str | None]:
    """The entries with their times, and what disturbed the timing, if anything did."""
    if not subjects:
        return list(entries), None
    baseline = next((each.name for each in subjects if _is_baseline(each)), _UNLISTED)
    if baseline == _UNLISTED:
        subjects = [*subjects, *_unlisted_baseline()]
    advance = progress.task("Timing", len(subjects) * (effort.rounds + 1))
    contention = Contention()

    def on_turn() -> None:
        advance()
        contention.between_turns()

    speeds = speed.measure_speeds(subjects, parameters, effort, on_turn, baseline)
    disturbance = _disturbance(contention.waiting_share(), speeds.get(baseline))
    return [_timed(it, speeds.get(it.name), bool(disturbance)) for it in entries], disturbance


def with_speeds_as_written(
    entries: Sequence[Entry], subjects: Sequence[Subject], parameters: Parameters
) -> list[Entry]:
    contention = Contention()
    speeds = speed.measure_speeds(subjects, parameters, speed.ROUGH, contention.between_turns)
    was_busy = contention.waiting_share() is not None
    return [
        replace(entry, speed_as_written=replace(it, disturbed=it.disturbed or was_busy))
        if isinstance(it := speeds.get(entry.name), Speed)
        else entry
        for entry in entries
    ]


def _is_baseline(subject: Subject) -> bool:
    ours = subject.implementation
    return ours is not None and ours.built_in and ours.argument == BASELINE


def _unlisted_baseline() -> list[Subject]:
    """Without a C compiler there are times, but no ratios."""
    with contextlib.suppress(HarnessError):
        baseline = dataclasses.replace(of_implementation(resolve(BASELINE)), name=_UNLISTED)
        baseline.prepare()
        return [baseline]
    return []


def _disturbance(waiting: float | None, baseline: Speed | NotTimed | None) -> str | None:
    if waiting:
        return f"other programs held the processor for {wording.percent(waiting)} of the time"
    if isinstance(baseline, Speed) and baseline.disturbed:
        return f"the time of {BASELINE}, the yardstick, changed from round to round"
    return None


def _timed(entry: Entry, outcome: Speed | NotTimed | None, disturbed: bool) -> Entry:
    if isinstance(outcome, WrongMac) and entry.verdict == "passes":
        return entry.failing(f"{WRONG_WHEN_TIMED}: {outcome}")
    if isinstance(outcome, NotTimed):
        return replace(entry, notes=(*entry.notes, f"not timed: {outcome}"))
    return replace(
        entry, speed=replace(outcome, disturbed=True) if outcome and disturbed else outcome
    )
