"""Tables as Markdown and CSV. Whatever a cell holds stays text."""

import csv
import io
import re
from collections.abc import Iterable

from maa_harness.report.table import Table, Value
from maa_harness.system.wording import printable

_MARKDOWN_SPECIAL = re.compile(r"[\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def markdown_text(text: object) -> str:
    escaped = _MARKDOWN_SPECIAL.sub(r"\\\g<0>", printable(str(text)).replace("\n", " "))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def to_markdown(table: Table) -> str:
    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |"

    return "\n".join(
        [
            line(markdown_text(column.title) for column in table.columns),
            line("--:" if column.show else "---" for column in table.columns),
            *(line(map(markdown_text, row)) for row in table.texts()),
        ]
    )


def to_csv(table: Table) -> str:
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(_inert(f"{c.title} ({c.unit})" if c.unit else c.title) for c in table.columns)
    writer.writerows(map(_inert, row) for row in table.rows)
    return output.getvalue()


def _inert(value: Value) -> Value:
    """A spreadsheet would run a text that starts like a formula."""
    if not isinstance(value, str):
        return value
    return ("'" if value.startswith(_FORMULA_STARTS) else "") + printable(value)
