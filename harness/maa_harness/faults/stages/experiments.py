"""Placing a fault that no suspect explains, by what its wrong answers depend on.

Each stage sees only so much. The key and the prelude see no message, the reading of a message sees
no key, and the result sees only Z. The main loop alone sees both. Some laws also hold of the MAA
whatever its arithmetic, and a subject can be tested against itself on those.
"""

import itertools
from collections.abc import Collection, Sequence
from difflib import SequenceMatcher

from maa_harness.faults.evidence import Key, Probe
from maa_harness.faults.stages import collisions
from maa_harness.faults.stages.lab import Lab
from maa_harness.vectors.message import WORD, bytes_of, padded

PLAIN_MESSAGES = [bytes([letter] * 4) for letter in b"AKUZ"]
_LONG = bytes(b"A" * 4 * 40)


def on_a_grid(lab: Lab, probes: Sequence[Probe]) -> None:
    """The probes are some keys, each with the same messages."""
    wrong = set(lab.wrong(probes))
    keys, messages = (list(dict.fromkeys(column)) for column in zip(*probes, strict=True))
    failing = {key: {data for data in messages if Probe(key, data) in wrong} for key in keys}
    mixed = [key for key in keys if 0 < len(failing[key]) < len(messages)]
    good = [key for key in keys if not failing[key]]
    if len({frozenset(each) for each in failing.values()}) == 1 and mixed and len(keys) > 3:
        lab.find("message", "some messages are wrong under every key, and the rest under none")
    elif (mixed or not good) and collisions.is_function_of_z(lab, (mixed or keys)[0]):
        lab.find(
            "result",
            "Z is right, since messages with one Z get one answer, but that answer is not Z",
        )
    elif len({frozenset(failing[key]) for key in mixed}) > 1 and not _all_near(lab, wrong):
        lab.find(
            "main-loop",
            "whether a MAC is right depends on key and message together, as only a step does",
        )
    elif good and not mixed:
        by_key(lab, good[0], [key for key in keys if failing[key]])


def of_every_key(lab: Lab, keys: Sequence[Key]) -> None:
    """For a subject that no key makes right. Collisions show how much of it is right even so."""
    if collisions.reaches_the_right_state(lab, keys[0]):
        lab.sound.append(
            "the key, X0, Y0, V0, W and the main loop, since messages that should collide do"
        )
    elif collisions.comes_to_rest(lab, 0):
        lab.sound.append("X0 and Y0, since a block equal to both makes them zero")
        for name, value in (("MUL1", WORD), ("MUL2A", WORD - 1)):
            if not collisions.comes_to_rest(lab, value):
                lab.find("main-loop", f"a step changes {value:08X}, which {name} leaves as it is")
                return
        # A wrong V0 or W would spoil both halves. The second key rules out an accident.
        right = [it for it in "XY" if collisions.has_right_half(lab, keys[0], it)]
        if len(right) == 1 and collisions.has_right_half(lab, keys[-1], right[0]):
            (wrong,) = {"X", "Y"} - {*right}
            lab.find("main-loop", f"a step gives the right {right[0]}, but not the right {wrong}")


def _all_near(lab: Lab, wrong: Collection[Probe]) -> bool:
    """A fault in a step is scrambled by the steps after it, so most of its answers are far out."""

    def shared_digits(probe: Probe) -> int:
        given, due = (f"{z or 0:08X}" for z in (lab.ask(probe), lab.model.mac(*probe)))
        return sum(block.size for block in SequenceMatcher(a=given, b=due).get_matching_blocks())

    return len(wrong) > 5 and min(map(shared_digits, wrong)) > 4


def by_key(lab: Lab, good: Key, bad: Sequence[Key]) -> None:
    """For a subject that is right on short messages with one key, and wrong with others."""
    if lab.is_wrong(Probe(good, _LONG)):
        # V and W come from the key alone, and a long message takes V through all its rotations.
        lab.find("main-loop", "a key that is right for one block is wrong for forty")
    elif _is_another_key(lab, bad[0]) or _loses_a_bit(lab, bad[0]):
        lab.find("key", "some keys are taken for others")
    elif "main-loop" not in lab.stages:  # Otherwise it may be a MUL1 that the prelude shares.
        lab.find(
            "prelude", "some keys are wrong with every message, and are not taken for other keys"
        )


