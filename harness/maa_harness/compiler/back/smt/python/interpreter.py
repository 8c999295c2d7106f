"""Running straight-line Python on unknown integers. Anything else raises Unsupported."""

import ast
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from maa_harness.compiler.back.smt.python.integers import (
    Unsupported,
    binary,
    choose,
    compare,
    is_within,
)
from maa_harness.compiler.back.smt.python.module import Imported, Observed, definitions_of
from maa_harness.compiler.back.smt.terms import Integer

Scope = dict[str, Any]

# Stands for a function on these arguments, or gives None to have it entered.
Lemma = Callable[[Sequence[Any]], Any]

RETURNED = "return"
_MAX_STEPS = 200_000
_MAX_DEPTH = 50
# Wherever one of these stands in a function, it makes a name that function's own.
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_BINDERS = (*_DEFINITIONS, ast.alias, ast.Delete, ast.ExceptHandler, ast.pattern)
_OPERATORS = {"operator.xor": ast.BitXor, "operator.and_": ast.BitAnd, "operator.or_": ast.BitOr}
KNOWN_PATHS = [
    *_OPERATORS,
    "struct.pack",
    *(f"builtins.{name}" for name in ("divmod", "range", "zip", "map")),
]


@dataclass(frozen=True)
class Buffer:
    """Bytes of unknown content and known length."""

    name: str
    size: int


