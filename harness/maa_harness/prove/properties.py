"""From what is established of each operation to a verdict on each property.

An equality, such as "MUL1 equals the reference's", takes the weakest verdict among its operations.
A theorem, such as "MUL1 is congruent to the product", is proved of the reference alone, and takes
the weakest verdict among the equalities that carry it over.
"""

import time
from collections.abc import Callable, Mapping

import msgspec

from maa_harness.compiler.back.smt.paths import LimitReached
from maa_harness.prove import theorems
from maa_harness.prove.operations import Established
from maa_harness.prove.verdicts import Finding, finding, weakest
from maa_harness.wording import series

_EQUALITIES = {
    "words": ("cyc", "and", "or", "xor", "add", "q"),
    "mul1": ("mul1",),
    "mul2": ("mul2",),
    "mul2a": ("mul2a",),
    "pat": ("pat",),
    "byt": ("byt",),
    "step": ("step",),
    "prelude": ("prelude", "expand"),
}
# A specification need not offer these as functions of their own.
OPTIONAL = frozenset((*_EQUALITIES["words"], "expand"))


def conclude(established: Mapping[str, Established]) -> list[Finding]:
    findings = [
        _equality(name, present)
        for name, operations in _EQUALITIES.items()
        if (present := {each: established[each] for each in operations if each in established})
    ]
    findings += [
        _narrowed(_congruence(name, established[name]), {name: established[name]})
        for name in theorems.DEFICITS
        if name in established
    ]
    if established.keys() >= {"mul2", "mul2a", "step"}:
        findings.append(_mul2a_in_loop(established))
    if established:
        checks = [each.cannot_fail for each in established.values()]
        findings.append(_narrowed(_untimed(weakest("assertions", checks)), established))
    return findings


def calls_meet_preconditions(established: Mapping[str, Established], mac: Finding) -> list[Finding]:
    """A broken precondition is a failure, and `mac` says whether the MAC is shown to have none."""
    if not (narrowed := [name.upper() for name, each in established.items() if each.is_narrowed]):
        return []
    claim = f"every call of {series(narrowed)} that the MAC makes meets its precondition"
    if mac.verdict in ("proved", "tested"):
        return [Finding("preconditions", claim, mac.verdict, mac.detail)]
    return [Finding("preconditions", claim, "not proved", "it rests on the segment loop")]


def _equality(name: str, present: Mapping[str, Established]) -> Finding:
    """The claim names only the operations that the verdict is about."""
    found = weakest(name, [each.equals for each in present.values()])
    if name == "words":
        about = [it.upper() for it, each in present.items() if each.equals.verdict == found.verdict]
        about = about if found.verdict == "refuted" else [each.upper() for each in present]
        claim = f"{series(about)} {'equals' if len(about) == 1 else 'equal'} the reference"
        found = msgspec.structs.replace(found, claim=claim)
    elif list(present) == ["expand"]:
        found = msgspec.structs.replace(found, claim="the prelude after BYT equals the reference")
    return _narrowed(found, present)


def _narrowed(found: Finding, premises: Mapping[str, Established]) -> Finding:
    if not (names := [name.upper() for name, each in premises.items() if each.is_narrowed]):
        return found
    claim = f"{found.claim}, where the precondition of {series(names)} holds"
    return msgspec.structs.replace(found, claim=claim)


def _congruence(operation: str, established: Established) -> Finding:
    name, wrong = f"{operation}-congruent", established.disagreement
    if wrong and wrong.reply.status == "ok":
        x, y = wrong.check.inputs
        if (x * y - wrong.reply.values[0]) % (2**32 - theorems.DEFICITS[operation]):
            return wrong.finding(name)
    premises = {operation: established.equals}
    return _follows(name, premises, lambda: theorems.is_congruent_to_product(operation))


def _mul2a_in_loop(established: Mapping[str, Established]) -> Finding:
    premises = {name: established[name].equals for name in ("mul2", "mul2a", "step")}
    if small := established["step"].small_operands:
        premises["the operands"] = small
    return _follows("mul2a-in-loop", premises, theorems.mul2a_is_mul2_on_small_operands)


def _follows(name: str, premises: Mapping[str, Finding], theorem: Callable[[], bool]) -> Finding:
    """A theorem about the reference is worth as much as the equalities that carry it over."""
    for premise, found in premises.items():
        if found.verdict == "refuted":
            return finding(name, "not proved", f"it rests on {premise}, which is refuted")
    started = time.monotonic()
    try:
        if not theorem():
            return finding(name, "not proved", "it could not be shown of the reference")
    except LimitReached as reason:
        return finding(name, "not proved", str(reason))
    found = weakest(name, list(premises.values()))
    return msgspec.structs.replace(found, seconds=time.monotonic() - started)


def _untimed(found: Finding) -> Finding:
    return msgspec.structs.replace(found, seconds=0.0)
