"""Verdicts on the formulas that a driver file states, for external C and for parts of the text."""

import functools
import time
from collections.abc import Sequence

import msgspec

from maa_harness.binding.bound import Binding
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.core.traverse import reachable
from maa_harness.prove.attempt import Attempt
from maa_harness.prove.contracts import ContractedFunction
from maa_harness.prove.refute import counterexamples
from maa_harness.prove.refute.trials import Trials
from maa_harness.prove.verdicts import Finding, finding, given_contracts, weakest


def establish_formulas(
    attempt: Attempt,
    binding: Binding,
    contracts: Sequence[ContractedFunction],
    parts: Sequence[ContractedFunction],
) -> tuple[list[Finding], list[Finding]]:
    """The finding on the external C, if there is any, and those on the parts."""
    trials = Trials(binding.program, [*contracts, *parts])
    found = [
        _tested(each, trials) if each.function.external else _established(each, attempt, trials)
        for each in contracts
    ]
    in_c = [each for each in reachable(binding.entry_points) if each.written_in_c]
    in_c += [sort.comparer for sort in binding.program.sorts if sort.comparer]
    if in_c and not found and not any(each.external for each in in_c):
        found.append(finding("external-c", "proved", "with none to state, since all of it is read"))
    external = [weakest("external-c", found)] if found else []
    return external, [_established(part, attempt, trials) for part in parts]


def _tested(contract: ContractedFunction, trials: Trials) -> Finding:
    found, why = trials.test(contract), contract.function.unread_because
    return msgspec.structs.replace(
        found, detail=f"{found.detail}; {found.name} is not read, as {why}"
    )


def _established(stated: ContractedFunction, attempt: Attempt, trials: Trials) -> Finding:
    started, checker, function = time.monotonic(), attempt.checker, stated.on_numbers()
    attempt.begin(f"the formula for {function.name}")
    prove = functools.partial(checker.formula, function, lambda x: (stated.formula.value(x),))
    given = given_contracts(checker.text.assumptions(function))
    found = Finding(function.name, stated.formula.text, "proved", given)
    if objection := attempt.objection(prove):
        found = _counterexample(stated, attempt, trials) or trials.test(stated)
        if found.verdict == "tested":
            detail = f"{objection}; it was only tested, {found.detail}"
            found = msgspec.structs.replace(found, verdict="not proved", detail=detail)
    return msgspec.structs.replace(found, seconds=time.monotonic() - started)


def _counterexample(stated: ContractedFunction, attempt: Attempt, trials: Trials) -> Finding | None:
    def shown(inputs: tuple[int, ...]) -> Finding | None:
        found = trials.test(stated, [inputs])
        return found if found.verdict == "refuted" else None

    attempt.begin(f"a search for a counterexample to the formula for {stated.function.name}")
    try:
        run = attempt.checker.run(stated.on_numbers())
    except RunError:
        return None
    bad = counterexamples.differs(run, (stated.formula.value(run.inputs),))
    return counterexamples.confirmed(run, bad, shown, attempt.seconds)
