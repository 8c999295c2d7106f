"""A hypothesis is the reference with some suspects assumed. It can be run, and so refuted.

A suspect is one thing that may be wrong: a catalogued fault, a slip at an edge of the algorithm,
a mutant of its text, or a set of forgotten reductions.
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from maa_harness.faults.catalogue.fault import Fault
from maa_harness.faults.evidence import Fact, Key
from maa_harness.vectors import Parameters
from maa_harness.vectors.message import WORD
from maa_harness.vectors.reference import Prelude


@dataclass(frozen=True, eq=False)
class Suspect:
    description: str
    stages: frozenset[str]
    fault: Fault | None = None
    change: Callable[..., Any] | None = None
    """Instead of a fault: a change to the key, the message's bytes or the result, by its stage."""
    is_common: bool = True
    """Mutants are not, and are too many to be tried in pairs."""

    @classmethod
    def of(cls, fault: Fault) -> "Suspect":
        return cls(fault.description, fault.stages(), fault)

    @property
    def replaced(self) -> frozenset[str]:
        return self.fault.replaced if self.fault else frozenset()


@dataclass(frozen=True)
class Hypothesis:
    parameters: Parameters
    suspects: tuple[Suspect, ...] = ()

    def assuming(self, *more: Suspect) -> "Hypothesis | None":
        """None if two suspects would replace the same method."""
        everyone = (*self.suspects, *more)
        names = [name for each in everyone for name in each.replaced]
        return Hypothesis(self.parameters, everyone) if len(set(names)) == len(names) else None

    def without(self, *suspects: Suspect) -> "Hypothesis":
        """It starts as a new process does, with nothing kept from earlier calls."""
        return Hypothesis(self.parameters, tuple(it for it in self.suspects if it not in suspects))

    @property
    def faults(self) -> list[Fault]:
        return [each.fault for each in self.suspects if each.fault]

    @property
    def stages(self) -> frozenset[str]:
        return frozenset(stage for each in self.suspects for stage in each.stages)

    @property
    def stateful(self) -> bool:
        return any(fault.stateful for fault in self.faults)

    @functools.cached_property
    def core(self) -> Fault:
        """What lies between the reading of key and message, and the giving of Z."""
        first, *others = self.faults or [Fault(self.parameters)]
        return first.together_with(*others) if others else first.afresh()

    def start(self, key: Key) -> Prelude:
        return self.core.prelude(*self._changed("key", key))

    def mac(self, key: Key, data: bytes) -> int | None:
        """Its last 32 bits, as of a subject's. None also where a mutant makes no sense."""
        try:
            j, k = self._changed("key", key)
            z = self.core.mac(j, k, self._changed("message", data))
            return None if z is None else int(self._changed("result", z & WORD))
        except (ArithmeticError, LookupError, NameError, TypeError, ValueError, AttributeError):
            return None

    def gives(self, fact: Fact) -> bool:
        core, data = self.core, fact.probe.data
        # Where a fault leaves nothing of a message, the subject may refuse it, or leave Z at zero.
        blank = fact.z is None or (fact.z == 0 and fact.has_value)
        if blank and "blocks" in core.replaced and not core.blocks(data):
            return True
        if fact.z is None or not fact.has_value:
            return core.accepts(len(data)) == (fact.z is not None)
        if core.replaced == {"accepts"}:  # It changes no MAC, so none need be computed.
            return core.accepts(len(data)) and not fact.is_wrong
        return self.mac(*fact.probe) == fact.z

    def first_miss(self, facts: Sequence[Fact]) -> int | None:
        """The index of the first fact that it does not give, if asked in order as a subject is."""
        running = self.without()
        for index, fact in enumerate(facts):
            running = self.without() if fact.is_first else running
            if not running.gives(fact):
                return index
        return None

    def _changed(self, stage: str, value: Any) -> Any:
        for each in self.suspects:
            if each.change and stage in each.stages:
                value = each.change(*value) if stage == "key" else each.change(value)
        return value
