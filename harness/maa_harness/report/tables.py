"""The report's tables, made once for the terminal, the page, Markdown, CSV and LaTeX."""

from collections.abc import Sequence

from maa_harness.conformance.results import Counts
from maa_harness.report import catches, confirmation, proofs, size_tables, speed_tables
from maa_harness.report.size_tables import NAME, of_files
from maa_harness.report.speed_tables import BLOCKS, CALLS, PER_BLOCK, RATIO, TIMING
from maa_harness.report.table import Column, Source, Table, if_any, whole
from maa_harness.study.model import Entry, Report

__all__ = ["of_files", "of_report", "overview", "verdicts"]

_VERDICT = (Column("Verdict"), "standing")
_LINES = (whole("Lines"), "size.specification")
_IN_C = (whole("In C"), "size.external")


def _cases(*fields: str) -> list[tuple[Column, Source]]:
    return [(whole(it.replace("_", " ").capitalize()), f"correctness.{it}") for it in fields]


def verdicts(report: Report) -> Table:
    """Counts by verdict. Besides passed and failed, a verdict has a column only if it occurs."""
    passed, failed, *others = _cases(*Counts.__struct_fields__)
    return Table.of(
        "correctness",
        "Cases, by outcome",
        report.entries,
        *(NAME, _VERDICT, passed, failed),
        *if_any(report.entries, *others),
        (Column("Engine"), "engine"),
    )


def overview(entries: Sequence[Entry], brief: bool = False) -> Table:
    """`brief` fits eighty columns. A disturbed timing gives no ratio."""
    labels = [(Column("Group"), "heading"), (Column("Style"), "style")]
    sizes = [_LINES, *if_any(entries, (whole("Unreached"), "size.unreached")), _IN_C]
    # One heading keeps a time with its length and its warning when a wide table is cut.
    timed: list[tuple[Column, Source]] = [
        (PER_BLOCK[0].under("Optimised", "time per block"), PER_BLOCK[1]),
        (BLOCKS[0].under("Optimised", "blocks timed"), BLOCKS[1]),
        (RATIO.under("Optimised", "ratio to c"), _steady_ratio),
        (TIMING[0].under("Optimised", "timing"), TIMING[1]),
    ]
    return Table.of(
        "overview",
        "Correctness, size, work and speed",
        entries,
        NAME,
        *([] if brief else labels),
        _VERDICT,
        *_cases("passed", *([] if brief else ["failed"])),
        *if_any(entries, *_cases(*([] if brief else ["errors", "unsupported"]), "not_run")),
        *([_LINES, *if_any(entries, _IN_C)] if brief else sizes),
        CALLS,
        *([PER_BLOCK, (RATIO, _steady_ratio)] if brief else timed),
    )


def _steady_ratio(entry: Entry) -> float | None:
    return entry.speed.ratio_to_c if entry.speed and not entry.speed.disturbed else None


def _compared(name: str, caption: str, entries: Sequence[Entry]) -> Table:
    shown = ("Helpers", "Tuples")
    return Table.of(
        name,
        caption,
        entries,
        NAME,
        (Column("Whose"), lambda entry: "ours" if entry.built_in else "supplied"),
        (whole("Lines").under("Whole specification", "lines"), "size.specification"),
        (whole("Tokens").under("Whole specification", "tokens"), "size.tokens.specification"),
        _IN_C,
        *(it for it in size_tables.declared("size.structure") if it[0].title in shown),
        CALLS,
        (whole("Prelude calls"), "work.prelude_calls"),
    )


def _engines(entries: Sequence[Entry]) -> Table:
    return Table.of(
        "engines",
        "What each implementation is, and what ran it",
        entries,
        NAME,
        (Column("Text"), "description"),
        (Column("Engine"), "engine"),
        (Column("Tool"), "tool"),
    )


def of_report(report: Report) -> dict[str, Table]:
    """Every table, by name. One that has no rows is neither shown nor written."""
    by_name = {entry.name: entry for entry in report.entries}
    of_subjects = (
        *(overview, confirmation.table, proofs.table, _engines),
        *(size_tables.beside_paper, speed_tables.beside_paper),
    )
    with_variants = (
        *(size_tables.by_role, size_tables.by_section, size_tables.structure),
        *(speed_tables.work, speed_tables.speed, speed_tables.as_written, speed_tables.growth),
    )
    made = [
        verdicts(report),
        *(table(report.implementations) for table in of_subjects),
        *(table(report.entries) for table in with_variants),
        *catches.tables(report.catches),
        *(
            _compared(f"claim-{number}", claim.statement, [by_name[n] for n in claim.compared])
            for number, claim in enumerate(report.claims, 1)
        ),
    ]
    return {table.name: table for table in made}
