"""A sequence restricted to a range of its indices, which is how Z takes and drops.

These cost no more than the part of the list that they pass, and the end of a list is shared.
"""

from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.front.mathematics import integers, operations, sequences
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import Value
from maa_harness.compiler.front.z import readings
from maa_harness.compiler.front.z.scope import Scope
from maa_harness.compiler.front.z.trees import applied, name_node, number_node


def is_from_one(indices: Node) -> bool:
    return indices.kind == "upto" and indices.parts[0] in [
        number_node(n, indices.at) for n in (0, 1)
    ]


def squashed(scope: Scope, node: Node) -> Value | None:
    """What squash makes of a restriction, if that is one of a list to a range."""
    if node.kind not in ("dres", "ndres") or node.parts[0].kind != "upto":
        return None
    code, (indices, operand) = scope.code, node.parts
    if node.kind == "ndres" and not is_from_one(indices):
        return None
    with code.block() as statements:
        sequence = scope.value(operand)
    if not readings.is_sequence(sequence):
        return None
    code.emit(*statements)
    if node.kind == "ndres":
        return sequences.drop(code, sequence, scope.value(indices.parts[1]), node.at)
    return window(scope, indices, operand, sequence)


def window(scope: Scope, indices: Node, operand: Node, sequence: Value) -> Value:
    """The elements of a sequence, which is the value of `operand`, at a range of indices."""
    code, at, (first, last) = scope.code, indices.at, indices.parts
    zero = skipped = integers.number(code, 0)
    if not is_from_one(indices):
        before = code.atom(integers.offset(code, scope.value(first), -1, at))
        is_inside = integers.at_most(zero, before, at)
        skipped = code.atom(operations.choice(code, is_inside, lambda: before, lambda: zero, at))
        sequence = sequences.drop(code, sequence, skipped, at)
    if last == applied(name_node(r"\#", at), operand):
        return Value(sequence.expression, sequences.type_of(sequence, at))
    count = integers.compute(code, Operator.SUBTRACT, scope.value(last), skipped, at)
    return sequences.take(code, sequence, count, at)
