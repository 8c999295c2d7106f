"""Computing a number as the text is read, where the end of a range needs it.

Z has no powers, so a word is often `0 .. power(2, 32) - 1`, with a function of the text's own.
"""

from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.traverse import reachable
from maa_harness.compiler.front.mathematics import integers
from maa_harness.compiler.front.mathematics.code import returning
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.z.scope import Scope


def number(scope: Scope, node: Node) -> int | None:
    """The value of a term without variables. None if it fails, or takes long to compute."""
    with scope.code.block() as statements:
        value = scope.value(node)
    integers.bounds(value, node.at)
    if not statements and (known := integers.constant(value)) is not None:
        return known
    function = scope.code.declare("the end of a range", node.at, [], value.type, Origin.DERIVED)
    function.body = returning(tuple(statements), value.expression)
    if not all(each.body for each in reachable([function])):
        return None
    # Imported late: few texts need it, and it is slow to load.
    from maa_harness.compiler.back.smt.trial import GivenUp, Trial, giving_up

    try:
        with giving_up():
            (result,) = Trial().call(function, ())
    except GivenUp:
        return None
    return result if isinstance(result, int) else None
