"""The whole diagnosis from inside: search, then build the mended text and judge it."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.conformance import checking
from maa_harness.conformance.protocol import Reply
from maa_harness.conformance.results import Place, Status, SubjectResult
from maa_harness.conformance.subject import of_implementation
from maa_harness.faults.places import panel, telling
from maa_harness.faults.places.draft import Draft
from maa_harness.faults.places.scratch import Scratch
from maa_harness.faults.places.search import Search
from maa_harness.subjects.implementation import Implementation
from maa_harness.subjects.resolve import HowToRead, resolve
from maa_harness.system.errors import HarnessError
from maa_harness.system.stopping import scratch_folder
from maa_harness.vectors import Case, Check, shipped_vectors

# Longer cases are left out when a repair is judged, unless the text failed on nothing shorter.
MAX_BLOCKS = 600
_MAX_BUILDS = 4
_MAX_WAYS = 2


@dataclasses.dataclass(frozen=True)
class Findings:
    places: tuple[Place, ...] = ()
    paragraphs: tuple[str, ...] = ()


def find_places(
    implementation: Implementation,
    failures: Sequence[tuple[Case, Check]],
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


@with_deep_stack
def _find(
    implementation: Implementation,
    folder: Path,
    failures: Sequence[tuple[Case, Check]],
    cases: Sequence[Case],
    options: checking.Options,
) -> Findings:
    vectors = shipped_vectors()
    excused = options.known_failures.reasons if options.known_failures else {}
    longest = max(MAX_BLOCKS, min(case.blocks for case, _ in failures))
    every = {case.id: case for case in (*vectors.cases, *cases)}.values()
    judged = [
        it for it in every if it.blocks <= longest and not it.missing and it.id not in excused
    ]
    checks = panel.with_results(check for case in judged for check in case.checks)
    wrong = [check for _, check in failures]
    search = Search(Scratch(implementation, folder), vectors.parameters, wrong, checks)
    options = dataclasses.replace(options, known_failures=None)

    ways: list[tuple[Draft, SubjectResult]] = []
    drafts, builds = search.mended(search.original), 0
    while drafts and builds < _MAX_BUILDS and len(ways) < _MAX_WAYS:
        draft, builds = search.without_needless_edits(drafts.pop(0)), builds + 1
        result, still_wrong = _judged(draft, judged, options)
        if result.exit_status == 0 and result.counts.passed:
            ways.append((draft, result))
        elif not ways and not drafts:
            search.learn(still_wrong)
            drafts = search.mended(draft) if search.wrong(draft) else []
    if ways:
        return Findings(*telling.of_repairs(search, ways, longest))
    return Findings(*telling.without_repair(search))


def _judged(
    draft: Draft, cases: Sequence[Case], options: checking.Options
) -> tuple[SubjectResult, list[Check]]:
    scratch, wrong = draft.scratch, []
    scratch.write(draft.texts)
    mended = scratch.implementation
    if mended.bindings:  # A bare file is bound afresh, as it would be for the user.
        how = HowToRead(mended.include_folders, mended.manifest.dialect)
        mended = resolve(str(mended.main_file()), how=how)

    def note(_case: Case, check: Check, _reply: Reply, verdict: Status) -> None:
        wrong.extend([check] * (verdict in ("failed", "error")))

    return checking.check(of_implementation(mended), cases, options, on_reply=note), wrong
