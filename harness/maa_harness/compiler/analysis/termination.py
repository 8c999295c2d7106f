"""Termination, by dependency pairs (Arts and Giesl, 2000).

The pairs are cut into groups within which a chain can go round. Each group meets these in turn:

1. A ranking: a measure that no pair raises. The pairs that lower it are removed.
2. Unification and the conditions, which show that some pairs cannot follow one another.
3. The size-change principle, for arguments that change places.
4. A path order, for arguments that are rearranged.
5. Refinement: pairs are split by cases or joined through a helper, and all of this is tried again.

If a group is left, `loops` looks for a call that never ends.
"""

import functools
from collections.abc import Iterator, Sequence

from maa_harness.compiler.analysis import loops, pairs
from maa_harness.compiler.analysis.measures import Changes, Measure, Measures
from maa_harness.compiler.analysis.outcome import Outcome
from maa_harness.compiler.analysis.pairs import Pair
from maa_harness.compiler.analysis.path_order import PathOrder, find_path_order
from maa_harness.compiler.analysis.reader import MAX_PATHS
from maa_harness.compiler.analysis.size_change import every_cycle_descends, find_ranking
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.core.program import Function

_REFINEMENTS = 6
_MAX_PAIRS = 150


def check_termination(system: System) -> Outcome:
    gaps = list(system.unread())
    recursive = [each for each in system.functions if system.may_recurse(each)]
    for function in recursive:
        if system.rules(function) is None:
            gaps.append(f"{function.name} has more than {MAX_PATHS:,} paths.")
        if system.compares_in_a_cycle(function):
            gaps.append(f"{function.name} may be called again by the C that compares values.")
    rules = (rule for it in [*recursive, *system.owners] for rule in system.rules(it) or ())
    calls = {pair.case: pair for rule in rules for pair in pairs.calls_of(rule)}
    prover, argument, left = _Prover(system), [], []
    for group in _by_name(list(calls.values())):
        system.start_question()
        possible = pairs.settled(system, group)
        system.start_question()
        lines, unordered = prover.prove(possible, _REFINEMENTS)
        names = ", ".join(dict.fromkeys(pair.caller.name for pair in group))
        argument += [f"{names}:", *_indented(lines or ["No such call can be made."])]
        left += unordered
    if refutation := loops.refute(system, left):
        return refutation
    if left:
        gaps += ["These calls could not be ordered:", *_indented(list(map(str, left)))]
    if gaps:
        return Outcome("not proved", gaps)
    return Outcome("proved", argument or ["No function calls itself, directly or through others."])


def _indented(lines: Sequence[str]) -> list[str]:
    return [f"  {line}" for line in lines]


def _by_name(group: Sequence[Pair]) -> list[list[Pair]]:
    return pairs.cycles(group, lambda *_: True)


class _Prover:
    def __init__(self, system: System) -> None:
        self._system, self._measures = system, Measures(system)
        self._follows = functools.cache(
            lambda a, b: not system.take_steps() or pairs.joined(system, a, b) is not None
        )

    def prove(self, group: Sequence[Pair], refinements: int) -> tuple[list[str], list[Pair]]:
        """The argument, and the pairs that it leaves."""
        outcomes = [self._prove_cycle(each, refinements) for each in _by_name(group)]
        return [x for lines, _ in outcomes for x in lines], [x for _, its in outcomes for x in its]

    def _prove_cycle(self, group: list[Pair], refinements: int) -> tuple[list[str], list[Pair]]:
        changes = self._measures.changes(group)
        if ranking := find_ranking(changes):
            lowered = [it for it in group if changes[it][ranking[it.caller], ranking[it.callee]]]
            lines, left = self.prove([it for it in group if it not in lowered], refinements)
            return [*self._ranking_lines(group, ranking, lowered), *lines], left
        if len(group) > _MAX_PAIRS or not self._system.has_steps:
            return [], group
        if (parts := pairs.cycles(group, self._follows)) != [group]:
            passing = [str(pair) for pair in group if not any(pair in part for part in parts)]
            lines = ["By their patterns and conditions, these cannot recur:"] if passing else []
            lines, left = lines + _indented(passing), []
            for part in parts:
                more, unordered = self._prove_cycle(part, refinements)
                lines, left = lines + more, left + unordered
            return lines, left
        if every_cycle_descends(changes):
            return list(self._size_change_lines(changes)), []
        if order := find_path_order(self._system, group):
            lines, left = self.prove([it for it in group if it not in order.lowered], refinements)
            return [_describe(order), *_indented(list(map(str, order.lowered))), *lines], left
        if refinements and (refined := self._refine(group)):
            heading, finer = refined
            lines, left = self.prove(finer, refinements - 1)
            if not left:
                return [heading, *_indented(lines or ["No case is left that can recur."])], []
        return [], group

    def _refine(self, group: list[Pair]) -> tuple[str, list[Pair]] | None:
        if (finer := pairs.without_helper(self._system, group)) is not None:
            return "With calls followed through a function that does not call itself:", finer
        for of_conditions in (False, True):
            finer = pairs.by_cases(self._system, group, of_conditions=of_conditions)
            if finer is not None:
                return "By cases, each computed as far as it goes:", finer
        return None

    def _ranking_lines(
        self, group: list[Pair], ranking: dict[Function, Measure], lowered: list[Pair]
    ) -> Iterator[str]:
        described = "; ".join(self._measures.describe(*each) for each in ranking.items())
        yield f"This never rises: {described}. It falls at:"
        yield from _indented(list(dict.fromkeys(map(str, lowered))))
        lemmas = (it for pair in group for it in self._measures.lemmas(pair, ranking[pair.callee]))
        yield from (f"  by induction, {lemma}" for lemma in dict.fromkeys(lemmas))

    def _size_change_lines(self, changes: dict[Pair, Changes]) -> Iterator[str]:
        yield "Every cycle of these calls leads from a measure back to itself, and lowers it:"
        describe = self._measures.describe
        for pair, its in changes.items():
            yield f"  {pair}"
            for (old, new), falls in its.items():
                sign = ">" if falls else ">="
                yield f"    {describe(pair.caller, old)} {sign} {describe(pair.callee, new)}"


def _describe(order: PathOrder) -> str:
    places = ", ".join(f"argument {n + 1} of {it.name}" for it, n in order.places.items())
    text = f"In the path order from the {'right' if order.from_the_right else 'left'}"
    text += f", with {' > '.join(order.precedence)}" if order.precedence else ""
    text += f", and calls of {', '.join(order.erased)} erased" if order.erased else ""
    return f"{text}, this never rises: {places}. It falls at:"
