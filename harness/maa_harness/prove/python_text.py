"""The functions of a Python library, as functions of the core.

What is read is checked against the adapter as it runs (see `python_witness`): each name must stand
there for what the text says, and the adapter must answer from the function that is read.
"""

import ast
import itertools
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
    sample_requests,
)
from maa_harness.prove.python_witness import marks
from maa_harness.subjects.implementation import Implementation
from maa_harness.system.wording import series

_WITNESS = Path(__file__).with_name("python_witness.py")
_SECONDS = 60


class PythonText:
    def __init__(self, implementation: Implementation) -> None:
        path = implementation.main_file()
        self._source = Source(str(path), path.read_bytes().decode(errors="replace"))
        self._module = _parsed(path)
        self._others = _rest_of_program(implementation.main_file("driver"), path)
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
            name: Widths(input_widths(operation), _result_widths(operation))
            for operation, names in self._names.items()
            for name in names
        }
        return PythonModule(self._module, self._source, self._observed, kept, self._others)


def _parsed(path: Path) -> ast.Module:
    try:
        return ast.parse(path.read_bytes())
    except (OSError, SyntaxError, ValueError, RecursionError):
        return ast.Module([], [])


def _rest_of_program(adapter: Path, library: Path) -> list[ast.Module]:
    """The adapter, and the modules beside it or the library that either imports, at any remove."""
    paths, modules = [library.resolve(), adapter.resolve()], []
    folders = {path.parent for path in paths}
    for path in paths:
        modules.append(module := _parsed(path))
        for node in ast.walk(module):
            if isinstance(node, ast.alias | ast.ImportFrom):
                name = (node.name if isinstance(node, ast.alias) else node.module) or ""
                for place in (folder / name.partition(".")[0] for folder in folders if name):
                    found = [*filter(Path.is_file, [Path(f"{place}.py")]), *place.rglob("*.py")]
                    paths += [it for it in map(Path.resolve, found) if it not in paths]
    return modules[1:]


def _witness(
    implementation: Implementation, names: dict[str, list[str]]
) -> tuple[Observed, set[str]]:
    """What the library's names stand for, and the operations that its functions answer."""
    requests = [it for operation in names for it in sample_requests(operation)]
    widths = {each[0]: _result_widths(operation) for operation, each in names.items()}
    # A MAC comes last, so that whatever computing one does to the names is seen too.
    samples = {each.operation: each for each in requests}.values()
    observed, _ = _run(implementation, [*samples, Request("mac", (1, 2), bytes(1200))], {})
    _, replies = _run(implementation, requests, widths)
    wrong = {
        request.operation
        for request, reply in itertools.zip_longest(requests, replies[: len(requests)])
        if not reply
        or parse_reply(request.operation, reply).values
        != marks(name := names[request.operation][0], request.inputs, widths[name])
    }
    return observed, names.keys() - wrong


def _result_widths(operation: str) -> list[int]:
    return list(map(bits_of, PRIMITIVES[operation].outputs))


def _run(
    implementation: Implementation, requests: Sequence[Request], marked: dict[str, list[int]]
) -> tuple[Observed, list[bytes]]:
    files = (implementation.main_file("driver"), implementation.main_file())
    plan = repr({"marked": marked, "paths": KNOWN_PATHS})
    lines = b"".join(each.line() for each in requests)
    command = [sys.executable, "-B", "-E", "-P", str(_WITNESS), *map(str, files), plan]
    try:
        done = subprocess.run(command, input=lines, capture_output=True, timeout=_SECONDS)
        *replies, last = done.stdout.splitlines()
        observed = ast.literal_eval(last.decode())
    except (subprocess.TimeoutExpired, SyntaxError, ValueError):
        return {}, []
    return observed if isinstance(observed, dict) else {}, replies
