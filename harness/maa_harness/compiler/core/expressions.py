"""Expressions. Each has a `sort`, and evaluates its operands first unless it says otherwise."""

import enum
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from maa_harness.compiler.core.sorts import BOOL, Constructor, Sort
from maa_harness.compiler.source import Position

if TYPE_CHECKING:
    from maa_harness.compiler.core.program import Function


@dataclass(eq=False, slots=True)
class Variable:
    """A parameter or local variable. It needs no declaration, and its name need not be unique."""

    name: str
    sort: Sort


@dataclass(eq=False, slots=True)
class Number:
    value: int
    sort: Sort


@dataclass(eq=False, slots=True)
class Text:
    value: bytes
    sort: Sort

    def __post_init__(self) -> None:
        self.value = self.value.partition(b"\0")[0]


@dataclass(eq=False, slots=True)
class Construct:
    constructor: Constructor
    arguments: tuple["Expression", ...] = ()

    @property
    def sort(self) -> Sort:
        return self.constructor.sort


@dataclass(eq=False, slots=True)
class Call:
    """A call of a function that has exactly one result."""

    function: "Function"
    arguments: tuple["Expression", ...] = ()
    # Where a failure inside a library or derived function is reported.
    at: Position | None = field(default=None, repr=False)

    @property
    def sort(self) -> Sort:
        return self.function.results[0]


class Operator(enum.Enum):
    # On integers of any number sorts. The exact result must lie in the Primitive's sort.
    ADD = enum.auto()
    SUBTRACT = enum.auto()
    MULTIPLY = enum.auto()
    POWER = enum.auto()
    DIVIDE = enum.auto()  # rounds towards zero
    REMAINDER = enum.auto()  # has the sign of the dividend
    MODULO = enum.auto()  # has the sign of the divisor
    BIT_AND = enum.auto()  # these three need operands of sorts without negative numbers
    BIT_OR = enum.auto()
    BIT_XOR = enum.auto()
    CONVERT = enum.auto()  # one operand, unchanged
    # On two integers or two texts.
    LESS = enum.auto()
    LESS_OR_EQUAL = enum.auto()
    # Between a sort with a `bit_width` of at most 64 and its number. A constant is its index,
    # and a record is its fields side by side, the first most significant.
    TO_ORDINAL = enum.auto()
    FROM_ORDINAL = enum.auto()
    # On texts.
    CONCATENATE = enum.auto()
    LENGTH = enum.auto()
    CHARACTER_AT = enum.auto()  # (text, index from 0)
    FROM_CHARACTER = enum.auto()  # the empty text, for the null character


@dataclass(eq=False, slots=True)
class Primitive:
    operator: Operator
    arguments: tuple["Expression", ...]
    sort: Sort
    at: Position = field(repr=False)


@dataclass(eq=False, slots=True)
class Equal:
    """Structural equality of two values of one sort."""

    left: "Expression"
    right: "Expression"
    sort: Sort = BOOL


@dataclass(eq=False, slots=True)
class Conditional:
    """Evaluates only the branch that it chooses."""

    condition: "Expression"
    then: "Expression"
    otherwise: "Expression"

    @property
    def sort(self) -> Sort:
        return self.then.sort


@dataclass(eq=False, slots=True)
class Field:
    """One field of a value, which must have been made by `constructor`."""

    value: "Expression"
    constructor: Constructor
    index: int

    @property
    def sort(self) -> Sort:
        return self.constructor.fields[self.index]


@dataclass(eq=False, slots=True)
class Replace:
    """A copy of a value, which must have been made by `constructor`, with one field changed."""

    value: "Expression"
    constructor: Constructor
    index: int
    replacement: "Expression"

    @property
    def sort(self) -> Sort:
        return self.constructor.sort


@dataclass(eq=False, slots=True)
class Let:
    variable: Variable
    value: "Expression"
    body: "Expression"

    @property
    def sort(self) -> Sort:
        return self.body.sort


Expression: TypeAlias = (
    Variable
    | Number
    | Text
    | Construct
    | Call
    | Primitive
    | Equal
    | Conditional
    | Field
    | Replace
    | Let
)
