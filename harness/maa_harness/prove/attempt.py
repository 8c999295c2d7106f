"""One attempt on one text: the checker, the running program, the clock, and whoever is watching."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from maa_harness.prove.check.certificate import Lemma
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.text import Refused
from maa_harness.prove.refute.running import Runner
from maa_harness.prove.verdicts import Finding

# Is told each finding as it is made, and in words what is now in hand.
Listener = Callable[[Finding | str], None]

# Without the lemma that a refuted operation would have given, a long search is in vain.
_SECONDS_AFTER_REFUTATION = 3


@dataclass
class Attempt:
    checker: Checker
    runner: Runner
    seconds: float  # For each function.
    listener: Listener
    # Why each lemma that was proposed and refused was, by its function.
    refusals: dict[str, str] = field(default_factory=dict)

    def begin(self, work: str, times: float = 1) -> None:
        self.listener(work)
        self.checker.prover.deadline = time.monotonic() + times * self.seconds

    def tell(self, findings: Iterable[Finding]) -> list[Finding]:
        findings = list(findings)
        for finding in findings:
            self.listener(finding)
        return findings

    def hurry(self) -> None:
        self.seconds = min(self.seconds, _SECONDS_AFTER_REFUTATION)

    def propose(self, lemmas: Iterable[Lemma], check: Callable[[Lemma], None]) -> None:
        self.begin("the search for lemmas")
        for lemma in lemmas:
            self.begin(lemma.function)
            try:
                check(lemma)
            except Refused as refusal:
                self.refusals[lemma.function] = str(refusal)
            self.begin("the search for lemmas")

    def objection(self, step: Callable[[], None]) -> str | None:
        """Why the checker refuses a step, if it does."""
        try:
            step()
        except Refused as refusal:
            return str(refusal)
        return None
