"""The truth of a predicate whose variables all have values."""

from maa_harness.compiler.front.mathematics import integers, logic, operations, sequences
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Value
from maa_harness.compiler.front.z import calculus, containment, readings, schemas, sets, toolkit
from maa_harness.compiler.front.z.enumeration import each_binding
from maa_harness.compiler.front.z.scope import Constraint, Rule, Scope
from maa_harness.compiler.front.z.steps import conjuncts
from maa_harness.compiler.front.z.trees import applied, name_node, relation_node
from maa_harness.compiler.front.z.variables import uses_of
from maa_harness.compiler.source import CompileError

_ORDERS = {"<": "<", r"\leq": "<=", ">": ">", r"\geq": ">="}


def _connective(scope: Scope, node: Node) -> Value:
    left, right = node.parts
    if node.kind == "iff":
        return logic.identical(scope.truth(left), scope.truth(right))
    first = logic.negation(scope.truth(left)) if node.kind == "implies" else scope.truth(left)
    connect = operations.both if node.kind == "and" else operations.either
    return connect(scope.code, first, lambda: scope.truth(right), node.at)


def _chain(scope: Scope, node: Node) -> Value:
    if len(node.parts) > 3:
        scope.globals.allowance.spend(node)
        return schemas.all_hold(list(conjuncts(Constraint(node, scope))))
    left, sign, right = node.parts
    if sign.text in _ORDERS:
        return operations.compare(
            scope.code, _ORDERS[sign.text], scope.value(left), scope.value(right), sign.at
        )
    if sign.text == r"\subseteq":
        return sets.is_subset(scope, left, right)
    if sign.text == r"\subset":
        links = [relation_node(left, each, right) for each in (r"\subseteq", r"\neq")]
        return schemas.all_hold([Constraint(link, scope) for link in links])
    if sign.text in (r"\prefix", r"\suffix", r"\inseq"):
        return toolkit.is_part(scope, sign.text, scope.value(left), scope.value(right), sign.at)
    if sign.text == r"\partition":
        union = applied(name_node(r"\bigcup", left.at), applied(name_node(r"\ran", left.at), left))
        demands = (Node("disjoint", left.at, (left,)), relation_node(union, "=", right))
        return scope.truth(Node("and", left.at, demands))
    if sign.text in (r"\in", r"\notin"):
        holds = containment.contains(scope, right, scope.value(left))
    else:
        holds = readings.equal(scope.code, scope.value(left), scope.value(right), right.at)
    return logic.negation(holds) if sign.text in (r"\neq", r"\notin") else holds


def _disjoint(scope: Scope, node: Node) -> Value:
    return toolkit.is_disjoint(scope, scope.value(node.parts[0]), node.at)


def _quantifier(scope: Scope, node: Node) -> Value:
    """Try each value in turn, until one is a witness or a counterexample."""
    code, (text, body) = scope.code, node.parts
    found = code.assign(code.variable("found", BOOLEAN), logic.truth(False))
    if node.kind == "exists":
        with each_binding(scope, text, found, [body]):
            code.assign(found, logic.truth(True))
        return found
    *premises, conclusion = body.parts if body.kind == "implies" else (body,)
    with each_binding(scope, text, found, premises) as inner:
        code.assign(found, logic.negation(inner.truth(conclusion)))
    return logic.negation(found)


def _exactly_one(scope: Scope, node: Node) -> Value:
    code, (text, body) = scope.code, node.parts
    count = sequences.counter(code, node.at)
    with each_binding(scope, text, logic.truth(False), [body]):
        sequences.increment(code, count, node.at)
    return operations.equal(code, count, integers.number(code, 1), node.at)


def _schema(scope: Scope, node: Node) -> Value:
    if node.kind != "horizontal_schema" and not uses_of(scope, node):
        raise CompileError(node.at, f"expected a predicate: {node.parts[0].text} is not a schema")
    return schemas.all_hold(schemas.as_predicate(scope, node))


def _schema_expression(scope: Scope, node: Node) -> Value:
    schema = calculus.schema_of(Scope(scope.globals), node)
    return scope.truth(name_node(scope.globals.hide("schema", schema), node.at))


RULES: dict[str, Rule] = {
    "true": lambda scope, node: logic.truth(True),
    "false": lambda scope, node: logic.truth(False),
    "not": lambda scope, node: logic.negation(scope.truth(node.parts[0])),
    **dict.fromkeys(("and", "or", "implies", "iff"), _connective),
    "chain": _chain,
    "exists1": _exactly_one,
    **dict.fromkeys(("forall", "exists"), _quantifier),
    **dict.fromkeys(("name", "renamed", "delta", "xi", "horizontal_schema"), _schema),
    **dict.fromkeys(("pre", "hide", "project", "semi", "pipe"), _schema_expression),
    "disjoint": _disjoint,
    "let": lambda scope, node: scope.with_locals(node).truth(node.parts[-1]),
}
