"""The sentence that says how much of a MAC is proved. Each clause stands for one fact."""

from collections.abc import Sequence

from maa_harness.prove.all_lengths import LONGEST
from maa_harness.prove.verdicts import Finding, Proofs
from maa_harness.wording import count, series

_TRUSTED = (
    "trusting our compiler and prover, z3 and the C compiler, and given enough memory and stack"
)
_TRUSTED_OF_PROGRAMS = "trusting our reading of the language, our prover and z3"


def of_specification(
    name: str,
    findings: Sequence[Finding],
    parts: Sequence[Finding],
    *,
    up_to: int,
    rests_on_contracts: bool,
) -> Proofs:
    """The MAC is proved for 1 to `up_to` blocks, unless something is refuted."""
    shown = (name, tuple(findings), tuple(parts))
    if (refutation := _refutation([*findings, *parts])) or not up_to:
        summary = refutation or "The MAC is not proved for any length."
        trusted = _TRUSTED if any(each.verdict == "proved" for each in findings) else ""
        return Proofs(*shown, summary=summary, mac_lengths=None, trusted=trusted)
    proved = {each.name for each in findings if each.verdict == "proved"}
    complete = proved >= {"segment-loop", "limits"} and not rests_on_contracts
    lengths = f"for every key and 1 to {up_to:,} blocks"
    if "segment-loop" not in proved:
        what = f"The MAC is proved up to {count(up_to, 'block')} only"
    elif "limits" not in proved:
        what = f"The MAC is proved {lengths}, but not that other lengths are refused"
    else:
        what = f"The {'whole ' * complete}MAC is proved, {lengths}, and so is the refusal of "
        what += f"other lengths that an engine holds ({LONGEST:,} blocks)"
    given = "on the tested contracts of its external C, " if rests_on_contracts else ""
    summary = f"{what}, {given}{_TRUSTED}."
    return Proofs(
        *shown, summary=summary, complete=complete, mac_lengths=(1, up_to), trusted=_TRUSTED
    )


def of_program(name: str, findings: Sequence[Finding], proved: Sequence[str], file: str) -> Proofs:
    summary = "Nothing is proved: our compiler does not read this text, so it is only tested."
    trusted = _TRUSTED_OF_PROGRAMS if proved else ""
    if proved:
        summary = (
            f"The MAC is only tested, but the functions of {file} for {series(proved)}, which "
            f"the adapter was seen to answer from, are proved, {trusted}."
        )
    summary = _refutation(findings) or summary
    return Proofs(name, tuple(findings), summary=summary, mac_lengths=None, trusted=trusted)


def _refutation(findings: Sequence[Finding]) -> str | None:
    wrong = next((each for each in findings if each.verdict == "refuted"), None)
    return (
        f"Nothing is claimed of the whole MAC: it is refuted that {wrong.claim}." if wrong else None
    )
