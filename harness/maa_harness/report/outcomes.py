"""Words for how cases came out, shared by the renderings."""

from collections import Counter
from collections.abc import Sequence

import msgspec

from maa_harness.conformance.results import CaseResult, Counts, Status
from maa_harness.study.model import Entry
from maa_harness.system.wording import series

STATUS_WORDS: dict[Status, str] = {
    "passed": "passed",
    "failed": "failed",
    "error": "error",
    "unsupported": "unsupported",
    "not_run": "not run",
    "missed_recommendation": "missed recommendation",
    "known_failure": "known failure",
}
FAILING: tuple[Status, ...] = ("failed", "error")
_REASONS_PER_STATUS = 3
_IDS_SHOWN = 3
_REQUEST_SHOWN = 150
_NOT_OFFERED = "does not offer "
_OF_BIT_ORDER = "bit order"
_OF_BINDING = ("bound by ", "not bound: ")


def tally(counts: Counts) -> str:
    """Such as "40 passed, 2 not run"."""
    amounts = msgspec.structs.asdict(counts)
    parts = [
        f"{amount:,} {(field.removesuffix('s') if amount == 1 else field).replace('_', ' ')}"
        for field, amount in amounts.items()
        if amount or field == "passed"
    ]
    return ", ".join(parts)


def failures(entry: Entry) -> list[CaseResult]:
    return [case for case in entry.exceptions if case.status in FAILING]


def explanation(case: CaseResult) -> list[str]:
    """Each wrong answer beside the expected one, or else why the case did not pass."""
    lines = [
        f"{mismatch.label + ': ' if mismatch.label else ''}{_cut(mismatch.request)}: "
        f"expected {mismatch.expected}, actual {mismatch.actual}"
        for mismatch in case.mismatches
    ]
    return lines or ([case.detail] if case.detail else [])


def _cut(request: str) -> str:
    return request if len(request) <= _REQUEST_SHOWN else f"{request[:_REQUEST_SHOWN]}..."


def own_notes(entry: Entry) -> list[str]:
    """What belongs in the subject's own row, such as how a bare file was bound."""
    return [*entry.notes, *_unsupported(entry)]


def provisos(entry: Entry) -> list[str]:
    """The notes that the verdict depends on, which are therefore never folded away."""
    return [note for note in entry.notes if note.startswith(_OF_BIT_ORDER)] + _left_open(entry)


def all_provisos(entries: Sequence[Entry]) -> list[str]:
    return [f"{it.name}: {'; '.join(provisos(it))}." for it in entries if provisos(it)]


def notes(entries: Sequence[Entry], *, bindings: bool = True) -> list[str]:
    """Everything, for a format that has no rows to fold. What subjects share is said once."""
    sharing: dict[str, list[str]] = {}
    for entry in entries:
        for note in own_notes(entry):
            if bindings or not note.startswith(_OF_BINDING):
                sharing.setdefault(note, []).append(entry.name)
    return [f"{_who(names, entries)}{note}" for note, names in sharing.items()] + reasons(entries)


def reasons(entries: Sequence[Entry]) -> list[str]:
    """Why cases that were supported neither passed nor failed."""
    statuses: tuple[Status, ...] = ("not_run", "missed_recommendation", "known_failure")
    return [line for status in statuses for line in _reasons(entries, status)]


def _who(names: Sequence[str], entries: Sequence[Entry]) -> str:
    return "" if len(names) == len(entries) else f"{series(names)}: "


def _unsupported(entry: Entry) -> list[str]:
    """One line for all that it does not offer, since only `mac` is the usual case."""
    details = [it for it in _why_unsupported(entry) if it.startswith(_NOT_OFFERED)]
    missing = (name for each in details for name in each.removeprefix(_NOT_OFFERED).split(", "))
    names = ", ".join(dict.fromkeys(missing))
    line = f"{len(details):,} unsupported: it {_NOT_OFFERED}{names}. Only mac is required."
    return [line] * bool(details) + _left_open(entry)


def _left_open(entry: Entry) -> list[str]:
    """Cases of an operation that it does offer, such as those that it leaves unspecified."""
    others = Counter(it for it in _why_unsupported(entry) if not it.startswith(_NOT_OFFERED))
    return [f"{amount:,} unsupported: {detail}" for detail, amount in others.items()]


def _why_unsupported(entry: Entry) -> list[str]:
    return [case.detail for case in entry.exceptions if case.status == "unsupported"]


def _reasons(entries: Sequence[Entry], status: Status) -> list[str]:
    grouped: dict[str, dict[str, list[str]]] = {}
    for entry in entries:
        for case in entry.exceptions:
            # A missing engine is both a note and the reason for every case.
            if case.status == status and case.detail not in entry.notes:
                grouped.setdefault(case.detail, {}).setdefault(entry.name, []).append(case.id)
    word = STATUS_WORDS[status]
    reasons = list(grouped.items())
    shown = _REASONS_PER_STATUS * len(entries)
    lines = [f"{_cases(ids, entries, word)}: {detail}" for detail, ids in reasons[:shown]]
    if others := sum(len(each) for _, ids in reasons[shown:] for each in ids.values()):
        lines.append(f"{others:,} more: {word}")
    return lines


def _cases(ids: dict[str, list[str]], entries: Sequence[Entry], word: str) -> str:
    first, *others = ids.values()
    if any(each != first for each in others):
        amounts = (f"{len(each):,} for {name}" for name, each in ids.items())
        return f"{word.capitalize()}, {series(amounts)}"
    some = ", ".join(first[:_IDS_SHOWN]) + (", ..." if first[_IDS_SHOWN:] else "")
    return f"{_who(list(ids), entries)}{len(first):,} {word} ({some})"
