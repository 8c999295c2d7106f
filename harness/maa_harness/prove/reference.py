"""The whole MAA, mode of operation included, on integers that may be symbolic."""

from collections.abc import Callable, Sequence
from functools import cache, reduce

from maa_harness.compiler.back.smt.arithmetic import add, multiply
from maa_harness.compiler.back.smt.bits import extract, join
from maa_harness.compiler.back.smt.induction.indices import Index
from maa_harness.compiler.back.smt.induction.words import Family, Naming
from maa_harness.compiler.back.smt.logic import any_of, bit_and, bit_or, bit_xor, choose, equal
from maa_harness.compiler.back.smt.terms import Integer, opaque
from maa_harness.vectors.model import Parameters

Words = tuple[Integer, ...]
Definition = Callable[[Sequence[Integer]], Words]

LAST_WORD = 2**32 - 1
# The key, and what the prelude makes of it.
KEY_WORDS = ("J", "K", "X0", "Y0", "V0", "W", "S", "T")
# What the elements of a message are called, by their width.
UNITS = {32: "block", 8: "byte", 1: "bit"}


def cyc(x: Integer) -> Integer:
    return join(extract(x, 0, 31), extract(x, 31, 1), 1)


def plus(*words: Integer) -> Integer:
    return extract(reduce(add, words), 0, 32)


def car(x: Integer, y: Integer) -> Integer:
    return extract(add(x, y), 32, 1)


def halves(x: Integer) -> tuple[Integer, Integer]:
    return extract(x, 32, 32), extract(x, 0, 32)


def fold(x: Integer, y: Integer, weight: int) -> Integer:
    """x + y, with the carry put back in at the bottom `weight` times."""
    return plus(plus(x, y), multiply(car(x, y), weight))


# Where these three are only passed along, a proof need not look inside them.


def mul1(x: Integer, y: Integer) -> Integer:
    upper, lower = halves(multiply(x, y))
    return opaque("MUL1", fold(upper, lower, 1), x, y, LAST_WORD)


def mul2(x: Integer, y: Integer) -> Integer:
    upper, lower = halves(multiply(x, y))
    return opaque("MUL2", fold(fold(upper, upper, 2), lower, 2), x, y, LAST_WORD)


def mul2a(x: Integer, y: Integer) -> Integer:
    upper, lower = halves(multiply(x, y))
    return opaque("MUL2A", fold(plus(upper, upper), lower, 2), x, y, LAST_WORD)


def condition(x: Integer, y: Integer) -> Words:
    """Condition two words as BYT does. Returns BYT's two blocks, and then PAT."""
    pattern: Integer = 0
    changed: Integer = 0
    for offset in range(56, -8, -8):
        byte = extract(join(x, y, 32), offset, 8)
        flat = bit_or(equal(byte, 0x00), equal(byte, 0xFF))
        pattern = join(pattern, flat, 1)
        changed = join(changed, choose(flat, bit_xor(byte, pattern), byte), 8)
    return (*halves(changed), pattern)


def byt(x: Integer, y: Integer) -> Words:
    return condition(x, y)[:2]


def q(p: Integer) -> Integer:
    return multiply(add(p, 1), add(p, 1))


def powers(mul: Callable[[Integer, Integer], Integer], j1: Integer, k1: Integer) -> Words:
    """J1 to the powers 4, 6 and 8, and K1 to 5, 7 and 9."""
    j2, k2 = mul(j1, j1), mul(k1, k1)
    j4, k5 = mul(j2, j2), mul(k1, mul(k2, k2))
    j6, k7 = mul(j2, j4), mul(k2, k5)
    return j4, j6, mul(j2, j6), k5, k7, mul(k2, k7)


def expand(j1: Integer, k1: Integer, p: Integer) -> Words:
    h4, h6, h8, h0, h7, h9 = map(bit_xor, powers(mul1, j1, k1), powers(mul2, j1, k1))
    return (*byt(h4, mul2(h0, q(p))), *byt(h6, h7), *byt(h8, h9))


def step(
    constants: Parameters, x: Integer, y: Integer, v: Integer, w: Integer, m: Integer
) -> Words:
    v = cyc(v)
    e, x, y = bit_xor(v, w), bit_xor(x, m), bit_xor(y, m)
    f = bit_and(bit_or(plus(e, y), constants.A), constants.C)
    g = bit_and(bit_or(plus(e, x), constants.B), constants.D)
    return mul1(x, f), mul2a(y, g), v


