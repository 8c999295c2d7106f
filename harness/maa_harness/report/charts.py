"""Charts as SVG. They stand alone in light colours, and take the page's when they are in it."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from maa_harness.report.chart_layout import Box, linear_scale, log_scale, place_labels, text_width
from maa_harness.report.headlines import is_specification
from maa_harness.report.templating import render
from maa_harness.study import paper
from maa_harness.study.model import Entry
from maa_harness.system import wording

WIDE, NARROW = 760, 350
_ROW_HEIGHT = 24
_LEGEND_HEIGHT = 34
_AXIS_HEIGHT = 44
_LONGEST_NAME = 24
# The words of the size legend, in the widest of the usual fonts. The last needs no room after it.
_KEY_WIDTHS = {"accent": 77, "unreached": 66, "external": 63, "ink": 0}


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    draw: Callable[[Sequence[Entry], str, int], str | None]

    def svg(self, entries: Sequence[Entry], width: int = WIDE) -> str | None:
        """None if there is nothing to draw."""
        return self.draw(entries, self.title, width)


def _short(name: str, width: int) -> str:
    """Cut in the middle, since names that start alike often differ at the end."""
    longest = _LONGEST_NAME if width > NARROW else _LONGEST_NAME * 3 // 4
    return name if len(name) <= longest else f"{name[: longest - 7]}…{name[-6:]}"


def _tone(entry: Entry) -> str:
    if entry.verdict == "fails":
        return "bad"
    return "accent" if is_specification(entry) else "plain"


def _disturbed(entries: Iterable[Entry]) -> str:
    """A chart may be used apart from its report, so its axis carries the warning."""
    flags = [entry.speed.disturbed for entry in entries if entry.speed]
    return ", disturbed" if all(flags) else ", partly disturbed" if any(flags) else ""


def _tick(nanoseconds: float) -> str:
    return wording.duration(nanoseconds, 1)


def _rows(template: str, entries: Sequence[Entry], **context: object) -> str:
    """A chart with one row to an entry."""
    rows = [(e, _LEGEND_HEIGHT + (i + 0.5) * _ROW_HEIGHT) for i, e in enumerate(entries)]
    bottom = _LEGEND_HEIGHT + len(rows) * _ROW_HEIGHT
    frame = {"top": _LEGEND_HEIGHT, "bottom": bottom, "height": bottom + _AXIS_HEIGHT}
    return render(
        template,
        rows=rows,
        short=_short,
        tone=_tone,
        tick=_tick,
        disturbed=_disturbed,
        **frame,
        **context,
    )


def _margin(entries: Sequence[Entry], width: int) -> int:
    return round(max(text_width(_short(entry.name, width)) for entry in entries)) + 16


def _size(entries: Sequence[Entry], title: str, width: int) -> str | None:
    sizes = {entry.name: entry.size for entry in entries if entry.size}
    if not sizes:
        return None
    shown = sorted((e for e in entries if e.size), key=lambda e: sizes[e.name].specification)
    lengths = [size.specification + size.unreached + size.external for size in sizes.values()]
    lengths += [paper.STYLES[entry.style].lines for entry in shown if entry.style in paper.STYLES]
    labels = {
        name: " + ".join(
            f"{it:,}" for it in (size.specification, size.unreached, size.external) if it
        )
        for name, size in sizes.items()
    }
    right = round(max(map(text_width, labels.values()))) + 16
    x = linear_scale(lengths, _margin(shown, width), width - right)
    legend = _size_legend(shown, width)
    return _rows("size.svg.j2", shown, title=title, width=width, x=x, labels=labels, legend=legend)


def _size_legend(entries: Sequence[Entry], width: int) -> list[tuple[str, str, int]]:
    """The colour, the words and the place of each key that the chart needs."""
    sizes = [entry.size for entry in entries if entry.size]
    keys = {"accent": "specification"}
    if any(size.unreached for size in sizes):
        keys["unreached"] = "unreached"
    if any(size.external for size in sizes):
        keys["external"] = "external C"
    if any(entry.style in paper.STYLES for entry in entries):
        keys["ink"] = "the paper's text, without its C" if width > NARROW else "paper's"
    gap = 34 if width > NARROW else 22
    lefts = itertools.accumulate((_KEY_WIDTHS[colour] + gap for colour in keys), initial=6)
    return [(*key, left) for key, left in zip(keys.items(), lefts, strict=False)]


def _work(entries: Sequence[Entry], title: str, width: int) -> str | None:
    counts = {entry.name: entry.work for entry in entries if entry.work}
    if not counts:
        return None
    shown = sorted((e for e in entries if e.work), key=lambda e: counts[e.name].calls_per_block)
    ends = [max(n, 1) for it in counts.values() for n in (it.calls_per_block, it.cells_per_block)]
    x = log_scale(ends, _margin(shown, width), width - 66, gap=60)
    return _rows("work.svg.j2", shown, title=title, width=width, x=x)


def _speed(entries: Sequence[Entry], title: str, width: int) -> str | None:
    spreads = {entry.name: entry.speed.spread for entry in entries if entry.speed}
    if not spreads:
        return None
    shown = sorted((e for e in entries if e.speed), key=lambda e: spreads[e.name].median)
    ends = [end for spread in spreads.values() for end in (spread.low, spread.high)]
    x = log_scale(ends, _margin(shown, width), width - 66)
    return _rows("speed.svg.j2", shown, title=title, width=width, x=x)


def _size_against_speed(entries: Sequence[Entry], title: str, width: int) -> str | None:
    points = [
        (entry, entry.size.specification, entry.speed.ns_per_block)
        for entry in entries
        if entry.size and entry.size.specification and entry.speed
    ]
    if not points:
        return None
    height = 440
    frame = Box(68, _LEGEND_HEIGHT, width - 18, height - _AXIS_HEIGHT)
    x = log_scale([lines for _, lines, _ in points], frame.left, frame.right, gap=36)
    y = log_scale([time for _, _, time in points], frame.bottom, frame.top, gap=28)
    marks = [(_short(entry.name, width), x(lines), y(time)) for entry, lines, time in points]
    placed = zip(points, marks, place_labels(marks, frame), strict=True)
    context = {"title": title, "width": width, "height": height, "tone": _tone, "tick": _tick}
    return render(
        "size_against_speed.svg.j2",
        x=x,
        y=y,
        placed=placed,
        entries=entries,
        disturbed=_disturbed,
        **context,
    )


CHARTS = (
    Chart("size", "Lines of specification, unreached lines and external C", _size),
    Chart("work", "Calls and cells per block, as written", _work),
    Chart("speed", "Time per block, once optimised", _speed),
    Chart("size-against-speed", "Size against speed", _size_against_speed),
)
