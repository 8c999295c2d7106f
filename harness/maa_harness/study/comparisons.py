"""Two measurements side by side: which way they point, and a sentence that says so."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from maa_harness.measure.records import Speed, Spread, Work
from maa_harness.study.model import Entry, Finding
from maa_harness.system import wording

# Two authors' layout and naming differ by more than this.
_LEAST_SIZE_DIFFERENCE = 0.02
# Builds of the same loop differ by this much with the placing of their code.
_LEAST_TIME_DIFFERENCE = 0.05

# Whether the second of two costs more than the first. "mixed": lines and tokens disagree.
Direction = Literal["more", "less", "level", "mixed"]


class Comparison(NamedTuple):
    direction: Direction
    words: str
    ratio: float = 1.0  # Of the second to the first.


class Length(NamedTuple):
    lines: int
    tokens: int


def length_of(entry: Entry, sections: Sequence[str] = ()) -> Length | None:
    """Of those sections together or, given none, of the specification. None if one is missing."""
    if not sections:
        size = entry.size
        return Length(size.specification, size.tokens.specification) if size else None
    found = [excerpt for excerpt in entry.excerpts if excerpt.section in sections]
    if len(found) < len(sections):
        return None
    return Length(sum(each.lines for each in found), sum(each.tokens for each in found))


def within_noise(a: Spread, b: Spread) -> bool:
    """Whether the middle halves of the samples overlap, or the medians all but agree."""
    overlap = a.low <= b.high and b.low <= a.high
    return overlap or abs(a.median - b.median) < _LEAST_TIME_DIFFERENCE * min(a.median, b.median)


def compare_counts(first: float, second: float, noun: str) -> Comparison:
    ratio = max(second, 1) / max(first, 1)
    figures = f"({second:,.0f} against {first:,.0f})"
    if abs(ratio - 1) < _LEAST_SIZE_DIFFERENCE:
        return Comparison("level", f"about as many {noun} {figures}", ratio)
    if ratio >= 2:
        return Comparison("more", f"{wording.factor(ratio)} as many {noun} {figures}", ratio)
    words = f"{wording.percent(abs(ratio - 1))} {'more' if ratio > 1 else 'fewer'} {noun}"
    return Comparison("more" if ratio > 1 else "less", f"{words} {figures}", ratio)


def compare_lengths(first: Length, second: Length) -> Comparison:
    lines = compare_counts(first.lines, second.lines, "lines")
    tokens = compare_counts(first.tokens, second.tokens, "tokens")
    directions = {lines.direction, tokens.direction} - {"level"}
    if len(directions) > 1:
        return Comparison("mixed", f"{lines.words} but {tokens.words}")
    return Comparison(next(iter(directions), "level"), f"{lines.words} and {tokens.words}")


def compare_work(first: Work, second: Work) -> Comparison:
    return compare_counts(first.calls_per_block, second.calls_per_block, "calls per block")


def compare_speeds(first: Speed, second: Speed) -> Comparison | None:
    """The words follow "is", and speak of the second. None if either timing was disturbed."""
    if first.disturbed or second.disturbed:
        return None
    one, other = first.spread.median, second.spread.median
    times = [wording.duration(other), wording.duration(one)]
    if first.blocks != second.blocks:
        times = [
            f"{t} on {it.blocks:,} blocks" for t, it in zip(times, (second, first), strict=True)
        ]
    figures, ratio = f"({' against '.join(times)})", other / one
    if within_noise(first.spread, second.spread):
        return Comparison("level", f"within the noise of the other's {figures}", ratio)
    if ratio > 1:
        return Comparison("more", f"{wording.factor(ratio)} as long {figures}", ratio)
    return Comparison("less", f"{wording.factor(1 / ratio)} shorter {figures}", ratio)


def finding_of(directions: Sequence[Direction]) -> Finding:
    """For a claim that the second of each pair costs more."""
    seen = set(directions)
    if not seen:
        return "not measured"
    if seen == {"more"}:
        return "borne out"
    if seen == {"level"}:
        return "too close"
    return "partly borne out" if seen & {"more", "mixed"} else "not borne out"
