"""The requests on which changes are screened."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence

from maa_harness.vectors import OPERATIONS, Check, Demand, Message, Parameters
from maa_harness.vectors.message import bytes_of
from maa_harness.vectors.requests import computed_check

_DRAWN_FOR_AN_OPERATION = 4
_DRAWN_FOR_A_PATTERN = 10
_FAILURES_KEPT = 8
_ORDER = {name: index for index, name in enumerate(OPERATIONS)}
_MAX_BLOCKS = 1100


def simplest_first(checks: Iterable[Check]) -> list[Check]:
    """An operation comes after those that it is made from, and a refusal after any result."""
    unique = dict.fromkeys(check for check in checks if check.blocks <= _MAX_BLOCKS)
    return sorted(unique, key=lambda check: (_ORDER[check.operation], check.blocks or math.inf))


def some_of(failures: Iterable[Check]) -> list[Check]:
    """The simplest few for each operation."""
    ordered = simplest_first(failures)
    groups = ([it for it in ordered if it.operation == name] for name in OPERATIONS)
    return [check for group in groups for check in group[:_FAILURES_KEPT]]


def with_results(checks: Iterable[Check]) -> list[Check]:
    return simplest_first(check for check in checks if check.demand is Demand.RESULT)


def drawn(parameters: Parameters) -> list[Check]:
    """Requests whose words are all unlike, so that a value tells where it came from.

    Each block of a message is its own mirror image, and so means the same in either order of bits.
    """
    draw = random.Random(0)

    def word(flat: float = 0.0) -> int:
        octets = (
            draw.choice((0x00, 0xFF)) if draw.random() < flat else draw.randrange(1, 0xFF)
            for _ in range(4)
        )
        return int.from_bytes(octets)

    def block() -> int:
        half = f"{draw.getrandbits(16):016b}"
        return int(half + half[::-1], 2)

    def primitives() -> Iterator[tuple[str, Sequence[int]]]:
        for name, operation in OPERATIONS.items():
            has_pattern = name in ("pat", "byt", "prelude")
            for _ in range(_DRAWN_FOR_A_PATTERN if has_pattern else _DRAWN_FOR_AN_OPERATION):
                flat = 0.5 * has_pattern
                words = [
                    draw.randrange(256) if it == "P" else word(flat) for it in operation.inputs
                ]
                if name == "mul2a":
                    words[1] >>= 1
                if name != "mac":
                    yield name, words

    size = parameters.segment_blocks
    checks = [computed_check(name, words, None, parameters) for name, words in primitives()]
    for blocks in (1, 1, 1, 1, 2, 2, 3, 5, size, size + 1, 2 * size + 2):
        message = Message.of(bytes_of(*(block() for _ in range(blocks))))
        checks.append(computed_check("mac", (word(0.4), word(0.4)), message, parameters))
    return checks
