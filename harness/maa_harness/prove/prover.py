"""Proving one implementation equal to the reference, from the bottom up.

Each step is proposed by the search and decided by the checker, which keeps those that it accepts as
the certificate.

1. Each function that the optimiser replaces equals its replacement (`search.replacements`).
2. Some functions equal the reference's multiplications and conditioning (`search.lemmas`).
3. The formulas of the driver file hold (`stated`), and each operation equals the reference's
   (`operations`). Theorems about the reference carry over to them (`properties`).
4. The MAC itself is right for one block, and by induction for any number (`lengths`).

Of C and Python, only 2 and 3 are done. Any other language is only tested.
"""

import contextlib
import math
import time
from collections.abc import Sequence
from typing import NamedTuple

import msgspec

from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.conformance.engines import fingerprint
from maa_harness.conformance.subject import of_implementation
from maa_harness.prove import lengths, operations, properties, summary, texts
from maa_harness.prove.attempt import Attempt, Listener
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.properties import Established
from maa_harness.prove.refute.running import Runner
from maa_harness.prove.search.lemmas import lemmas
from maa_harness.prove.search.replacements import replacements
from maa_harness.prove.stated import establish_formulas
from maa_harness.prove.verdicts import Finding, Proofs, finding
from maa_harness.subjects.implementation import Implementation
from maa_harness.system import store
from maa_harness.system.errors import HarnessError
from maa_harness.vectors import load_parameters

DEFAULT_SECONDS = 20.0

_SLOW = ("solver", "maude")


class Outcome(NamedTuple):
    proofs: Proofs
    checker: Checker | None = None  # It holds the certificate.


def is_provable(implementation: Implementation) -> bool:
    return implementation.manifest.is_parsed


def prove(
    implementation: Implementation, seconds: float = DEFAULT_SECONDS, *, induction: bool = True
) -> Proofs:
    return attempt_proof(implementation, seconds, induction=induction).proofs


def prove_within(implementation: Implementation, budget: float) -> Proofs:
    return attempt_proof(implementation, DEFAULT_SECONDS, budget=budget).proofs


def recall_or_prove(
    implementation: Implementation, seconds: float = DEFAULT_SECONDS, *, induction: bool = True
) -> Proofs:
    """As `prove`, unless that was done for the same files with the same tools."""
    with contextlib.suppress(HarnessError):
        if (key := fingerprint(implementation)) and (proofs := store.recall("proofs", key, Proofs)):
            return msgspec.structs.replace(proofs, name=implementation.name)
    return prove(implementation, seconds, induction=induction)


@with_deep_stack
def attempt_proof(
    implementation: Implementation,
    seconds: float,
    *,
    induction: bool = True,
    listener: Listener = lambda _: None,
    keeps_steps: bool = False,
    budget: float = math.inf,
) -> Outcome:
    """Prove afresh, with `seconds` for each function. A text that cannot be built is a result."""
    started = time.monotonic()
    try:
        listener("the build")
        key, subject = fingerprint(implementation), of_implementation(implementation)
        is_slow = implementation.manifest.engine in _SLOW or subject.prepare().is_last_resort
        read = texts.read(implementation, subject.prepare())
        listener(summary.grounds_of(implementation, read))
        checker = Checker(read.text, constants := load_parameters())
        checker.steps = [] if keeps_steps else None
        with subject.session() as session:
            runner = Runner(session, constants, slow=is_slow)
            attempt = Attempt(checker, runner, seconds, listener, started + budget)
            if read.binding:
                proofs = _of_specification(implementation, read, attempt, induction)
            else:
                proofs = _of_library(implementation, read, attempt)
        key = key if key == fingerprint(implementation) else None  # A file was edited meanwhile.
    except HarnessError as error:
        return Outcome(summary.of_problem(implementation.name, str(error)))
    proofs = msgspec.structs.replace(proofs, seconds=time.monotonic() - started)
    # A time-out may be the machine's fault, so it is not kept.
    if key and induction and "not proved" not in proofs.verdicts:
        store.keep("proofs", key, proofs)
    return Outcome(proofs, checker)


