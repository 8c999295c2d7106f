"""The reference spelled out as the standard has it, for `misspelling` to change a piece at a time.

Nothing here is run unchanged. The names are the standard's, since they appear in diagnoses.
"""

from collections.abc import Sequence

from maa_harness.vectors.message import WORD
from maa_harness.vectors.reference import Prelude, Reference


class Spelled(Reference):
    def cyc(self, v: int) -> int:
        return (v << 1 | v >> 31) & WORD

    def add(self, a: int, b: int) -> int:
        return (a + b) & WORD

    def car(self, a: int, b: int) -> int:
        return (a + b) >> 32

    def fix1(self, x: int) -> int:
        return (x | self.parameters.A) & self.parameters.C

    def fix2(self, x: int) -> int:
        return (x | self.parameters.B) & self.parameters.D

    def mul1(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        s = (upper + lower) & WORD
        c = self.car(upper, lower)
        return (s + c) & WORD

    def mul2(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        d = (upper + upper) & WORD
        e = self.car(upper, upper)
        f = (d + 2 * e) & WORD
        s = (f + lower) & WORD
        c = self.car(f, lower)
        return (s + 2 * c) & WORD

    def mul2a(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        d = (2 * upper) & WORD
        s = (d + lower) & WORD
        c = self.car(d, lower)
        return (s + 2 * c) & WORD

    def step(self, x: int, y: int, v: int, w: int, m: int) -> tuple[int, int, int]:
        v = self.cyc(v)
        e = v ^ w
        x1 = x ^ m
        y1 = y ^ m
        f = self.fix1(self.add(e, y1))
        g = self.fix2(self.add(e, x1))
        x2 = self.mul1(x1, f)
        y2 = self.mul2a(y1, g)
        return x2, y2, v

    def condition(self, x: int, y: int) -> tuple[int, int, int]:
        p = 0
        changed = 0
        for byte in (x << 32 | y).to_bytes(8):
            p = 2 * p
            if byte == 0x00:
                p = p + 1
                byte = p
            elif byte == 0xFF:
                p = p + 1
                byte = 0xFF - p
            changed = changed << 8 | byte & 0xFF
        return changed >> 32, changed & WORD, p

    def q(self, p: int) -> int:
        return (p + 1) * (p + 1)

    def powers(self, j1: int, k1: int) -> dict[str, int]:
        named: dict[str, int] = {}
        for n, mul in ((1, self.mul1), (2, self.mul2)):
            j2 = mul(j1, j1)
            j4 = mul(j2, j2)
            j6 = mul(j2, j4)
            j8 = mul(j2, j6)
            k2 = mul(k1, k1)
            k4 = mul(k2, k2)
            k5 = mul(k1, k4)
            k7 = mul(k2, k5)
            k9 = mul(k2, k7)
            named.update({f"J{n}4": j4, f"J{n}6": j6, f"J{n}8": j8})
            named.update({f"K{n}5": k5, f"K{n}7": k7, f"K{n}9": k9})
        return named

    def combine(self, j1: int, k1: int, p: int) -> list[int]:
        j12 = self.mul1(j1, j1)
        j22 = self.mul2(j1, j1)
        j14 = self.mul1(j12, j12)
        j24 = self.mul2(j22, j22)
        j16 = self.mul1(j12, j14)
        j26 = self.mul2(j22, j24)
        j18 = self.mul1(j12, j16)
        j28 = self.mul2(j22, j26)
        k12 = self.mul1(k1, k1)
        k22 = self.mul2(k1, k1)
        k14 = self.mul1(k12, k12)
        k24 = self.mul2(k22, k22)
        k15 = self.mul1(k1, k14)
        k25 = self.mul2(k1, k24)
        k17 = self.mul1(k12, k15)
        k27 = self.mul2(k22, k25)
        k19 = self.mul1(k12, k17)
        k29 = self.mul2(k22, k27)
        h4 = j14 ^ j24
        h6 = j16 ^ j26
        h8 = j18 ^ j28
        h0 = k15 ^ k25
        h5 = self.mul2(h0, self.q(p))
        h7 = k17 ^ k27
        h9 = k19 ^ k29
        return [h4, h5, h6, h7, h8, h9]

    def expand(self, j1: int, k1: int, p: int) -> Prelude:
        h4, h5, h6, h7, h8, h9 = self.combine(j1, k1, p)
        x0, y0 = self.byt(h4, h5)
        v0, w = self.byt(h6, h7)
        s, t = self.byt(h8, h9)
        return Prelude(x0, y0, v0, w, s, t)

    def prelude(self, j: int, k: int) -> Prelude:
        j1, k1 = self.byt(j, k)
        p = self.pat(j, k)
        return self.expand(j1, k1, p)

    def segment(self, start: Prelude, blocks: Sequence[int]) -> int:
        x0, y0, v0, w, s, t = start  # noqa: RUF059
        x, y, v = self.run(start, blocks)
        x1, y1, v1 = self.step(x, y, v, w, s)
        x2, y2, v2 = self.step(x1, y1, v1, w, t)  # noqa: RUF059
        return x2 ^ y2

    def chain(self, start: Prelude, blocks: Sequence[int]) -> int:
        size = self.parameters.segment_blocks
        first = self.segment(start, blocks[:size])
        z = first
        for at in range(size, len(blocks), size):
            z = self.segment(start, [z, *blocks[at : at + size]])
        return z
