"""Saying what a failing subject got wrong, as far as its answers show it.

The subject is a black box, so the diagnosis compares its answers with those of known faults.

1. The `mac` calls are put in three groups: ordinary messages, the empty one, and over-long ones.
2. The shortest failure of the first failing group is repeated and made smaller (`shrinking`).
3. For each failing group, `search` looks for catalogued faults that give the same answers, right
   and wrong. A fault without state must also give the answers seen while shrinking.
4. If no fault fits, `stages` asks questions of its own, and runs that search over every suspect.
   If that fails too, `traits` says what the failing calls have in common, and names no cause.
5. If the subject offers primitives such as MUL1, `primitives` finds the most basic wrong one.

The result is a sentence, the evidence for it, and a command that shows the failure again.
"""

from collections.abc import Collection, Sequence

from maa_harness.conformance.replay import replay_command
from maa_harness.faults.catalogue import all_faults
from maa_harness.faults.catalogue.fault import Fault
from maa_harness.faults.evidence import STAGES, Diagnosis, Fact, Observation, Witness
from maa_harness.faults.hypothesis import Hypothesis, Suspect
from maa_harness.faults.primitives import first_wrong_primitive
from maa_harness.faults.search import Fit, Search
from maa_harness.faults.shrinking import Reproduction, Shrinker
from maa_harness.faults.stages import ladder
from maa_harness.faults.traits import shared_traits
from maa_harness.system.wording import series
from maa_harness.vectors import Demand, Origin, Parameters
from maa_harness.vectors.derive.consensus import spell
from maa_harness.vectors.requests import computed_check, spell_request

_MAX_ALTERNATIVES = 3
_MAX_PURPOSES = 3


def diagnose(
    observations: Sequence[Observation],
    witness: Witness,
    parameters: Parameters,
    subject_words: Sequence[str],
) -> Diagnosis | None:
    """`observations` are all the subject's answers, in order. None if none of them failed."""
    if not any(seen.failed for seen in observations):
        return None
    mistyped = [seen for seen in observations if _is_mistyped(seen, parameters)]
    observations = [seen for seen in observations if not any(seen is each for each in mistyped)]
    blame = [_blame(seen, parameters) for seen in mistyped[:_MAX_ALTERNATIVES]]
    if not any(seen.failed for seen in observations):
        return Diagnosis(
            "The vector disagrees with the reference, and the subject agrees with it.", tuple(blame)
        )
    calls = [seen for seen in observations if seen.check.message is not None]
    groups = [group for group in _groups(calls) if any(seen.failed for seen in group)]
    shown = _reproduce(groups[0], calls, witness, parameters) if groups else None
    clauses, details, named, stages = [], blame, list[str](), set[str]()
    for group in groups:
        found = catalogued_fits(group, shown if group is groups[0] else None, parameters)
        if found:
            clauses.append(_name(found))
            details.append(_support(found[0], group))
            named += [fault.name() for fit in found for fault in fit.hypothesis.faults]
            stages |= frozenset.intersection(*(fit.hypothesis.stages for fit in found))
            refused = [seen for seen in group if seen.failed and seen.answer is None]
            if unexplained := [it for it in refused if not found[0].hypothesis.gives(Fact.of(it))]:
                stages.add("limits")
                blocks = min(seen.check.blocks for seen in unexplained)
                clauses.append(f"besides, a message of {blocks:,} blocks is refused")
            continue
        if any(
            seen.failed and (seen.answer is None or seen.check.demand is Demand.REFUSAL)
            for seen in group
        ):
            stages.add("limits")
        is_wrong = (
            any(seen.failed and seen.answer for seen in group)
            and group[0].check.demand is not Demand.REFUSAL
        )
        lab = ladder.climb(witness, group, parameters) if is_wrong else None
        findings = lab.findings if lab else []
        stages |= {stage for it in findings for stage in it.stages}
        clauses += [f"right: {series(lab.sound)}"] if lab and lab.sound else []
        clauses += [f"wrong in {series(_in_order(it.stages))}: {it.clause}" for it in findings]
        if not any(it.is_explained for it in findings):
            clauses.append(_describe(group, shown if group is groups[0] else None, parameters))
            details += _purposes(group)
    failure = shown.failure if shown else None
    primitive = first_wrong_primitive(observations, failure, witness, parameters)
    if primitive:
        clause = f"the first primitive that differs is {primitive.check.operation.upper()}"
        details.append(f"Most basic wrong primitive: {_contrast(primitive, parameters)}.")
        if not named:
            agreed = "every MAC asked for is right, but " if calls and not groups else ""
            clauses.append(agreed + clause)
    if shown:
        details.append(f"Smallest failing input found: {_contrast(shown.failure, parameters)}.")
    checks = [*shown.before, shown.failure.check] if shown else []
    if primitive and not groups:
        checks = [primitive.check]
    if witness.cut_short:
        clauses.append(f"the diagnosis was cut short: {witness.cut_short}")
    sentence = " ".join(map(_sentence, clauses))
    replay = replay_command(checks, subject_words)
    return Diagnosis(sentence, tuple(details), replay, tuple(named), _in_order(stages))


