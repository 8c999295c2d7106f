"""What checking a subject found. The records can be written as JSON and read back."""

from collections import Counter
from typing import Literal

import msgspec

from maa_harness.conformance.protocol import Reply

Status = Literal[
    "passed", "failed", "error", "unsupported", "not_run", "missed_recommendation", "known_failure"
]


class Mismatch(msgspec.Struct, frozen=True):
    """A check whose answer was not the expected one."""

    check: int  # Its index among the case's checks.
    label: str
    request: str  # As `--replay` takes it for an error. Otherwise a long message is cut short.
    expected: str
    actual: str
    reply: Reply


class CaseResult(msgspec.Struct, frozen=True, omit_defaults=True):
    id: str
    status: Status
    detail: str = ""  # One line on why, unless it plainly passed.
    mismatches: tuple[Mismatch, ...] = ()
    seconds: float = 0.0


class Counts(msgspec.Struct, frozen=True):
    passed: int = 0
    failed: int = 0
    errors: int = 0
    unsupported: int = 0
    not_run: int = 0
    missed_recommendations: int = 0
    known_failures: int = 0


class Place(msgspec.Struct, frozen=True):
    """A line of a specification that is wrong."""

    file: str
    line: int
    function: str
    repair: str | None  # A unified diff, for this line alone.


class SubjectResult(msgspec.Struct, frozen=True, kw_only=True):
    name: str
    engine: str = ""
    tool: str = ""
    build_seconds: float = 0.0
    cases: tuple[CaseResult, ...] = ()
    problems: tuple[str, ...] = ()  # What fails the subject as a whole, such as a build error.
    notes: tuple[str, ...] = ()  # Worth showing, but no failure, such as a missing engine.
    set_up: bool = True  # False when its program or its compiler is not there.
    complete: bool = True  # No case was left unrun, a missing message file aside.
    diagnosis: str | None = None
    diagnosis_stages: tuple[str, ...] = ()
    diagnosis_details: tuple[str, ...] = ()
    diagnosis_places: tuple[Place, ...] = ()
    diagnosis_inside: tuple[str, ...] = ()  # Paragraphs of preformatted text about those places.
    replay: str | None = None  # A command that shows the failure on a small input.

    @property
    def counts(self) -> Counts:
        tally = Counter(case.status for case in self.cases)
        return Counts(
            passed=tally["passed"],
            failed=tally["failed"],
            errors=tally["error"],
            unsupported=tally["unsupported"],
            not_run=tally["not_run"],
            missed_recommendations=tally["missed_recommendation"],
            known_failures=tally["known_failure"],
        )

    @property
    def exit_status(self) -> int:
        if not self.set_up:
            return 2
        counts = self.counts
        return 1 if self.problems or counts.failed or counts.errors else 0
