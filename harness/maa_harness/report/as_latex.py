"""Tables as LaTeX that fits the page. Whatever a cell holds stays text.

Headings and prose wrap. A table that is still too wide or too tall is cut into several, one below
another, each with the headings and the first column again. No package but booktabs is needed.
"""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from maa_harness.report.latex_text import escaped, points
from maa_harness.report.table import Column, Table, spans_of

# In points: the line of an article, and the gap between columns.
_LINE, _GAP = 345, 6
# An article's page holds 57 such lines. The rest are for headings and a caption.
_LINES_A_PAGE, _HEADING_LINES = 44, 4
# Prose wraps at whichever of these widths gives the shortest table. No long word is left whole.
_TEXT_WIDTHS, _LONGEST_WORD = (200, 160, 125, 95, 70, 55), 20
# A heading that is no wider than this is not worth breaking.
_SHORT_HEADING = 30
_PIECE = re.compile(rf"[^\s:=/-]{{1,{_LONGEST_WORD}}}[:=/-]*|[:=/-]+|\s+")


class _Part(NamedTuple):
    """As many columns as fit the line."""

    columns: list[Column]
    widths: list[float]
    rows: list[list[str]]


def to_latex(table: Table) -> str:
    """For `\\input`, so that the paper supplies the float and the caption."""
    rows = list(table.texts())
    parts = min((_laid_out(table.columns, rows, widest) for widest in _TEXT_WIDTHS), key=_cost)
    pieces = (
        "\n".join(_tabular(part.columns, part.widths, page))
        for part in parts
        for page in _pages(part.rows, part.widths)
    )
    lines = [f"% {escaped(table.caption)}", r"% Needs \usepackage{booktabs}.", r"\begingroup"]
    lines.append(rf"\footnotesize\setlength{{\tabcolsep}}{{{_GAP // 2}pt}}")
    return "\n".join([*lines, "\n\\par\\medskip\n".join(pieces), r"\endgroup"]) + "\n"


def _laid_out(columns: Sequence[Column], rows: Sequence[list[str]], widest: float) -> list[_Part]:
    widths, parts = _widths(columns, rows, widest), []
    for part in _parts(columns, widths):
        shown = [[row[n] for n in part] for row in rows]
        spread = _spread([widths[n] for n in part], shown)
        parts.append(_Part([columns[n] for n in part], spread, shown))
    return parts


def _cost(parts: Sequence[_Part]) -> tuple[int, int]:
    """How far the table sticks out of the line, and then how tall it is."""
    widest = max(sum(it.widths) + _GAP * (len(it.widths) - 1) for it in parts)
    height = sum(_HEADING_LINES + sum(_lines(row, it.widths) for row in it.rows) for it in parts)
    return max(round(widest) - _LINE, 0), height


def _lines(row: Sequence[str], widths: Sequence[float]) -> int:
    cells = zip(row, widths, strict=True)
    return max(1, *(math.ceil(points(text) / width - 0.01) for text, width in cells))


def _spread(widths: Sequence[float], rows: Sequence[list[str]]) -> list[float]:
    """Shares what is left of the line among the columns that wrap, by how much they lack."""
    lacking = [
        max([0, *(points(row[n]) - width for row in rows)]) for n, width in enumerate(widths)
    ]
    left = max(_LINE - sum(widths) - _GAP * (len(widths) - 1), 0)
    share = min(left / (sum(lacking) or 1), 1)
    return [width + share * more for width, more in zip(widths, lacking, strict=True)]


def _tabular(
    columns: Sequence[Column], widths: Sequence[float], rows: Sequence[Sequence[str]]
) -> list[str]:
    def line(texts: Sequence[str]) -> str:
        aligned = (r"\raggedleft" if column.show else r"\raggedright" for column in columns)
        cells = (f"{how} {_breakable(text)}" for how, text in zip(aligned, texts, strict=True))
        return f"  {' & '.join(cells)} \\tabularnewline"

    layout = "".join(map(_paragraph, widths))
    return [
        *(rf"\noindent\begin{{tabular}}{{@{{}}{layout}@{{}}}}", r"  \toprule"),
        *_spanning(columns, widths),
        *(line([column.short or column.title for column in columns]), r"  \midrule"),
        *map(line, rows),
        *(r"  \bottomrule", r"\end{tabular}"),
    ]


def _spanning(columns: Sequence[Column], widths: Sequence[float]) -> list[str]:
    cells, rules, start = [], [], 0
    for span, length in spans_of(columns):
        end = start + length
        if span:
            layout = _paragraph(sum(widths[start:end]) + _GAP * (length - 1))
            layout += "@{}" * (end == len(columns))
            cells.append(rf"\multicolumn{{{length}}}{{{layout}}}{{\centering {_breakable(span)}}}")
            rules.append(rf"\cmidrule({'l' if end == len(columns) else 'lr'}){{{start + 1}-{end}}}")
        else:
            cells += [""] * length
        start = end
    return [f"  {' & '.join(cells)} \\tabularnewline", f"  {' '.join(rules)}"] if cells else []


def _paragraph(width: float) -> str:
    return rf"p{{{math.floor(1000 * width / _LINE) / 1000:.3f}\linewidth}}"


def _together(columns: Sequence[Column]) -> Iterator[list[int]]:
    """The columns after the first, with those under one heading kept together."""
    for _, run in itertools.groupby(range(1, len(columns)), lambda n: columns[n].span or n):
        yield list(run)


def _parts(columns: Sequence[Column], widths: Sequence[float]) -> Iterator[list[int]]:
    part = [0]
    for run in _together(columns):
        if part[1:] and sum(widths[n] + _GAP for n in (*part, *run)) - _GAP > _LINE:
            yield part
            part = [0]
        part += run
    yield part


def _pages(rows: Sequence[list[str]], widths: Sequence[float]) -> Iterator[list[list[str]]]:
    page: list[list[str]] = []
    used = 0
    for row in rows:
        height = _lines(row, widths)
        if page and used + height > _LINES_A_PAGE:
            yield page
            page, used = [], 0
        page.append(row)
        used += height
    yield page


def _widths(columns: Sequence[Column], rows: Sequence[list[str]], widest: float) -> list[float]:
    widths = []
    for index, column in enumerate(columns):
        heading, body = column.short or column.title, [row[index] for row in rows]
        whole = min(max(map(points, body), default=0), widest)
        above = max(points(heading) / 3, min(points(heading), _SHORT_HEADING))
        widths.append(max(whole, _unbroken(heading, *body), above, 1))
    for run in _together(columns):
        room = sum(widths[n] + _GAP for n in run) - _GAP
        widths[run[0]] += max(_unbroken(columns[run[0]].span) - room, 0)
    return widths


def _unbroken(*texts: str) -> float:
    return max((points(piece) for text in texts for piece in _PIECE.findall(text)), default=0)


def _breakable(text: str) -> str:
    pieces = _PIECE.findall(text)
    return "".join(
        escaped(piece)
        + r"\allowbreak{}" * (bool(piece.strip("- ")) and not (after or " ").isspace())
        for piece, after in zip(pieces, [*pieces[1:], ""], strict=False)
    )
