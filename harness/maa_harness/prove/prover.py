"""Proving one implementation equal to the reference, from the bottom up.

1. The compiler's own passes solve relations, read external C and recognise word arithmetic.
2. The contracts and parts of the driver file are proved (`parts`). A contract on C that could not
   be read is tested (`trials`), and named wherever it is used.
3. Each operation is proved equal to the reference's (`operations`), and serves as a lemma for the
   next (`lemmas`). Theorems about the reference carry over to them (`properties`).
4. The MAC itself is proved for one block, and by induction for any number (`whole_mac`).

Of C and Python, only step 3 is done (`programs`). Any other language is only tested.
"""

import contextlib
import time

import msgspec

from maa_harness import store
from maa_harness.binding.bound import Binding, load_binding
from maa_harness.compiler.core.traverse import reachable
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.conformance.engines import fingerprint
from maa_harness.conformance.subject import of_implementation
from maa_harness.errors import HarnessError
from maa_harness.implementation import Implementation
from maa_harness.prove import properties, reference, summary
from maa_harness.prove.contracts import contracted_functions
from maa_harness.prove.lemmas import Assumption, Lemmas
from maa_harness.prove.operations import OperationProver
from maa_harness.prove.parts import establish_part
from maa_harness.prove.program_texts import text_of
from maa_harness.prove.programs import establish_program
from maa_harness.prove.running import Runner
from maa_harness.prove.trials import Trials
from maa_harness.prove.verdicts import PROPERTIES, Finding, Proofs, finding, weakest
from maa_harness.prove.whole_mac import MacProver
from maa_harness.vectors import load_parameters

DEFAULT_SECONDS = 20.0

_SLOW = ("solver", "maude")


def is_provable(implementation: Implementation) -> bool:
    return implementation.manifest.is_parsed


def prove(
    implementation: Implementation, seconds: float = DEFAULT_SECONDS, *, induction: bool = True
) -> Proofs:
    """Prove afresh, with `seconds` for each function. A text that cannot be built is a result."""
    started = time.monotonic()
    try:
        key = fingerprint(implementation)
        proofs = _establish(implementation, seconds, induction)
    except HarnessError as error:
        reason = "the implementation could not be read or built"
        names = (name for name in PROPERTIES if name not in ("external-c", "preconditions"))
        return Proofs(
            implementation.name,
            tuple(finding(name, "not proved", reason) for name in names),
            problem=str(error),
            summary=f"Nothing is proved: {reason}.",
            mac_lengths=None,
        )
    proofs = msgspec.structs.replace(proofs, seconds=time.monotonic() - started)
    # A time-out may be the machine's fault, so it is not kept.
    if key and induction and "not proved" not in proofs.verdicts:
        store.keep("proofs", key, proofs)
    return proofs


def recall_or_prove(
    implementation: Implementation, seconds: float = DEFAULT_SECONDS, *, induction: bool = True
) -> Proofs:
    """As `prove`, unless that was done for the same files with the same tools."""
    with contextlib.suppress(HarnessError):
        if (key := fingerprint(implementation)) and (proofs := store.recall("proofs", key, Proofs)):
            return msgspec.structs.replace(proofs, name=implementation.name)
    return prove(implementation, seconds, induction=induction)


@with_deep_stack
def _establish(implementation: Implementation, seconds: float, induction: bool) -> Proofs:
    subject = of_implementation(implementation)
    is_slow = implementation.manifest.engine in _SLOW or subject.prepare().is_last_resort
    with subject.session() as session:
        runner = Runner(session, load_parameters(), slow=is_slow)
        if is_provable(implementation):
            return _of_text(implementation, runner, seconds, induction)
        established = establish_program(text_of(implementation), runner, seconds)
        findings = (
            *properties.conclude(established),
            runner.test_coda(),
            runner.test_segment_loop(),
        )
    proved = [name for name, each in established.items() if each.equals.verdict == "proved"]
    return summary.of_program(
        implementation.name, findings, proved, implementation.main_file().name
    )


def _of_text(
    implementation: Implementation, runner: Runner, seconds: float, induction: bool
) -> Proofs:
    binding, lemmas = load_binding(implementation), Lemmas()
    optimise(binding.entry_points)
    external, parts = _establish_formulas(binding, lemmas, seconds)
    is_strict = implementation.manifest.limits == "required"
    prover = OperationProver(binding, lemmas, runner, seconds)
    # A bare file is not asked for any operation but the MAC.
    established = {
        name: prover.establish(name, definition)
        for name, definition in reference.definitions(runner.parameters).items()
        if name in binding.operations or (is_strict and name not in properties.OPTIONAL)
    }
    findings, mac = properties.conclude(established), MacProver(binding, lemmas, runner, seconds)
    if refuted := [
        name
        for name in ("prelude", "step")
        if name in established and established[name].disagreement
    ]:
        coda = runner.test_coda()
        reason = f"it rests on {refuted[0]}, which is refuted"
        findings.append(finding("coda", "not proved", reason) if coda.verdict == "tested" else coda)
    else:
        findings.append(mac.one_block())
    findings += external
    findings += (
        mac.any_length(limits_required=is_strict) if induction else [runner.test_segment_loop()]
    )
    loop = next(each for each in findings if each.name == "segment-loop")
    findings += properties.calls_meet_preconditions(established, loop)
    proofs = summary.of_specification(
        implementation.name,
        findings,
        parts,
        up_to=mac.proved_up_to,
        rests_on_contracts=mac.rests_on_contracts,
    )
    more = "" if induction else " `maa prove` goes on to longer messages."
    return msgspec.structs.replace(proofs, summary=proofs.summary + more)


def _establish_formulas(
    binding: Binding, lemmas: Lemmas, seconds: float
) -> tuple[list[Finding], list[Finding]]:
    """The finding on the external C, if there is any, and those on the parts."""
    contracts, parts = contracted_functions(binding)
    trials = Trials(binding.program, [*contracts, *parts])
    found = []
    for contract in contracts:
        if contract.function.read_from_c:
            found.append(establish_part(contract, lemmas, trials, seconds))
        else:
            tested = trials.test(contract)
            detail = (
                f"{tested.detail}; {tested.name} is not read, as {contract.function.unread_because}"
            )
            found.append(msgspec.structs.replace(tested, detail=detail))
            lemmas.add_formula(contract, {Assumption(tested.name, True, tested.verdict)})
    in_c = [each for each in reachable(binding.entry_points) if each.written_in_c]
    if in_c and not found and not any(each.external for each in in_c):
        found.append(finding("external-c", "proved", "with none to state, since all of it is read"))
    external = [weakest("external-c", found)] if found else []
    return external, [establish_part(part, lemmas, trials, seconds) for part in parts]
