"""Running a syntax tree on what is known, and emitting core code for the rest.

A value is an integer (see `integers`), a string, a tuple of values, a function's definition or
something imported. Loops are unrolled and calls are inlined, but for the functions that the caller
asked to keep. No emitted code has an effect, so both sides of a branch are run, one after the
other, and each variable on which they differ becomes a choice.
"""

import ast
import dataclasses
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.front.python import library
from maa_harness.compiler.front.python.integers import (
    Code,
    Integer,
    OutsideSubset,
    fits,
    integer,
    natural,
)
from maa_harness.compiler.front.python.library import items_of
from maa_harness.compiler.front.python.names import Globals, Imported, Observed, locals_of
from maa_harness.compiler.source import BUILT_IN, Position, Source

# The variable that holds what a function has returned. No name can be the same.
RETURNED = "return"
_MAX_STEPS = 200_000
_MAX_DEPTH = 50


class Widths(NamedTuple):
    """The bits in each of a function's parameters, and in each of its results."""

    parameters: Sequence[int]
    results: Sequence[int]


@dataclasses.dataclass
class Frame:
    """A call that is under way."""

    code: Code
    own_names: frozenset[str] = frozenset()
    variables: dict[str, Any] = dataclasses.field(default_factory=dict)
    depth: int = 0


class _Kept(NamedTuple):
    function: Function
    gives_a_tuple: bool


