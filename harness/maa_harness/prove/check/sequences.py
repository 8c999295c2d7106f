"""Lemmas on lists: that a function is a length, a slice, a reversal or the like.

The range that `within` gives a list is that of its length, and a parameter with no range is an
element, which the function must not look into. The lemma's own summaries stand for its loops.
"""

import functools

from maa_harness.compiler.back.smt.induction.cases import Cases
from maa_harness.compiler.back.smt.induction.sequences import ListProof
from maa_harness.compiler.back.smt.induction.summaries import Induction
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.core.list_claims import ListClaim, is_list
from maa_harness.compiler.core.program import Function
from maa_harness.prove.check.certificate import Lemma
from maa_harness.prove.check.lemmas import parameter_names
from maa_harness.prove.check.mac import summaries_of
from maa_harness.prove.check.text import Refused, Text


class ListLemmas:
    def __init__(self, text: Text, prover: Prover, claims: dict[Function, ListClaim]) -> None:
        self._text, self._prover, self.claims = text, prover, claims

    def is_about_lists(self, lemma: Lemma) -> bool:
        parameters = self._text.function(lemma.function).parameters
        return lemma.relation is None and any(is_list(each.sort) for each in parameters)

    def add(self, lemma: Lemma) -> None:
        function = self._text.function(lemma.function)
        names = tuple(parameter_names(function).values())
        if lemma.let or lemma.checks or not len(lemma.gives) == len(function.results) == 1:
            raise Refused("a lemma on lists gives one result, and has no `let` or `checks`")
        if unknown := lemma.within.keys() - set(names):
            raise Refused(f"{min(unknown)!r} is not a parameter")
        claim = ListClaim(names, lemma.within, lemma.where, lemma.gives[0])
        induction = functools.partial(Induction, summaries_of(self._text, lemma.summaries))
        ListProof(function, claim, self.claims, Cases(self._prover), self._prover, induction).run()
        self.claims[function] = claim
