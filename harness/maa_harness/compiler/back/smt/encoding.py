"""Terms as z3 bit-vectors, each just wide enough for its interval.

Terms are mathematical integers, and bit-vectors wrap. The two agree because no result leaves its
interval: the sum of two bytes gets 9 bits, and its operands are extended to that width. A term that
can be negative is in two's complement.

Addition, subtraction, multiplication and bitwise logic are done at the width of the result, since
its bits depend on no higher bits of the operands. Division and comparison need their operands
whole. A variable's width may allow more than its interval does, so its bounds go into `facts`.
"""

import operator
from collections.abc import Collection
from typing import Any, TypeAlias

import z3

from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bounds, subterms

Formula: TypeAlias = Any  # z3 has no type annotations.

# Modulo a power of two, these depend only on their operands modulo that power.
_WRAPPING = {
    Op.ADD: operator.add,
    Op.SUBTRACT: operator.sub,
    Op.MULTIPLY: operator.mul,
    Op.AND: operator.and_,
    Op.OR: operator.or_,
    Op.XOR: operator.xor,
}
_ABSTRACT_OPERAND_BITS = 64


def width_of(*numbers: Integer) -> int:
    """The bits that hold them all: in two's complement if any can be negative."""
    low, high = min(bounds(x)[0] for x in numbers), max(bounds(x)[1] for x in numbers)
    if low < 0:
        return max((-low - 1).bit_length(), max(high, 0).bit_length()) + 1
    return max(high.bit_length(), 1)


class Encoding:
    """The terms of one query. Its `solver` also asserts `facts`.

    Terms in `free` are not looked into: they become variables. Products and opaque terms
    become uninterpreted functions if `abstract` lists them. Either way the query gains models and
    loses none, so an "unsatisfiable" still holds.
    """

    def __init__(self, *, free: Collection[Term] = (), abstract: Collection[Op] = ()) -> None:
        # A context of its own lets queries run in several threads.
        self.context = z3.Context()
        self.facts: list[Formula] = []
        self._free = free
        self._abstract = abstract
        self._vectors: dict[Term, Formula] = {}

    @property
    def logic(self) -> str:
        return "QF_UFBV" if self._abstract else "QF_BV"

    def solver(self, formulas: Collection[Formula], logic: str | None = None) -> Formula:
        solver = z3.SolverFor(logic or self.logic, ctx=self.context)
        solver.set("ctrl_c", False)  # That is for Python to handle.
        solver.add(*formulas, *self.facts)
        return solver

    def holds(self, condition: Integer) -> Formula:
        return self.vector(condition, 1) == 1

    def vector(self, x: Integer, width: int) -> Formula:
        """`x` modulo `2**width`."""
        if isinstance(x, int):
            return z3.BitVecVal(x, width, self.context)
        if x not in self._vectors:
            for term in subterms([x], self._needed):
                self._vectors[term] = self._encode(term)
        vector, extra = self._vectors[x], width - width_of(x)
        if extra < 0:
            return z3.Extract(width - 1, 0, vector)
        if extra > 0:
            return z3.SignExt(extra, vector) if x.low < 0 else z3.ZeroExt(extra, vector)
        return vector

    def value(self, model: Formula, x: Integer) -> int:
        if isinstance(x, int) or x not in self._vectors:
            return bounds(x)[0]
        found = model.eval(self._vectors[x], model_completion=True)
        return int(found.as_signed_long() if x.low < 0 else found.as_long())

    def in_interval(self, term: Term, vector: Formula) -> Formula:
        if term.low < 0:
            return z3.And(vector >= term.low, vector <= term.high)
        return z3.And(z3.UGE(vector, term.low), z3.ULE(vector, term.high))

    def _needed(self, term: Term) -> list[Integer]:
        """The operands that must still be encoded before the term can be."""
        operands = () if term in self._free else term.operands
        if term.op is Op.OPAQUE:
            operands = operands[1:] if Op.OPAQUE in self._abstract else operands[:1]
        return [operand for operand in operands if operand not in self._vectors]

    def _encode(self, term: Term) -> Formula:
        width, operands = width_of(term), term.operands
        if term.op is Op.VARIABLE or term in self._free:
            return self._bounded(term, z3.BitVec(f"{term.name}!{term.serial}", width, self.context))
        if term.op in self._abstract and term.op is Op.OPAQUE:
            return self._apply(term, term.name, operands[1:], width)
        if term.op in self._abstract and _is_abstractable(operands):
            return self._apply(term, "*", operands, 2 * _ABSTRACT_OPERAND_BITS)
        if term.op in _WRAPPING:
            return _WRAPPING[term.op](*(self.vector(x, width) for x in operands))
        match term.op, operands:
            case Op.OPAQUE, (definition, *_):
                return self.vector(definition, width)
            case Op.CHOOSE, (condition, then, otherwise):
                branches = self.vector(then, width), self.vector(otherwise, width)
                return z3.If(self.holds(condition), *branches)
            case Op.SLICE, (x, int(offset), _):
                return z3.Extract(offset + width - 1, offset, self.vector(x, offset + width))
            case Op.JOIN, (high, low, int(split)):
                return z3.Concat(self.vector(high, width - split), self.vector(low, split))
        return self._on_whole_operands(term)

    def _on_whole_operands(self, term: Term) -> Formula:
        a, b = (self.vector(x, width_of(*term.operands)) for x in term.operands)
        if term.op in (Op.DIVIDE, Op.MODULO):
            result = z3.UDiv(a, b) if term.op is Op.DIVIDE else z3.URem(a, b)
            return z3.Extract(width_of(term) - 1, 0, result)
        if term.op is Op.EQUAL:
            truth = a == b
        else:
            truth = a < b if any(bounds(x)[0] < 0 for x in term.operands) else z3.ULT(a, b)
        return z3.If(truth, self.vector(1, 1), self.vector(0, 1))

    def _apply(self, term: Term, name: str, operands: tuple[Integer, ...], width: int) -> Formula:
        """An uninterpreted function, of which only the interval and commutativity are known."""
        arguments = [self.vector(x, _ABSTRACT_OPERAND_BITS) for x in operands]
        sorts = [argument.sort() for argument in arguments]
        function = z3.Function(name, *sorts, z3.BitVecSort(width, self.context))
        result = function(*arguments)
        self.facts.append(result == function(*reversed(arguments)))
        return z3.Extract(width_of(term) - 1, 0, self._bounded(term, result))

    def _bounded(self, term: Term, vector: Formula) -> Formula:
        self.facts.append(self.in_interval(term, vector))
        return vector


def _is_abstractable(factors: tuple[Integer, ...]) -> bool:
    return all(
        isinstance(x, Term) and x.low >= 0 and width_of(x) <= _ABSTRACT_OPERAND_BITS
        for x in factors
    )
