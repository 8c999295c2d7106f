"""Patterns. They are linear: a front end turns a repeated variable into a guard."""

from dataclasses import dataclass
from typing import TypeAlias

from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.sorts import Constructor


@dataclass(frozen=True, slots=True)
class Wildcard:
    pass


ANY = Wildcard()


@dataclass(eq=False, slots=True)
class Bind:
    """Assigns the value to `variable`, once the whole arm's patterns match."""

    variable: Variable
    inner: "Pattern" = ANY


@dataclass(eq=False, slots=True)
class Destructure:
    constructor: Constructor
    arguments: tuple["Pattern", ...] = ()


@dataclass(eq=False, slots=True)
class Literal:
    """Matches one value of a number sort."""

    value: int


@dataclass(eq=False, slots=True)
class Successor:
    """Matches a positive value of a number sort, if its predecessor matches `inner`."""

    inner: "Pattern"


@dataclass(eq=False, slots=True)
class Alternatives:
    """They bind no variable, so that a guard cannot tell which of them has matched."""

    options: tuple["Pattern", ...]


Pattern: TypeAlias = Wildcard | Bind | Destructure | Literal | Successor | Alternatives
