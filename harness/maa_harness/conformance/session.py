"""Asking a subject one question at a time, whatever it does in return."""

import re
import shlex
import signal
import tempfile
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from maa_harness.conformance import python_bridge
from maa_harness.conformance.engines import Adapter
from maa_harness.conformance.protocol import Reply, Request, parse_reply, printable
from maa_harness.system.process import Process

_MAX_LINE_BYTES = 4096
_MAX_COMMAND_OUTPUT_BYTES = 1 << 16
_EXIT_SECONDS = 0.5
_NOT_FOUND = 127  # The exit status of a shell or `env` that cannot find the program.

DEFAULT_TIMEOUT_SECONDS = 10.0
_SECONDS_FOR_LONGEST = 50.0
_LONGEST_BLOCKS = 1_000_000


def default_timeout(request: Request, max_blocks: int | None = None) -> float:
    """A subject that declares a shorter longest message is slow, and has as long for that one."""
    longest = min(max_blocks or _LONGEST_BLOCKS, _LONGEST_BLOCKS)
    return DEFAULT_TIMEOUT_SECONDS + _SECONDS_FOR_LONGEST * request.blocks / longest


class Session(ABC):
    """A context manager. Misbehaviour comes back as a reply; the next request starts afresh."""

    def __init__(self, adapter: Adapter) -> None:
        self._adapter = adapter
        self._process: Process | None = None
        self.saw_crlf = False
        self.trailing_output = ""  # What it wrote after its last reply; known once closed.
        self.last_status, self.last_words = 0, ""  # How it ended when its input did.

    def ask(self, request: Request, timeout: float | None = None) -> Reply:
        reply = self._exchange(request, default_timeout(request) if timeout is None else timeout)
        if reply.misbehaved and reply.status != "error":
            self.restart()
        return reply

    def restart(self) -> None:
        """End the process. The next request starts another."""
        if self._process:
            self._process.close()
            self._process = None

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            if self._process and failure is None:
                self._process.end_input()
                rest = self._process.receive(time.monotonic() + _EXIT_SECONDS)
                self.trailing_output = printable((rest or b"").strip())
                if rest == b"":  # Let it finish in its own way: it may be writing a profile.
                    self.last_status = self._process.exit_status(_EXIT_SECONDS) or 0
                    words = self.last_status and self._process.last_words()
                    self.last_words = f": {words}" if words else ""
        finally:
            self.restart()

    @abstractmethod
    def _exchange(self, request: Request, timeout: float) -> Reply: ...

    def _start(self, command: Sequence[str]) -> Process | Reply:
        try:
            self._process = Process(command, self._adapter.folder)
        except OSError as error:
            detail = f"cannot start {shlex.quote(command[0])}: {error.strerror}"
            return Reply("missing program", detail=detail)
        return self._process


class AdapterSession(Session):
    """One long-lived process that speaks the adapter protocol."""

    def _exchange(self, request: Request, timeout: float) -> Reply:
        if self._process and (unasked := self._process.receive(deadline=0)):
            return _surplus(unasked)
        process = self._process or self._start(self._adapter.command)
        if isinstance(process, Reply):
            return process
        deadline = time.monotonic() + timeout
        process.send(request.line())
        output = b""
        while b"\n" not in output and len(output) <= _MAX_LINE_BYTES:
            piece = process.receive(deadline)
            if piece is None:
                return _timed_out(timeout, output)
            if not piece:
                return _ended(process, output)
            output += piece
        line, _, surplus = output.partition(b"\n")
        if len(line) > _MAX_LINE_BYTES:
            detail = f"no line feed in {_MAX_LINE_BYTES} bytes: `{printable(line, 40)}`"
            return Reply("endless line", detail=detail)
        self.saw_crlf |= line.endswith(b"\r")
        reply = parse_reply(request.operation, line.removesuffix(b"\r"))
        if len(surplus) > _MAX_LINE_BYTES or (surplus and not reply.misbehaved):
            return _surplus(surplus)
        if process.has_unsent_input and not reply.misbehaved:
            # It answered before reading to the end, as it may when it refuses a long message.
            return self._finish_sending(process, deadline) or reply
        return reply

    def _finish_sending(self, process: Process, deadline: float) -> Reply | None:
        while process.has_unsent_input:
            if surplus := process.receive(min(deadline, time.monotonic() + 0.001)):
                detail = "more than one reply to a long request: is its line buffer too small?"
                return Reply("flood", detail=detail)
            if surplus == b"" or time.monotonic() > deadline:
                self.restart()
                break
        return None


