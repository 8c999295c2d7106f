"""The result model: everything that any rendering shows, and exactly what report.json holds."""

from typing import Literal

import msgspec

from maa_harness.conformance.results import CaseResult, Counts, Place
from maa_harness.faults.catch_records import VectorMeasure
from maa_harness.measure.records import Excerpt, Size, Speed, Work
from maa_harness.prove.verdicts import Proofs

Verdict = Literal["passes", "fails", "not run"]
Finding = Literal["borne out", "partly borne out", "not borne out", "too close", "not measured"]

GROUPS = ("The paper's styles", "Translations", "Programs", "Others")
# The parts of a text that are shown side by side, in the algorithm's order.
SECTIONS = {
    "mul1": "MUL1",
    "byt": "BYT",
    "prelude": "Prelude",
    "main_loop": "Main loop",
    "mode": "Mode of operation",
}
# How a problem starts if it is a wrong answer that no case showed.
WRONG_WHEN_TIMED, REFUTED = "a wrong MAC while it was timed", "refuted that"
# How the note starts that says why a specification has no count of work.
NOT_COUNTED = "work not counted"


def group_of(built_in: bool, style: str | None, translation_of: str | None) -> str:
    return GROUPS[3 if not built_in else 0 if style else 1 if translation_of else 2]


class CaseInfo(msgspec.Struct, frozen=True, omit_defaults=True):
    id: str
    purpose: str = ""
    checks: tuple[str, ...] = ()  # The first few, each a request and what it must give.
    more_checks: int = 0


class CaseGroup(msgspec.Struct, frozen=True):
    source: str
    origin: str
    cases: list[CaseInfo]


class Analysed(msgspec.Struct, frozen=True):
    """What `maa spec analyse` says of termination, or of confluence."""

    verdict: str
    lines: list[str]


class Entry(msgspec.Struct, frozen=True, kw_only=True):
    """One subject."""

    name: str
    verdict: Verdict
    exit_status: int
    correctness: Counts
    complete: bool = True  # No chosen case was left unrun, a missing message file aside.
    diagnosis: str | None = None
    diagnosis_stages: tuple[str, ...] = ()
    diagnosis_details: tuple[str, ...] = ()
    diagnosis_places: tuple[Place, ...] = ()
    diagnosis_inside: tuple[str, ...] = ()  # Paragraphs of preformatted text about those places.
    replay: str | None = None  # A command that shows the failure on a small input.
    engine: str = ""
    tool: str = ""
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    check_seconds: float = 0.0
    # Every case of the report that is not listed here passed.
    exceptions: list[CaseResult] = []

    # The rest is filled by `maa run` alone.
    size: Size | None = None
    speed: Speed | None = None
    # With relations left to the solver, and word arithmetic as the text spells it.
    speed_as_written: Speed | None = None
    build_seconds: float | None = None
    title: str = ""
    description: str = ""
    language: str | None = None
    style: str | None = None
    built_in: bool = False
    options: dict[str, str] = {}
    excerpts: list[Excerpt] = []
    typeset: str | None = None
    proofs: Proofs | None = None
    translation_of: str | None = None
    analysis: dict[str, Analysed] = {}  # For REC: `terminating` and `confluent`.
    work: Work | None = None
    # The outside tools, with their versions, that ran or checked this text in this run.
    confirmed_by: tuple[str, ...] = ()
    group: str | None = None  # As a study file gives it.
    generator: str | None = None  # For one of ours, its NAME, whatever a study calls it.

    @property
    def heading(self) -> str:
        """The group that it is listed under."""
        return self.group or group_of(self.built_in, self.style, self.translation_of)

    @property
    def gave_wrong_answer(self) -> bool:
        shown_otherwise = any(it.startswith((WRONG_WHEN_TIMED, REFUTED)) for it in self.problems)
        return bool(self.correctness.failed) or shown_otherwise

    @property
    def standing(self) -> str:
        """The verdict as it is shown to people."""
        return "partial" if self.verdict == "passes" and not self.complete else self.verdict

    def failing(self, problem: str) -> "Entry":
        """The same entry, failed by something that the vectors did not show."""
        status, problems = max(self.exit_status, 1), (*self.problems, problem)
        return msgspec.structs.replace(self, verdict="fails", exit_status=status, problems=problems)


class ErratumShown(msgspec.Struct, frozen=True):
    where: str
    printed: str
    correct: str
    found_by: str
    confirmed: bool | None  # None if nothing could be computed.
    evidence: tuple[str, ...]


class Claim(msgspec.Struct, frozen=True):
    statement: str
    finding: Finding
    evidence: list[str]
    compared: list[str]  # The names of the entries that it rests on.
    # What our own texts show, and what the supplied ones do. None where there is no such evidence.
    on_ours: Finding | None = None
    on_supplied: Finding | None = None


class Run(msgspec.Struct, frozen=True, kw_only=True):
    date: str
    quick: bool
    seconds: float
    machine: dict[str, str]
    tools: dict[str, str]
    disturbance: str | None = None  # Why no time of this run supports a finding.


class Report(msgspec.Struct, frozen=True, kw_only=True):
    format: Literal[1] = 1
    exit_status: int
    implementations: list[Entry]
    groups: list[CaseGroup]

    # The rest is filled by `maa run` alone.
    run: Run | None = None
    # Implementations with one generator option changed, for the controlled comparison.
    variants: list[Entry] = []
    claims: list[Claim] = []
    errata: list[ErratumShown] = []
    catches: VectorMeasure | None = None
    title: str = ""  # That of the study file.

    @property
    def entries(self) -> list[Entry]:
        return self.implementations + self.variants

    @property
    def cases(self) -> list[CaseInfo]:
        return [case for group in self.groups for case in group.cases]
