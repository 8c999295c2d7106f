"""Formulas: a small part of Python's notation, on exact integers, records and sequences.

A formula is parsed, and never run as Python. It has `+ - * // % & | ^`, `**` between plain
numbers, one comparison at a time (giving 0 or 1), `and`, `not`, `a if c else b` and tuples. For
sequences it has `[a, b]`, `[e for k in range(n)]`, `s + t`, `s[k]` and `s[a:b]`. No position is
counted from the end, and no slice is cut to fit. It may call `BUILT_IN`, and whatever its user
adds.

A formula is proved on symbols, and used on numbers or on other symbols. So its value, even past
the end of a sequence, must depend on the values of its parts and never on which of them are known.
"""

import ast
import operator
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from maa_harness.compiler.back.smt import arithmetic, bits, logic
from maa_harness.compiler.back.smt.induction.data import SEALED, Datum, Record, Series
from maa_harness.compiler.back.smt.induction.indices import Index, Linear, Stuck, are_equal
from maa_harness.compiler.back.smt.terms import Integer, Term, bounds

Scope = Mapping[str, Datum]
Functions = Mapping[str, Callable[..., Any]]

MAX_LENGTH = 100_000
_MAX_BITS = 512


class FormulaError(Stuck):
    def __init__(self, message: str, column: int = 0) -> None:
        super().__init__(message)
        self.column = column


def word(datum: object, least: float = -(2**_MAX_BITS)) -> Integer:
    if not isinstance(datum, int | Term) or max(map(abs, bounds(datum))) >> _MAX_BITS:
        raise FormulaError(f"expected a number of at most {_MAX_BITS} bits")
    # It stands for a value of any sort, so the range of its variable means nothing.
    if isinstance(datum, Term) and datum.name == SEALED:
        raise FormulaError("it looks into an element")
    if bounds(datum)[0] < least:
        raise FormulaError("a divisor must always be positive" if least else "it may be negative")
    return datum


def index(datum: object) -> Index:
    if not isinstance(datum, int | Linear):
        raise FormulaError("expected a length, a position or a counter")
    return datum


def series(datum: object) -> Series:
    if not isinstance(datum, Series):
        raise FormulaError("expected a sequence")
    return datum


def _small(datum: object) -> int:
    if not isinstance(datum, int) or not 0 <= datum <= _MAX_BITS:
        raise FormulaError(f"expected a plain number from 0 to {_MAX_BITS}")
    return datum


def _floor_divide(a: Integer, b: Integer) -> Integer:
    exact = a if bounds(a)[0] >= 0 else arithmetic.subtract(a, arithmetic.modulo(a, word(b, 1)))
    return arithmetic.divide(exact, word(b, 1))


def _join(high: Datum, low: Datum, width: Datum) -> Integer:
    return bits.join(word(high, 0), bits.extract(word(low), 0, _small(width)), _small(width))


BUILT_IN: Functions = {
    "bits": lambda x, offset, width: bits.extract(word(x), _small(offset), _small(width)),
    "join": _join,
    "clamp": lambda x, low, high: logic.fitted(word(x), *sorted((int(low), int(high)))),
    "variant": lambda tag, *fields: Record(fields, _small(tag)),
    "len": lambda items: series(items).length,
    "reversed": lambda items: series(items).reversed(),
    "min": lambda *numbers: min(map(index, numbers)),
    "max": lambda *numbers: max(map(index, numbers)),
}
# Each operator on words, and on indices.
_OPERATORS: dict[type, tuple[Callable[..., Integer], Callable[..., Any] | None]] = {
    ast.Add: (arithmetic.add, operator.add),
    ast.Sub: (arithmetic.subtract, operator.sub),
    ast.Mult: (arithmetic.multiply, operator.mul),
    ast.FloorDiv: (_floor_divide, operator.floordiv),
    ast.Mod: (lambda a, b: arithmetic.modulo(a, word(b, 1)), operator.mod),
    ast.Pow: (lambda a, b: word(pow(exp=_small(b), base=int(a))), None),
    ast.BitAnd: (lambda a, b: logic.bit_and(word(a, 0), word(b, 0)), None),
    ast.BitOr: (lambda a, b: logic.bit_or(word(a, 0), word(b, 0)), None),
    ast.BitXor: (lambda a, b: logic.bit_xor(word(a, 0), word(b, 0)), None),
    ast.Eq: (logic.equal, are_equal),
    ast.NotEq: (lambda a, b: logic.negate(logic.equal(a, b)), lambda a, b: not are_equal(a, b)),
    ast.Lt: (logic.less, operator.lt),
    ast.Gt: (lambda a, b: logic.less(b, a), operator.gt),
    ast.LtE: (lambda a, b: logic.negate(logic.less(b, a)), operator.le),
    ast.GtE: (lambda a, b: logic.negate(logic.less(a, b)), operator.ge),
}


