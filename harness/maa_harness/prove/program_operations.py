"""How the functions of a C or Python library stand for operations."""

import itertools
import random
from collections.abc import Iterator, Sequence

from maa_harness.binding.signatures import PRIMITIVES, bits_of
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.numbering import from_number, unsigned
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, Origin, Sort
from maa_harness.compiler.core.statements import Invoke, Return
from maa_harness.conformance.protocol import Request

OPERATION_OF_NAME = {f"{prefix}{name}": name for prefix in ("", "maa_") for name in PRIMITIVES}

_MAX_NUMBERS = 200


class Declined(Exception):
    """The library has a function for the operation, but it is not read. The text says why."""


def input_widths(operation: str) -> list[int]:
    return [bits_of(name) for name in PRIMITIVES[operation].inputs]


def requests_around(operation: str, numbers: Sequence[int]) -> list[Request]:
    """Each input is in turn each of the numbers, and their neighbours.

    The other inputs are random, or such numbers. An adapter that treats some input specially is
    likely to have its number written in it.
    """
    chance, widths = random.Random(0), input_widths(operation)
    chosen = chance.sample(numbers, min(len(numbers), _MAX_NUMBERS))
    special = sorted({(number + step) % 2**32 for number in (0, *chosen) for step in (-1, 0, 1)})
    requests = []
    for number, place in itertools.product(special, range(len(widths))):
        inputs = [chance.choice((chance.getrandbits(32), chance.choice(special))) for _ in widths]
        inputs[place] = number
        if operation == "mul2a":  # An adapter may insist that one operand is small.
            inputs[1 - place] %= 2**31
        requests.append(
            Request(operation, tuple(x % 2**n for x, n in zip(inputs, widths, strict=True)))
        )
    return requests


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
