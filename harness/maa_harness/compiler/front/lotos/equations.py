"""Checking each type's equations, and filing them under the operation that they define."""

from collections import ChainMap
from typing import NamedTuple

from maa_harness.compiler.front.lotos import syntax
from maa_harness.compiler.front.lotos.overloading import Resolved, Resolver, Variables
from maa_harness.compiler.front.lotos.scopes import Copy, Declared, Scope
from maa_harness.compiler.front.lotos.signatures import Kind, Operation, SortSymbol, VariableSymbol
from maa_harness.compiler.source import CompileError


class Rule(NamedTuple):
    premises: list[tuple[Resolved, Resolved]]
    left: Resolved
    right: Resolved
    # The type that states it, or that made this copy of it.
    home: syntax.TypeDefinition | None = None


Rules = dict[Operation, list[Rule]]


def resolve_equations(declared: Declared) -> Rules:
    """Each operation's equations, in the order of the text."""
    rules: Rules = {}
    for definition in declared.types:
        scope = Scope(declared, declared.signatures[definition])
        # Formal equations are what the actual types should satisfy. They define nothing.
        _resolve_all(definition.formal_equations, scope)
        kind = Kind.GENERIC if definition in declared.parameterised else Kind.CONCRETE
        for rule in _resolve_all(definition.equations, scope):
            _file(rule._replace(home=definition), kind, rules, declared)
    for copy in declared.copies:
        for old, new in copy.operations.items():
            # A type that is not imported here may have given the operation more equations.
            own = [it for it in rules.get(old, ()) if it.home in declared.reach[copy.made_by]]
            if old.kind is Kind.GENERIC and own:
                rules[new] = [_copied(rule, copy) for rule in own] + rules.get(new, [])
    return {each: own for each, own in rules.items() if each.kind is Kind.CONCRETE}


def declare_variables(
    declarations: list[syntax.Declaration], scope: Scope
) -> dict[str, VariableSymbol]:
    variables: dict[str, VariableSymbol] = {}
    for name, sort in declarations:
        variable = VariableSymbol(name, scope.sort(sort))
        if variables.setdefault(name.key, variable).sort is not variable.sort:
            raise CompileError(name.at, f"variable {name.text} is declared twice")
    return variables


def _resolve_all(parts: list[syntax.Forall | syntax.Group], scope: Scope) -> list[Rule]:
    rules = []
    resolver = Resolver(scope)
    shared: dict[str, VariableSymbol] = {}
    # A group's own variables go on to serve later groups, but never hide a constant from them.
    earlier: dict[str, VariableSymbol] = {}
    for part in parts:
        own = declare_variables(part.variables, scope)
        if isinstance(part, syntax.Forall):
            shared |= own
            continue
        sort = scope.sort(part.sort)
        for equation in part.equations:
            rules.append(_resolve(equation, sort, ChainMap(own, shared, earlier), resolver))
        for key, variable in own.items():
            if all(each.parameters for each in scope.signature.operations.get(key, ())):
                earlier[key] = variable
    return rules


def _copied(rule: Rule, copy: Copy) -> Rule:
    variables: dict[VariableSymbol, VariableSymbol] = {}

    def copied(term: Resolved) -> Resolved:
        old = term.meaning
        if isinstance(old, VariableSymbol):
            new = VariableSymbol(old.name, copy.sorts.get(old.sort, old.sort))
            return Resolved(variables.setdefault(old, new), (), term.name)
        operation = copy.operations.get(old, old).original
        return Resolved(operation, [copied(each) for each in term.arguments], term.name)

    premises = [(copied(left), copied(right)) for left, right in rule.premises]
    return Rule(premises, copied(rule.left), copied(rule.right), copy.made_by)


def _file(rule: Rule, kind: Kind, rules: Rules, declared: Declared) -> None:
    if isinstance(rule.left.meaning, VariableSymbol):
        rule = rule._replace(left=rule.right, right=rule.left)
    operation, name = rule.left.meaning, rule.left.name
    if isinstance(operation, VariableSymbol):
        declared.warn(name, "an equation between two variables defines nothing: it is not run")
        return
    if operation.kind is not kind:
        declared.warn(name, f"a parameterised type cannot define {name.text}: this is not run")
        return
    notes = operation.annotations
    if name.file.shipped or not (operation.name.file.shipped or "builtin" in notes):
        rules.setdefault(operation, []).append(rule)
        if rule.left.is_renamed:
            declared.doubt(name, f"an equation on the renamed {name.text} changes the original too")
        if _is_from_outside(operation, rule, declared):
            declared.doubt(name, f"a process's equation on {name.text} applies outside it too")
    elif "constructor" in notes or notes.get("builtin") in ("numeral", "successor"):
        raise CompileError(name.at, f"{name.text} builds a library's values: it has no equations")
    else:
        declared.warn(name, f"unreachable rule: the library defines {name.text}")


def _is_from_outside(operation: Operation, rule: Rule, declared: Declared) -> bool:
    outside = declared.outside[rule.home] if rule.home else ()
    seen = (declared.signatures[each].operations.get(operation.name.key, ()) for each in outside)
    return any(operation in overloads for overloads in seen)


def _resolve(
    equation: syntax.Equation, sort: SortSymbol, variables: Variables, resolver: Resolver
) -> Rule:
    return Rule(
        [resolver.premise(premise, variables) for premise in equation.premises],
        resolver.term(equation.left, variables, sort),
        resolver.term(equation.right, variables, sort),
    )
