"""Reasoning by cases: some terms, and the facts that are assumed of their variables."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.evaluation import Evaluator, Fails
from maa_harness.compiler.analysis.rules import Rule
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import Form, OpenTerm
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Constructor, DataSort, is_enumeration

Fact = tuple[OpenTerm, bool]


@dataclass(frozen=True)
class Situation:
    terms: tuple[OpenTerm, ...]
    facts: tuple[Fact, ...]
    waits_for: Mapping[OpenTerm, OpenTerm] = field(default_factory=dict, compare=False)

    @property
    def everything(self) -> tuple[OpenTerm, ...]:
        return *self.terms, *(term for term, _ in self.facts)

    def where(self, values: Mapping[OpenTerm, OpenTerm]) -> "Situation":
        new, count = t.substitute(self.everything, values), len(self.terms)
        holding = [holds for _, holds in self.facts]
        return Situation(new[:count], tuple(zip(new[count:], holding, strict=True)))

    def renamed(self) -> "Situation":
        return self.where(t.renaming(self.everything))

    def renamed_but(self, values: Mapping[OpenTerm, OpenTerm]) -> "Situation":
        given = {name: value for name, value in values.items() if name.is_variable}
        return self.where(t.renaming(self.everything) | given)

    def assuming(self, facts: Iterable[Fact]) -> "Situation":
        return Situation(self.terms, (*self.facts, *facts))


def equations(one: OpenTerm, other: OpenTerm) -> list[Fact]:
    """That two calls have the same arguments."""
    return [(t.equal(a, b), True) for a, b in zip(one.arguments, other.arguments, strict=True)]


def computed(
    term: OpenTerm, facts: tuple[Fact, ...], seen: set[OpenTerm]
) -> Iterator[tuple[OpenTerm, tuple[Fact, ...]]]:
    """Each operation that a term needs, operands first, with the facts under which it is reached.

    `seen` holds those that are sure to have been computed already, and grows.
    """
    if term.is_data or term in seen:
        return
    seen.add(term)
    if term.head is Form.IF:
        condition, then, otherwise = term.arguments
        yield from computed(condition, facts, seen)
        for branch, holds in (then, True), (otherwise, False):
            if not branch.is_data:
                yield from computed(branch, (*facts, (condition, holds)), set(seen))
        return
    for argument in term.arguments:
        yield from computed(argument, facts, seen)
    yield term, facts


def computed_by(rule: Rule) -> Iterator[tuple[OpenTerm, tuple[Fact, ...]]]:
    seen: set[OpenTerm] = set()
    so_far: tuple[Fact, ...] = ()
    for term, holds in [*rule.steps, *([(rule.right, None)] if rule.right else [])]:
        yield from computed(term, so_far, seen)
        so_far += () if holds is None else ((term, holds),)


def may_unify(one: OpenTerm, other: OpenTerm) -> bool:
    """A quick test of the arguments of two terms with one head, which may say yes wrongly."""
    return all(
        not (a.is_made and b.is_made)
        or (isinstance(a.head, t.Stuck) and isinstance(b.head, t.Stuck))
        or (a.head == b.head and may_unify(a, b))
        for a, b in zip(one.arguments, other.arguments, strict=True)
    )


def unified(case: Situation) -> Situation | None:
    """Solve the equations between patterns, and compute nothing. None if they cannot hold."""
    for place, (term, holds) in enumerate(case.facts):
        if term.head is Form.EQUAL and holds and all(each.is_data for each in term.arguments):
            left, right = term.arguments
            rest = Situation(case.terms, (*case.facts[:place], *case.facts[place + 1 :]))
            if left is right:
                return unified(rest)
            if solution := _solution(term, holds):
                name, value = solution
                return (
                    None if name in t.variables_of([value]) else unified(rest.where({name: value}))
                )
            return (
                unified(rest.assuming(equations(left, right))) if left.head == right.head else None
            )
    return case


def settle_facts(system: System, case: Situation, *, any_rule: bool) -> Situation | None:
    """Solve the facts that fix a variable, and simplify the rest. None if they cannot all hold."""
    for _ in range(2):  # Forwards and then backwards, so that each fact meets all the others.
        try:
            solved = _solve(system, case, any_rule)
        except Fails:
            return None
        if solved is None:
            return None
        case = Situation(solved.terms, solved.facts[::-1], solved.waits_for)
    return case


def settle_calls(system: System, given: Situation) -> Situation | None:
    """Also simplify the arguments of the terms, which are calls. None if that fails."""
    if (case := settle_facts(system, given, any_rule=False)) is None:
        return None
    evaluator = evaluator_of(system, case, any_rule=False)
    try:
        terms = [term.over(map(evaluator.simplified, term.arguments)) for term in case.terms]
    except Fails:
        return None
    return Situation(tuple(terms), case.facts, {**case.waits_for, **evaluator.waits_for})


def evaluator_of(system: System, case: Situation, *, any_rule: bool) -> Evaluator:
    known: dict[OpenTerm, OpenTerm] = {}
    for term, holds in case.facts:
        if term.has_call and not system.calls_agree:
            continue
        known[term] = t.boolean(holds, term.sort)
        if term.head is Form.EQUAL:
            known[term.over(term.arguments[::-1])] = known[term]
            for one, other in itertools.permutations(term.arguments):
                if holds and other.is_data and not one.is_made and not one.is_variable:
                    known[one] = other
    return Evaluator(system, known, any_rule=any_rule)


def _solve(system: System, case: Situation, any_rule: bool) -> Situation | None:
    waiting, kept = list(case.facts), Situation(case.terms, ())
    waits_for: dict[OpenTerm, OpenTerm] = {}
    while waiting:
        term, holds = waiting.pop(0)
        evaluator = evaluator_of(system, kept, any_rule=any_rule)
        term = evaluator.simplified(term)
        waits_for |= evaluator.waits_for
        if t.truth(term) is not None:
            if t.truth(term) != holds:
                return None
        elif parts := _parts(term, holds):
            waiting[:0] = parts
        elif solution := _solution(term, holds) or _remaining_shape(system, term, holds):
            name, value = solution
            if name in t.variables_of([value]):
                return None  # No finite value holds itself.
            solved = kept.assuming(waiting).where({name: value})
            waiting, kept = list(solved.facts), Situation(solved.terms, ())
        else:
            kept = kept.assuming([(term, holds)])
    return Situation(kept.terms, kept.facts, waits_for)


def _parts(term: OpenTerm, holds: bool) -> list[Fact]:
    """Simpler facts that say the same."""
    if term.head is Form.IF:
        condition, then, otherwise = term.arguments
        if t.truth(then) == (not holds):
            return [(condition, False), (otherwise, holds)]
        if t.truth(otherwise) == (not holds):
            return [(condition, True), (then, holds)]
    if term.head is Form.EQUAL and holds:
        left, right = term.arguments
        if left.is_made and left.head == right.head and not isinstance(left.head, t.Stuck):
            return equations(left, right)
    return []


def _solution(term: OpenTerm, holds: bool) -> tuple[OpenTerm, OpenTerm] | None:
    if term.is_variable:
        return term, t.boolean(holds, term.sort)
    if isinstance(term.head, t.Test) and holds and term.arguments[0].is_variable:
        return term.arguments[0], shapes(term.arguments[0])[term.head.constructor.index]
    if term.head is Form.EQUAL and holds:
        for value, name in itertools.permutations(term.arguments):
            if name.is_variable and value.is_data:
                return name, value
    return None


def _remaining_shape(
    system: System, term: OpenTerm, holds: bool
) -> tuple[OpenTerm, OpenTerm] | None:
    """A list that is not empty, say, has one shape left."""
    if term.head is Form.EQUAL and not holds:
        for name, value in itertools.permutations(term.arguments):
            is_constant = isinstance(value.head, Constructor) and not value.arguments
            if name.is_variable and is_constant and not system.may_be_stuck(name.sort):
                others = [each for each in shapes(name) if each.head is not value.head]
                return (name, others[0]) if len(others) == 1 else None
    return None


def shapes(term: OpenTerm) -> list[OpenTerm]:
    """Each constructor of the term's sort, on new variables."""
    assert isinstance(term.sort, DataSort)
    return [
        t.construct(each, [t.fresh(sort.name[:1], sort) for sort in each.fields])
        for each in term.sort.constructors
    ]


def obstacle(system: System, case: Situation, terms: Iterable[OpenTerm]) -> OpenTerm | None:
    """What to tell cases of, for one of the terms to be computed further.

    It must have a value whenever the terms do, or else the cases would leave out its failure.
    """
    for term in t.needed(terms):
        while reason := case.waits_for.get(term):
            is_choice = isinstance(term.head, Function) or term.head is Form.IF
            if reason.is_variable and isinstance(reason.sort, DataSort):
                return reason
            is_nameable = system.calls_agree and not reason.is_made
            if is_choice and is_nameable and is_enumeration(reason.sort):
                return reason
            term = reason
    return None


def split(
    system: System, case: Situation, term: OpenTerm, *, stuck: bool = True
) -> list[Situation]:
    values = shapes(term)
    if (stuck or not term.is_variable) and system.may_be_stuck(term.sort):
        values.append(t.make(t.Stuck(None), [t.fresh("_", term.sort)], term.sort))
    if term.is_variable:
        return [case.where({term: value}) for value in values]
    return [Situation(case.terms, ((t.equal(term, value), True), *case.facts)) for value in values]
