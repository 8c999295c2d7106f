"""Sorts whose shape allows a better representation than a tree."""

import functools

from maa_harness.compiler.core.sorts import DataSort, NumberSort, Sort


def is_counter(sort: Sort) -> bool:
    """Whether the sort is a zero and a successor, and so no more than a count."""
    if not isinstance(sort, DataSort) or len(sort.constructors) != 2:
        return False
    return {constructor.fields for constructor in sort.constructors} == {(), (sort,)}


@functools.lru_cache(maxsize=1024)
def input_bits(sort: Sort) -> int:
    """Roughly how many bits tell the values of a finite sort apart."""
    if isinstance(sort, NumberSort):
        return (sort.high - sort.low).bit_length()
    assert isinstance(sort, DataSort)
    largest = max((sum(map(input_bits, each.fields)) for each in sort.constructors), default=0)
    return largest + (len(sort.constructors) - 1).bit_length()
