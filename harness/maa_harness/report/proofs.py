"""The proofs, so that no cell and no sentence claims more than was shown."""

from collections.abc import Sequence

from maa_harness.prove.verdicts import PROPERTIES, Finding, Proofs, meaning_of_proved
from maa_harness.report.table import Column, Table, Value
from maa_harness.study.model import Entry
from maa_harness.system.wording import series

LENGTHS = "lengths in blocks for which the MAC is proved"


def _of(entries: Sequence[Entry]) -> dict[str, Proofs]:
    return {entry.name: entry.proofs for entry in entries if entry.proofs}


def by_claim(entries: Sequence[Entry]) -> dict[str, list[Finding | None]]:
    """Each subject's finding on each claim. A claim that is narrower for some has its own row."""
    proofs = _of(entries).values()
    findings = [finding for each in proofs for finding in each.findings]
    order = list(dict.fromkeys([*PROPERTIES, *(finding.name for finding in findings)]))
    findings.sort(key=lambda it: (order.index(it.name), it.claim != PROPERTIES.get(it.name)))
    return {
        claim: [next((it for it in each.findings if it.claim == claim), None) for each in proofs]
        for claim in dict.fromkeys(finding.claim for finding in findings)
    }


def lengths(proofs: Proofs) -> str | None:
    """None for a report from before they were recorded."""
    if isinstance(proofs.mac_lengths, tuple):
        low, high = proofs.mac_lengths
        return f"{low:,} only" if low == high else f"{low:,} to {high:,}"
    return "none" if proofs.mac_lengths is None else None


def table(entries: Sequence[Entry]) -> Table:
    proofs = _of(entries)
    ranges = [lengths(each) for each in proofs.values()]
    rows: list[list[Value]] = [[LENGTHS, *ranges]] if any(ranges) else []
    rows += [
        [claim, *(finding.verdict if finding else None for finding in findings)]
        for claim, findings in by_claim(entries).items()
    ]
    caption = (
        "What is proved for all inputs, given the contracts of any external C, and what is only "
        "tested. A dash marks a claim that is not made of that text"
    )
    return Table("proofs", caption, [Column(title) for title in ("Property", *proofs)], rows)


def summaries(entries: Sequence[Entry]) -> list[tuple[str, str]]:
    """Who, and how much is proved of them, without what `assumptions` says."""
    sharing: dict[str, list[str]] = {}
    for name, proofs in _of(entries).items():
        said = proofs.summary
        if trusted := proofs.trusted:
            said = said.replace(f", {trusted}.", ".").replace(f" {meaning_of_proved(trusted)}", "")
        if said:
            sharing.setdefault(said, []).append(name)
    return [(series(names), said) for said, names in sharing.items()]


def assumptions(entries: Sequence[Entry]) -> list[str]:
    sharing: dict[str, list[str]] = {}
    for name, proofs in _of(entries).items():
        if proofs.trusted:
            sharing.setdefault(proofs.trusted, []).append(name)
    return [
        f"{'Here' if len(sharing) == 1 else f'For {series(names)}'}, “proved” means {trusted}."
        for trusted, names in sharing.items()
    ]
