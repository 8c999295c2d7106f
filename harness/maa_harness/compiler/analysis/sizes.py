"""Upper bounds on the size of a term, as sums of the sizes of its variables.

A size counts the constructors with fields, of chosen sorts. For a call we need a lemma such as
"drop(N, L) is no larger than L". Every lemma of that shape is assumed at first. Those that some
rule does not keep are struck out, until the rest prove one another by induction on evaluation.
"""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.evaluation import Evaluator, Fails
from maa_harness.compiler.analysis.rules import Rule
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import Form, OpenTerm
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Constructor, DataSort, Sort, sorts_within

# How many times each variable, or field of one, is counted. None stands for the number 1.
Sum = Counter[tuple[OpenTerm, int | None] | None]
_MAX_SUMS = 6
_MAX_PLACES = 8


class Lemma(NamedTuple):
    """The result, or a field of it, is no larger than these arguments or fields, plus `slack`."""

    field: int | None
    places: tuple[tuple[int, int | None], ...]
    slack: int


def is_recursive(sort: Sort) -> bool:
    constructors = sort.constructors if isinstance(sort, DataSort) else []
    return any(sort in sorts_within(part) for each in constructors for part in each.fields)


class Sizes:
    def __init__(self, system: System, counted: frozenset[Sort]) -> None:
        self._system, self._counted = system, counted
        self._lemmas: dict[Function, list[Lemma]] = {}
        self._weighty: dict[Sort, bool] = {}
        self._done: dict[tuple[OpenTerm, int | None], list[Sum]] = {}

    def has_weight(self, sort: Sort) -> bool:
        if sort not in self._weighty:
            self._weighty[sort] = not self._counted.isdisjoint(sorts_within(sort))
        return self._weighty[sort]

    def compare(self, before: Iterable[OpenTerm], after: Iterable[OpenTerm]) -> bool | None:
        """True if `after` is smaller in all, False if it is no larger, and else None."""
        (limit,), after = self._total((each, None) for each in before), list(after)
        self._infer(after)
        sums = [each for each in self._total((it, None) for it in after) if each <= limit]
        return any(each[None] < limit[None] for each in sums) if sums else None

    def lemmas_about(self, terms: Iterable[OpenTerm]) -> Iterator[str]:
        for function in self._called(terms):
            names = [each.name for each in function.parameters]
            call = f"{function.name}({', '.join(names)})" if names else function.name
            for lemma in _strongest(self._lemmas.get(function, [])):
                parts = [_size_text(names[index], field) for index, field in lemma.places]
                parts += [str(lemma.slack)] if lemma.slack or not parts else []
                yield f"{_size_text(call, lemma.field)} <= {' + '.join(parts)}"

    def _fields(self, sort: Sort) -> list[int | None]:
        """The weighty fields of a record, which are bounded one by one."""
        if not isinstance(sort, DataSort) or len(sort.constructors) != 1 or sort in self._counted:
            return []
        return [n for n, part in enumerate(sort.constructors[0].fields) if self.has_weight(part)]

    def _total(self, parts: Iterable[tuple[OpenTerm, int | None]], constant: int = 0) -> list[Sum]:
        sums = [Sum({None: constant})]
        for part in parts:
            sums = _least(a + b for a in sums for b in self._bounds(*part))
        return sums

    def _bounds(self, term: OpenTerm, field: int | None) -> list[Sum]:
        if (term, field) not in self._done:
            self._done[term, field] = self._find_bounds(term, field)
        return self._done[term, field]

    def _find_bounds(self, term: OpenTerm, field: int | None) -> list[Sum]:
        head, arguments = term.head, term.arguments
        if not self.has_weight(term.sort) or isinstance(head, t.Stuck):
            return [Sum()]
        if term.is_variable:
            fields = (self._fields(term.sort) if field is None else []) or [field]
            return [Sum((term, each) for each in fields)]
        match head:
            case Constructor() if field is not None:
                return self._bounds(arguments[field], None)
            case Constructor():
                own = bool(arguments) and term.sort in self._counted
                return self._total([(each, None) for each in arguments], int(own))
            case t.Select(_, place):
                is_record = bool(self._fields(arguments[0].sort))
                return self._bounds(arguments[0], place if is_record else None)
            case Form.AFTER:
                return self._bounds(arguments[1], field)
            case Form.IF:
                then, otherwise = (self._bounds(each, field) for each in arguments[1:])
                return _least(a | b for a in then for b in otherwise)
            case Function():
                lemmas = [it for it in _strongest(self._lemmas[head]) if it.field in (field, None)]
                return _least(each for it in lemmas for each in self._allowed(it, term))
        return []

    def _allowed(self, lemma: Lemma, call: OpenTerm) -> list[Sum]:
        return self._total([(call.arguments[n], field) for n, field in lemma.places], lemma.slack)

    def _called(self, terms: Iterable[OpenTerm]) -> dict[Function, Sort]:
        calls = [each for each in t.subterms(terms) if self.has_weight(each.sort)]
        return {each.head: each.sort for each in calls if isinstance(each.head, Function)}

    def _infer(self, terms: Iterable[OpenTerm]) -> None:
        new: dict[Function, list[tuple[OpenTerm, OpenTerm]]] = {}
        waiting = list(self._called(terms).items())
        for function, sort in waiting:
            if function not in self._lemmas:
                rules = self._system.computing_rules(function)
                self._lemmas[function] = [] if rules is None else self._candidates(function, sort)
                new[function] = [side for rule in rules or () for side in self._sides(rule)]
                waiting += self._called(right for _, right in new[function]).items()
        is_stable = not new
        while not is_stable:
            is_stable = True
            for function, sides in reversed(new.items()):
                kept = [it for it in self._lemmas[function] if self._is_kept(it, sides)]
                if kept != self._lemmas[function]:
                    self._lemmas[function], is_stable = kept, False
                    self._done.clear()

    def _sides(self, rule: Rule) -> list[tuple[OpenTerm, OpenTerm]]:
        if rule.right is None:
            return []
        try:
            return [(rule.left, Evaluator(self._system, {}, any_rule=False).inlined(rule.right))]
        except Fails:
            return []

    def _candidates(self, function: Function, sort: Sort) -> list[Lemma]:
        places = [
            (index, field)
            for index, parameter in enumerate(function.parameters)
            if self.has_weight(parameter.sort)
            for field in self._fields(parameter.sort) or [None]
        ][:_MAX_PLACES]
        groups = [each for count in range(3) for each in itertools.combinations(places, count)]
        return [
            Lemma(field, group, slack)
            for field in [None, *self._fields(sort)]
            for group in dict.fromkeys([*groups, tuple(places)])
            for slack in range(3)
        ]

    def _is_kept(self, lemma: Lemma, sides: list[tuple[OpenTerm, OpenTerm]]) -> bool:
        for left, right in sides:
            (limit,) = self._allowed(lemma, left)
            if not any(each <= limit for each in self._bounds(right, lemma.field)):
                return False
        return True


def _least(sums: Iterable[Sum]) -> list[Sum]:
    kept: list[Sum] = []
    for each in sorted(sums, key=Counter.total):
        if not any(other <= each for other in kept):
            kept.append(each)
    return kept[:_MAX_SUMS]


def _strongest(lemmas: list[Lemma]) -> list[Lemma]:
    """The candidates come with the strongest first."""
    kept: list[Lemma] = []
    for lemma in lemmas:
        if not any(
            it.field == lemma.field and it.slack <= lemma.slack and {*it.places} <= {*lemma.places}
            for it in kept
        ):
            kept.append(lemma)
    return kept


def _size_text(name: str, field: int | None) -> str:
    return f"|{name}|" if field is None else f"|field {field + 1} of {name}|"
