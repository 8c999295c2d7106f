"""Proofs that an optimisation may rest on.

The solver's effort is counted in its own steps, not by the clock, so every machine proves the same
things and builds the same program. Outcomes are cached by the digest of the claim.
"""

from collections.abc import Collection

from maa_harness import store
from maa_harness.compiler.back.smt import logic, polynomials, queries, rewriting
from maa_harness.compiler.back.smt.encoding import Encoding
from maa_harness.compiler.back.smt.obligations import Obligation, record
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, subterms

# About two seconds of z3.
_EFFORT = 6_000_000
_SOLVER, _ABSTRACTLY, _OTHERWISE, _UNPROVED = "solver", "without products", "otherwise", ""


class Prover:
    def __init__(self, effort: int = 1) -> None:
        self._effort = effort * _EFFORT
        self._outcomes: dict[str, str] = {}

    def never(self, about: str, condition: Integer, free: Collection[Term] = ()) -> bool:
        """Terms in `free` are taken as variables, whatever they are made of."""
        return self._settle(about, condition, (), free)

    def equal(self, about: str, a: Integer, b: Integer, unless: Integer = 0) -> bool:
        differ = logic.bit_and(logic.negate(unless), logic.negate(logic.equal(a, b)))
        return self._settle(about, differ, (a, b), ())

    def _settle(
        self, about: str, condition: Integer, sides: tuple[Integer, ...], free: Collection[Term]
    ) -> bool:
        if isinstance(condition, int):
            return not condition
        key = rewriting.digest(condition, *sides, free=free)
        if key not in self._outcomes:
            self._outcomes[key] = how = store.cached(
                "lemmas", (key, self._effort), str, lambda: self._refute(condition, sides, free)
            )
            if how != _UNPROVED:
                abstract = queries.PRODUCTS if how == _ABSTRACTLY else ()
                record(Obligation(condition, about, abstract, free, is_hard=how == _OTHERWISE))
        return self._outcomes[key] != _UNPROVED

    def _refute(self, condition: Term, sides: tuple[Integer, ...], free: Collection[Term]) -> str:
        terms = subterms([condition], lambda term: () if term in free else term.operands)
        if any(is_product(term) and term not in free for term in terms):
            if sides and polynomials.are_equal(*sides):
                return _OTHERWISE
            if self._is_unsatisfiable(condition, Encoding(free=free, abstract=queries.PRODUCTS)):
                return _ABSTRACTLY
            if queries.is_small(condition):
                found = queries.find_by_exhaustion(condition, (), float("inf"))
                return _OTHERWISE if found is None else _UNPROVED
        return _SOLVER if self._is_unsatisfiable(condition, Encoding(free=free)) else _UNPROVED

    def _is_unsatisfiable(self, condition: Term, encoding: Encoding) -> bool:
        formulas = [encoding.holds(condition)]
        solver = queries.new_solver(encoding, encoding.logic, formulas)
        solver.set("rlimit", self._effort)
        return str(solver.check()) == "unsat"


def is_product(term: Term) -> bool:
    return term.op is Op.MULTIPLY and all(isinstance(x, Term) for x in term.operands)
