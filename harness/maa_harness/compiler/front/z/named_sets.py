"""Giving a name to a set that serves as a type."""

from dataclasses import replace

from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.front.mathematics.subtyping import includes
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Integers, Restricted, Type
from maa_harness.compiler.front.z import finite, schemas
from maa_harness.compiler.front.z.scope import NamedSet, Scope, spelling
from maa_harness.compiler.front.z.trees import sides


def define(scope: Scope, name: Node, type: Type) -> None:
    """One that a predicate defines also gets a membership function."""
    code, title = scope.code, spelling(name.text)
    if isinstance(type, Integers):
        type = replace(type, name=title)
    if isinstance(type, Restricted):
        type = replace(type, name=title)
        member, holds = code.variable("member", type.base), type.holds
        function = code.declare(title, name.at, [member], BOOLEAN, Origin.USER)
        code.define(function, lambda: holds(member))
        scope.globals.offer(name.text, function)
    code.name_sort(type, title, name.at)
    scope.globals.define(name, NamedSet(type))


def define_if_large(scope: Scope, declaration: Node, axiom: Node) -> bool:
    r"""Take `S : \power T` with `S = U` as a name for U, if that is too large to list."""
    ((name,), members), both = (declaration.parts[0].parts, declaration.parts[1]), sides(axiom, "=")
    if members.kind != "power" or not both or both[0] != name:
        return False
    type = schemas.as_type(scope, both[1])
    if type is None or finite.count(type) <= finite.MAX_TRIED:
        return False
    if is_inside := includes(schemas.type_of(scope, members.parts[0]), type):
        define(scope, name.parts[0], type)
    return is_inside
