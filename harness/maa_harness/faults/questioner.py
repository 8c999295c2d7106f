"""A running subject as a function from a check to its answer."""

import re

from maa_harness.conformance.checking import MAX_MISBEHAVIOURS_IN_A_ROW
from maa_harness.conformance.protocol import Reply, Request
from maa_harness.conformance.session import Session, default_timeout
from maa_harness.faults.evidence import Ask, NoAnswer
from maa_harness.vectors import Check
from maa_harness.vectors.reference import Answer

# Questions and blocks are counted, so that a diagnosis is the same on every machine.
_MAX_QUESTIONS = 3_000
_MAX_BLOCKS = 24_000_000


def too_wide(reply: Reply) -> int | None:
    """The last 32 bits of a MAC that was printed with more."""
    found = re.match(r"`(?:ok )?([0-9A-Fa-f]{9,16})`", reply.detail)
    return (
        int(found[1], 16) & 0xFFFFFFFF if found and reply.status.startswith("malformed") else None
    )


def answer_in(reply: Reply) -> Answer:
    if (cut := too_wide(reply)) is not None:
        return (cut,)
    if reply.status == "refused":
        return None
    if reply.status != "ok":
        raise NoAnswer(f"{reply.status}: {reply.detail}" if reply.detail else reply.status)
    return reply.values


def asker(session: Session) -> Ask:
    return lambda check: answer_in(session.ask(Request.of(check)))


class Questioner:
    """A witness that falls silent once it has been asked enough, or has misbehaved too often."""

    def __init__(self, session: Session, timeout: float | None) -> None:
        self._session, self._timeout = session, timeout
        self._questions = self._blocks = self._misbehaviours = 0
        self.cut_short: str | None = None

    def ask(self, check: Check) -> Answer:
        if reason := self._reason_to_stop():
            self.cut_short = reason
            raise NoAnswer
        request = Request.of(check)
        reply = self._session.ask(request, self._timeout or default_timeout(request))
        self._questions += 1
        self._blocks += check.blocks if reply.status == "ok" else 0
        if reply.misbehaved and too_wide(reply) is None:
            self._misbehaviours += 1
            self.cut_short = f"a further question got no answer ({reply.status})"
        return answer_in(reply)

    def restart(self) -> None:
        self._session.restart()

    def _reason_to_stop(self) -> str | None:
        if self._misbehaviours >= MAX_MISBEHAVIOURS_IN_A_ROW:
            return self.cut_short
        if self._questions >= _MAX_QUESTIONS or self._blocks >= _MAX_BLOCKS:
            return f"the subject had answered {self._questions:,} further questions"
        return None
