"""Trying edits on the text itself, by parsing and running it, within an allowance of steps."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator

from maa_harness.faults.places import spelling
from maa_harness.faults.places.changes import plausibility
from maa_harness.faults.places.draft import MAX_STEPS_A_RUN, Draft
from maa_harness.faults.places.goals import Goal, Mending
from maa_harness.faults.places.screening import Lead
from maa_harness.faults.places.spelling import Edits
from maa_harness.faults.places.vocabulary import Vocabulary
from maa_harness.system.errors import HarnessError
from maa_harness.system.stopping import unless_stopping
from maa_harness.vectors import Check

_LEADS_FOLLOWED, _WAYS_FOUND = 5, 2
_SPELLINGS_TRIED = 10
_STEPS_FOR_A_LEAD = 14_000_000


class Trier:
    def __init__(self, draft: Draft, vocabulary: Vocabulary) -> None:
        self._draft, self._vocabulary, self._workshop = draft, vocabulary, draft.scratch.workshop
        self._end = 0
        self._failed: set[tuple[Edits, Check, type]] = set()
        self.unspelt: list[Lead] = []  # They work in the core, but no edit was found for them.

    def allow(self, steps: int) -> None:
        self._end = self._workshop.steps + steps

    def goes_on(self) -> bool:
        unless_stopping()
        return self._workshop.steps < min(self._end, self._workshop.limit)

    def followed(self, leads: list[Lead], goal: Goal) -> list[Draft]:
        """The best leads, as edits of the text."""

        def rank(lead: Lead) -> tuple[int, float]:
            site, change = lead.changes[0]
            return -lead.score, -plausibility(site, change, self._vocabulary)

        # Of leads that score alike, each site's first goes before any site's second.
        seen, turns = Counter[int](), list[tuple[int, int, int, Lead]]()
        for lead in sorted(leads, key=rank):
            turns.append((-lead.score, seen[id(lead.changes[0][0])], len(turns), lead))
            seen[id(lead.changes[0][0])] += 1
        found: dict[Edits, Draft] = {}
        best = None
        for _, _, _, lead in sorted(turns)[:_LEADS_FOLLOWED]:
            if len(found) == _WAYS_FOUND or (best is not None and lead.score < best):
                break
            self.allow(_STEPS_FOR_A_LEAD)
            most = _SPELLINGS_TRIED * len(lead.changes) // (1 + len(self.unspelt))
            tried = itertools.islice(self._spellings(lead), most)
            if draft := next(self._meeting(tried, goal, lead.score), None):
                found[draft.edits], best = draft, lead.score
            elif isinstance(goal, Mending):
                self.unspelt.append(lead)
        return list(found.values())

    def _spellings(self, lead: Lead) -> Iterator[Edits]:
        each = []
        for site, change in lead.changes:
            if not (start := self._vocabulary.start_of(lead.function, site.anchor)):
                return
            guesses = spelling.spellings(site, change, *start, self._vocabulary)
            each.append(list(enumerate(itertools.islice(guesses, _SPELLINGS_TRIED))))
        for choice in sorted(itertools.product(*each), key=lambda it: sum(n for n, _ in it)):
            edits = tuple(edit for _, part in choice for edit in part)
            if len({edit.offset for edit in edits}) == len(edits):
                yield edits

    def _meeting(self, guesses: Iterable[Edits], goal: Goal, least: float) -> Iterator[Draft]:
        for edits in itertools.takewhile(lambda _: self.goes_on(), guesses):
            if (trial := (edits, goal.focus, type(goal))) in self._failed:
                continue
            self._failed.add(trial)
            try:
                draft = self._draft.edited(edits)
            except HarnessError:
                continue
            score = goal.score(draft, MAX_STEPS_A_RUN // 4)
            if score is not None:
                self._failed.discard(trial)
            if score is not None and score >= least:
                yield draft

    def first_of(self, guesses: Iterable[Edits], goal: Goal, steps: int) -> list[Draft]:
        self.allow(steps)
        return list(itertools.islice(self._meeting(guesses, goal, -math.inf), 1))
