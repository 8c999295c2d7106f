"""The MAC itself, as the driver runs it: on one block, on a few, and on any number.

A message of known length needs no induction, since its loops unroll. That covers the coda, which a
specification need not offer as a function of its own. Where induction falls short, it also says
how far the text is right, or finds an input on which it is not.
"""

import time
from functools import partial

import msgspec

from maa_harness.binding.bound import Binding
from maa_harness.binding.lowering import WORD
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.numbering import unsigned
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Assert, Invoke, Return
from maa_harness.compiler.core.traverse import reachable
from maa_harness.prove import reference
from maa_harness.prove.all_lengths import Gap, prove_all_lengths
from maa_harness.prove.deciding import execute
from maa_harness.prove.lemmas import Lemmas, Usage
from maa_harness.prove.running import Runner
from maa_harness.prove.verdicts import Finding, finding
from maa_harness.wording import count

_MOST_UNROLLED = 8
# Induction is one proof, but of many steps.
_TIME_FOR_INDUCTION = 8


class MacProver:
    def __init__(self, binding: Binding, lemmas: Lemmas, runner: Runner, seconds: float) -> None:
        self._binding, self._lemmas, self._runner, self._seconds = binding, lemmas, runner, seconds
        self._prover = Prover()
        self.proved_up_to = 0  # Blocks.
        self.rests_on_contracts = False

    def one_block(self) -> Finding:
        started = time.monotonic()
        if (found := self._runner.test_coda()).verdict == "tested":
            found = self._of_length("coda", 1)
        return msgspec.structs.replace(found, seconds=time.monotonic() - started)

    def any_length(self, *, limits_required: bool) -> list[Finding]:
        """The findings on the segment loop and, if there is one to give, on what is refused."""
        started, runner, usage = time.monotonic(), self._runner, Usage()
        if (tested := runner.test_segment_loop()).verdict != "tested":
            return [tested]
        if not self.proved_up_to:
            return [finding("segment-loop", "not proved", "it is not proved even of one block")]
        outcome = prove_all_lengths(
            self._binding,
            self._lemmas.contracts(usage),
            runner.parameters,
            self._prover,
            self._seconds * _TIME_FOR_INDUCTION,
            must_reach_limit=limits_required,
        )
        self.rests_on_contracts |= bool(usage.assumptions)
        if outcome.macs:
            loop = self._short_of_induction(outcome.macs, tested)
        else:
            self.proved_up_to = runner.parameters.max_blocks - outcome.refuses_the_longest
            loop = finding("segment-loop", *usage.verdict())
            claim = f"{loop.claim}, for 1 to {self.proved_up_to:,} blocks"
            loop = msgspec.structs.replace(loop, claim=claim)
        findings = [msgspec.structs.replace(loop, seconds=time.monotonic() - started)]
        if not outcome.refusals:
            findings.append(finding("limits", *usage.verdict()))
        elif limits_required:
            wrong = runner.disagreement_at(n for gap in outcome.refusals for n in gap.lengths)
            findings.append(
                wrong.finding("limits") if wrong else _unproved("limits", outcome.refusals)
            )
        return findings

    def _short_of_induction(self, gaps: list[Gap], tested: Finding) -> Finding:
        if wrong := self._runner.disagreement_at(n for gap in gaps for n in gap.lengths):
            return wrong.finding("segment-loop")
        for blocks in range(2, _MOST_UNROLLED + 1):
            if (found := self._of_length("segment-loop", blocks)).verdict == "refuted":
                return found
            if found.verdict != "proved":
                break
        found = _unproved("segment-loop", gaps)
        so_far = f"proved up to {count(self.proved_up_to, 'block')}, and tested {tested.detail}"
        verdict = found.verdict if self.proved_up_to == _MOST_UNROLLED else "not proved"
        return finding("segment-loop", verdict, f"{so_far}; {found.detail}")

    def _of_length(self, name: str, blocks: int) -> Finding:
        usage, definition = Usage(), partial(reference.short_mac, self._runner.parameters)
        try:
            run = execute(
                _on_blocks(self._binding, blocks), self._lemmas.contracts(usage), self._seconds
            )
            if not run.is_plainly(definition, self._prover):
                # With the operations' lemmas the question is small enough to find a counterexample.
                function = _on_blocks(self._binding, blocks)
                everything = set(reachable([function]))
                run = execute(
                    function,
                    self._lemmas.replacements(usage),
                    self._seconds,
                    self._callers(everything),
                )
                if wrong := run.confirmed(run.differs(definition), self._runner.mac_disagreement):
                    return wrong.finding(name)
        except RunError as reason:
            return finding(name, "not proved", f"mac: {reason}")
        found = finding(name, *usage.verdict())
        self.rests_on_contracts |= any(each.external for each in usage.assumptions)
        self.proved_up_to = blocks if found.verdict == "proved" else self.proved_up_to
        return found

    def _callers(self, functions: set[Function]) -> set[Function]:
        """Those whose shortcuts would go round a lemma."""
        replaced = self._lemmas.replacements(Usage()).keys()
        return {each for each in functions if not replaced.isdisjoint(reachable([each]))}


def _unproved(name: str, gaps: list[Gap]) -> Finding:
    """Merely "tested", if all that is against it is a shape that induction cannot follow."""
    gap = max(gaps, key=lambda each: each.is_suspect)
    where = f" at {count(gap.lengths[0], 'block')}" if gap.lengths else ""
    return finding(
        name,
        "not proved" if gap.is_suspect else "tested",
        f"induction stopped{where}: {gap.reason}",
    )


def _on_blocks(binding: Binding, blocks: int) -> Function:
    """From a key and so many blocks to the MAC. It fails if the message is refused."""
    mac, bits = binding.operations["mac"], binding.driver.message.bits
    j, k, *words = parameters = tuple(e.Variable(name, WORD) for name in "JK" + "M" * blocks)

    def apply(operator: e.Operator, x: e.Expression, y: int, width: int) -> e.Expression:
        return e.Primitive(operator, (x, e.Number(y, unsigned(33))), unsigned(width), mac.at)

    elements = [
        apply(e.Operator.MODULO, apply(e.Operator.DIVIDE, word, 2**low, 32), 2**bits, bits)
        for word in words
        for low in range(32 - bits, -1, -bits)
    ]
    message = binding.message_of(elements, e.Call)
    accepted, result = e.Variable("accepted", WORD), e.Variable("Z", WORD)
    body = (
        Invoke(binding.answer, (j, k, message), (accepted, result)),
        Assert(e.Equal(accepted, e.Number(1, WORD)), mac.at, "it is refused"),
        Return((result,)),
    )
    return Function(mac.name, mac.at, parameters, mac.results, body, origin=Origin.DERIVED)
