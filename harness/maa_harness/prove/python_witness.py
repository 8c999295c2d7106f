"""Runs a Python adapter, and then says what its library's names really stood for.

    python python_witness.py ADAPTER LIBRARY PLAN

It runs in the adapter's process, so it imports nothing of the harness. PLAN is a Python literal.
Each function in its `marked` gives marks in place of its results: a reply that holds them shows
that the adapter called that very function, with those arguments. Its `paths` are the things of the
standard library that the reader knows. The last line printed is a literal too.
"""

# ruff: noqa: E402

import sys

# All that an adapter finds imported. Any other module could be one that lies beside it.
_AT_START = set(sys.modules)

import ast
import builtins
import importlib.machinery
import os
import types
from collections.abc import Callable, Sequence
from typing import Any

_BUILT_IN = dict(vars(builtins))


def is_immutable(value: object) -> bool:
    if type(value) is tuple:
        return all(map(is_immutable, value))
    return type(value) in (int, bool, str)


def marks(name: str, arguments: Sequence[int], widths: Sequence[int]) -> tuple[int, ...]:
    """Python hashes numbers alike in every run."""
    return tuple(
        hash((place, *arguments, *name.encode())) % 2**width for place, width in enumerate(widths)
    )


def marked(name: str, widths: Sequence[int]) -> Callable[..., Any]:
    def call(*arguments: int) -> object:
        results = marks(name, arguments, widths)
        return results if len(results) > 1 else results[0]

    return call


def genuine(path: str) -> object:
    """What the path leads to, if that is the interpreter's own."""
    owner, _, name = path.partition(".")
    found = getattr(sys.modules.get(owner), name, None)
    if owner == "builtins":
        return found if found is _BUILT_IN[name] else None
    is_native = type(found) is types.BuiltinFunctionType and found.__name__ == name
    home = found.__self__ if is_native and found else None
    return found if type(home) is types.ModuleType and home.__name__ == f"_{owner}" else None


class Witness:
    def __init__(self, library: str, marked: dict[str, list[int]]) -> None:
        self._library, self._marked = library, marked
        self._modules: list[types.ModuleType] = []

    def watch_imports(self) -> None:
        loader = importlib.machinery.SourceFileLoader
        execute = loader.exec_module

        def execute_and_mark(own: Any, module: types.ModuleType) -> None:
            execute(own, module)
            if os.path.samefile(own.path, self._library):
                self._modules.append(module)
                for name, widths in self._marked.items():
                    setattr(module, name, marked(name, widths))

        loader.exec_module = execute_and_mark  # type: ignore[assignment, method-assign]

    def meanings(self, paths: list[str]) -> dict[str, tuple[str, object]]:
        """By name: its kind, and its value, name or path. A path stands for itself, if genuine."""
        if len(self._modules) != 1:
            return {}
        names = vars(self._modules[0])
        with open(self._library, "rb") as source:
            written = compile(source.read(), self._library, "exec", dont_inherit=True).co_consts
        known = {id(native): path for path in paths if (native := genuine(path))}
        found: dict[str, tuple[str, object]] = {path: ("import", path) for path in known.values()}
        for name, value in names.items():
            if is_immutable(value):
                found[name] = "value", value
            elif id(value) in known:
                found[name] = "import", known[id(value)]
            elif type(value) is types.ModuleType and sys.modules.get(value.__name__) is value:
                found[name] = "import", value.__name__
            elif type(value) is types.FunctionType and value.__globals__ is names:
                has_built_ins = getattr(value, "__builtins__", None) is vars(builtins)
                is_as_written = has_built_ins and value.__code__ in written
                found[name] = ("function", value.__code__.co_name) if is_as_written else ("", None)
            else:
                found[name] = "", None
        return found


def main() -> None:
    adapter, library, plan = sys.argv[1], sys.argv[2], ast.literal_eval(sys.argv[3])
    witness = Witness(library, plan["marked"])
    witness.watch_imports()
    sys.argv, sys.path[:0] = [adapter], [os.path.dirname(os.path.realpath(adapter))]
    for name in sys.modules.keys() - _AT_START:
        del sys.modules[name]
    script = sys.modules["__main__"] = types.ModuleType("__main__")
    script.__file__ = adapter
    with open(adapter, "rb") as source:
        code = compile(source.read(), adapter, "exec", dont_inherit=True)
    try:
        exec(code, vars(script))
    finally:
        print(f"\n{witness.meanings(plan['paths'])!a}", file=sys.__stdout__)


if __name__ == "__main__":
    main()
