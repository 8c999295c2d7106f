"""Which outside tool confirmed each text in this run, or that none did."""

from collections.abc import Sequence

from maa_harness.compiler.front import languages
from maa_harness.report.table import Column, Table
from maa_harness.study.model import Entry
from maa_harness.system.wording import series


def _texts(entries: Sequence[Entry]) -> list[Entry]:
    """A program that is only named by its command has no text to confirm."""
    return [entry for entry in entries if entry.language]


def table(entries: Sequence[Entry]) -> Table:
    caption = "The outside tools that ran or checked each text in this run"
    return Table(
        "confirmation",
        ". ".join([caption, *_never(entries)]).removesuffix("."),
        [Column("Implementation"), Column("Confirmed by")],
        [[entry.name, "; ".join(entry.confirmed_by) or "none"] for entry in _texts(entries)],
    )


def of_entry(entry: Entry) -> list[str]:
    if not entry.language:
        return []
    if entry.confirmed_by:
        return [f"confirmed in this run: {'; '.join(entry.confirmed_by)}"]
    return ["no outside tool confirmed this text in this run"]


def summary(entries: Sequence[Entry]) -> list[str]:
    lines = [f"{it.name} is {of_entry(it)[0]}." for it in entries if it.confirmed_by]
    if unconfirmed := [entry.name for entry in _texts(entries) if not entry.confirmed_by]:
        lines.append(f"No outside tool confirmed these in this run: {series(unconfirmed)}.")
    return lines + _never(entries)


def _never(entries: Sequence[Entry]) -> list[str]:
    titles: dict[str, list[str]] = {}
    present = {entry.language for entry in entries}
    for language in (languages.named(name) for name in languages.NAMES if name in present):
        if language.tool_never_run:
            titles.setdefault(language.tool_never_run, []).append(language.title)
    return [
        f"No outside tool has ever confirmed our reading of {' or '.join(names)}: {tool}, the "
        "usual one, has not been run."
        for tool, names in titles.items()
    ]
