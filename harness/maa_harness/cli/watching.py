"""Proofs as long work: news of each as it goes, and what was shown if it is stopped.

Each worker adds its news to a file of its own, which outlives it.
"""

import contextlib
import sys
import time
from pathlib import Path

import msgspec

from maa_harness.cli.ticker import Ticker
from maa_harness.prove import summary
from maa_harness.prove.attempt import News
from maa_harness.prove.verdicts import Finding, Grounds, Proofs
from maa_harness.system.wording import printable

_POLL_SECONDS = 0.2
# What is in hand is named once it has been for this long.
_PATIENCE_SECONDS = 1.5


def add_news(file: Path, news: News) -> None:
    with file.open("ab") as stream:
        stream.write(msgspec.json.encode(news) + b"\n")


class Journal:
    """The news of one subject, as the command reads it."""

    def __init__(self, name: str, file: Path) -> None:
        self.name, self.file = name, file
        self._findings: list[Finding] = []
        self._grounds = Grounds("")
        self._in_hand, self._read = "nothing yet", 0
        self._since: float | None = None
        file.touch()

    def fresh_lines(self) -> list[str]:
        whole = end = b""
        # A signal removes the file at once.
        with contextlib.suppress(FileNotFoundError), self.file.open("rb") as stream:
            stream.seek(self._read)
            whole, end, _ = stream.read().rpartition(b"\n")
        self._read += len(whole + end)
        lines = []
        for news in (msgspec.json.decode(it, type=News) for it in whole.splitlines()):
            if isinstance(news, str):
                self._in_hand, self._since = news, time.monotonic() if news else None
            elif isinstance(news, Grounds):
                self._grounds = news
            else:
                self._findings.append(news)
                lines.append(f"{news.verdict}: {news.claim}")
        if self._since and time.monotonic() - self._since > _PATIENCE_SECONDS:
            lines, self._since = [*lines, f"now on {self._in_hand}"], None
        return lines

    def so_far(self, why: str) -> Proofs:
        self.fresh_lines()
        return summary.of_unfinished(self.name, self._grounds, self._findings, self._in_hand, why)


class Watcher(Ticker):
    """Prints the news on standard error."""

    def __init__(self, journals: list[Journal]) -> None:
        super().__init__(_POLL_SECONDS)
        self._journals = journals

    def tick(self, waited: float) -> None:
        for journal in self._journals:
            for line in journal.fresh_lines():
                text = printable(f"{journal.name}: {line}")
                print(f"[{waited:5.1f} s]   {text}", file=sys.stderr, flush=True)
