"""A mended text is built, checked and proved as any subject is."""

import dataclasses
from collections.abc import Sequence

from maa_harness.conformance import checking
from maa_harness.conformance.protocol import Reply
from maa_harness.conformance.results import Status, SubjectResult
from maa_harness.conformance.subject import of_implementation
from maa_harness.faults.places.draft import Draft
from maa_harness.prove.verdicts import Proofs
from maa_harness.subjects.implementation import Implementation
from maa_harness.subjects.resolve import HowToRead, resolve
from maa_harness.system.stopping import scratch_folder
from maa_harness.vectors import Case, Check
from maa_harness.vectors.loading import load_files

SECONDS_TO_PROVE_AN_EDIT = 10
# A text that is slow enough to have a budget gets no more than this for its long cases.
_BUDGET_SECONDS = 3.0


@dataclasses.dataclass(frozen=True)
class Judgement:
    draft: Draft
    result: SubjectResult
    wrong: Sequence[Check]
    proofs: Proofs | None = None  # If they were tried.

    @property
    def passes(self) -> bool:
        return self.result.exit_status == 0 and self.result.counts.passed > 0

    @property
    def seconds_to_prove(self) -> int:
        return SECONDS_TO_PROVE_AN_EDIT * len(self.draft.all_edits)

    @property
    def is_out_of_time(self) -> bool:
        return self.proofs is not None and self.proofs.seconds >= self.seconds_to_prove


def checked(draft: Draft, cases: Sequence[Case], options: checking.Options) -> Judgement:
    wrong: list[Check] = []

    def note(_case: Case, check: Check, _reply: Reply, verdict: Status) -> None:
        wrong.extend([check] * (verdict in ("failed", "error")))

    options = dataclasses.replace(options, known_failures=None, budget_cap=_BUDGET_SECONDS)
    result = checking.check(of_implementation(_written(draft)), cases, options, on_reply=note)
    return Judgement(draft, result, wrong)


def proved(judgement: Judgement) -> Judgement:
    # Imported late: a text with no repair needs no prover.
    from maa_harness.prove.prover import prove_within

    proofs = prove_within(_written(judgement.draft), judgement.seconds_to_prove)
    return dataclasses.replace(judgement, proofs=proofs)


def counterexamples(proofs: Proofs | None) -> list[Case]:
    """Each was confirmed by running the text."""
    findings = (*proofs.findings, *proofs.parts) if proofs else ()
    cases: list[Case] = []
    with scratch_folder() as folder:
        for text in dict.fromkeys(filter(None, (each.vector for each in findings))):
            (file := folder / "refutation.yaml").write_text(text, encoding="utf-8")
            cases += load_files([file], ()).cases
    return cases


def _written(draft: Draft) -> Implementation:
    draft.scratch.write(draft.texts)
    mended = draft.scratch.implementation
    if not mended.bindings:
        return mended
    # A bare file is bound afresh, as it would be for the user.
    how = HowToRead(mended.include_folders, mended.manifest.dialect)
    return resolve(str(mended.main_file()), how=how)
