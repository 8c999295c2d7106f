"""Dependency pairs: a call, and a call that computing it makes.

An endless computation makes an endless chain of pairs, each starting where the last one ended.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from maa_harness.compiler.analysis import cases, integers
from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.cases import Fact, Situation
from maa_harness.compiler.analysis.rules import Rule
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.core.cycles import Cycles
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort, is_finite
from maa_harness.compiler.source import Position


@dataclass(frozen=True, eq=False)
class Pair:
    case: Situation
    at: Position

    @property
    def left(self) -> OpenTerm:
        return self.case.terms[0]

    @property
    def right(self) -> OpenTerm:
        return self.case.terms[1]

    @property
    def caller(self) -> Function:
        assert isinstance(self.left.head, Function)
        return self.left.head

    @property
    def callee(self) -> Function:
        assert isinstance(self.right.head, Function)
        return self.right.head

    def __str__(self) -> str:
        show = t.Printer()
        text = f"line {self.at.line}: {show(self.left)} calls {show(self.right)}"
        facts = [("" if holds else "not ") + show(term) for term, holds in self.case.facts]
        return f"{text} if {' and '.join(facts)}" if facts else text


def calls_of(rule: Rule) -> Iterator[Pair]:
    """Every call in a rule, under the conditions that come before it."""
    for term, facts in cases.computed_by(rule):
        if isinstance(term.head, Function):
            yield Pair(Situation((rule.left, term), facts), rule.at)


def settled(system: System, pairs: Iterable[Pair]) -> list[Pair]:
    """The pairs that can occur, simplified."""
    found = {}
    for pair in pairs:
        right = pair.right.over([_without_payload(system, it) for it in pair.right.arguments])
        case = _possible(system, Situation((pair.left, right), pair.case.facts))
        if case:
            found[case] = Pair(case, pair.at)
    return list(found.values())


def _without_payload(system: System, term: OpenTerm) -> OpenTerm:
    """Any value will do for what is costly to work out, and of no use to a measure.

    That is a computed word or record, which has no size, and a number that recursion computes.
    """
    if isinstance(term.sort, NumberSort):
        is_payload = isinstance(term.head, Function) and system.reaches_recursion(term.head)
    else:
        is_payload = term.has_call and is_finite(term.sort) and not integers.is_scalar(term.sort)
    return t.fresh("_", term.sort) if is_payload else term


def _possible(system: System, case: Situation) -> Situation | None:
    found = cases.settle_calls(system, case)
    if found and found.facts and integers.mentions_numbers(found):
        return None if integers.Integers(system, found).is_impossible() else found
    return found


def joined(system: System, first: Pair, second: Pair) -> Situation | None:
    """From the first one's caller to the second one's callee, if one can follow the other."""
    if first.callee is not second.caller or not cases.may_unify(first.right, second.left):
        return None
    after = second.case.renamed()
    values: t.Substitution = {}
    links: list[Fact] = []
    for given, pattern in zip(first.right.arguments, after.terms[0].arguments, strict=True):
        if pattern.is_variable and pattern not in values:
            values[pattern] = given
        else:
            links.append((t.equal(given, pattern), True))
    after = Situation(after.terms, (*links, *after.facts)).where(values)
    return _possible(
        system, Situation((first.left, after.terms[1]), first.case.facts + after.facts)
    )


def cycles(pairs: Sequence[Pair], follows: Callable[[Pair, Pair], bool]) -> list[list[Pair]]:
    """The groups of pairs within which a chain can go round."""
    starting: dict[Function, list[Pair]] = {}
    for pair in pairs:
        starting.setdefault(pair.caller, []).append(pair)
    graph = Cycles[Pair](lambda it: [to for to in starting.get(it.callee, ()) if follows(it, to)])
    groups = dict.fromkeys(frozenset(graph.through(pair)) for pair in pairs)
    return [[pair for pair in pairs if pair in group] for group in groups if group]


def by_cases(system: System, pairs: Sequence[Pair], *, of_conditions: bool) -> list[Pair] | None:
    """Split each pair whose arguments wait for something. None if there is none."""
    result, has_changed = [], False
    for pair in pairs:
        waiting = pair.case.everything if of_conditions else pair.right.arguments
        if term := cases.obstacle(system, pair.case, waiting):
            parts = cases.split(system, pair.case, term)
            result += settled(system, [Pair(part, pair.at) for part in parts])
            has_changed = True
        else:
            result.append(pair)
    return result if has_changed else None


def without_helper(system: System, pairs: Sequence[Pair]) -> list[Pair] | None:
    """Join the pairs into and out of one function that does not call itself."""
    looping = {pair.caller for pair in pairs if pair.caller is pair.callee}
    helpers = [pair.caller for pair in pairs if pair.caller not in looping]
    if not helpers:
        return None
    # One that is given a computed choice goes first, so that the choice becomes a condition.
    helper = max(
        reversed(helpers),
        key=lambda it: sum(
            each.has_call and integers.is_scalar(each.sort)
            for pair in pairs
            if pair.callee is it
            for each in pair.right.arguments
        ),
    )
    result = [pair for pair in pairs if helper not in (pair.caller, pair.callee)]
    for first in (pair for pair in pairs if pair.callee is helper):
        through = (joined(system, first, second) for second in pairs)
        result += [Pair(case, first.at) for case in through if case]
    return result