class CommandSession(Session):
    """One process for each `mac`, given the key and a file that holds the message."""

    def _exchange(self, request: Request, timeout: float) -> Reply:
        if request.operation != "mac":
            return Reply("unsupported")
        with tempfile.TemporaryDirectory(prefix="maa-") as folder:
            file = Path(folder, "message")
            file.write_bytes(request.message)
            key = "".join(request.words()[1:])
            command = [
                word.replace("{key}", key).replace("{file}", str(file))
                for word in self._adapter.command
            ]
            if isinstance(process := self._start(command), Reply):
                return process
            process.end_input()
            reply = _run_to_end(process, timeout)
            self.restart()
            return reply


class FunctionSession(Session):
    """A Python function in this process: nothing guards against a crash or a hang."""

    def __init__(self, function: python_bridge.Function, adapter: Adapter) -> None:
        super().__init__(adapter)
        self._function = function

    def _exchange(self, request: Request, timeout: float) -> Reply:
        line = python_bridge.answer(self._function, request.line().decode())
        return parse_reply(request.operation, line.encode(errors="replace"))


def _run_to_end(process: Process, timeout: float) -> Reply:
    deadline = time.monotonic() + timeout
    output = b""
    while piece := process.receive(deadline):
        output += piece
        if len(output) > _MAX_COMMAND_OUTPUT_BYTES:
            detail = f"more than {_MAX_COMMAND_OUTPUT_BYTES:,} bytes: `{printable(output, 40)}`"
            return Reply("flood" if b"\n" in output else "endless line", detail=detail)
    status = process.exit_status(deadline - time.monotonic())
    if status is None:
        return Reply("time-out", detail=f"still running after {timeout:g} s")
    first, *rest = output.split() or [b""]
    # A shell passes a child's signal on as 128 and its number.
    if first.lower() in (b"refused", b"refused:") and 0 <= status < 128:
        return Reply("refused", detail=printable(b" ".join(rest)))
    if status != 0 or not first:
        return _ended(process, b"")
    if not re.fullmatch(b"[0-9A-Fa-f]{8}", first):
        detail = f"`{printable(output.strip())}` starts with neither 8 hex digits nor `refused`"
        is_hex = re.fullmatch(b"(0x)?[0-9A-Fa-f]+", first)
        return Reply("malformed reply" if is_hex else "stray output", detail=detail)
    return Reply("ok", (int(first, 16),))


def _surplus(output: bytes) -> Reply:
    first = printable(output.partition(b"\n")[0], 40)
    return Reply("flood", detail=f"more lines than requests, among them `{first}`")


def _timed_out(timeout: float, output: bytes) -> Reply:
    hint = (
        f"`{printable(output)}` lacks its line feed"
        if output
        else "flush after each reply, or raise --timeout"
    )
    return Reply("time-out", detail=f"no reply within {timeout:g} s: {hint}")


def _ended(process: Process, output: bytes) -> Reply:
    status = process.exit_status(_EXIT_SECONDS)
    if status is None:
        cause = "closed its standard output"
    elif status < 0:
        names = {each.value: each.name for each in signal.Signals}
        cause = f"killed by {names.get(-status, f'signal {-status}')}"
    else:
        cause = f"exited with status {status}"
    cause += f" after writing `{printable(output)}`" if output else " without an answer"
    if last_words := process.last_words():
        cause += f": {last_words}"
    if status == _NOT_FOUND:
        return Reply("missing program", detail=last_words or cause)
    return Reply("crash" if status else "early exit", detail=cause)
