"""The search for hypotheses that give a subject's very answers.

It starts from a hypothesis that gets some facts wrong, and tries ever larger steps away from it.
The first kind of step that leads to a fit ends the search:

1. One suspect in the place of another, since two can agree on early questions.
2. One more suspect. Those that keep state come last, and are asked in the subject's order.
3. One more suspect, and a slip in giving the result.
4. Two more suspects.

A fit spoils no fact that was right, and gives those that were wrong. Some tolerance lets it leave a
share of them to a further search. A match of 32 bits is no accident, so nearly every hypothesis
is dropped after a few short messages. Long ones are compared only to explain or confirm a failure
that no short one shows, or to choose between fits.
"""

import itertools
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from maa_harness.faults.evidence import STAGES, Fact, Probe
from maa_harness.faults.hypothesis import Hypothesis, Suspect

SHORT_BLOCKS = 5_000
# Longer messages that the subject got right are not worth comparing.
_TIE_BREAK_BLOCKS = 100_000
_STEPS_FOR_A_KEY = 32
_SCREENED = 3
_SAMPLE = 20
# Pairs grow with the square, so those that cannot be narrowed down are of faults with few variants.
_MAX_PAIRED_VARIANTS = 8

# The suspects that touch any of some stages, likeliest first.
Pool = Callable[[Collection[str]], Iterable[Suspect]]
_Steps = Iterable[Hypothesis | None]


class Fit(NamedTuple):
    hypothesis: Hypothesis
    compared: Sequence[Fact]


