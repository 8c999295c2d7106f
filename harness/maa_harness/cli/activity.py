"""Saying what a long build is doing. A quick one says nothing."""

import sys
import time

from maa_harness.cli.ticker import Ticker
from maa_harness.system.wording import printable

_SECONDS_BETWEEN_LINES = 2
# A terminal is told at once. A log is not, so that a busy machine adds no lines to a small build.
_SECONDS_OF_WORK, _SECONDS_OF_WAITING = 4, 15


class Activity(Ticker):
    """Now and then, it prints on standard error what it was last told."""

    def __init__(self, doing: str) -> None:
        super().__init__(_SECONDS_BETWEEN_LINES)
        self._doing, self._said = doing, ""

    def now(self, doing: str) -> None:
        self._doing = doing

    def tick(self, waited: float) -> None:
        is_long = time.process_time() > _SECONDS_OF_WORK or waited > _SECONDS_OF_WAITING
        if self._doing != self._said and (is_long or sys.stderr.isatty()):
            self._said = self._doing
            print(f"maa: {printable(self._said)} ...", file=sys.stderr, flush=True)
