"""Types as sets of values."""

import functools
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from maa_harness.compiler.core.expressions import Expression
from maa_harness.compiler.source import CompileError, Position

# The integers end here, as the back ends' do. Arithmetic that goes further fails.
LARGEST = 2**127 - 1
MAX_TYPE_SIZE = 1_000
# A set within a range this short may be a row of Booleans, which the solver can find.
MAX_SET_RANGE = 256


@dataclass(frozen=True)
class Basic:
    name: str


@dataclass(frozen=True)
class Integers:
    low: int
    high: int
    name: str = field(default="", compare=False)  # Of the declared type that it is, if any.

    @property
    def members(self) -> range:
        return range(self.low, self.high + 1)


@dataclass(frozen=True)
class Sequences:
    # None in the type of the empty sequence, which is among the sequences of anything.
    element: "Type | None"


@dataclass(frozen=True)
class Finite:
    """What sets and maps share: a value is a sorted sequence without repeats."""

    element: "Type | None"

    @property
    def listing(self) -> Sequences:
        return Sequences(self.element)


class Sets(Finite):
    """Finite sets of anything."""


class Maps(Finite):
    """Finite maps. An element is a pair of a key and its value."""


@dataclass(frozen=True)
class Product:
    parts: tuple["Type", ...]


@dataclass(frozen=True)
class Subsets:
    """The subsets of a short range, held as one Boolean for each of its members."""

    universe: Integers


@dataclass(eq=False)
class Tag:
    """One kind of record, or a constant. Its fields are found late, as they may lead back to it."""

    name: str
    at: Position
    constructor: str
    find_fields: Callable[[], dict[str, "Type"]] = dict
    # Gives the type of this record alone, with its invariant, where the language has such a type.
    declared_type: Callable[[], "Type | None"] = lambda: None

    @functools.cached_property
    def fields(self) -> dict[str, "Type"]:
        return self.find_fields()


@dataclass(frozen=True)
class Variants:
    """A union of records and constants. A record type is a union of one."""

    tags: tuple[Tag, ...]

    @staticmethod
    def of(tags: Iterable[Tag]) -> "Variants":
        return Variants(tuple(sorted(set(tags), key=lambda tag: (tag.name, str(tag.at)))))


@dataclass(frozen=True)
class Restricted:
    """The members of `base` for which a predicate holds."""

    name: str
    at: Position
    base: "Type"
    holds: Callable[["Value"], "Value"] = field(compare=False)
    # Tells apart the types that one place in a text makes, as a generic definition does.
    variant: Hashable = None


@dataclass(frozen=True)
class Mixed:
    """A union of types of different kinds, such as numbers and sequences, in the order of kinds.

    No kind is there twice, so a value has only one form.
    """

    members: tuple["Type", ...]


@dataclass(frozen=True)
class Anything:
    """An open type: it holds whatever the text puts into it."""


@dataclass(frozen=True)
class Functions:
    """An open type, of whichever functions the text uses with these parameters and this result."""

    parameters: tuple["Type", ...]
    result: "Type"


@dataclass(frozen=True)
class Closure:
    """One function, known as the text is read. A value is only the arguments that it holds."""

    signature: Functions
    callee: Hashable
    held: tuple["Type", ...]


Type: TypeAlias = (
    Basic
    | Integers
    | Sequences
    | Finite
    | Product
    | Subsets
    | Variants
    | Restricted
    | Mixed
    | Anything
    | Functions
    | Closure
)

BOOLEAN = Basic("bool")
CHARACTER = Basic("char")
INTEGER = Integers(-LARGEST, LARGEST)
NATURAL = Integers(0, LARGEST)
POSITIVE = Integers(1, LARGEST)
_NAMES = {INTEGER: "int", NATURAL: "nat", POSITIVE: "nat1"}


class Value(NamedTuple):
    """A core expression, and a type that its value is known to belong to."""

    expression: Expression
    type: Type


def shape(type: Type) -> Type:
    """The type without its outer restrictions."""
    while isinstance(type, Restricted):
        type = type.base
    return type


def unrestricted(type: Type) -> Type:
    match shape(type):
        case Sequences(element) if element:
            return Sequences(unrestricted(element))
        case Finite(element) as finite if element:
            return finite.__class__(unrestricted(element))
        case Product(parts):
            return Product(tuple(map(unrestricted, parts)))
        case Mixed(members):
            return Mixed(tuple(map(unrestricted, members)))
    return shape(type)


def parts_of(type: Type) -> tuple[Type, ...]:
    match type:
        case Product(parts) | Mixed(parts) | Closure(held=parts):
            return parts
        case Functions(parameters, result):
            return (*parameters, result)
        case Sequences(inner) | Finite(inner) | Restricted(base=inner) if inner is not None:
            return (inner,)
    return ()


def signature_of(type: Type) -> Functions | None:
    form = shape(type)
    return (
        form.signature
        if isinstance(form, Closure)
        else form
        if isinstance(form, Functions)
        else None
    )


def kind_of(type: Type) -> tuple[str, int]:
    """Types of different kinds have no value in common."""
    match shape(type):
        case Basic(name):
            return name, 0
        case Product(parts):
            return "Product", len(parts)
        case Functions(parameters) | Closure(Functions(parameters)):
            return "Functions", len(parameters)
        case other:
            return other.__class__.__name__, 0


def alternatives(type: Type) -> tuple[Type, ...]:
    """The members of a mixed type. Any other type is its own only one."""
    return form.members if isinstance(form := shape(type), Mixed) else (type,)


def limited(type: Type, at: Position) -> Type:
    """Refuse a huge type: a few lines that each double the last can describe one."""
    found = [type]
    for part in found:
        found.extend(parts_of(part))
        if len(found) > MAX_TYPE_SIZE:
            raise CompileError(at, f"this type has more than {MAX_TYPE_SIZE:,} parts")
    return type


def describe(type: Type) -> str:
    match type:
        case Basic(name) | Restricted(name):
            return name
        case Integers(name=name) if name:
            return name
        case Integers(low, high):
            return _NAMES.get(type) or (f"{low}..{high}" if low != high else f"the number {low}")
        case Sequences(element):
            return f"seq of {describe(element)}" if element else "the empty sequence"
        case Maps(Product((key, value))):
            return f"map {describe(key)} to {describe(value)}"
        case Maps():
            return "the empty map"
        case Finite(element):
            return f"set of {describe(element)}" if element else "the empty set"
        case Product(parts):
            return f"({' * '.join(map(describe, parts))})"
        case Subsets(universe):
            return f"set of {describe(universe)}"
        case Variants(tags):
            return " | ".join(tag.name for tag in tags)
        case Mixed(members):
            return f"({' | '.join(map(describe, members))})"
        case Anything():
            return "anything"
        case Functions(parameters, result) | Closure(Functions(parameters, result)):
            return f"({' * '.join(map(describe, parameters)) or '()'} -> {describe(result)})"
    raise AssertionError(type)


class Mismatch(CompileError):
    """An expression has the wrong type for its place."""


def mismatch(at: Position, expected: str, found: Type) -> Mismatch:
    return Mismatch(at, f"expected {expected}, found {describe(found)}")
