"""The names by which formulas speak of a function's variables, down to the fields of records."""

import functools
import keyword
import re
from collections.abc import Iterator, Mapping

from maa_harness.compiler.back.smt.induction.data import Datum, Record
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, Sort
from maa_harness.compiler.core.traverse import walk

# A formula's own names: the length n, the turns j, j1, ..., the positions k, k1, ..., and the rest.
_RESERVED = re.compile(r"n|[jkt]\d*|turns|result.*")


@functools.lru_cache(maxsize=1024)
def variable_names(function: Function) -> dict[Variable, str]:
    """Distinct, and in the order of the text. Rules give their parameters names."""
    written = {each: each.name for each in function.parameters}
    match function.body:
        case (s.Match(subjects, arms), *_) if subjects == function.parameters:
            for arm in reversed(arms):
                pairs = zip(function.parameters, arm.patterns, strict=True)
                written |= {x: name for x, it in pairs if (name := _name_in(it, x.sort))}
    for node in walk(function.body):
        if isinstance(node, Variable):
            written.setdefault(node, node.name)
    return dict(zip(written, distinct(list(written.values())), strict=True))


def _name_in(pattern: p.Pattern, sort: Sort) -> str | None:
    """That of the whole value, or else that of the rest of a list or a counter."""
    binds = (it for it in walk([pattern]) if isinstance(it, p.Bind) and it.variable.sort is sort)
    return next((each.variable.name for each in binds), None)


def distinct(names: list[str]) -> list[str]:
    """Each made fit for a formula. None has an underscore, which is kept for fields."""
    found: dict[str, None] = {}
    for name in names:
        stem = re.sub(r"^\d+|[^A-Za-z0-9]", "", name) or "x"
        stem = stem.capitalize() if _RESERVED.fullmatch(stem) else stem
        name, number = stem, 1
        while name in found or keyword.iskeyword(name):
            name = f"{stem}v{(number := number + 1)}"
        found[name] = None
    return list(found)


def leaves(name: str, datum: Datum, sort: Sort) -> Iterator[tuple[str, Datum]]:
    """The second field of the record `State` is `State_2`."""
    if not isinstance(datum, Record):
        yield name, datum
        return
    for part, field, part_sort in _parts(name, datum, sort):
        yield from leaves(part, field, part_sort)


def with_leaves(name: str, datum: Datum, sort: Sort, new: Mapping[str, Datum]) -> Datum:
    if not isinstance(datum, Record):
        return new.get(name, datum)
    return Record(tuple(with_leaves(*part, new) for part in _parts(name, datum, sort)), datum.tag)


def _parts(name: str, record: Record, sort: Sort) -> list[tuple[str, Datum, Sort]]:
    assert isinstance(sort, DataSort)
    pairs = zip(record.fields, sort.constructors[record.tag].fields, strict=True)
    return [(f"{name}_{number}", *pair) for number, pair in enumerate(pairs, 1)]
