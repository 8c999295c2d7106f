"""From terms back to the core: straight-line code that computes them."""

from collections.abc import Sequence

from maa_harness.compiler.back.smt import values
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bounds, subterms, variable
from maa_harness.compiler.back.smt.trial import GivenUp
from maa_harness.compiler.back.smt.values import Data, Value
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.c_library import integer_type
from maa_harness.compiler.core.numbering import MAX_WIDTH, numbers
from maa_harness.compiler.core.sorts import (
    BOOL,
    DataSort,
    NumberSort,
    Sort,
    is_enumeration,
    is_finite,
)
from maa_harness.compiler.core.statements import Assign, Statement
from maa_harness.compiler.source import Position

_OPERATORS = {
    Op.ADD: e.Operator.ADD,
    Op.SUBTRACT: e.Operator.SUBTRACT,
    Op.MULTIPLY: e.Operator.MULTIPLY,
    Op.DIVIDE: e.Operator.DIVIDE,
    Op.MODULO: e.Operator.MODULO,
    Op.AND: e.Operator.BIT_AND,
    Op.OR: e.Operator.BIT_OR,
    Op.XOR: e.Operator.BIT_XOR,
}
_MAX_INPUTS = 64
_NO_WORDS = "a result is not made of a fixed number of words"


def fills_its_bits(sort: Sort) -> bool:
    """Whether the sort packs into at most 64 bits, and every pattern of those is a value."""
    return values.is_packed(sort) and (values.width_in_bits(sort) or 0) <= MAX_WIDTH


