"""What was established about an implementation, property by property."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import msgspec

Verdict = Literal["proved", "tested", "not proved", "refuted"]

# Of several verdicts on one property, the last in this order stands.
_FROM_BEST: tuple[Verdict, ...] = ("proved", "tested", "not proved", "refuted")
_GIVEN = "given the contracts of "

# In the order of the matrix: a name, and the claim.
PROPERTIES = {
    "words": "those of CYC, AND, OR, XOR, ADD and Q that it has equal the reference",
    "mul1": "MUL1 equals the reference",
    "mul2": "MUL2 equals the reference",
    "mul2a": "MUL2A equals the reference",
    "pat": "PAT equals the reference",
    "byt": "BYT equals the reference",
    "step": "the main-loop step equals the reference",
    "prelude": "the prelude equals the reference",
    "mul1-congruent": "MUL1 is congruent to the product modulo 2^32 - 1",
    "mul2-congruent": "MUL2 is congruent to the product modulo 2^32 - 2",
    "mul2a-in-loop": "MUL2A equals MUL2 whenever the main loop calls it",
    "assertions": "no assertion or other run-time check in those functions can fail",
    "coda": "the MAC of a one-block message, coda included, equals the reference",
    "external-c": "the external C meets its contracts",
    "segment-loop": "the segment loop gives the reference's MAC",
    "preconditions": "every call that the MAC makes meets its primitive's precondition",
    "limits": "empty and over-long messages are refused",
}


class Finding(msgspec.Struct, frozen=True, omit_defaults=True):
    name: str  # A key of PROPERTIES, or for a part the function's name.
    claim: str
    verdict: Verdict
    detail: str = ""
    seconds: float = 0.0
    vector: str | None = None  # For a refutation: a vector file that shows it.


class Grounds(NamedTuple):
    """What every "proved" of one subject rests on. It is known before anything is proved."""

    trusted: str
    caveats: tuple[str, ...] = ()


class Proofs(msgspec.Struct, frozen=True, omit_defaults=True):
    name: str
    # A property that does not apply, such as `external-c` where there is none, is left out.
    findings: tuple[Finding, ...]
    # The inner functions that the driver file states a formula for.
    parts: tuple[Finding, ...] = ()
    # Why nothing could be established, if the implementation could not be read or built.
    problem: str | None = None
    seconds: float = 0.0
    # One sentence on how much is proved, and on what is trusted.
    summary: str = ""
    # Whether the whole MAC is proved, with no contract left merely tested.
    complete: bool = False
    # The least and the greatest length in blocks for which the MAC is proved, or None.
    mac_lengths: tuple[int, int] | msgspec.UnsetType | None = msgspec.UNSET
    # What "proved" takes on trust. The summary says it too.
    trusted: str = ""

    @property
    def verdicts(self) -> list[Verdict]:
        return [finding.verdict for finding in (*self.findings, *self.parts)]


def finding(name: str, verdict: Verdict, detail: str = "", seconds: float = 0.0) -> Finding:
    return Finding(name, PROPERTIES.get(name, ""), verdict, detail, seconds)


def meaning_of_proved(trusted: str) -> str:
    return f"Here “proved” means {trusted}."


def given_contracts(contracts: Sequence[str]) -> str:
    return _GIVEN + ", ".join(contracts) if contracts else ""


def weakest(name: str, findings: list[Finding]) -> Finding:
    """One finding on a property that holds if all of these do."""
    worst = max(findings, key=lambda each: _FROM_BEST.index(each.verdict))
    if worst.verdict == "proved":
        given = [it.detail.removeprefix(_GIVEN) for it in findings if it.detail.startswith(_GIVEN)]
        contracts = sorted({name for names in given for name in names.split(", ")})
        worst = msgspec.structs.replace(worst, detail=given_contracts(contracts) or worst.detail)
    seconds = sum(each.seconds for each in findings)
    return msgspec.structs.replace(worst, name=name, claim=PROPERTIES[name], seconds=seconds)