class Interpreter:
    """Without `observed`, each name is taken to be what the text says: the text must be ours."""

    def __init__(
        self,
        module: ast.Module,
        observed: Observed | None = None,
        lemmas: Mapping[str, Lemma] | None = None,
    ) -> None:
        self._definitions = definitions_of(module)
        self._observed = observed
        self._lemmas = lemmas or {}
        self._steps = 0
        # For each call that is under way, the names that Python takes to be its own.
        self._locals: list[set[str]] = []

    def run(self, statements: Sequence[ast.stmt], scope: Scope) -> Scope:
        """The variables afterwards or, once a value is returned, only that."""
        scope = dict(scope)
        for statement in statements:
            if RETURNED not in scope:
                scope = self._statement(statement, scope)
        return scope

    def _statement(self, statement: ast.stmt, scope: Scope) -> Scope:
        match statement:
            case ast.Pass() | ast.Expr(ast.Constant()):
                pass
            case ast.Assign([target], value):
                _bind(target, self._value(value, scope), scope)
            case ast.AugAssign(ast.Name(name) as target, operator, value):
                operands = self._value(target, scope), self._value(value, scope)
                scope[name] = binary(type(operator), *operands)
            case ast.Return(ast.expr() as value):
                return {RETURNED: self._value(value, scope)}
            case ast.If(test, then, otherwise):
                return self._branch(self._value(test, scope), then, otherwise, scope)
            case ast.For(target, items, body, []):
                for item in _items(self._value(items, scope)):
                    _bind(target, item, scope)
                    scope = self.run(body, scope)
                    if RETURNED in scope:
                        break
            case _:
                raise Unsupported
        return scope

    def _branch(
        self, test: object, then: list[ast.stmt], otherwise: list[ast.stmt], scope: Scope
    ) -> Scope:
        if isinstance(test, int):
            return self.run(then if test else otherwise, scope)
        first, second = self.run(then, scope), self.run(otherwise, scope)
        if first.keys() != second.keys():
            raise Unsupported
        return {
            name: value if value is second[name] else choose(test, value, second[name])
            for name, value in first.items()
        }

    def _value(self, node: ast.expr, scope: Scope) -> Any:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise Unsupported
        match node:
            case ast.Constant(int(value) | str(value)):
                return value
            case ast.Name(name):
                return scope[name] if name in scope else self.meaning(name)
            case ast.Attribute(owner, name) if isinstance(
                it := self._value(owner, scope), Imported
            ):
                return Imported(f"{it.path}.{name}")
            case ast.NamedExpr(ast.Name(name), value):
                scope[name] = self._value(value, scope)
                return scope[name]
            case ast.Tuple(items) | ast.List(items):
                return self._each(items, scope)
            case ast.BinOp(left, operator, right):
                return binary(type(operator), self._value(left, scope), self._value(right, scope))
            case ast.Compare(left, [ast.In()], [right]):
                item = self._value(left, scope)
                found: Integer = 0
                for each in _items(self._value(right, scope)):
                    found = binary(ast.BitOr, found, compare(ast.Eq, item, each))
                return found
            case ast.Compare(left, [kind], [right]):
                return compare(type(kind), self._value(left, scope), self._value(right, scope))
            case ast.BoolOp(ast.Or(), [first, second]):
                found = self._value(first, scope)
                return choose(found, found, self._maybe(second, scope))
            case ast.IfExp(test, then, otherwise):
                found = self._value(test, scope)
                return choose(found, self._maybe(then, scope), self._maybe(otherwise, scope))
            case ast.Call():
                return self._call(node, scope)
        raise Unsupported

    def _maybe(self, node: ast.expr, scope: Scope) -> Any:
        """An expression that may not be evaluated, and so must assign nothing."""
        if any(isinstance(inner, ast.NamedExpr) for inner in ast.walk(node)):
            raise Unsupported
        return self._value(node, scope)

    def _each(self, nodes: Sequence[ast.expr], scope: Scope) -> tuple[Any, ...]:
        found: list[Any] = []
        for node in nodes:
            if isinstance(node, ast.Starred):
                found += _items(self._value(node.value, scope))
            else:
                found.append(self._value(node, scope))
        return tuple(found)

    def meaning(self, name: str) -> Any:
        """Of a global name: what the text says, if the running module had just that."""
        meaning = self._definitions.get(name, Imported(f"builtins.{name}"))
        if meaning is None or (self._locals and name in self._locals[-1]):
            raise Unsupported(f"{name} is not bound just once, by a plain definition")
        if isinstance(meaning, ast.expr):
            meaning = self._within(set(), self._value, meaning, {})
        if self._observed is None:
            return meaning
        match meaning:
            case ast.FunctionDef():
                expected: object = "function", meaning.name
            case Imported(path):
                expected = "import", path
            case _:
                expected = "value", meaning
        is_built_in = name not in self._definitions and name not in self._observed
        if not is_built_in and self._observed.get(name) != expected:
            raise Unsupported(f"{name} is mutable, or is something else when the module runs")
        return meaning

    def _within(self, names: set[str], work: Callable[..., Any], *arguments: object) -> Any:
        if len(self._locals) > _MAX_DEPTH:
            raise Unsupported
        self._locals.append(names)
        try:
            return work(*arguments)
        finally:
            self._locals.pop()

    def _call(self, call: ast.Call, scope: Scope) -> Any:
        match call:
            case ast.Call(ast.Attribute(ast.Call() as view, "tobytes"), [], []):
                if isinstance(buffer := self._value(view, scope), Buffer):
                    return buffer
            case ast.Call(function, arguments, [] | [ast.keyword("strict", ast.Constant(False))]):
                callee = self._value(function, scope)
                if not call.keywords or callee == Imported("builtins.zip"):
                    return self.apply(callee, self._each(arguments, scope))
        raise Unsupported

    def apply(self, callee: object, arguments: Sequence[Any]) -> Any:
        if isinstance(callee, ast.FunctionDef):
            lemma = self._lemmas.get(callee.name)
            known = lemma(arguments) if lemma else None
            return self._enter(callee, arguments) if known is None else known
        if not isinstance(callee, Imported):
            raise Unsupported
        if self._observed is not None and callee.path not in self._observed:
            raise Unsupported
        match callee.path, arguments:
            case str(path), [left, right] if path in _OPERATORS:
                return binary(_OPERATORS[path], left, right)
            case "struct.pack", [">2I", *words] if [is_within(it, 32) for it in words] == [
                True
            ] * 2:
                shifted = (binary(ast.RShift, word, n) for word in words for n in (24, 16, 8, 0))
                return tuple(binary(ast.BitAnd, value, 0xFF) for value in shifted)
            case "builtins.divmod", [left, right]:
                return binary(ast.FloorDiv, left, right), binary(ast.Mod, left, right)
            case "builtins.range", [int(count)] if count <= _MAX_STEPS:
                return tuple(range(count))
            case "builtins.zip", _:
                return _Once(zip(*map(_items, arguments), strict=False))
            case "builtins.map", [function, *columns]:
                rows = zip(*map(_items, columns), strict=False)
                return _Once([self.apply(function, row) for row in rows])
            case "builtins.len", [Buffer(_, size)]:
                return size
            case "builtins.memoryview", [Buffer() as buffer]:
                return buffer
        raise Unsupported

    def _enter(self, function: ast.FunctionDef, arguments: Sequence[Any]) -> Any:
        signature, inner = function.args, list(ast.walk(function))
        names = [parameter.arg for parameter in signature.args]
        others = signature.posonlyargs, signature.vararg, signature.kwonlyargs, signature.kwarg
        is_generator = any(isinstance(node, ast.Yield | ast.YieldFrom) for node in inner)
        if any(others) or is_generator or len(names) != len(arguments):
            raise Unsupported
        stored = {
            it.id for it in inner if isinstance(it, ast.Name) and isinstance(it.ctx, ast.Store)
        }
        if any(isinstance(it, _BINDERS) for it in inner[1:]):
            raise Unsupported
        after = self._within(
            stored, self.run, function.body, dict(zip(names, arguments, strict=True))
        )
        if RETURNED not in after:
            raise Unsupported
        return after[RETURNED]


class _Once:
    """An iterator. A second use would find it spent, which is not modelled."""

    def __init__(self, items: Iterable[Any]) -> None:
        self.items: tuple[Any, ...] | None = tuple(items)


def _items(value: object) -> tuple[Any, ...]:
    if isinstance(value, _Once):
        value.items, value = None, value.items
    if not isinstance(value, tuple):
        raise Unsupported
    return value


def _bind(target: ast.expr, value: object, scope: Scope) -> None:
    match target:
        case ast.Name(name):
            scope[name] = value
        case ast.Tuple(targets) if len(targets) == len(items := _items(value)):
            for inner, item in zip(targets, items, strict=True):
                _bind(inner, item, scope)
        case _:
            raise Unsupported
