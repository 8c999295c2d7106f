"""Something done now and then, beside the command's own work."""

import abc
import threading
import time
from typing import Self


class Ticker(threading.Thread, abc.ABC):
    """It ticks for as long as its `with` block lasts."""

    def __init__(self, seconds: float) -> None:
        super().__init__(daemon=True)
        self._seconds, self._done = seconds, threading.Event()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self.join()

    def run(self) -> None:
        began = time.monotonic()
        while not self._done.wait(self._seconds):
            self.tick(time.monotonic() - began)

    @abc.abstractmethod
    def tick(self, waited: float) -> None: ...
