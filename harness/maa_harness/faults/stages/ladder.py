"""The questions, in an order that brings one more stage into play each time.

A key of eight equal bytes hides how keys are read. A block of four equal letters hides byte order,
padding and segments. What is still wrong then is in the arithmetic, the coda or the result.
"""

import contextlib
import random
from collections.abc import Sequence

from maa_harness.faults.evidence import STAGES, Fact, Key, NoAnswer, Observation, Probe, Witness
from maa_harness.faults.search import SHORT_BLOCKS
from maa_harness.faults.stages import experiments
from maa_harness.faults.stages.experiments import PLAIN_MESSAGES
from maa_harness.faults.stages.lab import Lab
from maa_harness.vectors import Parameters
from maa_harness.vectors.message import padded

_EVEN_KEYS = [(byte * 0x01010101,) * 2 for byte in range(0x22, 0x7F, 4)]
_PARTIAL_SIZES = (1, 2, 3, 5, 6, 7)
_MAX_REASKED = 14
_MAX_FOLLOWED = 6


def climb(witness: Witness, observations: Sequence[Observation], parameters: Parameters) -> Lab:
    """`observations` are the answers to messages that have a MAC."""
    lab = Lab(witness, parameters)
    seen = [each for each in observations if each.answer is not None]
    with contextlib.suppress(NoAnswer):
        _look_for_memory(lab, seen)
        climbed = _Ladder(lab).climb()
        if not lab.wrong(climbed) and all(each.is_explained for each in lab.findings):
            _follow(lab, list(map(Fact.of, seen)))
    return lab


