"""Every small change to a Python module: an operator, a comparison, a constant or a statement."""

import ast
import contextlib
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

_OPERATORS: dict[type, tuple[type, ...]] = {
    ast.Add: (ast.Sub, ast.BitXor),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Add,),
    ast.Pow: (ast.Mult,),
    ast.FloorDiv: (ast.Mod,),
    ast.Mod: (ast.FloorDiv,),
    ast.BitAnd: (ast.BitOr, ast.Mod),
    ast.BitOr: (ast.BitAnd, ast.BitXor),
    ast.BitXor: (ast.BitOr, ast.Add),
    ast.LShift: (ast.RShift,),
    ast.RShift: (ast.LShift,),
}
_COMPARISONS: dict[type, tuple[type, ...]] = {
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
}
_DROPPABLE = (ast.Assign, ast.AugAssign, ast.AnnAssign, ast.Expr, ast.If, ast.For, ast.While)
# Types and the wording of errors play no part in a MAC.
_IGNORED_FIELDS = ("annotation", "returns", "exc")
# What may stand in the place of a node, each with the kind of that change.
Rules = Callable[[ast.AST], Iterable[tuple[str, ast.AST]]]


@dataclass(frozen=True)
class Mutation:
    kind: str
    function: str
    """The function that it is in, or "" at the top of the module."""
    old: ast.AST
    new: ast.AST
    _holder: Any
    _slot: str | int

    @property
    def line(self) -> int:
        return int(getattr(self.old, "lineno", 0))

    @property
    def change(self) -> str:
        before = ast.unparse(self.old).partition("\n")[0]
        if self.kind == "statement":
            return f"`{before}` dropped"
        return f"`{before}` made `{ast.unparse(self.new)}`"

    @contextlib.contextmanager
    def applied(self) -> Iterator[None]:
        """While this lasts, the tree that the mutation came from is the mutant."""
        self._put(self.new)
        try:
            yield
        finally:
            self._put(self.old)

    def _put(self, node: ast.AST) -> None:
        if isinstance(self._slot, int):
            self._holder[self._slot] = node
        else:
            setattr(self._holder, self._slot, node)


def mutations(module: ast.Module, functions: Collection[str]) -> Iterator[Mutation]:
    """Those in the named functions, and in the module's constants that they use."""
    bodies = [
        node
        for node in ast.walk(module)
        if isinstance(node, ast.FunctionDef) and node.name in functions
    ]
    used = {node.id for body in bodies for node in ast.walk(body) if isinstance(node, ast.Name)}
    for statement in module.body:
        match statement:
            case ast.Assign([ast.Name(name)], ast.Constant()) if name in used:
                yield from within(statement, "", _replacements)
    for body in sorted(bodies, key=lambda node: node.lineno):
        yield from within(body, body.name, _replacements)


def within(parent: ast.AST, function: str, rules: Rules) -> Iterator[Mutation]:
    """Each change that the rules allow to one node below `parent`."""
    for field, value in ast.iter_fields(parent):
        slots: list[tuple[Any, str | int, Any]] = [(parent, field, value)]
        if isinstance(value, list):
            slots = [(value, index, item) for index, item in enumerate(value)]
        for holder, slot, node in slots:
            if isinstance(node, ast.AST) and field not in _IGNORED_FIELDS:
                for kind, new in rules(node):
                    placed = ast.fix_missing_locations(ast.copy_location(new, node))
                    yield Mutation(kind, function, node, placed, holder, slot)
                yield from within(node, function, rules)


def _replacements(node: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    match node:
        case ast.Expr(ast.Constant(str())):
            return
        case ast.BinOp(left, operator, right):
            for other in _OPERATORS.get(type(operator), ()):
                yield "operator", ast.BinOp(left, other(), right)
        case ast.AugAssign(target, operator, value):
            for other in _OPERATORS.get(type(operator), ()):
                yield "operator", ast.AugAssign(target, other(), value)
        case ast.UnaryOp(_, operand):
            yield "operator", operand
        case ast.Compare(left, [comparison], rights):
            for other in _COMPARISONS.get(type(comparison), ()):
                yield "comparison", ast.Compare(left, [other()], rights)
        case ast.Constant(int(value)) if not isinstance(value, bool):
            yield "constant", ast.Constant(value + 1)
            yield "constant", ast.Constant(value - 1)
    if isinstance(node, _DROPPABLE):
        yield "statement", ast.Pass()
