"""Axiomatic definitions. Each axiom relates the value of one application to its arguments."""

import contextlib
import functools
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Fail
from maa_harness.compiler.front.mathematics import logic, operations
from maa_harness.compiler.front.mathematics.membership import guard_parameters
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Product, Value
from maa_harness.compiler.front.z import relations, schemas
from maa_harness.compiler.front.z.scope import (
    Constraint,
    NamedFunction,
    Scope,
    Slot,
    name_node,
    relation_node,
)
from maa_harness.compiler.source import CompileError, Unsupported

# No Z name is spelt so.
_ARGUMENT = "the argument"


@dataclass(frozen=True)
class _Clause:
    """What an axiom says about one application of a function, such as `f(n + 1)`.

    `context` holds the quantifiers and implications that enclose the predicates.
    """

    context: tuple[Node, ...]
    application: Node
    predicates: tuple[Node, ...]

    @property
    def function(self) -> str:
        return self.application.parts[0].parts[0].text


def define(scope: Scope, box: Node) -> None:
    declarations, predicate = box.parts
    axioms = predicate.split("predicates") if predicate else []
    # A function that an equation gives whole, as a set of pairs, is a constant like any other.
    given = {side for axiom in axioms for side in _equated(axiom)}
    of_functions = [
        each
        for each in declarations.parts
        if _is_arrow(each.parts[1]) and given.isdisjoint(each.parts[0].parts)
    ]
    functions = {
        _text(name): _declare(scope, name, members)
        for names, members in (declaration.parts for declaration in of_functions)
        for name in names.parts
    }
    constants = tuple(each for each in declarations.parts if each not in of_functions)
    about_constants = [each for each in axioms if constants and not _application(each, functions)]
    stated = Node("predicates", box.at, tuple(about_constants))
    undefined = dict(functions)
    try:
        declared = replace(declarations, parts=constants)
        _define_constants(scope, replace(box, parts=(declared, stated)))
        others = (axiom for axiom in axioms if axiom not in about_constants)
        clauses = [clause for axiom in others for clause in _clauses(axiom, functions, ())]
        for name, function in functions.items():
            del undefined[name]
            _define_function(scope, function, [each for each in clauses if each.function == name])
    except Unsupported as refusal:
        for function in undefined.values():
            _refuse(scope, function, refusal)
        raise


def _equated(axiom: Node) -> list[Node]:
    equations = [part for part in axiom.split("and") if part.kind == "chain"]
    return [each.parts[0] for each in equations if each.parts[1].text == "="]


def _is_arrow(members: Node) -> bool:
    return members.kind == "functions" and members.parts[1].text != r"\rel"


def _define_function(scope: Scope, function: NamedFunction, clauses: list[_Clause]) -> None:
    try:
        if not clauses:
            name = function.function.name
            raise Unsupported(function.function.at, f"no axiom of this box defines {name}")
        scope.code.define(function.function, functools.partial(_body, scope, function, clauses))
    except Unsupported as refusal:
        _refuse(scope, function, refusal)


def _refuse(scope: Scope, function: NamedFunction, refusal: Unsupported) -> None:
    scope.globals.warnings.append(warning := refusal.as_warning(function.function.name))
    function.function.body = (Fail(warning.message, warning.at),)


def _text(name: Node) -> str:
    if name.kind != "name":
        raise CompileError(name.at, "expected the name of a function")
    return name.parts[0].text


def _declare(scope: Scope, name: Node, signature: Node) -> NamedFunction:
    domain, result = (schemas.type_of(scope, side) for side in signature.parts[::2])
    types = domain.parts if isinstance(domain, Product) else (domain,)
    parameters = [scope.code.variable("argument", type) for type in types]
    function = scope.code.declare(_text(name), name.at, parameters, result, Origin.USER)
    guard_parameters(scope.code, function, types)
    declared = NamedFunction(function, types, result)
    scope.globals.define(name.parts[0], declared)
    scope.globals.functions.append(function)
    return declared


def _define_constants(scope: Scope, box: Node) -> None:
    def solve_for(name: str) -> Value:
        schema = schemas.elaborate(scope, box)
        relations.establish(scope.code, schema.constraints)
        return scope.including(schema.slots).value(name_node(name, box.at))

    for name, slot in schemas.elaborate(scope, box).slots.items():
        function, value = scope.code.constant(name, slot.at, functools.partial(solve_for, name))
        scope.globals.define(Node("NAME", slot.at, text=name), value)
        scope.globals.functions.append(function)


