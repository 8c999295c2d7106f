"""Every format is made again from stored/report.json, and they agree.

That file is from a real run on three samples and `lnt`, less what each case asks.
"""

import csv
import html
import json
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt
from msgspec.structs import replace

from maa_harness.report import tables, terminal
from maa_harness.report.as_json import read_report
from maa_harness.report.as_latex import to_latex
from maa_harness.report.headlines import headlines_of
from maa_harness.report.output import write_report
from maa_harness.report.table import Column, Table

STORED = Path(__file__).parent / "stored/report.json"
ENTRIES = json.loads(STORED.read_text())["implementations"]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("again")
    write_report(read_report(STORED), folder)
    return folder


def csv_rows(out, name):
    with (out / "tables" / f"{name}.csv").open() as file:
        return {row["Implementation"]: row for row in csv.DictReader(file)}


def cells(markup):
    """The texts of each row of each table."""
    return [
        [
            html.unescape(re.sub("<[^>]*>", "", cell)).strip()
            for cell in re.split("<t[dh]\\b[^>]*>", row)[1:]
        ]
        for row in re.findall(r"<tr>(.*?)(?=<tr|</tbody>|</thead>)", markup, re.S)
    ]


def test_the_csv_holds_the_numbers_of_the_json(out):
    size, sections, work = (csv_rows(out, name) for name in ("size", "sections", "work"))
    for entry in ENTRIES:
        name, lines = entry["name"], entry["size"]
        assert int(size[name]["In all lines"]) == lines["specification"] + lines["unreached"]
        assert float(work[name]["Calls per block"]) == entry["work"]["calls_per_block"]
        counted = [it[unit] for it in entry["excerpts"] for unit in ("lines", "tokens")]
        assert list(sections[name].values())[1:] == list(map(str, counted))
        assert len(counted) == 10


@pytest.mark.parametrize("name", ["size", "paper", "sections", "work", "speed", "as-written"])
def test_the_page_the_markdown_and_the_latex_show_the_same_rows(out, name):
    page = cells((out / "index.html").read_text())
    markdown = cells(MarkdownIt().enable("table").render((out / "report.md").read_text()))
    latex = (out / "tables" / f"{name}.tex").read_text().replace(r"\allowbreak{}", "")
    rows = list(tables.of_report(read_report(STORED))[name].texts())
    assert rows
    for row in rows:
        assert row in page
        assert row in markdown
        assert all(f" {cell} " in latex for cell in row if re.fullmatch(r"[\d,]+", cell))


def test_the_findings_are_the_same_wherever_they_are_shown(out, capsys):
    report = read_report(STORED)
    terminal.show(report)
    page, markdown = (html.unescape((out / it).read_text()) for it in ("index.html", "report.md"))
    for text in (page, markdown, capsys.readouterr().out):
        assert report.title in text
        assert all(card.detail in text for card in headlines_of(report))
        assert text.count("It rests on") == sum(bool(claim.compared) for claim in report.claims) > 1
        assert text.count(ENTRIES[0]["proofs"]["trusted"]) == 1
    suites = ElementTree.parse(out / "junit.xml").getroot()
    assert [suite.get("name") for suite in suites] == [entry["name"] for entry in ENTRIES]


def test_work_leads_the_speed_section_and_the_size_chart_has_both_parts(out):
    speed = (out / "index.html").read_text().partition('<section id="speed">')[2]
    assert re.findall(r'id="table-([\w-]+)"', speed)[:2] == ["work", "speed"]
    bars = (out / "charts/size.svg").read_text().count("fill-unreached")
    assert bars - 1 == sum(bool(entry["size"]["unreached"]) for entry in ENTRIES) > 0


@pytest.mark.thorough
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex")
def test_every_latex_table_compiles_and_fits_the_line(out, tmp_path):
    codes = [*range(32, 0x250), *range(0x391, 0x3CA), *range(0x2010, 0x2027), 0x4E2D, 0x1F600]
    names = ["".join(map(chr, codes[n : n + 3])) for n in range(0, len(codes), 3)]
    odd = Table("odd", "".join(names), [Column("A"), Column("B")], [[it, it] for it in names])
    (tmp_path / "odd.tex").write_text(to_latex(odd))
    long = [replace(it, name=f"{it.name} " * 12) for it in read_report(STORED).entries]
    (tmp_path / "long.tex").write_text(to_latex(tables.overview(long)))
    shutil.copytree(out / "tables", tmp_path, dirs_exist_ok=True)
    body = "".join(f"\\input{{{path.stem}}}\\clearpage\n" for path in tmp_path.glob("*.tex"))
    (tmp_path / "all.tex").write_text(
        f"\\documentclass{{article}}\\usepackage{{booktabs}}\\begin{{document}}{body}\\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    assert "Overfull" not in done.stdout
