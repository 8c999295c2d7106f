"""What no equation gives directly becomes a `Solve` statement, for the optimiser or for z3."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from maa_harness.compiler.core.statements import Solve
from maa_harness.compiler.front.mathematics import logic
from maa_harness.compiler.front.mathematics.code import Code, variable_of
from maa_harness.compiler.front.mathematics.membership import belongs
from maa_harness.compiler.front.mathematics.syntax import unsupported
from maa_harness.compiler.front.mathematics.types import (
    BOOLEAN,
    Finite,
    Sequences,
    Type,
    Value,
    Variants,
    parts_of,
    unrestricted,
)
from maa_harness.compiler.front.z.scope import Constraint, Slot


def solve(code: Code, slots: Sequence[Slot], predicates: Mapping[Constraint, list[Slot]]) -> None:
    """Each predicate comes with the variables that it mentions."""
    at, variables = next(iter(predicates)).predicate.at, []
    for slot in slots:
        if not can_find(slot):
            raise unsupported(at, f"solving for a sequence, a tree or a large set ({slot.name})")
        variables.append(code.variable(slot.name, unrestricted(slot.type)))
        slot.value = variables[-1]
    pairs = list(zip(variables, slots, strict=True))
    conditions = [belongs(code, variable, slot.type, at) for variable, slot in pairs]
    conditions += [_as_expression(code, *each) for each in predicates.items()]
    needed = tuple(it.expression for it in conditions if logic.known_truth(it) is not True)
    code.emit(Solve(tuple(map(variable_of, variables)), needed, at))
    for variable, slot in pairs:
        slot.value = Value(variable.expression, slot.type)


def _as_expression(code: Code, constraint: Constraint, slots: list[Slot]) -> Value:
    """A predicate that takes statements to evaluate becomes a function of its variables."""
    node, scope = constraint.predicate, constraint.scope
    scope.globals.allowance.spend(node)
    with code.block() as statements:
        truth = scope.truth(node)
    if not statements:
        return truth

    def test(*values: Value) -> Value:
        own = {old: replace(old, value=new) for old, new in zip(slots, values, strict=True)}
        visible = {name: own[slot] for name, slot in scope.slots.items() if slot in own}
        return replace(scope, slots=visible).truth(node)

    values = [slot.value for slot in slots if slot.value]
    return code.helper("predicate", node.at, values, BOOLEAN, test, variant=constraint)


def can_find(slot: Slot) -> bool:
    return not _is_unbounded(slot.type)


def _is_unbounded(type: Type, enclosing: tuple[Type, ...] = ()) -> bool:
    """Whether its values come in any size, as those of sequences and of recursive types do."""
    if isinstance(type, Sequences | Finite) or type in enclosing:
        return True
    tags = type.tags if isinstance(type, Variants) else ()
    parts = [*parts_of(type), *(field for tag in tags for field in tag.fields.values())]
    return any(_is_unbounded(part, (*enclosing, type)) for part in parts)
