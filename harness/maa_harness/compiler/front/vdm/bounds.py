"""The range of numbers that an invariant such as `n < 256` allows."""

from collections.abc import Callable

from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import INTEGER, Integers

# What a bound in an invariant may be made of. A call could lead back to the type being defined.
_BOUND_KINDS = {"NAME", "NUMBER", "name", "number", "minus", "add", "subtract", "multiply", "power"}


def range_allowed(
    evaluate: Callable[[Node], int | None], name: Node, predicate: Node
) -> Integers | None:
    """The numbers that a predicate allows, if all it does is compare `name` with constants."""

    def constant(node: Node) -> int | None:
        if any(part.kind not in _BOUND_KINDS or part == name for part in node.walk()):
            return None
        return evaluate(node)

    subject = Node("name", name.at, (name,))
    if listed := _listed(subject, predicate):
        numbers = list(map(constant, listed))
        known = {number for number in numbers if number is not None}
        is_range = None not in numbers and max(known) - min(known) < len(known)
        return Integers(min(known), max(known)) if is_range else None
    if predicate.kind == "in_set" and predicate.parts[0] == subject:
        if predicate.parts[1].kind != "set_range":
            return None
        low, high = map(constant, predicate.parts[1].parts)
        return None if low is None or high is None else Integers(low, high)
    if predicate.kind != "comparison" or subject not in predicate.parts:
        return None
    left, relation, right = predicate.parts
    if (bound := constant(right if left == subject else left)) is None:
        return None
    strict = not relation.text.endswith("=")
    if relation.text.startswith("<") == (left == subject):
        return Integers(INTEGER.low, bound - strict)
    return Integers(bound + strict, INTEGER.high)


def _listed(subject: Node, predicate: Node) -> tuple[Node, ...]:
    """The values in `n in set {0, 1}`, or in `n = 0 or n = 1`."""
    if predicate.kind == "in_set" and predicate.parts[0] == subject:
        members = predicate.parts[1]
        return members.parts[0].parts if members.kind == "set_enumeration" else ()
    choices = predicate.split("or")
    if all(each.kind == "equal" and each.parts[0] == subject for each in choices):
        return tuple(each.parts[1] for each in choices)
    return ()
