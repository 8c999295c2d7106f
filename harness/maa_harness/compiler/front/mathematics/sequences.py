"""Sequences, as linked lists. Every operation is a loop, so that length costs no stack."""

import contextlib
from collections.abc import Callable, Iterator, Sequence

from maa_harness.compiler.core.expressions import Call, Construct
from maa_harness.compiler.core.statements import Break, If, Label, Loop
from maa_harness.compiler.front.mathematics import integers, logic
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.syntax import Doomed
from maa_harness.compiler.front.mathematics.types import (
    Integers,
    Restricted,
    Sequences,
    Type,
    Value,
    describe,
    limited,
    mismatch,
    shape,
)
from maa_harness.compiler.source import BUILT_IN, Position

# No memory holds more, and sums of a few lengths still fit a machine word.
LENGTH = Integers(0, 2**60)
_CONS = 1


def type_of(value: Value, at: Position) -> Sequences:
    if not isinstance(type := shape(value.type), Sequences):
        raise mismatch(at, "a sequence", value.type)
    return type


def element_type(value: Value, at: Position) -> Type:
    if (element := type_of(value, at).element) is None:
        raise Doomed(at, "this sequence is always empty")
    return element


def non_empty_type(code: Code, element: Type) -> Restricted:
    name = f"seq1 of {describe(element)}"
    return Restricted(name, BUILT_IN, Sequences(element), lambda value: has_elements(code, value))


def build(
    code: Code, type: Sequences, elements: Sequence[Value], rest: Value | None = None
) -> Value:
    result = rest or code.construct(type)
    for element in reversed(elements):
        result = code.construct(type, (element, result), _CONS)
    return result


def written_out(value: Value, at: Position) -> list[Value] | None:
    """The elements of a sequence that is given by enumeration."""
    elements, rest = [], value.expression
    while isinstance(rest, Construct) and rest.arguments:
        elements.append(Value(rest.arguments[0], element_type(value, at)))
        rest = rest.arguments[1]
    return elements if isinstance(rest, Construct) else None


def is_empty(code: Code, value: Value) -> Value:
    return logic.identical(value, code.construct(value.type))


def has_elements(code: Code, value: Value) -> Value:
    return logic.negation(is_empty(code, value))


def head_and_tail(code: Code, value: Value, at: Position) -> list[Value]:
    """The parts of a sequence that is known not to be empty."""
    return code.fields(value, (element_type(value, at), type_of(value, at)), _CONS)


def checked_head_and_tail(code: Code, value: Value, at: Position) -> list[Value]:
    element_type(value, at)
    value = code.atom(value)
    logic.require(code, has_elements(code, value), at, "the sequence is empty")
    return head_and_tail(code, value, at)


@contextlib.contextmanager
def loop(code: Code) -> Iterator[Callable[[Value], None]]:
    """Emit a loop around the statements written inside. Yields a function that emits "break if"."""
    label = Label()
    with code.block() as body:
        yield lambda condition: code.emit(If(condition.expression, (Break(label),)))
    code.emit(Loop(label, tuple(body)))


@contextlib.contextmanager
def walk(code: Code, value: Value, at: Position, until: Value | None = None) -> Iterator[Value]:
    """Repeat the statements written inside for each element, or until a condition holds."""
    rest = code.assign(code.variable("rest", type_of(value, at)), value)
    with loop(code) as leave_if:
        leave_if(logic.disjunction([is_empty(code, rest), until or logic.truth(False)]))
        head, tail = head_and_tail(code, rest, at)
        element = code.atom(head, "element")
        code.assign(rest, tail)
        yield element


@contextlib.contextmanager
def count_through(
    code: Code, first: Value, last: Value, at: Position, until: Value
) -> Iterator[Value]:
    """Repeat for each number of a range, or until a condition holds."""
    last, before = code.atom(last), integers.offset(code, first, -1, at)
    low, high = integers.bounds(first, at).low, integers.bounds(last, at).high
    type = Integers(low, max(low, high))
    counted = Integers(integers.bounds(before, at).low, max(high, integers.bounds(first, at).high))
    count = code.variable("count", counted)
    code.assign(count, integers.convert(code, before, counted, at))
    with loop(code) as leave_if:
        leave_if(logic.disjunction([until, integers.at_most(last, count, at)]))
        member = code.atom(integers.convert(code, integers.offset(code, count, 1, at), type, at))
        code.assign(count, integers.convert(code, member, counted, at))
        yield member


class Collector:
    """Gathers a sequence, whose type is known only once `add` has been written."""

    def __init__(self, code: Code, at: Position) -> None:
        self._code, self._at = code, at
        self.sequence = code.construct(Sequences(None))

    def add(self, element: Value) -> None:
        """Write this in one place only."""
        type = Sequences(limited(element.type, self._at))
        self.sequence = self._code.variable("result", type)
        self._code.assign(self.sequence, build(self._code, type, [element], self.sequence))