def _of_specification(
    implementation: Implementation, read: texts.ReadText, attempt: Attempt, induction: bool
) -> Proofs:
    binding, checker = read.binding, attempt.checker
    assert binding
    attempt.begin("the optimiser's replacements")
    attempt.propose(replacements(read.text, binding.improvements), checker.replacement)
    obstacle = read.obstacle or next(iter(attempt.refusals.values()), None)
    external, parts = establish_formulas(attempt, binding, read.contracts, read.parts)
    failed = [
        it for it in external if checker.text.assumed and it.verdict in ("refuted", "not proved")
    ]
    obstacle = obstacle or (f"a contract of its C fails: {failed[0].detail}" if failed else None)
    if obstacle:
        attempt.listener = _without_proofs(attempt.listener)
    attempt.tell([*parts, *external])
    attempt.propose(lemmas(checker), checker.lemma)
    # A bare file is not asked for any operation but the MAC.
    is_strict = implementation.manifest.limits == "required"
    wanted = [
        it
        for it in properties.ORDER
        if it in binding.operations or (is_strict and it not in properties.OPTIONAL)
    ]
    established, findings = _operations(wanted, read, attempt)
    findings += [*attempt.tell([lengths.one_block(attempt, binding)]), *external]
    findings += attempt.tell(
        lengths.any_length(attempt, binding, limits_required=is_strict)
        if induction
        else [attempt.runner.test_segment_loop()]
    )
    findings += attempt.tell(properties.calls_meet_preconditions(established, findings, checker))
    proofs = summary.of(
        implementation, read, checker, findings, parts, established, obstacle=obstacle
    )
    more = "" if induction else " `maa prove` goes on to longer messages."
    return msgspec.structs.replace(proofs, summary=proofs.summary + more)


def _of_library(implementation: Implementation, read: texts.ReadText, attempt: Attempt) -> Proofs:
    def worded(found: Finding) -> Finding:
        return summary.of_functions_alone(found, implementation)

    listener = attempt.listener
    attempt.listener = lambda news: listener(worded(news) if isinstance(news, Finding) else news)
    attempt.propose(lemmas(attempt.checker), attempt.checker.lemma)
    established, findings = _operations(properties.ORDER, read, attempt)
    findings += attempt.tell([attempt.runner.test_coda(), attempt.runner.test_segment_loop()])
    return summary.of(implementation, read, attempt.checker, findings, (), established)


def _operations(
    names: Sequence[str], read: texts.ReadText, attempt: Attempt
) -> tuple[dict[str, Established], list[Finding]]:
    established: dict[str, Established] = {}
    told = 0
    for number, name in enumerate(names, 1):
        if name in read.text.operations:
            established[name] = operations.establish(name, attempt)
        elif read.binding:
            unbound = finding(name, "not proved", f"the driver file does not bind `{name}`")
            established[name] = Established(unbound, unbound)
        else:
            why = f"; {name} is not read, as {read.declined[name]}" if name in read.declined else ""
            tested = operations.test_operation(name, attempt.runner, why)
            # A library spells these with an operator, and has no function to prove.
            if not read.text.operations or name not in properties.OPERATORS or tested.disagreement:
                established[name] = tested
        told += len(attempt.tell(properties.equalities(established, but=names[number:])[told:]))
    attempt.begin("theorems about the reference", times=3)
    findings = properties.conclude(established, attempt.checker)
    attempt.tell(findings[told:])
    return established, findings


def _without_proofs(listener: Listener) -> Listener:
    """What the checker accepts is then not about the program that runs."""
    return lambda news: (
        None if isinstance(news, Finding) and news.verdict == "proved" else listener(news)
    )
