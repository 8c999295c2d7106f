"""The functions of a Python library, run on unknown words.

What is read is checked against the adapter as it runs (see `python_witness`): each name must stand
there for what the text says, and the adapter must answer from the function that is read.
"""

import ast
import random
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from maa_harness.compiler.back.smt.python.integers import Unsupported, integer, is_within
from maa_harness.compiler.back.smt.python.interpreter import KNOWN_PATHS, Interpreter
from maa_harness.compiler.back.smt.python.module import Observed
from maa_harness.conformance.protocol import Request, parse_reply
from maa_harness.implementation import Implementation
from maa_harness.prove.deciding import Execution
from maa_harness.prove.program_operations import (
    OPERATION_OF_NAME,
    Declined,
    Proved,
    input_widths,
    unknown_inputs,
)
from maa_harness.wording import series

_WITNESS = Path(__file__).with_name("python_witness.py")
_SECONDS = 60


class PythonText:
    def __init__(self, implementation: Implementation) -> None:
        try:
            self._module = ast.parse(implementation.main_file().read_bytes())
        except (SyntaxError, ValueError, RecursionError):
            self._module = ast.Module([], [])
        self._names: dict[str, list[str]] = defaultdict(list)
        for each in self._module.body:
            if isinstance(each, ast.FunctionDef) and each.name in OPERATION_OF_NAME:
                self._names[OPERATION_OF_NAME[each.name]].append(each.name)
        self._observed, self._answered = _witness(implementation, self._names)
        self._gives_a_tuple: dict[str, bool] = {}

    def execute(self, operation: str, proved: Proved, seconds: float) -> Execution | None:
        if not (names := self._names.get(operation)):
            return None
        if len(names) > 1:
            raise Declined(f"{series(names)} both claim it")
        if operation not in self._answered:
            raise Declined(f"the adapter was not seen to answer from {names[0]}")
        lemmas = {self._names[it][0]: partial(self._recall, it, proved) for it in proved}
        inputs = unknown_inputs(operation)
        try:
            interpreter = Interpreter(self._module, self._observed, lemmas)
            result = interpreter.apply(interpreter.meaning(names[0]), inputs)
            self._gives_a_tuple[operation] = isinstance(result, tuple)
            results = tuple(map(integer, result if isinstance(result, tuple) else [result]))
        except (Unsupported, RecursionError) as reason:
            raise Declined(str(reason) or "it is outside the subset that we read") from None
        return Execution(inputs, results, 0, 1, time.monotonic() + seconds)

    def _recall(self, operation: str, proved: Proved, arguments: Sequence[Any]) -> object:
        widths = input_widths(operation)
        if len(arguments) != len(widths) or not all(map(is_within, arguments, widths)):
            return None
        results = proved[operation](arguments)
        return results if self._gives_a_tuple[operation] else results[0]


def _witness(
    implementation: Implementation, names: dict[str, list[str]]
) -> tuple[Observed, set[str]]:
    """What the library's names stand for, and the operations that its functions answer."""
    chance = random.Random(0)
    requests = [
        Request(operation, tuple(map(chance.getrandbits, input_widths(operation))))
        for operation in names
    ]
    marks = {names[each.operation][0]: each.inputs for each in requests}
    observed, plain = _run(implementation, requests, {})
    _, changed = _run(implementation, requests, marks)
    return observed, {
        request.operation
        for request, before, after in zip(requests, plain, changed, strict=False)
        if before and [word ^ 1 for word in before] == after
    }


def _run(
    implementation: Implementation, requests: Sequence[Request], marks: dict[str, tuple[int, ...]]
) -> tuple[Observed, list[list[int]]]:
    files = (implementation.main_file("driver"), implementation.main_file())
    plan = repr({"marks": marks, "paths": KNOWN_PATHS})
    # A MAC comes last, so that whatever computing one does to the names is seen too.
    lines = b"".join(each.line() for each in [*requests, Request("mac", (1, 2), bytes(1200))])
    command = [sys.executable, "-B", "-E", "-P", str(_WITNESS), *map(str, files), plan]
    try:
        done = subprocess.run(command, input=lines, capture_output=True, timeout=_SECONDS)
        *replies, last = done.stdout.splitlines()
        observed = ast.literal_eval(last.decode())
    except (subprocess.TimeoutExpired, SyntaxError, ValueError):
        return {}, []
    parsed = map(parse_reply, (each.operation for each in requests), replies)
    return observed if isinstance(observed, dict) else {}, [list(each.values) for each in parsed]
