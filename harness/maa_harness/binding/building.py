"""Making values as the text itself would.

A LOTOS constructor may have equations. The text then never applies it freely: it calls the
constructor's `builder`, which may give another value or fail. What a driver passes in must go the
same way, or a text that merges equal blocks would be judged on lists that it cannot hold.
"""

from maa_harness.binding import shapes
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.patterns import ANY, Bind, Destructure
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Constructor, DataSort, Origin, Sort, has_equations
from maa_harness.compiler.core.statements import Arm, Match, Return
from maa_harness.compiler.source import Position


def construct(constructor: Constructor, fields: tuple[e.Expression, ...]) -> e.Expression:
    if constructor.builder:
        return e.Call(constructor.builder, fields)
    return e.Construct(constructor, fields)


def from_number(number: e.Expression, sort: Sort, at: Position) -> e.Expression:
    """The word of this sort that spells the number. A value that has the sort is left alone."""
    if number.sort is sort:
        return number
    return _rebuilt(numbering.from_number(number, sort, at, shapes.ONE_FIRST), at)


def _rebuilt(word: e.Expression, at: Position) -> e.Expression:
    """The word, made again from the inside out. Its sort is not recursive."""
    sort = word.sort
    if not isinstance(sort, DataSort) or not has_equations(sort):
        return word
    given, arms = e.Variable("word", sort), []
    for constructor in sort.constructors:
        fields = [e.Variable("field", each) for each in constructor.fields]
        pattern = Destructure(constructor, tuple(Bind(each, ANY) for each in fields))
        built = construct(constructor, tuple(_rebuilt(each, at) for each in fields))
        arms.append(Arm((pattern,), (), (Return((built,)),), at))
    body = (Match((given,), tuple(arms), at),)
    return e.Call(Function(sort.name, at, (given,), (sort,), body, origin=Origin.DERIVED), (word,))