class Residual:
    """Gives variables their symbolic values, and then writes code for terms over them."""

    def __init__(self, at: Position) -> None:
        self._at = at
        self.inputs: dict[Term, e.Expression] = {}
        self.statements: list[Statement] = []
        self._written: dict[Term, e.Expression] = {}

    def symbolic(self, source: e.Expression) -> Value:
        """Raises GivenUp unless the sort is made of numbers, constants and records."""
        sort = source.sort
        if isinstance(sort, NumberSort):
            return self._input(source, sort.low, sort.high)
        if not isinstance(sort, DataSort) or not is_finite(sort) or not sort.constructors:
            raise GivenUp(f"the sort {sort.name} is not finite")
        if fills_its_bits(sort) or is_enumeration(sort):
            number = numbering.to_number(source, self._at)
            count = (
                len(sort.constructors)
                if is_enumeration(sort)
                else 2 ** (numbering.width(sort) or 0)
            )
            return values.from_ordinal(self._input(number, 0, count - 1), sort)[1]
        if len(sort.constructors) > 1 or len(self.inputs) > _MAX_INPUTS:
            raise GivenUp(f"the sort {sort.name} is no word, and no record of a few words")
        record = sort.constructors[0]
        fields = (e.Field(source, record, index) for index in range(len(record.fields)))
        return Data(record, tuple(map(self.symbolic, fields)))

    def _input(self, source: e.Expression, low: int, high: int) -> Integer:
        if isinstance(term := variable("input", low, high), Term):
            self.inputs[term] = source
        return term

    def value(self, value: Value, sort: Sort) -> e.Expression:
        if isinstance(value, int | Term):
            return numbering.from_number(self.number(value), sort, self._at)
        if not isinstance(value, Data):
            raise GivenUp(_NO_WORDS)
        if fills_its_bits(sort):
            return self.value(values.to_ordinal(value, sort), sort)
        fields = map(self.value, value.fields, value.constructor.fields)
        return e.Construct(value.constructor, tuple(fields))

    def truth(self, condition: Integer) -> e.Expression:
        return e.Equal(self._fit(self.number(condition), 0, 1), e.Number(1, numbers(0, 1)))

    def number(self, root: Integer) -> e.Expression:
        if isinstance(root, int):
            return e.Number(root, _sort(root, root))
        for term in subterms([root], lambda term: () if term in self._written else term.operands):
            if term not in self._written:
                value = self._compute(term)
                self._written[term] = held = e.Variable("word", value.sort)
                self.statements.append(Assign(held, value))
        return self._written[root]

    def _compute(self, term: Term) -> e.Expression:
        """Its sort may be wider than the term's interval, where narrowing would cost a check."""
        if term.op is Op.VARIABLE:
            return self.inputs[term]
        parts = list(map(self.number, term.operands))
        match term.op, term.operands:
            case Op.SLICE, (x, int(offset), int(width)):
                if bounds(x)[0] < 0 or _range(parts[0])[0] < 0:
                    parts[0] = self._with(e.Operator.MODULO, parts[0], 2 ** (offset + width))
                upper = self._with(e.Operator.DIVIDE, parts[0], 2**offset) if offset else parts[0]
                if _range(upper)[1] < 2**width:
                    return upper
                return self._with(e.Operator.BIT_AND, upper, 2**width - 1)
            case Op.JOIN, (_, low, int(width)):
                shifted = self._with(e.Operator.MULTIPLY, parts[0], 2**width)
                if low == 0:
                    return shifted
                return self._apply(e.Operator.ADD, shifted, self._fit(parts[1], 0, 2**width - 1))
            case Op.CHOOSE, (condition, _, _):
                then, otherwise = (self._fit(part, *bounds(term)) for part in parts[1:])
                return e.Conditional(self.truth(condition), then, otherwise)
            case Op.LESS, _:
                return self._bit(e.Primitive(e.Operator.LESS, tuple(parts), BOOL, self._at))
            case Op.EQUAL, _:
                ends = [end for part in parts for end in _range(part)]
                left, right = (self._fit(part, min(ends), max(ends)) for part in parts)
                return self._bit(e.Equal(left, right))
        return self._apply(_OPERATORS[term.op], *parts)

    def _with(self, operator: e.Operator, left: e.Expression, right: int) -> e.Expression:
        return self._apply(operator, left, self.number(right))

    def _apply(self, operator: e.Operator, left: e.Expression, right: e.Expression) -> e.Expression:
        (a, b), (c, d) = _range(left), _range(right)
        match operator:
            case e.Operator.ADD:
                ends = [a + c, b + d]
            case e.Operator.SUBTRACT:
                ends = [a - d, b - c]
            case e.Operator.MULTIPLY:
                ends = [a * c, a * d, b * c, b * d]
            case e.Operator.DIVIDE:
                ends = [0, b // max(c, 1)]
            case e.Operator.MODULO:
                ends = [0, d - 1]
            case _:
                left, right = self._fit(left, max(a, 0), b), self._fit(right, max(c, 0), d)
                is_and = operator is e.Operator.BIT_AND
                ends = [0, min(b, d) if is_and else 2 ** max(b, d).bit_length() - 1]
        return e.Primitive(operator, (left, right), _sort(min(ends), max(ends)), self._at)

    def _fit(self, number: e.Expression, low: int, high: int) -> e.Expression:
        return numbering.from_number(number, _sort(low, high), self._at)

    def _bit(self, condition: e.Expression) -> e.Expression:
        return numbering.to_number(condition, self._at)


def terms_in(results: Sequence[Value], sorts: Sequence[Sort]) -> list[Integer]:
    """What `Residual.value` would have to compute."""
    found: list[Integer] = []
    for value, sort in zip(results, sorts, strict=True):
        if isinstance(value, Data) and not fills_its_bits(sort):
            found += terms_in(value.fields, value.constructor.fields)
        elif isinstance(value, int | Term | Data):
            found.append(values.to_ordinal(value, sort))
        else:
            raise GivenUp(_NO_WORDS)
    return found


def _sort(low: int, high: int) -> NumberSort:
    if integer_type(low, high) is None:
        raise GivenUp("a number in it may need more than 128 bits")
    return numbers(low, high)


def _range(number: e.Expression) -> tuple[int, int]:
    assert isinstance(number.sort, NumberSort)
    return number.sort.low, number.sort.high
