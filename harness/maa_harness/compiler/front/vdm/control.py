"""Expressions that bind names or choose: let, if and cases."""

from maa_harness.compiler.front.mathematics import logic
from maa_harness.compiler.front.mathematics.syntax import MAX_DEPTH, Doomed, Node, unsupported
from maa_harness.compiler.front.mathematics.types import Type, Value
from maa_harness.compiler.front.vdm import binders, functions, patterns
from maa_harness.compiler.front.vdm.scope import BranchingRule, Scope
from maa_harness.compiler.source import CompileError


def with_definitions(scope: Scope, node: Node) -> Scope:
    """The scope of the body of a `let` or a `def`."""
    for definition in node.parts[0].parts if node.kind == "let" else node.parts[:-1]:
        if definition.kind not in ("local_definition", "typed_definition"):
            scope = scope.including(functions.local_function(scope, definition))
            continue
        pattern, *others, expression = definition.parts
        if len(others) > 1:
            raise CompileError(others[0].at, "a definition has one pattern")
        value = scope.argument(expression, scope.type(others[0]) if others else None)
        scope = patterns.bind(scope, [pattern], [value])
    return scope


def alternatives_of(cases: Node) -> list[tuple[Node, Node]]:
    """Each pattern of a `cases` with what it leads to. `others` is one that always matches."""
    found = [
        (pattern, case.parts[-1])
        for case in cases.parts[1:]
        for pattern in case.parts[:-1] or [Node("any_pattern", case.at)]
    ]
    if len(found) > MAX_DEPTH:
        raise CompileError(cases.at, f"more than {MAX_DEPTH:,} alternatives")
    return found


def _let(scope: Scope, node: Node, wanted: Type | None) -> Value:
    return with_definitions(scope, node).value(node.parts[-1], wanted)


def _let_be(scope: Scope, node: Node, wanted: Type | None) -> Value:
    bind, predicate, body = node.parts
    return binders.first_fit(scope, bind, predicate).value(body, wanted)


def _undefined(scope: Scope, node: Node, wanted: Type | None) -> Value:
    if wanted is None:
        raise unsupported(node.at, "undefined, where no type is expected of it")

    def fail() -> Value:
        logic.fail(scope.code, node.at, "the value is undefined")
        return scope.code.variable("never", wanted)

    return scope.code.helper("undefined", node.at, [], wanted, fail, variant=node.at)


def _if(scope: Scope, node: Node, wanted: Type | None) -> Value:
    condition, then, otherwise = node.parts
    return scope.choose(
        scope.condition(condition),
        lambda: scope.value(then, wanted),
        lambda: scope.value(otherwise, wanted),
        otherwise.at,
    )


def _cases(scope: Scope, node: Node, wanted: Type | None) -> Value:
    subject = scope.code.atom(scope.value(node.parts[0]), "subject")

    def first_match(alternatives: list[tuple[Node, Node]]) -> Value:
        if not alternatives:
            raise Doomed(node.at, "no case matches")
        (pattern, expression), *later = alternatives
        scope.definitions.spend(expression)
        if pattern.kind == "any_pattern" and not later:
            return scope.value(expression, wanted)
        if not (matcher := patterns.Matcher(scope).match(pattern, subject)).is_possible:
            return first_match(later)
        return scope.choose(
            matcher.matched,
            lambda: matcher.bind().value(expression, wanted),
            lambda: first_match(later),
            expression.at,
        )

    return first_match(alternatives_of(node))


BRANCHING_RULES: dict[str, BranchingRule] = {
    "let": _let,
    "def": _let,
    "let_be": _let_be,
    "if": _if,
    "cases": _cases,
    "undefined": _undefined,
}
