"""Running jobs on every core. They are processes, because compiling holds Python's lock."""

from collections.abc import Callable, Sequence
from concurrent.futures import wait
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from maa_harness.study.progress import Bar, Progress
from maa_harness.system.workers import SPAWN, usable_cores, worker_pool

_MAX_WORKERS = 8
_POLL_SECONDS = 0.2

_Result = TypeVar("_Result")

# In a worker: for each job, the steps done since it started, plus one. The parent reads them.
_counters: Any = None


@dataclass
class Job(Generic[_Result]):
    """`work` must be picklable. It is given a function to call after each of its `steps`."""

    label: str
    steps: int | None
    work: Callable[[Callable[[], None]], _Result]
    result: _Result = field(init=False)


def run_jobs(jobs: Sequence[Job[Any]], progress: Progress, title: str) -> None:
    """Starts them in order, and sets their results. No worker outlives the call."""
    counters = SPAWN.RawArray("i", len(jobs))
    overall = progress.task(title, len(jobs))
    bars: dict[int, Bar] = {}
    with worker_pool(min(usable_cores(), _MAX_WORKERS, len(jobs)), _share, counters) as pool:
        pending = {pool.submit(_work, i, job.work): i for i, job in enumerate(jobs)}
        while pending:
            for future in wait(pending, _POLL_SECONDS).done:
                index = pending.pop(future)
                jobs[index].result = future.result()
                overall()
                progress.stage(f"  {jobs[index].label}: done")
                if index in bars:
                    bars[index].close()
            for index in pending.values():
                if counters[index] and index not in bars:
                    bars[index] = progress.task(f"  {jobs[index].label}", jobs[index].steps)
                if index in bars:
                    bars[index].move_to(counters[index] - 1)


def _share(counters: Any) -> None:
    global _counters
    _counters = counters


def _work(index: int, work: Callable[[Callable[[], None]], _Result]) -> _Result:
    def advance() -> None:
        _counters[index] += 1

    advance()
    return work(advance)
