"""Checking a certificate, one entry at a time. What is accepted is kept, and nothing else."""

import contextlib
import functools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from maa_harness.compiler.back.smt import logic
from maa_harness.compiler.back.smt.induction.cases import Cases
from maa_harness.compiler.back.smt.induction.formulas import BUILT_IN, word
from maa_harness.compiler.back.smt.induction.indices import Index, Stuck
from maa_harness.compiler.back.smt.induction.summaries import Induction
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.core.program import Function
from maa_harness.prove import reference
from maa_harness.prove.check import mac, operations
from maa_harness.prove.check.certificate import Certificate, Lemma, MacClaim
from maa_harness.prove.check.lemmas import Lemmas
from maa_harness.prove.check.mac import Request
from maa_harness.prove.check.operations import OWN_DEPTH, Run, run_on_all_inputs
from maa_harness.prove.check.sequences import ListLemmas
from maa_harness.prove.check.text import Refused, Text
from maa_harness.prove.reference import Definition, Words
from maa_harness.vectors.model import Parameters

FORMAT = 1


class Equality(NamedTuple):
    """That an operation cannot fail, and equals the reference's."""

    is_narrowed: bool  # Only where its own precondition holds.
    # It calls the text's MUL2A, and always with an operand below 2^31.
    has_small_operands: bool


class Checker:
    """Each step raises Refused unless it goes through."""

    def __init__(self, text: Text, constants: Parameters) -> None:
        self.text, self.constants, self.prover = text, constants, Prover()
        self.accepted = Certificate(format=FORMAT)
        self.equalities: dict[str, Equality] = {}
        # If it is a list, each step is added, with what the solver showed for it.
        self.steps: list[tuple[str, list[object]]] | None = None
        self._definitions = reference.definitions(constants)
        known = {name: functools.partial(self._apply, name) for name in self._definitions}
        self.lemmas = Lemmas(text, self.prover, {**BUILT_IN, **known})
        self.lists = ListLemmas(text, self.prover, self.lemmas.on_lists)

    def check(self, certificate: Certificate) -> None:
        for lemma in certificate.replacements:
            self.replacement(lemma)
        for lemma in certificate.lemmas:
            self.lemma(lemma)
        for name in certificate.operations:
            self.operation(name)
        if certificate.mac:
            self.mac(certificate.mac)

    def replacement(self, lemma: Lemma) -> None:
        part = f"relation {lemma.relation} in " if lemma.relation is not None else ""
        with self._step(f"the replacement of {part}{lemma.function}"):
            if self.lists.is_about_lists(lemma):
                self.lists.add(lemma)
            else:
                self.lemmas.add_replacement(lemma)
        self.accepted.replacements.append(lemma)

    def lemma(self, lemma: Lemma) -> None:
        with self._step(f"the lemma on {lemma.function}"):
            if lemma.relation is not None:
                raise Refused("a relation belongs among the replacements")
            self.lemmas.add_cut(lemma)
        self.accepted.lemmas.append(lemma)

    def run(self, function: Function, operation: str | None = None) -> Run:
        return run_on_all_inputs(function, self.lemmas.executor(opened=OWN_DEPTH), operation)

    def operation(self, name: str) -> None:
        with self._step(f"the operation {name}"):
            if name not in self.text.operations:
                raise Refused("the text has no such operation")
            function, prover = self.text.operations[name], self.prover
            run = self.run(function, name)
            operations.prove_equal(run, self._definitions[name](run.inputs), prover)
            is_narrowed = not prover.never("its precondition always holds", run.excluded)
            is_small = False
            if name == "step" and (mul2a := self.text.operations.get("mul2a")):
                with contextlib.suppress(RunError):
                    is_small = operations.has_small_operands(function, mul2a, self.lemmas, prover)
        self.equalities[name] = Equality(is_narrowed, is_small)
        self.accepted.operations.append(name)

    def formula(self, function: Function, definition: Definition) -> None:
        """That a function on numbers is what a driver file says."""
        with self._step(f"the formula for {function.name}"):
            run = self.run(function)
            wanted = definition(run.inputs)
            is_plain = run.results and self.prover.equal("a formula holds", *run.results, *wanted)
            operations.prove_equal(
                run._replace(results=wanted) if is_plain else run, wanted, self.prover
            )

    def theorem(self, name: str) -> None:
        """About the reference: the congruence of `mul1` or `mul2`, or when `mul2a` is `mul2`."""
        with self._step(f"the theorem on the reference's {name}"):
            if name in operations.DEFICITS:
                holds = operations.is_congruent_to_product(name, self.prover)
            else:
                holds = operations.mul2a_is_mul2_on_small_operands(self.prover)
            if not holds:
                raise Refused("it could not be shown")

    def mac(self, claim: MacClaim) -> None:
        (low, high), longest = claim.lengths, self.constants.max_blocks
        with self._step(f"the MAC of {low:,} to {high:,} blocks"):
            if not self.text.requests or not 1 == low <= high <= longest:
                raise Refused(f"the lengths must run from 1 to at most {longest:,}")
            # The standard lets a text refuse the greatest length, but no shorter one.
            if claim.refuses_others and high < longest - 1:
                raise Refused(f"a message of {high + 1:,} blocks must not be refused")
            summaries = mac.summaries_of(self.text, claim.summaries)
            induction, cases = functools.partial(Induction, summaries), Cases(self.prover)
            unknown = self.request(cases, cases.symbol("n", mac.LONGEST), induction)
            few = [
                self.request(cases, n, induction)
                for n in range(1, min(high, mac.MOST_UNROLLED) + 1)
            ]
            for request in few if high <= mac.MOST_UNROLLED else [unknown]:
                request.is_accepted(low, high)
                request.has_its_mac(low, high)
        if claim.refuses_others:
            with self._step("the refusal of other lengths"):
                self.request(cases, 0, induction).is_refused(0, 0)
                unknown.is_refused(high + 1, mac.LONGEST)
        self.accepted.mac = claim

    def request(self, cases: Cases, length: Index, induction: Callable[..., Induction]) -> Request:
        assert self.text.requests
        return Request(self.text.requests, self.lemmas, self.constants, cases, length, induction)

    def _apply(self, name: str, *arguments: object) -> Integer | Words:
        """An operation of the reference, as a formula calls it."""
        words = tuple(word(each, 0) for each in arguments)
        if any(logic.less(each, 2**32) != 1 for each in words):
            raise Refused(f"an argument of {name} may not be a word")
        results = self._definitions[name](words)
        return results[0] if len(results) == 1 else results

    @contextlib.contextmanager
    def _step(self, title: str) -> Iterator[None]:
        log: list[object] = []
        self.prover.log = None if self.steps is None else log
        try:
            yield
        except (Refused, RunError) as reason:
            raise Refused(f"{title}: {explained(reason)}") from reason
        if self.steps is not None:
            self.steps.append((title, log))


def explained(reason: Exception) -> str:
    if not isinstance(reason, Stuck) or not reason.place:
        return str(reason)
    tried = f"; of the last one tried, {explained(reason.objection)}" if reason.objection else ""
    return f"in {reason.place}, {reason}{tried}"
