"""Running what was read beside the compiled C. The probe's protocol is in back/c/probe.h."""

import subprocess
from collections.abc import Hashable, Iterator, Sequence
from pathlib import Path

from maa_harness.compiler.back.smt.values import Data, Value
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.front.c.branches import Exercise, SampleCall
from maa_harness.compiler.front.c.values import Unreadable
from maa_harness.system.stopping import run_tool, scratch_folder

_SECONDS = 30
_WORD = 2**64


def objections(functions: Sequence[Function], probe: Path) -> list[str | None]:
    """For each function, why its reading is not to be believed."""
    met: set[Hashable] = set()
    found: list[str | None] = []
    for index, function in enumerate(functions):
        try:
            exercise = Exercise(function, met)
        except Unreadable as reason:
            found.append(str(reason))
            continue
        found.append(_difference(probe, index, exercise.cases))
        if not found[-1]:
            met |= exercise.met
    return found


def replies(probe: Path, requests: bytes, **variables: str) -> list[bytes]:
    """The whole lines that it prints. It raises Unreadable, so that a time-out is not cached."""
    with scratch_folder() as folder:
        (folder / "requests").write_bytes(requests)
        try:
            return run_tool([str(probe)], folder, variables, _SECONDS).stdout.split(b"\n")[:-1]
        except subprocess.TimeoutExpired:
            raise Unreadable(f"the compiled C did not answer in {_SECONDS} seconds") from None


def _difference(probe: Path, index: int, cases: Sequence[SampleCall]) -> str | None:
    requests = "".join(f"{index} {_line(*case.arguments)}\n" for case in cases)
    answers = [" ".join(it.decode("latin-1").split()) for it in replies(probe, requests.encode())]
    for case, answer in zip(cases, [*answers, *["nothing"] * len(cases)], strict=False):
        if answer != (expected := _line(case.result)):
            given = _line(*case.arguments)
            if max(map(len, (given, answer, expected))) > 60:
                return "its reading disagrees with the compiled C"
            return f"on {given or 'no input'} it was read as {expected}, but the C gives {answer}"
    return None


def _line(*parts: Value) -> str:
    return " ".join(str(word) for part in parts for word in _words(part))


def _words(value: Value) -> Iterator[int]:
    if isinstance(value, Data):
        yield value.constructor.index
        for field in value.fields:
            yield from _words(field)
    else:
        assert isinstance(value, int)
        yield value % _WORD
