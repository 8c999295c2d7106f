"""Proving a guess, with an induction that finds its own summaries."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace

from maa_harness.compiler.back.smt.induction.data import Datum
from maa_harness.compiler.back.smt.induction.executor import Failed
from maa_harness.compiler.back.smt.induction.indices import Linear, Stuck, symbols_in
from maa_harness.compiler.back.smt.induction.places import Place
from maa_harness.compiler.back.smt.induction.sequences import ListProof
from maa_harness.compiler.back.smt.induction.summaries import Summary
from maa_harness.compiler.back.smt.induction.words import Words
from maa_harness.compiler.back.smt.paths import LimitReached
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.core.list_claims import ListClaim, is_list
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.passes.invariants.example import GuidedCases
from maa_harness.compiler.passes.invariants.learning import Learner

_MAX_ATTEMPTS = 5
# A function that fails on a shorter list than this has a fault, and not a limit.
_LEAST_LIMIT = 100


class _Cases(GuidedCases):
    """A test of a quotient, as in a type's invariant, does not end the run of like turns."""

    def is_natural(self, form: Linear) -> bool:
        if self.example is None or not any(each.division for each in symbols_in(form)):
            return super().is_natural(form)
        return self.value(form) >= 0


class _Elements:
    """The vocabulary of a proof whose only words are the elements of its lists."""

    def __init__(self, words: Words, cases: GuidedCases, wishes: Mapping[str, int]) -> None:
        self._words, self._cases, self._wishes = words, cases, wishes

    def wishes(self, symbol: str) -> Sequence[int]:
        return self._wishes.get(symbol, 7), 4, 2

    def fingerprint(self, word: Integer) -> object:
        name = self._words.names.get(word)
        return tuple(map(self._cases.value, name.indices)) if name else word

    def name(
        self, word: Integer, further: Mapping[str, Integer], bases: Mapping[str, int], *third: Datum
    ) -> None:
        return None

    def is_plain(self, word: Integer) -> bool:
        return True


class Attempt:
    def __init__(
        self,
        function: Function,
        claim: ListClaim,
        known: Mapping[Function, ListClaim],
        prover: Prover,
    ) -> None:
        self.summaries: dict[Place, list[Summary]] = {}
        self.cases, learner = _Cases(prover), functools.partial(Learner, self.summaries)
        self.proof = proof = ListProof(function, claim, known, self.cases, prover, learner)
        # In the example, a number lies well inside a list, and no two sizes are close.
        wishes = {
            f"t{number}": (90 + 40 * number if is_list(each.sort) else 29)
            for number, each in enumerate(function.parameters, 1)
        }
        assert isinstance(proof.induction, Learner)
        proof.induction.executor = proof.executor
        proof.induction.vocabulary = _Elements(proof.words, self.cases, wishes)


def proved(
    function: Function, claim: ListClaim, known: Mapping[Function, ListClaim], prover: Prover
) -> ListClaim | None:
    """The claim, cut down to the lengths that the function's own checks allow; or None."""
    pairs = zip(claim.names, function.parameters, strict=True)
    lists = [name for name, each in pairs if name in claim.within and is_list(each.sort)]
    for _ in range(_MAX_ATTEMPTS):
        try:
            attempt = Attempt(function, claim, known, prover)
            try:
                attempt.proof.run()
            except Stuck as stuck:
                if not (failure := _failure_in(stuck)):
                    return None
                sizes, facts = attempt.proof.sizes, failure.facts or ()
                limit, name = max((attempt.cases.least(sizes[x], facts), x) for x in lists)
            else:
                return claim
        except LimitReached:
            return None
        if limit < _LEAST_LIMIT:
            return None
        claim = replace(claim, within={**claim.within, name: (claim.within[name][0], limit - 1)})
    return None


def _failure_in(stuck: Stuck | None) -> Failed | None:
    return stuck if stuck is None or isinstance(stuck, Failed) else _failure_in(stuck.objection)
