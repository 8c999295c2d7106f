"""Changes to the reference that might explain a subject's answers, and models made of them."""

import dataclasses
import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from maa_harness.faults.catalogue import all_faults
from maa_harness.faults.catalogue.fault import Fault
from maa_harness.faults.stages import misspelling, slips
from maa_harness.faults.stages.wide_words import WideWords
from maa_harness.vectors import Parameters
from maa_harness.vectors.reference import Prelude

Key = tuple[int, int]

# Of two changes that explain the same answers, the one whose stage comes first here is likelier.
_LIKELIEST_FIRST = ("key", "message", "result", "mode", "main-loop", "prelude")
_PARTS = {"car", "halves"}
_SHARED = {"mul1", *_PARTS}
_PRODUCTS = {"mul1": "MUL1", "mul2": "MUL2", "mul2a": "MUL2A"}
_CALLERS = {"step": "the main loop", "prelude": "the prelude"}


@dataclass(frozen=True, eq=False)
class Suspect:
    description: str
    stages: frozenset[str]
    fault: Fault | None = None
    # Or a change to the key, to the message's bytes or to the result, by the name of its stage.
    change: Callable[..., Any] | None = None
    is_mutant: bool = False

    @property
    def replaced(self) -> frozenset[str]:
        return self.fault.replaced if self.fault else frozenset()


class Model:
    """The reference with some suspects assumed. No two of them may replace the same method."""

    def __init__(self, parameters: Parameters, assumed: Sequence[Suspect] = ()) -> None:
        self.parameters, self.assumed = parameters, tuple(assumed)
        first, *others = [each.fault for each in assumed if each.fault] or [Fault(parameters)]
        self.core = first.together_with(*others) if others else first

    def assuming(self, *suspects: Suspect) -> "Model | None":
        everyone = (*self.assumed, *suspects)
        names = [name for each in everyone for name in each.replaced]
        return Model(self.parameters, everyone) if len(set(names)) == len(names) else None

    def changed(self, stage: str, value: Any) -> Any:
        for each in self.assumed:
            if each.change and stage in each.stages:
                value = each.change(*value) if stage == "key" else each.change(value)
        return value

    def start(self, key: Key) -> Prelude:
        return self.core.prelude(*self.changed("key", key))

    def mac(self, key: Key, data: bytes) -> int | None:
        """None also where a mutant makes no sense."""
        try:
            j, k = self.changed("key", key)
            z = self.core.mac(j, k, self.changed("message", data))
            return None if z is None else int(self.changed("result", z))
        except (ArithmeticError, LookupError, NameError, TypeError, ValueError, AttributeError):
            return None


@functools.cache
def suspects(parameters: Parameters) -> list[Suspect]:
    catalogued = [
        it for it in all_faults(parameters) if not it.stateful and "accepts" not in it.replaced
    ]
    found = [Suspect(it.description, it.stages(), it) for it in catalogued]
    found += [
        Suspect(f"the key is read {how}", _only("key"), change=it) for how, it in slips.of_key()
    ]
    found += [
        Suspect(f"the message is read {how}", _only("message"), change=it)
        for how, it in slips.of_message()
    ]
    found += [
        Suspect(f"Z is given {how}", _only("result"), change=it) for how, it in slips.of_word()
    ]
    found += [*_chaining(parameters), *_mistyped_constants(parameters)]
    for how, carry in slips.of_carry():
        fault = _replacing(parameters, "car", staticmethod(carry))
        found.append(Suspect(f"CAR(a, b) is {how}", fault.stages(), fault, is_mutant=True))
    found += [twin for it in found if it.replaced & _PARTS for twin in _alone(it, _PRODUCTS)]
    for mutant in misspelling.mutants():
        fault = _replacing(parameters, mutant.method, mutant.function)
        description = f"it behaves as if, in `{mutant.method}`, `{mutant.old}` were `{mutant.new}`"
        found.append(Suspect(description, fault.stages(), fault, is_mutant=True))
    found += [twin for each in found if each.replaced & _SHARED for twin in _alone(each, _CALLERS)]
    wide = (WideWords(parameters, variant) for variant in WideWords.variants)
    found += [Suspect(it.description, it.stages(), it, is_mutant=True) for it in wide]
    return sorted(
        found,
        key=lambda it: (it.is_mutant, len(it.stages), min(map(_LIKELIEST_FIRST.index, it.stages))),
    )


def _only(stage: str) -> frozenset[str]:
    return frozenset([stage])


def _replacing(parameters: Parameters, method: str, function: Callable[..., Any]) -> Fault:
    fault: Fault = type("Mutant", (Fault,), {method: function})(parameters)
    return fault


def _alone(suspect: Suspect, places: Mapping[str, str]) -> Iterator[Suspect]:
    """A fault in something shared may be in only one user's copy of it."""
    assert suspect.fault is not None
    for method, place in places.items():
        own = staticmethod(getattr(suspect.fault, method))
        fault = _replacing(suspect.fault.parameters, method, own)
        description = f"in {place} alone, {suspect.description}"
        yield Suspect(description, fault.stages(), fault, is_mutant=True)


def _mistyped_constants(parameters: Parameters) -> Iterator[Suspect]:
    for name, method in zip("ABCD", ("fix1", "fix2") * 2, strict=True):
        for value in slips.of_digits(getattr(parameters, name)):
            misread = Fault(dataclasses.replace(parameters, **{name: value}))
            fault = _replacing(parameters, method, staticmethod(getattr(misread, method)))
            description = f"the constant {name} is {value:08X}"
            yield Suspect(description, _only("main-loop"), fault, is_mutant=True)


def _chaining(parameters: Parameters) -> Iterator[Suspect]:
    def linking(change: Callable[[int], int]) -> Callable[..., Sequence[int]]:
        return lambda _, z, segment: [change(z), *segment]

    def cutting(first: int, later: int) -> Callable[..., list[Sequence[int]]]:
        return lambda _, blocks: [
            blocks[:first],
            *(blocks[at : at + later] for at in range(first, len(blocks), later)),
        ]

    for how, change in slips.of_word():
        fault = _replacing(parameters, "linked", linking(change))
        yield Suspect(f"Z goes into the next segment {how}", _only("mode"), fault)
    for first in (16, 32, 64, 100, 128, 250, 254, 255, 256, 257, 258, 512, 1024):
        for later in (first - 1, first, first + 1):
            fault = _replacing(parameters, "segments", cutting(first, later))
            yield Suspect(
                f"the first segment has {first} blocks, and later ones {later}",
                _only("mode"),
                fault,
            )
