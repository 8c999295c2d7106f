"""Runs a Python adapter, and then says what its library's names really stood for.

    python python_witness.py ADAPTER LIBRARY PLAN

It runs in the adapter's process, so it imports nothing of the harness. PLAN is a Python literal.
Its `marks` give a function's name and one input for it, on which that function's results are
complemented: the reply then shows whether the adapter answers from that function. Its `paths` are
the things of the standard library that the reader knows. The last line printed is a literal too.
"""

import ast
import importlib
import importlib.machinery
import os
import runpy
import sys
import types
from collections.abc import Callable
from typing import Any


def is_immutable(value: object) -> bool:
    if type(value) is tuple:
        return all(map(is_immutable, value))
    return type(value) in (int, bool, str)


def marked(function: Callable[..., Any], mark: tuple[int, ...]) -> Callable[..., Any]:
    def call(*arguments: object) -> Any:
        result = function(*arguments)
        if arguments != mark:
            return result
        return tuple(word ^ 1 for word in result) if isinstance(result, tuple) else result ^ 1

    return call


def genuine(path: str) -> object:
    """What the path leads to, if that is the interpreter's own."""
    owner, _, name = path.partition(".")
    found = getattr(importlib.import_module(owner), name, None)
    home = getattr(found, "__module__", "").lstrip("_")
    is_native = isinstance(found, types.BuiltinFunctionType | type) and found.__name__ == name
    return found if is_native and home == owner else None


class Witness:
    def __init__(self, library: str, marks: dict[str, tuple[int, ...]]) -> None:
        self._library, self._marks = library, marks
        self._modules: list[types.ModuleType] = []
        self._originals: dict[int, object] = {}

    def watch_imports(self) -> None:
        loader = importlib.machinery.SourceFileLoader
        execute = loader.exec_module

        def execute_and_mark(own: Any, module: types.ModuleType) -> None:
            execute(own, module)
            if os.path.samefile(own.path, self._library):
                self._modules.append(module)
                for name in self._marks.keys() & vars(module).keys():
                    wrapper = marked(original := vars(module)[name], self._marks[name])
                    self._originals[id(wrapper)] = original
                    setattr(module, name, wrapper)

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
            value = self._originals.get(id(value), value)
            if is_immutable(value):
                found[name] = "value", value
            elif id(value) in known:
                found[name] = "import", known[id(value)]
            elif type(value) is types.ModuleType and sys.modules.get(value.__name__) is value:
                found[name] = "import", value.__name__
            elif type(value) is types.FunctionType and value.__globals__ is names:
                is_as_written = value.__code__ in written
                found[name] = ("function", value.__code__.co_name) if is_as_written else ("", None)
            else:
                found[name] = "", None
        return found


def main() -> None:
    adapter, library, plan = sys.argv[1], sys.argv[2], ast.literal_eval(sys.argv[3])
    witness = Witness(library, plan["marks"])
    witness.watch_imports()
    sys.argv, sys.path[:0] = [adapter], [os.path.dirname(os.path.realpath(adapter))]
    try:
        runpy.run_path(adapter, run_name="__main__")
    finally:
        print(f"\n{witness.meanings(plan['paths'])!a}", file=sys.__stdout__)


if __name__ == "__main__":
    main()
