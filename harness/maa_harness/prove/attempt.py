"""One attempt on one text: the checker, the running program, the clock, and whoever is watching."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.traverse import callees, reachable
from maa_harness.prove.check.certificate import Lemma
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.text import Refused
from maa_harness.prove.refute.running import Runner
from maa_harness.prove.verdicts import Finding, Grounds

# Is told the grounds, then each finding as it is made, and in words what is now in hand.
News = Grounds | Finding | str
Listener = Callable[[News], None]

# Without the lemma that a refuted operation would have given, a long search is in vain.
_SECONDS_AFTER_REFUTATION = 3


@dataclass
class Attempt:
    checker: Checker
    runner: Runner
    seconds: float  # For each function.
    listener: Listener
    end: float = math.inf  # Of the whole attempt, on `time.monotonic`.
    # Why each lemma that was proposed and refused was, by its function.
    refusals: dict[str, str] = field(default_factory=dict)
    # The text's own function for each operation that is refuted.
    refuted: dict[Function, str] = field(default_factory=dict)

    def begin(self, work: str, times: float = 1) -> None:
        self.listener(work)
        self.seconds = max(min(self.seconds, self.end - time.monotonic()), 0)
        self.checker.prover.deadline = min(time.monotonic() + times * self.seconds, self.end)

    def tell(self, findings: Iterable[Finding]) -> list[Finding]:
        findings = list(findings)
        for finding in findings:
            self.listener(finding)
        return findings

    def note_refutation(self, operation: str) -> None:
        self.seconds = min(self.seconds, _SECONDS_AFTER_REFUTATION)
        own = callees(self.checker.text.operations[operation])
        self.refuted |= {each: operation for each in own if each.origin is Origin.USER}

    def rests_on_refuted(self, function: Function) -> str | None:
        """Why no proof about the function is worth trying, if that is so."""
        reached = (self.refuted[each] for each in reachable([function]) if each in self.refuted)
        return next((f"it rests on {name}, which is refuted" for name in reached), None)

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
