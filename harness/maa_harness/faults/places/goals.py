"""What a change must achieve. A goal gives it a score, the higher the better, or None."""

import itertools
import math
from collections.abc import Sequence
from typing import Protocol

from maa_harness.faults.places.draft import MAX_STEPS_A_RUN, Draft, Outcome
from maa_harness.faults.places.runner import Runner
from maa_harness.faults.places.suspects import Milestones, all_frames, reached
from maa_harness.vectors import Check

_STEPS_FOR_THE_PANEL = 60_000
_STEPS_TO_READ_A_CALL = 50
LONG = 32
_GUARD_SHARE = 4


class Goal(Protocol):
    focus: Check  # A request that the text gets wrong.

    def runner_of(self, draft: Draft) -> Runner: ...

    def score(self, draft: Draft, limit: int) -> int | None: ...


class Mending:
    """The focus comes right, and nothing that was right goes wrong.

    The score is 0 less the number of requests like the focus that are still wrong.
    """

    def __init__(self, focus: Check, draft: Draft, panel: Sequence[Check]) -> None:
        self.focus = focus
        longest = math.inf if focus.blocks > LONG else LONG
        alike = [it for it in panel if it.operation == focus.operation and it.blocks <= longest]
        self._wrong = [check for check in draft.wrong(alike) if check is not focus]
        right = [check for check in panel if draft.outcome(check) is Outcome.RIGHT]
        # The nearest requests are the likeliest to tell an accident from a repair.
        self._right = sorted(right, key=lambda it: (it.operation != focus.operation, it.blocks))
        # Most changes spoil a short message, which is quicker to see than a long one's MAC.
        short = (check for check in right if 1 < check.blocks < LONG < focus.blocks)
        self._guard = next(short, None)

    def runner_of(self, draft: Draft) -> Runner:
        return draft.runner

    def score(self, draft: Draft, limit: int) -> int | None:
        def outcome(check: Check, steps: int = limit) -> Outcome:
            return draft.attempt(check, draft.runner, steps)

        if self._guard and outcome(self._guard, limit // _GUARD_SHARE) is not Outcome.RIGHT:
            return None
        if outcome(self.focus) is not Outcome.RIGHT:
            return None
        workshop = draft.scratch.workshop
        end = workshop.steps + _STEPS_FOR_THE_PANEL
        for check in itertools.takewhile(lambda _: workshop.steps < end, self._right):
            if outcome(check, _STEPS_FOR_THE_PANEL) in (Outcome.WRONG, Outcome.FAILS):
                return None
        return -sum(outcome(check) in (Outcome.WRONG, Outcome.FAILS) for check in self._wrong)


class Advancing:
    """The run computes more of the reference's values, as when one of two faults is mended."""

    def __init__(self, focus: Check, draft: Draft, milestones: Milestones) -> None:
        self.focus, self._milestones = focus, milestones
        self._before = self._progress(draft, MAX_STEPS_A_RUN)

    def runner_of(self, draft: Draft) -> Runner:
        return draft.watcher

    def score(self, draft: Draft, limit: int) -> int | None:
        progress = self._progress(draft, limit)
        return progress if progress > self._before else None

    def _progress(self, draft: Draft, limit: int) -> int:
        if (outcome := draft.attempt(self.focus, draft.watcher, limit)) is Outcome.UNKNOWN:
            return 0
        frames = draft.watcher.frames
        draft.scratch.workshop.steps += _STEPS_TO_READ_A_CALL * sum(1 for _ in all_frames(frames))
        computed = reached(frames, self._milestones) - self._milestones.given
        return 2 * len(computed) + (outcome is not Outcome.FAILS)
