"""Numbers and lists as a reader wants them."""

import math
from collections.abc import Iterable

_MAX_QUOTED = 40
_TIME_UNITS = ((1e9, "s"), (1e6, "ms"), (1e3, "µs"))


def number(value: float, digits: int = 3) -> str:
    """Rounded to significant digits, without an exponent."""
    if value == 0:
        return "0"
    rounded = float(f"{value:.{digits}g}")
    places = digits - 1 - math.floor(math.log10(abs(rounded)))
    return f"{rounded:,.{max(places, 0)}f}"


def duration(nanoseconds: float, digits: int = 3) -> str:
    rounded = float(f"{nanoseconds:.{digits}g}")
    scale, unit = next((entry for entry in _TIME_UNITS if rounded >= entry[0]), (1.0, "ns"))
    return f"{number(rounded / scale, digits)} {unit}"


def seconds(value: float) -> str:
    return duration(value * 1e9, 2)


def megabytes(size: float) -> str:
    return f"{number(size / 1e6)} MB"


def percent(share: float) -> str:
    return f"{share:.1%}" if 0 < abs(share) < 0.095 else f"{share:.0%}"


def factor(ratio: float) -> str:
    return f"{number(ratio)}\N{MULTIPLICATION SIGN}"


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def series(items: Iterable[str]) -> str:
    *others, last = [*items] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def quoted(text: str) -> str:
    """The start of a user's text, fit for a one-line message."""
    return repr(text if len(text) <= _MAX_QUOTED else text[:_MAX_QUOTED] + "...")


def printable(text: str) -> str:
    """Shows control characters as escapes: a subject's output must not drive a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
