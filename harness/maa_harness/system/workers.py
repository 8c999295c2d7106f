"""Worker processes, for work that holds Python's lock. None outlives the command."""

import contextlib
import functools
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from maa_harness.system.errors import SetupError
from maa_harness.system.stopping import on_stop, stop_all

SPAWN = multiprocessing.get_context("spawn")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextlib.contextmanager
def worker_pool(
    workers: int, start: Callable[..., None] | None = None, *arguments: Any
) -> Iterator[ProcessPoolExecutor]:
    """Each worker first calls `start`. If the block raises, the workers are ended at once."""
    withdraw = on_stop(_end_workers)
    initialiser = functools.partial(_start_worker, start, *arguments)
    with ProcessPoolExecutor(workers, SPAWN, initialiser) as pool:
        try:
            yield pool
        except BrokenProcessPool:
            raise SetupError("a worker process was killed: is memory short?") from None
        except BaseException:
            _end_workers()
            raise
        finally:
            withdraw()


def _end_workers() -> None:
    for worker in multiprocessing.active_children():
        worker.terminate()


def _start_worker(start: Callable[..., None] | None, *arguments: Any) -> None:
    if start:
        start(*arguments)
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