class Search:
    """Its work is counted in steps of the main loop, so that every machine finds the same."""

    def __init__(self, pool: Pool, tolerance: float = 0, max_work: float = math.inf) -> None:
        self._pool, self._tolerance, self._work_left = pool, tolerance, max_work
        self._known: dict[tuple[tuple[Suspect, ...], Probe, int | None], bool] = {}

    def fits(
        self,
        base: Hypothesis,
        facts: Sequence[Fact],
        stages: Collection[str] = STAGES,
        *,
        in_pairs: bool = True,
    ) -> Iterator[Fit]:
        """Those that give every fact, likeliest first, or else the one that comes nearest."""
        short = sorted((it for it in facts if it.cost <= SHORT_BLOCKS), key=lambda it: it.cost)
        long = sorted((it for it in facts if it.cost > SHORT_BLOCKS), key=lambda it: it.cost)
        wrong, right = ([it for it in short if it.is_wrong is side] for side in (True, False))

        def judged(steps: _Steps, tolerance: float = self._tolerance) -> Iterator[Fit]:
            return _confirmed(self._nearest(steps, wrong, right, tolerance), short, long)

        def rounds() -> Iterator[Iterator[Fit]]:
            yield judged(self._rivals(base, stages), tolerance=0)
            yield judged(it for it in self._singles(base, stages) if not it.stateful)
            if wrong:
                yield _replayed((it for it in self._singles(base, stages) if it.stateful), facts)
                yield judged(self._with_endings(base, stages, wrong[0]))
            if wrong and in_pairs:
                yield judged(self._pairs(base, stages, wrong[0], right))

        for found in rounds():
            if first := next(found, None):
                return itertools.chain([first], found)
        return iter(())

    def _rivals(self, base: Hypothesis, stages: Collection[str]) -> _Steps:
        for old, alike in itertools.product(base.suspects, (True, False)):
            yield from self._singles(base.without(old), old.stages if alike else stages)

    def _singles(self, base: Hypothesis, stages: Collection[str]) -> Iterator[Hypothesis]:
        affordable = itertools.takewhile(lambda _: self._work_left > 0, self._pool(stages))
        return filter(None, map(base.assuming, affordable))

    def _with_endings(self, base: Hypothesis, stages: Collection[str], fact: Fact) -> _Steps:
        """One run of a hypothesis serves for all the slips that may follow it."""
        endings = [(it, it.change) for it in self._pool({"result"} & {*stages}) if it.change]
        for single in self._singles(base, stages) if endings else ():
            if (z := self._mac(single, fact)) is not None:
                yield from (single.assuming(it) for it, change in endings if change(z) == fact.z)

    def _pairs(
        self, base: Hypothesis, stages: Collection[str], fact: Fact, right: Sequence[Fact]
    ) -> _Steps:
        # One fault hardly ever hides another, so each must be right where the subject is.
        sample = [it for it in right if it.cost <= 2][:_SAMPLE]
        singles = [
            it
            for it in self._singles(base, stages)
            if it.suspects[-1].is_common and not it.stateful
            if all(self._gives(it, each) for each in sample)
        ]
        if self._tolerance:
            # What does not show in this fact can wait, and those that agree on it count as one.
            by_z = {self._mac(it, fact): it for it in reversed(singles)}
            unseen = (None, base.mac(*fact.probe))
            singles = [it for z, it in reversed(by_z.items()) if z not in unseen]
        else:
            singles = [it for it in singles if len(it.core.variants) <= _MAX_PAIRED_VARIANTS]
        for first, second in itertools.combinations(singles, 2):
            if self._work_left > 0:
                yield first.assuming(second.suspects[-1])

    def _nearest(
        self, steps: _Steps, wrong: Sequence[Fact], right: Sequence[Fact], tolerance: float
    ) -> Iterator[Hypothesis]:
        allowed, nearest = int(tolerance * len(wrong)), None
        screen, facts = wrong[:: len(wrong) // _SCREENED + 1][: allowed + 1], [*wrong, *right]
        for hypothesis in filter(None, steps):
            if right and not self._gives(hypothesis, right[0]):
                continue
            if screen and not any(self._gives(hypothesis, it) for it in screen):
                continue
            misses = self._misses(hypothesis, facts, allowed)
            if misses == 0:
                allowed, nearest = 0, None
                yield hypothesis
            elif misses <= allowed:
                allowed, nearest = misses - 1, hypothesis
        if nearest:
            yield nearest

    def _misses(self, hypothesis: Hypothesis, facts: list[Fact], allowed: int) -> int:
        """The wrong facts that it leaves, or more than `allowed` as soon as it is ruled out."""
        misses = 0
        for index, fact in enumerate(facts):
            if not self._gives(hypothesis, fact):
                misses += 1 if fact.is_wrong else allowed + 1
            if misses > allowed:
                # What rules out one tends to rule out the next.
                facts.insert(0, facts.pop(index))
                break
        return misses

    def _gives(self, hypothesis: Hypothesis, fact: Fact) -> bool:
        key = hypothesis.suspects, fact.probe, fact.z
        if key not in self._known:
            self._work_left -= _STEPS_FOR_A_KEY + fact.cost
            self._known[key] = hypothesis.gives(fact)
        return self._known[key]

    def _mac(self, hypothesis: Hypothesis, fact: Fact) -> int | None:
        self._work_left -= _STEPS_FOR_A_KEY + fact.cost
        return hypothesis.mac(*fact.probe)


def _confirmed(
    found: Iterable[Hypothesis], short: Sequence[Fact], long: Sequence[Fact]
) -> Iterator[Fit]:
    """Those that also give the long facts that matter."""
    compared = list(short)
    # One long wrong answer fits many causes, so the next longer answer must fit as well.
    shown = any(it.is_wrong for it in short)
    first_wrong = [] if shown else [n for n, it in enumerate(long) if it.is_wrong][:1]
    needed = {n + step for n in first_wrong for step in (0, 1)}
    for n, fact in enumerate(long):
        found = list(found)
        if n in needed or ((len(found) > 1 or not shown) and fact.cost <= _TIE_BREAK_BLOCKS):
            found = [it for it in found if it.gives(fact)]
            compared.append(fact)
    return (Fit(it, compared) for it in found)


def _replayed(hypotheses: Iterable[Hypothesis], facts: Sequence[Fact]) -> Iterator[Fit]:
    """Those that give the facts in their order, up to the first long one."""
    short = list(itertools.takewhile(lambda it: it.cost <= SHORT_BLOCKS, facts))
    if any(it.is_wrong for it in short):
        yield from (Fit(it, short) for it in hypotheses if it.first_miss(short) is None)
