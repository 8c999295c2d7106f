"""Writing a report's files into a folder."""

import contextlib
import os
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from maa_harness.report import tables
from maa_harness.report.as_html import to_html
from maa_harness.report.as_json import read_report, to_json
from maa_harness.report.as_junit import to_junit
from maa_harness.report.as_latex import to_latex
from maa_harness.report.as_markdown import to_markdown
from maa_harness.report.charts import CHARTS
from maa_harness.report.path_redaction import without_paths
from maa_harness.report.table_formats import to_csv
from maa_harness.study.model import Report
from maa_harness.system import inputs
from maa_harness.system.errors import HarnessError, SetupError
from maa_harness.system.outputs import refuse_to_lose, start_of, write_file

PAGE = "index.html"

_DATA = "report.json"
# Every release has begun its page like this.
_OUR_PAGE = re.compile(
    rb"(?s)(\xef\xbb\xbf)?<!doctype html>.*<title>[^<]*The MAA, compared</title>\s*<style>"
)
_CLAIM_TABLE = re.compile(r"claim-\d+\.(csv|tex)")


def prepare_folder(folder: Path) -> None:
    """Called before the run, so that minutes of work do not end in an error."""
    _refuse_losses(folder)
    try:
        (Path(os.path.realpath(folder)) if folder.is_symlink() else folder).mkdir(
            parents=True, exist_ok=True
        )
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise SetupError(f"{folder}: cannot write the report here: {error.strerror}") from None


def write_report(report: Report, folder: Path) -> None:
    """Also removes the tables and charts of an earlier run for which this one has no data."""
    _refuse_losses(folder)
    for name, content in _files(without_paths(report)):
        if content:
            write_file(folder / name, content)
        elif (folder / name).is_file():
            (folder / name).unlink()


def _refuse_losses(folder: Path) -> None:
    paths = _paths_in(folder)
    for path in paths:
        inputs.refuse_as_output(path)
        if os.path.isdir(path) or os.path.isfile(path.parent):
            raise SetupError(f"{path}: cannot write: a folder or a file is in the way")
    if not _is_ours(folder):
        refuse_to_lose(paths, f"{folder} holds no report of ours; give --out another folder")


def _paths_in(folder: Path) -> list[Path]:
    """Whatever a report might write or remove."""
    empty = Report(exit_status=0, implementations=[], groups=[])
    names = [_DATA, "junit.xml", "report.md", PAGE, *(f"charts/{it.name}.svg" for it in CHARTS)]
    names += [
        f"tables/{name}.{kind}" for name in tables.of_report(empty) for kind in ("csv", "tex")
    ]
    claims = [path for path in folder.glob("tables/*") if _CLAIM_TABLE.fullmatch(path.name)]
    return [*(folder / name for name in names), *sorted(claims)]


def _is_ours(folder: Path) -> bool:
    if _OUR_PAGE.match(start_of(folder / PAGE, 2000)):
        return True
    with contextlib.suppress(HarnessError):
        # What `maa check --json` prints has no `run`, and may have been saved anywhere.
        return os.path.isfile(folder / _DATA) and bool(read_report(folder / _DATA).run)
    return False


def _files(report: Report) -> Iterator[tuple[str, str | None]]:
    yield _DATA, to_json(report)
    yield "junit.xml", to_junit(report)
    yield "report.md", to_markdown(report)
    yield PAGE, to_html(report)
    for table in tables.of_report(report).values():
        yield f"tables/{table.name}.csv", to_csv(table) if table.rows else None
        yield f"tables/{table.name}.tex", to_latex(table) if table.rows else None
    for chart in CHARTS:
        yield f"charts/{chart.name}.svg", chart.svg(report.implementations)
