"""Which fields of the state a text may use and change, itself or by the operations that it calls.

This goes by the names in the text, so it may find too many, but never too few.
"""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.vdm.function_syntax import function_text
from maa_harness.compiler.front.vdm.modules import OPERATION_KINDS, Definition, Module
from maa_harness.compiler.source import CompileError


@dataclass
class Effects:
    # Dictionaries, for sets with a steady order.
    uses: dict[Definition, None] = field(default_factory=dict)
    changes: dict[Definition, None] = field(default_factory=dict)
    calls: dict[Definition, None] = field(default_factory=dict)


class EffectFinder:
    def __init__(self) -> None:
        self._own: dict[Definition, Effects] = {}

    def of_operation(self, operation: Definition) -> Effects:
        return self._with_callees(Effects(calls={operation: None}))

    def of_term(self, module: Module, term: Node) -> Effects:
        return self._with_callees(_own_effects(module, [term], frozenset()))

    def _with_callees(self, found: Effects) -> Effects:
        reached = list(found.calls)
        for operation in reached:
            if operation not in self._own:
                text = function_text(operation.node)
                hidden = frozenset(name for each in text.patterns for name in _bound_names(each))
                parts = [text.body, text.pre, text.post]
                self._own[operation] = _own_effects(operation.module, parts, hidden)
            own = self._own[operation]
            reached += [callee for callee in own.calls if callee not in found.calls]
            found.uses |= own.uses
            found.changes |= own.changes
            found.calls |= own.calls
        return found


def _own_effects(module: Module, parts: list[Node], hidden: frozenset[str]) -> Effects:
    found, maybe_local = Effects(), {name for part in parts for name in _bound_names(part)}
    for name, is_assigned in (each for part in parts for each in _mentions(part, hidden)):
        with contextlib.suppress(CompileError):  # It is reported when the name is translated.
            owner, plain = (
                (module, name.text)
                if name.text in maybe_local and name.text not in module.renamed
                else module.owner_of(name.text, name.at)
            )
            if plain in owner.terms and owner.terms[plain].node.kind in OPERATION_KINDS:
                found.calls[owner.terms[plain]] = None
            fields = dict.fromkeys(owner.fields_named(plain))
            found.uses |= fields
            if fields and is_assigned:
                found.changes |= fields
                if owner.state and owner.state.node.parts[2]:  # The invariant is checked.
                    found.uses |= dict.fromkeys(owner.fields)
    return found


def _bound_names(node: Node) -> Iterator[str]:
    kinds = ("name_pattern", "declaration", "for_index")
    return (part.parts[0].text for part in node.walk() if part.kind in kinds)


def _mentions(node: Node, hidden: frozenset[str]) -> Iterator[tuple[Node, bool]]:
    """Each name that no parameter or `dcl` hides, and whether it is assigned there."""
    if node.kind == "assignment":
        root = next(part for part in node.walk() if part.kind == "NAME")
        if root.text not in hidden:
            yield root, True
    elif node.kind == "old_name" or (node.kind == "name" and node.parts[0].text not in hidden):
        yield node.parts[0], False
    for part in node.parts:
        yield from _mentions(part, hidden)
        if part.kind == "declaration":
            hidden |= {part.parts[0].text}
