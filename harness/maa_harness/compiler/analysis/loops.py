"""Refuting termination: a call that needs itself by the rules, and does not end when compiled."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from maa_harness.compiler.analysis import compiled, examples
from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.outcome import Outcome
from maa_harness.compiler.analysis.pairs import Pair
from maa_harness.compiler.analysis.runs import Recurs, Run
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.core.sorts import Origin

_EXAMPLES = 40
_MAX_CALLERS = 8


class Loop(NamedTuple):
    call: OpenTerm
    reason: Recurs
    line: int


def refute(system: System, suspects: Sequence[Pair]) -> Outcome | None:
    """None if no call was found to need itself."""
    if (loop := next(_loops(system, suspects), None)) is None:
        return None
    show = t.Printer()
    call = f"line {loop.line}: {show(loop.call)}"
    needs = f"computing {show(loop.reason.outer)} needs {show(loop.reason.inner)}"
    try:
        (answer,) = compiled.ask(system.program, [compiled.gives(system, loop.call)])
    except compiled.CannotRun as error:
        return Outcome("not proved", [f"{call} could not be run ({error}), but {needs}."])
    if answer not in ("too deep", "too long"):
        return Outcome("not proved", [f"{call} ends when compiled, though by its rules {needs}."])
    stop = "runs out of stack" if answer == "too deep" else "runs until it is stopped"
    return Outcome("refuted", [f"{call} never ends: {needs}.", f"Compiled, it {stop}."])


def _loops(system: System, suspects: Sequence[Pair]) -> Iterator[Loop]:
    for pair in suspects:
        system.start_question()
        for start in _starts(system, pair):
            calls = list(examples.instances(system, start, pair.case.everything, _EXAMPLES))
            # A call with variables may meet an instance of itself, which shows a loop that grows.
            if calls and isinstance(found := Run(system).outcome(start), Recurs):
                yield Loop(calls[0], found, pair.at.line)
            for call in calls:
                if isinstance(found := Run(system).outcome(call), Recurs):
                    yield Loop(call, found, pair.at.line)


def _starts(system: System, pair: Pair) -> list[OpenTerm]:
    """Only the user's own functions: a loop or a helper may never be given what makes it recur."""
    function = system.owners.get(pair.caller, pair.caller)
    if function is pair.caller and function.origin is Origin.USER:
        return [pair.left]
    own = [each for each in system.functions if each.origin is Origin.USER]
    callers = (
        [function] if function in own else [it for it in own if function in system.callees(it)]
    )
    return [
        examples.general_call(system, each) for each in callers[:_MAX_CALLERS] if system.rules(each)
    ]
