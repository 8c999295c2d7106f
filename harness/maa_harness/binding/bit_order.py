"""Putting the 0 of a sort of bits first, where the text cannot tell.

The compiler numbers constants as they are declared. If 1 comes first, every word is held as its
complement, and a product of complements hides the multiplication from the optimiser and the prover.
Where the order has to stay, `lowering` flips each word on its way in and out.
"""

from collections.abc import Iterable, Iterator

from maa_harness.binding.shapes import ONE_FIRST
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Program
from maa_harness.compiler.core.sorts import DataSort, Origin, Sort, sorts_within
from maa_harness.compiler.core.traverse import Node, reachable, walk

_ORDINALS = (e.Operator.TO_ORDINAL, e.Operator.FROM_ORDINAL)


def reversible_sorts(program: Program, kept: Iterable[Sort]) -> list[DataSort]:
    """The sorts of bits that have 1 first, and whose order means nothing. None of `kept`."""
    sorts = [
        sort
        for sort in program.sorts
        if isinstance(sort, DataSort) and sort.origin is Origin.USER and sort in ONE_FIRST
    ]
    # C sees the numbers of constants, and tests of types are compiled only later.
    if not sorts or program.c_type_files or program.c_function_files:
        return []
    functions = reachable(program.functions)
    if any(each.parameter_tests for each in functions):
        return []
    nodes = walk(statement for each in functions for statement in each.body)
    fixed = {*kept, *(sort for node in nodes for sort in _ordered_by(node))}
    return [sort for sort in sorts if sort not in fixed]


def put_zero_first(sort: DataSort) -> None:
    """In place, so it must be a copy of the text's own sort."""
    _reverse(sort)
    if sort in ONE_FIRST:  # Both constants are named as 1 is.
        _reverse(sort)


def _ordered_by(node: Node) -> Iterator[Sort]:
    """The sorts whose order gives the node its meaning: in a condition, the second is true."""
    match node:
        case e.Conditional() | s.If() | s.Assert():
            yield node.condition.sort
        case s.Arm():
            yield from (guard.sort for guard in node.guards)
        case s.Solve():
            yield from (each.sort for each in (*node.conditions, node.found) if each)
        case e.Primitive() if node.operator in _ORDINALS:
            yield from (*sorts_within(node.sort), *sorts_within(node.arguments[0].sort))
        case e.Primitive() | e.Equal():
            yield node.sort


def _reverse(sort: DataSort) -> None:
    sort.constructors.reverse()
    for index, constructor in enumerate(sort.constructors):
        constructor.index = index
