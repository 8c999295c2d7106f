"""Going on: assume each repair, and look for the next fault."""

import dataclasses
from collections.abc import Sequence

from maa_harness.conformance.engines.compiler import binding_of
from maa_harness.faults.places import panel
from maa_harness.faults.places.draft import Draft
from maa_harness.faults.places.inquest import Inquest
from maa_harness.faults.places.scratch import Scratch
from maa_harness.system.errors import HarnessError
from maa_harness.vectors import Check, Message, Parameters
from maa_harness.vectors.requests import computed_check

MAX_EDITS = 12
# A search may use this many steps, and more for each operation that it mends wholly, once.
_STEPS, _STEPS_FOR_GOING_ON = 36_000_000, 18_000_000
_STEPS_FOR_THE_PANEL, _STEPS_FOR_THE_VECTORS = 700_000, 500_000
_BRANCHES = 2
_MAX_PARTIAL = 3


@dataclasses.dataclass
class Search:
    scratch: Scratch
    parameters: Parameters
    failures: Sequence[Check]  # As the compiled text showed them.
    vectors: Sequence[Check]

    def __post_init__(self) -> None:
        self.scratch.failures = set(panel.some_of(self.failures))
        self.original = Draft(self.scratch, None)
        self.original.runner.learn_shortcuts(binding_of(self.scratch.original).improvements)
        self.scratch.workshop.limit = self.scratch.workshop.steps + _STEPS
        self._drawn = panel.drawn(self.parameters)
        self._checks = [*self._drawn, *panel.some_of(self.failures)]
        if self.scratch.implementation.manifest.limits == "required":
            self._checks.append(computed_check("mac", (0, 0), Message(), self.parameters))
        self._once_mended: set[str] = set()
        self.inquests: dict[Draft, Inquest] = {}
        # The draft that mends the most operations wholly, if none mends all.
        self.furthest = self.original

    def learn(self, failures: Sequence[Check]) -> None:
        self._checks += panel.some_of(failures)

    def mended_again(self, draft: Draft) -> list[Draft]:
        """Once it has been learnt that a draft is still wrong: its last edit is thought anew."""
        self.scratch.workshop.limit += _STEPS_FOR_GOING_ON
        return self.mended(draft.parent or draft) if self.wrong(draft) else []

    def mended(self, draft: Draft, partial: int = 0) -> list[Draft]:
        """Drafts on which no request is seen to fail, the likeliest first.

        `partial` counts the last edits in a row that each left their operation wrong.
        """
        if not self.wrong(draft):
            return [draft] if draft is not self.original else []
        is_spent = self.scratch.workshop.steps >= self.scratch.workshop.limit
        if is_spent or len(draft.lineage) == MAX_EDITS or partial > _MAX_PARTIAL:
            return []
        inquest = self.inquests[draft] = Inquest(draft, self._panel(draft), self.parameters)
        for found in inquest.drafts():
            if whole := [each for each in found if not self.wrong(each)]:
                return whole
            failing = self._failing(draft)
            # An edit that spoils another operation is no step forward.
            better = [each for each in found if self._failing(each) <= failing | {"mac"}]
            for each in better[: 1 if partial else _BRANCHES]:
                is_done = inquest.focus.operation not in self._failing(each)
                if is_done and inquest.focus.operation not in self._once_mended:
                    self._once_mended.add(inquest.focus.operation)
                    self.scratch.workshop.limit += _STEPS_FOR_GOING_ON
                if is_done and inquest.stands_alone:
                    self.furthest = each
                if ends := self.mended(each, 0 if is_done else partial + 1):
                    return [*ends, *self._with_others(ends[0], each, found)]
        return []

    def wrong(self, draft: Draft) -> list[Check]:
        """Of the panel. If there is none, the vectors are tried too, and may enlarge the panel."""
        if wrong := draft.wrong(self._panel(draft)):
            return wrong
        if self.scratch.is_mirrored is None:
            draft.settle_bit_order(self.parameters)
        self.learn(draft.wrong(draft.judge(self.vectors, _STEPS_FOR_THE_VECTORS)))
        return draft.wrong(self._panel(draft))

    def _failing(self, draft: Draft) -> set[str]:
        return {check.operation for check in self.wrong(draft)}

    def _panel(self, draft: Draft) -> list[Check]:
        checks = panel.simplest_first(self._checks)
        if self.scratch.is_mirrored is None:
            checks = [check for check in checks if check in self._drawn or not check.message]
        return draft.judge(checks, _STEPS_FOR_THE_PANEL)

    def _with_others(self, end: Draft, taken: Draft, found: Sequence[Draft]) -> list[Draft]:
        """The same repairs, but with each other way of mending an earlier fault."""
        later = [edit for edit in end.all_edits if edit not in taken.all_edits]
        drafts = []
        for other in found:
            edits = (*other.all_edits, *later)
            if other is not taken and len({edit[:2] for edit in edits}) == len(edits):
                try:
                    drafts.append(self.original.edited(edits))
                except HarnessError:
                    continue
        return [draft for draft in drafts if not self.wrong(draft)]

    def without_needless_edits(self, end: Draft) -> Draft:
        """An edit that only brought a run further may have been undone by a later one."""
        for edit in end.all_edits if len(end.lineage) > 1 else ():
            try:
                fewer = self.original.edited([it for it in end.all_edits if it != edit])
            except HarnessError:
                continue
            if fewer.edits and not self.wrong(fewer):
                end = fewer
        return end
