"""Free types: constants, and constructors that are called as functions."""

from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import Tag, Type, Variants
from maa_harness.compiler.front.z import axioms, schemas
from maa_harness.compiler.front.z.scope import NamedFunction, NamedSet, Scope
from maa_harness.compiler.source import Unsupported

FIELD = "value"


def define(scope: Scope, node: Node) -> None:
    code, (name, *branches) = scope.code, node.parts
    type = Variants(tuple(_tag(scope, branch) for branch in branches))
    # Defined before its constructors' arguments are read, as they may lead back to it.
    scope.globals.define(name, NamedSet(type))
    try:
        code.name_sort(type, name.text, name.at)
    except Unsupported:
        del scope.globals.names[name.text]
        raise
    for tag in type.tags:
        meaning = _constructor(scope, type, tag) if tag.fields else code.construct(type, which=tag)
        scope.globals.define(Node("NAME", tag.at, text=tag.name), meaning)


def _tag(scope: Scope, branch: Node) -> Tag:
    name = branch.parts[0] if branch.parts else branch

    def find_fields() -> dict[str, Type]:
        return {FIELD: schemas.type_of(scope, branch.parts[1])} if branch.parts else {}

    return Tag(name.text, name.at, name.text, find_fields)


def _constructor(scope: Scope, type: Variants, tag: Tag) -> NamedFunction:
    code = scope.code
    parts = [code.variable(FIELD, part) for part in axioms.parts_of(tag.fields[FIELD])]
    function = code.declare(tag.name, tag.at, parts, type, Origin.DERIVED)
    code.define(function, lambda: code.construct(type, [axioms.whole(scope, parts, tag.at)], tag))
    return NamedFunction(function, (tag.fields[FIELD],), type, tag=tag)
