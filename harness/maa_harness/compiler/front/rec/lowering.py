"""Checking REC rules and terms, and turning them into core."""

from collections.abc import Iterable, Sequence

from maa_harness.compiler.core.expressions import (
    Call,
    Conditional,
    Construct,
    Equal,
    Expression,
    Variable,
)
from maa_harness.compiler.core.patterns import Bind, Destructure, Pattern
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import BOOL, Constructor, DataSort, Origin, Sort
from maa_harness.compiler.core.statements import Arm, Match, Print, Return
from maa_harness.compiler.front.rec.scope import DeclaredVariable, Scope
from maa_harness.compiler.front.rec.syntax import Condition, RecTerm, Rule, System
from maa_harness.compiler.source import CompileError, Position

_FALSE, _TRUE = (Construct(constant) for constant in BOOL.constructors)


def lower_system(system: System, scope: Scope, name: str, at: Position) -> Program:
    """`at` is where the file starts, for a main function that no line declares."""
    arms: dict[Function, list[Arm]] = {operation: [] for operation in scope.operations}
    for rule in system.rules:
        operation, arm = _Line(scope).rule(rule)
        arms[operation].append(arm)
    for operation, its_arms in arms.items():
        operation.body = (Match(operation.parameters, tuple(its_arms), operation.at),)
    main = printer(system.evaluations, scope, at) if system.evaluations else None
    return Program(name, list(scope.sorts), scope.operations, main)


def printer(terms: Iterable[RecTerm], scope: Scope, at: Position) -> Function:
    """A main function that prints closed terms."""
    line = _Line(scope, unbound="a term to evaluate cannot hold the variable {}")
    prints = tuple(Print(line.expression(term)) for term in terms)
    return Function("EVAL", at, (), (), prints, origin=Origin.DERIVED)


class _Line:
    """One rule, with the variables that its left side binds, or closed terms."""

    def __init__(
        self, scope: Scope, unbound: str = "variable {} does not occur on the left of the rule"
    ) -> None:
        self._scope = scope
        self._unbound = unbound
        # Terms without arguments: the bound variables, and the constants seen so far.
        self._leaves: dict[str, Expression] = {}
        self._repeats: list[Expression] = []

    def rule(self, rule: Rule) -> tuple[Function, Arm]:
        left = rule.left
        operation = self._scope.find(left.name, left.at)
        if isinstance(operation, Constructor):
            message = f"{left.name} is a constructor, so it cannot have rules; declare it in OPNS"
            raise CompileError(left.at, message)
        if not isinstance(operation, Function):
            raise CompileError(left.at, f"a rule must start with an operation, not {left.name}")
        patterns = self._patterns(left, [parameter.sort for parameter in operation.parameters])
        result = self.expression(rule.right, operation.results[0])
        guards = (*self._repeats, *map(self._guard, rule.conditions))
        return operation, Arm(patterns, guards, (Return((result,)),), left.at)

    def _guard(self, condition: Condition) -> Expression:
        left = self.expression(condition.left)
        equal = Equal(left, self.expression(condition.right, left.sort))
        return equal if condition.equal else Conditional(equal, _FALSE, _TRUE)

    def _patterns(self, term: RecTerm, sorts: Sequence[Sort]) -> tuple[Pattern, ...]:
        _check_arity(term, sorts)
        return tuple([self._pattern(*pair) for pair in zip(term.arguments, sorts, strict=True)])

    def _pattern(self, term: RecTerm, expected: Sort) -> Pattern:
        meaning = self._scope.find(term.name, term.at)
        if not isinstance(meaning, Constructor | DeclaredVariable):
            message = f"a pattern holds only constructors and variables, and {term.name} is neither"
            raise CompileError(term.at, message)
        _check_sort(term, meaning.sort, expected)
        if isinstance(meaning, Constructor):
            return Destructure(meaning, self._patterns(term, meaning.fields))
        _check_arity(term, ())
        variable = Variable(term.name, meaning.sort)
        first = self._leaves.setdefault(term.name, variable)
        if first is not variable:
            self._repeats.append(Equal(first, variable))
        return Bind(variable)

    def expression(self, term: RecTerm, expected: Sort | None = None) -> Expression:
        value = None if term.arguments else self._leaves.get(term.name)
        if value is None:
            value = self._application(term)
            if not term.arguments:
                self._leaves[term.name] = value
        if expected is not None:
            _check_sort(term, value.sort, expected)
        return value

    def _application(self, term: RecTerm) -> Expression:
        meaning = self._scope.find(term.name, term.at)
        if isinstance(meaning, DataSort):
            raise CompileError(term.at, f"{term.name} is a sort, not a term")
        if isinstance(meaning, DeclaredVariable):
            _check_arity(term, ())
            raise CompileError(term.at, self._unbound.format(term.name))
        if isinstance(meaning, Constructor):
            return Construct(meaning, self._arguments(term, meaning.fields))
        return Call(meaning, self._arguments(term, [p.sort for p in meaning.parameters]))

    def _arguments(self, term: RecTerm, sorts: Sequence[Sort]) -> tuple[Expression, ...]:
        _check_arity(term, sorts)
        return tuple([self.expression(*pair) for pair in zip(term.arguments, sorts, strict=True)])


def _check_arity(term: RecTerm, sorts: Sequence[Sort]) -> None:
    if len(term.arguments) != len(sorts):
        wanted = "1 argument" if len(sorts) == 1 else f"{len(sorts) or 'no'} arguments"
        raise CompileError(term.at, f"{term.name} takes {wanted}, not {len(term.arguments)}")


def _check_sort(term: RecTerm, actual: Sort, expected: Sort) -> None:
    if actual is not expected:
        message = f"{term.name} is of sort {actual.name}, but {expected.name} is expected here"
        raise CompileError(term.at, message)
