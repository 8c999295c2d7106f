"""Printing to a terminal, or to a pipe. No text is ever read as Rich markup."""

import sys
from collections.abc import Iterable, Mapping

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from maa_harness.report.table import Table
from maa_harness.system.wording import printable

# A pipe has no width: its lines are never folded.
_UNLIMITED = 10_000
_UNBROKEN = 24


def _console() -> Console:
    return Console(width=None if sys.stdout.isatty() else _UNLIMITED, highlight=False)


def _text(content: str, style: str = "") -> Text:
    encoding = sys.stdout.encoding or "ascii"
    if not encoding.lower().startswith("utf"):
        content = content.translate(str.maketrans("µ\N{MULTIPLICATION SIGN}\N{EN DASH}", "ux-"))
    return Text(printable(content).encode(encoding, "replace").decode(encoding), style)


def print_line(content: str = "", style: str = "") -> None:
    # The terminal wraps long lines itself, so that a command can be copied whole.
    _console().print(_text(content, style), soft_wrap=True)


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print_line(note, "dim")


def print_table(table: Table, styles: Mapping[str, str] | None = None) -> None:
    """`styles` colours the cells that hold exactly those texts."""
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, column in enumerate(table.columns):
        shown.add_column(
            _text(column.title),
            justify="right" if column.show else "left",
            overflow="fold",
            # On a narrow terminal the headings give way before the names do.
            no_wrap=index == 0 and all(len(str(row[0])) <= _UNBROKEN for row in table.rows),
        )
    for row in table.texts():
        shown.add_row(*(_text(cell, (styles or {}).get(cell, "")) for cell in row))
    _console().print(shown)
