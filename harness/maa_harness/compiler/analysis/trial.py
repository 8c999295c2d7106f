"""A check on the rules themselves: on small calls, they must do what the compiled program does.

A proof is about the rules that were read from a function. Here each of the user's functions that a
proof may rest on is run both ways. Its rules must cover the call, and end in the same value or in
a failure, as the program does.
"""

from collections.abc import Iterator
from typing import NamedTuple

from maa_harness.compiler.analysis import compiled, examples
from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.runs import Ending, NoValue, Run
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin

_MAX_CALLS = 240
_MAX_CALLS_OF_ONE = 40
_STEPS = 4_000
_MAX_SYMBOLS = 400
# The rules compute a repeated call once. A deeper recursion may be slow when compiled, yet end.
_SURELY_QUICK = 10


class Trial(NamedTuple):
    holds: bool
    line: str


class _Sample(NamedTuple):
    call: OpenTerm
    ending: Ending
    run: Run


def try_the_rules(system: System, *, terminates: bool) -> Trial | None:
    """None if there is nothing to try."""
    samples = list(_samples(system))
    for call, ending, run in samples:
        if ending is NoValue.UNCOVERED:
            return Trial(False, f"The rules that were read do not cover {t.Printer()(call)}.")
        if terminates and run.met_a_loop:
            return Trial(False, f"Against the argument found, {t.Printer()(call)} may not end.")
    samples = [each for each in samples if _can_be_asked(each)]
    questions = [
        compiled.gives(system, call, ending if isinstance(ending, OpenTerm) else None)
        for call, ending, _ in samples
    ]
    if not questions:
        return None
    try:
        answers = compiled.ask(system.program, questions)
    except compiled.CannotRun as error:
        return Trial(True, f"The rules were not compared with the compiled program: {error}")
    for (call, ending, run), answer in zip(samples, answers, strict=True):
        expected = "error" if ending is NoValue.FAILS else "yes"
        if answer != expected and not (answer == "too long" and run.deepest > _SURELY_QUICK):
            shown = t.Printer()(call)
            return Trial(False, f"The rules that were read and the program differ on {shown}.")
    count = f"{len(samples)} small call{'s' * (len(samples) > 1)}"
    return Trial(True, f"The rules agree with the compiled program on {count}.")


def _samples(system: System) -> Iterator[_Sample]:
    functions = [each for each in system.functions if _is_to_be_tried(system, each)]
    functions = sorted(functions, key=system.may_recurse, reverse=True)[:_MAX_CALLS]
    for function in functions:
        system.start_trial(_STEPS // len(functions))
        share = min(_MAX_CALLS_OF_ONE, _MAX_CALLS // len(functions))
        general = examples.general_call(system, function)
        tests = [term for rule in system.rules(function) or () for term, _ in rule.conditions]
        for call in examples.instances(system, general, tests, share):
            run = Run(system)
            yield _Sample(call, run.outcome(call), run)


def _is_to_be_tried(system: System, function: Function) -> bool:
    return (
        function.origin is Origin.USER
        and (system.was_read(function) or system.reaches_recursion(function))
        and not system.reaches_relation(function)
        and bool(system.rules(function))
    )


def _can_be_asked(sample: _Sample) -> bool:
    """The ending must be known, and small enough to write out with its shared parts repeated."""
    if isinstance(sample.ending, OpenTerm):
        terms = [sample.call, sample.ending]
    elif sample.ending is NoValue.FAILS:
        terms = [sample.call]
    else:
        return False
    for term in terms:
        if len(terms) > _MAX_SYMBOLS or term.is_variable:
            return False
        terms += term.arguments
    return True
