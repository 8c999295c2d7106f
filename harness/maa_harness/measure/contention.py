"""Noticing that other programs compete for the processor while subjects are timed.

Between turns, when no subject runs, this process spins for a moment. On a quiet machine it has a
core for all that time. What it goes without, a subject goes without too.
"""

import time
from collections.abc import Callable

_SPIN_SECONDS = 0.02
# The most time between two spins is this and one turn, so they add a twentieth to the timing.
_PAUSE_SECONDS = 0.4
_LEAST_SPINS = 6
_MOST_WAITING = 0.15


class Contention:
    def __init__(
        self,
        wall: Callable[[], float] = time.perf_counter,
        processor: Callable[[], float] = time.thread_time,
    ) -> None:
        self._wall, self._processor = wall, processor
        self._spins: list[tuple[float, float]] = []
        self._spin()

    def between_turns(self) -> None:
        if self._wall() - self._last_spin > _PAUSE_SECONDS:
            self._spin()

    def waiting_share(self) -> float | None:
        """The share of the time that was spent waiting for a core, or None if it is slight."""
        while len(self._spins) < _LEAST_SPINS:
            self._spin()
        passed, had = map(sum, zip(*self._spins, strict=True))
        share: float = 1 - had / passed
        return share if share > _MOST_WAITING else None

    def _spin(self) -> None:
        started, used = self._wall(), self._processor()
        while (now := self._wall()) - started < _SPIN_SECONDS:
            pass
        self._spins.append((now - started, self._processor() - used))
        self._last_spin = now
