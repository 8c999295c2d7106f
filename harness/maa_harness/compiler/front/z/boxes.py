"""Axiomatic definitions: which axioms define which name.

Each name is defined by itself, from the axioms that are about it. So one that cannot be run takes
with it only those that use it.
"""

import contextlib
import functools

from maa_harness.compiler.core.statements import Fail
from maa_harness.compiler.front.mathematics.syntax import Node, unsupported
from maa_harness.compiler.front.z import (
    axioms,
    box_constants,
    enumeration,
    functions,
    schemas,
    set_types,
    toolkit,
)
from maa_harness.compiler.front.z.clauses import Clause, clauses, jointly, subject
from maa_harness.compiler.front.z.scope import NamedFunction, NamedSet, Scope, spelling
from maa_harness.compiler.front.z.trees import (
    applied,
    name_node,
    name_of,
    names_in,
    relation_node,
    sides,
    spine,
    text_node,
)
from maa_harness.compiler.front.z.variables import (
    declared_names,
    free_names,
    refuse_unknown_symbols,
)
from maa_harness.compiler.source import CompileError, Unsupported


def arrows(signature: Node) -> list[Node]:
    """The arrows of a set of functions, whose results may be functions in turn."""
    if signature.kind != "functions" or signature.parts[1].text == r"\rel":
        return []
    return [signature, *arrows(signature.parts[2])]


