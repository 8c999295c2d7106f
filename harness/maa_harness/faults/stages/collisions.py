"""Messages that the model gives one MAC. A subject that does too shares what made them collide.

The birthday paradox finds two with one Z in a fraction of a second. Two with one state would take
2^32 trials, were it not that a block equal to X makes the next X zero: only Y is left to collide.

Half of a step can be tested without the other. MUL1 leaves 0 and 2^32 - 1 as they are, whatever
the multiplier, and MUL2A leaves 0 and 2^32 - 2. Blocks of those two values therefore hold X, or Y,
to those two values, while the other register goes its own way until it collides.
"""

import itertools
import random
from collections.abc import Callable, Iterator

from maa_harness.faults.evidence import Key, Probe
from maa_harness.faults.stages.lab import Lab
from maa_harness.vectors.message import WORD, bytes_of
from maa_harness.vectors.reference import Prelude

_MAX_TRIALS = 400_000
_ENOUGH_PAIRS = 5
_MAX_DEPTH = 20
# For each value that a multiplication leaves alone, a key with that value as X0 xor Y0. They were
# found by the birthday paradox, since X0 comes from J and Y0 from K.
RESTING_KEYS = {
    0x00000000: (0x77494D42, 0x794F5778),
    0xFFFFFFFE: (0x43374140, 0x4553606F),
    0xFFFFFFFF: (0x7140365A, 0x503D7734),
}
_Pair = tuple[list[int], list[int]]


def _pairs(trial: Callable[[int], tuple[int, list[int]]]) -> Iterator[_Pair]:
    chance = random.Random(0)
    seen: dict[int, list[int]] = {}
    for _ in range(_MAX_TRIALS):
        outcome, blocks = trial(chance.getrandbits(32))
        if seen.setdefault(outcome, blocks) != blocks:
            yield seen[outcome], blocks


def _asked(lab: Lab, key: Key, pairs: list[_Pair]) -> Iterator[tuple[Probe, int]]:
    """One of each pair that the subject gives one MAC, in whichever byte order it reads blocks."""
    for pair in pairs:
        for order in (1, -1):
            one, other = (
                Probe(key, b"".join(bytes_of(it)[::order] for it in each)) for each in pair
            )
            if (z := lab.ask(one)) is not None and z == lab.ask(other):
                yield one, z


def is_function_of_z(lab: Lab, key: Key) -> bool:
    """Whether wrong answers follow from the right Z alone."""
    core, start = lab.model.core, lab.model.start(key)
    alike: list[tuple[Probe, int]] = []
    for pair in _pairs(lambda block: (core.segment(start, [block]), [block])):
        if not (found := next(_asked(lab, key, [pair]), None)):
            return False
        alike.append(found)
        varies = len({z for _, z in alike}) >= _ENOUGH_PAIRS
        if varies and any(lab.is_wrong(probe) for probe, _ in alike):
            return True
    return False


def reaches_the_right_state(lab: Lab, key: Key) -> bool:
    """Whether X and Y are right before the coda."""
    core, start = lab.model.core, lab.model.start(key)

    def trial(block: int) -> tuple[int, list[int]]:
        blocks = [block, core.run(start, [block])[0]]
        return core.run(start, blocks)[1], blocks

    pairs = list(itertools.islice(_pairs(trial), 2))
    alike = list(_asked(lab, key, pairs))
    return len({z for _, z in alike}) == len(pairs) > 1


def has_right_half(lab: Lab, key: Key, register: str) -> bool:
    """Whether the steps give the right "X", or "Y", while the other is held still."""
    core, start = lab.model.core, lab.model.start(key)
    first, still = (start.y0, WORD - 1) if register == "X" else (start.x0, WORD)
    # Each state at one depth, with the choices of block that lead to it as the bits of a number.
    level = {core.run(start, [first]): 0}
    for depth in range(1, _MAX_DEPTH):
        level, before = {}, level
        for ((x, y, v), path), bit in itertools.product(before.items(), (0, 1)):
            state, own = core.run(Prelude(x, y, v, *start[3:]), [bit * still]), 2 * path + bit
            if (rival := level.setdefault(state, own)) != own:
                one, other = (
                    [first, *(still * (it >> at & 1) for at in reversed(range(depth)))]
                    for it in (own, rival)
                )
                return _collide(lab, key, one, other)
    return False


def comes_to_rest(lab: Lab, value: int) -> bool:
    """Whether null blocks leave one register at zero and the other at `value`.

    If they do, then 32 more of them change nothing, since V has come full circle.
    """
    key = RESTING_KEYS[value]
    start = lab.model.start(key)
    first = start.y0 if value == WORD else start.x0
    return _collide(lab, key, [first, *[0] * 32, 1], [first, *[0] * 64, 1])


def _collide(lab: Lab, key: Key, one: list[int], other: list[int]) -> bool:
    """They must cease to with another first block, or the subject may just be ignoring blocks."""
    control = [one[0] ^ 0x10, *one[1:]], [other[0] ^ 0x10, *other[1:]]
    return any(_asked(lab, key, [(one, other)])) and not any(_asked(lab, key, [control]))
