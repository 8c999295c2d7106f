"""Code that was written for words of 32 bits, and built where `unsigned long` has 64.

Such code relies on overflow, as the listing of 1988 does. Ports differ in how they find a carry,
how they multiply, and which of their values are cut back to 32 bits, so each choice is a variant.
"""

import itertools
from collections.abc import Callable
from typing import ClassVar

from maa_harness.faults.catalogue.fault import Fault
from maa_harness.vectors.message import WORD

_LONG = 2**64 - 1
_TOP = 2**31


def _from_tops(a: int, b: int, total: int) -> bool:
    return bool((a and b) or ((a or b) and not total))


_CARRIES: dict[str, Callable[[int, int, int], int]] = {
    "from bit 31": lambda *words: _from_tops(*(it & _TOP for it in words)),
    "by comparing with 2^31": lambda *words: _from_tops(*(it >= _TOP for it in words)),
    "by shifting the top bits down": lambda a, b, total: (a & b | (a | b) & ~total) >> 31,
    "by comparing the sum with an operand": lambda a, b, total: total < a,
}
# What is kept of an operand's high half, and of each half of a cross product; and whether the two
# cross products are added to each other first.
_BY_HALVES = list(itertools.product(*[(0xFFFF, _LONG)] * 3, (True, False)))


class WideWords(Fault):
    what = "32-bit words are kept in a 64-bit `unsigned long`, and carries are found {0}"
    fix = "use a type of exactly 32 bits, such as uint32_t, or mask every sum"
    stage_names = ("prelude", "main-loop")
    variants: ClassVar = list(
        itertools.product(
            _CARRIES,
            ("cut", "whole", "of cut operands", *_BY_HALVES),
            ("cut", "shifts", "test"),
            (WORD, _LONG),  # What is kept of a product's folded sum,
            (WORD, _LONG),  # of a word that goes through BYT,
            (WORD, _LONG),  # and of the Z that goes into the next segment.
        )
    )

    def car(self, x: int, y: int) -> int:
        return int(_CARRIES[self.variant[0]](x, y, x + y & _LONG))

    def halves(self, x: int, y: int) -> tuple[int, int]:
        form, product = self.variant[1], x * y & _LONG
        if form == "of cut operands":
            return divmod((x & WORD) * (y & WORD), 2**32)
        if form in ("cut", "whole"):
            return product >> 32, product & WORD if form == "cut" else product
        operand, high, low, is_summed_first = form
        (a, b), (c, d) = ((it >> 16 & operand, it & 0xFFFF) for it in (x, y))
        upper, lower, crosses = a * c, b * d, [a * d & _LONG, b * c & _LONG]
        if is_summed_first:
            upper += self.car(*crosses) << 16
            crosses = [sum(crosses) & _LONG]
        for cross in crosses:
            shifted = (cross & low) << 16 & _LONG
            upper += (cross >> 16 & high) + self.car(lower, shifted)
            lower = lower + shifted & _LONG
        return upper & _LONG, lower

    def cyc(self, x: int) -> int:
        if self.variant[2] == "cut":
            return super().cyc(x)
        return (x << 1 | (x >> 31 if self.variant[2] == "shifts" else x >> 31 & 1)) & _LONG

    def _fold(self, x: int, y: int, weight: int) -> int:
        return x + y + weight * self.car(x, y) & _LONG

    def mul1(self, x: int, y: int) -> int:
        return int(self._fold(*self.halves(x, y), 1) & self.variant[3])

    def mul2(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        return int(self._fold(self._fold(upper, upper, 2), lower, 2) & self.variant[3])

    def mul2a(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        return int(self._fold(2 * upper, lower, 2) & self.variant[3])

    def condition(self, x: int, y: int) -> tuple[int, int, int]:
        new_x, new_y, p = super().condition(x & WORD, y & WORD)
        above = self.variant[4] - WORD
        return new_x | x & above, new_y | y & above, p

    def result(self, x: int, y: int) -> int:
        return int((x ^ y) & self.variant[5])

    def mac(self, j: int, k: int, data: bytes) -> int | None:
        z = super().mac(j, k, data)
        return z and z & WORD
