"""The subject and the model side by side, and what has been found of their differences."""

import functools
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from maa_harness.faults.evidence import Fact, Probe, Witness
from maa_harness.faults.hypothesis import Hypothesis
from maa_harness.faults.search import Search
from maa_harness.faults.stages.suspects import suspects
from maa_harness.vectors import Check, Parameters
from maa_harness.vectors.message import Message

# What the hypotheses may compute in the search for an explanation, in steps of the main loop.
_MAX_WORK = 8_000_000
# The share of wrong answers that one fault may leave for another to explain.
_TOLERANCE = 0.39
_MAX_FAULTS = 3
_MAX_FACTS = 40
_MAX_RIGHT_BYTES = 5_000


class Finding(NamedTuple):
    stages: frozenset[str]
    clause: str
    is_explained: bool = False  # A model with this fault gives the subject's answers.


class Lab:
    def __init__(self, witness: Witness, parameters: Parameters) -> None:
        self.model = Hypothesis(parameters)
        self.answers: dict[Probe, int | None] = {}
        self.findings: list[Finding] = []
        # The kinds of question on which the subject is the reference.
        self.sound: list[str] = []
        self._witness = witness
        self._search = Search(functools.partial(suspects, parameters), _TOLERANCE, _MAX_WORK)

    @property
    def stages(self) -> set[str]:
        return {stage for each in self.findings for stage in each.stages}

    def ask(self, probe: Probe) -> int | None:
        """None is a refusal. Raises NoAnswer."""
        if probe not in self.answers:
            # A subject that remembers must be started anew for each question.
            self.answers[probe] = self.ask_again(probe, afresh="state" in self.stages)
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

    def explain(
        self, probes: Sequence[Probe], stages: Collection[str], *, in_pairs: bool = False
    ) -> bool:
        """Assume suspects of these stages, one after another. True if no probe is left wrong."""
        for _ in range(_MAX_FAULTS):
            if not (wrong := sorted(self.wrong(probes), key=lambda it: len(it.data))):
                return True
            right = [
                probe
                for probe, z in self.answers.items()
                if z is not None and len(probe.data) <= _MAX_RIGHT_BYTES
                if not self.is_wrong(probe)
            ]
            facts = [
                Fact(probe, self.answers[probe], is_wrong=side is wrong)
                for side in (wrong, right)
                for probe in side[:: len(side) // _MAX_FACTS + 1]
            ]
            fit = next(self._search.fits(self.model, facts, stages, in_pairs=in_pairs), None)
            if not fit:
                return False
            self.model = fit.hypothesis
            self.findings = [it for it in self.findings if not it.is_explained]
            self.findings += [
                Finding(it.stages, it.description, True) for it in self.model.suspects
            ]
        return not self.wrong(probes)

    def find(self, stage: str, clause: str) -> None:
        if stage not in self.stages:
            self.findings.append(Finding(frozenset([stage]), clause))
