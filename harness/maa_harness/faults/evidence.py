"""What a diagnosis starts from, and what it gives."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from maa_harness.vectors import Case, Check
from maa_harness.vectors.reference import Answer

STAGES = ("key", "message", "prelude", "main-loop", "mode", "result", "limits", "state")
Key = tuple[int, int]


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


class Probe(NamedTuple):
    key: Key
    data: bytes


class Fact(NamedTuple):
    """An answer to `mac`, for a hypothesis to give."""

    probe: Probe
    z: int | None
    """None is a refusal."""
    is_wrong: bool
    """By the hypothesis that a search starts from."""
    has_value: bool = True
    """False where all that counts is whether the message was refused."""
    is_first: bool = False
    """Whether a new process was started for it."""

    @classmethod
    def of(cls, seen: Observation) -> "Fact":
        check = seen.check
        assert check.message is not None
        return cls(
            Probe((check.inputs[0], check.inputs[1]), check.message.data),
            None if seen.answer is None else seen.answer[0],
            seen.failed,
            has_value=check.expected != (None,),
            is_first="fresh" in seen.case.tags and check is seen.case.checks[0],
        )

    @property
    def cost(self) -> int:
        """The blocks that a hypothesis must go through."""
        return -(-len(self.probe.data) // 4) * self.has_value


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
