"""The chain of calls that led to a failure.

Compiled code keeps no such chain, so that it costs nothing. A run that has failed is made again
here, with its calls watched. If it does not fail within `MAX_STEPS`, there is no chain.
"""

import functools
from collections.abc import Sequence
from pathlib import Path

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.front.languages import language_of
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import Source
from maa_harness.faults.places.runner import Failure, Frame, NoResult, Runner, Workshop
from maa_harness.faults.places.sites import likeliest, sites_of
from maa_harness.faults.places.tokens import File, key_of
from maa_harness.faults.places.values import show
from maa_harness.system.wording import count, printable

MAX_STEPS = 200_000
_INNERMOST_SHOWN, _OUTERMOST_SHOWN = 6, 3
_ROOM_FOR_ARGUMENTS = 80
_MIN_ROOM = 16


@with_deep_stack
def callers_in_run(main: Function, file: Path) -> list[str]:
    """One line for each call that is under way when `main` fails, the innermost first."""
    runner = Runner(Workshop(), watched=True)
    try:
        runner.run(lambda call: call(main, ()), MAX_STEPS)
    except Failure:
        return chain(main, runner.frames, language_of(file).name)
    except NoResult:
        pass
    return []


def unfinished(frames: Sequence[Frame]) -> list[Frame]:
    """The calls that never returned, the outermost first."""
    found = []
    while frames and frames[-1].result is None:
        found.append(frames[-1])
        frames = frames[-1].inner
    return found


def chain(root: Function, frames: Sequence[Frame], language: str) -> list[str]:
    return lines_of(root, unfinished(frames), language)


def lines_of(root: Function, nested: Sequence[Frame], language: str) -> list[str]:
    """For calls of which each is made by the one before: the user's own, the innermost first."""
    calls, caller = [], root
    for frame in nested:
        if frame.function.origin is Origin.USER:
            calls.append((caller, frame))
        caller = frame.function
    calls.reverse()
    read = functools.cache(lambda source: File.of(Path(source.name), source.text, language))

    def line(caller: Function, frame: Frame) -> str:
        site = next((it for it in sites_of(caller) if it.node is frame.call), None)
        if site is None or not _is_text(source := site.anchor.source):
            return f"in {spelled_call(frame)}"
        file, name = read(source), key_of(frame.function.name)
        start = file.index_at(site.anchor.line, site.anchor.column)
        found = likeliest(site, file, start, lambda index: file.tokens[index].key == name)
        is_exact = getattr(frame.call, "at", None) or not found
        number = site.anchor.line if is_exact else file.tokens[found[0]].line
        return f"in {spelled_call(frame)}, called at {source.name}:{number}"

    left_out = len(calls) - _INNERMOST_SHOWN - _OUTERMOST_SHOWN
    if left_out <= 1:
        return [line(*each) for each in calls]
    return [
        *(line(*each) for each in calls[:_INNERMOST_SHOWN]),
        f"in {count(left_out, 'more call')}",
        *(line(*each) for each in calls[-_OUTERMOST_SHOWN:]),
    ]


def _is_text(source: Source) -> bool:
    return bool(source.text) and not source.name.endswith(".yaml")


def spelled_call(frame: Frame) -> str:
    room = max(_ROOM_FOR_ARGUMENTS // max(len(frame.arguments), 1), _MIN_ROOM)
    pairs = zip(frame.arguments, frame.function.parameters, strict=True)
    arguments = ", ".join(show(value, parameter.sort, room) for value, parameter in pairs)
    return printable(f"{frame.function.name}({arguments})")
