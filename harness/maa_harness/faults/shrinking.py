"""Shrinking a failed check to a small one that still fails in a new process.

The check is first repeated alone, after a restart. If it fails again, its message is cut to a short
prefix that fails, by trying 1 to 8 bytes and then bisecting. Then a plain key and null bytes are
tried, and each change is kept if the failure stays. The reference gives the expected MAC of each
new input. The result is confirmed after another restart, or else the original is reported.

If the check passes alone, the failure depends on earlier calls. It is repeated after the last 1, 2,
4, 16 and 64 of them, until it comes back. Of up to 16 calls, those that it does not need are then
dropped one by one.
"""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from maa_harness.faults.catalogue.fault import Fault
from maa_harness.faults.evidence import NoAnswer, Observation, Witness
from maa_harness.vectors import Check, Demand, Message, Parameters, Recipe

_MAX_HISTORY = 64
# What the reference may compute for one diagnosis.
_MAX_COMPUTED_BLOCKS = 3_000_000
_MAX_BLANKED_BYTES = 16
_PLAIN_KEY = 0x01010101, 0x01010101


@dataclass(frozen=True)
class Reproduction:
    before: tuple[Check, ...]
    """The calls that must come first, if the failure depends on any."""
    failure: Observation
    neighbours: tuple[Observation, ...] = ()
    """The two answers on either side of the length at which the failure sets in."""


class Shrinker:
    def __init__(self, witness: Witness, parameters: Parameters) -> None:
        self._witness = witness
        self._reference = Fault(parameters)  # Nothing is replaced: it is the reference, made quick.
        self._blocks_left = _MAX_COMPUTED_BLOCKS

    def reproduce(self, failure: Observation, history: Sequence[Check]) -> Reproduction | None:
        """None if the failure does not come back, alone or after the calls in `history`."""
        try:
            if alone := self._recurs(failure, []):
                return self._shrink(alone)
            return self._with_history(failure, list(history[-_MAX_HISTORY:]))
        except NoAnswer:
            return None

    def _recurs(self, failure: Observation, before: Sequence[Check]) -> Observation | None:
        self._witness.restart()
        for check in before:
            self._witness.ask(check)
        answer = self._witness.ask(failure.check)
        refusal = failure.check.demand is Demand.REFUSAL
        right = refusal if answer is None else failure.check.matches(answer)
        return None if right else replace(failure, answer=answer)

    def _with_history(self, failure: Observation, history: list[Check]) -> Reproduction | None:
        for count in (1, 2, 4, 16, _MAX_HISTORY):
            before = history[-count:]
            if again := self._recurs(failure, before):
                for index in reversed(range(len(before) if count <= 16 else 0)):
                    fewer = before[:index] + before[index + 1 :]
                    if fewer and (shorter := self._recurs(failure, fewer)):
                        before, again = fewer, shorter
                return Reproduction(tuple(before), again)
        return None

    def _shrink(self, failure: Observation) -> Reproduction:
        if failure.check.message is None or failure.check.demand is not Demand.RESULT:
            return Reproduction((), failure)
        steps = [Reproduction((), failure)]
        with contextlib.suppress(NoAnswer):
            steps += self._shortened(failure)
            for simpler in self._simplified(steps[-1].failure):
                steps.append(replace(steps[-1], failure=simpler))
        # The shrinking ran in one process, so the result must be confirmed in a new one.
        with contextlib.suppress(NoAnswer):
            if len(steps) > 1 and self._recurs(steps[-1].failure, []):
                return steps[-1]
        return steps[0]

    def _shortened(self, failure: Observation) -> Iterator[Reproduction]:
        """The shortest failing start of the message: a few small sizes, then bisection."""
        message = _message(failure)
        passing, low, high = None, 0, message.size
        small = iter(range(1, 9))
        while high - low > 1 and self._blocks_left > 0:
            size = next(small, (low + high) // 2)
            seen = self._try(failure, failure.check.inputs, message.prefix(size))
            if seen.failed:
                failure, high = seen, size
            else:
                passing, low = seen, size
            yield Reproduction((), failure, (passing, failure) if passing else (failure,))

    def _simplified(self, failure: Observation) -> Iterator[Observation]:
        """The same failure with a plain key, and with as many null bytes as it allows."""
        size = _message(failure).size
        nulls = Message.of(Recipe(size // 4 + 1, 0, 0)).prefix(size)
        blank = Message.of(nulls.data) if size <= _MAX_BLANKED_BYTES else nulls
        if self._blocks_left <= 0:
            return
        if (seen := self._try(failure, _PLAIN_KEY, _message(failure))).failed:
            yield (failure := seen)
        if (seen := self._try(failure, failure.check.inputs, blank)).failed:
            yield seen
            return
        for index in range(size if size <= _MAX_BLANKED_BYTES else 0):
            data = _message(failure).data
            blanked = Message.of(data[:index] + b"\0" + data[index + 1 :])
            if data[index] and (seen := self._try(failure, failure.check.inputs, blanked)).failed:
                yield (failure := seen)

    def _try(self, like: Observation, key: tuple[int, ...], message: Message) -> Observation:
        check = Check("mac", key, (None,), message)
        answer = self._witness.ask(check)
        if answer is None:
            return Observation(like.case, check, answer, failed=True)
        if like.answer is None:  # A refusal is being shrunk, and this input is accepted.
            return Observation(like.case, check, answer, failed=False)
        self._blocks_left -= check.blocks
        check = replace(check, expected=self._reference.answer(check) or (None,))
        return Observation(like.case, check, answer, not check.matches(answer))


def _message(seen: Observation) -> Message:
    assert seen.check.message is not None
    return seen.check.message
