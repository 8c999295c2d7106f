"""Checking a subject and, if it fails, asking it more to find out why."""

import functools
from collections.abc import Callable, Sequence

import msgspec

from maa_harness.conformance import checking
from maa_harness.conformance.protocol import Reply
from maa_harness.conformance.results import Status, SubjectResult
from maa_harness.conformance.subject import Subject
from maa_harness.faults.evidence import Diagnosis, Observation
from maa_harness.faults.questioner import Questioner, answer_in, too_wide
from maa_harness.system.workers import worker_pool
from maa_harness.vectors import Case, Check, load_parameters

_TOO_WIDE = " Some MACs have more than eight digits, so words are held in more than 32 bits."


def examine(
    subject: Subject,
    cases: Sequence[Case],
    options: checking.Options | None = None,
    on_case: Callable[[], None] = lambda: None,
) -> SubjectResult:
    """`checking.check`, with a diagnosis."""
    options = options or checking.Options()
    known = options.known_failures.reasons if options.known_failures else {}
    observations: list[Observation] = []
    wide: list[Reply] = []
    failures: list[Check] = []

    def observe(case: Case, check: Check, reply: Reply, verdict: Status) -> None:
        is_wide = check.operation == "mac" and too_wide(reply) is not None
        wide.extend([reply] * is_wide)
        if verdict in ("failed", "error") and case.id not in known:
            failures.append(check)
        if (reply.status in ("ok", "refused") or is_wide) and case.id not in known:
            failed = verdict == "failed" or (is_wide and not check.matches(answer_in(reply) or ()))
            observations.append(Observation(case, check, answer_in(reply), failed))

    result = checking.check(subject, cases, options, on_case, observe)
    text = subject.implementation
    wants_stages = any(each.failed for each in observations)
    from_outside = functools.partial(_from_outside, subject, observations, options.timeout)
    if failures and options.finds_places and text and text.manifest.is_parsed:
        from maa_harness.faults.places.finding import find_places  # Imported late, as below.

        # Either diagnosis can take many seconds, so they go side by side.
        with worker_pool(1) as pool:
            outside = pool.submit(from_outside) if wants_stages else None
            inside = find_places(text, failures, cases, options)
            found = outside.result() if outside else None
        result = msgspec.structs.replace(
            result, diagnosis_places=inside.places, diagnosis_inside=inside.paragraphs
        )
    else:
        found = from_outside() if wants_stages else None
    if found is None:
        return result
    return msgspec.structs.replace(
        result,
        diagnosis=found.sentence + _TOO_WIDE * bool(wide),
        diagnosis_details=found.details,
        diagnosis_stages=found.stages,
        replay=found.replay or result.replay,
    )


def _from_outside(
    subject: Subject, observations: Sequence[Observation], timeout: float | None
) -> Diagnosis | None:
    # Imported late: a subject that passes does not wait for the catalogue.
    from maa_harness.faults.diagnosis import diagnose

    with subject.session() as session:
        witness = Questioner(session, timeout)
        return diagnose(observations, witness, load_parameters(), list(subject.arguments))
