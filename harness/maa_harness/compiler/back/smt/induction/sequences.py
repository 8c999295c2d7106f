"""Proving that a function on lists is what a formula on sequences says.

The function is run once, on lists of unknown lengths whose elements are sealed. So what is shown
holds for elements of any sort. The length or the value of the first parameter is the symbol t1,
that of the second t2, and so on. A call of a function that has a claim already is not entered.
"""

import functools
from collections.abc import Callable, Mapping, Sequence

from maa_harness.compiler.back.smt.calls import Arguments, Caller
from maa_harness.compiler.back.smt.induction.cases import MAX_COUNT, Cases
from maa_harness.compiler.back.smt.induction.data import (
    SEALED,
    Datum,
    Series,
    embody,
    shape_of,
    view,
)
from maa_harness.compiler.back.smt.induction.executor import Executor
from maa_harness.compiler.back.smt.induction.formulas import BUILT_IN, Formula, index
from maa_harness.compiler.back.smt.induction.indices import Index, Stuck
from maa_harness.compiler.back.smt.induction.summaries import Induction
from maa_harness.compiler.back.smt.induction.words import Family, Words
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.core.list_claims import ListClaim, is_list
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort, Sort
from maa_harness.compiler.source import Position

formula_of = functools.lru_cache(maxsize=4096)(Formula)


def is_count(sort: Sort) -> bool:
    return isinstance(sort, NumberSort) or (shape_of(sort) is not None and not is_list(sort))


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
        if not low <= index(size) <= high:
            return None
    if claim.where and not index(formula_of(claim.where).value(scope)):
        return None
    return formula_of(claim.gives).value(scope)


class ListProof:
    """`induction` is given the cases, the words, the symbols and the functions of formulas."""

    def __init__(
        self,
        function: Function,
        claim: ListClaim,
        known: Mapping[Function, ListClaim],
        cases: Cases,
        prover: Prover,
        induction: Callable[..., Induction],
    ) -> None:
        self._function, self._claim, self._cases = function, claim, cases
        self.words = Words(cases, prover, {SEALED: Family(2, 2**32 - 1)})
        self.sizes: dict[str, Index] = {}
        self._ranges: list[Index] = []
        self._arguments = list(map(self._argument, range(len(function.parameters))))
        symbols = {f"t{claim.names.index(name) + 1}": x for name, x in self.sizes.items()}
        self.induction = induction(cases, self.words, symbols, BUILT_IN)
        self.executor = _Executor(self.induction, Caller({}, prover, {}), known)

    def run(self) -> None:
        """Raises Stuck unless the function gives what is claimed, and cannot fail."""
        function, executor = self._function, self.executor
        sorts = [each.sort for each in function.parameters]

        def holds() -> bool:
            if (wanted := claimed(self._claim, self._arguments)) is None:
                return True
            (found,) = executor.guarded(
                lambda: executor.call(function, tuple(map(embody, self._arguments, sorts)))
            )
            if not self.words.same(view(found, function.results[0]), wanted):
                raise Stuck("the function was not shown to give that")
            return True

        self._cases.always(holds, *self._ranges)

    def _argument(self, number: int) -> Datum:
        name, sort = self._claim.names[number], self._function.parameters[number].sort
        if name not in self._claim.within:
            return self.words.named(SEALED, number, 0)
        low, high = self._claim.within[name]
        least = len(shape.end.fields) if (shape := shape_of(sort)) else 0
        if not (is_list(sort) or is_count(sort)) or not least <= low <= high < MAX_COUNT:
            raise Stuck(f"{name} cannot have that range")
        self.sizes[name] = size = self._cases.symbol(f"t{number + 1}", high)
        self._ranges.append(size - low)
        element = functools.partial(self.words.named, SEALED, number)
        return Series(size, element) if is_list(sort) else size


class _Executor(Executor):
    def __init__(
        self, induction: Induction, ordinary: Caller, known: Mapping[Function, ListClaim]
    ) -> None:
        super().__init__(induction, ordinary)
        self._known = known

    def call(
        self, function: Function, arguments: Arguments, at: Position | None = None
    ) -> Arguments:
        if claim := self._known.get(function):
            data = [view(x, it.sort) for x, it in zip(arguments, function.parameters, strict=True)]
            if (result := claimed(claim, data)) is not None:
                return (embody(result, function.results[0]),)
        return super().call(function, arguments, at)
