"""Proving two deep terms equal, one layer of multiplications at a time.

No solver sees through several layers at once. So the operands of the first term's products are
taken from the bottom up. Each is proved equal to an operand in the second term that rests on the
same products, and that is put in its place. The products then coincide, and every later question
takes them as plain variables.
"""

from collections.abc import Collection, Sequence

from maa_harness.compiler.back.smt import logic, rewriting
from maa_harness.compiler.back.smt.paths import Failure
from maa_harness.compiler.back.smt.proving import Prover, is_product
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, subterms

_PARTNERS_TRIED = 4
_MAX_MISSES = 6
# Terms with more layers than this are compared only if they have equally many.
_SHALLOW = 2


def are_equal(
    about: str, found: Integer, wanted: Integer, prover: Prover, given: Integer = 1
) -> bool:
    """Wherever `given` holds. `wanted` should be the plainer of the two."""
    if max(depths := {_layers(found), _layers(wanted)}) > _SHALLOW and len(depths) > 1:
        return False
    theirs = subterms([wanted])
    cuts = {term for term in theirs if _is_cut(term)}
    partners = list(dict.fromkeys(x for term in theirs if term in cuts for x in term.operands[-2:]))
    supports: dict[Integer, frozenset[Term]] = {}

    def support(word: Integer) -> frozenset[Term]:
        if word not in supports:
            below = subterms([word], lambda term: () if is_product(term) else term.operands)
            supports[word] = frozenset(x for x in below if is_product(x) or not x.operands)
        return supports[word]

    def is_same(a: Integer, b: Integer) -> bool:
        differ = logic.bit_and(given, logic.negate(logic.equal(a, b)))
        shared = cuts.intersection(subterms([a]))
        return prover.never(about, differ, shared) or (
            any(term.op is Op.OPAQUE for term in shared)
            and prover.never(about, differ, set(filter(is_product, shared)))
        )

    new: dict[Integer, Integer] = {term: term for term in theirs}
    mine = subterms([found], lambda term: () if term in new else term.operands)
    operands = {x for term in mine if term not in new and _is_cut(term) for x in term.operands[-2:]}
    misses = 0
    for term in (each for each in mine if each not in new):
        new[term] = word = rewriting.rebuilt(term, [new.get(x, x) for x in term.operands])
        if term in operands and word not in partners:
            near = sorted(
                (x for x in partners if not support(x).isdisjoint(support(word))),
                key=lambda x: len(support(x) ^ support(word)),
            )
            new[term] = next((x for x in near[:_PARTNERS_TRIED] if is_same(word, x)), word)
            if (misses := misses + (new[term] is word)) > _MAX_MISSES:
                return False
    return is_same(new.get(found, found), wanted)


def first_possible(
    failures: Sequence[Failure], prover: Prover, given: Integer = 1
) -> Failure | None:
    """A failure that is not ruled out, wherever `given` holds."""

    def is_ruled_out(some: Sequence[Failure]) -> bool:
        condition = logic.bit_and(given, logic.any_of(each.condition for each in some))
        return any(
            prover.never("no run-time check fails", condition, free) for free in _cuts(condition)
        )

    if is_ruled_out(failures):
        return None
    return next((each for each in failures if not is_ruled_out([each])), None)


def _layers(word: Integer) -> int:
    depth: dict[Integer, int] = {}
    for term in subterms([word]):
        depth[term] = max((depth.get(x, 0) for x in term.operands), default=0) + is_product(term)
    return depth.get(word, 0)


def _cuts(condition: Integer) -> list[Collection[Term]]:
    terms = subterms([condition])
    cuts = [frozenset(filter(kind, terms)) for kind in (_is_cut, is_product)]
    return list(dict.fromkeys([*cuts, frozenset()]))


def _is_cut(term: Term) -> bool:
    return term.op is Op.OPAQUE or is_product(term)
