"""What the vector sets catch, in words and tables."""

from collections.abc import Sequence

from maa_harness.faults.catch_records import Catch, VectorMeasure
from maa_harness.report.table import Column, Table, Value, whole
from maa_harness.system.wording import count


def summary(measure: VectorMeasure | None) -> list[str]:
    if measure is None:
        return []
    sentences = []
    for tally, noun in (
        (measure.tally("fault"), "catalogued fault"),
        (measure.tally("mutant"), "mutant"),
    ):
        sentence = (
            f"Of {count(tally.total, noun)}, the published vectors catch {tally.published:,} "
            f"and the derived ones {tally.derived:,}"
        )
        if tally.equivalent:
            sentence += f"; {tally.equivalent:,} shown to be equivalent"
        sentences.append(f"{sentence}; {tally.unexplained or 'none'} left unexplained.")
    return sentences


def tables(measure: VectorMeasure | None) -> list[Table]:
    found = measure.catches if measure else ()
    groups: dict[str, list[Catch]] = {}
    for catch in found:
        groups.setdefault(f"{catch.kind.capitalize()}s: {catch.group}", []).append(catch)
    counted = ("In all", "Published catch", "Derived catch", "Equivalent", "Unexplained")
    caught_by = [Column("Published case"), Column("Derived case")]
    return [
        Table(
            "catches",
            "How many faulty implementations each vector set catches",
            [Column("Kind"), *map(whole, counted)],
            [[title, *_tally(members)] for title, members in groups.items()],
        ),
        Table(
            "faults",
            "Each catalogued fault, and a case that catches it",
            [Column("Fault"), Column("What is wrong"), *caught_by],
            [[c.name, c.description, c.published, _derived(c)] for c in found if c.kind == "fault"],
        ),
        Table(
            "mutants",
            "Each mutant that the published vectors miss, those that no vector catches first",
            [Column("Mutant"), Column("Change"), caught_by[1], Column("Equivalent, because")],
            [
                [c.name, c.description, _derived(c), c.equivalent]
                for c in sorted(found, key=lambda c: (not c.unexplained, not c.equivalent))
                if c.kind == "mutant" and not c.published
            ],
        ),
    ]


def _tally(members: Sequence[Catch]) -> list[Value]:
    fields = ("published", "derived", "equivalent", "unexplained")
    return [len(members), *(sum(bool(getattr(c, field)) for c in members) for field in fields)]


def _derived(catch: Catch) -> str | None:
    return f"{catch.derived} (with --strict)" if catch.strict_only else catch.derived
