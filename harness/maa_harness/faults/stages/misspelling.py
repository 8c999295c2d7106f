"""Rules for the mutator: the slips that a person might make in copying a method of `Spelled`.

They are a wrong name, operator, constant or call, and two things in the wrong order. A slip in
the X half of a step is also made in both halves at once.
"""

import ast
import copy
import functools
import inspect
import itertools
import re
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from maa_harness.faults.mutants.mutation import within
from maa_harness.faults.stages import spelled
from maa_harness.vectors.message import WORD
from maa_harness.vectors.reference import Prelude

_OPERATORS: tuple[tuple[type[ast.operator], ...], ...] = (
    (ast.Add, ast.Sub, ast.BitXor, ast.BitOr, ast.BitAnd, ast.Mult),
    (ast.LShift, ast.RShift),
)
_ALIKE = (("mul1", "mul2", "mul2a"), ("fix1", "fix2"), ("add", "xor", "or_"), tuple("ABCD"))
_TWINS = {"x": "y", "x1": "y1", "x2": "y2", "f": "g", "fix1": "fix2", "mul1": "mul2a"}
_MIRROR = _TWINS | {second: first for first, second in _TWINS.items()}
_WORD = ast.Name("WORD", ast.Load())
_WIDTHS = (0xFFFF, 0x7FFFFFFF, 0xFFFFFFFE, 0xFF)
# The name of a method, what stands for it, and the text before and after.
Mutant = tuple[str, Callable[..., Any], str, str]


def mutants() -> Iterator[Mutant]:
    (spelling,) = (
        it for it in ast.parse(inspect.getsource(spelled)).body if isinstance(it, ast.ClassDef)
    )
    for method in spelling.body:
        assert isinstance(method, ast.FunctionDef)
        method.returns = None
        for parameter in method.args.args:
            parameter.annotation = None
        for statement in list(ast.walk(method)):
            if isinstance(statement, ast.Assign | ast.Return | ast.If):
                yield from _of_statement(method, statement)
        for index in range(len(method.body) - 2):
            swapped = copy.copy(method)
            first, second = method.body[index : index + 2]
            swapped.body = [*method.body[:index], second, first, *method.body[index + 2 :]]
            old, new = (f"{_shown(a)}; {_shown(b)}" for a, b in ((first, second), (second, first)))
            yield method.name, _compiled(swapped), old, new


def _of_statement(method: ast.FunctionDef, statement: ast.stmt) -> Iterator[Mutant]:
    names = [each.arg for each in method.args.args[1:]]
    for node in ast.walk(method):
        match node:
            case ast.Name(name, ast.Store()) if node.lineno < statement.lineno:
                names += [name] * (name not in names)
    old, image = _shown(statement), _mirrored(statement)
    twins = [it for it in method.body if it.lineno > statement.lineno and ast.unparse(it) == image]
    for mutation in within(statement, method.name, functools.partial(_slips, names)):
        if mutation.line == statement.lineno:  # The body of an `if` has its own turn.
            with mutation.applied():
                new = _shown(statement)
                found = [(method.name, _compiled(method), old, new)]
                for twin in twins:
                    both, (slip,) = copy.copy(method), ast.parse(_mirrored(statement)).body
                    both.body = [slip if it is twin else it for it in method.body]
                    shown = f"{old}; {_shown(twin)}", f"{new}; {_shown(slip)}"
                    found.append((method.name, _compiled(both), *shown))
            yield from found


def _mirrored(statement: ast.stmt) -> str:
    return re.sub(r"\w+", lambda word: _MIRROR.get(word[0], word[0]), ast.unparse(statement))


def _slips(names: list[str], node: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    if isinstance(node, ast.expr) and not isinstance(getattr(node, "ctx", None), ast.Store):
        yield from (("slip", new) for new in (*_alternatives(node, names), *_swaps(node)))


def _swaps(node: ast.expr) -> Iterator[ast.expr]:
    field = "args" if isinstance(node, ast.Call) else "elts"
    for a, b in itertools.combinations(range(len(getattr(node, field, ()))), 2):
        swapped, items = copy.copy(node), list(getattr(node, field))
        items[a], items[b] = items[b], items[a]
        setattr(swapped, field, items)
        yield swapped


def _alternatives(node: ast.expr, names: list[str]) -> Iterator[ast.expr]:
    match node:
        case ast.Name(id="WORD"):
            yield from map(ast.Constant, _WIDTHS)
        case ast.Name() if node.id in names:
            yield from (ast.Name(other, ast.Load()) for other in names if other != node.id)
            yield from (ast.Constant(0), ast.BinOp(node, ast.Add(), ast.Constant(1)))
            yield ast.BinOp(node, ast.Sub(), ast.Constant(1))
            yield ast.BinOp(node, ast.Add(), ast.Compare(node, [ast.NotEq()], [ast.Constant(0)]))
            yield ast.BinOp(node, ast.BitXor(), _WORD)
            yield from (ast.BinOp(node, ast.BitAnd(), ast.Constant(mask)) for mask in _WIDTHS)
        case ast.Constant(value=int(number)):
            others = {0, 1, 2, 8, number - 1, number + 1, 2 * number, number // 2} - {number, -1}
            yield from map(ast.Constant, sorted(others))
        case ast.BinOp(left, operator, right):
            family = next((each for each in _OPERATORS if type(operator) in each), ())
            yield from (ast.BinOp(left, it(), right) for it in family if it is not type(operator))
            yield from (left, right)
            if isinstance(operator, ast.BitXor):  # Unlike a plain `+`, this one wraps.
                yield ast.BinOp(ast.BinOp(left, ast.Add(), right), ast.BitAnd(), _WORD)
        case ast.Call(args=arguments):
            yield from arguments
            # Anywhere else a pair would be multiplied, and fill the memory.
            yield from [ast.Tuple(arguments, ast.Load())] * (ast.unparse(node.func) == "self.byt")
            yield ast.Call(node.func, [node], [])
        case ast.Attribute(owner, attribute):
            family_of_names = next((each for each in _ALIKE if attribute in each), ())
            yield from (
                ast.Attribute(owner, it, ast.Load()) for it in family_of_names if it != attribute
            )


def _compiled(method: ast.FunctionDef) -> Callable[..., Any]:
    scope: dict[str, Any] = {"WORD": WORD, "Prelude": Prelude}
    module = ast.Module([method], [])
    with warnings.catch_warnings(action="ignore"):  # Many mutants are plain nonsense.
        exec(compile(module, "<a mutant of the reference>", "exec"), scope)
    function: Callable[..., Any] = scope[method.name]
    return function


def _shown(statement: ast.stmt) -> str:
    text = ast.unparse(statement).partition("\n")[0].removesuffix(":")
    return text.replace("self.", "").replace("parameters.", "")
