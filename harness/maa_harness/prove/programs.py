"""Proving the primitives, prelude and step of a library in C or Python. Its MAC is only tested."""

from collections.abc import Sequence
from dataclasses import replace

from maa_harness.compiler.back.smt import logic
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.prove import reference
from maa_harness.prove.operations import (
    SECONDS_AFTER_REFUTATION,
    Established,
    refuted,
    test_operation,
)
from maa_harness.prove.program_operations import Declined
from maa_harness.prove.program_texts import ProgramText
from maa_harness.prove.reference import Definition, Words
from maa_harness.prove.running import Runner
from maa_harness.prove.theorems import SMALL
from maa_harness.prove.verdicts import finding

# A program spells these with an operator, and has no function to prove.
_OPERATORS = ("and", "or", "xor", "add")


def establish_program(
    text: ProgramText | None, runner: Runner, seconds: float
) -> dict[str, Established]:
    """What cannot be read keeps the verdict of its test."""
    established: dict[str, Established] = {}
    proved: dict[str, Definition] = {}
    for name, definition in reference.definitions(runner.parameters).items():
        tested = test_operation(name, runner)
        is_sound = tested.equals.verdict == "tested"
        found = None
        try:
            if text and is_sound:
                found = _prove(text, name, definition, proved, runner, seconds)
        except Declined as reason:
            detail = f"{tested.equals.detail}; {name} is not read, as {reason}"
            tested = replace(tested, equals=finding(name, "tested", detail))
        established[name] = found or tested
        if established[name].disagreement:
            seconds = min(seconds, SECONDS_AFTER_REFUTATION)
        if found and found.equals.verdict == "proved":
            proved[name] = definition
    if proved:
        return {n: it for n, it in established.items() if n not in _OPERATORS or it.disagreement}
    return established


def _prove(
    text: ProgramText,
    name: str,
    definition: Definition,
    proved: dict[str, Definition],
    runner: Runner,
    seconds: float,
) -> Established | None:
    large: list[Integer] = []

    def watched_mul2a(inputs: Sequence[Integer]) -> Words:
        large.append(logic.all_of(logic.less(SMALL - 1, word) for word in inputs))
        return proved["mul2a"](inputs)

    lemmas = {each: watched_mul2a if each == "mul2a" else it for each, it in proved.items()}
    try:
        run = text.execute(name, lemmas, seconds)
        if not run or len(run.results or ()) != len(definition(run.inputs)):
            return None
        wrong = run.confirmed(run.differs(definition), lambda it: runner.disagreement(name, it))
        unproved = finding(name, "not proved", f"{name} is refuted")
        if wrong:
            return refuted(name, wrong, unproved)
        done = finding(name, "proved")
        if large and run.is_impossible(logic.any_of(large)):
            return Established(done, done, small_operands=done)
        reason = "the operands of MUL2A were not shown to be small"
        return Established(done, done, small_operands=finding(name, "not proved", reason))
    except RunError as reason:
        unproved = finding(name, "not proved", f"{name}: {reason}")
        return Established(unproved, unproved)
