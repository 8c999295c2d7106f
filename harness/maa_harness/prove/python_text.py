"""The functions of a Python library, as functions of the core.

What is read is checked against the adapter as it runs (see `python_witness`): each name must stand
there for what the text says, and the adapter must answer from the function that is read.
"""

import ast
import random
import subprocess
import sys
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from maa_harness.binding.signatures import PRIMITIVES, bits_of
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.front.python.integers import OutsideSubset
from maa_harness.compiler.front.python.library import KNOWN_PATHS
from maa_harness.compiler.front.python.lowering import PythonModule, Widths
from maa_harness.compiler.front.python.names import Observed
from maa_harness.compiler.source import Source
from maa_harness.conformance.protocol import Request, parse_reply
from maa_harness.prove.program_operations import (
    OPERATION_OF_NAME,
    Declined,
    input_widths,
)
from maa_harness.subjects.implementation import Implementation
from maa_harness.system.wording import series

_WITNESS = Path(__file__).with_name("python_witness.py")
_SECONDS = 60


class PythonText:
    def __init__(self, implementation: Implementation) -> None:
        path = implementation.main_file()
        text = path.read_bytes()
        self._source = Source(str(path), text.decode(errors="replace"))
        try:
            self._module = ast.parse(text)
        except (SyntaxError, ValueError, RecursionError):
            self._module = ast.Module([], [])
        self._names: dict[str, list[str]] = defaultdict(list)
        for each in self._module.body:
            if isinstance(each, ast.FunctionDef) and each.name in OPERATION_OF_NAME:
                self._names[OPERATION_OF_NAME[each.name]].append(each.name)
        self._observed, self._answered = _witness(implementation, self._names)

    def function(self, operation: str) -> Function | None:
        """It has a parameter for each input and a result for each output. None if there is none."""
        if not (names := self._names.get(operation)):
            return None
        if len(names) > 1:
            raise Declined(f"{series(names)} both claim it")
        if operation not in self._answered:
            raise Declined(f"the adapter was not seen to answer from {names[0]}")
        try:
            return self._lowered.function(names[0])
        except OutsideSubset as reason:
            raise Declined(str(reason) or "it is outside the subset that we read") from None
        except RecursionError:
            raise Declined("it nests too deeply") from None

    @cached_property
    def _lowered(self) -> PythonModule:
        kept = {
            name: Widths(input_widths(operation), list(map(bits_of, PRIMITIVES[operation].outputs)))
            for operation, names in self._names.items()
            for name in names
        }
        return PythonModule(self._module, self._source, self._observed, kept)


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
