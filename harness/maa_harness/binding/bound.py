"""A specification bound to the protocol: the entry point of this package."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from maa_harness.binding import lowering, shapes
from maa_harness.binding.bit_order import put_zero_first, reversible_sorts
from maa_harness.binding.driver_file import LEAST_FIRST, DriverFile
from maa_harness.binding.open_padding import implicit_functions, mark_implicit
from maa_harness.binding.resolution import Applied, Resolver
from maa_harness.binding.signatures import MESSAGE, WORD_BITS
from maa_harness.compiler.core.copying import copy_around
from maa_harness.compiler.core.patterns import ANY
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.statements import Arm, Fail, Match
from maa_harness.compiler.passes.improvements import Improvements
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.compiler.source import CompileError

V = TypeVar("V")
_Calls = dict[str, tuple[Applied, ...]]


@dataclass(frozen=True)
class Binding:
    # As it runs. Where that needs a change, it is a copy of the program that `bind` was given.
    program: Program
    driver: DriverFile
    # By operation: the calls as resolved, and the same as a function from words to words.
    calls: _Calls
    operations: dict[str, Function]
    # These take a key and a message. The first gives 0 for a refusal, and else 1. The second is
    # the whole request: it gives that, and then the MAC.
    accepts: Function
    answer: Function
    message: shapes.ListShape
    # () -> message, or (element) -> message if it is never empty; (element, message) -> message.
    start_message: Function
    extend_message: Function

    @property
    def exports(self) -> dict[str, Function]:
        """What the C driver calls. The optimiser's choices depend on these, and on their order."""
        ends = {"start_message": self.start_message, "extend_message": self.extend_message}
        return {**self.operations, "accepts": self.accepts, **ends}

    @functools.cached_property
    def improvements(self) -> Improvements:
        """What an optimised build runs in place of the text's own code."""
        return optimise(self.exports.values())

    @property
    def entry_points(self) -> list[Function]:
        return [self.answer, *self.exports.values()]

    def message_of(self, elements: Sequence[V], call: Callable[[Function, tuple[V, ...]], V]) -> V:
        """Build the message of these blocks, bytes or bits, with `call` to apply a function.

        Bits are given most significant first, whatever order the text takes them in.
        """
        if self.driver.message.bit_order == LEAST_FIRST:
            starts = range(0, len(elements), WORD_BITS)
            elements = [bit for at in starts for bit in elements[at : at + WORD_BITS][::-1]]
        inmost_first = iter(elements if self.driver.message.outermost == "last" else elements[::-1])
        message = call(
            self.start_message, () if self.message.may_be_empty else (next(inmost_first),)
        )
        for element in inmost_first:
            message = call(self.extend_message, (element, message))
        return message


def bind(program: Program, driver: DriverFile) -> Binding:
    bits = driver.message.bits
    resolver = Resolver(program, bits)
    calls = {name: resolver.operation(name, terms) for name, terms in driver.operations.items()}
    program, calls = _adapted(program, calls, driver)
    message, mac = _message_shape(calls, bits), calls["mac"][0]
    operations = {
        name: lowering.operation_function(name, each, message.sort)
        for name, each in calls.items()
        if name != "accepts"
    }
    accepts = lowering.accepts_function(calls.get("accepts", [None])[0], mac, message.sort)
    return Binding(
        program,
        driver,
        calls,
        operations,
        accepts,
        lowering.answer_function(accepts, operations["mac"]),
        message,
        lowering.start_function(message, bits, mac.at),
        lowering.extend_function(message, bits, mac.at),
    )


def _adapted(program: Program, calls: _Calls, driver: DriverFile) -> tuple[Program, _Calls]:
    """A copy with 0 first in its bits, and with the failures that engines tell apart marked."""
    verdicts = (sort for call in calls.get("accepts", ()) for sort in call.outputs)
    sorts, implicit = reversible_sorts(program, kept=verdicts), implicit_functions(program)
    mac = calls["mac"][0].callee
    refusing = [mac] if driver.preconditions_refuse and isinstance(mac, Function) else []
    program, calls, sorts, implicit, refusing = copy_around(
        (program, calls, sorts, implicit, refusing), [*sorts, *implicit, *refusing]
    )
    for sort in sorts:
        put_zero_first(sort)
    for function in implicit:
        mark_implicit(function)
    for function in refusing:
        _rule_out_the_unmatched(function)
    return program, calls


def _rule_out_the_unmatched(function: Function) -> None:
    """Rules state a precondition by what their left sides and premises leave out."""
    if function.body and isinstance(rules := function.body[-1], Match):
        fail = Fail("no rule or case matches", rules.at, rules_out=True)
        otherwise = Arm((ANY,) * len(rules.subjects), (), (fail,), rules.at)
        function.body = (*function.body[:-1], replace(rules, arms=(*rules.arms, otherwise)))


def _message_shape(calls: _Calls, bits: int) -> shapes.ListShape:
    shape = None
    for call in (*calls["mac"], *calls.get("accepts", ())):
        sorts = [given.sort for given in lowering.inputs_of(call) if given.name == MESSAGE]
        shape = shape or (shapes.list_shape(sorts[0], bits) if sorts else None)
        if shape is None:
            raise CompileError(call.at, f"`mac` must be given the input `{MESSAGE}`")
        for sort in sorts:
            if sort is not shape.sort:
                problem = f"the message cannot be both a {shape.sort.name} and a {sort.name}"
                raise CompileError(call.at, problem)
    assert shape is not None, "every driver file binds `mac`"
    return shape
