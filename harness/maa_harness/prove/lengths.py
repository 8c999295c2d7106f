"""Verdicts on the MAC itself: for one block, for every length, and on what is refused.

Where no summaries are found for its loops, the MAC is proved for as many blocks as can be unrolled.
"""

import functools
import time

import msgspec

from maa_harness.binding.bound import Binding
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.prove import properties, reference
from maa_harness.prove.attempt import Attempt
from maa_harness.prove.check.certificate import MacClaim
from maa_harness.prove.check.mac import LONGEST, MOST_UNROLLED
from maa_harness.prove.refute import counterexamples
from maa_harness.prove.refute.running import Disagreement
from maa_harness.prove.search.summaries import Gap, SummarySearch
from maa_harness.prove.verdicts import Finding, finding
from maa_harness.system.wording import count

# Induction is one proof, but of many steps.
_TIME_FOR_INDUCTION = 4


def one_block(attempt: Attempt, binding: Binding) -> Finding:
    started = time.monotonic()
    if (found := attempt.runner.test_coda()).verdict == "tested":
        reason = attempt.rests_on_refuted(binding.answer)
        found = finding("coda", "not proved", reason) if reason else _unrolled(attempt, binding, 1)
    return msgspec.structs.replace(found, seconds=time.monotonic() - started)


def any_length(attempt: Attempt, binding: Binding, *, limits_required: bool) -> list[Finding]:
    """The findings on the segment loop and, if there is one to give, on what is refused."""
    started, checker, runner = time.monotonic(), attempt.checker, attempt.runner
    if (tested := runner.test_segment_loop()).verdict != "tested":
        return [tested]
    if not checker.accepted.mac:
        return [finding("segment-loop", "not proved", "it is not proved even of one block")]
    attempt.begin("the search for the summaries of its loops", _TIME_FOR_INDUCTION)
    search, high = SummarySearch(checker), checker.constants.max_blocks
    gap = search.gap_in_macs(1, high)
    if gap and gap.lengths[:1] == (high,) and not limits_required:
        gap = search.gap_in_macs(1, high := high - 1)  # The standard lets it refuse that one.
    refusals = gap or search.gap_in_refusals(high + 1, LONGEST)
    if not gap:
        attempt.begin("the MAC of every length", _TIME_FOR_INDUCTION)
        claim = MacClaim(lengths=(1, high), refuses_others=not refusals, summaries=search.entries())
        objection = attempt.objection(functools.partial(checker.mac, claim))
        if objection and not refusals:
            refusals, claim = (
                Gap(objection, (0,)),
                msgspec.structs.replace(claim, refuses_others=False),
            )
            objection = attempt.objection(functools.partial(checker.mac, claim))
        gap = Gap(objection) if objection else None
    findings = (
        [_short_of_induction(attempt, binding, gap, tested)]
        if gap
        else properties.of_mac(checker)[1:]
    )
    findings[0] = msgspec.structs.replace(findings[0], seconds=time.monotonic() - started)
    if refusals and limits_required:
        wrong = runner.disagreement_at(
            [0, high + 1, *refusals.lengths] if not gap else [0, high + 1]
        )
        findings.append(wrong.finding("limits") if wrong else _unproved("limits", refusals))
    return findings


def _short_of_induction(attempt: Attempt, binding: Binding, gap: Gap, tested: Finding) -> Finding:
    if wrong := attempt.runner.disagreement_at(gap.lengths):
        return wrong.finding("segment-loop")
    for blocks in (2, 4, MOST_UNROLLED):
        if (found := _unrolled(attempt, binding, blocks)).verdict != "proved":
            break
    if found.verdict == "refuted":
        return found
    assert attempt.checker.accepted.mac
    up_to, unproved = attempt.checker.accepted.mac.lengths[1], _unproved("segment-loop", gap)
    so_far = f"proved up to {count(up_to, 'block')}, and tested {tested.detail}"
    verdict = unproved.verdict if up_to == MOST_UNROLLED else "not proved"
    return finding("segment-loop", verdict, f"{so_far}; {unproved.detail}")


def _unrolled(attempt: Attempt, binding: Binding, blocks: int) -> Finding:
    name, checker = "coda" if blocks == 1 else "segment-loop", attempt.checker
    attempt.begin(f"the MAC of {count(blocks, 'block')}")
    claim = MacClaim(lengths=(1, blocks))
    if not (objection := attempt.objection(functools.partial(checker.mac, claim))):
        return properties.of_mac(checker)[0]
    for length in range(blocks // 2 + 1, blocks + 1):
        if wrong := _counterexample(attempt, binding, length):
            return wrong.finding(name)
    return finding(name, "not proved", objection)


def _counterexample(attempt: Attempt, binding: Binding, blocks: int) -> Disagreement | None:
    attempt.begin(f"a search for a counterexample of {count(blocks, 'block')}")
    try:
        run = attempt.checker.run(counterexamples.mac_on_blocks(binding, blocks))
    except RunError:
        return None
    wanted = reference.mac(attempt.checker.constants, run.inputs[:2], run.inputs[2:])
    bad, shown = counterexamples.differs(run, (wanted,)), attempt.runner.mac_disagreement
    return counterexamples.confirmed(run, bad, shown, attempt.seconds)


def _unproved(name: str, gap: Gap) -> Finding:
    """Merely "tested", if all that is against it is a shape that induction cannot follow."""
    where = f" at {count(gap.lengths[0], 'block')}" if gap.lengths else ""
    detail = f"induction stopped{where}: {gap.reason}"
    return finding(name, "not proved" if gap.is_suspect else "tested", detail)
