"""Printing what `maa prove` and `maa certify` have shown."""

import textwrap
from collections.abc import Sequence

import msgspec

from maa_harness.prove.verdicts import Finding, Proofs, Verdict
from maa_harness.report.console import print_line

_STYLES: dict[Verdict, str] = {
    "proved": "green",
    "tested": "",
    "not proved": "yellow",
    "refuted": "bold red",
}
_INDENT = " " * 14


def print_proofs(results: Sequence[Proofs], *, as_json: bool) -> None:
    if as_json:
        document = msgspec.json.encode({"format": 1, "implementations": results})
        print(msgspec.json.format(document).decode())
    else:
        for proofs in results:
            _show(proofs)


def _show(proofs: Proofs) -> None:
    print_line(f"{proofs.name}: {proofs.summary}", "bold")
    if proofs.problem:
        print_line(textwrap.indent(proofs.problem, "  "), "red")
    else:
        counts = [f"{n} {verdict}" for verdict in _STYLES if (n := proofs.verdicts.count(verdict))]
        print_line(f"{proofs.name}: {', '.join(counts)} ({proofs.seconds:.1f} s)")
        vectors_shown: set[str] = set()
        for finding in (*proofs.parts, *proofs.findings):
            _show_finding(finding, vectors_shown)
    print_line()


def _show_finding(finding: Finding, vectors_shown: set[str]) -> None:
    brief = finding.verdict in ("proved", "tested")
    remark = f", {finding.detail}" if brief and finding.detail else ""
    print_line(f"  {finding.verdict:<12}{finding.claim}{remark}", _STYLES[finding.verdict])
    if not brief:
        print_line(textwrap.indent(finding.detail, _INDENT))
    if finding.vector and finding.vector not in vectors_shown:
        vectors_shown.add(finding.vector)
        print_line(f"{_INDENT}As a vector file, for `maa check --vectors`:")
        print_line(textwrap.indent(finding.vector.rstrip(), _INDENT + "  "))
