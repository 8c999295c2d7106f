"""The formulas that a function on lists might be, by the sorts of its parameters and its result."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from maa_harness.compiler.back.smt.induction.data import shape_of
from maa_harness.compiler.back.smt.induction.sequences import is_count
from maa_harness.compiler.core.sorts import DataSort, Sort, is_enumeration

_OFFSETS = ("", " - 1", " + 1")


class Roles(NamedTuple):
    """One way to read the parameters: a list, and perhaps a number, and a list or an element."""

    sort: Sort
    items: str
    number: str | None = None
    other: str | None = None
    element: str | None = None


def readings(sorts: dict[str, Sort]) -> Iterator[Roles]:
    for items, sort in sorts.items():
        if not (shape := shape_of(sort)) or not shape.element:
            continue
        rest = {name: each for name, each in sorts.items() if name != items}
        fits = {"number": is_count, "other": {sort}.__contains__}
        fits["element"] = {shape.element}.__contains__
        options = ([role for role in fits if fits[role](each)] for each in rest.values())
        for roles in itertools.product(*options):
            if len(set(roles)) == len(roles) and not {"other", "element"} <= set(roles):
                yield Roles(sort, items, **dict(zip(roles, rest, strict=True)))


def formulas(roles: Roles, result: Sort) -> Iterator[str]:
    shape, length = shape_of(roles.sort), f"len({roles.items})"
    assert shape
    counts = [roles.number + offset for offset in _OFFSETS] if roles.number else []
    cuts = [f"min({length}, {f'max({it}, 0)' if '-' in it else it})" for it in counts]
    if result is roles.sort:
        yield from _sequences(roles, length, cuts)
    if roles.other:
        return
    if result is shape.element:
        from_the_end = [f"{length} - ({count})" for count in counts] or [f"{length} - 1"]
        yield from (f"{roles.items}[{position}]" for position in (*counts, *from_the_end))
    if roles.element:
        return
    if is_count(result):
        yield from cuts
        yield from (f"{length} + {count}" for count in counts)
        yield from (length + offset for offset in _OFFSETS if not counts)
    if isinstance(result, DataSort) and is_enumeration(result) and len(result.constructors) == 2:
        yield from (f"{length} {it} {count}" for it in ("<=", ">", "==", "!=") for count in counts)


def _sequences(roles: Roles, length: str, cuts: list[str]) -> Iterator[str]:
    items = roles.items
    places = [*cuts, *(f"{length} - {cut}" for cut in cuts)]
    windows = [f"{items}[{part}]" for place in places for part in (f":{place}", f"{place}:")]
    for window in windows or [items, f"{items}[:{length} - 1]"]:
        for piece in (window, f"reversed({window})"):
            if beside := roles.other or (roles.element and f"[{roles.element}]"):
                yield from (f"{piece} + {beside}", f"{beside} + {piece}")
            else:
                yield piece