def _is_another_key(lab: Lab, key: Key) -> bool:
    given, data = bytes_of(*key), PLAIN_MESSAGES[0]
    others = [given[:at] + bytes([it]) + given[at + 1 :] for at in range(8) for it in range(256)]
    others += [
        given.replace(bytes([old]), bytes([new])) for old in set(given) for new in range(256)
    ]
    others += [given[n:] + given[:n] for n in range(8)]
    others += [
        bytes(itertools.chain(*it))
        for it in itertools.permutations(zip(given[::2], given[1::2], strict=True))
    ]
    answer = lab.ask(Probe(key, data))
    return any(lab.model.mac(divmod(int.from_bytes(it), 2**32), data) == answer for it in others)


def _loses_a_bit(lab: Lab, key: Key) -> bool:
    """Bytes that BYT changes are left alone, since a wrong BYT may well make two keys one."""
    given, data = bytes_of(*key), PLAIN_MESSAGES[0]
    for at, bit in itertools.product(range(8), (0x01, 0x10, 0x80)):
        other = given[:at] + bytes([given[at] ^ bit]) + given[at + 1 :]
        if {0x00, 0xFF}.isdisjoint(given + other):
            near = divmod(int.from_bytes(other), 2**32)
            if lab.ask(Probe(near, data)) == lab.ask(Probe(key, data)):
                return True
    return False


def of_padding(lab: Lab, probes: Sequence[Probe]) -> None:
    """Null bytes added by hand must change nothing."""
    for probe in probes:
        answers = {lab.ask(probe), lab.ask(probe._replace(data=padded(probe.data)))}
        if len(answers - {None}) > 1:
            late = len(probe.data) > 4 * lab.model.parameters.segment_blocks
            clause = "a partial block is not read as if it were padded with nulls"
            lab.find("message", "after the first segment, " * late + clause)


def of_chaining(lab: Lab, key: Key, data: bytes) -> None:
    """Z of the first segment, put in front of the rest, must give the MAC of the whole.

    That can be relied on only if Z is given, and blocks are read, in a way that is known.
    """
    size = 4 * lab.model.parameters.segment_blocks
    if (z := lab.ask(Probe(key, data[:size]))) is None:
        return
    chained = [lab.ask(Probe(key, bytes_of(z)[::order] + data[size:])) for order in (1, -1)]
    if lab.ask(Probe(key, data)) not in (None, *chained):
        lab.find("mode", "a second segment is not the MAC of the first one's Z and then its blocks")


def of_one_failure(lab: Lab, probe: Probe, good: Sequence[Key]) -> None:
    """For a wrong answer that no ordinary question has met."""
    key, data = probe
    segment = 4 * lab.model.parameters.segment_blocks
    if all(lab.is_wrong(Probe(key, other)) for other in PLAIN_MESSAGES):
        by_key(lab, good[0], [key])
    elif all(
        lab.is_wrong(Probe(other, data)) for other in good[: 1 if len(data) > 50 * segment else 3]
    ):
        if not lab.is_wrong(Probe(good[0], b"A" * len(data))):
            lab.find(
                "message",
                "some messages are wrong under every key, though others as long are right",
            )
        elif len(data) > segment:
            _of_length(lab, Probe(good[0], b"A" * len(data)))
    elif len(data) < segment and lab.is_wrong(Probe(key, padded(data) + PLAIN_MESSAGES[0])):
        lab.find(
            "main-loop",
            "one key and one message go wrong only together, and stay wrong when a block is added",
        )


def _of_length(lab: Lab, probe: Probe) -> None:
    key, data = probe
    for size in (
        size for power in range(10, 23) for size in (2**power, 2**power - 1) if size < len(data)
    ):
        if lab.ask(probe) in (
            lab.ask(Probe(key, data[:size])),
            lab.ask(Probe(key, data[: len(data) % size])),
        ):
            lab.find("message", f"only part of a message of more than {size:,} bytes is read")
            return
    # A length that is wrong only with a partial block is the reader's affair.
    if lab.is_wrong(Probe(key, padded(data))):
        lab.find(
            "mode", f"one segment is right, but {len(data):,} bytes are wrong whatever they hold"
        )
    else:  # Clear of a segment's start, where a miscount would look the same.
        is_near = len(data) % (4 * lab.model.parameters.segment_blocks) <= 4
        of_padding(lab, [Probe(key, data + b"A" * 20 * is_near)])
