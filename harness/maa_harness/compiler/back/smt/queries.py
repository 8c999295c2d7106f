"""Asking z3 for values that meet a condition. No proof rests on this."""

import time
from collections.abc import Collection, Sequence
from typing import Any, TypeAlias

import z3

from maa_harness.compiler.back.smt.encoding import Encoding
from maa_harness.compiler.back.smt.paths import LimitReached
from maa_harness.compiler.back.smt.terms import Integer, Op, bounds

Solver: TypeAlias = Any

PRODUCTS = (Op.MULTIPLY,)


def solver_version() -> str:
    return f"z3 {z3.get_version_string()}"


def is_satisfiable(solver: Solver, seconds: float | None) -> bool:
    """Raises LimitReached if there is no answer in time. None keeps the solver's own limit."""
    if seconds is not None:
        solver.set("timeout", max(1, int(min(seconds * 1000, 2**31))))
    answer = solver.check()
    if answer == z3.unknown:
        raise LimitReached("the solver found no answer in time")
    return bool(answer == z3.sat)


def find(
    condition: Integer, wanted: Sequence[Integer], deadline: float, *, abstract: Collection[Op] = ()
) -> list[int] | None:
    """Values of `wanted` that make the condition hold, or None if there are none.

    The deadline is on `time.monotonic`. See `Encoding` for `abstract`.
    """
    if isinstance(condition, int):
        return [bounds(x)[0] for x in wanted] if condition else None
    encoding = Encoding(abstract=abstract)
    solver = encoding.solver([encoding.holds(condition)])
    if not is_satisfiable(solver, deadline - time.monotonic()):
        return None
    model = solver.model()
    return [encoding.value(model, x) for x in wanted]
