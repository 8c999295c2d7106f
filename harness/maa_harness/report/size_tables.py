"""The tables of size: by role, by section, by kind of declaration, and beside the paper's."""

import functools
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from maa_harness.measure.records import FileSize, Structure
from maa_harness.report.table import Column, Source, Table, Value, if_any, whole
from maa_harness.study import paper
from maa_harness.study.model import SECTIONS, Entry
from maa_harness.system import wording

NAME = (Column("Implementation"), "name")
_SHARE = Column("External share", wording.percent)
_DECLARED = ("Types", "Constructors", "Functions", "Rules", "Helpers", "Tuples")


def declared(path: str) -> list[tuple[Column, Source]]:
    fields = (f"{path}.{field}" for field in Structure.__struct_fields__)
    return list(zip(map(whole, _DECLARED), fields, strict=True))


def of_files(sizes: Sequence[FileSize]) -> Table:
    return Table.of(
        "files",
        "Size, without blank lines, comments or libraries",
        sizes,
        (Column("File"), "file"),
        (whole("Lines"), "lines"),
        *if_any(sizes, (whole("Unreached"), "unreached")),
        (whole("Tokens"), "tokens"),
        *declared("structure"),
        (_SHARE, "external_share"),
    )


def _in_both_units(title: str, lines: Source, tokens: Source) -> list[tuple[Column, Source]]:
    return [
        (whole(f"{title} {unit}").under(title, unit), source)
        for unit, source in (("lines", lines), ("tokens", tokens))
    ]


def by_role(entries: Sequence[Entry]) -> Table:
    def role(title: str, field: str) -> list[tuple[Column, Source]]:
        return _in_both_units(title, f"size.{field}", f"size.tokens.{field}")

    in_all = _in_both_units(
        "In all",
        lambda it: it.size.specification + it.size.unreached,
        lambda it: it.size.tokens.specification + it.size.tokens.unreached,
    )
    measured = [entry for entry in entries if entry.size]
    unreached = if_any(measured, *role("Unreached", "unreached"))
    return Table.of(
        "size",
        "Lines and tokens by role, without blank lines, comments or libraries",
        measured,
        NAME,
        *role("Specification", "specification"),
        *(unreached and unreached + in_all),
        *role("External C", "external"),
        *role("Self-test", "self_test"),
        *role("Driver", "driver"),
    )


def section_titles(entries: Sequence[Entry]) -> dict[str, str]:
    """By name: ours in the algorithm's order, then any that a manifest adds."""
    shown = [excerpt.section for entry in entries for excerpt in entry.excerpts]
    return {name: SECTIONS.get(name, name) for name in (*SECTIONS, *shown) if name in shown}


def by_section(entries: Sequence[Entry]) -> Table:
    def amount(section: str, unit: str, entry: Entry) -> Value:
        return next((getattr(it, unit) for it in entry.excerpts if it.section == section), None)

    return Table.of(
        "sections",
        "Lines and tokens of each section, with the helpers that serve only it",
        [entry for entry in entries if entry.excerpts],
        # The short heading lets all five sections fit the line of an article.
        (NAME[0].under("", "Text"), NAME[1]),
        *(
            column
            for name, title in section_titles(entries).items()
            for column in _in_both_units(
                title, *(functools.partial(amount, name, unit) for unit in ("lines", "tokens"))
            )
        ),
    )


def structure(entries: Sequence[Entry]) -> Table:
    return Table.of(
        "structure",
        "What each specification declares",
        [entry for entry in entries if entry.size and entry.size.structure],
        NAME,
        *declared("size.structure"),
        (_SHARE, "size.external_share"),
    )


class InStyle(NamedTuple):
    """One of the paper's styles, with our text and a supplied one."""

    name: str
    style: paper.Style
    ours: Entry | None
    supplied: Entry | None


def in_styles(entries: Sequence[Entry]) -> Iterator[InStyle]:
    for name, style in paper.STYLES.items():
        texts = [it for it in entries if it.style == name and it.size]
        ours, supplied = ([it for it in texts if it.built_in is kind] for kind in (True, False))
        yield from (InStyle(name, style, *pair) for pair in zip_longest(ours, supplied))


class _Lines(NamedTuple):
    title: str
    texts: InStyle
    paper: int
    ours: int | None
    supplied: int | None


def _like_for_like(texts: InStyle) -> Iterator[_Lines]:
    """A supplied text is counted as the paper counted its own: whole, unless it left tests out."""
    style = texts.style
    our_size, size = (entry.size if entry else None for entry in (texts.ours, texts.supplied))
    ours = our_size.specification if our_size else None
    reached = size.specification if size else None
    in_all = size.specification + size.unreached if size else None
    with_tests = f"{texts.name}, with tests"
    if style.lines_with_tests is None:
        yield _Lines(texts.name, texts, style.lines, ours, in_all)
    elif style.lines_with_tests == style.lines:
        yield _Lines(with_tests, texts, style.lines, ours, in_all)
    else:
        yield _Lines(texts.name, texts, style.lines, ours, reached)
        if size and size.unreached:
            yield _Lines(with_tests, texts, style.lines_with_tests, None, in_all)


def _signed(share: float) -> str:
    return f"{share:+.1%}".replace("-", "\N{MINUS SIGN}")


def beside_paper(entries: Sequence[Entry]) -> Table:
    def distance(row: _Lines) -> Value:
        return None if row.supplied is None else round(row.supplied / row.paper - 1, 4)

    return Table.of(
        "paper",
        "Ours beside the paper's, and the supplied texts in its styles. Ours are counted without "
        "their tests",
        [row for texts in in_styles(entries) for row in _like_for_like(texts)],
        (Column("Style"), "title"),
        (whole("Our lines").under("Lines", "ours"), "ours"),
        (whole("Paper's lines").under("Lines", "paper's"), "paper"),
        (whole("Supplied lines").under("Lines", "supplied"), "supplied"),
        (
            Column("Supplied against paper's", _signed).under("Lines", "against paper's"),
            distance,
        ),
        (whole("Our C").under("Lines of C", "ours"), "texts.ours.size.external"),
        (whole("Paper's C").under("Lines of C", "paper's"), "texts.style.external_lines"),
        (whole("Supplied C").under("Lines of C", "supplied"), "texts.supplied.size.external"),
        (Column("Ours").under("Text", "ours"), "texts.ours.name"),
        (Column("Supplied").under("Text", "supplied"), "texts.supplied.name"),
    )
