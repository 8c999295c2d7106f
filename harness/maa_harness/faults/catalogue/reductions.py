"""Ports that forget to reduce to 32 bits, as old code does where `unsigned long` has 64.

Here the arithmetic is written with every reduction that a port might need, and any set of them can
be forgotten: throughout, or in one multiplication. What comes of the extra bits depends on how the
port multiplies and finds a carry, so each set is tried with each idiom. On 32 bits, all are right.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from maa_harness.faults.catalogue.fault import Fault
from maa_harness.vectors import Parameters
from maa_harness.vectors.message import WORD

_LONG = 2**64 - 1
_TOP = 2**31
# These let a value outgrow 32 bits. The guards matter only once a product has done so.
_SOURCES = ("sums", "folded products", "low halves", "cross products")
_GUARDS = ("factors", "operands of BYT", "operands of CYC", "results of CYC", "chained Zs")
_STAGES = {"MUL2A": ("main-loop",), "MUL2": ("prelude",), "MUL1": ("prelude", "main-loop")}
_WHAT = (
    "it behaves as if 32-bit words are kept in a 64-bit `unsigned long`, "
    "and carries are found {}, and these are not cut to 32 bits{}: "
)
PRODUCTS = ("whole", "by halves", "by halves, with the cross products summed first")
# From two operands and their sum. A diagnosis says only what comes before a colon.
CARRIES: dict[str, Callable[[int, int, int], int]] = {
    "from the top bits: masked": lambda a, b, s: (a & b | (a | b) & ~s) >> 31 & 1,
    "from the top bits: shifted": lambda a, b, s: (a & b | (a | b) & ~s) >> 31,
    "from the top bits: compared": lambda a, b, s: (a >= _TOP) + (b >= _TOP) > (s >= _TOP),
    "by comparing the sum with an operand": lambda a, b, s: s < a,
    "from the high half of the sum": lambda a, b, s: (a + b & _LONG) >> 32,
}


class Unreduced(Fault):
    """A variant is a carry, a product, what is forgotten, and the one multiplication if any."""

    fix = "use a type of exactly 32 bits, such as uint32_t, or mask every sum"

    def __init__(self, parameters: Parameters, variant: tuple[Any, ...]) -> None:
        super().__init__(parameters, variant)
        carry, self._product, forgotten, self._only = variant
        self._carry = CARRIES[carry]
        self._kept = {it: _LONG if it in forgotten else WORD for it in (*_SOURCES, *_GUARDS)}

    def stages(self) -> frozenset[str]:
        return frozenset(_STAGES[self._only or "MUL1"])

    def halves(self, x: int, y: int) -> tuple[int, int]:
        kept = self._kept
        x, y, sums = x & kept["factors"], y & kept["factors"], WORD if self._only else kept["sums"]
        if self._product == "whole":
            return (x * y & _LONG) >> 32, x * y & kept["low halves"]
        (a, b), (c, d) = divmod(x, 2**16), divmod(y, 2**16)
        upper, lower, crosses = a * c, b * d, [a * d & _LONG, b * c & _LONG]
        if self._product != "by halves":
            upper += self._carry(crosses[0], crosses[1], sum(crosses) & sums) << 16
            crosses = [sum(crosses) & sums]
        for cross in crosses:
            shifted = cross << 16 & kept["low halves"]
            upper += (cross & kept["cross products"]) >> 16
            upper += self._carry(lower, shifted, lower + shifted & sums)
            lower = lower + shifted & sums
        return upper & sums, lower

    def _folded(self, name: str, upper: int, lower: int) -> int:
        sums, result, weight = WORD, WORD, 1 if name == "MUL1" else 2
        if self._only in (None, name):
            sums, result = self._kept["sums"], self._kept["folded products"]
        carry = self._carry(upper, upper, 2 * upper & sums) if name == "MUL2" else 0
        f = weight * (upper + carry) & sums
        return f + lower + weight * self._carry(f, lower, f + lower & sums) & result

    def mul1(self, x: int, y: int) -> int:
        return self._folded("MUL1", *self.halves(x, y))

    def mul2(self, x: int, y: int) -> int:
        return self._folded("MUL2", *self.halves(x, y))

    def mul2a(self, x: int, y: int) -> int:
        return self._folded("MUL2A", *self.halves(x, y))

    def cyc(self, x: int) -> int:
        x &= self._kept["operands of CYC"]
        return (x << 1 | x >> 31) & self._kept["results of CYC"]

    def condition(self, x: int, y: int) -> tuple[int, int, int]:
        new_x, new_y, p = super().condition(x & WORD, y & WORD)
        above = self._kept["operands of BYT"] - WORD
        return new_x | x & above, new_y | y & above, p

    def result(self, x: int, y: int) -> int:
        return (x ^ y) & self._kept["chained Zs"]


def forgetful(parameters: Parameters) -> Iterator[tuple[str, Unreduced]]:
    """Each with its description. Those that forget in one place, or forget least, come first."""
    for only in (*_STAGES, None):
        some = _subsets(_SOURCES[:2] if only else _SOURCES)[1:], _subsets(_GUARDS)
        for sources, guards, carry, product in itertools.product(*some, CARRIES, PRODUCTS):
            if _all_matter(forgotten := sources + guards, product):
                words = _WHAT.format(carry.partition(":")[0], f" in {only}" if only else "")
                port = Unreduced(parameters, (carry, product, forgotten, only))
                yield words + ", ".join(forgotten), port


def _subsets(items: Sequence[str]) -> list[tuple[str, ...]]:
    return [it for size in range(len(items) + 1) for it in itertools.combinations(items, size)]


def _all_matter(forgotten: Sequence[str], product: str) -> bool:
    """False where a port would only repeat one that forgets less."""
    needs = dict.fromkeys(_GUARDS, "folded products" in forgotten)
    needs["operands of CYC"] = "operands of BYT" in forgotten
    needs["results of CYC"] = "operands of CYC" in forgotten
    needs["cross products"] = product != "whole" and ("sums" in forgotten or "factors" in forgotten)
    return all(needs.get(it, True) for it in forgotten)
