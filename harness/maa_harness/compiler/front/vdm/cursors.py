"""Indexing a sequence in a loop, without walking it from the start at each turn.

A sequence is a linked list, so `for i = 1 to len s do ... s(i)` would take quadratic time. Where a
loop cannot change `s`, it counts `s` once, and keeps the place that it last looked at.
"""

from dataclasses import dataclass

from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.front.mathematics import integers, logic, sequences
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.types import Value
from maa_harness.compiler.source import Position


@dataclass(frozen=True)
class Cursor:
    whole: Value
    length: Value
    skipped: Value
    rest: Value  # What follows the elements that are skipped.

    @staticmethod
    def start(code: Code, whole: Value, at: Position) -> "Cursor":
        length = code.atom(sequences.length(code, whole, at), "length")
        rest = code.assign(code.variable("rest", sequences.type_of(whole, at)), whole)
        return Cursor(whole, length, sequences.counter(code, at), rest)

    def index(self, code: Code, position: Value, at: Position) -> Value:
        position, one = code.atom(position), integers.number(code, 1)
        is_inside = integers.between(code, one, position, self.length, at)
        logic.require(code, is_inside, at, "the index is outside the sequence")
        self._skip(code, integers.offset(code, position, -1, at), at)
        return code.atom(sequences.head_and_tail(code, self.rest, at)[0])

    def subsequence(self, code: Code, first: Value, last: Value, at: Position) -> Value:
        before, last = code.atom(integers.offset(code, first, -1, at)), code.atom(last)
        zero, length = (self._count(code, it, at) for it in (integers.number(code, 0), self.length))
        is_inside = integers.at_most(before, length, at)
        inside = logic.conditional(is_inside, self._count(code, before, at), length)
        self._skip(code, logic.conditional(integers.at_most(before, zero, at), zero, inside), at)
        count = integers.compute(code, Operator.SUBTRACT, last, self.skipped, at)
        return code.atom(sequences.take(code, self.rest, count, at))

    def _skip(self, code: Code, count: Value, at: Position) -> None:
        """Move to just after so many elements, which the sequence has."""
        count = code.atom(self._count(code, count, at))
        with logic.only_if(code, integers.at_most(count, self.skipped, at, strictly=True)):
            code.assign(self.rest, self.whole)
            code.assign(self.skipped, self._count(code, integers.number(code, 0), at))
        further = integers.compute(code, Operator.SUBTRACT, count, self.skipped, at)
        code.assign(self.rest, sequences.drop(code, self.rest, further, at))
        code.assign(self.skipped, count)

    @staticmethod
    def _count(code: Code, number: Value, at: Position) -> Value:
        return integers.convert(code, number, sequences.LENGTH, at)