def _in_order(stages: Collection[str]) -> tuple[str, ...]:
    return tuple(stage for stage in STAGES if stage in stages)


def _is_mistyped(seen: Observation, parameters: Parameters) -> bool:
    """Our own vectors are checked against the reference elsewhere."""
    if not seen.failed or seen.case.origin is not Origin.USER:
        return False
    return Fault(parameters).answer(seen.check) == seen.answer


def _blame(seen: Observation, parameters: Parameters) -> str:
    found = _contrast(seen, parameters)
    return f"The vector `{seen.case.id}` disagrees with the reference: in both, {found}."


def _groups(calls: Sequence[Observation]) -> list[list[Observation]]:
    """Split the calls into ordinary, empty and over-long messages, which fail independently."""
    undefined = [seen for seen in calls if seen.check.demand is Demand.REFUSAL]
    defined = [
        seen
        for seen in calls
        if seen.check.demand is not Demand.REFUSAL and (seen.failed or seen.answer is not None)
    ]
    empty = [seen for seen in undefined if seen.check.blocks == 0]
    return [defined, empty, [seen for seen in undefined if seen.check.blocks > 0]]


def _reproduce(
    group: Sequence[Observation],
    calls: Sequence[Observation],
    witness: Witness,
    parameters: Parameters,
) -> Reproduction | None:
    failure = min((seen for seen in group if seen.failed), key=lambda seen: seen.check.blocks)
    position = next(index for index, seen in enumerate(calls) if seen is failure)
    history = [seen.check for seen in calls[:position]]
    return Shrinker(witness, parameters).reproduce(failure, history)


def catalogued_fits(
    group: Sequence[Observation], shown: Reproduction | None, parameters: Parameters
) -> list[Fit]:
    """The faults that give the group's answers, and also the answers seen while shrinking."""
    further = [*shown.neighbours, shown.failure] if shown and not shown.before else []
    catalogue = list(map(Suspect.of, all_faults(parameters)))
    return [
        fit
        for fit in Search(lambda _: catalogue).fits(Hypothesis(parameters), [*map(Fact.of, group)])
        if any(fact.is_wrong for fact in fit.compared)
        if fit.hypothesis.stateful or all(fit.hypothesis.gives(Fact.of(it)) for it in further)
    ]


def _name(found: Sequence[Fit]) -> str:
    if len(found) == 1:
        faults = found[0].hypothesis.faults
        what = ", and ".join(fault.description for fault in faults)
        return f"{what}. Fix: {'; '.join(dict.fromkeys(fault.fix for fault in faults))}"
    listed = [", and ".join(it.description for it in fit.hypothesis.faults) for fit in found]
    more = len(listed) - _MAX_ALTERNATIVES
    alternatives = "; or ".join(listed[:_MAX_ALTERNATIVES]) + (f"; or {more} more" * (more > 0))
    return (
        f"these answers fit {len(listed)} explanations and cannot tell them apart: {alternatives}"
    )


def _support(fit: Fit, group: Sequence[Observation]) -> str:
    names = " with ".join(f"`{fault.name()}`" for fault in fit.hypothesis.faults)
    wrong = sum(fact.is_wrong for fact in fit.compared)
    left = len(group) - len(fit.compared)
    text = f"Catalogued fault {names} reproduces every answer compared: "
    text += f"{len(fit.compared)}, of which {wrong} wrong."
    return text + f" Not compared, to save time: {left}." * (left > 0)


def _describe(
    group: Sequence[Observation], shown: Reproduction | None, parameters: Parameters
) -> str:
    traits = shared_traits(group, [shown.failure] if shown else [], parameters)
    clause = f"no catalogued fault reproduces these answers; {traits}"
    if all(seen.answer is None for seen in group if seen.failed):
        clause += "; each of the wrong ones is a refusal"
    if shown and shown.before:
        clause += "; the shortest is right in a new process, and wrong after earlier calls"
    return clause


def _purposes(group: Sequence[Observation]) -> list[str]:
    purposes = dict.fromkeys(seen.case.purpose for seen in group if seen.failed)
    if "" in purposes or len(purposes) > _MAX_PURPOSES:
        return []
    return [f"The failing cases were designed for: {'; '.join(purposes)}."]


def _contrast(seen: Observation, parameters: Parameters) -> str:
    check = seen.check
    expected = "a refusal" if check.demand is Demand.REFUSAL else spell(check, check.expected)
    if check.demand is not Demand.REFUSAL and None in check.expected:
        whole = computed_check(check.operation, check.inputs, check.message, parameters)
        expected = spell(check, whole.expected)
    request = spell_request(check)
    if len(request) > 120:
        request = f"{request[:80]}... ({check.blocks:,} blocks)"
    actual = "is refused" if seen.answer is None else f"gives {spell(check, seen.answer)}"
    return f"`{request}` {actual}, expected {expected}"


def _sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."
