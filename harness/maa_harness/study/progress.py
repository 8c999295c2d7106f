"""Progress bars on standard error, when it is a terminal. A log gets a line for each stage."""

import sys
import time
from dataclasses import dataclass
from typing import Self

import rich.progress
from rich.console import Console

from maa_harness.system.wording import printable


class Progress:
    def __init__(self) -> None:
        self._started = time.monotonic()
        self._bars = rich.progress.Progress(
            rich.progress.SpinnerColumn(),
            rich.progress.TextColumn("{task.description}", markup=False),
            rich.progress.BarColumn(),
            rich.progress.TaskProgressColumn(),
            rich.progress.TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            disable=not sys.stderr.isatty(),
            redirect_stdout=False,
            # Seldom enough not to disturb what is being timed.
            refresh_per_second=4,
        )

    def __enter__(self) -> Self:
        if not self._bars.disable:
            self._bars.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bars.disable:
            self._bars.stop()

    def stage(self, text: str) -> None:
        if self._bars.disable:
            seconds = time.monotonic() - self._started
            print(f"[{seconds:5.1f} s] {printable(text)}", file=sys.stderr, flush=True)

    def task(self, label: str, total: int | None) -> "Bar":
        """Adds a bar. Without a `total` it pulses until it is closed."""
        task = self._bars.add_task(printable(label), total=total, visible=total != 0)
        return Bar(self._bars, task, total)


@dataclass
class Bar:
    """Calling it advances it by one. A full bar disappears."""

    bars: rich.progress.Progress
    task: rich.progress.TaskID
    total: int | None
    done: int = 0

    def __call__(self) -> None:
        self.move_to(self.done + 1)

    def move_to(self, done: int) -> None:
        self.done = done
        self.bars.update(self.task, completed=done, visible=self.total is None or done < self.total)

    def close(self) -> None:
        self.bars.update(self.task, visible=False)
