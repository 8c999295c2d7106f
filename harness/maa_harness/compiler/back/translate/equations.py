"""A rewrite system as the equations of mCRL2, which are tried in no particular order.

In REC the first rule that fits wins. So each rule gets one more condition for each earlier rule
that could fit the same arguments: that it does not. To state that, the earlier rule's patterns are
laid over this rule's. Where they ask for more, they become tests, such as `is_succ(N)`, and their
variables stand for fields, such as `succ_1(N)`. No condition is added where the two rules plainly
exclude each other, or give the same term.
"""

from dataclasses import dataclass, replace

from maa_harness.compiler.back.translate.clauses import share_calls
from maa_harness.compiler.back.translate.model import Model, symbols
from maa_harness.compiler.back.translate.names import Names
from maa_harness.compiler.front.rec.syntax import Condition, RecTerm, Rule

# A term alone is a call of a recogniser.
Test = Condition | RecTerm


@dataclass(frozen=True)
class Equation:
    rule: Rule
    # For each earlier rule that must not fit, the tests that together say that it does.
    unless: list[list[Test]]
    shared: tuple[tuple[str, RecTerm], ...]
    right: RecTerm


class Equations:
    def __init__(self, model: Model, names: Names) -> None:
        self._model, self._names = model, names
        # The recognisers and projections that are used, by constructor and field. 0 is no field.
        self.accessors: dict[tuple[str, int], str] = {}
        self.all: list[Equation] = []
        earlier: dict[str, list[Rule]] = {name: [] for name in model.rules}
        for rule in model.system.rules:
            found = (self._overlap(each, rule) for each in earlier[rule.left.name])
            unless = [tests for tests in found if tests is not None]
            if all(unless):  # Otherwise an earlier rule always fits.
                self.all.append(Equation(rule, unless, *share_calls(rule.right, earlier, names)))
                earlier[rule.left.name].append(rule)

    def _overlap(self, earlier: Rule, rule: Rule) -> list[Test] | None:
        """When `earlier` fits the left side of `rule`. None if that need not be asked."""
        if not self._may_meet(earlier.left, rule.left):
            return None
        bound: dict[str, RecTerm] = {}
        tests: list[Test] = []
        self._lay(earlier.left, rule.left, bound, tests)
        for left, right, equal in earlier.conditions:
            tests.append(Condition(_substitute(left, bound), _substitute(right, bound), equal))
        if not rule.conditions:
            is_alike = tests and _same(_substitute(earlier.right, bound), rule.right)
            return None if is_alike else tests
        # Only the first counts: to try a later one where REC would not might never end.
        first, asked = rule.conditions[0], (each for each in tests if isinstance(each, Condition))
        return None if any(self._exclude(each, first) for each in asked) else tests

    def _may_meet(self, one: RecTerm, other: RecTerm) -> bool:
        if one.name in self._model.variables or other.name in self._model.variables:
            return True
        return one.name == other.name and all(map(self._may_meet, one.arguments, other.arguments))

    def _lay(
        self, pattern: RecTerm, term: RecTerm, bound: dict[str, RecTerm], tests: list[Test]
    ) -> None:
        if pattern.name in self._model.variables:
            if not _same(first := bound.setdefault(pattern.name, term), term):
                tests.append(Condition(first, term, equal=True))
        elif pattern.name == term.name:
            for part, field in zip(pattern.arguments, term.arguments, strict=True):
                self._lay(part, field, bound, tests)
        elif self._model.is_value(pattern):
            tests.append(Condition(term, pattern, equal=True))
        else:
            tests.append(self._access(pattern.name, 0, term))
            for number, part in enumerate(pattern.arguments, 1):
                self._lay(part, self._access(pattern.name, number, term), bound, tests)

    def _access(self, constructor: str, field: int, term: RecTerm) -> RecTerm:
        name = self._names[constructor]
        key = self._names.declare(f"{name}_{field}" if field else f"is_{name}")
        self.accessors[constructor, field] = self._names[key]
        return RecTerm(key, term.at, (term,))

    def _exclude(self, one: Condition, other: Condition) -> bool:
        """Whether two conditions plainly cannot both hold."""
        if not _same(one.left, other.left):
            return False
        if _same(one.right, other.right):
            return one.equal != other.equal
        return (
            one.equal and other.equal and all(map(self._model.is_value, (one.right, other.right)))
        )


def _same(one: RecTerm, other: RecTerm) -> bool:
    return list(symbols([one])) == list(symbols([other]))


def _substitute(term: RecTerm, bound: dict[str, RecTerm]) -> RecTerm:
    arguments = tuple([_substitute(each, bound) for each in term.arguments])
    return bound.get(term.name) or replace(term, arguments=arguments)