def _look_for_memory(lab: Lab, observations: Sequence[Observation]) -> None:
    failures = [it for it in observations if it.failed and it.check.blocks < SHORT_BLOCKS]
    # Some cases are made to show leaks. Any others are spread over the run.
    aimed = [it for it in failures if len(it.case.checks) > 1][-_MAX_REASKED:]
    asked = [*aimed, *failures[:: len(failures) // _MAX_REASKED + 1]]
    # Backwards, each call has another past, so a few can share a new process.
    for n, each in enumerate(reversed(asked)):
        if (lab.ask_again(Fact.of(each).probe, afresh=n % 5 == 0),) != each.answer:
            clause = "a request gets one answer in a new process, and another after earlier calls"
            lab.find("state", clause)
            return


class _Ladder:
    """Each rung says whether the ones above it can still be trusted."""

    def __init__(self, lab: Lab) -> None:
        self._lab, self._chance = lab, random.Random(0)
        self._climbed: list[Probe] = []
        self._few = 4 if "state" in lab.stages else 1  # Each question then costs a new process.
        self._even_keys, self._plain = _EVEN_KEYS[:: self._few], PLAIN_MESSAGES[:: self._few]
        self._segment = 4 * lab.model.parameters.segment_blocks

    def climb(self) -> list[Probe]:
        """Returns the questions of the rungs that it reached."""
        if self._one_plain_block():
            self._any_key()
        keys = self._trusted_keys()
        if keys and self._any_one_block(keys) and self._whole_blocks(keys):
            self._padding(keys[0])
            self._segments(keys[0])
        else:
            self._laws_alone((keys or _EVEN_KEYS)[0])
        experiments.of_padding(self._lab, self._late_partial((keys or _EVEN_KEYS)[0]))
        return self._climbed

    def _one_plain_block(self) -> bool:
        lab, probes = self._lab, _grid(self._even_keys, self._plain)
        if self._fits("one plain block", probes, STAGES):
            return True
        known = len(lab.findings)
        experiments.on_a_grid(lab, probes)
        if known == len(lab.findings):
            lab.explain(probes, STAGES, in_pairs=True)
            if not self._good_keys():
                experiments.of_every_key(lab, self._even_keys)
        return not lab.wrong(probes)

    def _any_key(self) -> None:
        lab = self._lab
        keys = [self._key(it) for it in (b"", b"\x00\xff") for _ in range(16 // self._few)]
        probes = _grid([_EVEN_KEYS[0], *keys], self._plain)
        if not self._fits("any key", probes, STAGES):
            experiments.on_a_grid(lab, probes)
            if all(map(lab.is_wrong, _grid(keys, self._plain[:1]))):
                # What fits only where J equals K may be a coincidence of such keys.
                lab.findings = [each for each in lab.findings if not each.is_explained]

    def _good_keys(self) -> list[Key]:
        return [key for key in self._even_keys if not self._lab.wrong(_grid([key], self._plain))]

    def _trusted_keys(self) -> list[Key]:
        """A fault that only some keys meet need not stand in the way of the rest."""
        lab = self._lab
        is_lost = lab.stages & {"main-loop", "result"} and lab.wrong(self._climbed)
        return [] if is_lost else self._good_keys()[:4]

    def _any_one_block(self, keys: list[Key]) -> bool:
        blocks = [self._chance.randbytes(4) for _ in range(6)]
        blocks += [b"\0\0\r\n", b" a\0Z", b"\0\0\0\1", b"Ab1~"]
        probes = _grid(keys, [self._plain[0], *blocks[:: self._few]])
        if self._fits("any one block", probes, STAGES):
            return True
        experiments.on_a_grid(self._lab, probes)
        return "message" in self._lab.stages  # The blocks of letters above hide such a fault.

    def _whole_blocks(self, keys: list[Key]) -> bool:
        several = [self._letters(4 * count) for count in (1, 2, 3, 8, 33, 70)]
        if self._fits("whole blocks", _grid(keys[:2], several), ("message", "main-loop", "mode")):
            return True
        self._by_length(several)
        return False

    def _padding(self, key: Key) -> None:
        probes = self._of_sizes(key, _PARTIAL_SIZES)
        if not self._fits("padding", probes, ("message",)):
            experiments.of_padding(self._lab, probes)

    def _segments(self, key: Key) -> None:
        lab, one = self._lab, self._segment
        sizes = (one // 2 + 4, one - 4, one, one + 4, one + 8, 2 * one, 2 * one + 4, 3 * one + 8)
        probes = self._of_sizes(key, sizes)
        if self._fits("segments", probes, ("mode", "message")) or lab.wrong(probes[:2]):
            return
        # If partial blocks are right there, so is the chaining: the whole ones are being padded.
        late = self._late_partial(key)
        if lab.wrong(late) or not lab.wrong(it._replace(data=padded(it.data)) for it in late):
            size = len(lab.wrong(probes)[0].data)
            lab.find("mode", f"a short segment is right, but not {size:,} bytes")

    def _late_partial(self, key: Key) -> list[Probe]:
        """These sizes are clear of a segment's end, where a miscount would look the same."""
        sizes = [n * self._segment + 20 + extra for n in (1, 2) for extra in (1, 2, 3)]
        return self._of_sizes(key, sizes)

    def _laws_alone(self, key: Key) -> None:
        """Where the model is of no more use, the subject can still be compared with itself."""
        lab = self._lab
        experiments.of_padding(lab, self._of_sizes(key, _PARTIAL_SIZES))
        if lab.stages & {"main-loop", "prelude", "key"} and "result" not in lab.stages:
            experiments.of_chaining(lab, key, self._letters(self._segment + 8))

    def _fits(self, name: str, probes: list[Probe], stages: Sequence[str]) -> bool:
        """Whether the model gives all these answers, with faults in these stages if need be."""
        lab = self._lab
        if not lab.wrong(probes) and not lab.findings:
            lab.sound.append(name)
        self._climbed += probes
        return lab.explain(probes, stages)

    def _of_sizes(self, key: Key, sizes: Sequence[int]) -> list[Probe]:
        return [Probe(key, self._letters(size)) for size in sizes]

    def _by_length(self, messages: Sequence[bytes]) -> None:
        """A rare fault of the step shows after enough steps, and sooner with some keys."""
        lab = self._lab
        patterns = {
            tuple(lab.is_wrong(Probe(key, it)) for it in messages)
            for key in _EVEN_KEYS[:: 2 * self._few]
        }
        if len(patterns) > 2 or (len(patterns) == 2 and lab.stages.isdisjoint(("key", "prelude"))):
            lab.find("main-loop", "the length at which MACs go wrong differs from key to key")

    def _key(self, awkward: bytes) -> Key:
        chance = self._chance
        data = [
            chance.choice(awkward) if awkward and chance.random() < 0.3 else chance.randint(1, 254)
            for _ in range(8)
        ]
        return divmod(int.from_bytes(data), 2**32)

    def _letters(self, size: int) -> bytes:
        """Each block is one letter, so that a fault in reading blocks stays hidden."""
        return b"".join(
            bytes([self._chance.randint(0x41, 0x5A)] * 4) for _ in range(size // 4 + 1)
        )[:size]


def _grid(keys: Sequence[Key], messages: Sequence[bytes]) -> list[Probe]:
    return [Probe(key, data) for key in keys for data in messages]


def _follow(lab: Lab, facts: Sequence[Fact]) -> None:
    """The vectors meet rare faults that the ladder does not."""
    failures = sorted((it for it in facts if it.is_wrong), key=lambda it: len(it.probe.data))
    lab.answers |= {it.probe: it.z for it in facts if it.cost < SHORT_BLOCKS}
    short = lab.wrong(it.probe for it in failures if it.cost < SHORT_BLOCKS)
    if short and lab.explain([it for it in short if len(it.data) <= 64] or short[:3], STAGES):
        short = lab.wrong(short)
    long = [it.probe for it in failures if it.cost >= SHORT_BLOCKS][:1]
    left = short[:: len(short) // _MAX_FOLLOWED + 1] or lab.wrong(long)
    # The main loop first: the prelude shares its MUL1, and is not to be blamed for that.
    for probe in sorted(left, key=lambda it: lab.is_wrong(Probe(it.key, PLAIN_MESSAGES[0]))):
        experiments.of_one_failure(lab, probe, _EVEN_KEYS)