@contextlib.contextmanager
def collecting(code: Code, at: Position) -> Iterator[Collector]:
    """Afterwards, the collector's `sequence` holds what the statements written inside added."""
    collector = Collector(code, at)
    with code.block() as filling:
        yield collector
    if type_of(collector.sequence, at).element:
        code.assign(collector.sequence, code.construct(collector.sequence.type))
    code.emit(*filling)
    collector.sequence = reverse(code, collector.sequence, at)


def length(code: Code, value: Value, at: Position) -> Value:
    def count(sequence: Value) -> Value:
        total = counter(code, at)
        with walk(code, sequence, at):
            increment(code, total, at)
        return total

    if type_of(value, at).element is None:
        code.atom(value)
        return integers.number(code, 0)
    return code.helper("length", at, [value], LENGTH, count)


def counted_up_to(code: Code, number: Value, other: Value, at: Position) -> Value:
    """`number`, for comparison with `other`. A length is counted only as far as that needs."""
    made, limit = number.expression, integers.constant(other)
    if limit is None or not isinstance(made, Call) or not (key := code.key_of(made.function)):
        return number
    if key[0] != "length":
        return number

    def count(whole: Value, most: Value) -> Value:
        total = counter(code, at)
        with walk(code, whole, at, until=integers.at_most(most, total, at, strictly=True)):
            increment(code, total, at)
        return total

    return code.helper("count", at, [Value(made.arguments[0], key[1][0]), other], LENGTH, count)


def reverse(code: Code, value: Value, at: Position, onto: Value | None = None) -> Value:
    type = type_of(value, at)

    def push_all(sequence: Value, result: Value) -> Value:
        with walk(code, sequence, at) as element:
            code.assign(result, build(code, type, [element], result))
        return result

    if type.element is None:
        return value
    return code.helper("reverse", at, [value, onto or code.construct(type)], type, push_all)


def concatenate(code: Code, left: Value, right: Value, at: Position) -> Value:
    """Join two sequences of one type. The second is shared, not copied."""
    if (elements := written_out(left, at)) is not None:
        return build(code, type_of(left, at), elements, Value(right.expression, shape(right.type)))

    def join(first: Value, second: Value) -> Value:
        return reverse(code, reverse(code, first, at), at, onto=second)

    if (type := type_of(left, at)).element is None:
        return join(left, right)
    # It is one function, so that the optimiser can see what the two reversals come to.
    operands = [Value(each.expression, type) for each in (left, right)]
    return code.helper("concatenate", at, operands, type, join)


def flatten(code: Code, value: Value, at: Position) -> Value:
    """Join a sequence of sequences."""
    if type_of(value, at).element is None:
        return value
    with code.block() as joining, walk(code, value, at) as piece:
        result = code.variable("result", type_of(piece, at))
        code.assign(result, reverse(code, piece, at, onto=result))
    code.assign(result, code.construct(result.type))
    code.emit(*joining)
    return reverse(code, result, at)


def take(code: Code, value: Value, count: Value, at: Position) -> Value:
    """The first `count` elements, or as many as there are."""
    type = type_of(value, at)

    def copy(sequence: Value, wanted: Value) -> Value:
        taken = counter(code, at)
        result = code.assign(code.variable("result", type), code.construct(type))
        with walk(code, sequence, at, until=integers.at_most(wanted, taken, at)) as element:
            code.assign(result, build(code, type, [element], result))
            increment(code, taken, at)
        return reverse(code, result, at)

    if type.element is None:
        code.atom(count)
        return value
    return code.helper("take", at, [value, count], type, copy)


def drop(code: Code, value: Value, count: Value, at: Position) -> Value:
    """What follows the first `count` elements."""
    type = type_of(value, at)

    def skip(rest: Value, wanted: Value) -> Value:
        skipped = counter(code, at)
        with loop(code) as leave_if:
            leave_if(is_empty(code, rest))
            leave_if(integers.at_most(wanted, skipped, at))
            code.assign(rest, head_and_tail(code, rest, at)[1])
            increment(code, skipped, at)
        return rest

    if type.element is None:
        code.atom(count)
        return value
    return code.helper("drop", at, [Value(value.expression, type), count], type, skip)


def index(code: Code, value: Value, position: Value, at: Position) -> Value:
    """The element at a position, counted from 1."""
    position = code.atom(position)
    rest = code.atom(drop(code, value, integers.offset(code, position, -1, at), at))
    inside = [integers.at_most(integers.number(code, 1), position, at), has_elements(code, rest)]
    logic.require(code, logic.conjunction(inside), at, "the index is outside the sequence")
    return head_and_tail(code, rest, at)[0]


def counter(code: Code, at: Position) -> Value:
    zero = integers.convert(code, integers.number(code, 0), LENGTH, at)
    return code.assign(code.variable("count", LENGTH), zero)


def increment(code: Code, count: Value, at: Position) -> None:
    code.assign(count, integers.convert(code, integers.offset(code, count, 1, at), LENGTH, at))
