"""What failing `mac` calls have in common. Only counts are stated, never a cause.

A trait is a test on a call's key or message, such as "a partial last block". The traits that every
failing call has are ranked by how few passing calls have them too. One that no passing call has
separates the two exactly, and is reported alone. Otherwise the best two are reported with their
counts. A trait that more than half of the passing calls have says too little, and is left out.
"""

from collections.abc import Callable, Sequence

from maa_harness.faults.evidence import Fact, Observation, Probe
from maa_harness.vectors import Parameters
from maa_harness.vectors.message import bytes_of

_MAX_TRAITS_SHOWN = 2


def shared_traits(
    observations: Sequence[Observation], shrunk: Sequence[Observation], parameters: Parameters
) -> str:
    """A trait is stated only if the `shrunk` failures, which are not counted, have it too."""
    failing = [Fact.of(seen).probe for seen in observations if seen.failed]
    passing = [Fact.of(seen).probe for seen in observations if not seen.failed]
    everyone = [*failing, *(Fact.of(seen).probe for seen in shrunk)]
    if not passing:
        return "the one MAC asked for is wrong" if len(failing) == 1 else "every MAC is wrong"
    verb, each = ("is", "and it has") if len(failing) == 1 else ("are", "each with")
    tally = f"{len(failing)} of {len(observations)} MACs {verb} wrong"
    # The fewer passing calls have a trait too, the more it says.
    counted = sorted(
        (
            (sum(map(test, passing)), order, words)
            for order, (words, test) in enumerate(_traits(failing, everyone, parameters))
            if all(map(test, everyone))
        ),
    )
    telling = [(count, words) for count, _, words in counted if count <= len(passing) // 2]
    if not telling:
        return f"{tally}, with no telling trait of key or message"
    if telling[0][0] == 0:
        return f"{tally}: exactly those with {telling[0][1]}"
    stated = [f"{words} (as have {n} that pass)" for n, words in telling[:_MAX_TRAITS_SHOWN]]
    return f"{tally}, {each} {' and '.join(stated)}"


def _traits(
    failing: Sequence[Probe], everyone: Sequence[Probe], parameters: Parameters
) -> list[tuple[str, Callable[[Probe], bool]]]:
    segment = 4 * parameters.segment_blocks
    sizes = [len(it.data) for it in everyone]
    shortest, longest, key = min(sizes), max(sizes), bytes_of(*failing[0].key)
    traits: list[tuple[str, Callable[[Probe], bool]]] = [
        ("more than one segment", lambda it: len(it.data) > segment),
        ("more than one block", lambda it: len(it.data) > 4),
        ("a partial last block", lambda it: len(it.data) % 4 != 0),
        ("whole blocks only", lambda it: len(it.data) % 4 == 0),
        ("whole segments only", lambda it: len(it.data) % segment == 0),
        ("a byte 00 or FF in the key", lambda it: not {0, 0xFF}.isdisjoint(bytes_of(*it.key))),
        ("a byte above 7F in the message", lambda it: not it.data.isascii()),
        (f"a {shortest % 4}-byte last block", lambda it: len(it.data) % 4 == shortest % 4 != 0),
        (f"a message of {shortest:,} bytes or more", lambda it: len(it.data) >= shortest),
        (f"a {shortest:,}-byte message", lambda it: len(it.data) == shortest),
        (f"a message of {longest:,} bytes or less", lambda it: len(it.data) <= longest),
    ]
    if len(failing) == 1:  # Any single call has bytes that no other has.
        return traits
    traits.append((f"the key {key.hex().upper()}", lambda it: bytes_of(*it.key) == key))
    for place, byte in enumerate(key):
        traits.append((f"{byte:02X} as byte {place + 1} of the key", _key_has(place, {byte})))
        traits.append((f"00 or FF as byte {place + 1} of the key", _key_has(place, {0, 0xFF})))
    if all(it.data == failing[0].data for it in failing):
        return traits  # The cases aimed at keys share one message, whose bytes are a false trail.
    for byte in sorted(set(min(failing, key=lambda it: len(it.data)).data)):
        traits.append((f"a byte {byte:02X} in the message", _message_has(byte)))
    return traits


def _key_has(place: int, values: set[int]) -> Callable[[Probe], bool]:
    return lambda it: bytes_of(*it.key)[place] in values


def _message_has(byte: int) -> Callable[[Probe], bool]:
    return lambda it: byte in it.data
