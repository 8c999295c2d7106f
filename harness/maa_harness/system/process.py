"""A child process that cannot hang the harness, fill its memory, or outlive it."""

import contextlib
import fcntl
import os
import selectors
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from types import FrameType

from maa_harness.system.stopping import on_stop, stop_all, unless_stopping
from maa_harness.system.wording import printable

_CHUNK = 1 << 16
_KEPT_LOG_BYTES = 2000
_EXIT_POLL_SECONDS = 0.05
_PIPE_BYTES = 1 << 20


class Process:
    """Started in a process group of its own, so that its children end with it."""

    def __init__(
        self, command: Sequence[str], folder: str | None = None, log_bytes: int = _KEPT_LOG_BYTES
    ) -> None:
        unless_stopping()
        pipe = subprocess.PIPE
        self._child = subprocess.Popen(
            command, 0, stdin=pipe, stdout=pipe, stderr=pipe, cwd=folder, start_new_session=True
        )
        self._withdraw = on_stop(self.kill)
        assert self._child.stdin and self._child.stdout and self._child.stderr
        self._input, self._output, self._errors = self._pipes = (
            self._child.stdin,
            self._child.stdout,
            self._child.stderr,
        )
        for each in self._pipes:
            os.set_blocking(each.fileno(), False)
        # A message can be megabytes, and the usual pipe would take it 64 kB to a wake-up.
        with contextlib.suppress(AttributeError, OSError):
            fcntl.fcntl(self._input, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        self._selector = selectors.PollSelector()
        self._selector.register(self._output, selectors.EVENT_READ)
        self._selector.register(self._errors, selectors.EVENT_READ)
        self._unsent = memoryview(b"")
        self._log, self._log_bytes = b"", log_bytes
        self.pid = self._child.pid

    def send(self, data: bytes) -> None:
        """Queue `data`: `receive` feeds it to the child as fast as the child reads."""
        self._unsent = memoryview(data)
        self._selector.register(self._input, selectors.EVENT_WRITE)
        self._write()

    @property
    def has_unsent_input(self) -> bool:
        return bool(self._unsent)

    def end_input(self) -> None:
        if self._unsent:
            self._unsent = memoryview(b"")
            self._selector.unregister(self._input)
        self._input.close()

    def receive(self, deadline: float) -> bytes | None:
        """The next piece of standard output: empty at its end, None once the deadline passes."""
        while True:
            unless_stopping()
            exited = self._child.poll() is not None
            remaining = deadline - time.monotonic()
            wait = 0 if exited else min(remaining, _EXIT_POLL_SECONDS)
            ready = [key.fileobj for key, _ in self._selector.select(wait)]
            if self._errors in ready:
                self._read_log()
            if self._input in ready:
                self._write()
            if self._output in ready:
                return os.read(self._output.fileno(), _CHUNK)
            if exited:  # A child of its own still holds the pipe open.
                return b""
            if remaining <= 0:
                return None

    def exit_status(self, seconds: float) -> int | None:
        """Negative for a signal; None if it is still running after this long."""
        deadline = time.monotonic() + seconds
        while self._child.poll() is None and time.monotonic() < deadline:
            self._read_log()
            time.sleep(0.0005)
        return self._child.returncode

    def log(self) -> bytes:
        """The last `log_bytes` of standard error."""
        self._read_log()
        return self._log

    def last_words(self) -> str:
        """The end of standard error, where the cause of a crash is likely to be."""
        self._read_log()
        lines = [line.strip() for line in self._log.splitlines() if line.strip()]
        starts = (line[:200] + b"..." if len(line) > 200 else line for line in lines[-3:])
        return " | ".join(printable(each.decode(errors="backslashreplace")) for each in starts)

    def kill(self) -> None:
        # Wrappers such as `timeout` and `setsid` take their command out of the group. Once the
        # child has been reaped, its number may be another's.
        strays = _descendants(self.pid) if self._child.returncode is None else []
        for target in (-self.pid, *strays):
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.kill(target, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self._child.wait()
        self._withdraw()
        self._selector.close()
        for each in self._pipes:
            each.close()

    def _write(self) -> None:
        try:
            self._unsent = self._unsent[os.write(self._input.fileno(), self._unsent) :]
        except BlockingIOError:
            return
        except BrokenPipeError:  # Its output or its exit status will tell why.
            self._unsent = memoryview(b"")
        if not self._unsent:
            self._selector.unregister(self._input)

    def _read_log(self) -> None:
        with contextlib.suppress(BlockingIOError, KeyError):
            if piece := os.read(self._errors.fileno(), _CHUNK):
                self._log = (self._log + piece)[-self._log_bytes :]
            else:
                self._selector.unregister(self._errors)


def stop_on_signals() -> None:
    """For a command-line program: Ctrl-C, `kill` and a closed terminal end the children too."""

    def stop(number: int, _frame: FrameType | None) -> None:
        stop_all()
        sys.exit(128 + number)

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN or number == signal.SIGINT:
            signal.signal(number, stop)


def _descendants(pid: int) -> list[int]:
    """As Linux lists them; none on other systems."""
    children: list[int] = []
    with contextlib.suppress(OSError):
        for listing in Path(f"/proc/{pid}/task").glob("*/children"):
            children += map(int, listing.read_text().split())
    return [each for child in children for each in (child, *_descendants(child))]
