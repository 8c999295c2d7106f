"""Looking for the change to the model that gives a subject's wrong answers exactly.

A match of 32 bits is no accident, so a suspect is screened on a few wrong answers. It is assumed
only if it spoils no answer that the model had right, and accounts for most of the wrong ones.
Two suspects can agree on early questions, so one that was assumed may give way to its rival later.
"""

import itertools
from collections.abc import Collection, Iterable, Iterator, Sequence

from maa_harness.faults.search import Sieve
from maa_harness.faults.stages.lab import Finding, Lab, Probe
from maa_harness.faults.stages.suspects import Model, Suspect, suspects

_SCREENED = 3
_CONFIRMED = 40
_MAX_RIVALS = 240
_MAX_FAULTS = 3
_SHORT_BYTES = 5_000
_Guess = tuple[Suspect, ...]


def explain(
    lab: Lab, probes: Sequence[Probe], stages: Collection[str], *, in_pairs: bool = False
) -> bool:
    """Assume suspects of these stages, one after another. True if no probe is left wrong."""
    for _ in range(_MAX_FAULTS):
        if not (wrong := sorted(lab.wrong(probes), key=lambda probe: len(probe.data))):
            return True
        pool = [it for it in suspects(lab.model.parameters) if not it.stages.isdisjoint(stages)]
        if _revise(lab, wrong, pool):  # One fault is likelier than two.
            continue
        found = _best(lab, wrong, _singles(lab, wrong, pool))
        if not found and in_pairs:
            found = _best(lab, wrong, _pairs(lab, wrong[0], pool))
        if not found:
            return False
        _assume(lab, (*lab.model.assumed, *found))
    return not lab.wrong(probes)


def _assume(lab: Lab, assumed: Sequence[Suspect]) -> None:
    lab.model = Model(lab.model.parameters, assumed)
    lab.findings = [each for each in lab.findings if not each.is_explained]
    lab.findings += [Finding(each.stages, each.description, True) for each in assumed]


def _revise(lab: Lab, wrong: Sequence[Probe], pool: Sequence[Suspect]) -> bool:
    """Put a rival in the place of one assumed suspect, if that explains old and new alike."""
    assumed = lab.model.assumed
    explained = [probe for probe in _short(lab) if not lab.is_wrong(probe)]
    needed = Sieve([*_spread(wrong), *_spread(explained)], lab.agrees)
    for old in assumed:
        kept = Model(lab.model.parameters, [each for each in assumed if each is not old])
        alike = [each for each in suspects(lab.model.parameters) if each.stages == old.stages]
        for rival in itertools.takewhile(lambda _: lab.may_search, dict.fromkeys([*alike, *pool])):
            model = kept.assuming(rival)
            if model and needed.passes(model):
                _assume(lab, model.assumed)
                return True
    return False


def _short(lab: Lab) -> list[Probe]:
    answered = (probe for probe, z in lab.answers.items() if z is not None)
    return [probe for probe in answered if len(probe.data) <= _SHORT_BYTES]


def _singles(lab: Lab, wrong: Sequence[Probe], pool: Sequence[Suspect]) -> Iterator[_Guess]:
    """Each suspect that gives one of a few wrong answers, alone or with a slip in the result."""
    endings = [each for each in pool if each.change and "result" in each.stages]
    screen = [wrong[0], *wrong[1 :: max(len(wrong) // (_SCREENED - 1), 1)]][:_SCREENED]
    later: list[_Guess] = []
    for suspect in itertools.takewhile(lambda _: lab.may_search, pool):
        if model := lab.model.assuming(suspect):
            found = [lab.predict(model, probe) for probe in screen]
            if any(z == lab.ask(probe) for z, probe in zip(found, screen, strict=True)):
                yield (suspect,)
            elif (z := found[0]) is not None and 0 <= z < 2**32:
                later += [
                    (suspect, it)
                    for it in endings
                    if it.change and it.change(z) == lab.ask(screen[0])
                ]
    yield from later


def _pairs(lab: Lab, probe: Probe, pool: Sequence[Suspect]) -> Iterator[_Guess]:
    """Two faults at once, of which one at least is a common one that shows on this probe."""
    base = lab.model.mac(*probe)
    # Suspects that agree on the probe are one and the same here.
    telling: dict[int, Suspect] = {}
    for suspect in pool:
        model = lab.model.assuming(suspect)
        if model and (z := lab.predict(model, probe)) is not None and z != base:
            telling.setdefault(z, suspect)
    common = [it for it in telling.values() if not it.is_mutant and "result" not in it.stages]
    for first, second in itertools.combinations(common, 2):
        if not lab.may_search:
            return
        if (
            first.stages != second.stages
            and (model := lab.model.assuming(first, second))
            and lab.agrees(model, probe)
        ):
            yield first, second


def _best(lab: Lab, wrong: Sequence[Probe], guesses: Iterable[_Guess]) -> _Guess | None:
    right = [probe for probe in _short(lab) if probe not in wrong and not lab.is_wrong(probe)]
    unspoilt = Sieve(_spread(right), lab.agrees)
    wrong = _spread(wrong)
    best, most = None, 0.6 * len(wrong)
    for guess in itertools.islice(guesses, _MAX_RIVALS):
        model = lab.model.assuming(*guess)
        if model and unspoilt.passes(model):
            if (score := sum(lab.agrees(model, probe) for probe in wrong)) > most:
                best, most = guess, score
            if score == len(wrong):
                break
    return best


def _spread(probes: Sequence[Probe]) -> Sequence[Probe]:
    return probes[:: len(probes) // _CONFIRMED + 1]
