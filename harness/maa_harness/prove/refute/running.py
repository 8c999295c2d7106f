"""Running the implementation itself: to test it, and to confirm what the solver finds."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from maa_harness.binding.signatures import PRIMITIVES, bits_of
from maa_harness.conformance.protocol import Reply, Request, format_results
from maa_harness.conformance.session import Session
from maa_harness.prove.refute.samples import samples
from maa_harness.prove.verdicts import Finding, finding
from maa_harness.vectors.message import WORD, Message, Recipe, bytes_of
from maa_harness.vectors.model import Case, Check, Demand, Parameters
from maa_harness.vectors.requests import computed_check, spell_request
from maa_harness.vectors.writing import vector_file

_SAMPLES = 300
_SLOW_SAMPLES = 8
_SECONDS = 120


@dataclass(frozen=True)
class Disagreement:
    check: Check
    reply: Reply

    @property
    def is_failure(self) -> bool:
        """Whether the implementation stopped, rather than gave another answer."""
        return self.reply.status == "error"

    def finding(self, name: str) -> Finding:
        operation, request = self.check.operation, spell_request(self.check)
        if self.reply.status not in ("ok", "refused", "error", "crash"):
            return finding(name, "not proved", f"`{request}` got {self.reply.text(operation)}")
        is_refusal = self.check.demand is Demand.REFUSAL
        expected = "a refusal" if is_refusal else format_results(operation, self.check.expected)
        detail = f"`{request}` must give {expected}; when run, it gave {self.reply.text(operation)}"
        case = Case(f"refutation-{operation}", "maa prove", (self.check,))
        return Finding(
            name, finding(name, "refuted").claim, "refuted", detail, 0, vector_file([case], {})
        )


class Runner:
    def __init__(self, session: Session, parameters: Parameters, *, slow: bool) -> None:
        self._session = session
        self.parameters = parameters
        self._slow = slow

    def disagreement(
        self, operation: str, inputs: tuple[int, ...], message: Message | None = None
    ) -> Disagreement | None:
        check = computed_check(operation, inputs, message, self.parameters)
        reply = self._session.ask(
            Request(operation, inputs, message.data if message else b""), _SECONDS
        )
        if check.demand is Demand.REFUSAL:
            return None if reply.status == "refused" else Disagreement(check, reply)
        if reply.status == "ok" and check.matches(reply.values):
            return None
        return Disagreement(check, reply)

    def samples_of(self, operation: str) -> list[tuple[int, ...]]:
        return self._samples([(0, 2 ** bits_of(name) - 1) for name in PRIMITIVES[operation].inputs])

    def test(self, operation: str, inputs: Sequence[tuple[int, ...]]) -> Disagreement | int:
        """The first disagreement on these inputs, or else how many there were."""
        return _first(self.disagreement(operation, each) for each in inputs) or len(inputs)

    def mac_disagreement(self, words: tuple[int, ...]) -> Disagreement | None:
        """On a key and then the blocks of a message."""
        return self.disagreement("mac", words[:2], Message.of(b"".join(map(bytes_of, words[2:]))))

    def disagreement_at(self, lengths: Iterable[int]) -> Disagreement | None:
        generator = random.Random(0)

        def trial(blocks: int) -> Disagreement | None:
            j, k, first, increment = (generator.getrandbits(32) for _ in range(4))
            message = Message.of(Recipe(blocks, first, increment) if blocks else b"")
            return self.disagreement("mac", (j, k), message)

        longest = (
            self.parameters.segment_blocks + 1 if self._slow else 2 * self.parameters.max_blocks
        )
        return _first(trial(blocks) for blocks in lengths if blocks <= longest)

    def test_coda(self) -> Finding:
        inputs = self._samples([(0, WORD)] * 3)
        if wrong := _first(map(self.mac_disagreement, inputs)):
            return wrong.finding("coda")
        return finding("coda", "tested", f"on {len(inputs)} inputs")

    def test_segment_loop(self) -> Finding:
        size = self.parameters.segment_blocks
        lengths = [1, size + 1]
        if not self._slow:
            lengths = [n * size + more for n in range(4) for more in (-1, 0, 1, 2) if n or more > 0]
        if wrong := self.disagreement_at(lengths):
            return wrong.finding("segment-loop")
        detail = f"on {len(lengths)} messages of up to {max(lengths):,} blocks"
        return finding("segment-loop", "tested", detail)

    def _samples(self, ranges: list[tuple[int, int]]) -> list[tuple[int, ...]]:
        return samples(ranges, _SLOW_SAMPLES if self._slow else _SAMPLES)


def _first(results: Iterable[Disagreement | None]) -> Disagreement | None:
    return next(filter(None, results), None)
