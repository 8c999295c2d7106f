"""Running jobs on every core. They are processes, because compiling holds Python's lock."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from maa_harness.study.progress import Bar, Progress
from maa_harness.system.errors import SetupError
from maa_harness.system.stopping import stop_all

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


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_jobs(jobs: Sequence[Job[Any]], progress: Progress, title: str) -> None:
    """Starts them in order, and sets their results. No worker outlives the call."""
    context = multiprocessing.get_context("spawn")
    counters = context.RawArray("i", len(jobs))
    workers = min(usable_cores(), _MAX_WORKERS, len(jobs))
    overall = progress.task(title, len(jobs))
    bars: dict[int, Bar] = {}
    with ProcessPoolExecutor(workers, context, _start_worker, (counters,)) as pool:
        try:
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
        except BrokenProcessPool:
            raise SetupError("a worker process was killed: is memory short?") from None
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


def _start_worker(counters: Any) -> None:
    global _counters
    _counters = counters
    # Ctrl-C is for the parent, which then ends its workers. A handler is not inherited, as
    # ignoring the signal would be, so compilers still stop at once.
    signal.signal(signal.SIGINT, lambda *_: None)
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, _stop_worker)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        _stop_worker()


def _stop_worker(*_: object) -> None:
    stop_all()
    os._exit(1)


def _work(index: int, work: Callable[[Callable[[], None]], _Result]) -> _Result:
    def advance() -> None:
        _counters[index] += 1

    advance()
    return work(advance)
