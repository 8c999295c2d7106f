"""Sequences of known length, and the functions of the standard library that are understood."""

import ast
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from maa_harness.compiler.front.python.integers import Code, Integer, OutsideSubset, fits, integer

_MAX_ITEMS = 200_000
_OPERATORS = {
    "operator.add": ast.Add,
    "operator.sub": ast.Sub,
    "operator.mul": ast.Mult,
    "operator.and_": ast.BitAnd,
    "operator.or_": ast.BitOr,
    "operator.xor": ast.BitXor,
}
_BUILT_INS = ("bytes", "divmod", "len", "map", "memoryview", "range", "zip")
KNOWN_PATHS = [*_OPERATORS, "struct.pack", *(f"builtins.{name}" for name in _BUILT_INS)]
# The sizes of `struct`'s unsigned integers, in bytes.
_SIZES = {"B": 1, "H": 2, "I": 4, "L": 4, "Q": 8}


class Bytes(tuple[Integer, ...]):
    """A string of bytes. A plain tuple stands for a tuple, a list or a range."""


class View(Bytes):
    """A memoryview of bytes."""


class _Iterator:
    """A second use would find it spent, which is not modelled."""

    def __init__(self, items: Iterable[Any]) -> None:
        self.items: tuple[Any, ...] | None = tuple(items)


def items_of(value: object) -> tuple[Any, ...]:
    if isinstance(value, _Iterator):
        value.items, value = None, value.items
    if not isinstance(value, tuple):
        raise OutsideSubset
    return value


def contains(code: Code, sequence: object, item: Integer) -> Integer:
    if isinstance(sequence, Bytes) and not fits(item, 8):
        raise OutsideSubset
    found: Integer = 0
    for each in items_of(sequence):
        found = code.binary(ast.BitOr, found, code.compare(ast.Eq, item, integer(each)))
    return found


def call_method(owner: object, name: str, arguments: Sequence[Any]) -> Any:
    match owner, name, arguments:
        case View() as view, "tobytes", []:
            return Bytes(view)
    raise OutsideSubset


def call_function(
    code: Code,
    path: str,
    arguments: Sequence[Any],
    keywords: Mapping[str | None, object],
    apply: Callable[[object, Sequence[Any]], Any],
) -> Any:
    """`apply` calls a function that was given as an argument."""
    if path == "builtins.zip" and keywords.keys() <= {"strict"}:
        columns = list(map(items_of, arguments))
        if keywords.get("strict", False) != 0 and len(set(map(len, columns))) > 1:
            raise OutsideSubset
        return _Iterator(zip(*columns, strict=False))
    if keywords:
        raise OutsideSubset
    match path, arguments:
        case _, [left, right] if path in _OPERATORS:
            return code.binary(_OPERATORS[path], integer(left), integer(right))
        case "struct.pack", [str(layout), *numbers]:
            return _pack(code, layout, numbers)
        case "builtins.bytes", [tuple(items)] if all(fits(item, 8) for item in items):
            return Bytes(items)
        case "builtins.divmod", [left, right]:
            operands = integer(left), integer(right)
            return code.binary(ast.FloorDiv, *operands), code.binary(ast.Mod, *operands)
        case "builtins.len", [tuple(items)]:
            return len(items)
        case "builtins.map", [function, *sequences] if sequences:
            rows = zip(*map(items_of, sequences), strict=False)
            return _Iterator([apply(function, row) for row in rows])
        case "builtins.memoryview", [Bytes() as data]:
            return View(data)
        case "builtins.range", [int()] | [int(), int()] | [int(), int(), int()]:
            if 0 not in arguments[2:] and not range(*arguments)[_MAX_ITEMS:]:
                return tuple(range(*arguments))
    raise OutsideSubset


def _pack(code: Code, layout: str, numbers: Sequence[Any]) -> Bytes:
    if not re.fullmatch(r"[<>!]([0-9]{0,3}[BHILQ])*", layout):
        raise OutsideSubset
    fields = re.findall(r"([0-9]*)([A-Z])", layout)
    sizes = [_SIZES[letter] for count, letter in fields for _ in range(int(count or 1))]
    if len(sizes) != len(numbers):
        raise OutsideSubset
    packed: list[Integer] = []
    for number, size in zip(numbers, sizes, strict=True):
        if not fits(number, 8 * size):
            raise OutsideSubset
        for place in range(size) if layout[0] == "<" else reversed(range(size)):
            packed.append(code.binary(ast.BitAnd, code.binary(ast.RShift, number, 8 * place), 0xFF))
    return Bytes(packed)
