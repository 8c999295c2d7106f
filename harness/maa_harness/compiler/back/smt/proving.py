"""Showing that a condition never holds. Every proof about words ends here.

The ways are tried from the quickest to the most exact. The solver's effort is counted in its own
steps, so every machine proves the same things. A deadline can only cut a proof short.
"""

import math
import time
from collections.abc import Collection
from typing import Literal, NamedTuple

import z3

from maa_harness.compiler.back.smt import enumeration, logic, polynomials, rewriting
from maa_harness.compiler.back.smt.encoding import Encoding
from maa_harness.compiler.back.smt.paths import LimitReached
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, subterms

# About two seconds of z3.
_EFFORT = 6_000_000
# What a solver can show by looking into a wider product than this, it shows at once.
_WIDE_PRODUCT_BITS = 48

Method = Literal["solver", "without products", "without names", "algebra", "enumeration"]
# What each method takes to be an unknown function. See `Encoding`.
ABSTRACTED: dict[Method, tuple[Op, ...]] = {
    "without names": (Op.OPAQUE, Op.MULTIPLY),
    "without products": (Op.MULTIPLY,),
}


class OutOfTime(LimitReached):
    pass


class Obligation(NamedTuple):
    """That a condition never holds. Terms in `free` are variables, whatever they are made of."""

    about: str
    condition: Integer
    free: Collection[Term] = ()
    # If the condition is that two terms differ: those.
    sides: tuple[Integer, ...] = ()
    method: Method | None = None


class Prover:
    def __init__(self, effort: int = 1, deadline: float = math.inf) -> None:
        self.effort = effort * _EFFORT
        self.deadline = deadline  # On `time.monotonic`.
        # If it is a list, each thing that is shown is added, for another solver to confirm.
        self.log: list[object] | None = None
        self.unanswered = 0  # Questions on which the solver ran out of steps.
        self._methods: dict[str, Method | None] = {}

    def never(self, about: str, condition: Integer, free: Collection[Term] = ()) -> bool:
        return self._shown(Obligation(about, condition, free))

    def equal(self, about: str, a: Integer, b: Integer, unless: Integer = 0) -> bool:
        differ = logic.bit_and(logic.negate(unless), logic.negate(logic.equal(a, b)))
        return self._shown(Obligation(about, differ, (), (a, b)))

    def keep_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime("the time ran out")

    def _shown(self, claim: Obligation) -> bool:
        if isinstance(claim.condition, int):
            return not claim.condition
        key = rewriting.digest(claim.condition, *claim.sides, free=claim.free)
        if key not in self._methods:
            self._methods[key] = self.method_for(claim, key)
        if self._methods[key] and self.log is not None:
            self.log.append(claim._replace(method=self._methods[key]))
        return self._methods[key] is not None

    def method_for(self, claim: Obligation, digest: str) -> Method | None:
        """The first that succeeds. Claims that are built alike have the same digest."""
        below = subterms([claim.condition], lambda it: () if it in claim.free else it.operands)
        closed = [term for term in below if term not in claim.free]
        if any(term.op is Op.OPAQUE for term in closed) and self._solves(claim, "without names"):
            return "without names"
        if any(map(is_product, closed)):
            if claim.sides and polynomials.are_equal(*claim.sides):
                return "algebra"
            if self._solves(claim, "without products"):
                return "without products"
            # It would look inside the free terms, which the digest does not.
            if not claim.free and enumeration.is_small(claim.condition):
                return None if enumeration.example(claim.condition) else "enumeration"
        is_wide = any(is_product(term) and term.high >> _WIDE_PRODUCT_BITS for term in closed)
        return "solver" if self._solves(claim, "solver", 8 if is_wide else 1) else None

    def _solves(self, claim: Obligation, method: Method, share: int = 1) -> bool:
        self.keep_time()
        encoding = Encoding(free=claim.free, abstract=ABSTRACTED.get(method, ()))
        solver = encoding.solver([encoding.holds(claim.condition)])
        solver.set("rlimit", self.effort // share)
        if self.deadline != math.inf:
            solver.set("timeout", int(min(1000 * (self.deadline - time.monotonic()), 2**31)) + 1)
        if (answer := solver.check()) == z3.unknown:
            self.unanswered += 1
            self.keep_time()
        return bool(answer == z3.unsat)


def is_product(term: Term) -> bool:
    return term.op is Op.MULTIPLY and all(isinstance(x, Term) for x in term.operands)
