"""The ways of writing a function or an operation, brought to one form."""

from collections.abc import Iterable
from dataclasses import dataclass

from maa_harness.compiler.front.mathematics.syntax import ABSENT, Node
from maa_harness.compiler.source import CompileError


@dataclass(frozen=True)
class FunctionText:
    patterns: tuple[Node, ...]
    groups: tuple[tuple[Node, ...], ...]  # Of types. A curried function has several.
    result_pattern: Node
    result_type: Node  # Absent from an operation that returns nothing.
    body: Node  # Absent from an implicit definition.
    pre: Node
    post: Node
    measure: Node

    @property
    def types(self) -> tuple[Node, ...]:
        return sum(self.groups, ())


def type_variables(node: Node) -> list[str]:
    return [name.text for name in node.parts[1].parts]


def parameter_names(patterns: Iterable[Node]) -> list[str]:
    return [it.parts[0].text if it.kind == "name_pattern" else "argument" for it in patterns]


def conditions_of(node: Node) -> list[Node]:
    """The precondition, the postcondition and the measure."""
    return [part for part in node.parts[-1].parts if part.kind not in ("externals", "errors")]


def function_text(node: Node) -> FunctionText:
    if node.kind.startswith("extended"):
        return _extended(node)
    declared, *_, type, name, lists, body, _ = node.parts
    if name.text != declared.text:
        raise CompileError(name.at, f"expected {declared.text}, as in the signature")
    groups = []
    for bound in lists.parts:
        while type.kind == "bracketed_type":
            type = type.parts[0]
        if type.kind not in ("function_type", "operation_type"):
            raise CompileError(type.at, "expected the type of a function")
        domain, type = type.parts
        groups.append(_parameter_types(domain, bound))
    patterns = tuple(pattern for bound in lists.parts for pattern in bound.parts)
    result = _name_pattern(Node("NAME", node.at, text="RESULT"))
    type = Node(ABSENT, type.at) if type.kind == "no_type" else type
    return FunctionText(patterns, tuple(groups), result, type, body, *conditions_of(node))


def _parameter_types(domain: Node, bound: Node) -> tuple[Node, ...]:
    count = len(bound.parts)
    while domain.kind == "bracketed_type" and count > 1:
        domain = domain.parts[0]
    types = domain.parts if domain.kind in ("product_type", "no_type") else (domain,)
    if count != len(types):
        message = f"the signature has {len(types)} parameters, and the definition {count}"
        raise CompileError(bound.at, message)
    return types


def _extended(node: Node) -> FunctionText:
    *_, groups, results, body, _ = node.parts
    bound = tuple(pattern for group in groups.parts for pattern in group.parts[:-1])
    types = tuple(group.parts[-1] for group in groups.parts for _ in group.parts[:-1])
    names = tuple(_name_pattern(result.parts[0]) for result in results.parts) or (results,)
    result_types = tuple(result.parts[1] for result in results.parts) or (results,)
    if len(names) > 1:
        names = (Node("tuple_pattern", results.at, names),)
        result_types = (Node("product_type", results.at, result_types),)
    return FunctionText(bound, (types,), names[0], result_types[0], body, *conditions_of(node))


def _name_pattern(name: Node) -> Node:
    return Node("name_pattern", name.at, (name,))
