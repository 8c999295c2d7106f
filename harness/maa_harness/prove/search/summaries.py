"""Finding the summaries with which the MAC is proved for every length."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

from maa_harness.compiler.back.smt.induction.indices import Stuck
from maa_harness.compiler.back.smt.induction.places import Place
from maa_harness.compiler.back.smt.induction.summaries import Changes, Summary
from maa_harness.compiler.back.smt.proving import OutOfTime
from maa_harness.compiler.passes.invariants.example import GuidedCases
from maa_harness.compiler.passes.invariants.learning import Learner
from maa_harness.prove.check import certificate
from maa_harness.prove.check.checker import Checker, explained
from maa_harness.prove.check.mac import LONGEST
from maa_harness.prove.check.text import Text
from maa_harness.prove.search.naming import Names


@dataclass(frozen=True)
class Gap:
    """Why something was not shown, and lengths in blocks at which the text may be wrong."""

    reason: str
    lengths: tuple[int, ...] = ()
    # A run came out wrong, or the time ran out. Otherwise the text's shape is the trouble.
    is_suspect: bool = True


class SummarySearch:
    def __init__(self, checker: Checker) -> None:
        assert checker.text.requests
        self._checker, self._cases = checker, GuidedCases(checker.prover)
        self._known: dict[Place, list[Summary]] = {}
        length, learner = self._cases.symbol("n", LONGEST), functools.partial(Learner, self._known)
        self._request = request = checker.request(self._cases, length, learner)
        assert isinstance(request.induction, Learner)
        self._learner = request.induction
        self._names = Names(request, checker.text.requests, self._cases, checker.constants)
        self._learner.executor, self._learner.vocabulary = request.executor, self._names

    def gap_in_macs(self, low: int, high: int) -> Gap | None:
        request = self._request
        # A limit is counted out in great strides, which only a long message shows.
        return self._gap(request.is_accepted, low, high, is_long=True) or self._gap(
            request.has_its_mac, low, high, is_long=False
        )

    def gap_in_refusals(self, low: int, high: int) -> Gap | None:
        return self._gap(self._request.is_refused, low, high, is_long=False)

    def entries(self) -> list[certificate.Summary]:
        return entries_of(self._checker.text, self._known)

    def _gap(
        self, prove: Callable[[int, int], None], low: int, high: int, *, is_long: bool
    ) -> Gap | None:
        self._names.prefers_long_messages = is_long
        try:
            prove(low, high)
        except Stuck as stuck:
            facts, length = stuck.facts or (), self._request.length
            least = self._cases.least(length, facts)
            lengths = [n for n in (least, least + 1, least + 300) if n <= high]
            return Gap(explained(stuck), tuple(lengths), not stuck.place or bool(stuck.objection))
        except OutOfTime as reason:
            return Gap(str(reason))
        return None


def entries_of(text: Text, known: dict[Place, list[Summary]]) -> list[certificate.Summary]:
    return [
        certificate.Summary(
            function=text.names[place.function],
            loop=place.loop,
            outer=summary.outer,
            when=summary.when.text if summary.when else None,
            turns=summary.turns.text,
            after=_written(summary.after),
            returns=list(map(_written, summary.returns)),
        )
        for place, summaries in known.items()
        for summary in sorted(summaries, key=lambda each: not each.outer)
    ]


def _written(changes: Changes) -> dict[str, str]:
    return {name: formula.text for name, formula in changes.items()}
