"""A subject's words stay text in every format, and this machine's paths stay out."""

import csv
import io
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from maa_harness.conformance.results import CaseResult
from maa_harness.faults.catch_records import Catch, VectorMeasure
from maa_harness.measure.records import Excerpt
from maa_harness.prove.verdicts import PROPERTIES, Proofs, finding
from maa_harness.report.as_html import to_html
from maa_harness.report.as_json import read_report
from maa_harness.report.as_junit import to_junit
from maa_harness.report.as_latex import to_latex
from maa_harness.report.chart_layout import Box, log_scale, place_labels
from maa_harness.report.charts import CHARTS
from maa_harness.report.output import write_report
from maa_harness.report.path_redaction import without_paths
from maa_harness.report.table import Column, Table
from maa_harness.report.table_formats import to_csv, to_markdown
from maa_harness.study.claims import risks_of_external_c
from maa_harness.study.model import CaseGroup, CaseInfo, Report
from maa_harness.system import wording
from maa_harness.system.errors import InputError

AWKWARD = "=<i>a</i>|*b* [c](d) &amp; \\e{_f_} $1 50% #~^`"


def test_the_side_by_side_view_starts_with_mul1_whatever_a_manifests_order(entry):
    excerpts = [Excerpt(name, "maa.lnt", ["x"], 1, 1) for name in ("extra", "byt", "mul1")]
    subject = entry("mine", excerpts=excerpts)
    page = to_html(Report(exit_status=0, implementations=[subject], groups=[]))
    assert re.findall(r"(MUL1|BYT|extra)\s*</span></label>", page) == ["MUL1", "BYT", "extra"]


def report_with(entry, text):
    failure = CaseResult(text, "failed", text)
    said = {"problems": (text,), "notes": (text,), "diagnosis": text, "engine": text}
    subject = entry(
        text, verdict="fails", exceptions=[failure], title=text, calls=5, group=text, **said
    )
    group = CaseGroup(text, "user", [CaseInfo(text, text, (text,))])
    return Report(exit_status=1, implementations=[subject], groups=[group], title=text)


@settings(max_examples=25)
@given(st.text(min_size=1))
def test_xml_is_well_formed_whatever_was_said(entry, text):
    report = report_with(entry, text)
    assert ElementTree.fromstring(to_junit(report)).get("failures") == "1"
    for chart in CHARTS:
        assert ElementTree.fromstring(chart.svg(report.implementations)).tag.endswith("svg")


def test_html_and_markdown_show_markup_as_text(entry, tmp_path):
    write_report(report_with(entry, AWKWARD), tmp_path)
    markdown = MarkdownIt().enable("table").render((tmp_path / "report.md").read_text())
    for html in (markdown, (tmp_path / "index.html").read_text()):
        assert "<i>a" not in html
        assert "=&lt;i&gt;a&lt;/i&gt;|*b* [c](d) &amp;amp; \\e{_f_} $1 50% #~^`" in html
    assert "<em>" not in markdown


def test_tables_keep_a_cell_as_text():
    table = Table("t", "T", [Column("A"), Column("B", wording.duration, "ns")], [[AWKWARD, 1500]])
    assert list(csv.reader(io.StringIO(to_csv(table)))) == [
        ["A", "B (ns)"],
        [f"'{AWKWARD}", "1500"],
    ]
    assert MarkdownIt().enable("table").render(to_markdown(table)).count("<td") == 2
    row = to_latex(table).partition("\\midrule")[2].splitlines()[1]
    assert row.endswith(r" & \raggedleft 1.50 $\mu$s \tabularnewline")
    assert not re.search(r"(?<!\\)[&%$#_]|[<>|~^]|\\e", row.rpartition(" & ")[0])


def test_a_long_latex_table_is_cut_into_pages_and_loses_no_row():
    rows = [[f"row{number}", "some words " * (number % 9)] for number in range(120)]
    _, *pages = to_latex(Table("t", "T", [Column("A"), Column("B")], rows)).split("\\toprule")
    names = [re.findall(r"row\d+", page) for page in pages]
    assert [name for page in names for name in page] == [name for name, _ in rows]
    assert max(map(len, names)) < 40
    assert all("\\raggedright A &" in page for page in pages)


def test_backticks_in_a_note_become_code_and_the_rest_stays_text(entry):
    subject = entry("a", notes=("see `maa <init>` & <b>",))
    page = to_html(Report(exit_status=0, implementations=[subject], groups=[]))
    assert "see <code>maa &lt;init&gt;</code> &amp; &lt;b&gt;" in page


