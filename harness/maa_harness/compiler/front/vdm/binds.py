"""Running through the bindings of a list of binds, such as `x, y in set S, b : bool`."""

import contextlib
import enum
from collections.abc import Callable, Sequence
from typing import NamedTuple

from maa_harness.compiler.front.mathematics import integers, logic, operations, sequences, sets
from maa_harness.compiler.front.mathematics.membership import convert, is_member, listing
from maa_harness.compiler.front.mathematics.syntax import Node, limit_quantified, unsupported
from maa_harness.compiler.front.mathematics.types import (
    Integers,
    Sequences,
    Sets,
    Type,
    Value,
    mismatch,
    shape,
)
from maa_harness.compiler.front.vdm import patterns, type_binds
from maa_harness.compiler.front.vdm.scope import Scope

# A search that could never try every case may still end early, so it is given this many.
MAX_CASES_TRIED = 10**8
_HOPELESS_CASES = 2**36
_CASES_IF_UNKNOWN = 24


class Order(enum.Enum):
    ANY = enum.auto()  # Order and repeats make no difference.
    GIVEN = enum.auto()  # A sequence as it is, and a set from its least member.
    RISING = enum.auto()


class _Range(NamedTuple):
    first: Value
    last: Value
    type: Type | None = None  # Only its members count.


def ends_of(scope: Scope, collection: Node) -> tuple[Value, Value] | None:
    """The least and greatest members of a set that is a range."""
    code = scope.code
    if collection.kind == "set_range":
        low, high = (code.atom(scope.operand(end, Integers)) for end in collection.parts)
        return low, high
    if collection.kind == "inds":
        whole = scope.operand(collection.parts[0], Sequences)
        return integers.number(code, 1), code.atom(sequences.length(code, whole, collection.at))
    return None


def listed(scope: Scope, collection: Node, order: Order) -> Value:
    """The members of a set. Where order and repeats make no difference, it is not built."""
    code, at = scope.code, collection.at
    if order is Order.ANY and collection.kind == "elems":
        return scope.operand(collection.parts[0], Sequences)
    if order is Order.ANY and collection.kind == "set_enumeration":
        members = [scope.value(part) for part in collection.parts[0].parts]
        members.sort(key=lambda member: integers.constant(member) or 0)
        return operations.sequence_of(code, members, at)
    if not isinstance(shape((value := scope.operand(collection, Sets)).type), Sets):
        raise mismatch(at, "a set", value.type)
    return listing(code, value, at)


def for_each(
    scope: Scope,
    binds: Sequence[Node],
    body: Callable[[Scope, list[Value]], object],
    until: Value | None = None,
    order: Order = Order.GIVEN,
) -> None:
    """Repeat for every binding, or until a condition holds. `body` is given the members too.

    Members that do not match their pattern are passed over, and a name that is in two patterns
    must have one value. Where there can be no binding, the body is not even translated.
    """
    code, at, until = scope.code, binds[0].at, until or logic.truth(False)
    limit_quantified(count := sum(len(bind.parts) - 1 for bind in binds), at)
    sources, cases = [], 1
    for bind in binds:
        scope.definitions.spend(bind.parts[-1])
        source, size = _source(scope, bind, order)
        source = code.atom(source) if count > 1 and isinstance(source, Value) else source
        sources += [(pattern, source) for pattern in bind.parts[:-1]]
        cases *= size ** len(bind.parts[:-1])
    tried = sequences.counter(code, at) if count > 1 and cases > _HOPELESS_CASES else None
    matcher, members = patterns.Matcher(scope, is_exhaustive=True), []
    with contextlib.ExitStack() as loops:
        for pattern, source in sources:
            if isinstance(source, Value) and sequences.type_of(source, at).element is None:
                code.atom(source)
                return
            members.append(_enter(scope, source, until, loops, pattern))
            if tried and len(members) == count:
                _count_a_case(scope, tried, binds[0])
            if not matcher.match(pattern, members[-1]).is_possible:
                return
            loops.enter_context(logic.only_if(code, matcher.matched))
            inner = matcher.bind()
        with scope.failing_if_doomed():
            body(inner, members)


def _source(scope: Scope, bind: Node, order: Order) -> tuple[Value | _Range, int]:
    """What a bind runs through, and roughly how many members that has."""
    code, at, collection = scope.code, bind.at, bind.parts[-1]
    if bind.kind == "type_bind":
        type = scope.type(collection)
        if (size := type_binds.count(type)) > type_binds.MAX_MEMBERS:
            cause = f"type binds with more than {type_binds.MAX_MEMBERS:,} members"
            raise unsupported(collection.at, cause)
        if isinstance(ends := shape(type), Integers):
            first, last = integers.number(code, ends.low), integers.number(code, ends.high)
            return _Range(first, last, type), size
        return type_binds.members(code, type, at), size
    if bind.kind == "seq_bind":
        found = scope.operand(collection, Sequences)
        if order is Order.RISING:
            found = listing(code, sets.of_sequence(code, found, at), at)
    elif limits := ends_of(scope, collection):
        low, high = map(integers.constant, limits)
        size = _CASES_IF_UNKNOWN if low is None or high is None else max(high - low + 1, 0)
        return _Range(*limits), size
    else:
        found = listed(scope, collection, order)
    return found, _CASES_IF_UNKNOWN


def _enter(
    scope: Scope, source: Value | _Range, until: Value, loops: contextlib.ExitStack, pattern: Node
) -> Value:
    code, at = scope.code, pattern.at
    if isinstance(source, Value):
        return loops.enter_context(sequences.walk(code, source, at, until))
    member = loops.enter_context(sequences.count_through(code, *source[:2], at, until))
    if source.type is None:
        return member
    loops.enter_context(logic.only_if(code, is_member(code, member, source.type, at)))
    return convert(code, member, source.type, at)


def _count_a_case(scope: Scope, tried: Value, bind: Node) -> None:
    code, at = scope.code, bind.at
    sequences.increment(code, tried, at)
    is_early = integers.at_most(tried, integers.number(code, MAX_CASES_TRIED), at)
    refusal = unsupported(at, f"binds that need more than {MAX_CASES_TRIED:,} cases tried")
    logic.require(code, is_early, at, refusal.message)
