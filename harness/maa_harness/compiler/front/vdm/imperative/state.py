"""The state of a module: its fields as cells, their first values, and the invariant."""

from collections.abc import Iterable

from maa_harness.compiler.front.mathematics import logic
from maa_harness.compiler.front.mathematics.membership import is_member
from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.mathematics.types import Sequences, Value
from maa_harness.compiler.front.vdm.cells import Boxed, Cell, Plain, State, Whole
from maa_harness.compiler.front.vdm.modules import Definition, Module
from maa_harness.compiler.front.vdm.scope import Scope
from maa_harness.compiler.source import Position


def cells(scope: Scope, fields: Iterable[Definition]) -> dict[Definition, Plain]:
    """New variables for these fields."""
    code, found = scope.code, {}
    for field in fields:
        assert field.module.state is not None
        type = scope.definitions.types.tag_of(field.module.state).fields[field.name]
        kind, held = (Plain, type) if field.module.initialisation else (Boxed, Sequences(type))
        found[field] = kind(code, field.name, type, code.variable(field.name, held))
    return found


def initial(scope: Scope, fields: Iterable[Definition]) -> State:
    """Cells for these fields, with the values that `init` gives them."""
    code, state = scope.code, cells(scope, fields)
    for module in dict.fromkeys(field.module for field in state):
        if module.initialisation:
            assert module.state is not None
            record = code.atom(scope.definitions.initial_state(module))
            types = scope.definitions.types.tag_of(module.state).fields.values()
            values = code.fields(record, [*types])
            for field, value in zip(module.fields, values, strict=True):
                if field in state:
                    state[field].write(value)
    for cell in state.values():
        if isinstance(cell, Boxed):
            code.assign(cell.variable, code.construct(cell.variable.type))
    return state


def initial_expression(initialisation: Node) -> Node:
    """The e of `init s == s = e`."""
    pattern, predicate = initialisation.parts
    if pattern.kind == "name_pattern" and predicate.kind == "equal":
        subject = Node("name", pattern.at, pattern.parts)
        for one, other in (predicate.parts, predicate.parts[::-1]):
            if one == subject and subject not in other.walk():
                return other
    raise unsupported(initialisation.at, "an implicit init, which is not of the form s == s = ...")


def cell_named(scope: Scope, state: State, module: Module, name: str, at: Position) -> Cell:
    """One field, or else the whole."""
    fields = module.fields_named(name)
    if not all(field in state for field in fields):
        raise unsupported(at, f"a function or value that uses the state ({name})")
    if name in module.terms:
        return state[fields[0]]
    assert module.state is not None
    type = scope.definitions.types.base(module.state)
    return Whole(scope.code, name, type, [state[field] for field in fields])


def check_invariant(scope: Scope, module: Module, at: Position) -> None:
    """It must hold as soon as every field has a value."""
    code, state = scope.code, module.state
    if state and state.node.parts[2]:
        whole = cell_named(scope, scope.state, module, state.name, at)
        with logic.only_if(code, whole.has_value()):
            holds = is_member(code, whole.read(at), scope.definitions.types.defined(state), at)
            logic.require(code, holds, at, f"the invariant of the state {state.name} does not hold")


def names_in(scope: Scope, module: Module, record: Value, suffix: str = "") -> dict[str, Value]:
    """What the names of the state mean, in a condition that is given the state as a record."""
    assert module.state is not None
    fields = scope.definitions.types.tag_of(module.state).fields
    values = dict(zip(fields, scope.code.fields(record, [*fields.values()]), strict=True))
    return {name + suffix: value for name, value in {module.state.name: record, **values}.items()}
