"""Saying what a long build is doing. A quick one says nothing."""

import sys
import threading
import time
from typing import Self

from maa_harness.system.wording import printable

_SECONDS_BETWEEN_LINES = 2
# A terminal is told at once. A log is not, so that a busy machine adds no lines to a small build.
_SECONDS_OF_WORK, _SECONDS_OF_WAITING = 4, 15


class Activity(threading.Thread):
    """Now and then, it prints on standard error what it was last told."""

    def __init__(self, doing: str) -> None:
        super().__init__(daemon=True)
        self._doing, self._done = doing, threading.Event()

    def now(self, doing: str) -> None:
        self._doing = doing

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self.join()

    def run(self) -> None:
        began, said = time.monotonic(), None
        while not self._done.wait(_SECONDS_BETWEEN_LINES):
            waited = time.monotonic() - began
            is_long = time.process_time() > _SECONDS_OF_WORK or waited > _SECONDS_OF_WAITING
            if self._doing != said and (is_long or sys.stderr.isatty()):
                said = self._doing
                print(f"maa: {printable(said)} ...", file=sys.stderr, flush=True)
