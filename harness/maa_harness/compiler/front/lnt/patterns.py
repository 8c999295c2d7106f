"""Turning the patterns of a `case` into the core's, which have no constants or inner guards."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from maa_harness.compiler.core.expressions import Call, Equal, Expression, Variable
from maa_harness.compiler.core.patterns import (
    ANY,
    Alternatives,
    Bind,
    Destructure,
    Literal,
    Pattern,
    Successor,
)
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import BOOL, NumberSort, Origin, Sort
from maa_harness.compiler.front.lnt import expressions
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.flow import Local
from maa_harness.compiler.front.lnt.frame import Frame
from maa_harness.compiler.front.lnt.inference import Inference, Node
from maa_harness.compiler.front.lnt.scope import Operation, Type
from maa_harness.compiler.source import CompileError, Position, Unsupported

# Alternatives that bind variables, or need tests of their own, multiply into separate arms.
MAX_OPTIONS = 1024


@dataclass
class Option:
    """One way to match some values."""

    patterns: tuple[Pattern, ...] = ()
    tests: tuple[Expression, ...] = ()
    guards: tuple[s.LntTerm, ...] = ()
    # Where each variable of the pattern stands, and where its value is found.
    bound: dict[Local, tuple[Position, Expression]] = field(default_factory=dict)

    def then(self, other: "Option") -> "Option":
        for local, (at, _) in other.bound.items():
            if local in self.bound:
                raise CompileError(at, f"variable {local.name} appears twice in this pattern")
        return Option(
            self.patterns + other.patterns,
            self.tests + other.tests,
            self.guards + other.guards,
            self.bound | other.bound,
        )


class Patterns:
    """The patterns of one `case`. Control must be at its start when they are asked for."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.holders: dict[Local, Variable] = {}

    def row(self, terms: Sequence[s.LntTerm], types: Sequence[Type]) -> list[Option]:
        inference = Inference(self.frame, in_pattern=True)
        return self._side_by_side([inference.infer(term) for term in terms], types)

    def _side_by_side(self, nodes: Sequence[Node], types: Sequence[Type]) -> list[Option]:
        options = [Option()]
        for node, type in zip(nodes, types, strict=True):
            choices = self._options(node, type)
            if len(options) * len(choices) > MAX_OPTIONS:
                raise CompileError(node.term.at, f"more than {MAX_OPTIONS} alternatives")
            options = [option.then(choice) for option in options for choice in choices]
        return options

    def _options(self, node: Node, type: Type) -> list[Option]:
        reading, term = node.as_type(type), node.term
        operation = reading.operation
        if node.local:
            return [self._bind(node.local, term.at, Option((ANY,)))]
        if operation and (operation.constructor or operation in type.constructors):
            types = [parameter.type for parameter in operation.parameters]
            inner = self._side_by_side(node.arguments(reading), types)
            if not (constructor := operation.constructor):
                return [_external(operation, option, term.at) for option in inner]
            return [
                replace(each, patterns=(Destructure(constructor, each.patterns),)) for each in inner
            ]
        predefined = self.frame.overloads.predefined
        if (
            operation
            and type is predefined.nat
            and operation is predefined.find("succ", type, type)
        ):
            inner = self._side_by_side(node.arguments(reading), [type])
            return [replace(each, patterns=(Successor(each.patterns[0]),)) for each in inner]
        match term:
            case s.Anything():
                return [Option((ANY,))]
            case s.Typed():
                return self._options(node.parts[0], type)
            case s.Alias():
                local = self.frame.variable(term.variable)
                return [
                    self._bind(local, term.at, each) for each in self._options(node.parts[1], type)
                ]
            case s.Either():
                return _merge([each for part in node.parts for each in self._options(part, type)])
            case s.Guarded():
                inner = self._options(node.parts[0], type)
                return [replace(each, guards=(*each.guards, term.guard)) for each in inner]
            case s.Numeral() | s.Character() if not operation:
                assert isinstance(type.sort, NumberSort)
                if not type.sort.low <= term.value <= type.sort.high:
                    raise CompileError(term.at, expressions.out_of_range(term.value, type))
                return [Option((Literal(term.value),))]
        return [self._constant(node, type)]

    def _bind(self, local: Local, at: Position, inner: Option) -> Option:
        holder = local.variable
        if self.frame.flow.is_assigned(local):
            # It keeps its value if a guard fails.
            holder = self.holders.setdefault(local, Variable(local.name, local.type.sort))
        option = Option(bound={local: (at, holder)}).then(inner)
        return replace(option, patterns=(Bind(holder, inner.patterns[0]),))

    def _constant(self, node: Node, type: Type) -> Option:
        _refuse_variables(node, node)
        subject = Variable("subject", type.sort)
        constant = expressions.lower(self.frame, node, type)
        overloads = self.frame.overloads
        equal = overloads.scope.find("==", overloads.predefined.bool, type, type)
        test = equal.build((subject, constant), node.term.at) if equal else Equal(subject, constant)
        return Option((Bind(subject),), (test,))


def _refuse_variables(node: Node, constant: Node) -> None:
    if node.local or isinstance(node.term, s.Anything):
        name = constant.term.name if isinstance(constant.term, s.Apply) else "this"
        message = f"{name} is not a constructor, so it cannot take a value apart"
        raise CompileError(constant.term.at, message)
    for part in node.parts:
        _refuse_variables(part, constant)


def _merge(options: list[Option]) -> list[Option]:
    if any(each.tests or each.guards or each.bound for each in options):
        return options
    patterns: list[Pattern] = []
    for (pattern,) in (each.patterns for each in options):
        patterns += pattern.options if isinstance(pattern, Alternatives) else (pattern,)
    return [Option((Alternatives(tuple(patterns)),))]


def _external(constructor: Operation, fields: Option, at: Position) -> Option:
    """Takes apart a value of a type written in C, through the user's tester and selectors."""
    assert constructor.function
    subject = Variable("subject", constructor.result.sort)
    c_name = constructor.function.c_name or constructor.name.upper()

    def call(prefix: str, result: Sort) -> Expression:
        name = f"CAESAR_ADT_{prefix}_{c_name}"
        parameters = (Variable("value", subject.sort),)
        helper = Function(name, at, parameters, (result,), origin=Origin.DERIVED, external=True)
        helper.c_name = name
        return Call(helper, (subject,), at)

    found: dict[Expression, Expression] = {}
    for number, pattern in enumerate(fields.patterns, 1):
        if isinstance(pattern, Bind) and pattern.inner is ANY and not fields.tests:
            found[pattern.variable] = call(f"GET_{number}", pattern.variable.sort)
        elif pattern is not ANY:
            raise Unsupported(
                at, "only variables and 'any' can match the fields of an external type"
            )
    bound = {local: (place, found[holder]) for local, (place, holder) in fields.bound.items()}
    return Option((Bind(subject),), (call("MATCH", BOOL),), fields.guards, bound)
