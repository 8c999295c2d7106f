"""Expected values, taken only from implementations that agree."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

from maa_harness.system.errors import InputError
from maa_harness.vectors.model import Case, Check, Demand, Parameters
from maa_harness.vectors.operations import OPERATIONS
from maa_harness.vectors.reference import Answer


@dataclass(frozen=True)
class Consensus:
    implementations: Mapping[str, Callable[[Check], Answer]]
    parameters: Parameters

    def __post_init__(self) -> None:
        if len(self.implementations) < 2:
            raise ValueError("a consensus takes at least two implementations")

    def answer(self, case: Case, check: Check) -> Answer:
        answers = {name: ask(check) for name, ask in self.implementations.items()}
        if len(set(answers.values())) > 1:
            said = ", ".join(f"{name} {spell(check, answer)}" for name, answer in answers.items())
            raise InputError(f"{case.id}: the implementations disagree: {said}")
        return next(iter(answers.values()))

    def complete(self, case: Case) -> Case:
        """A case of `mac` calls, with the MACs filled in."""
        checks = []
        for check in case.checks:
            answer = self.answer(case, check)
            demand = Demand.for_length(check.blocks, self.parameters)
            if (answer is None) != (demand is Demand.REFUSAL):
                cause = f"{check.blocks:,} blocks gave {spell(check, answer)}, against the limits"
                raise InputError(f"{case.id}: {cause}")
            checks.append(replace(check, expected=answer or (None,), demand=demand))
        return replace(case, checks=tuple(checks))

    def objections(self, cases: Iterable[Case]) -> list[str]:
        """A line for each expected value that the implementations contradict."""
        found = []
        for case in cases:
            for check in case.checks:
                answer = self.answer(case, check)
                refusal = check.demand is Demand.REFUSAL
                if not (refusal if answer is None else check.matches(answer)):
                    stated = spell(check, None if refusal else check.expected)
                    found.append(
                        f"{case.location}: {case.id}: {check.label or check.operation} is given as "
                        f"{stated}, but is {spell(check, answer)}"
                    )
        return found


def spell(check: Check, values: tuple[int | None, ...] | None) -> str:
    if values is None:
        return "refused"
    return " ".join(OPERATIONS[check.operation].spell_outputs(values))
