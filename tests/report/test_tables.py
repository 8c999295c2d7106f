"""No cell says more than was shown."""

import csv
import io

from msgspec.structs import replace

from maa_harness.conformance.results import CaseResult
from maa_harness.prove.verdicts import PROPERTIES, Finding, Proofs, finding
from maa_harness.report import outcomes, tables
from maa_harness.report.as_html import to_html
from maa_harness.report.as_junit import to_junit
from maa_harness.report.as_markdown import to_markdown
from maa_harness.report.table_formats import to_csv
from maa_harness.study.model import Report


def report_of(*entries):
    return Report(exit_status=0, implementations=list(entries), groups=[])


def rows(name, *entries):
    return list(csv.DictReader(io.StringIO(to_csv(tables.of_report(report_of(*entries))[name]))))


def test_a_supplied_text_is_counted_as_the_paper_counted_its_own(entry):
    found = rows(
        "paper",
        entry("lnt", 204, style="LNT-17"),
        entry("L", 270, unreached=1060, style="LNT-17", built_in=False),
        entry("R", 900, unreached=675, style="REC-17", built_in=False),
        entry("V", 260, unreached=15, style="VDM-90", built_in=False),
    )
    columns = ("Style", "Our lines", "Paper's lines", "Supplied lines")
    assert [[row[title] for title in columns] for row in found] == [
        ["VDM-90", "", "275", "275"],
        ["REC-17, with tests", "", "1575", "1575"],
        ["LNT-17", "204", "268", "270"],
        ["LNT-17, with tests", "", "1334", "1330"],
    ]


def test_two_times_of_one_subject_come_with_their_lengths(entry):
    slow = entry("slow", ns=500, blocks=64).speed
    found = rows(
        "as-written",
        entry("a", speed_as_written=slow),
        entry("b", blocks=64, speed_as_written=slow),
    )
    assert [(it["As written: blocks"], it["Optimised: blocks"], it["Lengths"]) for it in found] == [
        ("64", "1000000", "differ"),
        ("64", "64", "same"),
    ]


def test_a_disturbed_subject_has_no_ratio_on_the_first_screen(entry):
    steady, noisy = (
        replace(it, speed=replace(it.speed, ratio_to_c=ratio))
        for it, ratio in ((entry("a"), 1.05), (entry("b", disturbed=True), 0.7))
    )
    found = rows("overview", steady, noisy)
    assert [(it["Ratio to c"], it["Timing"]) for it in found] == [("1.05", ""), ("", "disturbed")]
    first_screen = to_html(report_of(steady, noisy)).partition("</section>")[0]
    assert "1.05" in first_screen
    assert "0.700" not in first_screen


def test_a_narrower_claim_has_its_own_row_and_assumptions_are_said_once(entry):
    def proved(name, words, high, *more):
        said = {"summary": f"Up to {high}, trusting the moon.", "trusted": "trusting the moon"}
        return entry(name, proofs=Proofs(name, (words, *more), mac_lengths=(1, high), **said))

    entries = [
        proved("all", finding("words", "proved"), 999_999),
        proved(
            "few", Finding("words", "XOR is right", "proved"), 1, Finding("x", "more", "tested")
        ),
    ]
    assert [list(row.values()) for row in rows("proofs", *entries)] == [
        ["lengths in blocks for which the MAC is proved", "1 to 999,999", "1 only"],
        [PROPERTIES["words"], "proved", ""],
        ["XOR is right", "", "proved"],
        ["more", "", "tested"],
    ]
    for text in (to_html(report_of(*entries)), to_markdown(report_of(*entries))):
        assert text.count("trusting the moon") == 1
        assert "Up to 999999." in text
        assert "XOR is right" in text


def test_every_format_says_what_confirmed_a_text_or_that_nothing_did(entry):
    entries = [entry("rules", language="rec", confirmed_by=("Maude 9 ran it",)), entry("lnt")]
    assert [row["Confirmed by"] for row in rows("confirmation", *entries)] == [
        "Maude 9 ran it",
        "none",
    ]
    for render in (to_html, to_markdown, to_junit):
        text = render(report_of(*entries))
        assert "Maude 9 ran it" in text
        assert "no outside tool confirmed" in text.lower()
    assert "has ever confirmed our reading of LNT:" in to_html(report_of(*entries))


def test_what_a_verdict_depends_on_is_not_folded_away(entry):
    cases = [CaseResult("a", "unsupported", "does not offer q")]
    cases += [CaseResult(name, "unsupported", "it is left open") for name in "bc"]
    subject = entry("bits", notes=("bound by name: x", "bit order: least-first"), exceptions=cases)
    assert outcomes.all_provisos([subject]) == [
        "bits: bit order: least-first; 2 unsupported: it is left open."
    ]
    assert "1 unsupported: it does not offer q. Only mac is required." in outcomes.notes([subject])
    row, _, rest = to_html(report_of(subject)).partition("</table>")
    assert "bound by name: x" in row
    assert "bound by name: x" not in rest
    assert "least-first" in rest
