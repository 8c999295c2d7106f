"""The search for one fault: the edits of a draft that mend its simplest failing request.

The cheapest way is tried first, and each has an allowance of steps.

1. Strong hunches, such as a number that is one digit away from a constant of the algorithm.
2. Every small change of each suspect function, the likeliest function first. If each is dear,
   as on a long message or under a relation, the likeliest of every function go before the rest.
3. The same for other failing requests, since one of them may meet just one of two faults.
4. The other hunches, for what the core does not show.
5. Changes that only bring the run further.
6. Two changes at once in the call where the trail ends.
"""

import functools
import math
from collections.abc import Iterator, Sequence

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.faults.places.changes import plausibility
from maa_harness.faults.places.clues import Clues
from maa_harness.faults.places.draft import MAX_STEPS_A_RUN, Draft, Outcome
from maa_harness.faults.places.goals import LONG, Advancing, Goal, Mending
from maa_harness.faults.places.hunches import STRONG, hunches
from maa_harness.faults.places.screening import Lead, Screen
from maa_harness.faults.places.sites import Site, sites_of
from maa_harness.faults.places.suspects import Milestones, corrections, suspicion
from maa_harness.faults.places.tokens import Edit
from maa_harness.faults.places.trying import Trier
from maa_harness.faults.places.twins import Twins
from maa_harness.faults.places.vocabulary import Vocabulary
from maa_harness.vectors import Check, Parameters

_STEPS_FOR_CHANGES = 14_000_000
_STEPS_FOR_OTHER_WAYS = 2_000_000
_STEPS_FOR_EACH_OTHER_MEANS = 5_000_000
_CHANGES_SKIMMED = 2
_STEPS_WATCHED_CLOSELY = 5_000
_STRONG_HUNCHES = 12
_OTHER_FOCUSES = 2
_CALLS_SUSPECTED = 3
_LARGE = 1_500
_SHARE_OF_A_RELATION = 0.6
_DEFINITIONS_FOLLOWED = 2


