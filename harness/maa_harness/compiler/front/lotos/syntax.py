"""The syntax tree. Names are tokens, so that each keeps its position and its annotation."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from maa_harness.compiler.front.lotos.lexer import Token


@dataclass(eq=False, slots=True)
class ValueExpression:
    name: Token
    arguments: Sequence["ValueExpression"] = ()
    infix: bool = False
    # The sorts named by `of`.
    qualifiers: list[Token] | None = None


class Declaration(NamedTuple):
    """Of a variable."""

    name: Token
    sort: Token


class Premise(NamedTuple):
    left: ValueExpression
    right: ValueExpression | None


class Equation(NamedTuple):
    premises: list[Premise]
    left: ValueExpression
    right: ValueExpression


class Forall(NamedTuple):
    variables: list[Declaration]


class Group(NamedTuple):
    """The equations under one `ofsort`."""

    sort: Token
    variables: list[Declaration]
    equations: list[Equation]


class OperationDeclaration(NamedTuple):
    name: Token
    parameters: list[Token]
    result: Token


class Replacement(NamedTuple):
    new: Token
    old: Token


@dataclass(eq=False)
class TypeDefinition:
    name: Token
    imports: list[Token]
    sorts: list[Token] = field(default_factory=list)
    operations: list[OperationDeclaration] = field(default_factory=list)
    equations: list[Forall | Group] = field(default_factory=list)
    renamed_sorts: list[Replacement] = field(default_factory=list)
    renamed_operations: list[Replacement] = field(default_factory=list)
    formal_sorts: list[Token] = field(default_factory=list)
    formal_operations: list[OperationDeclaration] = field(default_factory=list)
    formal_equations: list[Forall | Group] = field(default_factory=list)
    # The types after `actualizedby`.
    actuals: list[Token] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Action:
    offers: list[ValueExpression]
    then: "Behaviour"


@dataclass(eq=False, slots=True)
class Guarded:
    guard: Premise
    then: "Behaviour"


@dataclass(eq=False, slots=True)
class Let:
    bindings: list[tuple[Declaration, ValueExpression]]
    then: "Behaviour"


@dataclass(eq=False, slots=True)
class Instantiation:
    name: Token
    arguments: list[ValueExpression]


@dataclass(eq=False, slots=True)
class Unsupported:
    """A behaviour that is not one sequence of outputs, and the operator that makes it so."""

    operator: Token


# None is `stop` or `exit`.
Behaviour: TypeAlias = Action | Guarded | Let | Instantiation | Unsupported | None


@dataclass(eq=False)
class Process:
    """A process, or the whole specification."""

    name: Token
    parameters: list[Declaration]
    behaviour: Behaviour
    types: list[TypeDefinition]
    processes: list["Process"]
