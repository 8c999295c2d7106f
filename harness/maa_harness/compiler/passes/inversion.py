"""Finding the values that a condition forces on its unknowns.

Two rules give unknowns their values, one conjunct at a time:

- A positional sum. `n = 7q + r` with r below 7, or `x * y = 2^32 u + l`: the weights are guessed
  from samples, and the sum is proved. If each weight is more than all the lesser places can add up
  to, there is at most one solution, and division finds it.
- A single bit, of whose two values the condition is proved to allow at most one. This inverts
  bijections, such as that between a word and the set of its ones.
"""

import functools
from collections.abc import Iterator, Sequence

from maa_harness.compiler.back.smt import arithmetic, bits, logic, rewriting
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bit_length, bounds, variable
from maa_harness.compiler.back.smt.trial import GivenUp

_MAX_UNKNOWN_BITS = 512
_NOT_FORCED = "its conditions were not shown to force one value on each unknown"


class Inverter:
    def __init__(self, subject: str, prover: Prover, holds: Integer, unknowns: list[Term]) -> None:
        self._subject, self._prover = subject, prover
        self._conditions = list(_conjuncts(holds))
        self._open = set(unknowns)
        self._values: dict[Term, Integer] = {x: x for x in unknowns}

    def forced(self) -> dict[Term, Integer]:
        """The only value that each unknown can have. Raises GivenUp if one is not forced."""
        while self._open:
            if not any(map(self._use, self._conditions)):
                self._split_into_bits()
        return self._values

    def _use(self, condition: Integer) -> bool:
        unknowns = [x for x in rewriting.variables_of(condition) if x in self._open]
        if not unknowns or not isinstance(condition, Term):
            return False
        if len(unknowns) == 1 and (
            self._bound(condition, unknowns[0]) or self._bit(condition, unknowns[0])
        ):
            return True
        return condition.op is Op.EQUAL and self._sum(condition, unknowns)

    def _bound(self, condition: Term, x: Term) -> bool:
        """A comparison with a constant narrows the range of an unknown, and so its place."""
        is_negated = condition.op is Op.XOR and condition.operands[1] == 1
        test = condition.operands[0] if is_negated else condition
        if not isinstance(test, Term) or test.op is not Op.LESS or x not in test.operands:
            return False
        match test.operands:
            case _, int(limit):
                low, high = (limit, x.high) if is_negated else (x.low, limit - 1)
            case int(limit), _:
                low, high = (x.low, limit) if is_negated else (limit + 1, x.high)
            case _:
                return False
        self._assign({x: self._fresh(low, high)})
        return True

    def _bit(self, condition: Term, x: Term) -> bool:
        if (x.low, x.high) != (0, 1):
            return False
        if_clear, if_set = (rewriting.substitute([condition], {x: bit})[0] for bit in (0, 1))
        if not self._prover.never(
            f"{self._subject} has one solution", logic.bit_and(if_clear, if_set)
        ):
            return False
        self._assign({x: if_set})
        return True

    def _sum(self, equation: Term, unknowns: Sequence[Term]) -> bool:
        """Solve an equation between a known part and a positional sum of the unknowns."""
        zero = arithmetic.subtract(*equation.operands)
        points = {
            x: [x.low + (x is y) for y in (None, *unknowns)] for x in rewriting.variables_of(zero)
        }
        base, *moved = rewriting.evaluate([zero], points)[0]
        sign = 1 if moved[0] > base else -1
        places = sorted(
            zip((sign * (y - base) for y in moved), unknowns, strict=True), key=lambda it: it[0]
        )
        total: Integer = 0
        for weight, x in places:
            if weight <= bounds(total)[1]:
                return False
            total = arithmetic.add(
                arithmetic.multiply(arithmetic.subtract(x, x.low), weight), total
            )
        (known,) = rewriting.substitute([zero], {x: x.low for x in unknowns})
        claimed = (arithmetic.add if sign > 0 else arithmetic.subtract)(known, total)
        # The other conditions say, among other things, that nothing overflows.
        others = logic.all_of(each for each in self._conditions if each is not equation)
        subject = f"{self._subject} is a positional sum"
        if not any(
            self._prover.equal(subject, zero, claimed, it) for it in (0, logic.negate(others))
        ):
            return False
        rest = logic.narrow(_negated(known) if sign > 0 else known, 0, 2 ** bit_length(total) - 1)
        digits = {}
        for weight, x in reversed(places):
            digit = arithmetic.add(arithmetic.divide(rest, weight), x.low)
            digits[x], rest = logic.narrow(digit, x.low, x.high), arithmetic.remainder(rest, weight)
        self._assign(digits)
        return True

    def _split_into_bits(self) -> None:
        words = [x for x in sorted(self._open, key=lambda x: x.serial) if x.low == 0 and x.high > 1]
        if not words or sum(map(bit_length, words)) > _MAX_UNKNOWN_BITS:
            raise GivenUp(_NOT_FORCED)
        if any(x.high & (x.high + 1) for x in words):
            raise GivenUp(_NOT_FORCED)
        rows = {x: [self._fresh(0, 1) for _ in range(bit_length(x))] for x in words}
        self._assign(
            {x: functools.reduce(lambda a, b: bits.join(a, b, 1), row) for x, row in rows.items()}
        )

    def _fresh(self, low: int, high: int) -> Integer:
        if isinstance(new := variable("unknown", low, high), Term):
            self._open.add(new)
        return new

    def _assign(self, found: dict[Term, Integer]) -> None:
        self._open -= found.keys()
        self._values = dict(
            zip(self._values, rewriting.substitute(self._values.values(), found), strict=True)
        )
        conditions = rewriting.substitute(self._conditions, found)
        self._conditions = [part for whole in conditions for part in _conjuncts(whole)]


def _negated(x: Integer) -> Integer:
    if isinstance(x, Term) and x.op is Op.SUBTRACT:
        return arithmetic.subtract(x.operands[1], x.operands[0])
    return arithmetic.subtract(0, x)


def _conjuncts(condition: Integer) -> Iterator[Integer]:
    if (
        isinstance(condition, Term)
        and condition.op is Op.AND
        and all(bit_length(x) <= 1 for x in condition.operands)
    ):
        for part in condition.operands:
            yield from _conjuncts(part)
    elif condition != 1:
        yield condition
