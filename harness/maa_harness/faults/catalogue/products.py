"""Faults in the multiplications."""

from typing import ClassVar

from maa_harness.faults.catalogue.fault import Fault, signed
from maa_harness.faults.catalogue.reductions import Unreduced
from maa_harness.vectors.message import WORD

_LONG = (1 << 64) - 1


class Mul1LeastResidue(Fault):
    what = "MUL1 is reduced with % to the least residue"
    fix = "compute (U + L) + CAR(U, L), which can give FFFFFFFF"

    def mul1(self, x: int, y: int) -> int:
        return x * y % WORD


class Mul2LeastResidue(Fault):
    what = "MUL2, in the prelude, is reduced with % to the least residue"
    fix = "compute (F + L) + 2·CAR(F, L), which can give FFFFFFFE or FFFFFFFF"

    def mul2(self, x: int, y: int) -> int:
        return x * y % (WORD - 1)


class Mul2aLeastResidue(Fault):
    what = "MUL2A, in the main loop, is reduced with % to the least residue"
    fix = Mul2LeastResidue.fix

    def mul2a(self, x: int, y: int) -> int:
        return x * y % (WORD - 1)


class LeastResidues(Mul1LeastResidue, Mul2LeastResidue, Mul2aLeastResidue):
    what = "MUL1, MUL2 and MUL2A are all reduced with % to the least residue"
    fix = "add the halves of the product and fold the carry in once, with no further reduction"


class Mul1ZeroAsOnes(Fault):
    what = "MUL1 gives FFFFFFFF for a zero product"
    fix = "compute (U + L) + CAR(U, L), which is 0 when an operand is 0"

    def mul1(self, x: int, y: int) -> int:
        return super().mul1(x, y) or WORD


class Mul1CarryDropped(Fault):
    what = "MUL1 drops the carry of U + L"
    fix = "add CAR(U, L) to the sum"

    def mul1(self, x: int, y: int) -> int:
        return sum(self.halves(x, y)) & WORD


class Mul1CarryFromHighHalf(Fault):
    what = "MUL1 adds a carry whenever the high half of the product is not zero"
    fix = "add 1 only when U + L overflows 32 bits"

    def mul1(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        return upper + lower + (upper != 0) & WORD


class Mul2Carries(Fault):
    what = "MUL2 adds CAR(U, U) {0} times and CAR(F, L) {1} times"
    fix = "add each carry twice; the prelude needs MUL2, not MUL2A"
    variants = tuple((a, b) for a in range(3) for b in range(3) if (a, b) != (2, 2))

    def mul2(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        f = 2 * upper + self.variant[0] * self.car(upper, upper) & WORD
        return int(f + lower + self.variant[1] * self.car(f, lower) & WORD)


class Mul2aCarry(Fault):
    what = "MUL2A adds CAR(F, L) {0} times"
    fix = "add the carry twice: 2^32 is 2 modulo 2^32 - 2"
    variants = ((0,), (1,))

    def mul2a(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        f = 2 * upper & WORD
        return int(f + lower + self.variant[0] * self.car(f, lower) & WORD)


class CarryTest(Fault):
    what = "CAR(a, b) is computed as {0}"
    fix = "the carry is 1 exactly when a + b >= 2^32; in 32 bits, when the sum is less than a"
    forms: ClassVar = {
        "a + b > 2^32": lambda a, b: a + b > 1 << 32,
        "a + b >= FFFFFFFF": lambda a, b: a + b >= WORD,
        "sum <= a": lambda a, b: a + b & WORD <= a,
        "sum <= b": lambda a, b: a + b & WORD <= b,
        "sum < a, with signed words": lambda a, b: signed(a + b & WORD) < signed(a),
        "the top bit of a and b": lambda a, b: (a & b) >> 31,
        "0, as `sum < a` is in a 64-bit `long`": lambda a, b: 0,
    }

    def car(self, x: int, y: int) -> int:
        return int(self.form(x, y))


class Mul1CarryTest(Fault):
    what = "in MUL1, CAR(a, b) is computed as {0}"
    fix = CarryTest.fix
    # `a + b >= FFFFFFFF` would be the least residue again.
    forms: ClassVar = {
        words: CarryTest.forms[words] for words in ("a + b > 2^32", "sum <= a", "sum <= b")
    }

    def mul1(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        return int(upper + lower + self.form(upper, lower) & WORD)


class Mul2CarryTest(Fault):
    what = "in MUL2, the carry CAR(a, b) of F and L is computed as {0}"
    fix = CarryTest.fix
    forms: ClassVar = Mul1CarryTest.forms

    def mul2(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        f = 2 * upper + 2 * self.car(upper, upper) & WORD
        return int(f + lower + 2 * self.form(f, lower) & WORD)


class Mul2aCarryTest(Fault):
    what = "in MUL2A, CAR(a, b) is computed as {0}"
    fix = CarryTest.fix
    forms: ClassVar = Mul1CarryTest.forms

    def mul2a(self, x: int, y: int) -> int:
        upper, lower = self.halves(x, y)
        f = 2 * upper & WORD
        return int(f + lower + 2 * self.form(f, lower) & WORD)


class HighHalfLosesCarry(Fault):
    what = "the high half of a product, made from 16-bit parts, loses {0}"
    fix = "multiply in 64 bits, or carry out of both the middle and the low sums"
    variants = (
        ("the carry out of the low half",),
        ("the carry out of the sum of the cross products",),
        ("the carry from adding the low product to the cross products",),
    )

    def halves(self, x: int, y: int) -> tuple[int, int]:
        (xh, xl), (yh, yl) = divmod(x, 1 << 16), divmod(y, 1 << 16)
        cross, spill = xh * yl + xl * yh, xl * yl >> 16
        middle = (
            cross >> 16,
            (cross & WORD) + spill >> 16,
            (cross >> 32 << 16) + ((cross + spill & WORD) >> 16),
        )[self.variants.index(self.variant)]
        return xh * yh + middle & WORD, x * y & WORD


class SignedProduct(Fault):
    what = "the operands of a product are taken as signed"
    fix = "widen both to 64 bits without extending the sign"

    def halves(self, x: int, y: int) -> tuple[int, int]:
        return divmod(signed(x) * signed(y) & _LONG, 1 << 32)


class NarrowProduct(Fault):
    what = "products are computed in 32 bits, so the high half is always 0"
    fix = "widen an operand to 64 bits before multiplying"

    def halves(self, x: int, y: int) -> tuple[int, int]:
        return 0, x * y & WORD


class FloatingProduct(Fault):
    what = "products are computed in floating point, which keeps only 53 bits"
    fix = "use 64-bit or unbounded integers (BigInt in JavaScript)"

    def halves(self, x: int, y: int) -> tuple[int, int]:
        return divmod(int(float(x) * y), 1 << 32)


class FloatingHighHalf(Fault):
    what = "the high half of a product is computed in floating point, and can round up"
    fix = FloatingProduct.fix

    def halves(self, x: int, y: int) -> tuple[int, int]:
        return int(float(x) * y) >> 32, x * y & WORD


_UNCUT = ("sums", "folded products", "factors")


class LongResults(Unreduced):
    what = "the results of the multiplications are kept in a 64-bit `long`, and not cut to 32 bits"
    variants = (("from the high half of the sum", "whole", _UNCUT, None),)


class LongSums(Unreduced):
    what = (
        "the sums in the multiplications are kept in a 64-bit `long`, so they never wrap or carry"
    )
    variants = (("by comparing the sum with an operand", "whole", _UNCUT, None),)
