"""Choosing cases by id or tag, and making seeded random ones."""

import difflib
import fnmatch
import random
from collections.abc import Collection, Sequence

from maa_harness.system.errors import SetupError
from maa_harness.vectors import Case, Message, Parameters
from maa_harness.vectors.message import BLOCK_BYTES
from maa_harness.vectors.requests import computed_check

MAX_RANDOM_CASES = 100_000

_AWKWARD_BYTES = (0x00, 0xFF, 0x01, 0x7F, 0x80, 0xFE)


def tags_of(case: Case) -> list[str]:
    """Its own tags, after its origin: published, derived or user."""
    return list(dict.fromkeys([case.origin.value, *case.tags]))


def select(cases: Sequence[Case], ids: Sequence[str] = (), tags: Sequence[str] = ()) -> list[Case]:
    """The cases that match any of `ids`, which may hold wildcards, or have any of `tags`."""
    if not ids and not tags:
        return list(cases)
    known_ids = [case.id for case in cases]
    known_tags = {tag for case in cases for tag in tags_of(case)}
    wanted: set[str] = set()
    for pattern in ids:
        if not (matches := fnmatch.filter(known_ids, pattern)):
            raise _unknown("id", pattern, known_ids)
        wanted.update(matches)
    for tag in tags:
        if tag not in known_tags:
            raise _unknown("tag", tag, known_tags)
    return [case for case in cases if case.id in wanted or set(tags) & set(tags_of(case))]


def _unknown(kind: str, name: str, known: Collection[str]) -> SetupError:
    close = difflib.get_close_matches(name, known, n=1)
    hint = f"did you mean `{close[0]}`? " if close else ""
    return SetupError(f"no case has the {kind} `{name}`: {hint}`maa check --list` shows them all")


def random_cases(count: int, seed: int, parameters: Parameters) -> list[Case]:
    """Random keys and messages, with the reference definition's MACs.

    Each depends on its id alone, so that it can be made again without those before it.
    """
    return [_random_case(f"random-{seed}-{number}", parameters) for number in range(1, count + 1)]


def _random_case(name: str, parameters: Parameters) -> Case:
    chance = random.Random(name)
    segment = parameters.segment_blocks * BLOCK_BYTES
    near_boundary = segment * chance.randint(1, 3) + chance.randint(-8, 8)
    size = chance.choice([chance.randint(1, 16), near_boundary, chance.randint(1, 3 * segment)])
    key = divmod(int.from_bytes(_random_bytes(chance, 8)), 1 << 32)
    message = Message.of(_random_bytes(chance, max(size, 1)))
    check = computed_check("mac", key, message, parameters)
    return Case(name, "Random, against the reference definition", (check,), tags=("random",))


def _random_bytes(chance: random.Random, size: int) -> bytes:
    """Half the time, rich in the bytes that BYT and the carries treat specially."""
    data = chance.randbytes(size)
    if chance.random() < 0.5:
        return data
    return bytes(chance.choice(_AWKWARD_BYTES) if chance.random() < 0.5 else each for each in data)
