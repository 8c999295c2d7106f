"""Truth values. The connectives look at their second operand only if they must."""

import contextlib
from collections.abc import Iterator, Sequence

from maa_harness.compiler.core.expressions import Conditional, Construct, Equal
from maa_harness.compiler.core.sorts import BOOL
from maa_harness.compiler.core.statements import Assert, Fail, If
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Value
from maa_harness.compiler.source import Position


def truth(holds: bool) -> Value:
    return Value(Construct(BOOL.constructors[holds]), BOOLEAN)


def known_truth(value: Value) -> bool | None:
    if isinstance(value.expression, Construct):
        return bool(value.expression.constructor.index)
    return None


def conditional(condition: Value, then: Value, otherwise: Value) -> Value:
    """A choice between two values of one type."""
    if (known := known_truth(condition)) is not None:
        return then if known else otherwise
    return Value(
        Conditional(condition.expression, then.expression, otherwise.expression), then.type
    )


def negation(value: Value) -> Value:
    return conditional(value, truth(False), truth(True))


def conjunction(values: Sequence[Value]) -> Value:
    return _connect(values, neutral=True)


def disjunction(values: Sequence[Value]) -> Value:
    return _connect(values, neutral=False)


def _connect(values: Sequence[Value], neutral: bool) -> Value:
    """A balanced tree, since there may be thousands of operands."""
    values = [value for value in values if known_truth(value) is not neutral]
    if len(values) <= 1:
        return values[0] if values else truth(neutral)
    middle = len(values) // 2
    first, second = _connect(values[:middle], neutral), _connect(values[middle:], neutral)
    if neutral:
        return conditional(first, second, truth(False))
    return conditional(first, truth(True), second)


def identical(left: Value, right: Value) -> Value:
    """Equality of two values of one sort."""
    return Value(Equal(left.expression, right.expression), BOOLEAN)


@contextlib.contextmanager
def only_if(code: Code, condition: Value) -> Iterator[None]:
    """Make the statements written inside depend on a condition."""
    with code.block() as body:
        yield
    code.emit(*body if known_truth(condition) else [If(condition.expression, tuple(body))])


def require(
    code: Code,
    condition: Value,
    at: Position,
    message: str,
    *,
    rules_out: bool = False,
    is_precondition: bool = False,
    is_gap: bool = False,
) -> None:
    if known_truth(condition) is not True:
        code.emit(Assert(condition.expression, at, message, rules_out, is_precondition, is_gap))


def fail(code: Code, at: Position, message: str) -> None:
    code.emit(Fail(message, at))
