"""Timing one MAC of a running subject, and checking the MAC that it gave."""

import functools
import sys
import time
from abc import ABC, abstractmethod
from contextlib import ExitStack

from maa_harness.conformance.engines import Adapter
from maa_harness.conformance.protocol import Reply, Request
from maa_harness.conformance.session import CommandSession, Session, default_timeout
from maa_harness.conformance.subject import Subject
from maa_harness.measure.records import Method
from maa_harness.system import store
from maa_harness.vectors import Message, Parameters, Recipe
from maa_harness.vectors.reference import Reference

_KEY = (0x80018001, 0x80018000)
_INIT, _INCREMENT = 0x00000000, 0x07050301
# Up to this length each repeat has a key of its own, lest an engine remember its answers.
_FRESH_KEY_BLOCKS = 4096
_PATIENCE = 3

# Subjects that take a request in and compute nothing.
_IDLE_ADAPTER = """import os
while data := os.read(0, 1 << 16):
    if data[-1] == 10: os.write(1, b"refused\\n")"""
_IDLE_COMMAND = "print('refused')"


class NotTimed(Exception):
    """The subject gave no MAC."""


class Refused(NotTimed):
    pass


class WrongMac(NotTimed):
    """The subject gave a MAC, and not the right one."""


class Stopwatch(ABC):
    method: Method

    def __init__(self, session: Session, parameters: Parameters) -> None:
        self.session = session
        self._parameters = parameters
        self._repeats = 0

    def nanoseconds(self, blocks: int) -> float:
        self._repeats += 1
        j, k = _KEY[0], _KEY[1] + (self._repeats if blocks <= _FRESH_KEY_BLOCKS else 0)
        recipe = Recipe(blocks, _INIT, _INCREMENT)
        expected = _expected_mac(self._parameters, j, k, recipe)
        reply, elapsed = self._time(j, k, recipe)
        asked = f"key {j:08X}{k:08X} and MakeMessage({blocks}, {_INIT:08X}, {_INCREMENT:08X})"
        if reply.status != "ok":
            failure = Refused if reply.status == "refused" else NotTimed
            raise failure(f"{asked} gave {reply.text('mac')}")
        if reply.values[0] != expected:
            raise WrongMac(f"{asked} gave {reply.values[0]:08X}, not {expected:08X}")
        return max(elapsed, 1.0)

    @abstractmethod
    def _time(self, j: int, k: int, recipe: Recipe) -> tuple[Reply, float]: ...


class _OwnClock(Stopwatch):
    """The adapter makes the message, and reads its clock around the MAC alone."""

    method = "own clock"

    def _time(self, j: int, k: int, recipe: Recipe) -> tuple[Reply, float]:
        reply, _ = _round_trip(self.session, Request("time", (j, k, *recipe)))
        return reply, reply.values[1] if reply.status == "ok" else 0


class _RoundTrip(Stopwatch):
    """A `mac` request, less what its transfer costs with a subject that computes nothing."""

    method = "round trip"

    def __init__(self, session: Session, idle: Session, parameters: Parameters) -> None:
        super().__init__(session, parameters)
        self._idle = idle

    def _time(self, j: int, k: int, recipe: Recipe) -> tuple[Reply, float]:
        request = Request("mac", (j, k), Message.of(recipe).data)
        reply, elapsed = _round_trip(self.session, request)
        if recipe.blocks > _FRESH_KEY_BLOCKS:
            # The least of several, so that noise never makes the subject look faster than it is.
            short = min(_round_trip(self._idle, Request("mac", (j, k)))[1] for _ in range(2))
            transfer = min(_round_trip(self._idle, request)[1] for _ in range(2)) - short
            elapsed -= transfer if 0 < transfer < elapsed else 0
        return reply, elapsed


def start_stopwatch(subject: Subject, parameters: Parameters, sessions: ExitStack) -> Stopwatch:
    """Starts the subject. Its first request, which bears the start-up, is not a sample."""
    session = sessions.enter_context(subject.session())
    reply, _ = _round_trip(session, Request("time", (*_KEY, 1, _INIT, _INCREMENT)))
    if reply.status == "ok":
        return _OwnClock(session, parameters)
    script = _IDLE_COMMAND if isinstance(session, CommandSession) else _IDLE_ADAPTER
    idle = subject.session_type(Adapter((sys.executable, "-I", "-S", "-c", script), "idle"))
    stopwatch = _RoundTrip(session, sessions.enter_context(idle), parameters)
    stopwatch.nanoseconds(1)
    return stopwatch


def _round_trip(session: Session, request: Request) -> tuple[Reply, float]:
    started = time.perf_counter_ns()
    reply = session.ask(request, _PATIENCE * default_timeout(request))
    return reply, time.perf_counter_ns() - started


@functools.cache
def _expected_mac(parameters: Parameters, j: int, k: int, recipe: Recipe) -> int:
    def compute() -> int:
        mac = Reference(parameters).mac(j, k, Message.of(recipe).data)
        assert mac is not None, "no message that is timed passes the size limit"
        return mac

    if recipe.blocks <= _FRESH_KEY_BLOCKS:
        return compute()
    return store.cached("macs", (parameters, j, k, recipe), int, compute)
