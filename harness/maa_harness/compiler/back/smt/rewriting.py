"""Whole terms at a time: their size, their values on samples, substitution, and a digest."""

import hashlib
import itertools
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from maa_harness.compiler.back.smt import arithmetic, bits, logic
from maa_harness.compiler.back.smt.terms import MEANING, Integer, Op, Term, bounds, opaque, subterms

_BUILDERS: dict[Op, Callable[..., Integer]] = {
    Op.ADD: arithmetic.add,
    Op.SUBTRACT: arithmetic.subtract,
    Op.MULTIPLY: arithmetic.multiply,
    Op.DIVIDE: arithmetic.divide,
    Op.MODULO: arithmetic.remainder,
    Op.SLICE: bits.extract,
    Op.JOIN: bits.join,
    Op.AND: logic.bit_and,
    Op.OR: logic.bit_or,
    Op.XOR: logic.bit_xor,
    Op.LESS: logic.less,
    Op.EQUAL: logic.equal,
    Op.CHOOSE: logic.choose,
}


def size(*roots: Integer) -> int:
    return sum(term.op is not Op.VARIABLE for term in subterms(roots))


def variables_of(*roots: Integer) -> list[Term]:
    return [term for term in subterms(roots) if term.op is Op.VARIABLE]


def substitute(roots: Iterable[Integer], values: Mapping[Term, Integer]) -> list[Integer]:
    """The roots, simplified anew. Each value must lie in the interval of the term it replaces."""
    new = dict(values)
    roots = list(roots)
    for term in subterms(roots, lambda term: () if term in values else term.operands):
        if term not in new:
            new[term] = rebuilt(term, [new[x] if isinstance(x, Term) else x for x in term.operands])
    return [new.get(root, root) if isinstance(root, Term) else root for root in roots]


def evaluate(roots: Sequence[Integer], points: Mapping[Term, Sequence[int]]) -> list[list[int]]:
    """The values of each root. `points` gives a column of values for every variable."""
    count = len(next(iter(points.values()), [0]))
    columns: dict[Term, Sequence[int]] = dict(points)

    def column(x: Integer) -> Iterable[int]:
        return columns[x] if isinstance(x, Term) else itertools.repeat(x, count)

    for term in subterms(roots, lambda term: () if term in points else term.operands):
        if term not in columns:
            columns[term] = list(map(MEANING[term.op], *map(column, term.operands)))
    return [list(column(root)) for root in roots]


def rebuilt(term: Term, operands: Sequence[Integer]) -> Integer:
    """The term on other operands, which must be equal to its own, or instances of them."""
    if all(a is b for a, b in zip(operands, term.operands, strict=True)):
        return term
    if term.op is Op.OPAQUE:
        return opaque(term.name, operands[0], operands[1], operands[2], term.high)
    if term.op is not Op.MULTIPLY:
        # An equal operand may have a wider interval than the builder allows, as for a bit field.
        pairs = zip(operands, term.operands, strict=True)
        operands = [logic.narrow(new, *bounds(old)) for new, old in pairs]
    # Some terms were made with a narrower interval than their operands imply.
    return logic.narrow(_BUILDERS[term.op](*operands), *bounds(term))


def digest(*roots: Integer, free: Collection[Term] = ()) -> str:
    """The same for terms that are built alike, in whichever process."""
    numbers: dict[Integer, str] = {}
    lines = []
    for term in subterms(roots, lambda term: () if term in free else term.operands):
        numbers[term] = f"#{len(numbers)}"
        if term.op is Op.VARIABLE or term in free:
            lines.append(f"{term.low} {term.high}")
        else:
            operands = [numbers[x] if isinstance(x, Term) else x for x in term.operands]
            lines.append(f"{term.op.name} {term.name} {operands} {term.low} {term.high}")
    ends = [numbers[x] if isinstance(x, Term) else x for x in roots]
    return hashlib.sha256(repr((lines, ends)).encode()).hexdigest()
