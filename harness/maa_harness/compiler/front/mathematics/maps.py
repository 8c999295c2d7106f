"""Finite maps, held as sets of pairs.

Each operation takes a value of `Maps`, or of `Sets` of pairs, which is what a relation is in Z.
"""

from maa_harness.compiler.front.mathematics import logic, operations, sequences, sets
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import listing
from maa_harness.compiler.front.mathematics.syntax import Doomed
from maa_harness.compiler.front.mathematics.types import Maps, Value
from maa_harness.compiler.source import Position

# The sides of a pair.
DOMAIN, RANGE = 0, 1


def side(code: Code, value: Value, which: int, at: Position) -> Value:
    """The domain or the range."""
    return sets.image(code, value, lambda pair: _halves(code, pair, at)[which], at)


def is_function(code: Code, pairs: Value, at: Position) -> Value:
    """Whether no two pairs have the same first component."""
    pairs = code.atom(pairs)
    keys = sets.size(code, side(code, pairs, DOMAIN, at), at)
    return operations.equal(code, keys, sets.size(code, pairs, at), at)


def of_pairs(code: Code, pairs: Value, at: Position) -> Value:
    """The map of a set of pairs. It fails if a key has two values."""
    pairs = code.atom(pairs)
    logic.require(code, is_function(code, pairs, at), at, "one key is mapped to two values")
    return sets.of_sorted(code, listing(code, pairs, at), at, Maps)


def swapped(code: Code, value: Value, at: Position) -> Value:
    """The set of the pairs, each turned round."""
    return sets.image(
        code, value, lambda pair: operations.tuple_of(code, _halves(code, pair, at)[::-1], at), at
    )


def restrict(
    code: Code, value: Value, which: int, chosen: Value, at: Position, *, keep: bool = True
) -> Value:
    """Keep, or else remove, the pairs that have one side in a set."""
    chosen = code.atom(chosen)

    def test(pair: Value) -> Value:
        is_chosen = sets.contains(code, chosen, _halves(code, pair, at)[which], at)
        return is_chosen if keep else logic.negation(is_chosen)

    return sets.select(code, value, test, at)


def override(code: Code, old: Value, new: Value, at: Position) -> Value:
    new = code.atom(new)
    kept = restrict(code, old, DOMAIN, side(code, new, DOMAIN, at), at, keep=False)
    return sets.combine(code, "union", kept, new, at)


def apply(code: Code, value: Value, key: Value, at: Position) -> Value:
    """The one value that a key has."""
    if sets.is_always_empty(code, value, at):
        raise Doomed(at, "the key is not in the domain")
    found = restrict(code, value, DOMAIN, sets.enumeration(code, [key], at), at)
    pairs = code.atom(listing(code, found, at))
    logic.require(code, sequences.has_elements(code, pairs), at, "the key is not in the domain")
    pair, others = sequences.head_and_tail(code, pairs, at)
    logic.require(code, sequences.is_empty(code, others), at, "the key has several values")
    return _halves(code, pair, at)[RANGE]


def of_indices(code: Code, sequence: Value, at: Position) -> Value:
    """A sequence as the set of its pairs of an index, from 1, and an element."""
    if sequences.type_of(sequence, at).element is None:
        return sets.of_sorted(code, sequence, at)
    count = sequences.counter(code, at)
    with sequences.collecting(code, at) as found, sequences.walk(code, sequence, at) as element:
        sequences.increment(code, count, at)
        found.add(operations.tuple_of(code, [count, element], at))
    return sets.of_sorted(code, found.sequence, at)


def override_sequence(code: Code, old: Value, pairs: Value, at: Position) -> Value:
    """A sequence with the elements at some of its indices replaced."""
    indexed, pairs = code.atom(of_indices(code, old, at)), code.atom(pairs)
    changed, indices = (side(code, each, DOMAIN, at) for each in (pairs, indexed))
    is_inside = sets.is_subset(code, changed, indices, at)
    logic.require(code, is_inside, at, "the index is outside the sequence")
    return values_in_order(code, override(code, indexed, pairs, at), at)


def values_in_order(code: Code, value: Value, at: Position) -> Value:
    """The sequence of the second components, in the order of the first."""
    if sets.is_always_empty(code, value, at):
        return listing(code, value, at)
    with sequences.collecting(code, at) as found, sets.walk(code, value, at) as pair:
        found.add(_halves(code, pair, at)[RANGE])
    return found.sequence


def _halves(code: Code, pair: Value, at: Position) -> list[Value]:
    return operations.components(code, pair, 2, at)
