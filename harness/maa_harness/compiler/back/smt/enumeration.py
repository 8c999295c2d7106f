"""Trying every case. On a multiplier of two octets, that is far quicker than z3."""

import itertools
import math
from collections.abc import Sequence

from maa_harness.compiler.back.smt import rewriting
from maa_harness.compiler.back.smt.terms import Integer, Term

_MAX_CASES = 2**16
_CASES_AT_ONCE = 2**10


def is_small(condition: Integer) -> bool:
    return math.prod(x.high - x.low + 1 for x in rewriting.variables_of(condition)) <= _MAX_CASES


def example(condition: Integer) -> dict[Term, int] | None:
    """Values for which a condition holds, if there are any. It must have a variable."""
    variables = rewriting.variables_of(condition)
    cases = itertools.product(*(range(x.low, x.high + 1) for x in variables))
    while batch := list(itertools.islice(cases, _CASES_AT_ONCE)):
        columns: dict[Term, Sequence[int]] = dict(
            zip(variables, zip(*batch, strict=True), strict=True)
        )
        (outcomes,) = rewriting.evaluate([condition], columns)
        if 1 in outcomes:
            return dict(zip(variables, batch[outcomes.index(1)], strict=True))
    return None
