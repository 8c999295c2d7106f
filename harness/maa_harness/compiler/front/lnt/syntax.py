"""The syntax tree of an LNT module."""

import enum
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from maa_harness.compiler.front.lnt.dialect import Sign
from maa_harness.compiler.front.lnt.lexer import Word
from maa_harness.compiler.source import Position

# Notations are calls of functions that no identifier can name. A field F is `.F` and `.{F}`.
EMPTY_BRACES = "{}"
BRACES = "{,}"
INDEX = "[]"
STORE = "[]:="
# Before its name, keeps a process apart from the functions.
PROCESS = "process "


class Passing(enum.Enum):
    """How the caller writes an argument."""

    IN = ""
    OUT = "?"
    IN_OUT = "!?"


@dataclass(eq=False, slots=True)
class Apply:
    """A call. Without parentheses, `arguments` is None, and the name may be a variable's."""

    at: Position
    name: str
    arguments: Sequence["LntTerm"] | None = None
    events: Sequence["LntTerm"] = ()


@dataclass(eq=False, slots=True)
class Numeral:
    """A number, or a constant that has digits for its name."""

    at: Position
    name: str
    value: int


@dataclass(eq=False, slots=True)
class Character:
    at: Position
    value: int


@dataclass(eq=False, slots=True)
class String:
    at: Position
    value: bytes


@dataclass(eq=False, slots=True)
class Chain:
    """Operands with infix operators between them, not yet grouped."""

    at: Position
    operands: list["LntTerm"]
    operators: list[Word]
    parenthesised: bool = False
    # The exceptions that its operators name, as in `X -[E] 1`.
    events: list[Word] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Real:
    at: Position


@dataclass(eq=False, slots=True)
class Typed:
    at: Position
    term: "LntTerm"
    type: Word


@dataclass(eq=False, slots=True)
class Anything:
    at: Position


@dataclass(eq=False, slots=True)
class Alias:
    at: Position
    variable: Apply
    term: "LntTerm"


@dataclass(eq=False, slots=True)
class Either:
    at: Position
    term: "LntTerm"
    other: "LntTerm"
    parenthesised: bool = False


@dataclass(eq=False, slots=True)
class Guarded:
    at: Position
    term: "LntTerm"
    guard: "LntTerm"


@dataclass(eq=False, slots=True)
class Named:
    at: Position
    name: Word
    arrow: Word
    term: "LntTerm"


@dataclass(eq=False, slots=True)
class Passed:
    at: Position
    passing: Passing
    term: "LntTerm"


@dataclass(eq=False, slots=True)
class Others:
    """The `...` that stands for the arguments that are not named."""

    at: Position


LntTerm: TypeAlias = (
    Apply
    | Numeral
    | Character
    | String
    | Chain
    | Real
    | Typed
    | Anything
    | Alias
    | Either
    | Guarded
    | Named
    | Passed
    | Others
)


@dataclass(slots=True)
class Declaration:
    """A variable, field or parameter. Only a parameter has a mode, such as `in var`."""

    name: Word
    type: Word
    mode: str = "in"


@dataclass(slots=True)
class Null:
    at: Position


@dataclass(slots=True)
class Stop:
    at: Position


@dataclass(slots=True)
class Refused:
    at: Position
    keyword: str


@dataclass(slots=True)
class Assignment:
    at: Position
    target: LntTerm
    value: LntTerm


@dataclass(slots=True)
class Invocation:
    """A call of a procedure or process, or an action on a gate."""

    at: Position
    call: LntTerm


@dataclass(slots=True)
class Return:
    at: Position
    value: LntTerm | None


@dataclass(slots=True)
class Break:
    at: Position
    label: Word | None


@dataclass(slots=True)
class Use:
    at: Position
    names: list[Word]


@dataclass(slots=True)
class Assert:
    at: Position
    keyword: str  # assert, require or ensure
    condition: LntTerm
    exception: Word | None


@dataclass(slots=True)
class Raise:
    at: Position
    exception: Word


@dataclass(slots=True)
class Local:
    at: Position
    variables: list[Declaration]
    body: "Block"


@dataclass(slots=True)
class If:
    at: Position
    condition: LntTerm
    then: "Block"
    otherwise: "Block"


@dataclass(slots=True)
class Row:
    patterns: list[LntTerm]
    guard: LntTerm | None


@dataclass(slots=True)
class Arm:
    rows: list[Row]
    body: "Block"


@dataclass(slots=True)
class CaseStatement:
    at: Position
    subjects: list[LntTerm]
    variables: list[Declaration]
    arms: list[Arm]


@dataclass(slots=True)
class Loop:
    at: Position
    label: Word | None
    body: "Block"
    condition: LntTerm | None = None
    start: "Block" = ()
    step: "Block" = ()


Statement: TypeAlias = (
    Null
    | Stop
    | Refused
    | Assignment
    | Invocation
    | Return
    | Break
    | Use
    | Assert
    | Raise
    | Local
    | If
    | CaseStatement
    | Loop
)
Block: TypeAlias = Sequence[Statement]


@dataclass(slots=True)
class Pragma:
    name: Word
    value: str | int | None


@dataclass(slots=True)
class Request:
    """One name of a `with` clause."""

    name: Word
    pragmas: list[Pragma]


@dataclass(slots=True)
class Constructor:
    name: Word
    fields: list[Declaration]
    pragmas: list[Pragma]


@dataclass(slots=True)
class Collection:
    kind: str  # list, sorted list or set
    element: Word
    pragmas: list[Pragma]


@dataclass(slots=True)
class Array:
    low: int
    high: int
    element: Word
    pragmas: list[Pragma]


@dataclass(slots=True)
class Range:
    low: int
    high: int
    base: Word


@dataclass(slots=True)
class Subtype:
    variable: Word
    base: Word
    # Without one, the type is a copy of its base that does not mix with it.
    predicate: LntTerm | None


@dataclass(slots=True)
class TypeDefinition:
    name: Word
    pragmas: list[Pragma]
    shape: list[Constructor] | Collection | Array | Range | Subtype
    requests: list[Request]


@dataclass(slots=True)
class Routine:
    """A function or a process. Its events are its exceptions and gates."""

    name: Word
    events: list[Word]
    parameters: list[Declaration]
    result: Word | None
    pragmas: list[Pragma]
    contracts: list[Assert]
    body: Block | None
    is_process: bool = False


@dataclass(slots=True)
class Module:
    name: Word
    imports: list[Word]
    requests: list[Request]
    pragmas: list[Pragma]
    types: list[TypeDefinition] = field(default_factory=list)
    routines: list[Routine] = field(default_factory=list)
    # What its forms show of the release that it was written for.
    signs: frozenset[Sign] = frozenset()