class Formula:
    def __init__(self, text: str) -> None:
        self.text = text.strip()
        if len(text) > MAX_LENGTH:
            raise FormulaError(f"a formula has at most {MAX_LENGTH:,} characters")
        try:
            with warnings.catch_warnings(action="ignore"):
                self._tree = ast.parse(self.text, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            raise FormulaError(f"not a formula: {error.args[0] if error.args else ''}") from None

    def value(self, scope: Scope, functions: Functions = BUILT_IN) -> Datum:
        return _value(self._tree, scope, functions)


def truth(datum: Datum) -> Integer:
    return logic.negate(logic.equal(word(datum), 0))


def _value(node: ast.expr, scope: Scope, functions: Functions) -> Datum:
    try:
        return _meaning(node, scope, functions)
    except FormulaError as error:
        error.column = error.column or node.col_offset + 1
        raise
    except (TypeError, IndexError):
        raise FormulaError("these arguments do not fit", node.col_offset + 1) from None


def _meaning(node: ast.expr, scope: Scope, functions: Functions) -> Datum:
    def value(part: ast.expr) -> Datum:
        return _value(part, scope, functions)

    match node:
        case ast.Constant(int(number)):
            return word(int(number))
        case ast.Name(name) if name in scope:
            return scope[name]
        case ast.Name(name):
            raise FormulaError(f"{name!r} is not a parameter")
        case ast.UnaryOp(ast.USub(), operand):
            return _binary(ast.Sub, 0, value(operand))
        case ast.UnaryOp(ast.Not(), operand):
            return logic.negate(truth(value(operand)))
        case ast.BoolOp(ast.And(), operands):
            parts = [word(value(each)) for each in operands]
            every, (low, high) = logic.all_of(map(truth, parts)), bounds(parts[-1])
            return every if 0 <= low <= high <= 1 else logic.choose(every, parts[-1], 0)
        case ast.BinOp(left, kind, right) | ast.Compare(left, [kind], [right]):
            if type(kind) in _OPERATORS:
                return _binary(type(kind), value(left), value(right))
        case ast.IfExp(test, then, otherwise):
            if isinstance(holds := truth(value(test)), int):
                return value(then if holds else otherwise)
            return logic.choose(holds, word(value(then)), word(value(otherwise)))
        case ast.Call(ast.Name(name), arguments, []) if name in functions:
            result: Datum = functions[name](*map(value, arguments))
            return Record(result) if type(result) is tuple else result
        case ast.Tuple(items):
            return Record(tuple(map(value, items)))
        case ast.List(items):
            return Series.of(list(map(value, items)))
        case ast.ListComp(item, [ast.comprehension(ast.Name(name), ast.Call() as source, [], 0)]):
            if ast.unparse(source.func) == "range" and len(source.args) == 1:
                length = index(value(source.args[0]))
                return Series(length, lambda k: _value(item, {**scope, name: k}, functions))
        case ast.Subscript(owner, ast.Slice(lower, upper, None)):
            whole, start = series(value(owner)), index(value(lower)) if lower else 0
            return whole.part(start, (index(value(upper)) if upper else whole.length) - start)
        case ast.Subscript(owner, position):
            if isinstance(found := value(owner), Record):
                return found.fields[_small(value(position))]
            return series(found).at(index(value(position)))
    raise FormulaError("a formula may use + - * // % & | ^, comparisons and `a if c else b`")


def _binary(kind: type, a: Datum, b: Datum) -> Datum:
    on_words, on_indices = _OPERATORS[kind]
    if kind is ast.Add and isinstance(a, Series):
        return a + series(b)
    if on_indices and (isinstance(a, Linear) or isinstance(b, Linear)):
        result: Index = on_indices(index(a), index(b))
        return int(result) if isinstance(result, bool) else result
    return on_words(word(a), word(b))
