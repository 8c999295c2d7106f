"""The built-in types and their primitives. The rest is in library/generic/PREDEFINED.lnt."""

from maa_harness.compiler.core.expressions import (
    Conditional,
    Construct,
    Equal,
    Expression,
    Operator,
    Primitive,
)
from maa_harness.compiler.core.sorts import BOOL, DataSort, NumberSort, Origin, Sort, TextSort
from maa_harness.compiler.front.lnt.dialect import Dialect
from maa_harness.compiler.front.lnt.pragmas import Pragmas
from maa_harness.compiler.front.lnt.scope import Builder, Operation, Scope, Type, parameters_of
from maa_harness.compiler.front.lnt.wrapping import wrapping
from maa_harness.compiler.source import BUILT_IN, Position

FALSE, TRUE = (Construct(constructor) for constructor in BOOL.constructors)

_DEFAULT_BITS = 8
_MAX_BITS = 64
_ARITHMETIC = {
    "+": Operator.ADD,
    "-": Operator.SUBTRACT,
    "*": Operator.MULTIPLY,
    "div": Operator.DIVIDE,
    "mod": Operator.MODULO,
    "rem": Operator.REMAINDER,
}


def negation(condition: Expression) -> Expression:
    return Conditional(condition, FALSE, TRUE)


def primitive(operator: Operator, sort: Sort) -> Builder:
    return lambda arguments, at: Primitive(operator, arguments, sort, at)


def equalities() -> dict[str, Builder]:
    def equal(arguments: tuple[Expression, ...], at: Position) -> Expression:
        return Equal(arguments[0], arguments[1])

    def different(arguments: tuple[Expression, ...], at: Position) -> Expression:
        return negation(equal(arguments, at))

    same, apart = ("==", "=", "eq"), ("!=", "<>", "/=", "ne")
    return {name: equal if name in same else different for name in same + apart}


def orderings(less: Builder, at_most: Builder) -> dict[str, Builder]:
    def opposite(test: Builder) -> Builder:
        return lambda arguments, at: negation(test(arguments, at))

    symbols = {"<": less, "<=": at_most, ">": opposite(at_most), ">=": opposite(less)}
    return symbols | dict(zip(("lt", "le", "gt", "ge"), symbols.values(), strict=True))


class Predefined(Scope):
    """The scope behind every module. The main module's pragmas set the size of numbers."""

    def __init__(self, pragmas: Pragmas, dialect: Dialect) -> None:
        super().__init__()
        self.dialect = dialect
        self.bool = self._declare(BOOL)
        self.nat = self._declare(_number_sort("Nat", pragmas, signed=False))
        signed = pragmas.number("int_sign", 1, 0, 1) == 1
        self.int = self._declare(_number_sort("Int", pragmas, signed=signed))
        self.char = self._declare(NumberSort("Char", BUILT_IN, 0, 255, prints_as_character=True))
        self.string = self._declare(TextSort("String", BUILT_IN))
        self._booleans()
        # The types whose arithmetic wraps round.
        self.unchecked = [
            numbers
            for numbers in (self.nat, self.int)
            if not pragmas.number(f"{numbers.name.lower()}_check", 1, 0, 1)
        ]
        for numbers in (self.nat, self.int):
            self._arithmetic(numbers)
        self._comparisons()
        self._conversions()
        # No value of Real can be made, but types and functions may mention it.
        real = DataSort("Real", BUILT_IN)
        real.add("real", BUILT_IN)
        self._declare(real)

    def _declare(self, sort: Sort) -> Type:
        sort.origin, sort.c_name = Origin.LIBRARY, f"ADT_{sort.name.upper()}"
        self.own_types[sort.name.lower()] = declared = Type(sort.name, sort)
        return declared

    def _define(self, name: str, builder: Builder, result: Type, *parameters: Type) -> None:
        self.add(Operation(name, BUILT_IN, parameters_of(*parameters), result, builder))

    def _booleans(self) -> None:
        truth = self.bool
        for each in BOOL.constructors:
            truth.constructors.append(Operation(each.name, BUILT_IN, (), truth, constructor=each))
            self.add(truth.constructors[-1])
        self._define("not", lambda x, _: negation(x[0]), truth, truth)
        self._define("and_then", lambda x, _: Conditional(x[0], x[1], FALSE), truth, truth, truth)
        self._define("or_else", lambda x, _: Conditional(x[0], TRUE, x[1]), truth, truth, truth)

    def _primitive(self, operator: Operator, result: Type) -> Builder:
        make = wrapping if result in self.unchecked else primitive
        return make(operator, result.sort)

    def _arithmetic(self, numbers: Type) -> None:
        for name, operator in _ARITHMETIC.items():
            self._define(name, self._primitive(operator, numbers), numbers, numbers, numbers)
        self._define("**", self._primitive(Operator.POWER, numbers), numbers, numbers, self.nat)

    def _comparisons(self) -> None:
        order = orderings(primitive(Operator.LESS, BOOL), primitive(Operator.LESS_OR_EQUAL, BOOL))
        for each in self.own_types.values():
            for name, builder in (equalities() | ({} if each is self.bool else order)).items():
                self._define(name, builder, self.bool, each, each)

    def _conversions(self) -> None:
        nat, text = self.nat, self.string
        for each in self.own_types.values():
            self._define(each.name, lambda arguments, _: arguments[0], each, each)
        for names, operator, result, parameters in (
            (("Int", "NatToInt"), Operator.CONVERT, self.int, (nat,)),
            (("Nat", "IntToNat"), Operator.CONVERT, nat, (self.int,)),
            (("Nat", "ord"), Operator.CONVERT, nat, (self.char,)),
            (("Char", "val"), Operator.CONVERT, self.char, (nat,)),
            (("String",), Operator.FROM_CHARACTER, text, (self.char,)),
            (("&", "+", "~"), Operator.CONCATENATE, text, (text, text)),
            (("length",), Operator.LENGTH, nat, (text,)),
            (("character_at",), Operator.CHARACTER_AT, self.char, (text, nat)),
        ):
            for name in names:
                self._define(name, self._primitive(operator, result), result, *parameters)


def _number_sort(name: str, pragmas: Pragmas, *, signed: bool) -> NumberSort:
    prefix = name.lower()
    needed = _bits_needed(prefix, pragmas, signed=signed)
    bits = pragmas.number(f"{prefix}_bits", needed, 0, _MAX_BITS) or needed
    low = -(2 ** (bits - 1)) if signed else 0
    high = low + 2**bits - 1
    # `inf` and `sup` bound only what CADP enumerates, but must lie within the type.
    pragmas.number(f"{prefix}_sup", high, pragmas.number(f"{prefix}_inf", low, low, high), high)
    return NumberSort(name, BUILT_IN, low, high)


def _bits_needed(prefix: str, pragmas: Pragmas, *, signed: bool) -> int:
    """Without `!nat_bits` or `!int_bits`, the type grows to hold what other pragmas ask for."""
    half = 2 ** (_MAX_BITS - 1)
    low, high = (-half, half - 1) if signed else (0, 2 * half - 1)
    bounds = [pragmas.number(f"{prefix}_{end}", 0, low, high) for end in ("inf", "sup")]
    if prefix == "nat" and "nat_sup" not in pragmas:
        bounds.append(2 ** pragmas.number("num_bits", 0, 0, _MAX_BITS) - 1)
        bounds.append(pragmas.number("num_card", 1, 0, high + 1) - 1)
    return max(_DEFAULT_BITS, *(max(each, ~each).bit_length() + signed for each in bounds))
