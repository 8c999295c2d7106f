"""From what is established of each operation to a verdict on each property.

An equality, such as "MUL1 equals the reference's", takes the weakest verdict among its operations.
A theorem, such as "MUL1 is congruent to the product", is proved of the reference alone, and takes
the weakest verdict among the equalities that carry it over.
"""

import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import msgspec

from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.mac import MOST_UNROLLED
from maa_harness.prove.check.operations import DEFICITS
from maa_harness.prove.check.text import Refused
from maa_harness.prove.refute.running import Disagreement
from maa_harness.prove.verdicts import Finding, finding, given_contracts, weakest
from maa_harness.system.wording import series

_EQUALITIES = {
    "words": ("cyc", "and", "or", "xor", "add", "q"),
    "mul1": ("mul1",),
    "mul2": ("mul2",),
    "mul2a": ("mul2a",),
    "pat": ("pat",),
    "byt": ("byt",),
    "step": ("step",),
    "prelude": ("prelude", "expand"),
}
# A specification need not offer these as functions of their own.
OPTIONAL = frozenset((*_EQUALITIES["words"], "expand"))
OPERATORS = ("and", "or", "xor", "add")
ORDER = [name for names in _EQUALITIES.values() for name in names]


@dataclass(frozen=True)
class Established:
    """Of one operation."""

    equals: Finding
    cannot_fail: Finding
    disagreement: Disagreement | None = None
    # For the step: that one operand of each call of MUL2A is below 2^31.
    small_operands: Finding | None = None
    # What is shown holds only where the function's own precondition does.
    is_narrowed: bool = False


def proved(name: str, checker: Checker) -> Established:
    """Of an operation that the checker has accepted."""
    shown = checker.equalities[name]
    done = finding(
        name, "proved", given_contracts(checker.text.assumptions(checker.text.operations[name]))
    )
    unproved = finding(name, "not proved", "the operands of MUL2A were not shown to be small")
    small = done if shown.has_small_operands else unproved
    return Established(done, done, small_operands=small, is_narrowed=shown.is_narrowed)


def of_mac(checker: Checker) -> list[Finding]:
    """What the checker has accepted: of one block, of the segment loop, and of the limits."""
    claim, requests = checker.accepted.mac, checker.text.requests
    if not claim or not requests:
        return []
    given = given_contracts(checker.text.assumptions(requests.accepts, requests.mac))
    loop = finding("segment-loop", "proved", given)
    loop = msgspec.structs.replace(
        loop, claim=f"{loop.claim}, for 1 to {claim.lengths[1]:,} blocks"
    )
    return [
        finding("coda", "proved", given),
        *[loop] * (claim.lengths[1] > MOST_UNROLLED),
        *[finding("limits", "proved", given)] * claim.refuses_others,
    ]


def equalities(established: Mapping[str, Established], but: Collection[str] = ()) -> list[Finding]:
    """Those that do not wait for any of the operations in `but`."""
    return [
        _equality(name, present)
        for name, operations in _EQUALITIES.items()
        if (present := {each: established[each] for each in operations if each in established})
        and not any(each in but for each in operations)
    ]


def conclude(established: Mapping[str, Established], checker: Checker) -> list[Finding]:
    findings = equalities(established)
    findings += [
        _narrowed(_congruence(name, established[name], checker), {name: established[name]})
        for name in DEFICITS
        if name in established
    ]
    if established.keys() >= {"mul2", "mul2a", "step"}:
        in_loop = _mul2a_in_loop(established, checker)
        findings.append(_narrowed(in_loop, {it: established[it] for it in ("mul2", "step")}))
    if established:
        checks = [each.cannot_fail for each in established.values()]
        findings.append(_narrowed(_untimed(weakest("assertions", checks)), established))
    return findings


def calls_meet_preconditions(
    established: Mapping[str, Established], findings: Sequence[Finding], checker: Checker
) -> list[Finding]:
    """A broken precondition is a failure, and the segment loop is proved only if it has none."""
    if not (narrowed := [name.upper() for name, each in established.items() if each.is_narrowed]):
        return []
    claim = f"every call of {series(narrowed)} that the MAC makes meets its precondition"
    for loop in findings:
        # A message of another length, even one that is refused, may make other calls.
        if loop.name == "segment-loop" and loop.verdict == "proved" and checker.accepted.mac:
            claim += f", for 1 to {checker.accepted.mac.lengths[1]:,} blocks"
        if loop.name == "segment-loop" and loop.verdict in ("proved", "tested"):
            return [Finding("preconditions", claim, loop.verdict, loop.detail)]
    return [Finding("preconditions", claim, "not proved", "it rests on the segment loop")]


def _equality(name: str, present: Mapping[str, Established]) -> Finding:
    """The claim names only the operations that the verdict is about."""
    found = weakest(name, [each.equals for each in present.values()])
    if name == "words":
        about = [it.upper() for it, each in present.items() if each.equals.verdict == found.verdict]
        about = about if found.verdict == "refuted" else [each.upper() for each in present]
        claim = f"{series(about)} {'equals' if len(about) == 1 else 'equal'} the reference"
        found = msgspec.structs.replace(found, claim=claim)
    elif list(present) == ["expand"]:
        found = msgspec.structs.replace(found, claim="the prelude after BYT equals the reference")
    return _narrowed(found, present)


def _narrowed(found: Finding, premises: Mapping[str, Established]) -> Finding:
    if not (names := [name.upper() for name, each in premises.items() if each.is_narrowed]):
        return found
    claim = f"{found.claim}, where the precondition of {series(names)} holds"
    return msgspec.structs.replace(found, claim=claim)


def _congruence(operation: str, established: Established, checker: Checker) -> Finding:
    name, wrong = f"{operation}-congruent", established.disagreement
    if wrong and wrong.reply.status == "ok":
        x, y = wrong.check.inputs
        if (x * y - wrong.reply.values[0]) % (2**32 - DEFICITS[operation]):
            return wrong.finding(name)
    premises = {operation: established.equals}
    return _follows(name, premises, checker, operation)


def _mul2a_in_loop(established: Mapping[str, Established], checker: Checker) -> Finding:
    premises = {name: established[name].equals for name in ("mul2", "mul2a", "step")}
    if small := established["step"].small_operands:
        premises["the operands"] = small
    return _follows("mul2a-in-loop", premises, checker, "mul2a")


def _follows(name: str, premises: Mapping[str, Finding], checker: Checker, theorem: str) -> Finding:
    """A theorem about the reference is worth as much as the equalities that carry it over."""
    for premise, found in premises.items():
        if found.verdict == "refuted":
            return finding(name, "not proved", f"it rests on {premise}, which is refuted")
    started = time.monotonic()
    try:
        checker.theorem(theorem)
    except Refused as reason:
        return finding(name, "not proved", str(reason))
    found = weakest(name, list(premises.values()))
    return msgspec.structs.replace(found, seconds=time.monotonic() - started)


def _untimed(found: Finding) -> Finding:
    return msgspec.structs.replace(found, seconds=0.0)
