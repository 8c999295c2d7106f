"""The functions of a C library, run on unknown words."""

import time
from collections.abc import Iterator, Sequence
from functools import partial

from maa_harness.compiler.back.smt import logic, values
from maa_harness.compiler.back.smt.calls import Arguments, Caller
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.python.integers import is_within
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.back.smt.values import Data, Value
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, NumberSort, Sort
from maa_harness.compiler.front.c.functions import read_alone
from maa_harness.conformance.engines import c
from maa_harness.implementation import Implementation
from maa_harness.prove.deciding import Execution
from maa_harness.prove.program_operations import (
    OPERATION_OF_NAME,
    Proved,
    input_widths,
    unknown_inputs,
)


class CText:
    def __init__(self, implementation: Implementation) -> None:
        read = read_alone(implementation.main_file(), OPERATION_OF_NAME, c.FLAGS)
        self._functions = {
            OPERATION_OF_NAME[name]: function
            for name, function in read.items()
            if _fits(function, OPERATION_OF_NAME[name])
        }

    def execute(self, operation: str, proved: Proved, seconds: float) -> Execution | None:
        if not (function := self._functions.get(operation)):
            return None
        lemmas = {self._functions[it]: partial(self._recall, it, proved) for it in proved}
        machine = Machine(lemmas, deadline=(deadline := time.monotonic() + seconds))
        inputs = unknown_inputs(operation)
        arguments = _assembled([each.sort for each in function.parameters], iter(inputs))
        results = machine.attempt(1, lambda: machine.call(function, arguments))
        fails = logic.negate(machine.paths.succeeds())
        words = None if results is None else tuple(_flat(results))
        return Execution(inputs, words, fails, 1, deadline)

    def _recall(
        self, operation: str, proved: Proved, caller: Caller, given: Arguments
    ) -> Arguments:
        function, words = self._functions[operation], list(_flat(given))
        if not all(map(is_within, words, input_widths(operation))):
            return caller.enter(function, given)
        caller.paths.effects += 1  # Each call is to be seen, so none may be cached.
        return _assembled(function.results, iter(proved[operation](words)))


def _leaves(sorts: Sequence[Sort]) -> Iterator[Sort]:
    for sort in sorts:
        yield from _leaves(sort.constructors[0].fields) if isinstance(sort, DataSort) else [sort]


def _fits(function: Function, operation: str) -> bool:
    sorts, widths = (
        list(_leaves([each.sort for each in function.parameters])),
        input_widths(operation),
    )
    return len(sorts) == len(widths) and all(
        isinstance(sort, NumberSort) and sort.high >= 2**width - 1
        for sort, width in zip(sorts, widths, strict=True)
    )


def _assembled(sorts: Sequence[Sort], words: Iterator[Integer]) -> Arguments:
    return tuple(
        Data(sort.constructors[0], _assembled(sort.constructors[0].fields, words))
        if isinstance(sort, DataSort)
        else next(words)
        for sort in sorts
    )


def _flat(parts: Sequence[Value]) -> Iterator[Integer]:
    for part in parts:
        yield from _flat(part.fields) if isinstance(part, Data) else [values.integer(part)]
