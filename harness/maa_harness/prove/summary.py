"""The sentence that says how much of a MAC is proved. Each clause stands for one fact."""

from collections.abc import Mapping, Sequence

import msgspec

from maa_harness.compiler.front import languages
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.mac import LONGEST, MOST_UNROLLED
from maa_harness.prove.properties import Established
from maa_harness.prove.verdicts import PROPERTIES, Finding, Proofs, finding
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


def of(
    implementation: Implementation,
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
    is_library = not checker.text.requests
    trusted = _TRUSTED_OF_LIBRARIES if is_library else _TRUSTED
    if not is_library and languages.language_of(implementation.main_file()).is_equational:
        trusted = f"{_IN_ORDER}, {trusted}"
    proofs = Proofs(
        implementation.name,
        tuple(findings),
        tuple(parts),
        mac_lengths=None,
        trusted=trusted if any(each.verdict == "proved" for each in findings) else "",
    )
    if wrong := next((it for it in (*findings, *parts) if it.verdict == "refuted"), None):
        summary = f"Nothing is claimed of the whole MAC: it is refuted that {wrong.claim}."
    elif is_library:
        summary = _of_library(implementation, established)
    elif obstacle or not checker.accepted.mac:
        summary = "The MAC is not proved for any length."
    else:
        return _with_lengths(proofs, checker, contracts, implementation.manifest.limits)
    return msgspec.structs.replace(proofs, summary=summary)


def of_functions_alone(found: Finding, implementation: Implementation) -> Finding:
    """A library's adapter is not read, and may answer some input without the function."""
    if found.verdict != "proved":
        return found
    name = implementation.main_file().name
    detail = f"of the functions in {name}; the adapter's use of them is only tested"
    return msgspec.structs.replace(found, detail=detail)


def with_caveats(proofs: Proofs, caveats: Sequence[str]) -> Proofs:
    said = [proofs.summary, *(caveats if "proved" in proofs.verdicts else ())]
    return msgspec.structs.replace(proofs, summary=" ".join(said))


def of_problem(name: str, problem: str) -> Proofs:
    reason = "the implementation could not be read or built"
    names = (each for each in PROPERTIES if each not in ("external-c", "preconditions"))
    findings = tuple(finding(each, "not proved", reason) for each in names)
    summary = f"Nothing is proved: {reason}."
    return Proofs(name, findings, problem=problem, summary=summary, mac_lengths=None)


def of_unfinished(name: str, findings: Sequence[Finding], in_hand: str, why: str) -> Proofs:
    stopped = Finding("unfinished", "the rest", "not proved", f"{why}, with {in_hand} in hand")
    summary = f"Nothing is claimed of the whole MAC: {why}."
    trusted = _TRUSTED if any(each.verdict == "proved" for each in findings) else ""
    return Proofs(name, (*findings, stopped), summary=summary, mac_lengths=None, trusted=trusted)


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
