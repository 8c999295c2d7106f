"""How the functions of a C or Python library stand for operations."""

import random
from collections.abc import Iterator

from maa_harness.binding.signatures import PRIMITIVES, bits_of
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.numbering import from_number, unsigned
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, Origin, Sort
from maa_harness.compiler.core.statements import Invoke, Return
from maa_harness.conformance.protocol import Request

OPERATION_OF_NAME = {f"{prefix}{name}": name for prefix in ("", "maa_") for name in PRIMITIVES}

_SAMPLES = 16


class Declined(Exception):
    """The library has a function for the operation, but it is not read. The text says why."""


def input_widths(operation: str) -> list[int]:
    return [bits_of(name) for name in PRIMITIVES[operation].inputs]


def sample_requests(operation: str) -> list[Request]:
    """They test that the adapter answers from a function. No number of them could prove it."""
    chance, widths = random.Random(0), input_widths(operation)
    if operation == "mul2a":  # An adapter may insist that one operand is small.
        widths[0] -= 1
    return [Request(operation, tuple(map(chance.getrandbits, widths))) for _ in range(_SAMPLES)]


def on_words(operation: str, function: Function) -> Function:
    """The operation, as a call of a function whose structures hold its words in order."""
    inputs = tuple(e.Variable(x, unsigned(bits_of(x))) for x in PRIMITIVES[operation].inputs)
    remaining = iter(inputs)

    def argument(sort: Sort) -> e.Expression:
        if isinstance(sort, DataSort):
            return e.Construct(record := sort.constructors[0], tuple(map(argument, record.fields)))
        return from_number(next(remaining), sort, function.at)

    targets = tuple(e.Variable("result", sort) for sort in function.results)
    words = tuple(word for target in targets for word in _words_of(target))
    if len(words) != len(PRIMITIVES[operation].outputs):
        raise Declined(f"the results of {function.name} are not those of `{operation}`")
    call = Invoke(function, tuple(argument(each.sort) for each in function.parameters), targets)
    body, sorts = (call, Return(words)), tuple(word.sort for word in words)
    return Function(operation, function.at, inputs, sorts, body, origin=Origin.DERIVED)


def _words_of(value: e.Expression) -> Iterator[e.Expression]:
    if not isinstance(value.sort, DataSort):
        yield value
        return
    record = value.sort.constructors[0]
    for index in range(len(record.fields)):
        yield from _words_of(e.Field(value, record, index))
