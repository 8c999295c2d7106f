"""What a text does as it is written: its calls and its cells, for each block and for the prelude.

The text is run on fixed messages of a few lengths. The difference between one block and 257 is
what a whole segment costs, with its coda and with any prelude that it repeats.
"""

import re
import subprocess
from typing import NamedTuple

from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.passes.optimiser import has_relation
from maa_harness.conformance.engines.compiler import build_adapter
from maa_harness.measure import counting
from maa_harness.measure.landmarks import landmarks_of
from maa_harness.measure.outline import closure, own_callees
from maa_harness.measure.records import Work
from maa_harness.measure.sections import heads_of
from maa_harness.subjects.binding import load_binding
from maa_harness.subjects.implementation import Implementation
from maa_harness.system import store
from maa_harness.system.errors import HarnessError

# The key of ISO 8730's example, and blocks with about as many ones as zeros.
_REQUEST = "time E6A12F07 9D15C437 {:08X} 9E3779B9 9E3779B9\n"
# The longer span is used if the program gets that far. Each is run twice over, to see growth.
_SPANS = (16, 256)
_LENGTHS = (1, *(1 + times * span for span in _SPANS for times in (1, 2)))
_GROWTH = 1.05
_STEPS_FOR_ONE_BLOCK = 3
# The program has a limit of its own, in steps. Only external C can hang past it.
_SECONDS = 120
_REPLY = re.compile(r"work ((?:\d+ ){5})ok .*|((?:error|refused) .*)")


class _Counts(NamedTuple):
    calls: int
    cells: int
    c_calls: int
    prelude_calls: int
    prelude_cells: int


def work_of(implementation: Implementation) -> Work | str:
    """The counts, or why there are none."""
    if not implementation.manifest.is_parsed:
        return "our compiler does not read it"
    key = implementation.digest()
    try:
        (outcome,) = store.cached("work", key, list[Work | str], lambda: [_count(implementation)])
    except HarnessError as error:
        return str(error).partition("\n")[0]
    return outcome


@with_deep_stack
def _count(implementation: Implementation) -> Work | str:
    binding = load_binding(implementation)
    heads = heads_of(landmarks_of(binding), own_callees)
    counting.remove_checks(binding)
    if any(map(has_relation, counting.functions_run(binding))):
        return "it states relations, and leaves the work of solving them to whoever runs it"
    others = {*heads["main_loop"], *heads["mode"]}
    prelude = [it for it in heads["prelude"] if others.isdisjoint(closure([it], own_callees))]
    counted = counting.counted(binding, {*prelude, *heads["byt"]})
    counts, obstacle = _run(str(build_adapter(counted, optimise=False, recognise=False)))
    if not (spans := [span for span in _SPANS if 1 + span in counts]):
        return obstacle
    one, span = counts[1], spans[-1]
    calls, cells, c_calls, *_ = ((b - a) / span for a, b in zip(one, counts[1 + span], strict=True))
    prelude_calls, prelude_cells = one.prelude_calls, one.prelude_cells
    if not prelude:
        # It has no function of its own: it is what the steps leave of a MAC of one block.
        steps = _STEPS_FOR_ONE_BLOCK if heads["main_loop"] else 1
        short = counts[1 + _SPANS[0]]
        prelude_calls, prelude_cells = (
            max(0, round(a - steps * (b - a) / _SPANS[0]))
            for a, b in ((one.calls, short.calls), (one.cells, short.cells))
        )
    return Work(
        calls_per_block=round(calls, 2),
        cells_per_block=round(cells, 2),
        prelude_calls=prelude_calls,
        prelude_cells=prelude_cells,
        c_calls_per_block=round(c_calls, 2),
        blocks=span,
        grows=_grows(counts),
    )


def _run(program: str) -> tuple[dict[int, _Counts], str]:
    """The counts by length, as far as the first failure, and that failure."""
    requests = "".join(map(_REQUEST.format, _LENGTHS)).encode()
    try:
        done = subprocess.run(
            [program], input=requests, capture_output=True, timeout=_SECONDS, check=False
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise HarnessError("the counting program did not finish") from error
    counts: dict[int, _Counts] = {}
    replies = _REPLY.finditer(done.stdout.decode(errors="replace"))
    for length, reply in zip(_LENGTHS, replies, strict=False):
        if reply[2]:
            return counts, f"on {length} blocks: {reply[2]}"
        counts[length] = _Counts(*map(int, reply[1].split()))
    return counts, "the counting program stopped early"


def _grows(counts: dict[int, _Counts]) -> bool:
    """Whether the second of two equal spans costs more than the first."""
    for span in reversed(_SPANS):
        if 1 + 2 * span in counts:
            a, b, c = (counts[1 + times * span] for times in range(3))
            return any(z - y > _GROWTH * (y - x) for x, y, z in zip(a[:2], b, c, strict=False))
    return False
