"""The subject and the model side by side, and what has been found of their differences."""

from collections.abc import Iterable
from typing import NamedTuple

from maa_harness.faults.evidence import Witness
from maa_harness.faults.stages.suspects import Key, Model
from maa_harness.vectors import Check, Parameters
from maa_harness.vectors.message import Message

# What the models may compute in the search for an explanation, in steps of the main loop.
_MAX_WORK = 8_000_000
_STEPS_FOR_A_KEY = 32


class Probe(NamedTuple):
    key: Key
    data: bytes


class Finding(NamedTuple):
    stages: frozenset[str]
    clause: str
    is_explained: bool = False  # A model with this fault gives the subject's answers.


class Lab:
    def __init__(self, witness: Witness, parameters: Parameters) -> None:
        self.model = Model(parameters)
        self.answers: dict[Probe, int | None] = {}
        self.findings: list[Finding] = []
        # The kinds of question on which the subject is the reference.
        self.sound: list[str] = []
        # Set for a subject that remembers, which must be started anew for each question.
        self.restarts = False
        self._witness = witness
        self._work = 0

    @property
    def may_search(self) -> bool:
        """Work is counted and not timed, so that every machine finds the same."""
        return self._work < _MAX_WORK

    def predict(self, model: Model, probe: Probe) -> int | None:
        self._work += _STEPS_FOR_A_KEY + len(probe.data) // 4
        return model.mac(*probe)

    def agrees(self, model: Model, probe: Probe) -> bool:
        return self.predict(model, probe) == self.ask(probe)

    @property
    def stages(self) -> set[str]:
        return {stage for each in self.findings for stage in each.stages}

    def ask(self, probe: Probe) -> int | None:
        """None is a refusal. Raises NoAnswer."""
        if probe not in self.answers:
            self.answers[probe] = self.ask_again(probe, afresh=self.restarts)
        return self.answers[probe]

    def ask_again(self, probe: Probe, *, afresh: bool) -> int | None:
        if afresh:
            self._witness.restart()
        answer = self._witness.ask(Check("mac", probe.key, (None,), Message.of(probe.data)))
        return None if answer is None else answer[0]

    def is_wrong(self, probe: Probe) -> bool:
        """By the model, which has the faults that are explained so far. A refusal is set aside."""
        return self.ask(probe) not in (None, self.model.mac(*probe))

    def wrong(self, probes: Iterable[Probe]) -> list[Probe]:
        return list(filter(self.is_wrong, probes))

    def find(self, stage: str, clause: str) -> None:
        if stage not in self.stages:
            self.findings.append(Finding(frozenset([stage]), clause))
