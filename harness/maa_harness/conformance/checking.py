"""Putting the cases to one subject, in order, and giving up on one that keeps misbehaving."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from maa_harness.conformance import quota
from maa_harness.conformance.budget import Budget
from maa_harness.conformance.engines import CompilerMissing, EngineMissing
from maa_harness.conformance.judge import Standard
from maa_harness.conformance.known_failures import KnownFailures
from maa_harness.conformance.protocol import Reply, Request
from maa_harness.conformance.replay import replay_command
from maa_harness.conformance.results import CaseResult, Status, SubjectResult
from maa_harness.conformance.session import Session, default_timeout
from maa_harness.conformance.subject import Subject
from maa_harness.generate import output
from maa_harness.system.errors import HarnessError, SetupError
from maa_harness.vectors import Case, Check, Demand

MAX_MISBEHAVIOURS_IN_A_ROW = 3
MAX_TIME_OUTS = 6
_MAX_TIME_OUTS_LISTED = 50

# A case with this tag is the first that its process is asked.
_FRESH = "fresh"
# How far a slow subject may overrun the time predicted for it.
_PATIENCE = 5
_CRLF = "replies end in a carriage return and a line feed, not a line feed alone"


@dataclass(frozen=True)
class Options:
    strict: bool = False
    timeout: float | None = None  # For one request. By default it grows with the message.
    budget: float | None = None  # In place of the manifest's budgets.
    budget_scale: float = 1.0  # Multiplies the manifest's budgets.
    budget_cap: float | None = None  # Lowers the manifest's budgets, where it has any.
    known_failures: KnownFailures | None = None
    perseveres: bool = False  # Crashes do not end the run, so that every failure can be listed.
    finds_places: bool = True  # In a specification that fails, the wrong line is looked for.


# Told of each check as it is answered: its case, the check, the reply and the verdict.
Listener = Callable[[Case, Check, Reply, Status], None]


def check(
    subject: Subject,
    cases: Sequence[Case],
    options: Options | None = None,
    on_case: Callable[[], None] = lambda: None,
    on_reply: Listener = lambda *_: None,
) -> SubjectResult:
    """Build the subject and judge it. Whatever goes wrong with it is in the result."""
    try:
        adapter = subject.prepare()
    except HarnessError as error:
        for _ in cases:
            on_case()
        return _unprepared(subject, cases, error)
    judged = {}
    left_out = {}
    if subject.implementation and not (options and options.budget):
        left_out = quota.left_out(subject.implementation.manifest, cases)
    with subject.session() as session:
        examiner = Examiner(subject, session, options or Options(), on_reply)
        for case in examiner.budget.schedule(cases):
            if case.id in left_out and not case.missing:
                judged[case.id] = CaseResult(case.id, "not_run", left_out[case.id])
            else:
                judged[case.id] = examiner.examine(case)
            on_case()
    results = [judged[case.id] for case in cases]
    return SubjectResult(
        name=subject.name,
        engine=adapter.engine,
        tool=adapter.tool,
        build_seconds=adapter.build_seconds,
        cases=tuple(results),
        problems=tuple(examiner.problems(results)),
        notes=tuple(_notes(subject, session)),
        set_up=not examiner.program_is_missing,
        replay=replay_command(examiner.errors[:1], subject.arguments),
        complete=all(judged[case.id].status != "not_run" for case in cases if not case.missing),
    )


def _notes(subject: Subject, session: Session) -> Iterator[str]:
    if subject.implementation and subject.implementation.built_in:
        folder = output.default_folder() / subject.implementation.folder.name
        if output.edited_files(folder):
            yield f"ran as generated; to check the edits in {folder}, give that path"
    if subject.implementation and subject.implementation.bindings:
        yield from subject.implementation.bindings.notes()
    if session.saw_crlf:
        yield f"CRLF: {_CRLF}; --strict refuses that"
    if session.last_status:
        yield f"exited with status {session.last_status} once its input ended{session.last_words}"
    if session.trailing_output:
        yield f"stray output: `{session.trailing_output}` came after the last reply"


def _unprepared(subject: Subject, cases: Sequence[Case], error: HarnessError) -> SubjectResult:
    if isinstance(error, EngineMissing):
        skipped = tuple(CaseResult(case.id, "not_run", str(error)) for case in cases)
        return SubjectResult(
            name=subject.name,
            cases=skipped,
            notes=(str(error),),
            set_up=not isinstance(error, CompilerMissing),
            complete=False,
        )
    return SubjectResult(
        name=subject.name,
        cases=tuple(CaseResult(case.id, "error", "could not be built") for case in cases),
        problems=(str(error),),
        set_up=not isinstance(error, SetupError),
        complete=False,
    )


class Examiner:
    """Judges one case after another in one session."""

    def __init__(
        self,
        subject: Subject,
        session: Session,
        options: Options,
        on_reply: Listener = lambda *_: None,
    ) -> None:
        self._session, self._options, self._on_reply = session, options, on_reply
        manifest = subject.implementation.manifest if subject.implementation else None
        limits = manifest.limits if manifest else None
        self._max_blocks = manifest.max_blocks if manifest else None
        self._is_parsed = bool(manifest and manifest.is_parsed)
        self._standard = Standard(
            must_refuse=limits == "required" or options.strict,
            must_reach_limit=limits == "required",
            may_be_undefined=limits == "recommended",
        )
        self.budget = _budget_of(subject, options)
        self._in_a_row = self._time_outs = 0
        self._gave_up: str | None = None
        self._dodged_mac = self._has_answered = self._was_asked_mac = False
        self.program_is_missing = False
        self.errors: list[Check] = []

    def examine(self, case: Case) -> CaseResult:
        if self._gave_up:
            return CaseResult(case.id, "not_run", "the run gave up on this subject")
        if reason := case.missing or self.budget.objection(case):
            return CaseResult(case.id, "not_run", reason)
        if _FRESH in case.tags:
            self._session.restart()
        started = time.perf_counter()
        replies = self._ask_all(case)
        seconds = round(time.perf_counter() - started, 6)
        self.budget.spend(case, seconds)
        if replies is None:
            return CaseResult(case.id, "not_run", self.budget.excuse(case), seconds=seconds)
        result = self._standard.judge(case, replies, seconds)
        if known := self._options.known_failures:
            result = known.apply(result)
        if result.status == "error":
            self._count_misbehaviour(case.checks[len(replies) - 1], replies[-1])
        elif result.status != "unsupported":
            self._in_a_row = 0
        return result

    def problems(self, results: Sequence[CaseResult]) -> list[str]:
        """What fails the subject as a whole."""
        found = [self._gave_up] if self._gave_up else []
        if self._dodged_mac:
            found.append("answered `unsupported` to `mac`, which is required")
        elif self._was_asked_mac and {it.status for it in results} <= {"unsupported", "not_run"}:
            found.append("answered nothing but `unsupported`")
        if self._options.known_failures:
            found += self._options.known_failures.problems()
        return found

    def _ask_all(self, case: Case) -> list[Reply] | None:
        """None if the budget ran out."""
        replies: list[Reply] = []
        for each in case.checks:
            reply = self._ask(case, each)
            if reply is None:
                return None
            replies.append(reply)
            self._was_asked_mac |= each.operation == "mac"
            self._on_reply(case, each, reply, self._standard.verdict(each, reply))
            if reply.misbehaved:
                break
            self._has_answered = True
            # Our engines answer so where a text leaves padding to an implicit function.
            is_open = self._is_parsed and bool(each.message and each.message.size % 4)
            if reply.status == "unsupported" and each.operation == "mac" and not is_open:
                self._dodged_mac |= each.demand is Demand.RESULT or self._standard.must_refuse
        return replies

    def _ask(self, case: Case, check: Check) -> Reply | None:
        request, budget = Request.of(check), self.budget
        timeout = self._options.timeout or default_timeout(request, self._max_blocks)
        # A size never tried may simply be too slow; silence at a size that was tried is a hang.
        may_overrun = budget.is_limited and budget.is_largest_yet(check)
        if budget.is_limited and not self._options.timeout:
            # Before any pace is known, a long message may take all that the budget allows.
            unmeasured = budget.allowance(case) if may_overrun else 0.0
            timeout = max(timeout, _PATIENCE * budget.predict(check) or unmeasured)
            timeout = min(timeout, 1 + 2 * budget.allowance(case)) if may_overrun else timeout
        # The first request also pays for starting the process, so it says nothing of the pace.
        is_warm = self._session.pid is not None
        started = time.perf_counter()
        reply = self._session.ask(request, timeout)
        seconds = time.perf_counter() - started
        overran = may_overrun and reply.status == "time-out" and seconds > budget.allowance(case)
        if (is_warm and reply.status == "ok") or overran:
            budget.observe(check, seconds)
        if self._options.strict and self._session.saw_crlf and not reply.misbehaved:
            return Reply("CRLF", detail=_CRLF)
        return None if overran else reply

    def _count_misbehaviour(self, check: Check, reply: Reply) -> None:
        if reply.status != "missing program":
            self.errors.append(check)
        if reply.status == "error":  # It is still running, and may well answer the next case.
            return
        self._in_a_row += 1
        self._time_outs += reply.status == "time-out"
        last = reply.text(check.operation)
        if reply.status == "missing program":
            self.program_is_missing, self._gave_up = True, last
        elif self._options.perseveres and self._has_answered:
            if self._time_outs == _MAX_TIME_OUTS_LISTED:
                self._gave_up = f"gave up after {self._time_outs} time-outs; the last was {last}"
        elif self._in_a_row == MAX_MISBEHAVIOURS_IN_A_ROW:
            self._gave_up = f"gave up after {self._in_a_row} errors in a row; the last was {last}"
            if check.operation != "mac":
                self._gave_up += (
                    f" (the request was `{check.operation}`, to which `unsupported` will do)"
                )
        elif self._time_outs == MAX_TIME_OUTS:
            self._gave_up = f"gave up after {self._time_outs} time-outs; the last was {last}"


def _budget_of(subject: Subject, options: Options) -> Budget:
    if options.budget or not subject.implementation:
        return Budget(options.budget, options.budget)
    manifest = subject.implementation.manifest

    def adjusted(seconds: float | None) -> float | None:
        return seconds and min(seconds * options.budget_scale, options.budget_cap or math.inf)

    return Budget(adjusted(manifest.budget_seconds), adjusted(manifest.published_budget_seconds))
