"""Memoisation: a costly function of a few bits keeps its results in a static array.

The arguments, side by side, are the index. The array starts as zeros, and an entry is filled by the
first call that needs it. So nothing is computed at start-up, and a call that fails still fails when
it is made. An adder of two octets, written gate by gate, soon costs one load.

A function counts as costly if its body has a loop or at least _MIN_CALLS calls. A constant that
takes a loop or a recursion to compute is kept in the same way.
"""

from collections.abc import Sequence

from maa_harness.compiler.back.c.layouts import Counter, Packed
from maa_harness.compiler.back.c.unit import Unit
from maa_harness.compiler.back.c.writer import Writer
from maa_harness.compiler.core.expressions import Call
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort, Sort
from maa_harness.compiler.core.statements import Invoke, Loop, Print
from maa_harness.compiler.core.traverse import walk

# Two octets and a carry. A larger table would miss the processor's cache too often to pay.
_MAX_INDEX_BITS = 17
_MIN_CALLS = 8


def is_worth_a_table(unit: Unit, function: Function) -> bool:
    if unit.keeps_constants and not function.parameters and len(function.results) == 1:
        return _is_a_costly_constant(unit, function)
    sorts = [*function.results, *(parameter.sort for parameter in function.parameters)]
    widths = [layout.width for layout in map(unit.layouts.of, sorts) if isinstance(layout, Packed)]
    if not unit.optimise or len(function.results) != 1 or len(widths) < len(sorts):
        return False
    if widths[0] > 31 or not 0 < sum(widths[1:]) <= _MAX_INDEX_BITS:
        return False
    calls = sum(isinstance(node, Call | Invoke) for node in walk(function.body))
    costly = calls >= _MIN_CALLS or _has_a_loop(function)
    return costly and not unit.calls.reaches(function, _may_have_effects)


def _is_a_costly_constant(unit: Unit, function: Function) -> bool:
    (sort,), calls = function.results, unit.calls
    is_a_word = isinstance(sort, NumberSort) or isinstance(unit.layouts.of(sort), Packed | Counter)
    repeats = calls.reaches(function, calls.is_recursive) or calls.reaches(function, _has_a_loop)
    return is_a_word and repeats and not calls.reaches(function, _may_have_effects)


def _has_a_loop(function: Function) -> bool:
    return any(isinstance(node, Loop) for node in walk(function.body))


def _may_have_effects(function: Function) -> bool:
    return function.written_in_c or any(isinstance(node, Print) for node in walk(function.body))


def write_lookup(
    out: Writer, unit: Unit, function: Function, parameters: Sequence[str], computation: str
) -> None:
    """Write the lookup. An entry holds the result plus one, so that zero means "not computed"."""
    if not function.parameters:
        out.line(f"static {unit.result_type(function.results)} value;")
        out.line("static int is_known;")
        out.line(f"if (SPEC_UNLIKELY(!is_known)) value = {computation}, is_known = 1;")
        out.line("return value;")
        return
    bits, pieces = 0, []
    for name, parameter in zip(parameters, function.parameters, strict=False):
        pieces.append(f"{name} << {bits}")
        bits += _width(unit, parameter.sort)
    entry = "uint16_t" if _width(unit, function.results[0]) < 16 else "uint32_t"
    out.line(f"static {entry} table[1 << {bits}];")
    out.line(f"{entry} *entry = &table[{' | '.join(pieces)}];")
    out.line(f"if (SPEC_UNLIKELY(!*entry)) *entry = {computation} + 1;")
    out.line("return *entry - 1;")


def _width(unit: Unit, sort: Sort) -> int:
    layout = unit.layouts.of(sort)
    assert isinstance(layout, Packed)
    return layout.width