def prelude(key: Sequence[Integer]) -> Words:
    return expand(*condition(*key))


def mode_of_operation(
    constants: Parameters,
    subkeys: Words,
    length: Index,
    element_bits: int = 32,
    is_least_first: bool = False,
) -> dict[str, Family]:
    """The equations for a message of `length` blocks. Its MAC is Z of its last segment.

    X(s, t), Y(s, t) and V(t) are the state after t steps of segment s, counted from 0. The
    equations run on plain numbers too, given something that looks the named words up.
    """
    x0, y0, v0, w, s_word, t_word = subkeys
    size, unit, per_block = constants.segment_blocks, UNITS[element_bits], 32 // element_bits

    def block(word: Naming, i: Index) -> Integer:
        parts = [word(unit, per_block * i + k) for k in range(per_block)]
        in_order = parts[::-1] if is_least_first else parts
        return reduce(lambda high, low: join(high, low, element_bits), in_order)

    def blocks_in(s: Index) -> Index:
        return min(size, length - size * s)

    def fed(word: Naming, s: Index, t: Index) -> Integer:
        """A segment takes the Z of the one before, if there is one; its blocks; then S and T."""
        at = t - 1 if s > 0 else t
        if at < 0:
            return word("Z", s - 1)
        if at < blocks_in(s):
            return word("block", size * s + at)
        return s_word if at <= blocks_in(s) else t_word

    def state(word: Naming, s: Index, t: Index) -> Words:
        if t <= 0:
            return x0, y0
        before = word("X", s, t - 1), word("Y", s, t - 1), word("V", t - 1)
        return step(constants, *before, w, fed(word, s, t - 1))

    def result(word: Naming, s: Index) -> Integer:
        steps = blocks_in(s) + (3 if s > 0 else 2)
        return bit_xor(word("X", s, steps), word("Y", s, steps))

    return {
        "block": Family(1, LAST_WORD, block),
        unit: Family(1, 2**element_bits - 1),  # The message. Where this is `block`, it stands.
        "X": Family(2, LAST_WORD, lambda word, s, t: state(word, s, t)[0]),
        "Y": Family(2, LAST_WORD, lambda word, s, t: state(word, s, t)[1]),
        "V": Family(1, LAST_WORD, lambda word, t: v0 if t <= 0 else cyc(word("V", t - 1))),
        "Z": Family(1, LAST_WORD, result),
    }


def mac(constants: Parameters, key: Sequence[Integer], blocks: Sequence[Integer]) -> Integer:
    """By running those equations. They nest one call deep for each block."""
    families = mode_of_operation(constants, prelude(key), len(blocks))

    @cache
    def word(family: str, *indices: int) -> Integer:
        equation = families[family].equation
        return equation(word, *indices) if equation else blocks[indices[0]]

    return word("Z", (len(blocks) - 1) // constants.segment_blocks)


def definitions(constants: Parameters) -> dict[str, Definition]:
    """By operation, each after those that it uses."""
    return {
        "and": lambda words: (bit_and(*words),),
        "or": lambda words: (bit_or(*words),),
        "xor": lambda words: (bit_xor(*words),),
        "cyc": lambda words: (cyc(*words),),
        "add": lambda words: (plus(*words),),
        "q": lambda words: (q(*words),),
        "mul1": lambda words: (mul1(*words),),
        "mul2": lambda words: (mul2(*words),),
        "mul2a": lambda words: (mul2a(*words),),
        "pat": lambda words: condition(*words)[2:],
        "byt": lambda words: byt(*words),
        "step": lambda words: step(constants, *words),
        "expand": lambda words: expand(*words),
        "prelude": prelude,
    }


def is_congruent(result: Integer, x: Integer, y: Integer, deficit: int) -> Integer:
    """That x * y = result + k * (2**32 - deficit), for a k near the product's upper half.

    Naming k spares the solver a division, and taking the upper half out first spares it a search.
    """
    upper, lower = halves(product := multiply(x, y))
    rest = add(multiply(upper, deficit), lower)
    is_split = equal(add(product, multiply(upper, deficit)), add(join(upper, 0, 32), rest))
    is_reduced = any_of(equal(rest, add(result, k * (2**32 - deficit))) for k in range(3))
    return bit_and(is_split, is_reduced)
