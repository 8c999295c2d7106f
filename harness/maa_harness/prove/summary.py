"""The sentence that says how much of a MAC is proved. Each clause stands for one fact."""

from collections.abc import Mapping, Sequence

import msgspec

from maa_harness.compiler.front import languages
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.mac import LONGEST, MOST_UNROLLED
from maa_harness.prove.properties import Established
from maa_harness.prove.texts import ReadText
from maa_harness.prove.verdicts import (
    PROPERTIES,
    Finding,
    Grounds,
    Proofs,
    finding,
    meaning_of_proved,
)
from maa_harness.subjects.implementation import Implementation
from maa_harness.system.wording import count, series

_TRUSTED = (
    "trusting our compiler and checker, z3 and the C compiler, and given enough memory and stack"
)
# REC and LOTOS let any rule that applies be taken. Nothing is proved of the other choices.
_IN_ORDER = "taking the first rule that applies"
_TRUSTED_OF_LIBRARIES = (
    "trusting our reading of the language, our checker and z3, "
    "and that the rest of the program leaves them alone"
)


def grounds_of(implementation: Implementation, read: ReadText) -> Grounds:
    if not read.binding:
        return Grounds(_TRUSTED_OF_LIBRARIES)
    is_ordered = languages.language_of(implementation.main_file()).is_equational
    return Grounds(f"{_IN_ORDER}, " * is_ordered + _TRUSTED, tuple(read.caveats))


def of(
    implementation: Implementation,
    read: ReadText,
    checker: Checker,
    findings: Sequence[Finding],
    parts: Sequence[Finding],
    established: Mapping[str, Established],
    *,
    contracts: str = "tested",
    obstacle: str | None = None,
) -> Proofs:
    """With an obstacle, what the checker has accepted need not hold of the program that runs."""
    if obstacle:
        findings, parts = (_withdrawn(each, obstacle) for each in (findings, parts))
    if is_library := not read.binding:
        findings = [of_functions_alone(each, implementation) for each in findings]
    grounds = grounds_of(implementation, read)
    proofs = Proofs(
        implementation.name,
        tuple(findings),
        tuple(parts),
        mac_lengths=None,
        trusted=grounds.trusted,
    )
    if wrong := next((it for it in (*findings, *parts) if it.verdict == "refuted"), None):
        summary = f"Nothing is claimed of the whole MAC: it is refuted that {wrong.claim}."
    elif is_library:
        summary = _of_library(implementation, established)
    elif obstacle or not checker.accepted.mac:
        summary = "The MAC is not proved for any length."
    else:
        proofs = _with_lengths(proofs, checker, contracts, implementation.manifest.limits)
        summary = proofs.summary
    return _on_grounds(proofs, summary, grounds)


def of_functions_alone(found: Finding, implementation: Implementation) -> Finding:
    """A library's adapter is not read, and may answer some input without the function."""
    if found.verdict != "proved":
        return found
    name = implementation.main_file().name
    detail = f"of the functions in {name}; the adapter's use of them is only tested"
    return msgspec.structs.replace(found, detail=detail)


def of_problem(name: str, problem: str) -> Proofs:
    reason = "the implementation could not be read or built"
    names = (each for each in PROPERTIES if each not in ("external-c", "preconditions"))
    findings = tuple(finding(each, "not proved", reason) for each in names)
    summary = f"Nothing is proved: {reason}."
    return Proofs(name, findings, problem=problem, summary=summary, mac_lengths=None)


def of_unfinished(
    name: str, grounds: Grounds, findings: Sequence[Finding], in_hand: str, why: str
) -> Proofs:
    stopped = Finding("unfinished", "the rest", "not proved", f"{why}, with {in_hand} in hand")
    proofs = Proofs(name, (*findings, stopped), mac_lengths=None)
    return _on_grounds(proofs, f"Nothing is claimed of the whole MAC: {why}.", grounds)


def _on_grounds(proofs: Proofs, summary: str, grounds: Grounds) -> Proofs:
    """However little is proved, the summary says all that it rests on."""
    if "proved" not in proofs.verdicts:
        return msgspec.structs.replace(proofs, summary=summary, trusted="")
    unsaid = [] if grounds.trusted in summary else [meaning_of_proved(grounds.trusted)]
    summary = " ".join([summary, *unsaid, *grounds.caveats])
    return msgspec.structs.replace(proofs, summary=summary, trusted=grounds.trusted)


def _with_lengths(proofs: Proofs, checker: Checker, contracts: str, limits: str) -> Proofs:
    claim, requests = checker.accepted.mac, checker.text.requests
    assert claim and requests
    is_assumed = bool(checker.text.assumptions(requests.accepts, requests.mac))
    unit, high = "block" if requests.element_bits == 32 else "whole block", claim.lengths[1]
    is_long_enough = high == checker.constants.max_blocks or limits != "required"
    complete = claim.refuses_others and is_long_enough and not is_assumed
    lengths = f"for every key and 1 to {count(high, unit)}"
    if high <= MOST_UNROLLED:
        what = f"The MAC is proved up to {count(high, unit)} only"
    elif not claim.refuses_others:
        what = f"The MAC is proved {lengths}, but not that other lengths are refused"
    else:
        what = f"The {'whole ' * complete}MAC is proved, {lengths}, and so is the refusal of "
        what += f"other lengths that an engine holds ({LONGEST:,} blocks)"
    given = f"on the {contracts} contracts of its external C, " if is_assumed else ""
    summary = f"{what}, {given}{proofs.trusted}."
    if requests.element_bits != 32:
        summary += " Nothing is proved of a message that ends in part of a block."
    return msgspec.structs.replace(
        proofs, summary=summary, complete=complete, mac_lengths=claim.lengths
    )


def _of_library(implementation: Implementation, established: Mapping[str, Established]) -> str:
    if not (proved := [name for name, it in established.items() if it.equals.verdict == "proved"]):
        return "Nothing is proved: our compiler does not read this text, so it is only tested."
    return (
        f"The MAC is only tested, but the functions of {implementation.main_file().name} for "
        f"{series(proved)} are proved, {_TRUSTED_OF_LIBRARIES}. "
        "That the adapter answers from them is only tested."
    )


def _withdrawn(findings: Sequence[Finding], obstacle: str) -> list[Finding]:
    return [
        msgspec.structs.replace(each, verdict="not proved", detail=obstacle)
        if each.verdict == "proved"
        else each
        for each in findings
    ]
