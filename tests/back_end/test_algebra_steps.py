"""Proofs by algebra, as the steps that are written for a second solver."""

import functools

import z3

from maa_harness.compiler.back.smt import arithmetic, bits, logic, polynomials, terms
from maa_harness.prove.algebra_steps import steps_of
from maa_harness.prove.exporting import as_smt_lib

X, Y = terms.variable("x", 0, 15), terms.variable("y", 0, 15)


def by_rows():
    """The product, by adding a row for each bit and shifting one bit out."""
    high, low = 0, 0
    for i in range(4):
        total = arithmetic.add(high, logic.choose(bits.extract(Y, i, 1), X, 0))
        high, low = bits.extract(total, 1, 4), bits.join(bits.extract(total, 0, 1), low, i)
    return bits.join(high, low, 4)


def refuted(a, b):
    def holds(step):
        solver = z3.Then(z3.With("simplify", som=True, som_blowup=10**6), "smt").solver()
        solver.set("rlimit", 2_000_000)
        solver.from_string(as_smt_lib(step).replace("(set-info :status unsat)", ""))
        return solver.check() == z3.unsat

    return [step.about for step in steps_of(a, b) if not holds(step)]


def test_each_step_holds():
    both, either = logic.bit_and(X, Y), logic.bit_or(X, Y)
    square = functools.reduce(arithmetic.multiply, [bits.extract(arithmetic.add(X, Y), 4, 1), X, X])
    for a, b in [
        (by_rows(), arithmetic.multiply(X, Y)),
        (arithmetic.add(both, either), arithmetic.add(X, Y)),
        (arithmetic.add(both, logic.bit_xor(X, Y)), either),
        (logic.less(X, Y), logic.less(arithmetic.subtract(X, Y), 0)),
        (square, square),
    ]:
        assert polynomials.are_equal(a, b)
        assert refuted(a, b) == []


def test_the_last_step_fails_for_terms_that_differ():
    (about,) = refuted(by_rows(), arithmetic.multiply(X, X))
    assert about.startswith("the two sides are equal")


def test_a_fault_in_the_algebra_fails_a_step(monkeypatch):
    monkeypatch.setattr(polynomials.Algebra, "_fits", lambda *_: True)
    assert any("a floor" in about for about in refuted(by_rows(), arithmetic.multiply(X, Y)))
