"""Trying the changes of one function on the core, with no parse and no C build.

Translating a function costs more than running it. So the alternatives for an expression become one
choice on the number `PICK`, and those of several expressions are translated together. Only a change
that a relation depends on must be solved again, and so is tried on its own.
"""

import contextlib
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.source import BUILT_IN
from maa_harness.faults.places.changes import Change, changes_at, plausibility
from maa_harness.faults.places.draft import MAX_STEPS_A_RUN, Draft, Outcome
from maa_harness.faults.places.goals import Goal
from maa_harness.faults.places.sites import Site
from maa_harness.faults.places.translation import PICK
from maa_harness.faults.places.twins import Twins, counterparts
from maa_harness.faults.places.vocabulary import Vocabulary

# A changed run may be this much longer than the run as it was, or as long as this if that failed.
_PATIENCE, _SPARE_STEPS = 4, 2_000
_STEPS_AFTER_A_FAILURE, _STEPS_A_BLOCK = 15_000, 150
_STEPS_TO_START = 40
_SITES_AT_A_TIME = 16
_SURELY_COPIES = 3  # Fewer may share a position by chance.


class Lead(NamedTuple):
    """One change, or two, that met the goal."""

    score: int
    function: Function
    changes: tuple[tuple[Site, Change], ...]


class _Trial(NamedTuple):
    """Changes of a site. For each, `rows` has the node for that site and for each of its twins."""

    sites: Sequence[Site]
    changes: Sequence[Change]
    rows: Sequence[Sequence[Any]]

    def is_apart_from(self, other: "_Trial") -> bool:
        pairs = itertools.product(self.sites, other.sites)
        return not any(_holds(a, b) or _holds(b, a) for a, b in pairs)


class Screen:
    """Of the changes at a site, the `most` likeliest are tried."""

    def __init__(
        self,
        draft: Draft,
        vocabulary: Vocabulary,
        goal: Goal,
        goes_on: Callable[[], bool],
        most: int | None = None,
    ) -> None:
        self._draft, self._vocabulary, self._goal, self._goes_on = draft, vocabulary, goal, goes_on
        self._runner = goal.runner_of(draft)
        self._limit, self._most = 0, most

    def singles(self, function: Function, sites: Sequence[Site], twins: Twins) -> Iterator[Lead]:
        copies = {other for site in sites for other, _ in twins.of(site)}
        done = set[object]()
        with self._changing([function, *copies - {function}]):
            for start in range(0, len(sites), _SITES_AT_A_TIME):
                if not self._goes_on():
                    return
                trials = []
                for site in sites[start : start + _SITES_AT_A_TIME]:
                    others = [twin for _, twin in twins.of(site)]
                    if others and _identity(site) not in done:
                        trials.append(self._trial(site, others))
                        done.update(map(_identity, others))
                    if len(others) < _SURELY_COPIES:
                        trials.append(self._trial(site))
                for score, site, change in self._scored(function, trials):
                    yield Lead(score, function, ((site, change),))

    def pairs(self, function: Function, sites: Sequence[Site]) -> Iterator[Lead]:
        """The sites are in the core's order, so that a later one is never around an earlier."""
        with self._changing([function]):
            for outer, inner in itertools.combinations(sites, 2):
                for first in list(changes_at(inner, self._vocabulary)):
                    if not self._goes_on():
                        return
                    with _holding(inner, first.node):
                        scored = list(self._scored(function, [self._trial(outer)]))
                    for score, _, second in scored:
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

    def _trial(self, site: Site, twins: Sequence[Site] = ()) -> _Trial:
        changes = list(changes_at(site, self._vocabulary))
        if self._most:
            changes.sort(key=lambda it: -plausibility(site, it, self._vocabulary))
            del changes[self._most :]
        columns = [counterparts(site, changes, twin, self._vocabulary) for twin in twins]
        rows = zip((change.node for change in changes), *columns, strict=True)
        possible = [pair for pair in zip(changes, rows, strict=True) if None not in pair[1]]
        return _Trial((site, *twins), [it for it, _ in possible], [row for _, row in possible])

    def _batches(self, function: Function, trials: Sequence[_Trial]) -> list[list[_Trial]]:
        """Those that can share a translation."""
        shared: list[list[_Trial]] = []
        alone: list[list[_Trial]] = []
        for trial in (it for it in trials if it.changes):
            site = trial.sites[0]
            is_value = isinstance(site.node, e.Expression) and not site.is_target
            if not is_value or site.in_relation or function in self._draft.under_relations:
                pairs = zip(trial.changes, trial.rows, strict=True)
                alone += ([_Trial(trial.sites, [change], [row])] for change, row in pairs)
            elif batch := next((it for it in shared if all(map(trial.is_apart_from, it))), None):
                batch.append(trial)
            else:
                shared.append([trial])
        return shared + alone

    def _scored(
        self, function: Function, trials: Sequence[_Trial]
    ) -> Iterator[tuple[int, Site, Change]]:
        for batch in self._batches(function, trials):
            picks = [(trial.sites[0], change) for trial in batch for change in trial.changes]
            found, first = [], 0
            with contextlib.ExitStack() as held:
                for trial in batch:
                    for site, nodes in zip(trial.sites, zip(*trial.rows, strict=True), strict=True):
                        # Below and above its own numbers, a site is as it was.
                        kept = [site.node] * (len(batch) > 1)
                        choice = _choice([*kept, *nodes, *kept], first - len(kept))
                        held.enter_context(_holding(site, choice))
                    first += len(trial.changes)
                self._runner.reload()
                for number, (site, change) in enumerate(picks):
                    if not self._goes_on():
                        break
                    self._runner.globals[PICK.name] = number
                    self._draft.scratch.workshop.steps += _STEPS_TO_START
                    if (score := self._goal.score(self._draft, self._limit)) is not None:
                        found.append((score, site, change))
            yield from found


def _identity(site: Site) -> object:
    return id(site.holder), site.field, site.slot


def _holds(outer: Site, inner: Site) -> bool:
    return _identity(outer) == _identity(inner) or inner.holder in walk([outer.node])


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
