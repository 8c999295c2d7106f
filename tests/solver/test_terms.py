"""Simplified terms, their intervals and their encoding must all agree with Python's integers."""

import math
import operator

from hypothesis import given, settings
from hypothesis import strategies as st

from maa_harness.compiler.back.smt import arithmetic, bits, enumeration, logic, queries
from maa_harness.compiler.back.smt.terms import Op, Term, bounds, compute, subterms, variable

RANGES = [(0, 1), (0, 1), (0, 255), (-9, 12), (3, 2**33)]


def truncated(a, b):
    return abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1)


def on_naturals(built, plain):
    size = arithmetic.magnitude
    return lambda a, b: built(size(a), size(b)), lambda a, b: plain(abs(a), abs(b))


def by_nonzero(built, plain):
    return (
        lambda a, b: logic.choose(logic.equal(b, 0), 0, built(a, b)),
        lambda a, b: plain(a, b) if b else 0,
    )


OPERATORS = [
    (arithmetic.add, operator.add),
    (arithmetic.subtract, operator.sub),
    (arithmetic.multiply, operator.mul),
    by_nonzero(arithmetic.divide, truncated),
    by_nonzero(arithmetic.remainder, lambda a, b: a - b * truncated(a, b)),
    by_nonzero(arithmetic.modulo, operator.mod),
    on_naturals(logic.bit_and, operator.and_),
    on_naturals(logic.bit_or, operator.or_),
    on_naturals(logic.bit_xor, operator.xor),
    on_naturals(
        lambda a, b: bits.join(a, bits.extract(b, 1, 3), 3), lambda a, b: a * 8 + b // 2 % 8
    ),
    (logic.less, lambda a, b: int(a < b)),
    (logic.equal, lambda a, b: int(a == b)),
    (lambda a, b: logic.choose(logic.less(a, b), a, b), min),
    (lambda a, _: bits.extract(a, 2, 3), lambda a, _: a // 4 % 8),
]

leaves = st.sampled_from([-3, -1, 0, 1, 2, 4, 7, 8, 256]) | st.sampled_from("abcde")
trees = st.recursive(
    leaves, lambda sub: st.tuples(st.sampled_from(OPERATORS), sub, sub), max_leaves=7
)
points = st.tuples(*(st.integers(low, high) for low, high in RANGES))


def fold(tree, inputs, side):
    if isinstance(tree, tuple):
        pair, left, right = tree
        return pair[side](fold(left, inputs, side), fold(right, inputs, side))
    return inputs["abcde".index(tree)] if isinstance(tree, str) else tree


def variables():
    return [variable("x", low, high) for low, high in RANGES]


@settings(max_examples=600)
@given(trees, points)
def test_a_term_has_the_value_of_its_expression_and_stays_in_its_intervals(tree, point):
    inputs = variables()
    term, known = fold(tree, inputs, 0), dict(zip(inputs, point, strict=True))
    compute(subterms([term]), known)
    assert known.get(term, term) == fold(tree, point, 1) == fold(tree, point, 0)
    assert all(part.low <= value <= part.high for part, value in known.items())


@settings(max_examples=50)
@given(trees, points)
def test_z3_finds_that_value_and_no_other(tree, point):
    inputs = variables()
    at_point = logic.all_of(map(logic.equal, inputs, point))
    right = logic.equal(fold(tree, inputs, 0), fold(tree, point, 1))
    assert queries.find(logic.bit_and(at_point, right), inputs, math.inf) == list(point)
    assert queries.find(logic.bit_and(at_point, logic.negate(right)), (), math.inf) is None


def test_a_word_taken_apart_comes_back_whole_in_either_order():
    word = variable("word", 0, 2**32 - 1)
    digits = [bits.extract(word, place, 1) for place in range(32)]
    horner = weighted = 0
    for place in reversed(range(32)):
        horner = arithmetic.add(digits[place], arithmetic.multiply(2, horner))
        weighted = arithmetic.add(weighted, arithmetic.multiply(digits[place], 2**place))
    assert horner is word
    assert weighted is word


def test_an_abstract_product_is_known_only_to_commute_and_to_be_in_range():
    x, y, z = (variable(name, 0, 15) for name in "xyz")
    product = arithmetic.multiply(x, y)
    assert isinstance(product, Term)
    assert bounds(product) == (0, 225)
    prime = logic.equal(product, 223)
    assert queries.find(prime, (), math.inf) is None
    assert queries.find(prime, (), math.inf, abstract=[Op.MULTIPLY]) is not None
    turned = logic.negate(logic.equal(product, arithmetic.multiply(y, z)))
    turned = logic.bit_and(logic.equal(x, z), turned)
    assert queries.find(turned, (), math.inf, abstract=[Op.MULTIPLY]) is None


def test_exhaustion_finds_the_one_case_among_all_pairs_of_octets():
    x, y = variable("x", 0, 255), variable("y", 0, 255)
    factors = logic.bit_and(logic.equal(arithmetic.multiply(x, y), 251 * 241), logic.less(y, x))
    assert enumeration.is_small(factors)
    assert enumeration.example(factors) == {x: 251, y: 241}
    assert not enumeration.is_small(logic.less(x, variable("wide", 0, 256)))
