"""The passes that rest on proofs: what they recognise, and the near misses that they leave."""

import random
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maa_harness.compiler.back import c
from maa_harness.compiler.back.smt import arithmetic, bits, logic, polynomials, rewriting, terms
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.core.expressions import Operator, Primitive
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.front import languages
from maa_harness.compiler.passes.improved import ImprovedTrial
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.compiler.source import Source
from maa_harness.system.errors import InputError

FEW = settings(max_examples=6, deadline=None, derandomize=True)
WORDS = st.integers(0, 2**32 - 1)
ARITHMETIC = """
types Word = nat inv w == w < 2 ** 32
functions
  ripple : Word * Word * nat * nat -> nat
  ripple(a, b, carry, n) == if n = 0 then 0 else
    let s = a mod 2 + b mod 2 + carry in s mod 2 + 2 * ripple(a div 2, b div 2, s div 2, n - 1);
  plus : Word * Word -> Word
  plus(a, b) == if %s then 0 else ripple(a, b, 0, 32);
  rows : Word * Word * nat -> nat
  rows(a, b, n) ==
    if n = 0 then 0 else (if b mod 2 = 1 then a else 0) + 2 * rows(a, b div 2, n - 1);
  times : Word * Word -> nat
  times(a, b) == if %s then 1 else rows(a, b, 32)
"""


def load(folder, name, text):
    (folder / name).write_text(text)
    specification = languages.load(folder / name)
    return specification, {each.name: each for each in specification.program.functions}


def compiled(specification, term):
    main = specification.read_term(Source("<term>", term))
    done = subprocess.run([c.build(specification.program, main)], capture_output=True, text=True)
    return (done.stdout + done.stderr).strip()


def operators(function):
    body = optimise([function]).shortcuts[function].body
    return [node.operator for node in walk(body) if isinstance(node, Primitive)]


def improved(function, *arguments):
    return ImprovedTrial(optimise([function])).run(function, arguments)


def test_an_adder_and_a_multiplier_become_one_operation_each(tmp_path):
    specification, functions = load(tmp_path, "a.vdmsl", ARITHMETIC % ("false", "false"))
    assert operators(functions["plus"]).count(Operator.ADD) == 1
    assert operators(functions["times"]).count(Operator.MULTIPLY) == 1
    assert compiled(specification, "times(plus(4294967295, 8), 4000000000)") == "28000000000"


@FEW
@given(WORDS, WORDS)
def test_an_adder_that_is_wrong_for_one_input_stays_wrong(tmp_path_factory, a, b):
    test = f"a = {a} and b = {b}"
    _, functions = load(tmp_path_factory.mktemp("near"), "a.vdmsl", ARITHMETIC % (test, test))
    assert improved(functions["plus"], a, b) == (0,)
    assert improved(functions["times"], a, b) == (1,)
    assert improved(functions["plus"], a ^ 1, b) == (((a ^ 1) + b) % 2**32,)


def test_a_function_that_may_fail_still_does(tmp_path):
    text = ARITHMETIC.replace("ripple(a, b, 0, 32);", "ripple(a, b, 0, 32) pre a <> 77;")
    specification, _ = load(tmp_path, "a.vdmsl", text % ("false", "false"))
    assert compiled(specification, "plus(76, 1)") == "77"
    assert "precondition does not hold" in compiled(specification, "plus(77, 1)")


def relation(radix, largest):
    return (
        r"\begin{axdef} f : 0 \upto 9999 \pfun \nat \where \forall n, q, r : 0 \upto 9999 | "
        rf"n = {radix} * q + r \land r \leq {largest} @ f~n = 10000 * q + r \end{{axdef}}"
    )


@FEW
@given(st.integers(2, 300), st.integers(0, 9999))
def test_a_positional_sum_is_solved_at_compile_time(tmp_path_factory, radix, n):
    _, functions = load(tmp_path_factory.mktemp("sum"), "a.tex", relation(radix, radix - 1))
    assert improved(functions["f"], n) == (10000 * (n // radix) + n % radix,)


@FEW
@given(st.integers(2, 300))
def test_a_relation_with_two_solutions_is_left_for_the_solver(tmp_path_factory, radix):
    _, functions = load(tmp_path_factory.mktemp("two"), "a.tex", relation(radix, radix))
    assert not optimise([functions["f"]]).solutions
    with pytest.raises(InputError, match="several solutions"):
        Machine().run(functions["f"], (radix,))


def test_a_solved_relation_may_still_have_no_solution(tmp_path):
    specification, _ = load(tmp_path, "a.tex", relation(10, 4))
    assert compiled(specification, "f~123") == "120003"
    assert "no solution" in compiled(specification, "f~127")


def random_term(chance, leaves, depth):
    if depth == 0:
        return chance.choice([*leaves, chance.randrange(9)])
    a, b = (random_term(chance, leaves, depth - 1) for _ in range(2))
    natural = [bits.extract(x, 0, 5) for x in (a, b)]
    return chance.choice(
        [
            arithmetic.add(a, b),
            arithmetic.subtract(a, b),
            arithmetic.multiply(a, b),
            bits.extract(a, chance.randrange(3), chance.randrange(1, 4)),
            bits.join(*natural, 5),
            logic.bit_xor(*natural),
            logic.bit_or(bits.join(natural[0], 0, 3), bits.extract(b, 0, 3)),
            logic.choose(logic.less(a, b), a, b),
        ]
    )


def test_algebra_never_equates_terms_that_differ():
    chance, x, y = random.Random(1), terms.variable("x", 0, 7), terms.variable("y", 0, 3)
    points = {x: [n // 4 for n in range(32)], y: [n % 4 for n in range(32)]}
    equated = 0
    for _ in range(1500):
        a, b = (bits.extract(random_term(chance, [x, y], 2), chance.randrange(3), 1) for _ in "ab")
        if polynomials.are_equal(a, b):
            equated += a is not b
            first, second = rewriting.evaluate([a, b], points)
            assert first == second
    assert equated > 0


def test_terms_simplify_to_what_the_numbers_would_give():
    x, y = terms.variable("x", 0, 63), terms.variable("y", 0, 63)
    for seed in range(300):
        a, b = seed % 64, seed * 7 % 64
        term = random_term(random.Random(seed), [x, y], 3)
        number = random_term(random.Random(seed), [a, b], 3)
        assert rewriting.evaluate([term], {x: [a], y: [b]}) == [[number]]
