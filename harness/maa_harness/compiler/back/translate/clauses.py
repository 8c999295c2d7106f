"""Rules as the clauses of a function: linear patterns, and each repeated call made once."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass

from maa_harness.compiler.back.translate.model import Model, symbols
from maa_harness.compiler.back.translate.names import Names
from maa_harness.compiler.front.rec.syntax import Condition, RecTerm, Rule


@dataclass(frozen=True)
class Clause:
    """A rule whose patterns are linear. A variable that is not used is `_`."""

    patterns: tuple[RecTerm, ...]
    conditions: tuple[Condition, ...]
    # The calls that the right side makes more than once, each under a name, innermost first.
    shared: tuple[tuple[str, RecTerm], ...]
    right: RecTerm
    comment: list[str]


def clause_of(rule: Rule, model: Model, names: Names) -> Clause:
    uses = Counter(symbols([rule.left]))
    needed = set(symbols(terms_read(rule.conditions, rule.right)))
    seen: Counter[str] = Counter()
    repeats = []

    def linear(term: RecTerm) -> RecTerm:
        if term.name not in model.variables:
            return RecTerm(term.name, term.at, tuple([linear(each) for each in term.arguments]))
        seen[term.name] += 1
        if seen[term.name] == 1:
            return term if term.name in needed or uses[term.name] > 1 else RecTerm("_", term.at)
        copy = RecTerm(names.copy_of(term.name, seen[term.name]), term.at)
        repeats.append(Condition(term, copy, equal=True))
        return copy

    patterns = tuple([linear(each) for each in rule.left.arguments])
    shared, right = share_calls(rule.right, model.rules, names)
    return Clause(patterns, (*repeats, *rule.conditions), shared, right, model.comment_above(rule))


def share_calls(
    right: RecTerm, operations: Container[str], names: Names
) -> tuple[tuple[tuple[str, RecTerm], ...], RecTerm]:
    """REC has no `let`, so rules repeat calls. To make each one may take exponential time."""
    numbers: dict[tuple[str, tuple[int, ...]], int] = {}

    def number(term: RecTerm) -> int:
        key = term.name, tuple([number(each) for each in term.arguments])
        return numbers.setdefault(key, len(numbers))

    root, built = number(right), list[RecTerm]()
    uses = Counter(part for _, parts in numbers for part in parts)
    shared: list[tuple[str, RecTerm]] = []
    for index, (name, parts) in enumerate(numbers):
        term = RecTerm(name, right.at, tuple([built[part] for part in parts]))
        if parts and uses[index] > 1 and name in operations:
            local = names.copy_of("value", len(shared) + 1)
            shared.append((names[local], term))
            term = RecTerm(local, right.at)
        built.append(term)
    return tuple(shared), built[root]


def terms_read(conditions: tuple[Condition, ...], right: RecTerm) -> list[RecTerm]:
    return [right, *(side for each in conditions for side in (each.left, each.right))]
