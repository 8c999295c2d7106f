"""Inputs worth trying when a fault depends on the value of a product.

The solver readily finds that value while products are unknown functions, but it cannot work back
through a multiplier to the operands. So the value is factored, or one operand is made a constant.
Nothing is ever proved from this: each guess is only run.
"""

from collections.abc import Iterator, Sequence

from maa_harness.compiler.back.smt import arithmetic, bits, logic, queries
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bit_length, bounds, subterms
from maa_harness.prove.refute import factors

# The first value that the solver offers may be one that no two operands give.
_VALUES_TRIED = 8
_MAX_FACTORISATIONS = 256


def guesses(bad: Integer, inputs: Sequence[Integer], deadline: float) -> Iterator[tuple[int, ...]]:
    """Inputs on which `bad` may hold. May raise LimitReached."""
    for realistic in _realistic_products(bad, deadline):
        narrowed = logic.bit_and(bad, realistic)
        if found := queries.find(narrowed, inputs, deadline, abstract=queries.PRODUCTS):
            yield tuple(found)


def _realistic_products(bad: Integer, deadline: float) -> Iterator[Integer]:
    """Conditions, free of multipliers, under each of which one product is the true one."""
    products = [term for term in subterms([bad]) if _is_product_of_words(term)]
    for attempt in range(_VALUES_TRIED):
        values = queries.find(bad, products, deadline, abstract=queries.PRODUCTS)
        if not values:
            return
        yield from map(_factored, products, values)
        if attempt == 0:
            for product in products:
                yield from _with_a_simple_operand(product)
        bad = logic.bit_and(bad, logic.negate(logic.all_of(map(logic.equal, products, values))))


def _is_product_of_words(term: Term) -> bool:
    naturals = (isinstance(x, Term) and x.low >= 0 for x in term.operands)
    return term.op is Op.MULTIPLY and all(naturals) and term.high < factors.LIMIT


def _factored(product: Term, value: int) -> Integer:
    x, y = product.operands
    if value == 0:
        ways = [logic.equal(x, 0), logic.equal(y, 0)]
    else:
        pairs = [(a, value // a) for a in factors.divisors(value)]
        fitting = [(a, b) for a, b in pairs if a <= bounds(x)[1] and b <= bounds(y)[1]]
        ways = [
            logic.bit_and(logic.equal(x, a), logic.equal(y, b))
            for a, b in fitting[:_MAX_FACTORISATIONS]
        ]
    return logic.bit_and(logic.equal(product, value), logic.any_of(ways))


def _with_a_simple_operand(product: Term) -> Iterator[Integer]:
    """Conditions that fix one operand to 1 or to all ones, so that no multiplier is needed.

    With 1, the product's lower half can take any value. With all ones, its upper half can.
    """
    for fixed, free in (product.operands, product.operands[::-1]):
        width = bit_length(fixed)
        times_all_ones = arithmetic.subtract(bits.join(free, 0, width), free)
        for constant, value in ((1, free), (2**width - 1, times_all_ones)):
            yield logic.bit_and(logic.equal(fixed, constant), logic.equal(product, value))
