"""A verdict on each operation, from words to words.

It is run on samples, which sees the C compiler's work as no proof does, and put to the checker. If
that refuses, the solver is asked for an input, which refutes the operation only if the running
program gets it wrong too.
"""

import functools
import time
from dataclasses import replace
from pathlib import Path

import msgspec

from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Assert
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.prove import properties, reference
from maa_harness.prove.attempt import Attempt
from maa_harness.prove.check.operations import Run
from maa_harness.prove.properties import Established
from maa_harness.prove.refute import counterexamples
from maa_harness.prove.refute.counterexamples import Inputs
from maa_harness.prove.refute.running import Disagreement, Runner
from maa_harness.prove.verdicts import Finding, finding


def test_operation(name: str, runner: Runner, remark: str = "") -> Established:
    outcome = runner.test(name, runner.samples_of(name))
    if isinstance(outcome, Disagreement):
        return _refuted(name, outcome, finding(name, "not proved", f"{name} fails its test"))
    tested = finding(name, "tested", f"on {outcome} inputs{remark}")
    return Established(tested, tested, small_operands=tested)


def establish(name: str, attempt: Attempt) -> Established:
    started = time.monotonic()
    attempt.begin(f"the operation {name}")
    function = attempt.checker.text.operations[name]
    try:
        if reason := attempt.rests_on_refuted(function):
            raise RunError(reason)
        run = attempt.checker.run(function, name)
    except RunError as error:
        result = _only_tested(name, attempt, str(error))
    else:
        result = _decided(name, attempt, run)
    if result.disagreement:
        attempt.note_refutation(name)
    timed = msgspec.structs.replace(result.equals, seconds=time.monotonic() - started)
    return replace(result, equals=timed)


def _decided(name: str, attempt: Attempt, run: Run) -> Established:
    checker, runner = attempt.checker, attempt.runner
    samples = runner.samples_of(name)
    # A precondition that hardly any input meets would make an empty claim.
    admitted = [each for each in samples if not counterexamples.is_excluded(run, each)] or samples
    wrong = outcome if isinstance(outcome := runner.test(name, admitted), Disagreement) else None
    objection = "" if wrong else attempt.objection(functools.partial(checker.operation, name))
    if objection is None:
        return properties.proved(name, checker)

    def failing(inputs: Inputs) -> Disagreement | None:
        found = runner.disagreement(name, inputs)
        return found if found and found.is_failure else None

    wanted = reference.definitions(checker.constants)[name](run.inputs)
    shown = functools.partial(runner.disagreement, name)
    bad = counterexamples.differs(run, wanted)
    if not (wrong := wrong or counterexamples.confirmed(run, bad, shown, attempt.seconds)):
        unproved = _unproved(name, attempt, objection)
        return Established(unproved, unproved)
    failure = (
        None
        if wrong.is_failure
        else counterexamples.confirmed(run, counterexamples.fails(run), failing, attempt.seconds)
    )
    unproved = finding(name, "not proved", f"{name} is refuted")
    return _refuted(name, wrong, failure.finding(name) if failure else unproved)


def _only_tested(name: str, attempt: Attempt, reason: str) -> Established:
    unproved, tested = _unproved(name, attempt, reason), test_operation(name, attempt.runner)
    nodes = walk(it for f in reachable([attempt.checker.text.operations[name]]) for it in f.body)
    has_precondition = any(isinstance(node, Assert) and node.is_precondition for node in nodes)
    # An input that fails may be one that a precondition, now unknown, rules out.
    if (wrong := tested.disagreement) and not (wrong.is_failure and has_precondition):
        return _refuted(name, wrong, unproved)
    return Established(unproved, unproved)


def _unproved(name: str, attempt: Attempt, reason: str) -> Finding:
    """It names the deepest function that a lemma failed on, or else the operation's own."""
    text = attempt.checker.text
    own = [it for it in reachable([text.operations[name]]) if it.origin is not Origin.DERIVED]
    failed = [it for it in own if text.names[it] in attempt.refusals]
    for function in failed[-1:] or own[:1]:
        where = f"{function.name} ({Path(function.at.source.name).name}:{function.at.line})"
        if not attempt.rests_on_refuted(function):
            reason = attempt.refusals.get(text.names[function], reason)
        reason = f"in {where}, {reason}"
    return finding(name, "not proved", reason)


def _refuted(name: str, wrong: Disagreement, cannot_fail: Finding) -> Established:
    equals = wrong.finding(name)
    return Established(equals, equals if wrong.is_failure else cannot_fail, wrong)
