"""Comparing answers with what the vectors expect. An adapter never sees an expected value."""

from collections.abc import Sequence
from dataclasses import dataclass

from maa_harness.conformance.protocol import Reply, Request, format_results
from maa_harness.conformance.results import CaseResult, Mismatch, Status
from maa_harness.vectors import Case, Check, Demand
from maa_harness.vectors.requests import spell_request

_MAX_MISMATCHES = 10

# A case takes the first of these that any of its checks has.
_PRECEDENCE: tuple[Status, ...] = ("error", "failed", "missed_recommendation", "unsupported")


@dataclass(frozen=True)
class Standard:
    """How much latitude a subject has where the sources leave room."""

    must_refuse: bool  # An empty or over-long message.
    must_reach_limit: bool  # A message of exactly the greatest length.
    # A specification may simply have no value for a message that the standard gives none.
    may_be_undefined: bool = False

    def verdict(self, check: Check, reply: Reply) -> Status:
        is_undefined = reply.status == "error" and check.demand is Demand.REFUSAL
        if is_undefined and self.may_be_undefined and not self.must_refuse:
            return "missed_recommendation"
        if reply.misbehaved:
            return "error"
        if reply.status == "unsupported":
            return "unsupported"
        if check.demand is Demand.REFUSAL:
            if reply.status == "refused":
                return "passed"
            return "failed" if self.must_refuse else "missed_recommendation"
        if reply.status == "refused":
            excused = check.demand is Demand.RESULT_OR_REFUSAL and not self.must_reach_limit
            return "passed" if excused else "failed"
        return "passed" if check.matches(reply.values) else "failed"

    def judge(self, case: Case, replies: Sequence[Reply], seconds: float) -> CaseResult:
        """`replies` stops short of the case's checks only after one that misbehaved."""
        verdicts = list(map(self.verdict, case.checks, replies))
        status: Status = next((each for each in _PRECEDENCE if each in verdicts), "passed")
        if status == "passed":
            return CaseResult(case.id, status, seconds=seconds)
        culprits = [index for index, verdict in enumerate(verdicts) if verdict == status]
        if status == "unsupported":
            names = dict.fromkeys(case.checks[index].operation for index in culprits)
            reason = replies[culprits[0]].detail if list(names) == ["mac"] else ""
            detail = reason or f"does not offer {', '.join(names)}"
            return CaseResult(case.id, status, detail, (), seconds)
        mismatches = tuple(
            _mismatch(index, case.checks[index], replies[index])
            for index in culprits[:_MAX_MISMATCHES]
        )
        first = mismatches[0]
        detail = f"expected {first.expected}, got {first.actual}"
        if status == "error":
            detail = first.actual
        elif len(case.checks) > 1:
            detail += f" ({len(culprits)} of {len(case.checks)} checks differ)"
        return CaseResult(case.id, status, detail, mismatches, seconds)


def _mismatch(index: int, check: Check, reply: Reply) -> Mismatch:
    refusal = check.demand is Demand.REFUSAL
    expected = "a refusal" if refusal else format_results(check.operation, check.expected)
    actual = reply.text(check.operation)
    request = spell_request(check) if reply.misbehaved else str(Request.of(check))
    return Mismatch(index, check.label, request, expected, actual, reply)
