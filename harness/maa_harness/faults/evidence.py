"""What a diagnosis starts from, and what it gives."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from maa_harness.vectors import Case, Check
from maa_harness.vectors.reference import Answer

STAGES = ("key", "message", "prelude", "main-loop", "mode", "result", "limits", "state")


class NoAnswer(Exception):
    """The subject neither answered nor refused: it lacks the operation, or it misbehaved."""


# Puts one request to the running subject. Raises NoAnswer.
Ask = Callable[[Check], Answer]


class Witness(Protocol):
    """A running subject that can be asked further questions."""

    cut_short: str | None
    """Why some question went unanswered, if one did."""

    def ask(self, check: Check) -> Answer:
        """Raises NoAnswer."""

    def restart(self) -> None:
        """Put the next question to a new process."""


@dataclass(frozen=True)
class Observation:
    case: Case
    check: Check
    answer: Answer
    failed: bool
    """The verdict on this check, which for a refusal depends on who was asked and how strictly."""


@dataclass(frozen=True)
class Diagnosis:
    sentence: str
    details: tuple[str, ...] = ()
    replay: str | None = None
    """A shell command that shows the failure again."""
    faults: tuple[str, ...] = ()
    """The catalogued faults that reproduce the subject's answers."""
    stages: tuple[str, ...] = ()
    """Those shown to be at fault, in the order of STAGES."""
