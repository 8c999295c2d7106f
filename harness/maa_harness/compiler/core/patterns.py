"""Patterns. They are linear: a front end turns a repeated variable into a guard."""

from collections.abc import Iterator, Sequence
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


def rows(patterns: Sequence[Pattern]) -> Iterator[tuple[Pattern, ...]]:
    """Each way to settle the alternatives in some patterns, in the order that they are tried."""
    if not patterns:
        yield ()
        return
    for first in _options(patterns[0]):
        for others in rows(patterns[1:]):
            yield first, *others


def _options(pattern: Pattern) -> Iterator[Pattern]:
    match pattern:
        case Alternatives(options):
            for option in options:
                yield from _options(option)
        case Bind(name, inner) if inner is not ANY:
            yield from (Bind(name, each) for each in _options(inner))
        case Successor(inner):
            yield from map(Successor, _options(inner))
        case Destructure(constructor, parts) if parts:
            yield from (Destructure(constructor, row) for row in rows(parts))
        case _:
            yield pattern
