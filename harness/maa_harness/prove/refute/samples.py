"""Inputs for what is tested rather than proved. The same on every run."""

import itertools
import math
import random
from collections.abc import Sequence


def samples(ranges: Sequence[tuple[int, int]], count: int) -> list[tuple[int, ...]]:
    """Every input if there are at most `count`; else half at the edges and half at random."""
    if math.prod(high - low + 1 for low, high in ranges) <= count:
        return list(itertools.product(*(range(low, high + 1) for low, high in ranges)))
    generator = random.Random(0)
    edges = [_edges(low, high) for low, high in ranges]
    found = dict.fromkeys([tuple(low for low, _ in ranges), tuple(high for _, high in ranges)])
    for _ in range(count // 2):
        found[tuple(map(generator.choice, edges))] = None
    while len(found) < count:
        found[tuple(generator.randint(low, high) for low, high in ranges)] = None
    return list(found)


def _edges(low: int, high: int) -> list[int]:
    """Numbers at which a carry starts or stops, or that have octets of 00 or FF."""
    places = {place + up for place in range(0, high.bit_length() + 1, 8) for up in (-1, 0)} - {-1}
    near = {2**place + offset for place in places for offset in (-2, -1, 0, 1)}
    return sorted(x for x in near | {high - x for x in near} | {low} if low <= x <= high)
