"""Whether a value belongs to a type, and moving it into that type's sort."""

from collections.abc import Callable, Sequence

from maa_harness.compiler.core.expressions import Construct
from maa_harness.compiler.core.patterns import ANY, Destructure
from maa_harness.compiler.core.statements import Arm, Match
from maa_harness.compiler.front.mathematics import integers, logic, sequences, unions
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.subtyping import includes, may_belong
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    Finite,
    Functions,
    Integers,
    Mixed,
    Product,
    Restricted,
    Sequences,
    Subsets,
    Tag,
    Type,
    Value,
    Variants,
    alternatives,
    describe,
    kind_of,
    mismatch,
    shape,
    signature_of,
)
from maa_harness.compiler.source import Position


def coerce(code: Code, value: Value, type: Type, at: Position) -> Value:
    """The value as a member of `type`, with a check at run time unless it plainly is one."""
    if includes(type, value.type):
        return convert(code, value, type, at)
    if not may_belong(value.type, type, at):
        raise mismatch(at, describe(type), value.type)
    match type, shape(value.type):
        case Product(wanted), Product(found) if isinstance(value.expression, Construct):
            parts = zip(code.fields(value, found), wanted, strict=True)
            return code.construct(type, [coerce(code, part, to, at) for part, to in parts])
    value = code.atom(value)
    message = f"the value is not of type {describe(type)}"
    logic.require(code, belongs(code, value, type, at), at, message, rules_out=True)
    return convert(code, value, type, at)


def belongs(code: Code, value: Value, type: Type, at: Position) -> Value:
    """As `is_member`, but it is a mistake to ask about a type of another structure."""
    if not includes(type, value.type) and not may_belong(value.type, type, at):
        raise mismatch(at, describe(type), value.type)
    return is_member(code, value, type, at)


def is_member(code: Code, value: Value, type: Type, at: Position) -> Value:
    """Whether the value is a member of `type`. This evaluates the value and writes nothing else."""
    if includes(type, value.type):
        return logic.truth(True)
    if not may_belong(value.type, type, at, if_empty=True):
        return logic.truth(False)
    if isinstance(type, Functions) and signature_of(value.type):
        return logic.truth(True)  # Its arguments and its result are checked when it is called.
    if isinstance(type, Integers) and isinstance(shape(value.type), Integers):
        low, high = integers.number(code, type.low), integers.number(code, type.high)
        return integers.between(code, low, value, high, at)
    return code.helper(
        "belongs", at, [value], BOOLEAN, lambda it: _test(code, it, type, at), variant=type
    )


def _test(code: Code, value: Value, type: Type, at: Position) -> Value:
    match type, shape(value.type):
        case Restricted(base=base, holds=holds), _:
            in_base = is_member(code, value, base, at)
            return logic.conjunction([in_base, holds(convert(code, value, base, at))])
        case _, Mixed():
            return unions.by_member(
                code, value, BOOLEAN, at, lambda it: is_member(code, it, type, at)
            )
        case Mixed(), _:
            return is_member(code, value, _of_its_kind(value.type, type), at)
        case Product(wanted), Product(found):
            parts = zip(code.fields(value, found), wanted, strict=True)
            return logic.conjunction([is_member(code, code.atom(a), to, at) for a, to in parts])
        case Sequences(element), _ if element:
            holds_so_far = code.assign(code.variable("holds", BOOLEAN), logic.truth(True))
            with sequences.walk(code, value, at, until=logic.negation(holds_so_far)) as each:
                code.assign(holds_so_far, is_member(code, each, element, at))
            return holds_so_far
        case Finite() as finite, _:
            return is_member(code, listing(code, value, at), finite.listing, at)
        case Subsets(universe), Finite():
            return is_member(code, listing(code, value, at), Sequences(universe), at)
        case Subsets(universe), _:
            outside = [
                it for n, it in members(code, value, at).items() if n not in universe.members
            ]
            return logic.negation(logic.disjunction(outside))
        case Variants(tags), Variants(all_tags):
            return by_tag(code, value, all_tags, BOOLEAN, at, lambda tag: logic.truth(tag in tags))
    return sequences.is_empty(code, value)


def _of_its_kind(type: Type, union: Type) -> Type:
    return next(member for member in alternatives(union) if kind_of(member) == kind_of(type))


def convert(code: Code, value: Value, type: Type, at: Position) -> Value:
    """A value that is known to belong to `type`, in the sort of that type."""
    form, is_mixed = shape(type), isinstance(shape(value.type), Mixed)
    if code.sort(value.type) is code.sort(type):
        result = value
    elif is_mixed and not isinstance(form, Mixed):
        result = convert(code, unions.part(code, value, _of_its_kind(form, value.type)), form, at)
    elif isinstance(form, Mixed) and not is_mixed:
        member = _of_its_kind(value.type, form)
        result = unions.inject(code, convert(code, value, member, at), form, member)
    elif isinstance(form, Functions):
        result = unions.inject(code, value, form, shape(value.type))
    elif isinstance(form, Integers):
        result = integers.convert(code, value, form, at)
    elif _is_written_out(value, form, at):
        result = _rebuild(code, value, form, at)
    else:
        result = code.helper("convert", at, [value], form, lambda it: _rebuild(code, it, form, at))
    return Value(result.expression, type)


