"""Sequences and functions that are given element by element, as in `\\forall i : D @ r(i) = e`.

Such equations only say that r has these pairs. They define it if its size is fixed too, by its
type or by a predicate. The pairs are then gathered, and must have that size.
"""

import functools

from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.z.patterns import Matcher
from maa_harness.compiler.front.z.schemas import stated_size
from maa_harness.compiler.front.z.scope import Constraint, Scope, Slot
from maa_harness.compiler.front.z.steps import Steps
from maa_harness.compiler.front.z.trees import display_node, name_node, name_of, sides, tuple_node
from maa_harness.compiler.front.z.variables import declared_names


def define(steps: Steps) -> bool:
    """Give one such unknown its value, if there is any."""
    for slot in dict.fromkeys(slot for each in steps.open for slot in steps.unknowns(each)):
        own = [each for each in steps.open if steps.unknowns(each) == [slot]]
        pieces = {
            each: pairs for each in own if (pairs := _pairs(each.scope, each.predicate, slot))
        }
        if not pieces or not _is_sized(slot, own):
            continue
        scope, at = Scope(own[0].scope.globals), next(iter(pieces)).predicate.at
        held = []
        for constraint, pairs in pieces.items():
            del steps.open[constraint]
            scope, name = scope.holding(constraint.scope.value(pairs), at)
            held.append(name)
        whole = scope.value(functools.reduce(lambda a, b: Node("cup", at, (a, b)), held))
        matcher = Matcher(steps.code, steps.open, steps.test)
        matcher.match(scope.including({slot.name: slot}), name_node(slot.name, at), whole)
        return True
    return False


def _pairs(scope: Scope, node: Node, slot: Slot) -> Node | None:
    """An expression for the pairs that a predicate puts into the unknown."""
    text, equation = node.parts if node.kind == "forall" else (None, node)
    for point, value in (
        (sides(equation, "="), sides(equation, "=")[::-1]) if sides(equation, "=") else ()
    ):
        if point.kind != "apply" or scope.meaning(point.parts[0]) is not slot:
            continue
        uses = sum(each == point.parts[0] for each in node.walk())
        if uses > 1 or (text and name_of(point.parts[0]) in declared_names(scope, text)):
            return None
        pair = tuple_node([point.parts[1], value])
        if (
            text
            and text.parts[0].parts[0].parts[0].parts == point.parts[1:]
            and _has_one_variable(text)
        ):
            return Node("lambda", node.at, (text, value))
        return Node("set", node.at, (text, pair)) if text else display_node(pair)
    return None


def _has_one_variable(text: Node) -> bool:
    return len(text.parts[0].parts) == 1


def _is_sized(slot: Slot, constraints: list[Constraint]) -> bool:
    by_type = constraints[0].scope.globals.size_of(slot.type) is not None
    return by_type or any(stated_size(each, slot) for each in constraints)
