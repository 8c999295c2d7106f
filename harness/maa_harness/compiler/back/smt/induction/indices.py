"""Lengths, positions and counters, as linear forms.

A form behaves like an `int`. Comparing two asks its `Cases`, which may split the run, so `min`,
`max` and `if` all work as usual. A quotient by a constant is a symbol of its own, and so every form
stays linear.
"""

import itertools
from dataclasses import dataclass, field
from typing import Protocol, TypeAlias

from maa_harness.compiler.back.smt.paths import LimitReached
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.back.smt.values import Deferred, Value

_serials = itertools.count()


class Stuck(LimitReached):
    """The induction cannot go on from here. `facts` hold in the case that it was in."""

    facts: "tuple[Linear, ...] | None" = None
    # The innermost loop or recursion, and why the last summary that was tried there did not fit.
    place: str = ""
    objection: "Stuck | None" = None


class Decider(Protocol):
    def is_natural(self, form: "Linear") -> bool: ...

    def quotient(self, dividend: "Linear", divisor: int) -> "Linear": ...


@dataclass(eq=False)
class Symbol:
    name: str
    low: int
    high: int
    cases: Decider = field(repr=False)
    # Set if it stands for the floor of a quotient.
    division: "tuple[Linear, int] | None" = None
    serial: int = field(default_factory=_serials.__next__, repr=False)

    @property
    def form(self) -> "Linear":
        return Linear(((self, 1),), 0)


@dataclass(frozen=True)
class Linear(Deferred):
    """A constant plus multiples of at least one symbol, the oldest first."""

    weights: tuple[tuple[Symbol, int], ...]
    constant: int

    @property
    def cases(self) -> Decider:
        return self.weights[0][0].cases

    @property
    def bounds(self) -> tuple[int, int]:
        ends = [sorted((weight * x.low, weight * x.high)) for x, weight in self.weights]
        low, high = map(sum, zip(*ends, strict=True))
        return low + self.constant, high + self.constant

    def __add__(self, other: "Index") -> "Index":
        if isinstance(other, int):
            return Linear(self.weights, self.constant + other)
        weights = dict(self.weights)
        for symbol, weight in other.weights:
            weights[symbol] = weights.get(symbol, 0) + weight
        return _form(weights, self.constant + other.constant)

    def __mul__(self, factor: "Index") -> "Index":
        if not isinstance(factor, int):
            raise Stuck("it multiplies two lengths or counters")
        return _form({x: weight * factor for x, weight in self.weights}, self.constant * factor)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Index":
        return self * -1

    def __sub__(self, other: "Index") -> "Index":
        return self + -other

    def __rsub__(self, other: int) -> "Index":
        return -self + other

    def __floordiv__(self, divisor: "Index") -> "Index":
        if not isinstance(divisor, int) or divisor <= 0:
            raise Stuck("it divides a length or a counter by what is not a positive constant")
        multiples = {x: weight // divisor for x, weight in self.weights if not weight % divisor}
        whole = _form(multiples, self.constant // divisor)
        rest = self - whole * divisor
        match rest:
            case Linear(((Symbol(division=(dividend, inner)), 1),), constant):
                return whole + (dividend + constant * inner) // (inner * divisor)
        return whole if isinstance(rest, int) else whole + self.cases.quotient(rest, divisor)

    def __rfloordiv__(self, dividend: int) -> "Index":
        raise Stuck("it divides by a length or a counter")

    __rmod__ = __rfloordiv__

    def __mod__(self, divisor: "Index") -> "Index":
        return self - self // divisor * divisor

    def __ge__(self, other: "Index") -> bool:
        gap = self - other
        return gap >= 0 if isinstance(gap, int) else self.cases.is_natural(gap)

    def __gt__(self, other: "Index") -> bool:
        return self >= other + 1

    def __le__(self, other: "Index") -> bool:
        return not self > other

    def __lt__(self, other: "Index") -> bool:
        return not self >= other

    def force(self) -> Value:
        raise Stuck("it takes a length or a counter apart")

    def equal(self, other: Value) -> Integer:
        if not isinstance(other, int | Linear):
            raise Stuck("it compares a length or a counter with a word")
        return int(are_equal(self, other))

    def predecessor(self) -> Value | None:
        return self - 1 if self > 0 else None


Index: TypeAlias = int | Linear


def are_equal(a: Index, b: Index) -> bool:
    """`==` only says whether two forms are written alike."""
    return a >= b and a <= b


def definition(quotient: Symbol) -> list[Linear]:
    """The two forms that are natural numbers because the symbol is a quotient."""
    if not quotient.division:
        return []
    dividend, divisor = quotient.division
    remainder = dividend - quotient.form * divisor
    return [form for form in (remainder, divisor - 1 - remainder) if isinstance(form, Linear)]


def symbols_in(*forms: Index) -> list[Symbol]:
    """Those under a quotient are included. The oldest come first."""
    found = {x for form in forms if isinstance(form, Linear) for x, _ in form.weights}
    below = [x.division[0] for x in found if x.division]
    return sorted(found.union(symbols_in(*below) if below else ()), key=lambda x: x.serial)


def _form(weights: dict[Symbol, int], constant: int) -> Index:
    kept = sorted((pair for pair in weights.items() if pair[1]), key=lambda pair: pair[0].serial)
    return Linear(tuple(kept), constant) if kept else constant
