"""Trying the changes of one function on the core, with no parse and no C build.

The alternatives for an expression are translated together, as one choice on the number `PICK`.
Only a change that a relation depends on must be solved again, and so is tried on its own.
"""

import contextlib
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL
from maa_harness.compiler.source import BUILT_IN
from maa_harness.faults.places.changes import Change, changes_at
from maa_harness.faults.places.draft import MAX_STEPS_A_RUN, Draft, Outcome
from maa_harness.faults.places.goals import Goal
from maa_harness.faults.places.sites import Site
from maa_harness.faults.places.translation import PICK
from maa_harness.faults.places.twins import Twins, counterparts
from maa_harness.faults.places.vocabulary import Vocabulary

# A changed run may be this much longer than the run as it was, or as long as this if that failed.
_PATIENCE, _SPARE_STEPS = 4, 2_000
_STEPS_AFTER_A_FAILURE, _STEPS_A_BLOCK = 15_000, 150
_STEPS_TO_START = 20


class Lead(NamedTuple):
    """One change, or two, that met the goal."""

    score: int
    function: Function
    changes: tuple[tuple[Site, Change], ...]


class Screen:
    def __init__(
        self, draft: Draft, vocabulary: Vocabulary, goal: Goal, goes_on: Callable[[], bool]
    ) -> None:
        self._draft, self._vocabulary, self._goal, self._goes_on = draft, vocabulary, goal, goes_on
        self._runner = goal.runner_of(draft)
        self._limit = 0

    def singles(self, function: Function, sites: Sequence[Site], twins: Twins) -> Iterator[Lead]:
        copies = {other for site in sites for other, _ in twins.of(site)}
        with self._changing([function, *copies - {function}]):
            for site in itertools.takewhile(lambda _: self._goes_on(), sites):
                others = [twin for _, twin in twins.of(site)]
                scored = others and self._scored(function, site, others)
                for score, change in scored or self._scored(function, site):
                    yield Lead(score, function, ((site, change),))

    def pairs(self, function: Function, sites: Sequence[Site]) -> Iterator[Lead]:
        """The sites are in the core's order, so that a later one is never around an earlier."""
        with self._changing([function]):
            for outer, inner in itertools.combinations(sites, 2):
                for first in list(changes_at(inner, self._vocabulary)):
                    if not self._goes_on():
                        return
                    with _holding(inner, first.node):
                        scored = self._scored(function, outer)
                    for score, second in scored:
                        yield Lead(score, function, ((outer, second), (inner, first)))

    @contextlib.contextmanager
    def _changing(self, functions: Sequence[Function]) -> Iterator[None]:
        draft, focus = self._draft, self._goal.focus
        with self._runner.changing(functions, draft.callers_of(functions)):
            outcome = draft.attempt(focus, self._runner, MAX_STEPS_A_RUN)
            limit = _PATIENCE * self._runner.last_steps + _SPARE_STEPS
            if outcome is not Outcome.WRONG:
                limit += _STEPS_AFTER_A_FAILURE + _STEPS_A_BLOCK * focus.blocks
            self._limit = min(limit, MAX_STEPS_A_RUN)
            yield

    def _scored(
        self, function: Function, site: Site, twins: Sequence[Site] = ()
    ) -> list[tuple[int, Change]]:
        changes = list(changes_at(site, self._vocabulary))
        # Each row is a change, with the node for the site and for each of its twins.
        columns = [counterparts(site, changes, twin, self._vocabulary) for twin in twins]
        rows = zip(changes, (change.node for change in changes), *columns, strict=True)
        possible = [row for row in rows if None not in row]
        is_together = not (
            site.in_relation
            or function in self._draft.under_relations
            or site.field in ("target", "targets")
            or not isinstance(site.node, e.Expression)
        )
        batches = [possible] if is_together and possible else [[row] for row in possible]
        found = []
        for batch in batches:
            with contextlib.ExitStack() as held:
                for column, each in enumerate((site, *twins), 1):
                    held.enter_context(_holding(each, _choice([row[column] for row in batch], 0)))
                self._runner.reload()
                for number, (change, *_) in enumerate(batch):
                    if not self._goes_on():
                        break
                    self._runner.globals[PICK.name] = number
                    self._draft.scratch.workshop.steps += _STEPS_TO_START
                    if (score := self._goal.score(self._draft, self._limit)) is not None:
                        found.append((score, change))
        return found


@contextlib.contextmanager
def _holding(site: Site, node: Any) -> Iterator[None]:
    site.put(node)
    try:
        yield
    finally:
        site.put(site.node)


def _choice(nodes: Sequence[Any], first: int) -> Any:
    if len(nodes) == 1:
        return nodes[0]
    half = len(nodes) // 2
    is_early = e.Primitive(e.Operator.LESS, (PICK, e.Number(first + half, BOOL)), BOOL, BUILT_IN)
    return e.Conditional(
        is_early, _choice(nodes[:half], first), _choice(nodes[half:], first + half)
    )
