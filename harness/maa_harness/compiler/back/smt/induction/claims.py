"""Using what is proved of a function on lists, in place of a call of it."""

import functools
from collections.abc import Sequence

from maa_harness.compiler.back.smt.induction.data import Datum, Series
from maa_harness.compiler.back.smt.induction.formulas import Formula, index
from maa_harness.compiler.back.smt.induction.indices import Index, Linear, Stuck, are_equal
from maa_harness.compiler.core.list_claims import ListClaim

formula_of = functools.lru_cache(maxsize=4096)(Formula)


class Bounded(Series):
    """A sequence of which no formula may name a part that it does not have."""

    @staticmethod
    def like(whole: Series) -> "Bounded":
        return Bounded(whole.length, lambda k: Bounded.part(whole, k, 1).at(0))

    def part(self: Series, start: Index, length: Index) -> Series:
        if start < 0 or length < 0 or start + length > self.length:
            raise Stuck("a formula reaches outside a sequence")
        return Series.part(self, start, length)


def claimed(claim: ListClaim, arguments: Sequence[Datum]) -> Datum | None:
    """What the claim says of these arguments, or None if it is not about them."""
    scope = dict(zip(claim.names, arguments, strict=True))
    for name, (low, high) in claim.within.items():
        if isinstance(size := scope[name], Series):
            scope[name], size = Bounded.like(size), size.length
        if not isinstance(size, int | Linear) or not low <= size <= high:
            return None
    if claim.where and are_equal(index(formula_of(claim.where).value(scope)), 0):
        return None
    return formula_of(claim.gives).value(scope)
