"""The whole diagnosis from inside: search, then put the mended text to the vectors and the prover.

What either finds against a repair is learnt, and the search goes on from there.
"""

import dataclasses
from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.conformance import checking
from maa_harness.conformance.results import Place
from maa_harness.faults.places import judging, limits, panel, telling
from maa_harness.faults.places.judging import Judgement
from maa_harness.faults.places.scratch import Scratch
from maa_harness.faults.places.search import Search
from maa_harness.prove.verdicts import Proofs
from maa_harness.subjects.implementation import Implementation
from maa_harness.system.errors import HarnessError
from maa_harness.system.stopping import scratch_folder
from maa_harness.vectors import Case, Check, shipped_vectors

_MAX_BUILDS = 4
_MAX_WAYS = 2
_MAX_REFUTATIONS = 2


@dataclasses.dataclass(frozen=True)
class Findings:
    places: tuple[Place, ...] = ()
    paragraphs: tuple[str, ...] = ()


def find_places(
    implementation: Implementation,
    failures: Sequence[Check],
    cases: Sequence[Case],
    options: checking.Options,
) -> Findings:
    """`failures` are those of the text as it was built, on `cases`."""
    with scratch_folder() as folder:
        try:
            return _find(implementation, folder.resolve(), failures, cases, options)
        except (HarnessError, OSError) as error:
            reason = str(error).partition("\n")[0]
            return Findings((), (f"No place was looked for: {reason}",))


def find_places_of_refutation(
    implementation: Implementation, proofs: Proofs, cases: Sequence[Case], options: checking.Options
) -> Findings:
    """For a text that passes `cases`."""
    if not (shown := judging.counterexamples(proofs)):
        return Findings()
    return find_places(implementation, _checks_of(shown), [*cases, *shown], options)


@with_deep_stack
def _find(
    implementation: Implementation,
    folder: Path,
    failures: Sequence[Check],
    cases: Sequence[Case],
    options: checking.Options,
) -> Findings:
    vectors = shipped_vectors()
    excused = options.known_failures.reasons if options.known_failures else {}
    every = {case.id: case for case in (*vectors.cases, *cases)}.values()
    judged = [it for it in every if not it.missing and it.id not in excused]
    checks = panel.with_results(_checks_of(judged))
    search = Search(Scratch(implementation, folder), vectors.parameters, failures, checks)
    if ways := _repairs(search, judged, options):
        return Findings(*telling.of_repairs(search, ways))
    return Findings(*telling.without_repair(search))


def _repairs(search: Search, cases: list[Case], options: checking.Options) -> list[Judgement]:
    """Those that pass. For want of a better, one that leaves a fault which no vector meets."""
    ways, incomplete, refutations = list[Judgement](), list[Judgement](), 0
    drafts = search.mended(search.original)
    if not search.wrong(search.original):
        drafts = limits.other_limits(search.original, search.parameters)
    likeliest = drafts[:1]
    for _ in range(_MAX_BUILDS):
        if not drafts or len(ways) == _MAX_WAYS or refutations == _MAX_REFUTATIONS:
            break
        judgement = judging.checked(search.without_needless_edits(drafts.pop(0)), cases, options)
        if judgement.passes and not ways:
            judgement = judging.proved(judgement)
        if shown := judging.counterexamples(judgement.proofs):
            refutations += 1
            cases = [*cases, *(dataclasses.replace(it, id=f"{it.id}-{len(cases)}") for it in shown)]
            if search.original.wrong(_checks_of(shown)):
                incomplete.append(judgement)
            else:  # The edit has only moved the fault to other inputs. That gives its place.
                search.furthest = judgement.draft
        elif judgement.passes:
            ways.append(judgement)
        search.learn([*judgement.wrong, *_checks_of(shown)])
        drafts = [draft for draft in drafts if not search.wrong(draft)]
        if not ways and not drafts and refutations < _MAX_REFUTATIONS:
            drafts = search.mended_again(likeliest[0])
            likeliest = drafts[:1]
    return ways or incomplete[:1]


def _checks_of(cases: Sequence[Case]) -> list[Check]:
    return [check for case in cases for check in case.checks]
