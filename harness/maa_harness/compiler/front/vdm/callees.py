"""What can be called, and how a function that takes functions stays first-order.

Where it is known which function a value is, its type is a `Closure`, and the value is only the
arguments which that function already holds. A callee gets a copy for each such type that it is
passed, so a fold calls its step directly. Any other function value has the open type `Functions`,
and calling it chooses among the closures that the text ever puts there.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from maa_harness.compiler.core.expressions import Construct
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Block
from maa_harness.compiler.front.mathematics import unions
from maa_harness.compiler.front.mathematics.code import Code, call, returning
from maa_harness.compiler.front.mathematics.membership import coerce
from maa_harness.compiler.front.mathematics.parameters import guard_parameters
from maa_harness.compiler.front.mathematics.subtyping import may_belong
from maa_harness.compiler.front.mathematics.types import (
    Closure,
    Finite,
    Functions,
    Mixed,
    Product,
    Sequences,
    Type,
    Value,
    limited,
    parts_of,
    shape,
)
from maa_harness.compiler.front.vdm.refusals import Refusals
from maa_harness.compiler.source import Position

# A recursion may wrap its function anew at each call. Past these limits no more copies are made.
_MAX_CLOSURE_DEPTH = 6
_MAX_COPIES = 32


class Output(Protocol):
    code: Code
    refusals: Refusals
    functions: list[Function]  # Those that a driver may call.
    made: dict[Hashable, Any]  # The functions that no global definition names.


@dataclass(eq=False)
class Callee:
    """A function, which first takes the values that it `captures`, and then groups of arguments."""

    output: Output
    name: str
    at: Position
    captures: tuple[Type, ...]
    groups: tuple[tuple[Type, ...], ...]
    result: Type | None  # None where it follows from the body, which then is not recursive.
    body: Callable[[list[Value]], Value]
    parameter_names: Sequence[str] = ()
    origin: Origin = Origin.USER
    is_global: bool = False
    _copies: dict[tuple[Type, ...], tuple[Function, Type]] = field(default_factory=dict)

    @property
    def parameters(self) -> tuple[Type, ...]:
        return sum(self.groups, self.captures)

    def declare(self) -> tuple[Function, Type]:
        """The copy for arguments of just the declared types, and the type of its result."""
        return self._copy(self.parameters)

    def call(self, arguments: Sequence[Value], at: Position | None = None) -> Value:
        """Each argument has been made to `fit` its parameter."""
        types = tuple(
            argument.type if isinstance(declared, Functions) else declared
            for argument, declared in zip(arguments, self.parameters, strict=True)
        )
        if types not in self._copies and len(self._copies) >= _MAX_COPIES:
            types, code = self.parameters, self.output.code
            arguments = [
                coerce(code, *each, self.at) for each in zip(arguments, types, strict=True)
            ]
        function, result = self._copy(types)
        return call(function, arguments, result, at)

    def closure(self, held: Sequence[Value] = (), group: int = 0) -> Value:
        """The function that holds these arguments, and waits for the groups from `group` on."""
        waiting = self.result or _unspecialised(self.declare()[1])
        for parameters in reversed(self.groups[group + 1 :]):
            waiting = Functions(parameters, waiting)
        signature = Functions(self.groups[group], waiting)
        type = Closure(signature, (self, group), tuple(value.type for value in held))
        return self.output.code.construct(limited(type, self.at), held)

    def _copy(self, types: tuple[Type, ...]) -> tuple[Function, Type]:
        if types in self._copies:
            return self._copies[types]
        output, code = self.output, self.output.code
        names = self.parameter_names or ["operand"] * len(types)
        parameters = list(map(code.variable, names, types))

        def translate() -> tuple[Block, Type]:
            with code.block() as statements:
                value = self.body(parameters)
            return returning(tuple(statements), value.expression), value.type

        body, result = ((), self.result) if self.result else translate()
        function = code.declare(self.name, self.at, parameters, result, self.origin)
        function.body = body
        if self.result:
            code.later(lambda: output.refusals.define(function, lambda: translate()[0]))
        if self.is_global and types == self.parameters:
            guard_parameters(code, function, types)
            output.functions.append(function)
        self._copies[types] = function, result
        return function, result


def combinator(
    output: Output,
    name: str,
    held: Sequence[Value],
    signature: Functions,
    body: Callable[..., Value],
    at: Position,
) -> Value:
    """A function made of others: `body` is given what it holds, and then its arguments."""
    captures = tuple(value.type for value in held)

    def checked(values: list[Value]) -> Value:
        return coerce(output.code, body(*values), signature.result, at)

    groups, result = (signature.parameters,), signature.result
    callee = Callee(output, name, at, captures, groups, result, checked, origin=Origin.DERIVED)
    first: Callee = output.made.setdefault((name, captures, signature), callee)
    return first.closure(held)


def fit(output: Output, value: Value, type: Type, at: Position) -> Value:
    """As `coerce`, but a function that is known stays so."""
    found, code = value.type, output.code
    is_known = isinstance(found, Closure) and _depth(found) < _MAX_CLOSURE_DEPTH
    if not (is_known and isinstance(type, Functions) and may_belong(found, type, at)):
        return coerce(code, value, type, at)
    if isinstance(found, Closure) and found.signature == type:
        return value

    def forward(function: Value, *arguments: Value) -> Value:
        return apply(output, function, arguments, at)

    return combinator(output, "a function", [value], type, forward, at)


def _unspecialised(type: Type) -> Type:
    """The type that also holds what any other copy of a function may give."""
    match type:
        case Closure(signature):
            return signature
        case Product(parts) | Mixed(parts):
            return type.__class__(tuple(map(_unspecialised, parts)))
        case Sequences(element) | Finite(element) if element:
            return type.__class__(_unspecialised(element))
    return type


def _depth(type: Type) -> int:
    return isinstance(type, Closure) + max(map(_depth, parts_of(type)), default=0)


def apply(output: Output, function: Value, arguments: Sequence[Value], at: Position) -> Value:
    """Give a function value its next group of arguments."""
    code, type = output.code, shape(function.type)
    signature = type.signature if isinstance(type, Closure) else type
    assert isinstance(signature, Functions)
    pairs = zip(arguments, signature.parameters, strict=True)
    arguments = [fit(output, argument, parameter, at) for argument, parameter in pairs]
    if isinstance(type, Closure):
        assert isinstance(type.callee, tuple)
        (callee, group), held = type.callee, code.fields(_settled(code, function), type.held)
        is_last = group + 1 == len(callee.groups)
        everything = [*held, *arguments]
        found: Value = (
            callee.call(everything, at) if is_last else callee.closure(everything, group + 1)
        )
        return found

    def dispatch(any_function: Value, *values: Value) -> Value:
        def call_one(member: Value) -> Value:
            return coerce(code, apply(output, member, values, at), signature.result, at)

        return unions.by_member(code, any_function, signature.result, at, call_one)

    pairs = zip(arguments, signature.parameters, strict=True)
    operands = [Value(function.expression, type), *(coerce(code, *each, at) for each in pairs)]
    return code.helper("a function", at, operands, signature.result, dispatch)


def _settled(code: Code, function: Value) -> Value:
    """Evaluate a closure once, unless it is being made just here."""
    return function if isinstance(function.expression, Construct) else code.atom(function)
