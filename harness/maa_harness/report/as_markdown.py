"""The report as Markdown, for reading in a repository."""

from markupsafe import Markup

from maa_harness.report import tables
from maa_harness.report.charts import CHARTS
from maa_harness.report.headlines import headlines_of
from maa_harness.report.table_formats import to_markdown as table_to_markdown
from maa_harness.report.templating import render
from maa_harness.study.model import Report


def to_markdown(report: Report) -> str:
    return render(
        "report.md.j2",
        report=report,
        findings=headlines_of(report),
        tables=tables.of_report(report),
        as_table=lambda table: Markup(table_to_markdown(table)),
        charts={chart.name: chart for chart in CHARTS if chart.svg(report.implementations)},
    )
