"""The report as one HTML page that loads nothing."""

from collections.abc import Sequence

from markupsafe import Markup

from maa_harness.report import tables
from maa_harness.report.chart_layout import Scale, linear_scale, log_scale
from maa_harness.report.charts import CHARTS, NARROW, WIDE
from maa_harness.report.headlines import headlines_of, is_specification
from maa_harness.report.highlighting import highlighted, typeset
from maa_harness.report.matrix import MARKS, matrix_of
from maa_harness.report.size_tables import section_titles
from maa_harness.report.templating import render
from maa_harness.study.model import Entry, Report

_FIRST_COMPARED = ("lnt", "lotos")


def to_html(report: Report) -> str:
    readable = [entry for entry in report.entries if entry.excerpts]
    entries = report.implementations
    return render(
        "page.html.j2",
        report=report,
        findings=headlines_of(report),
        tables=tables.of_report(report),
        groups=_by_group(entries),
        # A chart is drawn twice: shrunk to a phone, the wide one could not be read.
        charts={
            chart.name: [Markup(chart.svg(entries, width) or "") for width in (WIDE, NARROW)]
            for chart in CHARTS
        },
        is_specification=is_specification,
        lines_scale=_lines_scale(entries),
        work_scale=_work_scale(entries),
        matrix=matrix_of(report),
        marks=MARKS,
        readable=readable,
        sections=section_titles(readable),
        first_compared=_first_compared(readable),
        highlighted=highlighted,
        typeset=typeset,
        proved=[entry for entry in entries if entry.proofs],
    )


def _first_compared(entries: Sequence[Entry]) -> list[str]:
    """The user's texts if there are any, and otherwise the pair that the paper ends with."""
    ranked = sorted(
        entries, key=lambda it: (it.verdict == "fails", it.built_in, it.name not in _FIRST_COMPARED)
    )
    return [entry.name for entry in ranked[:2]]


def _by_group(entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """With one group and no heading, unless a study gave groups or there are many."""
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(entry.heading, []).append(entry)
    is_grouped = len(groups) > 2 or any(entry.group for entry in entries)
    return groups if is_grouped else {"": list(entries)}


def _lines_scale(entries: Sequence[Entry]) -> Scale:
    sizes = [entry.size for entry in entries if entry.size]
    return linear_scale(
        [it.specification + it.unreached + it.external for it in sizes] or [1], 0, 100
    )


def _work_scale(entries: Sequence[Entry]) -> Scale:
    calls = [max(entry.work.calls_per_block, 1) for entry in entries if entry.work]
    return log_scale([1, *calls], 0, 100)
