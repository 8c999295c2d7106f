"""The functions of a C or Python library, run on unknown words.

A function stands for an operation if it has its name, alone or after `maa_`. Structures and tuples
are flattened, in order.
"""

import ast
import time
from collections.abc import Sequence
from functools import partial
from typing import Any, Protocol

from maa_harness.compiler.back.smt.python.integers import Unsupported, integer, is_within
from maa_harness.compiler.back.smt.python.interpreter import Interpreter
from maa_harness.implementation import Implementation
from maa_harness.prove.c_text import CText
from maa_harness.prove.deciding import Execution
from maa_harness.prove.program_operations import (
    OPERATION_OF_NAME,
    Proved,
    input_widths,
    unknown_inputs,
)


class ProgramText(Protocol):
    def execute(self, operation: str, proved: Proved, seconds: float) -> Execution | None:
        """None if it has no such function that can be read. It may raise RunError."""


def text_of(implementation: Implementation) -> ProgramText | None:
    engine = implementation.manifest.engine
    if engine == "c":
        return CText(implementation)
    try:
        return _Python(implementation) if engine == "python" else None
    except (SyntaxError, ValueError, RecursionError, Unsupported):
        return None


class _Python:
    def __init__(self, implementation: Implementation) -> None:
        self._module = ast.parse(implementation.main_file().read_bytes())
        definitions = Interpreter(self._module).definitions
        self._functions = {
            OPERATION_OF_NAME[name]: each
            for name, each in definitions.items()
            if name in OPERATION_OF_NAME and isinstance(each, ast.FunctionDef)
        }
        self._gives_a_tuple: dict[str, bool] = {}

    def execute(self, operation: str, proved: Proved, seconds: float) -> Execution | None:
        lemmas = {self._functions[it].name: partial(self._recall, it, proved) for it in proved}
        inputs = unknown_inputs(operation)
        try:
            result = Interpreter(self._module, lemmas).apply(self._functions.get(operation), inputs)
            self._gives_a_tuple[operation] = isinstance(result, tuple)
            results = tuple(map(integer, result if isinstance(result, tuple) else [result]))
        except Unsupported:
            return None
        return Execution(inputs, results, 0, 1, time.monotonic() + seconds)

    def _recall(self, operation: str, proved: Proved, arguments: Sequence[Any]) -> object:
        widths = input_widths(operation)
        if len(arguments) != len(widths) or not all(map(is_within, arguments, widths)):
            return None
        results = proved[operation](arguments)
        return results if self._gives_a_tuple[operation] else results[0]
