"""A table of plain values, which every output format can show."""

import dataclasses
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from maa_harness.system.wording import printable

Value: TypeAlias = str | int | float | None
# A path of fields, such as "size.tokens.external", or a function of the record.
Source: TypeAlias = str | Callable[[Any], Value]

ABSENT = "\N{EN DASH}"


@dataclass(frozen=True)
class Column:
    """A column of text, or of numbers if it has `show`. CSV keeps the raw number, in `unit`."""

    title: str
    show: Callable[[Any], str] | None = None
    unit: str = ""
    # Where a format has two rows of headings, neighbours share `span`, and `short` is below it.
    span: str = ""
    short: str = ""

    def text_of(self, value: Value) -> str:
        if value is None:
            return ABSENT
        return self.show(value) if self.show else printable(str(value)).replace("\n", " ")

    def under(self, span: str, short: str) -> "Column":
        return dataclasses.replace(self, span=span, short=short)


def whole(title: str) -> Column:
    return Column(title, "{:,.0f}".format)


def spans_of(columns: Iterable[Column]) -> list[tuple[str, int]]:
    """The upper row of headings, each with its number of columns. Empty if there is none."""
    spans = [(span, len(list(run))) for span, run in itertools.groupby(c.span for c in columns)]
    return spans if any(span for span, _ in spans) else []


@dataclass(frozen=True)
class Table:
    name: str  # Names its CSV and LaTeX files.
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]

    @staticmethod
    def of(
        name: str, caption: str, records: Sequence[object], *columns: tuple[Column, Source]
    ) -> "Table":
        """A row for each record. A column that would be empty is left out."""
        rows = [[_value(record, source) for _, source in columns] for record in records]
        kept = [i for i in range(len(columns)) if any(row[i] is not None for row in rows)]
        headings = [columns[i][0] for i in kept]
        return Table(name, caption, headings, [[row[i] for i in kept] for row in rows])

    @property
    def spans(self) -> list[tuple[str, int]]:
        return spans_of(self.columns)

    def texts(self) -> Iterable[list[str]]:
        for row in self.rows:
            yield [column.text_of(value) for column, value in zip(self.columns, row, strict=True)]


def if_any(
    records: Sequence[object], *columns: tuple[Column, Source]
) -> list[tuple[Column, Source]]:
    """Those of the columns that would hold something other than zeros."""
    return [it for it in columns if any(_value(record, it[1]) for record in records)]


def _value(record: object, source: Source) -> Value:
    """None where a field on the way is missing."""
    if callable(source):
        return source(record)
    for name in source.split("."):
        record = None if record is None else getattr(record, name)
    assert isinstance(record, str | int | float | None)
    return None if record == "" else record
