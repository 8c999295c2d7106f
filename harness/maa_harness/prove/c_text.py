"""The functions of a C library, as core functions.

They are read from the translation units that the `c` engine builds. Before one is used, it is run
beside the compiled C, and the adapter is tested to answer its operation from it.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, NumberSort, Sort
from maa_harness.compiler.front.c import agreement
from maa_harness.compiler.front.c.library import MARKING, Library, mark
from maa_harness.compiler.front.c.preprocessing import Files
from maa_harness.compiler.front.c.values import Unreadable
from maa_harness.conformance.engines import c
from maa_harness.conformance.protocol import Request, parse_reply
from maa_harness.prove.program_operations import (
    OPERATION_OF_NAME,
    Declined,
    input_widths,
    sample_requests,
)
from maa_harness.subjects.implementation import Implementation
from maa_harness.system import store, toolchain
from maa_harness.vectors import OPERATIONS


class CText:
    def __init__(self, implementation: Implementation) -> None:
        self._functions: dict[str, Function] = {}
        self._declined: dict[str, str] = {}
        try:
            self._read(implementation)
        except (Unreadable, toolchain.BuildError) as error:
            reason = error if isinstance(error, Unreadable) else "it could not be built to be run"
            self._functions.clear()
            self._declined = dict.fromkeys(
                OPERATION_OF_NAME.values(), f"the C is not read: {reason}"
            )

    def _read(self, implementation: Implementation) -> None:
        sources = implementation.sources("specification", "external", "driver")
        main_file = implementation.manifest.files["specification"][0]
        library = Library(sources, c.FLAGS, main_file, OPERATION_OF_NAME)
        for operation in dict.fromkeys(OPERATION_OF_NAME.values()):
            names = sorted(it for it in library.defined if OPERATION_OF_NAME[it] == operation)
            if len(names) > 1:
                self._declined[operation] = f"both {' and '.join(names)} claim to be it"
            elif names:
                try:
                    self._functions[operation] = _fitting(library.read(names[0]), operation)
                except Unreadable as reason:
                    self._declined[operation] = f"{names[0]} is not read, as {reason}"
        if not (read := dict(self._functions)):
            return
        probe = library.probe([function.name for function in read.values()])
        key = toolchain.find_c_compiler(), probe
        confirm = partial(_objections, read, probe)
        objections = store.cached("read-c", key, list[str | None], confirm)
        for operation, objection in zip(read, objections, strict=True):
            if objection:
                name = self._functions.pop(operation).name
                self._declined[operation] = f"{name} is not read, as {objection}"

    def function(self, operation: str) -> Function | None:
        if operation in self._declined:
            raise Declined(self._declined[operation])
        return self._functions.get(operation)


def _objections(functions: dict[str, Function], files: Files) -> list[str | None]:
    probe = toolchain.build_c(files, c.FLAGS)
    found = agreement.objections(list(functions.values()), probe)
    for index, (operation, function) in enumerate(functions.items()):
        if not found[index] and not _gives_marks(
            probe, index, function, sample_requests(operation)
        ):
            found[index] = f"the adapter does not answer `{operation}` from it"
    return found


def _gives_marks(probe: Path, index: int, function: Function, requests: list[Request]) -> bool:
    """Whether the adapter's replies are the marks that the function gives in place of results."""
    lines = agreement.replies(probe, b"".join(it.line() for it in requests), **{MARKING: "1"})
    highs = [sort.high for sort in _leaves(function.results) if isinstance(sort, NumberSort)]
    digits = OPERATIONS[requests[0].operation].output_digits
    if len(lines) != len(requests) or len(highs) != len(digits):
        return False
    for request, line in zip(requests, lines, strict=True):
        reply = parse_reply(request.operation, line).values
        # The function's type may be wider than the result is, or signed.
        if not reply or any(
            (word ^ mark(index, request.inputs, place)) & highs[place] & (16 ** digits[place] - 1)
            for place, word in enumerate(reply)
        ):
            return False
    return True


def _leaves(sorts: Sequence[Sort]) -> Iterator[Sort]:
    for sort in sorts:
        yield from _leaves(sort.constructors[0].fields) if isinstance(sort, DataSort) else [sort]


def _fitting(function: Function, operation: str) -> Function:
    sorts = list(_leaves([each.sort for each in function.parameters]))
    widths = input_widths(operation)
    if len(sorts) != len(widths) or not all(
        isinstance(sort, NumberSort) and sort.high >= 2**width - 1
        for sort, width in zip(sorts, widths, strict=True)
    ):
        raise Unreadable(f"its parameters are not those of `{operation}`")
    return function