@pytest.mark.parametrize(
    ("said", "written"),
    [
        ("/srv/me/lnt/maa.lnt:3:1: error", ".../maa.lnt:3:1: error"),
        (f"cannot start '{Path.cwd()}/a/b.out'", "cannot start '.../b.out'"),
        ("node --require=/opt/x/y.js a/b/c", "node --require=.../y.js a/b/c"),
        ("see https://example.org/a/b and/or 1/2/3", "see https://example.org/a/b and/or 1/2/3"),
    ],
)
def test_paths_lose_their_folders(entry, said, written):
    assert without_paths(report_with(entry, said)) == report_with(entry, written)


def test_names_stay_distinct_without_their_folders(entry):
    report = Report(exit_status=0, implementations=[entry("/a/x"), entry("/b/x")], groups=[])
    assert [each.name for each in without_paths(report).entries] == [".../x", ".../x (2)"]


def test_a_chart_of_an_earlier_run_does_not_outlive_its_data(entry, tmp_path):
    write_report(report_with(entry, "a"), tmp_path)
    (tmp_path / "charts" / "mine.svg").write_text("kept")
    assert (tmp_path / "charts" / "speed.svg").exists()
    write_report(Report(exit_status=0, implementations=[], groups=[]), tmp_path)
    assert [path.name for path in (tmp_path / "charts").iterdir()] == ["mine.svg"]


def test_the_page_stays_small_with_many_cases_and_still_shows_a_late_failure(entry):
    cases = [CaseInfo(f"case-{number}") for number in range(20_000)]
    subject = entry("a", exceptions=[CaseResult("case-19999", "failed", "the last one")])
    groups = [CaseGroup("Mine", "user", cases)]
    page = to_html(Report(exit_status=1, implementations=[subject], groups=groups))
    assert len(page) < 200_000
    assert "a: the last one" in page


def test_what_only_some_subjects_have_leaves_a_gap_for_the_others(entry, tmp_path):
    def subject(name, section, *findings):
        excerpt = Excerpt(section, "a.lnt", [f"text of {name}"], 1, 3)
        return entry(name, excerpts=[excerpt], proofs=Proofs(name, findings))

    entries = [
        subject("a", "mul1", finding("mul1", "proved"), finding("external-c", "tested")),
        subject("b", "byt", finding("mul1", "refuted", "on X = 1")),
    ]
    write_report(Report(exit_status=1, implementations=entries, groups=[]), tmp_path)
    rows = csv.reader((tmp_path / "tables" / "proofs.csv").read_text().splitlines())
    cells = {claim: verdicts for claim, *verdicts in rows}
    assert cells[PROPERTIES["mul1"]] == ["proved", "refuted"]
    assert cells[PROPERTIES["external-c"]] == ["tested", ""]
    page = (tmp_path / "index.html").read_text()
    assert "on X = 1" in page
    assert page.count("has no such part") == 2


def test_a_surviving_mutant_is_shown_as_such(tmp_path):
    found = (
        Catch("message-backwards", "fault", "message", "reversed", None, "d1"),
        Catch("m1", "mutant", "operator", "+ to -", "p1", "d1"),
        Catch("m2", "mutant", "operator", "+ to |", None, None, equivalent="the bits are disjoint"),
        Catch("m3", "mutant", "operator", "< to <=", None, None),
    )
    measure = VectorMeasure(found, 10, 700)
    write_report(Report(exit_status=0, implementations=[], groups=[], catches=measure), tmp_path)
    assert "Mutants: operator,3,1,1,1,1" in (tmp_path / "tables" / "catches.csv").read_text()
    for name in ("index.html", "report.md"):
        assert "1 shown to be equivalent; 1 left unexplained." in (tmp_path / name).read_text()
    assert (
        "The published vectors miss it, and the derived ones catch it."
        in risks_of_external_c(measure)[0]
    )


def test_another_format_is_refused(tmp_path):
    (tmp_path / "r.json").write_text('{"format": 2, "implementations": []}')
    with pytest.raises(InputError, match="not a report of format 1"):
        read_report(tmp_path / "r.json")


@given(st.lists(st.floats(1e-3, 1e12), min_size=1))
def test_a_logarithmic_axis_holds_its_values(values):
    scale = log_scale(values, 100, 700)
    assert all(100 < scale(value) < 700 for value in values)
    assert len(scale.ticks) >= 2


def test_labels_of_marks_in_one_spot_do_not_overlap():
    labels = place_labels([(f"name-{n}", 200, 200) for n in range(6)], Box(0, 0, 400, 400))
    boxes = [label.box for label in labels]
    assert not any(a.overlap(b) for i, a in enumerate(boxes) for b in boxes[:i])
