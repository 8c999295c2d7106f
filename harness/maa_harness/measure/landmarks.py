"""Which of a text's functions are the operations that the standard names.

The driver says, where it binds them. Failing that the name does, whatever the signature. The few
that the sections cannot be found without are, as a last resort, recognised by one answer.
"""

import re
import time
from collections.abc import Iterator, Sequence

from maa_harness import maa
from maa_harness.binding import building, lowering, shapes
from maa_harness.binding.bound import Binding
from maa_harness.binding.discovery import plain_name
from maa_harness.binding.resolution import Applied, Input
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.calls import CallGraph
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Invoke, Return
from maa_harness.compiler.core.traverse import reachable
from maa_harness.system.errors import HarnessError

_NAMES = {name: name for name in ("mul1", "mul2", "mul2a", "byt", "pat", "cyc")}
_NAMES["prelude"] = ".*prelude.*"

# On these words the three products differ, and BYT changes both.
_X, _Y = 0xFF3A00C5, 0xD1FF6B27
_ANSWERS = {"mul1": (maa.mul1(_X, _Y),), "byt": maa.byt(_X, _Y)}
_SECONDS = 10.0


def functions_called(calls: Sequence[Applied | Input]) -> Iterator[Function]:
    for call in calls:
        if isinstance(call, Applied):
            if isinstance(call.callee, Function):
                yield call.callee
            yield from functions_called(call.arguments)


def landmarks_of(binding: Binding) -> dict[str, list[Function]]:
    """By operation. Those that the MAC really calls are preferred."""
    found = {name: list(functions_called(calls)) for name, calls in binding.calls.items()}
    used = [each for each in reachable(found["mac"]) if each.origin is Origin.USER]
    for operation, name in _NAMES.items():
        if set(used).isdisjoint(bound := found.get(operation, [])):
            found[operation] = [it for it in used if re.fullmatch(name, plain_name(it))] or bound
    for operation, answer in _ANSWERS.items():
        found[operation] = found[operation] or _answering(used, answer)
    return found


def _answering(functions: Sequence[Function], answer: tuple[int, ...]) -> list[Function]:
    """The first function of two words whose results end with these."""
    from maa_harness.compiler.back.smt.machine import Machine  # Imported late: z3 is slow to load.

    machine, graph = Machine(deadline=time.monotonic() + _SECONDS), CallGraph()
    for function in functions:
        if not graph.is_recursive(function) and (trial := _on_two_words(function)):
            try:
                if machine.run(trial)[-len(answer) :] == answer:
                    return [function]
            except HarnessError:
                continue
    return []


def _on_two_words(function: Function) -> Function | None:
    """A call on _X and _Y, which gives the words among the results as numbers."""
    sorts, at = [each.sort for each in function.parameters], function.at
    if len(sorts) != 2 or any((shapes.word_bits(each) or 0) < 32 for each in sorts):
        return None
    arguments = tuple(
        building.from_number(e.Number(value, lowering.WORD), sort, at)
        for value, sort in zip((_X, _Y), sorts, strict=True)
    )
    targets = tuple(e.Variable("result", sort) for sort in function.results)
    words = tuple(
        lowering.to_number(part, lowering.WORD, at)
        for target in targets
        for part in lowering.parts(target)
        if shapes.is_one_number(part.sort)
    )
    body = (Invoke(function, arguments, targets), Return(words))
    return Function("trial", at, (), (lowering.WORD,) * len(words), body, origin=Origin.DERIVED)
