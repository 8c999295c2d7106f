"""Proving two terms equal by multiplying them out. This is how multipliers are proved.

No solver finds the distributive law among the bits of a 32-bit product. Algebra has it built in.
A term becomes a polynomial with integer coefficients, in the bits of its variables. Every way of
multiplying x by y then comes to the same sum of 2^(i+j) x_i y_j.

What is not a polynomial is a carry. Each is written as F(p, k), the floor of p / 2^k, which is an
atom of the polynomials. A field of bits is F(p, i) - 2^w F(p, i + w), so the carry that one digit
drops cancels against the carry that the next takes in. These identities make equal floors one atom:

    F(2^k q + p, k)     = q + F(p, k)
    F(q + F(p, j), k)   = F(2^j q + p, j + k)
    F(2^j q + r, k)     = F(q, k - j)      if 0 <= r < 2^j and j <= k

Each step is an identity over the integers, so equal polynomials are a proof. Unequal ones prove
nothing.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bit_length, subterms

# The bits that it multiplies, as a mask, since b * b = b; and the other atoms, in order.
Monomial: TypeAlias = tuple[int, tuple[int, ...]]
Polynomial: TypeAlias = dict[Monomial, int]

_ONE: Monomial = (0, ())
_MAX_MONOMIALS = 10_000
_MAX_WORK = 6_000_000


class _TooLarge(Exception):
    pass


def are_equal(a: Integer, b: Integer) -> bool:
    algebra = Algebra()
    try:
        for term in subterms([a, b]):
            algebra.expand(term)
    except _TooLarge:
        return False
    return algebra.of(a) == algebra.of(b)


class Algebra:
    def __init__(self) -> None:
        self._expanded: dict[Term, Polynomial] = {}
        self._bits = 0
        self._work = 0
        self._bounds: list[tuple[int, int]] = []  # Of each atom.
        self._floors: dict[int, tuple[Polynomial, int]] = {}
        self._floor_atoms: dict[object, int] = {}

    def of(self, x: Integer) -> Polynomial:
        return self._expanded[x] if isinstance(x, Term) else {_ONE: x} if x else {}

    def expand(self, term: Term) -> None:
        """Its operands must have been expanded."""
        self._expanded[term] = self._meaning(term)

    def _meaning(self, term: Term) -> Polynomial:
        parts = [self.of(x) for x in term.operands]
        match term.op, term.operands:
            case Op.VARIABLE, _ if term.low >= 0:
                first, self._bits = self._bits, self._bits + bit_length(term)
                return {(1 << first + i, ()): 1 << i for i in range(bit_length(term))}
            case Op.ADD | Op.SUBTRACT, _:
                return self._sum((1, parts[0]), (1 if term.op is Op.ADD else -1, parts[1]))
            case Op.MULTIPLY, _:
                return self._product(*parts)
            case Op.JOIN, (_, _, int(width)):
                return self._sum((1 << width, parts[0]), (1, parts[1]))
            case Op.SLICE, (Term(low=low, high=high), int(offset), int(width)) if (
                0 <= low <= high < 1 << offset + width
            ):
                return self._floor(parts[0], offset)
            case Op.SLICE, (_, int(offset), int(width)):
                return self._slice(parts[0], offset, width)
            case Op.CHOOSE, _:
                change = self._product(parts[0], self._sum((1, parts[1]), (-1, parts[2])))
                return self._sum((1, change), (1, parts[2]))
            case Op.AND | Op.OR | Op.XOR, (a, b):
                both = self._common_bits(a, b)
                if term.op is Op.AND:
                    return both
                return self._sum(
                    (1, parts[0]), (1, parts[1]), (-1 if term.op is Op.OR else -2, both)
                )
            case Op.LESS, _:
                # The sign of a difference is what is left of it once all its bits are gone.
                difference = self._sum((1, parts[0]), (-1, parts[1]))
                width = max(map(abs, self._range(difference))).bit_length()
                return self._sum((-1, self._floor(difference, width)))
        return self._atom(term.low, term.high)

    def _common_bits(self, a: Integer, b: Integer) -> Polynomial:
        def bit(x: Integer, index: int) -> Polynomial:
            return self.of(x) if bit_length(x) == 1 else self._slice(self.of(x), index, 1)

        indices = range(min(bit_length(a), bit_length(b)))
        wanted = [i for i in indices if all(x >> i & 1 for x in (a, b) if isinstance(x, int))]
        return self._sum(*((1 << i, self._product(bit(a, i), bit(b, i))) for i in wanted))

    def _slice(self, p: Polynomial, offset: int, width: int) -> Polynomial:
        return self._sum((1, self._floor(p, offset)), (-1 << width, self._floor(p, offset + width)))

    def _floor(self, p: Polynomial, k: int) -> Polynomial:
        low, high = self._range(p)
        if low >> k == high >> k:
            return self.of(low >> k)
        whole = {m: c >> k for m, c in p.items() if c >> k}
        rest = _modulo(p, k)
        return self._sum((1, whole), (1, self._proper_floor(rest, k))) if rest else whole

    def _proper_floor(self, p: Polynomial, k: int) -> Polynomial:
        """For coefficients from 1 to 2^k - 1."""
        low, high = self._range(p)
        if low >> k == high >> k:
            return self.of(low >> k)
        for j in range(k - 1, 0, -1):
            if self._fits(p, j):
                return self._floor({m: c >> j for m, c in p.items() if c >> j}, k - j)
        inner = [m for m, c in p.items() if c == 1 and not m[0] and self._is_floor(m[1])]
        if len(inner) == 1:
            q, j = self._floors[inner[0][1][0]]
            others = {m: c for m, c in p.items() if m != inner[0]}
            return self._floor(self._sum((1 << j, others), (1, q)), j + k)
        key = (frozenset(p.items()), k)
        if key not in self._floor_atoms:
            self._floor_atoms[key] = len(self._bounds)
            self._floors[len(self._bounds)] = (p, k)
            self._bounds.append((low >> k, high >> k))
        return {(0, (self._floor_atoms[key],)): 1}

    def _is_floor(self, atoms: tuple[int, ...]) -> bool:
        return len(atoms) == 1 and atoms[0] in self._floors

    def _fits(self, p: Polynomial, j: int) -> bool:
        """Whether the coefficients' last j bits add up to something from 0 to 2^j - 1."""
        room = mask = (1 << j) - 1
        for monomial, coefficient in p.items():
            if part := coefficient & mask:
                low, high = self._monomial_range(monomial)
                room -= part * high
                if low < 0 or room < 0:
                    return False
        return True

    def _atom(self, low: int, high: int) -> Polynomial:
        self._bounds.append((low, high))
        return {(0, (len(self._bounds) - 1,)): 1}

    def _monomial_range(self, monomial: Monomial) -> tuple[int, int]:
        low, high = int(not monomial[0]), 1
        for atom in monomial[1]:
            corners = [x * y for x in (low, high) for y in self._bounds[atom]]
            low, high = min(corners), max(corners)
        return low, high

    def _range(self, p: Polynomial) -> tuple[int, int]:
        self._spend(len(p))
        low = high = 0
        for monomial, c in p.items():
            least, most = self._monomial_range(monomial)
            low, high = low + min(c * least, c * most), high + max(c * least, c * most)
        return low, high

    def _sum(self, *scaled: tuple[int, Polynomial]) -> Polynomial:
        self._spend(sum(len(p) for _, p in scaled))
        return _collect((m, factor * c) for factor, p in scaled for m, c in p.items())

    def _product(self, p: Polynomial, q: Polynomial) -> Polynomial:
        self._spend(4 * len(p) * len(q))
        return _collect(
            ((m[0] | n[0], tuple(sorted(m[1] + n[1]))), c * d)
            for m, c in p.items()
            for n, d in q.items()
        )

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MAX_WORK:
            raise _TooLarge


def _modulo(p: Polynomial, k: int) -> Polynomial:
    mask = (1 << k) - 1
    return {m: c & mask for m, c in p.items() if c & mask}


def _collect(terms: Iterable[tuple[Monomial, int]]) -> Polynomial:
    total: Polynomial = defaultdict(int)
    for monomial, coefficient in terms:
        total[monomial] += coefficient
    if len(total) > _MAX_MONOMIALS:
        raise _TooLarge
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}
