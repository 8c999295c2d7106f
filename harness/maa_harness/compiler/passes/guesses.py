"""Guessing from samples which machine operation a term computes. A guess is only a guess.

Four families are tried. A bitwise function is read off the inputs with no bit and with every bit
set. A polynomial of degree two, modulo the width of the term, is read off its differences at 0 and
1: that takes in sums, differences, products and shifts. What is left is the high part of a sum or
a product, such as a carry, and comparisons.

The last family is lanes: logic in which each bit of the result depends on a few bits of the inputs,
wherever those are. Flipping one input bit at a time shows which. Each result bit is then an XOR of
ANDs of those. The ANDs that take their operands from the same distances away form a lane, which is
one masked AND of shifted words. A rotation is two lanes, and so is a step of a CRC.
"""

import functools
import itertools
import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias, TypeVar

from maa_harness.compiler.back.smt import arithmetic, bits, logic, rewriting
from maa_harness.compiler.back.smt.proving import is_product
from maa_harness.compiler.back.smt.terms import Integer, Term, bit_length, subterms
from maa_harness.system import store

_MAX_INPUTS = 6
_SAMPLES = 40
_MAX_BITS_IN_LANES = 256
_MIN_TERMS_IN_LANES, _MAX_TERMS_FOR_A_BIT = 8, 30
# Logic needs few sources for each bit. Arithmetic needs many, which the first samples show.
_MAX_SOURCES, _FLIPPED_SAMPLES = 5, (1, 3, 28)
# An input bit that steers more result bits than this is a control, not data. Both are tried.
_USES_OF_A_DATA_BIT = (1, _MAX_SOURCES)

# An input with a position in it, or with the distance by which it is shifted left.
_Place: TypeAlias = tuple[Term, int]
_Item = TypeVar("_Item")


def guesses(term: Term, unless: Integer) -> Iterator[Integer]:
    """Smaller terms that agree with this one on every sample for which `unless` is false."""
    inputs = rewriting.variables_of(term)
    if term.low < 0 or any(x.low or x.high >> 64 for x in inputs):
        return
    points = samples(rewriting.variables_of(term, unless))
    wanted, excused = rewriting.evaluate([term, unless], points)
    if excused.count(0) < _SAMPLES // 4:
        return
    limit, width = rewriting.size(term), bit_length(term)
    operations = itertools.chain(
        _bitwise(term, inputs), _polynomial(term, inputs), _high_parts(inputs, width)
    )
    for family in (operations if len(inputs) <= _MAX_INPUTS else (), _lanes(term, inputs)):
        for guess in sorted(dict.fromkeys(family), key=rewriting.size):
            if rewriting.size(guess) < limit:
                (found,) = rewriting.evaluate([guess], points)
                if all(a == b or skip for a, b, skip in zip(wanted, found, excused, strict=True)):
                    yield guess


def samples(inputs: Sequence[Term]) -> dict[Term, Sequence[int]]:
    chance = random.Random(0)

    def one(x: Term) -> int:
        anywhere = chance.randint(x.low, x.high)
        return chance.choice((x.low, x.high, anywhere, anywhere, anywhere, anywhere))

    points: dict[Term, Sequence[int]] = {x: [one(x) for _ in range(_SAMPLES)] for x in inputs}
    return points


def _at_corners(
    term: Term, inputs: Sequence[Term], corners: Sequence[Sequence[Term]], *, full: bool
) -> list[int]:
    """The term where the inputs of a corner are 1, or `full` of ones, and the others 0."""
    points = {x: [(x.high if full else 1) * (x in each) for each in corners] for x in inputs}
    return rewriting.evaluate([term], points)[0]


def _subsets(inputs: Sequence[_Item], most: int) -> list[tuple[_Item, ...]]:
    return [each for count in range(most + 1) for each in itertools.combinations(inputs, count)]


def _bitwise(term: Term, inputs: Sequence[Term]) -> Iterator[Integer]:
    if len(inputs) == 2:
        yield logic.bit_or(*inputs)
    if len(inputs) > 3:
        return
    corners = _subsets(inputs, len(inputs))
    seen = dict(zip(corners, _at_corners(term, inputs, corners, full=True), strict=True))
    if len(inputs) == 1:
        ones, kept = seen[()], seen[corners[1]]
        yield logic.bit_and(logic.bit_or(inputs[0], ones), kept)
    # Any bitwise function is an XOR of ANDs.
    total: Integer = 0
    for corner in corners:
        mask = functools.reduce(int.__xor__, (seen[it] for it in _subsets(corner, len(corner))))
        factors: list[Integer] = [*corner, mask]
        total = logic.bit_xor(total, functools.reduce(logic.bit_and, factors))
    yield total


