"""Generic definitions. The box is read anew for each choice of sets that the arguments show."""

import functools
from collections.abc import Sequence

from maa_harness.compiler.front.mathematics.subtyping import join
from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.mathematics.types import (
    INTEGER,
    Sequences,
    Sets,
    Type,
    parts_of,
    shape,
)
from maa_harness.compiler.front.z import readings
from maa_harness.compiler.front.z.boxes import Box, arrows
from maa_harness.compiler.front.z.scope import GenericFunction, NamedFunction, NamedSet, Scope
from maa_harness.compiler.front.z.trees import name_of, substituted


class GenericBox:
    def __init__(self, scope: Scope, box: Node, formals: Node) -> None:
        self._scope, self._box = scope, box
        self._formals = [name_of(each) for each in formals.parts]
        self._instances: dict[tuple[Type, ...], dict[str, str]] = {}
        self._signatures = {
            item.parts[0]: declaration.parts[1]
            for declaration in box.parts[0].parts
            if declaration.kind != "refused"
            for item in declaration.parts[0].parts
            if name_of(item)
        }

    def define(self) -> None:
        """One instance is read at once, to find mistakes and what cannot be run."""
        names, trial = self._scope.globals, self._instance((INTEGER,) * len(self._formals))
        for name, signature in self._signatures.items():
            if not arrows(signature):
                names.refuse([name.text], unsupported(name.at, "generic definitions of constants"))
            elif refusal := names.refused.get(trial[name.text]):
                names.refused[name.text] = refusal
            elif isinstance(names.find(trial[name.text]), NamedFunction):
                names.define(
                    name, GenericFunction(functools.partial(self._function, name, signature))
                )
            else:
                names.refuse([name.text], unsupported(name.at, "generic definitions of constants"))

    def _function(self, name: Node, signature: Node, arguments: Sequence[Type]) -> NamedFunction:
        found: dict[str, Type] = {}
        for arrow, type in zip(arrows(signature), arguments, strict=False):
            self._match(arrow.parts[0], type, found)
        instance = self._instance(tuple(found.get(formal, INTEGER) for formal in self._formals))
        function = self._scope.globals.find(instance[name.text])
        assert isinstance(function, NamedFunction)
        return function

    def _match(self, members: Node, type: Type, found: dict[str, Type]) -> None:
        """Note what each formal parameter must hold, for a set to have values of this type."""
        members = self._scope.expanded(members)
        if (formal := name_of(members)) in self._formals:
            model = readings.common_form([found.get(formal, type), type], members.at)
            both = (readings.reading(each, model) for each in (found.get(formal, type), type))
            found[formal] = join(next(both), next(both), members.at)
            return
        operands = members.parts
        if members.kind in ("seq", "seq1", "iseq"):
            inner = parts_of(shape(readings.reading(type, Sequences(None))))
        elif members.kind == "cross":
            inner = parts_of(shape(type))
        elif members.kind in ("power", "power1", "functions"):
            inner = parts_of(readings.listed_form(shape(readings.reading(type, Sets(None)))))
            if members.kind == "functions":
                operands, inner = operands[::2], parts_of(shape(inner[0])) if inner else ()
        else:
            return
        for operand, part in zip(operands, inner, strict=False):
            self._match(operand, part, found)

    def _instance(self, types: tuple[Type, ...]) -> dict[str, str]:
        """The hidden names that the box's own have, with these sets for the formal parameters."""
        if types not in self._instances:
            names, at = self._scope.globals, self._box.at
            names.allowance.spend(self._box)
            hidden = {name.text: names.hide(name.text) for name in self._signatures}
            for formal, type in zip(self._formals, types, strict=True):
                hidden[formal] = names.hide(formal, NamedSet(type))
            self._instances[types] = hidden
            changes = {
                Node("NAME", at, text=a): Node("NAME", at, text=b) for a, b in hidden.items()
            }
            Box(self._scope, substituted(self._box, changes)).define()
        return self._instances[types]
