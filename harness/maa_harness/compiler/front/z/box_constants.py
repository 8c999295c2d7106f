"""The constants of an axiomatic definition.

Those that an equation gives come first, each alone. Any other is found together with all that its
axioms link it to.
"""

import functools
from collections.abc import Mapping

from maa_harness.compiler.front.mathematics.syntax import ABSENT, Node
from maa_harness.compiler.front.mathematics.types import Value
from maa_harness.compiler.front.z import (
    named_sets,
    relations,
    schemas,
)
from maa_harness.compiler.front.z.scope import Scope, spelling
from maa_harness.compiler.front.z.trees import (
    name_node,
    name_of,
    names_in,
    sides,
)
from maa_harness.compiler.front.z.variables import (
    free_names,
    refuse_unknown_symbols,
)
from maa_harness.compiler.source import Unsupported


def define(scope: Scope, declared: Mapping[Node, list[str]], stated: list[Node]) -> list[Node]:
    """`declared` has the names of each declaration. Gives the axioms that mention none of them."""
    waiting = dict(declared)
    uses = {axiom: _uses(scope, axiom) for axiom in stated}
    while waiting:
        unknown = {name for names in waiting.values() for name in names}
        given = (
            name_of(left)
            for axiom, used in uses.items()
            for left in sides(axiom, "=")
            if used & unknown == {name_of(left)}
        )
        first = next(given, None)
        group = {first} if first else {*next(iter(waiting.values()))}
        for _ in range(len(unknown)):
            linked = [*map(set, waiting.values()), *(() if first else uses.values())]
            more = group.union(*(names & unknown for names in linked if names & group))
            if more == group:
                break
            group = more
        own = [it for it, used in uses.items() if used & group and used & unknown <= group]
        declarations = [each for each, names in waiting.items() if group & set(names)]
        with scope.globals.refusing(*(name for each in declarations for name in waiting[each])):
            _solve(scope, declarations, own)
        waiting = {each: names for each, names in waiting.items() if each not in declarations}
        uses = {axiom: used for axiom, used in uses.items() if axiom not in own}
    return [axiom for axiom, used in uses.items() if used.isdisjoint(scope.globals.refused)]


def _uses(scope: Scope, axiom: Node) -> set[str]:
    try:
        return names_in(axiom) if axiom.kind == "refused" else set(free_names(scope, axiom))
    except Unsupported:
        return names_in(axiom)


def _solve(scope: Scope, declarations: list[Node], stated: list[Node]) -> None:
    at = declarations[0].at
    predicates = Node("predicates", at, tuple(stated)) if stated else Node(ABSENT, at)
    text = Node("text", at, (Node("declarations", at, tuple(declarations)), predicates))
    refuse_unknown_symbols(scope, Node("forall", at, (text,)))
    if len(declarations) == len(stated) == 1 and named_sets.define_if_large(
        scope, declarations[0], stated[0]
    ):
        return

    def solve_for(name: str) -> Value:
        schema = schemas.elaborate(scope, text)
        relations.establish(scope.code, schema.constraints)
        return scope.including(schema.slots).value(name_node(name, at))

    for name, slot in schemas.elaborate(scope, text).slots.items():
        solved = functools.partial(solve_for, name)
        function, value = scope.code.constant(spelling(name), slot.at, solved)
        scope.globals.define(Node("NAME", slot.at, text=name), value)
        scope.globals.offer(name, function)