class Box:
    def __init__(self, scope: Scope, box: Node) -> None:
        self._scope, (declarations, stated) = scope, box.parts
        self._axioms = [part for it in stated.split("predicates") if it for part in it.split("and")]
        # Each declaration names one variable, or includes one schema.
        self._constants: dict[Node, list[str]] = {}
        self._signatures: dict[str, Node] = {}
        self._names: dict[str, Node] = {}
        refused_before = set(scope.globals.refused)
        for declaration in declarations.parts:
            if declaration.kind == "refused":
                refusal = unsupported(declaration.at, declaration.text)
                scope.globals.refuse(sorted(names_in(declaration)), refusal)
                continue
            for item in declaration.parts[0].parts:
                self._sort(item, declaration.parts[1])
        # An axiom about one of these must not be taken for one about a function that it uses.
        self._refused = scope.globals.refused.keys() - refused_before

    def _sort(self, item: Node, members: Node) -> None:
        """A function that an equation gives whole, as a set of pairs, is a constant."""
        name, text = name_of(item), text_node(item, members)
        if members and not name:
            raise CompileError(item.at, "expected the name of a variable")
        with self._scope.globals.refusing(*[name] * bool(members)):
            refuse_unknown_symbols(self._scope, members)
            given = [right for left, right in self._equations() if left == item]
            if arrows(members) and all(self._is_rule(each, members) for each in given):
                self._signatures[name], self._names[name] = members, item.parts[0]
            else:
                self._constants[text.parts[0].parts[0]] = declared_names(self._scope, text)

    def _equations(self) -> list[tuple[Node, ...]]:
        return [both for axiom in self._axioms if (both := sides(axiom, "="))]

    def _is_rule(self, node: Node, signature: Node) -> bool:
        """A partial function that can be listed is kept as a value, so that its domain is known."""
        if node.kind != "lambda":
            head = spine(node.parts[0] if node.kind in ("comp", "oplus") else node)[0]
            return name_of(head) in self._signatures or functions.is_rule(self._scope, node)
        own = {name for name in free_names(self._scope, node) if not self._scope.globals.find(name)}
        if signature.parts[1].text in set_types.TOTAL or own - toolkit.NAMES:
            return True
        return not enumeration.is_cheap(self._scope, node)

    def define(self) -> None:
        self._axioms = list(map(self._pointwise, self._axioms))
        depths = {name: len(arrows(signature)) for name, signature in self._signatures.items()}
        depths |= dict.fromkeys(self._refused, 1)
        about_constants = [each for each in self._axioms if self._is_about_constants(each, depths)]
        others = [each for each in self._axioms if each not in about_constants]
        for clause in (clause for axiom in others for clause in clauses(axiom, dict(depths))):
            if clause.application:
                taken = len(spine(clause.application)[1])
                depths[clause.function] = min(depths[clause.function], taken)
        # A constant's axioms are checked only when it is used, whatever else they constrain.
        own = {name for names in self._constants.values() for name in names}
        self._scope.globals.unenforced += [
            each.at for each in about_constants if own.isdisjoint(names_in(each))
        ]
        declared: dict[str, NamedFunction] = {}
        for name in self._signatures:
            with self._scope.globals.refusing(name):
                declared[name] = self._declare(name, depths[name])
        for unused in box_constants.define(self._scope, self._constants, about_constants):
            self._blamed(unused)
        found = [clause for axiom in others for clause in clauses(axiom, depths)]
        found = list(jointly(found, declared))
        for name, function in declared.items():
            self._define_function(name, function, found)

    def _pointwise(self, axiom: Node) -> Node:
        """Say what `f = g` says of each argument."""
        left, right = sides(axiom, "=") or (axiom, axiom)
        texts: list[Node] = []
        for arrow in (
            arrows(self._signatures.get(name_of(left), axiom)) if left is not right else ()
        ):
            variable = name_node(f"argument {len(texts)}", axiom.at)
            texts.append(text_node(variable, arrow.parts[0]))
            left, right = applied(left, variable), applied(right, variable)
            axiom = relation_node(left, "=", right)
        for text in reversed(texts):
            axiom = Node("forall", axiom.at, (text, axiom))
        return axiom

    def _is_about_constants(self, axiom: Node, depths: dict[str, int]) -> bool:
        constants = {name for names in self._constants.values() for name in names}
        if (both := sides(axiom, "=")) and name_of(both[0]) in constants:
            return True
        if axiom.kind == "refused" or subject(axiom, depths) is None:
            return names_in(axiom).isdisjoint(depths)
        return False

    def _declare(self, name: str, depth: int) -> NamedFunction:
        scope, taken = self._scope, arrows(self._signatures[name])[:depth]
        domains = [schemas.type_of(scope, arrow.parts[0]) for arrow in taken]
        result = schemas.type_of(scope, taken[-1].parts[2])
        whole = (*set_types.INJECTIVE, *set_types.SURJECTIVE)  # No one call can show these.
        scope.globals.unenforced += [it.at for it in taken if it.parts[1].text in whole]
        is_total = all(arrow.parts[1].text in set_types.TOTAL for arrow in taken)
        return axioms.declare(scope, self._names[name], domains, result, is_total=is_total)

    def _define_function(self, name: str, function: NamedFunction, found: list[Clause]) -> None:
        scope, at, domains = self._scope, function.function.at, []
        try:
            for stray in (it for each in found if not each.application for it in each.predicates):
                both = sides(stray, "=")
                if both and both[0] == applied(name_node(r"\dom", at), name_node(name, at)):
                    domains.append(both[1])
                    self._name_domain(function, both[1])
                elif name == self._blamed(stray):
                    if stray.kind == "refused":
                        raise unsupported(stray.at, stray.text)
                    raise unsupported(stray.at, f"a predicate that does not apply {spelling(name)}")
            if not (own := [each for each in found if each.function == name]):
                raise Unsupported(at, f"no axiom of this box defines {spelling(name)}")
            body = functools.partial(axioms.body, scope, function, own, domains)
            scope.code.define(function.function, body)
        except Unsupported as refusal:
            scope.globals.warn(warning := refusal.as_warning(function.function.name))
            function.function.body = (Fail(warning.message, warning.at),)

    def _name_domain(self, function: NamedFunction, members: Node) -> None:
        names = self._scope.globals
        with contextlib.suppress(Unsupported):
            refuse_unknown_symbols(self._scope, members)
            domain = NamedSet(schemas.type_of(self._scope, members))
            names.domains[function.function] = names.hide("domain", domain)

    def _blamed(self, predicate: Node) -> str | None:
        """A predicate that we cannot use is taken to be about the first function that it names."""
        named = (
            part.text
            for part in predicate.walk()
            if part.text in {*self._signatures, *self._refused}
        )
        if (first := next(named, None)) is None:
            self._scope.globals.unenforced.append(predicate.at)
            refusal = Unsupported(predicate.at, "it applies no function of its box")
            self._scope.globals.warn(refusal.as_warning("this predicate"))
        return first
