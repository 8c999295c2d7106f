"""A proof by `polynomials`, as steps on integers that a solver can confirm one at a time.

The proof is made again, and each thing that it works out becomes a claim: that a term equals its
polynomial if its operands equal theirs, that a floor is what it was rewritten to, and that an atom
lies in its range. A claim assumes only definitions and earlier claims.

Floors need no more than linear arithmetic, so there each monomial is one variable with a range. A
product needs no more than multiplying out, once it is told that b * b = b.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from maa_harness.compiler.back.smt.polynomials import Algebra, Monomial, Polynomial
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bit_length, subterms

HOW_THEY_JOIN = """\
Files marked "by algebra" show that two terms are equal by multiplying them out. Within one such
run of files, b0, b1, ... are the bits of the variables, a0, a1, ... are floors or terms that are
not looked into, and |b0*a1| is a product. t0, t1, ... are the polynomials of the terms, operands
first. A file shows that a term is its polynomial if its operands are theirs, and the last shows
that the two terms have the same one. A file assumes only definitions, the ranges of terms, and the
claims of earlier files.
"""
_IDEMPOTENT = "(=> (<= 0 b 1) (= (* b b m) (* b m)))"


class Step(NamedTuple):
    about: str
    logic: str
    commands: str


def steps_of(a: Integer, b: Integer) -> list[Step]:
    """For terms that `polynomials.are_equal` holds of."""
    writer = _Writer()
    for term in subterms([a, b]):
        writer.expand(term)
    writer.conclude(a, b)
    return list(writer.steps)


class _Writer(Algebra):
    def __init__(self) -> None:
        super().__init__()
        self.steps: dict[Step, None] = {}
        self._names: dict[Term, str] = {}
        # The monomials that have been written, by name, and what the step in hand may assume.
        self._monomials: dict[str, Monomial] = {}
        self._given: list[str] = []

    def conclude(self, a: Integer, b: Integer) -> None:
        self._given = []
        claim = f"(= {self._name(a)} {self._name(b)})"
        self._show(f"the two sides are equal: {claim}", claim, (a, b))

    def expand(self, term: Term) -> None:
        self._given, name = [], f"t{len(self._names)}"
        self._names[term] = name
        super().expand(term)
        if meaning := self._meaning_written(term):
            is_linear = term.op in (Op.ADD, Op.SUBTRACT, Op.JOIN, Op.SLICE, Op.LESS)
            about = f"{name} = {term.op.name}({', '.join(map(self._name, term.operands))})"
            self._show(about, f"(= {name} {meaning})", (*term.operands, term), is_linear)

    def _meaning_written(self, term: Term) -> str | None:
        """None for a variable, or a term that is taken as one."""
        x, y, z, *_ = [*map(self._name, term.operands), "", "", ""]
        match term.op, term.operands:
            case Op.ADD | Op.SUBTRACT | Op.MULTIPLY, _:
                return f"({ {Op.ADD: '+', Op.SUBTRACT: '-'}.get(term.op, '*') } {x} {y})"
            case Op.JOIN, (_, _, int(width)):
                return f"(+ (* {2**width} {x}) {y})"
            case Op.SLICE, (Term() as whole, int(offset), int(width)):
                self._given.append(_within(x, whole.low, whole.high))
                return _field(x, offset, width)
            case Op.CHOOSE, _:
                return f"(+ {z} (* {x} (- {y} {z})))"
            case Op.LESS, _:
                return f"(ite (< {x} {y}) 1 0)"
            case Op.AND | Op.OR | Op.XOR, (a, b):
                places = range(min(bit_length(a), bit_length(b)))
                both = sum_of([f"(* {2**i} {self._bit(a, i)} {self._bit(b, i)})" for i in places])
                times = 1 if term.op is Op.OR else 2
                self._given = [fact for fact in self._given if "div" not in fact]
                return both if term.op is Op.AND else f"(- (+ {x} {y}) (* {times} {both}))"
        return None

    def _bit(self, x: Integer, index: int) -> str:
        if isinstance(x, int) or bit_length(x) == 1:
            return str(x >> index & 1) if isinstance(x, int) else self._name(x)
        outer, self._given = self._given, []
        bit, name = self._written(self._slice(self.of(x), index, 1)), self._name(x)
        self._show(f"bit {index} of {name}", f"(= {_field(name, index, 1)} {bit})", (x,))
        self._given = outer
        return bit

    def _floor(self, p: Polynomial, k: int) -> Polynomial:
        outer, self._given = self._given, []
        result = super()._floor(p, k)
        claim = f"(= (div {self._written(p)} {2**k}) {self._written(result)})"
        self._show(f"a floor in t{len(self._names) - 1}", claim)
        self._given = [*outer, claim]
        return result

    def _proper_floor(self, p: Polynomial, k: int) -> Polynomial:
        count, result = len(self._bounds), super()._proper_floor(p, k)
        inner = [m[1][0] for m, c in p.items() if c == 1 and not m[0] and self._is_floor(m[1])]
        own = self._floor_atoms.get((frozenset(p.items()), k))
        if own is not None and own >= count:
            outer, self._given = self._given, []
            self._show(f"the range of a{own}", _within(self._defined(own), *self._bounds[own]))
            self._given = outer
        for atom in inner if own is None else [own]:
            self._given.append(f"(= {self._monomial((0, (atom,)))} {self._defined(atom)})")
        return result

    def _product(self, p: Polynomial, q: Polynomial) -> Polynomial:
        for m, n in itertools.product(p, q):
            if m[0] & n[0]:
                self._add_general("a bit is its own square", "bm", _IDEMPOTENT)
                merged = self._monomial((m[0] | n[0], tuple(sorted(m[1] + n[1]))))
                self._given.append(f"(= (* {self._monomial(m)} {self._monomial(n)}) {merged})")
        return super()._product(p, q)

    def _spend(self, work: int) -> None:
        """The proof is known to end."""

    def _defined(self, atom: int) -> str:
        p, k = self._floors[atom]
        return f"(div {self._written(p)} {2**k})"

    def _name(self, x: Integer) -> str:
        return self._names[x] if isinstance(x, Term) else numeral(x)

    def _written(self, p: Polynomial) -> str:
        return sum_of([f"(* {numeral(c)} {self._monomial(m)})" for m, c in sorted(p.items())])

    def _monomial(self, monomial: Monomial) -> str:
        if not (factors := _factors(monomial)):
            return "1"
        name = factors[0] if len(factors) == 1 else f"|{'*'.join(factors)}|"
        self._monomials[name] = monomial
        return name

    def _show(
        self, about: str, claim: str, terms: tuple[Integer, ...] = (), is_linear: bool = True
    ) -> None:
        named = dict.fromkeys(x for x in terms if isinstance(x, Term))
        body = [f"(define-fun {self._name(x)} () Int {self._written(self.of(x))})" for x in named]
        body += [f"(assert {fact})" for fact in dict.fromkeys(self._given)]
        body.append(f"(assert (not {claim}))")
        words = dict.fromkeys(" ".join(body).replace(")", " ").split())
        used = [word for word in words if word in self._monomials]
        lines = [*(self._as_variables if is_linear else self._as_products)(used), *body]
        self.steps[Step(about, "QF_LIA" if is_linear else "QF_NIA", "\n".join(lines))] = None

    def _as_variables(self, names: list[str]) -> Iterator[str]:
        for name in names:
            bits, atoms = monomial = self._monomials[name]
            if bits.bit_count() > 1:
                self._show_product_range((0, 1), (0, 1), (0, 1))
            for index in range(not bits, len(atoms)):
                less, more = (self._monomial_range((bits, atoms[: index + n])) for n in (0, 1))
                self._show_product_range(less, self._bounds[atoms[index]], more)
            within = _within(name, *self._monomial_range(monomial))
            yield f"(declare-const {name} Int) (assert {within})"

    def _as_products(self, names: list[str]) -> Iterator[str]:
        factors = {name: _factors(self._monomials[name]) for name in names}
        for factor in dict.fromkeys(itertools.chain(*factors.values())):
            yield f"(declare-const {factor} Int)"
        for name in (each for each in names if len(factors[each]) > 1):
            yield f"(define-fun {name} () Int (* {' '.join(factors[name])}))"

    def _show_product_range(self, *ranges: tuple[int, int]) -> None:
        x, y, product = (_within(n, *r) for n, r in zip(("x", "y", "(* x y)"), ranges, strict=True))
        self._add_general("the range of a product", "xy", f"(=> (and {x} {y}) {product})")

    def _add_general(self, about: str, letters: str, claim: str) -> None:
        declared = "".join(f"(declare-const {letter} Int)\n" for letter in letters)
        self.steps[Step(about, "QF_NIA", f"{declared}(assert (not {claim}))")] = None


def _factors(monomial: Monomial) -> list[str]:
    bits, atoms = monomial
    return [f"b{i}" for i in range(bits.bit_length()) if bits >> i & 1] + [f"a{n}" for n in atoms]


def _field(x: str, offset: int, width: int) -> str:
    return f"(- (div {x} {2**offset}) (* {2**width} (div {x} {2 ** (offset + width)})))"


def _within(x: str, low: int, high: int) -> str:
    return f"(<= {numeral(low)} {x} {numeral(high)})"


def sum_of(parts: list[str]) -> str:
    return f"(+ {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "0"


def numeral(n: int) -> str:
    return str(n) if n >= 0 else f"(- {-n})"
