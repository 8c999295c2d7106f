"""Operations whose operands must first be brought to one type."""

import functools
from collections.abc import Callable, Sequence

from maa_harness.compiler.core.statements import If
from maa_harness.compiler.front.mathematics import integers, logic, sequences
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.membership import convert
from maa_harness.compiler.front.mathematics.subtyping import join, may_belong
from maa_harness.compiler.front.mathematics.types import (
    Product,
    Sequences,
    Type,
    Value,
    describe,
    limited,
    mismatch,
    shape,
)
from maa_harness.compiler.source import CompileError, Position

MAX_ELEMENTS = 10_000


def unify(code: Code, values: Sequence[Value], at: Position) -> list[Value]:
    type = _common_type(code, values, at)
    return [convert(code, value, type, at) for value in values]


def _common_type(code: Code, values: Sequence[Value], at: Position) -> Type:
    both_of = functools.partial(join, at=at, mixing=code.mixing)
    return functools.reduce(both_of, (value.type for value in values))


def equal(code: Code, left: Value, right: Value, at: Position) -> Value:
    if not code.mixing and not may_belong(left.type, right.type, at):
        raise mismatch(at, describe(left.type), right.type)
    first, second = integers.constant(left), integers.constant(right)
    if first is not None and second is not None:
        return logic.truth(first == second)
    return logic.identical(*unify(code, _for_comparison(code, left, right, at), at))


def compare(code: Code, relation: str, left: Value, right: Value, at: Position) -> Value:
    left, right = _for_comparison(code, left, right, at)
    return integers.compare(relation, left, right, at)


def _for_comparison(code: Code, left: Value, right: Value, at: Position) -> list[Value]:
    return [sequences.counted_up_to(code, *pair, at) for pair in ((left, right), (right, left))]


def tuple_of(code: Code, parts: Sequence[Value], at: Position) -> Value:
    return code.construct(limited(Product(tuple(part.type for part in parts)), at), parts)


def components(code: Code, value: Value, count: int, at: Position) -> list[Value]:
    if not isinstance(type := shape(value.type), Product) or len(type.parts) != count:
        raise mismatch(at, f"a tuple of {count}", value.type)
    return code.fields(value, type.parts)


def sequence_of(code: Code, elements: Sequence[Value], at: Position) -> Value:
    if not elements:
        return code.construct(Sequences(None))
    if len(elements) > MAX_ELEMENTS:
        raise CompileError(at, f"more than {MAX_ELEMENTS:,} elements are written out")
    elements = unify(code, elements, at)
    type = Sequences(limited(elements[0].type, at))
    return sequences.build(code, type, elements)


def concatenation(code: Code, left: Value, right: Value, at: Position) -> Value:
    operands = [Value(it.expression, sequences.type_of(it, at)) for it in (left, right)]
    left, right = unify(code, operands, at)
    return sequences.concatenate(code, left, right, at)


def choice(
    code: Code,
    condition: Value,
    then: Callable[[], Value],
    otherwise: Callable[[], Value | None],
    at: Position,
) -> Value:
    """Evaluate one of two branches. The second gives None if it ends in failure."""
    result = branches(code, condition, then, otherwise, at)
    assert result is not None
    return result


def branches(
    code: Code,
    condition: Value,
    then: Callable[[], Value | None],
    otherwise: Callable[[], Value | None],
    at: Position,
) -> Value | None:
    """As `choice`, but either branch may give no value. If neither gives one, nor does this."""
    with code.block() as first_block:
        first = then()
    with code.block() as second_block:
        second = otherwise()
    if first and second and not first_block and not second_block:
        return logic.conditional(condition, *unify(code, [first, second], at))
    given = [value for value in (first, second) if value]
    result = code.variable("chosen", _common_type(code, given, at)) if given else None
    for block, value in ((first_block, first), (second_block, second)):
        if value and result:
            with code.block(block):
                code.assign(result, convert(code, value, result.type, at))
    code.emit(If(condition.expression, tuple(first_block), tuple(second_block)))
    return result


def both(code: Code, first: Value, second: Callable[[], Value], at: Position) -> Value:
    return choice(code, first, second, lambda: logic.truth(False), at)


def either(code: Code, first: Value, second: Callable[[], Value], at: Position) -> Value:
    return choice(code, first, lambda: logic.truth(True), second, at)