def _polynomial(term: Term, inputs: Sequence[Term]) -> Iterator[Integer]:
    corners, width = _subsets(inputs, 2), bit_length(term)
    seen = dict(zip(corners, _at_corners(term, inputs, corners, full=False), strict=True))
    total: Integer = 0
    for corner in reversed(corners):
        inner = _subsets(corner, len(corner))
        weight = sum((-1) ** (len(corner) - len(it)) * seen[it] for it in inner) % 2**width
        monomial = functools.reduce(arithmetic.multiply, corner, _ONE)
        if (-weight % 2**width).bit_count() < weight.bit_count():
            total = arithmetic.subtract(total, arithmetic.multiply(monomial, 2**width - weight))
        else:
            total = arithmetic.add(total, arithmetic.multiply(monomial, weight))
    yield bits.extract(total, 0, width)


_ONE: Integer = 1


def _high_parts(inputs: Sequence[Term], width: int) -> Iterator[Integer]:
    yield from _high_parts_of(inputs, width)
    # The text may name its bits the other way round.
    flipped = [logic.bit_xor(x, 2 ** bit_length(x) - 1) for x in inputs]
    for guess in _high_parts_of(flipped, width):
        yield logic.bit_xor(guess, 2**width - 1)
        yield guess


def _high_parts_of(inputs: Sequence[Integer], width: int) -> Iterator[Integer]:
    wholes = [functools.reduce(arithmetic.add, inputs)]
    for x, y in itertools.combinations(inputs, 2):
        others = (each for each in inputs if each is not x and each is not y)
        wholes.append(functools.reduce(arithmetic.add, others, arithmetic.multiply(x, y)))
    for whole, offset in itertools.product(wholes, sorted({0, *map(bit_length, inputs)})):
        yield bits.extract(whole, offset, width)
        if width == 1:
            yield logic.negate(bits.extract(whole, offset, width))
    if len(inputs) == 2 and width == 1:
        for test in (logic.equal(*inputs), logic.less(*inputs), logic.less(*inputs[::-1])):
            yield from (test, logic.negate(test))


def _lanes(term: Term, inputs: Sequence[Term]) -> Iterator[Integer]:
    parts = subterms([term])
    is_worth_it = _MIN_TERMS_IN_LANES <= len(parts) <= _MAX_TERMS_FOR_A_BIT * bit_length(term)
    if not is_worth_it or any(map(is_product, parts)) or not (sources := _sources(term, inputs)):
        return
    corners = list(dict.fromkeys(it for own in sources for it in _subsets(own, len(own))))
    points = {x: [sum(1 << i for y, i in each if y is x) for each in corners] for x in inputs}
    seen = dict(zip(corners, rewriting.evaluate([term], points)[0], strict=True))
    ands = [
        (position, corner)
        for position, own in enumerate(sources)
        for corner in _subsets(own, len(own))
        if sum(seen[it] >> position for it in _subsets(corner, len(corner))) % 2
    ]
    uses = Counter(itertools.chain(*sources))
    for most in _USES_OF_A_DATA_BIT:
        masks: dict[tuple[tuple[_Place, ...], tuple[_Place, ...]], int] = defaultdict(int)
        for position, corner in ands:
            shifts = tuple((x, position - i) for x, i in corner if uses[x, i] <= most)
            masks[shifts, tuple(it for it in corner if uses[it] > most)] |= 1 << position
        yield functools.reduce(logic.bit_xor, [0, *(_lane(*it, masks[it]) for it in masks)])


def _sources(term: Term, inputs: Sequence[Term]) -> list[list[_Place]]:
    """For each bit of the term, the input bits that were seen to change it, if those are few."""
    places = [(x, i) for x in inputs for i in range(bit_length(x))]
    if len(places) > _MAX_BITS_IN_LANES or any(x.high & (x.high + 1) for x in inputs):
        return []
    # A text is optimised for its build and again for its proof, and texts share their logic.
    found = store.cached(
        "sources", rewriting.digest(term), list[list[int]], lambda: _flipped(term, inputs, places)
    )
    return [[places[index] for index in own] for own in found]


def _flipped(term: Term, inputs: Sequence[Term], places: Sequence[_Place]) -> list[list[int]]:
    chance, changes, flips = random.Random(0), [0] * len(places), [(None, 0), *places]
    for count in _FLIPPED_SAMPLES:
        starts = {x: [chance.randint(0, x.high) for _ in range(count)] for x in inputs}
        points = {x: [n ^ (x is y) << i for y, i in flips for n in starts[x]] for x in inputs}
        (found,) = rewriting.evaluate([term], points)
        for index, value in enumerate(found[count:]):
            changes[index // count] |= value ^ found[index % count]
        sources = [
            [index for index, changed in enumerate(changes) if changed >> bit & 1]
            for bit in range(bit_length(term))
        ]
        if max(map(len, sources)) > _MAX_SOURCES:
            return []
    return sources


def _lane(shifts: Sequence[_Place], controls: Sequence[_Place], mask: int) -> Integer:
    width, words, filled = mask.bit_length(), [], -1
    for x, distance in shifts:
        left, right = max(distance, 0), max(-distance, 0)
        words.append(bits.join(bits.extract(x, right, width - left), 0, left))
        filled &= 2 ** bit_length(words[-1]) - 2**left
    lane = functools.reduce(logic.bit_and, words if filled == mask else [*words, mask])
    return logic.choose(logic.all_of(bits.extract(x, i, 1) for x, i in controls), lane, 0)
