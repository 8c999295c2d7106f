"""Finding the catalogued faults that give exactly a subject's answers.

Each fault is a model that can be run: the reference with some methods replaced. A model is dropped
at the first answer where it differs from the subject. There are three rounds, and the first that
leaves a model ends the search:

1. Single faults without state. Wrong answers are compared first, shortest first.
2. Faults that keep state between calls. The calls are replayed in their original order.
3. Pairs of faults without state that replace different methods.

Long messages take a model seconds. One is compared only to explain or confirm a failure that no
short message shows, or to choose between models. `Match.compared` lists the answers that were used.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from maa_harness.faults.catalogue import all_faults
from maa_harness.faults.catalogue.fault import Fault
from maa_harness.faults.evidence import Observation
from maa_harness.faults.search import Sieve
from maa_harness.vectors import Demand, Parameters

SHORT_BLOCKS = 5_000
# Longer messages that the subject got right are not worth a model's seconds.
_TIE_BREAK_BLOCKS = 100_000
# A fault with more variants is not tried in pairs, whose number grows with the square.
_MAX_PAIRED_VARIANTS = 8
_SAMPLE = 20
_FRESH = "fresh"

_Candidate = tuple[tuple[Fault, ...], Fault]


@dataclass(frozen=True)
class Match:
    faults: tuple[Fault, ...]
    """One, or two that are present together."""
    model: Fault
    compared: tuple[Observation, ...]


def reproduces(model: Fault, seen: Observation) -> bool:
    message = seen.check.message
    assert message is not None
    accepted = model.accepts(message.size)
    # Where a fault leaves nothing of a message, the subject may refuse it, or leave Z at zero.
    blank = seen.answer is None or (seen.answer == (0,) and seen.check.expected != (None,))
    if blank and "blocks" in model.replaced and not model.blocks(message.data):
        return True
    if seen.answer is None:
        return not accepted
    if seen.check.expected == (None,):  # There is no value to compare.
        return accepted
    if model.replaced == {"accepts"}:
        return accepted and not seen.failed
    return model.answer(seen.check) == seen.answer


def matches(observations: Sequence[Observation], parameters: Parameters) -> list[Match]:
    """Every single fault that reproduces these `mac` answers or, failing that, every pair."""
    faults = all_faults(parameters)
    answers = _Answers(observations)
    found = answers.survivors([((fault,), fault) for fault in faults if not fault.stateful])
    found = found or [
        match for fault in faults if fault.stateful and (match := _in_order(fault, observations))
    ]
    if not found and answers.has_short_failure:
        found = answers.survivors(_pairs(faults, observations))
    return found


class _Answers:
    def __init__(self, observations: Sequence[Observation]) -> None:
        # Wrong answers come first: nearly every candidate falls at one of those.
        ordered = sorted(observations, key=lambda seen: (not seen.failed, _cost(seen)))
        self._short = Sieve((seen for seen in ordered if _cost(seen) <= SHORT_BLOCKS), reproduces)
        self._long = sorted((seen for seen in ordered if _cost(seen) > SHORT_BLOCKS), key=_cost)
        self.has_short_failure = any(seen.failed for seen in self._short.questions)

    def survivors(self, candidates: Iterable[_Candidate]) -> list[Match]:
        left = [(faults, model) for faults, model in candidates if self._short.passes(model)]
        compared, explained = list(self._short.questions), self.has_short_failure
        # One long wrong answer fits many causes, so the next longer answer must fit as well.
        unconfirmed = False
        for seen in self._long:
            doubt = len(left) > 1 or not self.has_short_failure
            first_failure = seen.failed and not explained
            if first_failure or unconfirmed or (doubt and _cost(seen) <= _TIE_BREAK_BLOCKS):
                left = [(faults, model) for faults, model in left if reproduces(model, seen)]
                compared.append(seen)
                explained, unconfirmed = explained or seen.failed, first_failure
        return [Match(faults, model, tuple(compared)) for faults, model in left]


def _cost(seen: Observation) -> int:
    return 0 if seen.check.demand is Demand.REFUSAL else seen.check.blocks


def _in_order(fault: Fault, observations: Sequence[Observation]) -> Match | None:
    """Replay the calls as they were made, up to the first long one."""
    short = tuple(itertools.takewhile(lambda seen: _cost(seen) <= SHORT_BLOCKS, observations))
    explained = any(seen.failed for seen in short) and not first_difference(fault, short)
    return Match((fault,), fault, short) if explained else None


def first_difference(fault: Fault, observations: Iterable[Observation]) -> Observation | None:
    """The first answer that the fault would not give, if asked as a subject is."""
    model = fault.afresh()
    for seen in observations:
        if _FRESH in seen.case.tags and seen.check is seen.case.checks[0]:
            model = fault.afresh()
        if not reproduces(model, seen):
            return seen
    return None


def _pairs(faults: Sequence[Fault], observations: Sequence[Observation]) -> Iterator[_Candidate]:
    # One fault hardly ever hides another, so each must be right where the subject is.
    right = [seen for seen in observations if not seen.failed and _cost(seen) <= 2][:_SAMPLE]
    simple = [
        fault
        for fault in faults
        if not fault.stateful
        and len(fault.variants) <= _MAX_PAIRED_VARIANTS
        and not first_difference(fault, right)
    ]
    for first, second in itertools.combinations(simple, 2):
        if not first.replaced & second.replaced:
            yield (first, second), first.together_with(second)