def _application(node: Node, functions: Collection[str]) -> Node | None:
    """The first application of one of the functions that has no other inside it."""
    inner = (_application(part, functions) for part in node.parts)
    if found := next(filter(None, inner), None):
        return found
    is_named = node.kind == "apply" and node.parts[0].kind == "name"
    return node if is_named and node.parts[0].parts[0].text in functions else None


def _clauses(
    node: Node, functions: Collection[str], context: tuple[Node, ...]
) -> Iterator[_Clause]:
    about: dict[Node, list[Node]] = {}
    for part in node.split("and"):
        is_context = part.kind in ("forall", "implies")
        application = _application(part.parts[1] if is_context else part, functions)
        if application is None:
            raise Unsupported(part.at, "this predicate applies no function of its box")
        if is_context and _encloses(part, application, is_outermost=not context):
            yield from _clauses(part.parts[1], functions, (*context, part.parts[0]))
        else:
            about.setdefault(application, []).append(part)
    for application, predicates in about.items():
        yield _Clause(context, application, tuple(predicates))


def _within(part: Node, whole: Node) -> bool:
    return any(each == part for each in whole.walk())


def _encloses(node: Node, application: Node, is_outermost: bool) -> bool:
    """Whether an implication or quantifier says when an axiom applies, not what it states."""
    if node.kind == "implies":
        return not _within(application, node.parts[0])
    declarations = node.parts[0].parts[0].parts
    names = (name for each in declarations for name in each.parts[0].parts)
    includes_schema = not all(each.parts[1] for each in declarations)
    return is_outermost or includes_schema or any(_within(name, application) for name in names)


def _body(scope: Scope, function: NamedFunction, clauses: list[_Clause]) -> Value:
    """Emit a function's body, which evaluates every axiom that applies and fails if two differ."""
    code, name = scope.code, function.function.name
    arguments = list(map(Value, function.function.parameters, function.parameters))
    result = code.variable(name, function.result)
    found = code.assign(code.variable("found", BOOLEAN), logic.truth(False))
    for clause in clauses:
        with contextlib.ExitStack() as guards:
            value = _evaluate(scope, function, clause, arguments, guards)
            if clause is not clauses[0]:
                with logic.only_if(code, found):
                    message = f"two axioms give {name} different values here"
                    logic.require(
                        code, logic.identical(result, value), clause.application.at, message
                    )
            code.assign(result, value)
            code.assign(found, logic.truth(True))
    message = f"no axiom gives {name} a value here"
    logic.require(code, found, function.function.at, message, rules_out=True, is_precondition=True)
    return result


def _evaluate(
    scope: Scope,
    function: NamedFunction,
    clause: _Clause,
    arguments: list[Value],
    guards: contextlib.ExitStack,
) -> Value:
    code, at, conditions = scope.code, clause.application.at, []
    for node in clause.context:
        if node.kind == "text":
            schema = schemas.elaborate(scope, node)
            scope = scope.including(schema.slots)
            conditions += schema.constraints
        else:
            conditions.append(Constraint(node, scope))
    patterns: tuple[Node, ...] = clause.application.parts[1:]
    if (
        len(arguments) > 1
        and patterns[0].kind == "tuple"
        and len(patterns[0].parts) == len(arguments)
    ):
        patterns = patterns[0].parts
    elif len(arguments) > 1:
        arguments = [code.atom(operations.tuple_of(code, arguments, at))]
    equations = [
        Constraint(
            relation_node(pattern, "=", name_node(_ARGUMENT, pattern.at)),
            scope.including({_ARGUMENT: Slot.holding(_ARGUMENT, at, argument)}),
        )
        for pattern, argument in zip(patterns, arguments, strict=True)
    ]
    relations.establish(code, [*equations, *conditions], guards)
    result = Slot(f"{clause.function}(...)", at, function.result)
    stand_in, scope = name_node(result.name, at), scope.including({result.name: result})
    stated = (_substitute(each, clause.application, stand_in) for each in clause.predicates)
    relations.establish(code, [Constraint(each, scope) for each in stated])
    return scope.value(stand_in)


def _substitute(node: Node, old: Node, new: Node) -> Node:
    if node == old:
        return new
    return replace(node, parts=tuple(_substitute(part, old, new) for part in node.parts))
