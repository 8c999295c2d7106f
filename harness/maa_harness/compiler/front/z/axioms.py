"""A function from its axioms, each of which relates one application to its arguments."""

import contextlib
from collections.abc import Sequence

from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.front.mathematics import logic, operations
from maa_harness.compiler.front.mathematics.code import returning
from maa_harness.compiler.front.mathematics.parameters import guard_parameters
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Product, Restricted, Type, Value
from maa_harness.compiler.front.z import containment, relations, schemas
from maa_harness.compiler.front.z.clauses import Clause, are_apart
from maa_harness.compiler.front.z.scope import (
    Constraint,
    NamedFunction,
    NamedSet,
    Scope,
    Slot,
    spelling,
)
from maa_harness.compiler.front.z.trees import name_node, name_of, relation_node, spine
from maa_harness.compiler.front.z.variables import mentioned, refuse_unknown_symbols, replaced
from maa_harness.compiler.source import Position


def parts_of(domain: Type) -> tuple[Type, ...]:
    return domain.parts if isinstance(domain, Product) else (domain,)


def declare(
    scope: Scope, name: Node, domains: Sequence[Type], result: Type, *, is_total: bool
) -> NamedFunction:
    code, types = scope.code, [type for domain in domains for type in parts_of(domain)]
    parameters = [code.variable("argument", type) for type in types]
    function = code.declare(spelling(name.text), name.at, parameters, result, Origin.USER)
    guard_parameters(code, function, types)
    declared = NamedFunction(function, tuple(domains), result, is_total)
    scope.globals.define(name, declared)
    scope.globals.offer(name.text, function)
    if is_total:
        scope.globals.domains[function] = scope.globals.hide("domain", NamedSet(domains[0]))
    return declared


def arguments_of(function: NamedFunction) -> list[list[Value]]:
    """The parameters that each application gives."""
    variables = iter(function.function.parameters)
    return [[Value(next(variables), type) for type in parts_of(it)] for it in function.domains]


def whole(scope: Scope, parts: list[Value], at: Position) -> Value:
    return scope.code.atom(operations.tuple_of(scope.code, parts, at)) if parts[1:] else parts[0]


def body(
    scope: Scope, function: NamedFunction, clauses: Sequence[Clause], domains: Sequence[Node]
) -> Value:
    """Emit a function's body, which evaluates every axiom that applies and fails if two differ."""
    code, name, at = scope.code, function.function.name, function.function.at
    no_value = f"no axiom gives {name} a value here"
    for domain in domains:
        refuse_unknown_symbols(scope, domain)
        inside = containment.contains(scope, domain, whole(scope, arguments_of(function)[0], at))
        logic.require(code, inside, domain.at, no_value, rules_out=True, is_precondition=True)
    result = code.variable(name, function.result)
    found = code.assign(code.variable("found", BOOLEAN), logic.truth(False))
    for clause in clauses:
        with contextlib.ExitStack() as guards:
            value = _evaluate(scope, function, clause, guards)
            others = [each for each in clauses if each is not clause]
            if others and all(are_apart(clause, each) for each in others):
                # There is nothing to compare it with, so a last call can be a jump.
                code.statements[:] = returning(tuple(code.statements), value.expression)
                continue
            if clause is not clauses[0]:
                with logic.only_if(code, found):
                    message = f"two axioms give {name} different values here"
                    logic.require(
                        code, logic.identical(result, value), clause.application.at, message
                    )
            code.assign(result, value)
            code.assign(found, logic.truth(True))
    logic.require(code, found, at, no_value, rules_out=True, is_precondition=True, is_gap=True)
    return result


def _evaluate(
    scope: Scope, function: NamedFunction, clause: Clause, guards: contextlib.ExitStack
) -> Value:
    code, at, conditions = scope.code, clause.application.at, []
    for node in clause.context:
        if node.kind == "text":
            refuse_unknown_symbols(scope, Node("forall", at, (node,)))
            schema = schemas.elaborate(scope, node)
            scope = scope.including(schema.slots)
            conditions += schema.constraints
        else:
            refuse_unknown_symbols(scope, node)
            conditions.append(Constraint(node, scope))
    for predicate in clause.predicates:
        refuse_unknown_symbols(scope, predicate)
    equations = []
    for argument, values in zip(spine(clause.application)[1], arguments_of(function), strict=True):
        is_spelt_out = (
            values[1:] and argument.kind == "tuple" and len(argument.parts) == len(values)
        )
        pairs = (
            zip(argument.parts, values, strict=True)
            if is_spelt_out
            else [(argument, whole(scope, values, at))]
        )
        for pattern, value in pairs:
            inner, held = scope.holding(value, pattern.at)
            equations.append(Constraint(relation_node(pattern, "=", held), inner))
    # One quantifier may serve several functions, so it may declare more than this one needs.
    needing = [*equations, *(Constraint(each, scope) for each in clause.predicates)]
    needing += [each for each in conditions if not each.is_declaration]
    needed = {slot for each in needing for slot in mentioned(each.scope, each.predicate)}
    # If such a variable's set had no member, the axiom would say nothing.
    scope.globals.unenforced += [
        slot.at
        for slot in map(schemas.declared_slot, conditions)
        if slot and slot not in needed and isinstance(slot.type, Restricted)
    ]
    conditions = [
        it for it in conditions if not it.is_declaration or schemas.declared_slot(it) in needed
    ]
    relations.establish(code, [*equations, *conditions], guards)
    stand_ins = {}
    for application in (clause.application, *clause.companions):
        name = name_of(spine(application)[0])
        meaning = scope.globals.find(name)
        assert isinstance(meaning, NamedFunction)
        result = Slot(f"{spelling(name)}(...)", at, meaning.result)
        stand_ins[application] = name_node(result.name, at)
        scope = scope.including({result.name: result})
    stated = (replaced(scope, each, stand_ins) for each in clause.predicates)
    relations.establish(code, [Constraint(each, scope) for each in stated])
    return scope.value(stand_ins[clause.application])