class Inquest:
    def __init__(self, draft: Draft, panel: Sequence[Check], parameters: Parameters) -> None:
        self._draft, self._panel, self._parameters = draft, panel, parameters
        self._workshop = draft.scratch.workshop
        self._wrong = draft.wrong(panel)
        self.focus = self._wrong[0]
        self.milestones = Milestones(self.focus, parameters)
        operations = draft.binding.operations
        # CYC only moves bits, so it is right even where each of them is misread.
        sound = operations.keys() - {check.operation for check in self._wrong} - {"mac", "cyc"}
        self._cleared = set(reachable(operations[name] for name in sound))
        self.root = draft.binding.answer if self.focus.message else operations[self.focus.operation]
        # A shortcut hides the calls below it, so it is taken only where the run needs it.
        with draft.watcher.changing((), set(reachable([self.root])) - self._cleared):
            outcome = draft.attempt(self.focus, draft.watcher, _STEPS_WATCHED_CLOSELY)
        if outcome is Outcome.UNKNOWN:
            draft.attempt(self.focus, draft.watcher, MAX_STEPS_A_RUN)
        self.frames, self.failure = draft.watcher.frames, draft.watcher.failed_at
        found = suspicion(self.root, self.frames, self.milestones, self._cleared)
        failing = dict.fromkeys(check.operation for check in self._wrong)
        self._reaches = [set(reachable([operations[name]])) for name in failing]
        # If there is only one fault, every operation that fails has it within reach.
        common = set.intersection(*self._reaches) - self._cleared
        common.update(frame.function for frame in found.trail[-1:])  # It may have copies.
        self.trail = found.trail
        self._ranked = sorted(found.functions, key=lambda it: it not in common)
        self.vocabulary = Vocabulary(draft, parameters)
        self.vocabulary.numbers.corrections = corrections(self.frames, self.trail, self.milestones)
        self._trier = Trier(draft, self.vocabulary)

    def drafts(self) -> Iterator[list[Draft]]:
        """For each means in turn, the edited texts that it finds better, the best first."""
        draft, panel = self._draft, self._panel
        mending = Mending(self.focus, draft, panel)
        # Where no run fails, the changes of the core choose better among names.
        strong = [
            (edit,)
            for score, edit in self._hunches()
            if score >= STRONG and (self.failure or edit.old[0].isdigit())
        ]
        yield self._trier.first_of(strong[:_STRONG_HUNCHES], mending, _STEPS_FOR_EACH_OTHER_MEANS)
        if self.focus.blocks > LONG or not draft.relational.isdisjoint(self._suspects[:3]):
            skimmed = self._by_changes(mending, _STEPS_FOR_CHANGES // 2, _CHANGES_SKIMMED)
            yield [it for it in skimmed if mending.score(it, MAX_STEPS_A_RUN) == 0]
        yield self._by_changes(mending, _STEPS_FOR_CHANGES)
        others = [it for it in self._wrong[1:] if it.operation == self.focus.operation]
        for focus in others[: 0 if self._trier.unspelt else _OTHER_FOCUSES]:
            if focus.blocks == self.focus.blocks:
                yield self._by_changes(Mending(focus, draft, panel), _STEPS_FOR_OTHER_WAYS)
        weak = [(edit,) for _, edit in self._hunches()]
        yield self._trier.first_of(weak, mending, 2 * _STEPS_FOR_EACH_OTHER_MEANS)
        advancing = Advancing(self.focus, draft, self.milestones)
        yield self._by_changes(advancing, _STEPS_FOR_EACH_OTHER_MEANS)
        yield self._by_pairs(mending)

    @property
    def stands_alone(self) -> bool:
        """Whether no other operation may be failing for the same cause, below this one."""
        own = set(self._suspects) - self._cleared
        return all(own <= reach or own.isdisjoint(reach) for reach in self._reaches)

    @functools.cached_property
    def _suspects(self) -> list[Function]:
        return list(filter(self.vocabulary.is_written, self._ranked))

    @functools.cached_property
    def _twins(self) -> Twins:
        return Twins(self._suspects)

    def _by_changes(self, goal: Goal, steps: int, most: int | None = None) -> list[Draft]:
        self._trier.allow(steps)
        share_end = math.inf

        def goes_on() -> bool:
            return self._trier.goes_on() and self._workshop.steps < share_end

        screen = Screen(self._draft, self.vocabulary, goal, goes_on, most)
        leads, best = list[Lead](), -1
        for function in sorted(self._suspects, key=self._comes_late):
            if not self._trier.goes_on() or (best >= 0 and function in self._cleared):
                break
            is_dear = function in self._draft.relational
            share_end = self._workshop.steps + steps * _SHARE_OF_A_RELATION if is_dear else math.inf
            for lead in screen.singles(function, self._nearest_first(function), self._twins):
                leads.append(lead)
                # A repair that leaves a function unused is seldom the best, so the search goes on.
                if lead.score > best and plausibility(*lead.changes[0], self.vocabulary) >= -1:
                    best = lead.score
                    self._trier.allow(_STEPS_FOR_OTHER_WAYS)
        return self._trier.followed(leads, goal)

    def _comes_late(self, function: Function) -> tuple[bool, bool]:
        """A front end may have made a function so large that it would use up all the steps."""
        return function in self._cleared, sum(1 for _ in walk(function.body)) > _LARGE

    def _by_pairs(self, goal: Goal) -> list[Draft]:
        self._trier.allow(_STEPS_FOR_EACH_OTHER_MEANS)
        screen = Screen(self._draft, self.vocabulary, goal, self._trier.goes_on)
        for function, call in self.suspect_calls():
            within = set(map(id, walk([call.node])))
            sites = [
                it for it in sites_of(function) if it.node is call.node or id(it.holder) in within
            ]
            if leads := list(screen.pairs(function, sites)):
                return self._trier.followed(leads, goal)
        return []

    def suspect_calls(self) -> list[tuple[Function, Site]]:
        """The last calls of the trail that the user wrote, with their callers, the last first."""
        callers = [frame.function for frame in self.trail]
        found = [
            (caller, site)
            for caller, frame in dict.fromkeys(zip(callers, self.trail[1:], strict=False))
            if self.vocabulary.is_written(caller)
            for site in sites_of(caller)
            if site.node is frame.call
        ]
        return found[::-1][:_CALLS_SUSPECTED]

    def _nearest_first(self, function: Function) -> list[Site]:
        sites = self.vocabulary.spellable(sites_of(function))
        calls = {id(frame.call) for frame in self.trail}
        middle = next((n for n, site in enumerate(sites) if id(site.node) in calls), 0)
        order = sorted(range(len(sites)), key=lambda n: (sites[n].in_relation, abs(n - middle)))
        return [sites[n] for n in order]

    def _hunches(self) -> list[tuple[float, Edit]]:
        clues = Clues(self._draft, self.vocabulary)
        clues.add_failure(self.failure)
        clues.add_warnings()
        clues.add_unread(self._suspects)
        clues.add_suspects(self._suspects)
        clues.add_unknowns(it for it in self._suspects if it not in self._cleared)
        for lead in self._trier.unspelt:
            clues.add_lead(lead.function, lead.changes[0][0].anchor)
        for caller, site in self.suspect_calls():
            clues.add_call(caller, site.anchor)
        for _ in range(_DEFINITIONS_FOLLOWED):
            clues.add_definitions()
        return hunches(list(self._draft.files.values()), clues, self.vocabulary)
