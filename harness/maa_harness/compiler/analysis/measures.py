"""Natural numbers that can be worked out from a call's arguments, and how a pair changes them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import z3

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.integers import Integers
from maa_harness.compiler.analysis.pairs import Pair
from maa_harness.compiler.analysis.sizes import Sizes, is_recursive
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort, Sort, sorts_within

_MAX_CROSSED = 6


class Size(NamedTuple):
    counted: frozenset[Sort]
    places: tuple[int, ...]


class Amount(NamedTuple):
    """An integer term over the parameters. It counts as falling only while it is not negative."""

    term: OpenTerm


Measure = Size | Amount
# For the caller's measure and the callee's: True if the second is less, False if it is no more.
Changes = dict[tuple[Measure, Measure], bool]


class Measures:
    def __init__(self, system: System) -> None:
        self._system = system
        self._sizes: dict[frozenset[Sort], Sizes] = {}

    def changes(self, pairs: Sequence[Pair]) -> dict[Pair, Changes]:
        functions = list(dict.fromkeys(pair.caller for pair in pairs))
        sorts = (
            part for it in functions for each in it.parameters for part in sorts_within(each.sort)
        )
        recursive = [sort for sort in dict.fromkeys(sorts) if is_recursive(sort)]
        norms = list(dict.fromkeys([frozenset(recursive), *(frozenset([it]) for it in recursive)]))
        gaps = _gaps(pairs)
        sizes = {
            it: [size for norm in norms for size in self._sizes_of(it, norm)] for it in functions
        }
        amounts = {it: _amounts_of(it, gaps) for it in functions}
        return {
            pair: self._size_changes(pair, sizes[pair.caller], sizes[pair.callee])
            | self._amount_changes(pair, amounts[pair.caller], amounts[pair.callee])
            for pair in pairs
        }

    def describe(self, function: Function, measure: Measure) -> str:
        if isinstance(measure, Amount):
            return f"{t.Printer()(measure.term)} in {function.name}"
        places = " + ".join(str(place + 1) for place in measure.places)
        within = {it for n in measure.places for it in sorts_within(function.parameters[n].sort)}
        counted = " and ".join(sorted(sort.name for sort in measure.counted & within))
        return f"the size of argument {places} of {function.name}, in constructors of {counted}"

    def lemmas(self, pair: Pair, measure: Measure) -> Iterator[str]:
        if isinstance(measure, Size):
            arguments = [pair.right.arguments[place] for place in measure.places]
            yield from self._sizes[measure.counted].lemmas_about(arguments)

    def _sizes_of(self, function: Function, norm: frozenset[Sort]) -> list[Size]:
        if norm not in self._sizes:
            self._sizes[norm] = Sizes(self._system, norm)
        has_weight = self._sizes[norm].has_weight
        places = [n for n, each in enumerate(function.parameters) if has_weight(each.sort)]
        together = [Size(norm, tuple(places))] if len(places) > 1 else []
        return [*(Size(norm, (place,)) for place in places), *together]

    def _size_changes(self, pair: Pair, before: list[Size], after: list[Size]) -> Changes:
        changes: Changes = {}
        for old in before if self._system.take_steps(len(before) * len(after) // 4) else ():
            for new in (each for each in after if each.counted == old.counted):
                falls = self._sizes[old.counted].compare(
                    [pair.left.arguments[place] for place in old.places],
                    [pair.right.arguments[place] for place in new.places],
                )
                if falls is not None:
                    changes[old, new] = falls
        return changes

    def _amount_changes(self, pair: Pair, before: list[Amount], after: list[Amount]) -> Changes:
        if not (before and after and self._system.take_steps(5 * len(before))):
            return {}
        facts = Integers(self._system, pair.case)

        def value(amount: Amount, function: Function, call: OpenTerm) -> z3.ArithRef:
            given = dict(zip(map(t.variable, function.parameters), call.arguments, strict=True))
            return facts.number(*t.substitute([amount.term], given))

        changes: Changes = {}
        for old in before:
            # Among many, as in a loop, each is compared only with itself.
            for new in [old] if len(after) > _MAX_CROSSED and old in after else after:
                a, b = value(old, pair.caller, pair.left), value(new, pair.callee, pair.right)
                if facts.entails(b <= a):
                    changes[old, new] = facts.entails(z3.And(b < a, a >= 0))
        return changes


def _gaps(pairs: Sequence[Pair]) -> list[OpenTerm]:
    """How far each comparison in the conditions is from turning."""
    facts = (term for pair in pairs for term, _ in pair.case.facts)
    return [
        t.make(Operator.SUBTRACT, sides, sides[0].sort)
        for term in t.subterms(facts)
        if term.head in (Operator.LESS, Operator.LESS_OR_EQUAL) and not term.has_call
        for sides in (term.arguments, term.arguments[::-1])
        if isinstance(sides[0].sort, NumberSort)
    ]


def _amounts_of(function: Function, gaps: list[OpenTerm]) -> list[Amount]:
    numbers = [t.variable(it) for it in function.parameters if isinstance(it.sort, NumberSort)]
    own = [gap for gap in gaps if not gap.is_ground and {*t.variables_of([gap])} <= {*numbers}]
    return [Amount(term) for term in dict.fromkeys([*numbers, *own])]
