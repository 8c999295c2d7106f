"""What must be undone if the command is stopped: children to end, scratch folders to remove.

A `finally` is not enough. A signal unwinds only the main thread, and a worker does not unwind.
"""

import atexit
import contextlib
import functools
import os
import shutil
import signal
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

_undoings: dict[object, Callable[[], None]] = {}
_stopping = threading.Event()


def on_stop(undo: Callable[[], None]) -> Callable[[], object]:
    """Have `stop_all` call `undo`, until the function that is returned is called."""
    ticket = object()
    _undoings[ticket] = undo
    return lambda: _undoings.pop(ticket, None)


@contextlib.contextmanager
def undoing(undo: Callable[[], None]) -> Iterator[None]:
    """Call `undo` when the block ends or the command is stopped, so perhaps twice."""
    withdraw = on_stop(undo)
    try:
        unless_stopping()
        yield
    finally:
        undo()
        withdraw()


@contextlib.contextmanager
def scratch_folder(parent: Path | None = None) -> Iterator[Path]:
    unless_stopping()
    folder = Path(tempfile.mkdtemp(prefix="scratch-", dir=parent))
    with undoing(functools.partial(shutil.rmtree, folder, ignore_errors=True)):
        yield folder


@contextlib.contextmanager
def signals_held() -> Iterator[None]:
    """Put off a stop while a child is started, until it is known and can be ended."""
    if threading.current_thread() is not threading.main_thread():  # Handlers run only there.
        yield
        return
    held: list[int] = []
    handlers = {n: it for n in _SIGNALS if callable(it := signal.getsignal(n))}
    for number in handlers:
        signal.signal(number, lambda received, _: held.append(received))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received in held:
            signal.raise_signal(received)


def run_tool(
    command: Sequence[str],
    folder: Path,
    variables: Mapping[str, str] | None = None,
    timeout: float | None = None,
) -> subprocess.CompletedProcess[bytes]:
    """Like `subprocess.run`, but neither the tool nor what it starts outlives the command."""
    unless_stopping()
    with contextlib.ExitStack() as stack:
        with signals_held():
            child = subprocess.Popen(
                command,
                cwd=folder,
                env={**os.environ, **(variables or {})},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
            stack.enter_context(child)
            stack.enter_context(undoing(functools.partial(_kill_group, child)))
        output, errors = child.communicate(timeout=timeout)
    unless_stopping()
    return subprocess.CompletedProcess(command, child.returncode, output, errors)


def stop_all() -> None:
    """Undo everything, the latest first, and make each thread that waits for a child give up."""
    _stopping.set()
    for undo in reversed(list(_undoings.values())):
        undo()


def unless_stopping() -> None:
    if _stopping.is_set():
        raise KeyboardInterrupt


def _kill_group(child: "subprocess.Popen[bytes]") -> None:
    if child.returncode is None:  # Once it has been reaped, its number may be another's.
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)


atexit.register(stop_all)
