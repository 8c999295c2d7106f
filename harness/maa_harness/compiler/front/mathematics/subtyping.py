"""How two types are related, as far as can be told without a value."""

import functools

from maa_harness.compiler.front.mathematics.types import (
    MAX_SET_RANGE,
    Finite,
    Functions,
    Integers,
    Mixed,
    Product,
    Restricted,
    Sequences,
    Sets,
    Subsets,
    Type,
    Variants,
    alternatives,
    describe,
    kind_of,
    mismatch,
    parts_of,
    shape,
    signature_of,
)
from maa_harness.compiler.source import CompileError, Position


def join(first: Type, second: Type, at: Position, *, mixing: bool = False) -> Type:
    """The narrowest type that includes both. Only with `mixing` may they be of different kinds."""
    if first == second:
        return first
    both_of = functools.partial(join, at=at, mixing=mixing)
    match shape(first), shape(second):
        case one, other if one == other:
            return one
        case Integers() as one, Integers() as other:
            return _hull(one, other)
        case Subsets(one), Subsets(other):
            if not one.members or not other.members:
                return Subsets(one if one.members else other)
            both = _hull(one, other)
            return Subsets(both) if both.high - both.low < MAX_SET_RANGE else Sets(both)
        case (Subsets(universe), Sets() as listed) | (Sets() as listed, Subsets(universe)):
            return join(Sets(universe if universe.members else None), listed, at)
        case Sequences(left), Sequences(right):
            return Sequences(both_of(left, right) if left and right else left or right)
        case Finite(left) as one, Finite(right) as other if type(one) is type(other):
            return type(one)(both_of(left, right) if left and right else left or right)
        case Product(lefts), Product(rights) if len(lefts) == len(rights):
            return Product(tuple(map(both_of, lefts, rights)))
        case Variants(some), Variants(others):
            return Variants.of(some + others) if set(others) - set(some) else Variants(some)
    if not mixing:
        raise mismatch(at, describe(first), second)
    this, that = signature_of(first), signature_of(second)
    if this and that and kind_of(this) == kind_of(that):
        parameters = tuple(map(both_of, this.parameters, that.parameters))
        return Functions(parameters, both_of(this.result, that.result))
    kinds = {kind_of(member): member for member in alternatives(first)}
    for member in alternatives(second):
        kinds[kind_of(member)] = both_of(kinds.get(kind_of(member), member), member)
    return Mixed(tuple(kinds[kind] for kind in sorted(kinds)))


def _hull(one: Integers, other: Integers) -> Integers:
    return Integers(min(one.low, other.low), max(one.high, other.high))


def includes(wide: Type, narrow: Type) -> bool:
    """Whether every member of `narrow` is plainly a member of `wide`."""
    if wide == narrow:
        return True
    match wide, narrow:
        case Mixed(members), _ if any(includes(member, narrow) for member in members):
            return True
        case Mixed(), Mixed(members):
            return all(includes(wide, member) for member in members)
        case _, Restricted(base=base):
            return includes(wide, base)
        case (Integers() as outer, Integers() as inner) | (Subsets(outer), Subsets(inner)):
            return not inner.members or outer.low <= inner.low <= inner.high <= outer.high
        case Sequences(big), Sequences(small):
            return small is None or (big is not None and includes(big, small))
        case Finite() as many, Finite() as few:
            return type(many) is type(few) and includes(many.listing, few.listing)
        case Product(bigs), Product(smalls):
            return len(bigs) == len(smalls) and all(map(includes, bigs, smalls))
        case Variants(all_tags), Variants(tags):
            return set(tags) <= set(all_tags)
    return False


def may_belong(found: Type, wanted: Type, at: Position, *, if_empty: bool = False) -> bool:
    """Whether the types have the same structure, so that only a check at run time can tell.

    With `if_empty`, it is enough that they share an empty sequence, set or map.
    """
    meet = functools.partial(may_belong, at=at, if_empty=if_empty)
    match shape(found), shape(wanted):
        case (Mixed(), _) | (_, Mixed()):
            return any(meet(a, b) for a in alternatives(found) for b in alternatives(wanted))
        case Variants(some), Variants(others):
            return not set(some).isdisjoint(others)
        case Product(lefts), Product(rights) if len(lefts) == len(rights):
            return all(map(meet, lefts, rights))
        case Sequences(left), Sequences(right) if left and right:
            return if_empty or meet(left, right)
        case Finite() as one, Finite() as other if type(one) is type(other):
            return meet(one.listing, other.listing)
    if (this := signature_of(found)) and (that := signature_of(wanted)):
        return may_belong(Product(parts_of(this)), Product(parts_of(that)), at)
    try:
        join(found, wanted, at)
    except CompileError:
        return False
    return True
