"""The tables of cost: the count of work, then the times. A time is never without its length."""

from collections.abc import Sequence

from maa_harness.measure.records import Speed
from maa_harness.report.size_tables import NAME, in_styles
from maa_harness.report.table import Column, Table, if_any, whole
from maa_harness.study import paper
from maa_harness.study.model import NOT_COUNTED, Entry, Report
from maa_harness.system import wording


def time(title: str) -> Column:
    return Column(title, wording.duration, "ns")


def _timing(*speeds: Speed | None) -> str | None:
    return "disturbed" if any(speed and speed.disturbed for speed in speeds) else None


CALLS = (whole("Calls per block"), "work.calls_per_block")
PER_BLOCK = (time("Time per block"), "speed.ns_per_block")
BLOCKS = (whole("Blocks timed"), "speed.blocks")
RATIO = Column("Ratio to c", wording.factor)
TIMING = (Column("Timing"), lambda entry: _timing(entry.speed))


def work(entries: Sequence[Entry]) -> Table:
    counted = [entry for entry in entries if entry.work]
    in_c = whole("Calls of C per block").under("Per block", "calls of C")
    return Table.of(
        "work",
        "What each text does as written: calls or rule applications, and cells allocated",
        counted,
        NAME,
        (CALLS[0].under("Per block", "calls"), CALLS[1]),
        *if_any(counted, (in_c, "work.c_calls_per_block")),
        (whole("Cells per block").under("Per block", "cells"), "work.cells_per_block"),
        (whole("Prelude calls").under("Prelude", "calls"), "work.prelude_calls"),
        (whole("Prelude cells").under("Prelude", "cells"), "work.prelude_cells"),
        (whole("Blocks counted"), "work.blocks"),
        (Column("In a longer message"), lambda it: "costs more" if it.work.grows else None),
    )


def work_notes(entries: Sequence[Entry]) -> list[str]:
    if growing := [entry.name for entry in entries if entry.work and entry.work.grows]:
        who = wording.series(growing)
        return [f"A block costs more in a longer message, so the count is for its length: {who}."]
    return []


def uncounted(entries: Sequence[Entry]) -> list[str]:
    """Why a specification is missing from the table of work."""
    return [f"{e.name}: {it}." for e in entries for it in e.notes if it.startswith(NOT_COUNTED)]


def speed(entries: Sequence[Entry]) -> Table:
    def quartile(side: str) -> Column:
        return time(f"{side.capitalize()} quartile").under("Time per block", f"{side} quartile")

    return Table.of(
        "speed",
        "Time per block once optimised: the median and quartiles, with the other costs",
        [entry for entry in entries if entry.speed],
        NAME,
        (PER_BLOCK[0].under("Time per block", "median"), PER_BLOCK[1]),
        (quartile("lower"), "speed.spread.low"),
        (quartile("upper"), "speed.spread.high"),
        BLOCKS,
        (RATIO, "speed.ratio_to_c"),
        TIMING,
        (time("One-block MAC"), "speed.one_block_ns.median"),
        (Column("Growth exponent", "{:.2f}".format), "speed.growth_exponent"),
        (Column("Peak memory", wording.megabytes, "bytes"), "speed.peak_bytes"),
        (Column("Build", wording.seconds, "s"), "build_seconds"),
    )


def as_written(entries: Sequence[Entry]) -> Table:
    def lengths(entry: Entry) -> str:
        assert entry.speed and entry.speed_as_written
        return "same" if entry.speed.blocks == entry.speed_as_written.blocks else "differ"

    return Table.of(
        "as-written",
        "Time per block as written and once optimised, each with the length that it was timed on",
        [entry for entry in entries if entry.speed and entry.speed_as_written],
        NAME,
        *(
            column
            for how, field in (("As written", "speed_as_written"), ("Optimised", "speed"))
            for column in (
                (time(how).under(how, "time"), f"{field}.ns_per_block"),
                (whole(f"{how}: blocks").under(how, "blocks"), f"{field}.blocks"),
            )
        ),
        (Column("Lengths"), lengths),
        (TIMING[0], lambda entry: _timing(entry.speed, entry.speed_as_written)),
    )


def beside_paper(entries: Sequence[Entry]) -> Table:
    def timing(ours: Entry | None, supplied: Entry | None) -> str | None:
        return _timing(*(entry.speed for entry in (ours, supplied) if entry))

    return Table.of(
        "paper-speed",
        f"Time per block beside the paper's, which is from another machine ({paper.MACHINE})",
        [texts for texts in in_styles(entries) if texts.style.ns_per_block],
        (Column("Style"), "name"),
        (time("Our time").under("Time per block", "ours"), "ours.speed.ns_per_block"),
        (time("Paper's time").under("Time per block", "paper's"), "style.ns_per_block"),
        (time("Supplied time").under("Time per block", "supplied"), "supplied.speed.ns_per_block"),
        (whole("Our blocks").under("Blocks timed", "ours"), "ours.speed.blocks"),
        (whole("Supplied blocks").under("Blocks timed", "supplied"), "supplied.speed.blocks"),
        (TIMING[0], lambda texts: timing(texts.ours, texts.supplied)),
        (Column("Ours").under("Text", "ours"), "ours.name"),
        (Column("Supplied").under("Text", "supplied"), "supplied.name"),
    )


def growth(entries: Sequence[Entry]) -> Table:
    curves = {entry.name: dict(entry.speed.growth) for entry in entries if entry.speed}
    lengths = sorted({blocks for curve in curves.values() for blocks in curve})
    return Table(
        "growth",
        "The least time for a whole MAC, by the number of blocks",
        [NAME[0], *(time(f"{blocks:,}") for blocks in lengths)],
        [[name, *map(curve.get, lengths)] for name, curve in curves.items()],
    )


def disturbance(report: Report) -> str | None:
    """A sentence on the times that support no finding, if there are any."""
    if report.run and report.run.disturbance:
        return (
            f"The timing was disturbed: {report.run.disturbance}. Run it again on a quiet machine."
        )
    if names := [entry.name for entry in report.entries if _timing(entry.speed)]:
        return f"The timing of {wording.series(names)} was disturbed: its rounds disagree."
    return None


def notes(entries: Sequence[Entry]) -> list[str]:
    speeds = {entry.name: entry.speed for entry in entries if entry.speed}
    found = []
    for blocks in sorted({each.blocks for each in speeds.values() if each.shortened}, reverse=True):
        slow = [name for name, each in speeds.items() if each.blocks == blocks]
        found.append(f"Timed on a shorter message, of {blocks:,} blocks: {wording.series(slow)}.")
    if outside := [name for name, s in speeds.items() if s.method == "round trip"]:
        found.append(
            f"Timed from outside, which includes decoding the message: {wording.series(outside)}."
        )
    return found