def _is_written_out(value: Value, type: Type, at: Position) -> bool:
    made = value.expression
    match type:
        case Sequences(element):
            return element is not None and sequences.written_out(value, at) is not None
        case Variants() | Mixed():
            return False
        case Subsets() if isinstance(shape(value.type), Finite):
            return False
    return isinstance(made, Construct)


def _rebuild(code: Code, value: Value, type: Type, at: Position) -> Value:
    match type, shape(value.type):
        case Product(wanted), Product(found):
            parts = zip(code.fields(value, found), wanted, strict=True)
            return code.construct(type, [convert(code, part, to, at) for part, to in parts])
        case Mixed(), Mixed():

            def move(part: Value) -> Value | None:
                fits = may_belong(part.type, type, at, if_empty=True)
                return convert(code, part, type, at) if fits else None

            return unions.by_member(code, value, type, at, move)
        case Sequences(to) as sequence, Sequences(source) if to and source:
            if not may_belong(source, to, at, if_empty=True):
                return code.construct(type)
            if (elements := sequences.written_out(value, at)) is not None:
                return sequences.build(code, sequence, [convert(code, e, to, at) for e in elements])
            result = code.assign(code.variable("result", type), code.construct(type))
            with sequences.walk(code, value, at) as each:
                converted = convert(code, each, to, at)
                code.assign(result, sequences.build(code, sequence, [converted], result))
            return sequences.reverse(code, result, at)
        case Finite() as finite, _:
            listed = convert(code, listing(code, value, at), finite.listing, at)
            return code.construct(type, [listed])
        case Subsets(universe), Finite():
            return code.construct(type, _flags(code, listing(code, value, at), universe, at))
        case Subsets(universe), _:
            present = members(code, value, at)
            absent = logic.truth(False)
            return code.construct(type, [present.get(n, absent) for n in universe.members])
        case Variants(tags), Variants(old_tags):

            def remake(tag: Tag) -> Value:
                return code.construct(type, code.fields(value, [*tag.fields.values()], tag), tag)

            return by_tag(code, value, [tag for tag in old_tags if tag in tags], type, at, remake)
    return code.construct(type)


def by_tag(
    code: Code,
    value: Value,
    tags: Sequence[Tag],
    type: Type,
    at: Position,
    outcome: Callable[[Tag], Value],
) -> Value:
    result, arms = code.variable("result", type), []
    for tag in tags:
        with code.block() as body:
            code.assign(result, outcome(tag))
        pattern = Destructure(code.constructor(value.type, tag), (ANY,) * len(tag.fields))
        arms.append(Arm((pattern,), (), tuple(body), at))
    code.emit(Match((value.expression,), tuple(arms), at))
    return result


def has_tag(code: Code, value: Value, tag: Tag, at: Position) -> Value:
    return belongs(code, value, Variants((tag,)), at)


def listing(code: Code, value: Value, at: Position) -> Value:
    """The members of a finite set, or the pairs of a map, as a sequence in rising order."""
    if isinstance(type := shape(value.type), Subsets):
        return _flagged(code, value, type.universe, at)
    if not isinstance(type, Finite):
        raise mismatch(at, "a set", value.type)
    return code.fields(value, [type.listing])[0]


def _flagged(code: Code, value: Value, universe: Integers, at: Position) -> Value:
    type = Sequences(universe if universe.members else None)

    def gather(flags: Value) -> Value:
        result = code.assign(code.variable("result", type), code.construct(type))
        for n, holds in reversed(members(code, flags, at).items()):
            with logic.only_if(code, holds):
                member = integers.convert(code, integers.number(code, n), universe, at)
                code.assign(result, sequences.build(code, type, [member], result))
        return result

    return code.helper("members", at, [value], type, gather)


def _flags(code: Code, listed: Value, universe: Integers, at: Position) -> list[Value]:
    flags = [code.variable("has", BOOLEAN) for _ in universe.members]
    for flag in flags:
        code.assign(flag, logic.truth(False))
    if sequences.type_of(listed, at).element:
        with sequences.walk(code, listed, at) as member:
            for n, flag in zip(universe.members, flags, strict=True):
                number = integers.number(code, n)
                is_it = integers.between(code, number, member, number, at)
                code.assign(flag, logic.disjunction([flag, is_it]))
    return flags


def members(code: Code, value: Value, at: Position) -> dict[int, Value]:
    """Map each number that a set might hold to the condition that the set holds it."""
    if not isinstance(type := shape(value.type), Subsets):
        raise mismatch(at, "a set", value.type)
    numbers = type.universe.members
    return dict(zip(numbers, code.fields(value, [BOOLEAN] * len(numbers)), strict=True))
