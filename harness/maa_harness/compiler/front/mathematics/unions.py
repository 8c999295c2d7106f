"""Values that may be of several kinds: a `Mixed` type, or an open one.

The sort has one nameless constructor for each member, which holds a value of that member. An open
type gains a member whenever the text puts a new sort of value into it, so a choice among its
members is written as far as is known, and completed by `Code.settle`.
"""

from collections.abc import Callable

from maa_harness.compiler.core.patterns import ANY, Destructure
from maa_harness.compiler.core.statements import Arm, Match
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.types import Mixed, Type, Value, shape
from maa_harness.compiler.source import Position


def inject(code: Code, value: Value, union: Type, member: Type) -> Value:
    """A value that is in the sort of one member, as a value of the union."""
    return code.construct(union, [value], code.place_of(member, union))


def part(code: Code, value: Value, member: Type) -> Value:
    """What a value holds, which is known to be of this member."""
    return code.fields(value, [member], code.place_of(member, value.type))[0]


def by_member(
    code: Code, value: Value, type: Type, at: Position, outcome: Callable[[Value], Value | None]
) -> Value:
    """The outcome for what a union holds. That is None for a member which it cannot be."""
    result, choice = code.variable("result", type), Match((value.expression,), (), at)

    def add_arm(member: Type) -> None:
        with code.block() as body:
            if (found := outcome(part(code, value, member))) is None:
                return
            code.assign(result, found)
        constructor = code.constructor(value.type, code.place_of(member, value.type))
        choice.arms += (Arm((Destructure(constructor, (ANY,)),), (), tuple(body), at),)

    if isinstance(union := shape(value.type), Mixed):
        for member in union.members:
            add_arm(member)
    else:
        code.for_each_member(union, add_arm)
    code.emit(choice)
    return result
