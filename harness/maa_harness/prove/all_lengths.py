"""The MAC of a message of any length: what the driver does, run with `induction`."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field

from maa_harness.binding.bound import Binding
from maa_harness.compiler.back.smt import logic, values
from maa_harness.compiler.back.smt.calls import Replacement
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.obligations import Obligation, record
from maa_harness.compiler.back.smt.paths import AllRunsFail, LimitReached, RunError
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.back.smt.values import Data, Value
from maa_harness.compiler.core.program import Function
from maa_harness.prove.induction import lists
from maa_harness.prove.induction.cases import Case, Cases, Doubt, Stop, Stuck
from maa_harness.prove.induction.executor import Failed
from maa_harness.prove.induction.indices import new_index, plus
from maa_harness.prove.induction.lists import Run
from maa_harness.prove.induction.recursion import RecursiveExecutor
from maa_harness.prove.induction.words import Name, Words
from maa_harness.vectors import Parameters

# The longest message that an engine holds.
LONGEST = 2**22
_REFUTED_AT_ONCE = 10
_MAX_GAPS = 6


@dataclass
class Gap:
    """Lengths for which something was not shown."""

    reason: str
    lengths: list[int] = field(default_factory=list)  # A few of them, to try.
    # It did not come out as the reference, or the time ran out. Otherwise its shape is the trouble.
    is_suspect: bool = False


@dataclass
class Outcome:
    macs: list[Gap]
    refusals: list[Gap]
    # Whether the longest valid message is refused, as other people's texts may have it.
    refuses_the_longest: bool = False


def prove_all_lengths(
    binding: Binding,
    replacements: Mapping[Function, Replacement],
    parameters: Parameters,
    prover: Prover,
    seconds: float,
    *,
    must_reach_limit: bool,
) -> Outcome:
    if binding.driver.message.of != "blocks":
        gap = Gap(f"induction needs a message of blocks, not of {binding.driver.message.of}")
        return Outcome([gap], [gap])
    if binding.message.link.builder or binding.message.end.builder:
        gap = Gap(f"a constructor of {binding.message.sort.name} has equations")
        return Outcome([gap], [gap])
    proof = _Proof(binding, replacements, parameters, prover, time.monotonic() + seconds)
    is_valid = logic.within(proof.length, 1, parameters.max_blocks)
    outcome = Outcome(
        proof.gaps(
            is_valid, refusal_from=LONGEST + 1 if must_reach_limit else parameters.max_blocks
        ),
        proof.gaps(logic.negate(is_valid), refusal_from=0),
    )
    outcome.refuses_the_longest = proof.has_refused_a_valid_message
    refuted = list(map(logic.all_of, proof.cases.refuted))
    for first in range(0, len(refuted), _REFUTED_AT_ONCE):
        some = logic.any_of(refuted[first : first + _REFUTED_AT_ONCE])
        record(Obligation(some, "no length or position meets any of these conditions"))
    return outcome


class _Proof:
    def __init__(
        self,
        binding: Binding,
        replacements: Mapping[Function, Replacement],
        parameters: Parameters,
        prover: Prover,
        deadline: float,
    ) -> None:
        self._binding, self._limit = binding, parameters.max_blocks
        self.length, self.cases = new_index(LONGEST), Cases(deadline)
        self._words = Words(self.cases, self.length, parameters, prover)
        self._executor = RecursiveExecutor(self.cases, self._words, prover, replacements, deadline)
        self._executor.suffix, self._executor.longest = self._suffix, LONGEST
        self._builder = Machine()
        self.has_refused_a_valid_message = False

    def gaps(self, lengths: Integer, refusal_from: int) -> list[Gap]:
        """Each of these lengths must have its MAC or, from some length on, be refused."""
        cases = self.cases

        def check() -> None:
            reply = self._reply()
            is_refusable = logic.less(refusal_from - 1, self.length)
            if reply is None:
                if not cases.decide(is_refusable):
                    raise _Wrong("it refuses a message that has a MAC")
                self.has_refused_a_valid_message |= bool(refusal_from)
            elif not refusal_from:
                raise _Wrong("it does not refuse an empty or over-long message")
            elif not cases.decide(self._words.is_mac(values.integer(reply))):
                raise _Wrong("its result was not shown to be the reference's")

        try:
            found = cases.explore(check, [lengths])
            if failures := self._builder.paths.failures:
                raise Doubt(f"a block may not be built: {failures[0].description}")
            return [self._gap(each) for each in found if each.outcome is not None][:_MAX_GAPS]
        except (RunError, Stuck, Doubt, AllRunsFail) as reason:
            is_suspect = isinstance(reason, LimitReached | Doubt)
            return [Gap(str(reason), is_suspect=is_suspect)]

    def _gap(self, case: Case[None]) -> Gap:
        lengths = [
            find(self.length, *case.conditions) for find in (self.cases.least, self.cases.example)
        ]
        is_suspect = not isinstance(case.outcome, Stuck)
        return Gap(str(case.outcome), lengths, is_suspect)

    def _reply(self) -> Value | None:
        """What compiler_driver.c does with a request. None is a refusal."""
        binding, executor, decide = self._binding, self._executor, self.cases.decide
        if not binding.message.may_be_empty and decide(logic.equal(self.length, 0)):
            return None
        message = self._suffix(plus(self.length, -len(binding.message.end.fields)))
        inputs = (*self._words.key, message)
        try:
            (verdict,) = executor.guarded(lambda: executor.call(binding.accepts, inputs))
            if not isinstance(verdict, int):
                raise _Wrong("whether it accepts a message depends on the blocks")
            if not verdict:
                return None
            results = executor.guarded(lambda: executor.call(binding.operations["mac"], inputs))
        except Failed as failure:
            refuses = failure.rules_out and binding.driver.preconditions_refuse
            if refuses and not decide(logic.within(self.length, 1, self._limit - 1)):
                return None
            raise
        return executor.progressions.settled(results)[0]

    def _suffix(self, count: Integer) -> Value:
        """The innermost links of the message, around its end."""
        binding, shape = self._binding, self._binding.message

        def block(depth: Integer) -> Integer:
            is_first_inmost = binding.driver.message.outermost == "last"
            position = depth if is_first_inmost else plus(plus(self.length, -1), depth, -1)
            return self._words.word(Name("block", (position,)))

        (end,) = self._builder.call(binding.start_message, (block(0),) * len(shape.end.fields))

        def cell(at: Integer) -> tuple[Value, ...]:
            depth = plus(plus(count, len(shape.end.fields) - 1), at, -1)
            (linked,) = self._builder.call(binding.extend_message, (block(depth), end))
            assert isinstance(linked, Data)
            return lists.split(linked)[0]

        return Run(self.cases, shape.link, count, cell, end)


class _Wrong(Stop):
    pass
