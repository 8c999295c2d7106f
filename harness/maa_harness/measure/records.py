"""What the measures give. They are apart from the measuring, so that reading a report is light."""

import statistics
from collections.abc import Sequence
from typing import Literal

import msgspec

Method = Literal["own clock", "round trip"]


class Structure(msgspec.Struct, frozen=True):
    types: int
    constructors: int
    functions: int
    # The equations or `case` arms of each function that is not external, and one at least.
    rules: int
    # Functions that serve exactly one other function.
    helper_functions: int
    # Records that only carry several results out of a function.
    tuple_types: int


class ByRole(msgspec.Struct, frozen=True):
    specification: int
    external: int
    self_test: int
    driver: int
    # What no bound operation reaches in a bare file. With `specification`, it is the whole text.
    unreached: int = 0


class Size(ByRole, frozen=True, kw_only=True):
    """Lines by role, with the same in tokens."""

    tokens: ByRole
    external_share: float
    structure: Structure | None = None


class FileSize(msgspec.Struct, frozen=True):
    file: str
    lines: int
    tokens: int
    # These need a specification that the compiler accepts. If it refuses, `note` says why.
    structure: Structure | None = None
    external_lines: int | None = None
    external_share: float | None = None
    note: str | None = None
    # The two parts of `lines`.
    specification: int | None = None
    unreached: int | None = None


class Excerpt(msgspec.Struct, frozen=True):
    section: str
    file: str  # The one that holds most of it.
    # Runs of neighbouring lines, in the order of the file.
    pieces: list[str]
    lines: int
    tokens: int
    shortened: bool = False
    typeset: bool = False  # Z is shown in its symbols, not in the LaTeX that was counted.
    functions: list[str] = []  # Those that it shows: the section's own first, then their helpers.


class Work(msgspec.Struct, frozen=True, kw_only=True):
    """What a text does as it is written. The counts are the same on every machine."""

    # Means over `blocks` further blocks, with all that the mode of operation repeats among them.
    calls_per_block: float
    cells_per_block: float
    prelude_calls: int
    prelude_cells: int = 0
    c_calls_per_block: float = 0.0  # Those of `calls_per_block` that are written in C.
    blocks: int = 0
    # Whether a block costs more in a longer message, so that the means hold for `blocks` only.
    grows: bool = False


class Spread(msgspec.Struct, frozen=True):
    """A median between its quartiles."""

    low: float
    median: float
    high: float

    @staticmethod
    def of(samples: Sequence[float]) -> "Spread":
        quartiles = statistics.quantiles(samples, method="inclusive")
        return Spread(*(round(value, 3) for value in quartiles))


class Speed(msgspec.Struct, frozen=True, kw_only=True):
    ns_per_block: float
    spread: Spread
    samples: int
    blocks: int
    shortened: bool  # Too slow for the full message.
    method: Method
    ratio_to_c: float | None = None
    one_block_ns: Spread  # A whole MAC of one block: mostly the prelude.
    growth: list[tuple[int, float]]  # Nanoseconds for a whole MAC, by its number of blocks.
    growth_exponent: float | None  # 1 if time is proportional to length, 2 if to its square.
    peak_bytes: int | None
    ratio_spread: Spread | None = None  # Of the ratios to c, which are taken round by round.
    disturbed: bool = False  # The machine was busy, or the rounds disagree.
