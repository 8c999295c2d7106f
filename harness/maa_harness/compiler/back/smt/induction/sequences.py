"""Proving that a function on lists is what a formula on sequences says.

The function is run once, on lists of unknown lengths whose elements are sealed. So what is shown
holds for elements of any sort. The length or the value of the first parameter is the symbol t1,
that of the second t2, and so on. A call of a function that has a claim already is not entered.
"""

import functools
from collections.abc import Callable, Mapping

from maa_harness.compiler.back.smt.calls import Caller
from maa_harness.compiler.back.smt.induction.cases import MAX_COUNT, Cases
from maa_harness.compiler.back.smt.induction.claims import claimed
from maa_harness.compiler.back.smt.induction.data import (
    SEALED,
    Datum,
    Series,
    embody,
    shape_of,
    view,
)
from maa_harness.compiler.back.smt.induction.executor import Executor
from maa_harness.compiler.back.smt.induction.formulas import BUILT_IN
from maa_harness.compiler.back.smt.induction.indices import Index, Stuck
from maa_harness.compiler.back.smt.induction.summaries import Induction
from maa_harness.compiler.back.smt.induction.words import Family, Words
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.core.list_claims import ListClaim, is_list
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort, Sort


def is_count(sort: Sort) -> bool:
    return isinstance(sort, NumberSort) or (shape_of(sort) is not None and not is_list(sort))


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
        self.executor = Executor(self.induction, Caller({}, prover, {}), known)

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
