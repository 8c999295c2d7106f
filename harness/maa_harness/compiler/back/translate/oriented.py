"""A rewrite system for termination tools, whose conditions only ask that a term reach another.

Equality is therefore a function, with rules of its own. All terms here are in the target's names.
"""

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from maa_harness.compiler.back.translate.model import Model, symbols
from maa_harness.compiler.back.translate.names import Names
from maa_harness.compiler.front.rec.syntax import Condition, RecTerm, Rule, Signature
from maa_harness.compiler.source import Position


class OrientedRule(NamedTuple):
    left: RecTerm
    right: RecTerm
    conditions: tuple[tuple[RecTerm, RecTerm], ...] = ()
    comment: tuple[str, ...] = ()


class OrientedSystem:
    def __init__(self, model: Model, names: Names, *, reaches_values: bool) -> None:
        """With `reaches_values`, a term that must equal a value is simply asked to reach it."""
        self._model, self._names, self._reaches_values = model, names, reaches_values
        self._same, self._different, self._both, self._compare = (
            names.added(wish) for wish in ("same", "different", "both", "compare")
        )
        conditions = (each for rule in model.system.rules for each in rule.conditions)
        compared = model.sorts_under(each.left for each in conditions if self._compares(each))
        counts = (len(each.parameters) or 1 for group in compared.values() for each in group)
        most = max(counts, default=0)
        self._lefts, self._rights = names.numbered("left", most), names.numbered("right", most)
        self.variables = [*names.all(model.variables), *self._lefts, *self._rights]
        self.written = [self._oriented(rule) for rule in model.system.rules]
        self.equality = [
            self._comparison(one, other)
            for group in compared.values()
            for one, other in itertools.product(group, repeat=2)
        ]
        if self.equality:
            at = self.equality[0].left.at
            same, different, rest = (
                RecTerm(name, at) for name in (self._same, self._different, self._lefts[0])
            )
            self.equality.append(OrientedRule(RecTerm(self._both, at, (same, rest)), rest))
            self.equality.append(
                OrientedRule(RecTerm(self._both, at, (different, rest)), different)
            )

    def unravelled(self) -> Iterator[OrientedRule]:
        """Each condition becomes a function that waits for its result, and holds the variables."""
        counts = {name: itertools.count(1) for name in self._names.all(self._model.rules)}
        variables = set(self.variables)
        for left, right, conditions, comment in self.written:
            stem, at = left.name, left.at
            held = [
                RecTerm(name, at) for name in dict.fromkeys(symbols([left])) if name in variables
            ]
            for term, goal in conditions:
                waiting = self._names.added(f"{stem}_if{next(counts[stem])}")
                yield OrientedRule(left, RecTerm(waiting, at, (term, *held)), (), comment)
                left, comment = RecTerm(waiting, at, (goal, *held)), ()
            yield OrientedRule(left, right, (), comment)

    def arities(self, rules: Iterable[OrientedRule]) -> dict[str, int]:
        """The declared functions, and then those that the rules add."""
        declared = [*self._model.system.constructors, *self._model.system.operations]
        found = {self._names[each.name.text]: len(each.parameters) for each in declared}
        variables = set(self.variables)
        for left, right, conditions, _ in rules:
            pending = [right, left, *itertools.chain(*conditions)]
            while pending:
                term = pending.pop()
                pending.extend(term.arguments)
                if term.name not in variables:
                    found.setdefault(term.name, len(term.arguments))
        return found

    def _compares(self, condition: Condition) -> bool:
        is_direct = condition.equal and self._model.is_value(condition.right)
        return not (self._reaches_values and is_direct)

    def _oriented(self, rule: Rule) -> OrientedRule:
        conditions = []
        for each in rule.conditions:
            term, goal = self._spelled(each.left), self._spelled(each.right)
            if self._compares(each):
                term = RecTerm(self._compare, term.at, (term, goal))
                goal = RecTerm(self._same if each.equal else self._different, goal.at)
            conditions.append((term, goal))
        left, right = self._spelled(rule.left), self._spelled(rule.right)
        return OrientedRule(left, right, tuple(conditions), tuple(self._model.comment_above(rule)))

    def _comparison(self, one: Signature, other: Signature) -> OrientedRule:
        at = one.name.at
        left, right = self._made(one, self._lefts, at), self._made(other, self._rights, at)
        result = RecTerm(self._same if one is other else self._different, at)
        if one is other:
            for fields in reversed(list(zip(left.arguments, right.arguments, strict=True))):
                result = RecTerm(self._both, at, (RecTerm(self._compare, at, fields), result))
        return OrientedRule(RecTerm(self._compare, at, (left, right)), result)

    def _made(self, constructor: Signature, variables: list[str], at: Position) -> RecTerm:
        fields = tuple(RecTerm(name, at) for name in variables[: len(constructor.parameters)])
        return RecTerm(self._names[constructor.name.text], at, fields)

    def _spelled(self, term: RecTerm) -> RecTerm:
        arguments = tuple([self._spelled(each) for each in term.arguments])
        return RecTerm(self._names[term.name], term.at, arguments)
