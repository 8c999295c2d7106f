"""What names stand for: types, and overloaded operations."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import NamedTuple

from maa_harness.compiler.core.expressions import Call, Construct, Expression, Operator, Primitive
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Constructor, Origin, Sort
from maa_harness.compiler.front.lnt.lexer import Word
from maa_harness.compiler.front.lnt.syntax import Passing
from maa_harness.compiler.source import BUILT_IN, CompileError, Position, Unsupported

Builder = Callable[[tuple[Expression, ...], Position], Expression]

# The dialects spell these differently. Where one spelling is not declared, the other serves.
_SYNONYMS = {"==": "=", "=": "==", "!=": "<>", "<>": "!="}


@dataclass(eq=False)
class Type:
    """Several types can share a sort: a predicate type has that of its base."""

    name: str
    sort: Sort
    constructors: list["Operation"] = field(default_factory=list, repr=False)
    # Of a range or predicate type: what it restricts, and what checks a value of that.
    base: "Type | None" = None
    check: Function | None = None
    # The predicate itself, as a Boolean function.
    holds: Function | None = None
    # Of a list, sorted list or set: which of these it is, and what it holds.
    collection: str | None = None
    element: "Type | None" = field(default=None, repr=False)
    # Of a sorted list or set: the order of its elements.
    precedes: Builder | None = None

    @property
    def root(self) -> "Type":
        return self.base.root if self.base else self

    @property
    def is_users(self) -> bool:
        """A predicate type is, though its sort may be a library's."""
        return self.sort.origin is Origin.USER or self.base is not None

    def admit(self, value: Expression, at: Position) -> Expression:
        """Wrap a value in the run-time checks of this type's predicates."""
        if self.base and self.base.sort is self.sort:
            value = self.base.admit(value, at)
        return Call(self.check, (value,), at) if self.check else value

    def converted(self, arguments: tuple[Expression, ...], at: Position) -> Expression:
        """A value of a type with the same root, as one of this type."""
        (value,) = arguments
        if value.sort is not self.sort:
            value = Primitive(Operator.CONVERT, arguments, self.sort, at)
        return self.admit(value, at)

    def checked(self, operation: "Operation") -> "Operation":
        """Copy an operation, so that its result has this type and is checked by its predicates."""

        def build(arguments: tuple[Expression, ...], at: Position) -> Expression:
            return self.admit(operation.build(arguments, at), at)

        return replace(operation, result=self, builder=build, origin=Origin.DERIVED)


# What a procedure returns.
NOTHING = Type("no result", Sort("no result", BUILT_IN))


def is_real(type: Type) -> bool:
    return type.root.sort.c_name == "ADT_REAL"


def no_reals(at: Position) -> Unsupported:
    return Unsupported(at, "Real numbers are not supported")


class Parameter(NamedTuple):
    name: str
    type: Type
    passing: Passing = Passing.IN


@dataclass(eq=False)
class Operation:
    """A constructor, a function or process, or what `builder` makes in place of a call."""

    name: str
    at: Position
    parameters: tuple[Parameter, ...]
    result: Type
    builder: Builder | None = None
    _: KW_ONLY
    origin: Origin = Origin.DERIVED
    constructor: Constructor | None = None
    function: Function | None = None
    is_process: bool = False
    # It only announces a routine that another module defines.
    is_virtual: bool = False
    # An operation with a cost gives way to a rival that has none.
    cost: int = 0

    def build(self, arguments: tuple[Expression, ...], at: Position) -> Expression:
        if self.builder:
            return self.builder(arguments, at)
        if self.constructor:
            return Construct(self.constructor, arguments)
        assert self.function
        return Call(self.function, arguments, at)

    @property
    def profile(self) -> tuple[object, ...]:
        return (self.result, *((each.type, each.passing) for each in self.parameters))

    @property
    def has_outputs(self) -> bool:
        return any(each.passing is not Passing.IN for each in self.parameters)

    def __str__(self) -> str:
        types = ", ".join(each.passing.value + each.type.name for each in self.parameters)
        text = f"{self.name} ({types})" if types else self.name
        return text if self.result is NOTHING else f"{text} : {self.result.name}"


def parameters_of(*types: Type) -> tuple[Parameter, ...]:
    return tuple(Parameter(f"X{number}", each) for number, each in enumerate(types, 1))


class Scope:
    """The declarations of one module, in front of those of the modules that it imports.

    The user's declarations hide those of libraries and of `with` clauses.
    """

    def __init__(self, imports: Sequence["Scope"] = ()) -> None:
        behind = [scope for each in imports for scope in reversed(each.chain)]
        self.chain: list[Scope] = [self, *reversed(dict.fromkeys(behind))]
        self.own_types: dict[str, Type] = {}
        self.own_operations: dict[str, dict[tuple[object, ...], Operation]] = {}

    def add_type(self, name: Word, new: Type) -> None:
        for scope in self.chain:
            old = scope.own_types.get(name.key)
            if old and (scope is self or old.is_users):
                raise CompileError(
                    name.at, f"type {name.text} is already declared, at {old.sort.at}"
                )
        self.own_types[name.key] = new

    def add(self, new: Operation) -> None:
        key, profile = new.name.lower(), new.profile
        for scope in self.chain:
            old = scope.own_operations.get(key, {}).get(profile)
            if old and old.origin is not Origin.DERIVED and scope is self:
                if new.origin is Origin.DERIVED:
                    return
                raise CompileError(new.at, f"{new} is already declared, at {old.at}")
            if old and old.origin is new.origin is Origin.USER:
                raise CompileError(new.at, f"{new} is already declared, at {old.at}")
        self.own_operations.setdefault(key, {})[profile] = new

    def type(self, name: Word) -> Type:
        if own := self.own_types.get(name.key):
            return own
        found = [it for scope in self.chain if (it := scope.own_types.get(name.key))]
        if not found:
            raise CompileError(name.at, f"unknown type {name.text}")
        users = [each for each in found if each.is_users]
        if users[1:]:
            raise CompileError(name.at, f"type {name.text} is declared in two imported modules")
        return (users or found)[0]

    def types(self) -> list[Type]:
        return [each for scope in self.chain for each in scope.own_types.values()]

    def operations(self, name: str) -> list[Operation]:
        key = name.lower()
        visible: dict[tuple[object, ...], Operation] = {}
        rivals = []
        for spelling in (key, _SYNONYMS.get(key, "")):
            for scope in self.chain:
                for profile, new in scope.own_operations.get(spelling, {}).items():
                    old = visible.setdefault(profile, new)
                    if old is new or new.origin is not Origin.USER:
                        continue
                    if old.origin is not Origin.USER and spelling == key:
                        visible[profile] = new
                    elif spelling == key:
                        rivals.append(new)
        return [*visible.values(), *rivals]

    def find(self, name: str, result: Type, *parameters: Type) -> Operation | None:
        profile = (result, *((each, Passing.IN) for each in parameters))
        found = [each for each in self.operations(name) if each.profile == profile]
        if found[1:]:
            raise CompileError(found[0].at, f"{found[0]} is also declared at {found[1].at}")
        return next(iter(found), None)
