"""Following one example of a case, with no solver, and noting the comparisons that it passes."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from maa_harness.compiler.back.smt.induction.cases import Cases
from maa_harness.compiler.back.smt.induction.indices import Index, Linear, Symbol
from maa_harness.compiler.back.smt.proving import Prover

T = TypeVar("T")


class GuidedCases(Cases):
    """While it has an example, it answers each comparison as that does."""

    def __init__(self, prover: Prover) -> None:
        super().__init__(prover)
        self.example: dict[Symbol, int] | None = None
        self._passed: list[Linear] = []

    def is_natural(self, form: Linear) -> bool:
        if self.example is None:
            return super().is_natural(form)
        passed = form if (holds := self.value(form) >= 0) else -1 - form
        if isinstance(passed, Linear) and passed.bounds[0] < 0:
            self._passed.append(passed)
        return holds

    def once(self, work: Callable[[], T]) -> T:
        return super().once(work) if self.example is None else work()

    def joined(self, work: Callable[[], T]) -> T:
        return super().joined(work) if self.example is None else work()

    def value(self, form: Index, example: Mapping[Symbol, int] | None = None) -> int:
        if isinstance(form, int):
            return form
        example = example or self.example or {}
        return form.constant + sum(
            weight
            * (self.value(x.division[0], example) // x.division[1] if x.division else example[x])
            for x, weight in form.weights
        )

    @contextlib.contextmanager
    def following(self, example: Mapping[Symbol, int]) -> Iterator[list[Linear]]:
        """Yields the forms that were natural numbers on the way, and need not have been."""
        outer = self.example, self._passed
        self.example, self._passed = {**(self.example or {}), **example}, []
        try:
            yield self._passed
        finally:
            self.example, self._passed = outer

    def pick(self, wishes: Mapping[Linear, Sequence[int] | None]) -> dict[Symbol, int]:
        """For each symbol in turn, its least value plus the first wish that the facts allow.

        With no wishes, it gets its greatest value.
        """
        fixed: list[Index] = []
        example = {}
        for form, offsets in wishes.items():
            least = self.least(form, fixed) if offsets else -self.least(form * -1, fixed)
            tried = (least + offset for offset in (*(offsets or ()), 0))
            value = next(n for n in tried if self.is_possible(*fixed, form - n, n - form))
            fixed += [form - value, value - form]
            example[form.weights[0][0]] = value
        return example

    def least(self, form: Index, given: Sequence[Index] = ()) -> int:
        """By bisection, from the low end, where it usually is."""
        low, high = (form, form) if isinstance(form, int) else form.bounds
        stride = 1
        while low < high:
            middle = min(low + stride - 1, (low + high) // 2)
            if self.is_possible(*given, middle - form):
                high = middle
            else:
                low, stride = middle + 1, stride * 16
        return low