class PythonModule:
    """Each function that is named in `kept` becomes a core function, which its callers call.

    It fails on any arguments for which Python would give a result beyond its width. Where a
    caller's arguments are not plainly within their widths, the call is inlined.
    """

    def __init__(
        self,
        module: ast.Module,
        source: Source = BUILT_IN.source,
        observed: Observed | None = None,
        kept: Mapping[str, Widths] | None = None,
        others: Sequence[ast.Module] = (),
    ) -> None:
        self._globals, self._source = Globals(module, observed, others), source
        self._widths = kept or {}
        self._kept: dict[ast.FunctionDef, _Kept | OutsideSubset] = {}
        self._steps = 0

    def function(self, name: str) -> Function:
        definition = self._name(name, Frame(Code()))
        if not isinstance(definition, ast.FunctionDef) or definition.name != name:
            raise OutsideSubset
        self._steps = 0
        if isinstance(kept := self._keep(definition), OutsideSubset):
            raise kept
        return kept.function

    def run(self, statements: Sequence[ast.stmt], frame: Frame) -> None:
        for statement in statements:
            if RETURNED not in frame.variables:
                self._step(statement, frame)
                self._statement(statement, frame)

    def _keep(self, definition: ast.FunctionDef) -> _Kept | OutsideSubset:
        if definition not in self._kept:
            self._kept[definition] = OutsideSubset()  # So a call of itself is inlined.
            try:
                self._kept[definition] = self._lower(definition, self._widths[definition.name])
            except OutsideSubset as reason:
                self._kept[definition] = reason
        return self._kept[definition]

    def _lower(self, definition: ast.FunctionDef, widths: Widths) -> _Kept:
        code, names = Code(), [each.arg for each in definition.args.args]
        if len(names) != len(widths.parameters):
            raise OutsideSubset(f"{definition.name} has the wrong number of parameters")
        parameters = list(map(Variable, names, map(natural, widths.parameters)))
        value = self._enter(definition, parameters, Frame(code))
        parts = value if type(value) is tuple else (value,)
        if len(parts) != len(widths.results):
            raise OutsideSubset(f"{definition.name} gives the wrong number of results")
        results = list(map(code.checked, map(integer, parts), map(natural, widths.results)))
        function = code.function(definition.name, self._position(definition), parameters, results)
        return _Kept(function, parts is value)

    def _statement(self, statement: ast.stmt, frame: Frame) -> None:
        match statement:
            case ast.Pass() | ast.Expr(ast.Constant()):
                pass
            case ast.Assign([target], value):
                _bind(target, self._value(value, frame), frame)
            case ast.AugAssign(ast.Name() as target, operator, value):
                _bind(target, self._binary(target, operator, value, frame), frame)
            case ast.Return(ast.expr() as value):
                frame.variables = {RETURNED: self._value(value, frame)}
            case ast.If(test, then, otherwise):
                self._branch(integer(self._value(test, frame)), then, otherwise, frame)
            case ast.For(target, items, body, []):
                for item in items_of(self._value(items, frame)):
                    if RETURNED not in frame.variables:
                        _bind(target, item, frame)
                        self.run(body, frame)
            case _:
                raise OutsideSubset(f"line {statement.lineno} is outside the subset that we read")

    def _branch(
        self, test: Integer, then: list[ast.stmt], otherwise: list[ast.stmt], frame: Frame
    ) -> None:
        if isinstance(test, int):
            self.run(then if test else otherwise, frame)
            return
        taken = dataclasses.replace(frame, variables=dict(frame.variables))
        self.run(then, taken)
        self.run(otherwise, frame)
        if taken.variables.keys() != frame.variables.keys():
            raise OutsideSubset
        for name, value in taken.variables.items():
            frame.variables[name] = _merge(frame.code, test, value, frame.variables[name])

    def _value(self, node: ast.expr, frame: Frame) -> Any:
        self._step(node, frame)
        code = frame.code
        match node:
            case ast.Constant(int(value) | str(value)):
                return value
            case ast.Name(name):
                return self._name(name, frame)
            case ast.Attribute(owner, name):
                found = self._value(owner, frame)
                # Only what is known to exist: to look up anything else may raise.
                if isinstance(found, Imported) and f"{found.path}.{name}" in library.KNOWN_PATHS:
                    return self._globals.genuine(Imported(f"{found.path}.{name}"))
                if isinstance(found, library.View) and name == "tobytes":
                    return partial(library.call_method, found, name)
            case ast.NamedExpr(target, value):
                _bind(target, found := self._value(value, frame), frame)
                return found
            case ast.Tuple(items) | ast.List(items):
                return self._each(items, frame)
            case ast.BinOp(left, operator, right):
                return self._binary(left, operator, right, frame)
            case ast.UnaryOp(ast.USub(), operand):
                return code.binary(ast.Sub, 0, integer(self._value(operand, frame)))
            case ast.Compare(left, [kind], [right]):
                first, second = integer(self._value(left, frame)), self._value(right, frame)
                if isinstance(kind, ast.In):
                    return library.contains(code, second, first)
                return code.compare(type(kind), first, integer(second))
            case ast.BoolOp(operator, [left, *others]):
                found = integer(self._value(left, frame))
                for other in others:
                    later = integer(self._maybe(other, frame))
                    sides = (found, later) if isinstance(operator, ast.Or) else (later, found)
                    found = code.choose(found, *sides)
                return found
            case ast.IfExp(test, then, otherwise):
                found = integer(self._value(test, frame))
                return _merge(code, found, self._maybe(then, frame), self._maybe(otherwise, frame))
            case ast.Call(function, arguments, keywords):
                callee, given = self._value(function, frame), self._each(arguments, frame)
                named = {each.arg: self._value(each.value, frame) for each in keywords}
                return self._apply(frame, named, callee, given)
        raise OutsideSubset(f"line {node.lineno} is outside the subset that we read")

    def _binary(self, left: ast.expr, kind: ast.operator, right: ast.expr, frame: Frame) -> Integer:
        operands = (integer(self._value(each, frame)) for each in (left, right))
        return frame.code.binary(type(kind), *operands)

    def _maybe(self, node: ast.expr, frame: Frame) -> Any:
        """An expression that may not be evaluated, and so must assign nothing."""
        if any(isinstance(inner, ast.NamedExpr) for inner in ast.walk(node)):
            raise OutsideSubset
        return self._value(node, frame)

    def _each(self, nodes: Sequence[ast.expr], frame: Frame) -> tuple[Any, ...]:
        found: list[Any] = []
        for node in nodes:
            if isinstance(node, ast.Starred):
                found += items_of(self._value(node.value, frame))
            else:
                found.append(self._value(node, frame))
        return tuple(found)

    def _name(self, name: str, frame: Frame) -> Any:
        if name in frame.variables:
            return frame.variables[name]
        if name in frame.own_names:
            raise OutsideSubset(f"{name} may be read before it is assigned")
        outside = Frame(frame.code, depth=frame.depth + 1)
        return self._globals.meaning(name, partial(self._value, frame=outside))

    def _apply(
        self, frame: Frame, named: Mapping[str | None, Any], callee: object, given: Sequence[Any]
    ) -> Any:
        match callee:
            case ast.FunctionDef() if not named:
                return self._call(callee, given, frame)
            case Imported():
                path, apply = self._globals.genuine(callee).path, partial(self._apply, frame, {})
                return library.call_function(frame.code, path, given, named, apply)
            case partial() if not named:
                return callee(given)
        raise OutsideSubset

    def _call(self, definition: ast.FunctionDef, arguments: Sequence[Any], frame: Frame) -> Any:
        widths = self._widths.get(definition.name)
        if (
            widths
            and len(arguments) == len(widths.parameters)
            and all(map(fits, arguments, widths.parameters))
            and isinstance(kept := self._keep(definition), _Kept)
        ):
            results = frame.code.call(kept.function, list(map(integer, arguments)))
            return results if kept.gives_a_tuple else results[0]
        return self._enter(definition, arguments, frame)

    def _enter(self, definition: ast.FunctionDef, arguments: Sequence[Any], caller: Frame) -> Any:
        signature = definition.args
        others = signature.posonlyargs, signature.vararg, signature.kwonlyargs, signature.kwarg
        if any(others) or len(signature.args) != len(arguments):
            raise OutsideSubset
        variables = {it.arg: value for it, value in zip(signature.args, arguments, strict=True)}
        frame = Frame(caller.code, locals_of(definition), variables, caller.depth + 1)
        self.run(definition.body, frame)
        if RETURNED not in frame.variables:
            raise OutsideSubset
        return frame.variables[RETURNED]

    def _step(self, node: ast.expr | ast.stmt, frame: Frame) -> None:
        self._steps += 1
        if self._steps > _MAX_STEPS or frame.depth > _MAX_DEPTH:
            raise OutsideSubset("its loops are too long, or its calls too deep, to unroll")
        frame.code.at = self._position(node)

    def _position(self, node: ast.expr | ast.stmt) -> Position:
        return Position(self._source, node.lineno, node.col_offset + 1)


def _merge(code: Code, test: Integer, then: Any, otherwise: Any) -> Any:
    if then is otherwise:
        return then
    if type(then) is type(otherwise) is tuple and len(then) == len(otherwise):
        return tuple(map(partial(_merge, code, test), then, otherwise))
    return code.choose(test, integer(then), integer(otherwise))


def _bind(target: ast.expr, value: object, frame: Frame) -> None:
    match target:
        case ast.Name(name):
            frame.variables[name] = value
        case ast.Tuple(targets) if len(targets) == len(items := items_of(value)):
            for inner, item in zip(targets, items, strict=True):
                _bind(inner, item, frame)
        case _:
            raise OutsideSubset
