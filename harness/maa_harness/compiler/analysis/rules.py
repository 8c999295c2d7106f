"""Conditional rewrite rules, and the paths through a function from which they are made."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.source import Position


class Step(NamedTuple):
    """A term that is computed, and what it must come to if it is a condition."""

    term: OpenTerm
    holds: bool | None = None


@dataclass(frozen=True, eq=False)
class Rule:
    left: OpenTerm
    steps: tuple[Step, ...]
    right: OpenTerm | None  # None where the path ends in a failure.
    at: Position

    @property
    def conditions(self) -> list[tuple[OpenTerm, bool]]:
        return [(term, holds) for term, holds in self.steps if holds is not None]

    def spelling(self) -> list[tuple[str, list[int]]]:
        """A key that depends on neither the rule's place nor the names of its variables."""
        whole = [self.left, *(step.term for step in self.steps), *filter(None, [self.right])]
        places = {term: place for place, term in enumerate(t.subterms(whole))}
        symbols = [
            ("" if term.is_variable else t.name_of(term), [places[it] for it in term.arguments])
            for term in places
        ]
        holding = str([step.holds for step in self.steps])
        return [*symbols, (holding, [places[term] for term in whole])]


@dataclass(frozen=True)
class Path:
    """What is known part of the way through a function."""

    left: OpenTerm
    values: dict[e.Variable, OpenTerm]
    at: Position
    steps: tuple[Step, ...] = ()

    def then(self, term: OpenTerm, holds: bool | None = None) -> "Path":
        is_idle = holds is None and term.is_data
        return self if is_idle else replace(self, steps=(*self.steps, Step(term, holds)))

    def setting(self, name: e.Variable, value: OpenTerm) -> "Path":
        return replace(self, values=self.values | {name: value})

    def refined(self, variable: OpenTerm, value: OpenTerm) -> "Path":
        known = {variable: value}
        values = t.substitute(self.values.values(), known)
        steps = tuple(Step(t.substitute([term], known)[0], holds) for term, holds in self.steps)
        (left,) = t.substitute([self.left], known)
        return Path(left, dict(zip(self.values, values, strict=True)), self.at, steps)

    def ending(self, right: OpenTerm | None) -> Rule:
        return Rule(self.left, self.steps, right, self.at)
