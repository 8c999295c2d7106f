"""Establishing that each operation equals the reference. Each proof is a lemma for the next.

An operation is first run on samples. Then it is executed symbolically, with the lemmas so far, and
compared with its definition (see `deciding`). A counterexample refutes it only if the running
implementation also gets that input wrong. If the solver gives up, the verdict is "not proved",
unless a sample has already refuted it.
"""

import time
from dataclasses import dataclass, replace

import msgspec

from maa_harness.binding.bound import Binding
from maa_harness.compiler.back.smt import logic
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Assert
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.prove.deciding import Execution, execute
from maa_harness.prove.lemmas import Lemmas, Usage
from maa_harness.prove.reference import Definition
from maa_harness.prove.running import Disagreement, Runner
from maa_harness.prove.theorems import SMALL
from maa_harness.prove.verdicts import Finding, finding

# Without the lemma that a refuted operation would have given, a long search is in vain.
SECONDS_AFTER_REFUTATION = 3


@dataclass(frozen=True)
class Established:
    equals: Finding
    cannot_fail: Finding
    disagreement: Disagreement | None = None
    # For the step: that one operand of each call of MUL2A is below 2^31.
    small_operands: Finding | None = None
    # What is shown holds only where the function's own precondition does.
    is_narrowed: bool = False


def test_operation(name: str, runner: Runner) -> Established:
    outcome = runner.test(name, runner.samples_of(name))
    if isinstance(outcome, Disagreement):
        return refuted(name, outcome, finding(name, "not proved", f"{name} fails its test"))
    tested = finding(name, "tested", f"on {outcome} inputs")
    return Established(tested, tested, small_operands=tested)


class OperationProver:
    def __init__(self, binding: Binding, lemmas: Lemmas, runner: Runner, seconds: float) -> None:
        self._binding = binding
        self._lemmas = lemmas
        self._runner = runner
        self._seconds = seconds
        self._refuted: list[str] = []

    def establish(self, name: str, definition: Definition) -> Established:
        started = time.monotonic()
        if name not in self._binding.operations:
            unbound = finding(name, "not proved", f"the driver file does not bind `{name}`")
            return Established(unbound, unbound)
        usage, known = Usage(), None
        try:
            run, known = self._execute_and_test(name, usage)
            result = self._prove(name, definition, run, usage, known)
        except RunError as reason:
            known = known or test_operation(name, self._runner).disagreement
            lacking = f", with no lemma for {', '.join(self._refuted)}" if self._refuted else ""
            unproved = finding(name, "not proved", f"{name}: {reason}{lacking}")
            # The input that fails may be one that a precondition, now unknown, rules out.
            is_shown = known and not (known.is_failure and self._has_precondition(name))
            result = Established(unproved, unproved)
            result = refuted(name, known, unproved) if known and is_shown else result
        if result.equals.verdict == "refuted":
            self._refuted.append(name)
            self._seconds = min(self._seconds, SECONDS_AFTER_REFUTATION)
        timed = msgspec.structs.replace(result.equals, seconds=time.monotonic() - started)
        return replace(result, equals=timed)

    def _has_precondition(self, name: str) -> bool:
        callees = [call.callee for call in self._binding.calls[name]]
        functions = [self._binding.operations[name], *callees]
        nodes = walk(it for each in functions if isinstance(each, Function) for it in each.body)
        return any(isinstance(node, Assert) and node.is_precondition for node in nodes)

    def _execute_and_test(self, name: str, usage: Usage) -> tuple[Execution, Disagreement | None]:
        """Testing is quick, and sees the C compiler's work, which the proof does not."""
        function, lemmas = self._binding.operations[name], self._lemmas.replacements(usage)
        # The step must be followed to each of its calls of MUL2A, which a shortcut would hide.
        followed = self._callers_of("mul2a") if name == "step" else ()
        run = execute(function, lemmas, self._seconds, followed, may_narrow=True)
        samples = self._runner.samples_of(name)
        if not (admitted := [each for each in samples if not run.is_excluded(each)]):
            # A precondition that hardly any input meets would make an empty claim.
            run, admitted = replace(run, excluded=0), samples
        outcome = self._runner.test(name, admitted)
        return run, outcome if isinstance(outcome, Disagreement) else None

    def _prove(
        self,
        name: str,
        definition: Definition,
        run: Execution,
        usage: Usage,
        wrong: Disagreement | None,
    ) -> Established:
        proved = finding(name, *usage.verdict())
        # Without lemmas for its multiplications, the prelude is too deep for one question.
        is_deep = name in ("expand", "prelude") and not self._lemmas.covers("mul1", "mul2", "byt")
        if not wrong and not (is_deep and run.is_plainly(definition, Prover())):
            wrong = self._confirmed(name, run, run.differs(definition), failure=False)
        if wrong is None:
            self._lemmas.add_operation(name, self._binding.calls[name], definition, usage, run)
            small = self._small_operands(run, usage, proved) if name == "step" else None
            is_narrowed = not replace(run, excluded=0).is_impossible(run.excluded)
            return Established(proved, proved, small_operands=small, is_narrowed=is_narrowed)
        if wrong.is_failure:
            return refuted(name, wrong, proved)
        try:
            failing = self._confirmed(name, run, run.fails, failure=True)
        except RunError as reason:
            return refuted(name, wrong, finding(name, "not proved", f"{name}: {reason}"))
        return refuted(name, wrong, failing.finding(name) if failing else proved)

    def _callers_of(self, name: str) -> set[Function]:
        called = {call.callee for call in self._binding.calls.get(name, ())}
        functions = reachable(self._binding.operations.values())
        return {each for each in functions if not called.isdisjoint(reachable([each]))}

    def _confirmed(
        self, name: str, run: Execution, bad: Integer, *, failure: bool
    ) -> Disagreement | None:
        """A counterexample that shows when the implementation runs, or None if there is none."""

        def shown(inputs: tuple[int, ...]) -> Disagreement | None:
            wrong = self._runner.disagreement(name, inputs)
            return wrong if wrong and (wrong.is_failure or not failure) else None

        return run.confirmed(bad, shown)

    def _small_operands(self, run: Execution, usage: Usage, proved: Finding) -> Finding:
        calls = [use for use in usage.uses if use.operation == "mul2a"]
        if not calls:
            return finding("step", "not proved", "the step calls no function proved to be MUL2A")
        large = logic.any_of(
            logic.all_of([call.path, *(logic.less(SMALL - 1, x) for x in call.inputs)])
            for call in calls
        )
        try:
            if run.is_impossible(large):
                return proved
            return finding("step", "not proved", "both operands of MUL2A may be 2^31 or more")
        except RunError as reason:
            return finding("step", "not proved", str(reason))


def refuted(name: str, wrong: Disagreement, cannot_fail: Finding) -> Established:
    equals = wrong.finding(name)
    return Established(equals, equals if wrong.is_failure else cannot_fail, wrong)
