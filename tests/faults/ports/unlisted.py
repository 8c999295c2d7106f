"""Faults that no listed change explains, so that only what they depend on can place them."""

from maa_harness.vectors import load_parameters
from maa_harness.vectors.reference import Reference

WORD = 0xFFFFFFFF
PARAMETERS = load_parameters()
STAGES = {}


def port(*stages):
    def make(kind):
        def mac(key, message):
            z = kind(PARAMETERS).mac(int.from_bytes(key[:4]), int.from_bytes(key[4:]), message)
            if z is None:
                raise ValueError("no MAC")
            return z.to_bytes(4)

        STAGES[kind.__name__] = set(stages)
        return mac

    return make


@port("main-loop")
class OtherMasksForF(Reference):
    def fix1(self, x):
        return (x | 0x10200441) & 0xF7BFDEFF


@port("main-loop")
class RotatedG(Reference):
    def fix2(self, x):
        return super().fix2((x << 7 | x >> 25) & WORD)


@port("main-loop")
class OtherModulus(Reference):
    def mul2a(self, x, y):
        return x * y % (2**32 - 5)


@port("message")
class LatePaddingWithSpaces(Reference):
    def blocks(self, data):
        return super().blocks(data + b" " * (-len(data) % 4) * (len(data) > 1024))


@port("message")
class PaddingFromTheSegmentBefore(Reference):
    def blocks(self, data):
        stale = data[len(data) - 1024 :][: -len(data) % 4] if len(data) > 1024 else b""
        return super().blocks(data + stale)


@port("message")
class TailAlignedRightInTheThirdSegment(Reference):
    def blocks(self, data):
        whole, nulls = len(data) // 4 * 4, bytes(-len(data) % 4 * (len(data) > 2048))
        return super().blocks(data[:whole] + nulls + data[whole:])


@port("message")
class LatePaddingBlockAlways(Reference):
    """Whole blocks go wrong from the second segment on, and yet the chaining is right."""

    def blocks(self, data):
        return super().blocks(data + b"\0" * (len(data) > 1024))


@port()
class ScrambledW(Reference):
    """It is as wrong as a wrong step, and must not be taken for one."""

    def prelude(self, j, k):
        right = super().prelude(j, k)
        return right._replace(w=right.w * 77 & WORD)
