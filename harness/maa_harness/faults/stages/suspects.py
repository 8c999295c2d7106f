"""Every change to the reference that might explain a subject's answers, likeliest first."""

import dataclasses
import functools
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any

from maa_harness.faults.catalogue import all_faults
from maa_harness.faults.catalogue.fault import Fault
from maa_harness.faults.catalogue.mode import SegmentLength
from maa_harness.faults.catalogue.reductions import forgetful
from maa_harness.faults.hypothesis import Suspect
from maa_harness.faults.stages import misspelling, slips
from maa_harness.vectors import Parameters

# Of two changes that explain the same answers, the one whose stage comes first here is likelier.
_LIKELIEST_FIRST = ("key", "message", "result", "mode", "main-loop", "prelude")
_PARTS = {"car", "halves"}
_SHARED = {"mul1", *_PARTS}
_PRODUCTS = {"mul1": "MUL1", "mul2": "MUL2", "mul2a": "MUL2A"}
_CALLERS = {"step": "the main loop", "prelude": "the prelude"}


def suspects(parameters: Parameters, stages: Collection[str]) -> Iterator[Suspect]:
    """Those that touch these stages. A family is not made until a search reaches it."""
    for family, touched in (
        (_common, _LIKELIEST_FIRST),
        (_mutants, ("mode", "main-loop", "prelude")),
        (_unreduced, ("main-loop", "prelude")),
    ):
        if any(stage in stages for stage in touched):
            yield from (it for it in family(parameters) if not it.stages.isdisjoint(stages))


@functools.cache
def _common(parameters: Parameters) -> list[Suspect]:
    faults = all_faults(parameters)
    found = [Suspect.of(it) for it in faults if not it.stateful and "accepts" not in it.replaced]
    for stage, words, changes in (
        ("key", "the key is read", slips.of_key()),
        ("message", "the message is read", slips.of_message()),
        ("result", "Z is given", slips.of_word()),
    ):
        found += [Suspect(f"{words} {how}", frozenset([stage]), change=it) for how, it in changes]
    return sorted([*found, *_chaining(parameters)], key=_rank)


@functools.cache
def _mutants(parameters: Parameters) -> list[Suspect]:
    common, found = _common(parameters), list(_mistyped_constants(parameters))
    for how, carry in slips.of_carry():
        found.append(_mutant(f"CAR(a, b) is {how}", parameters, "car", staticmethod(carry)))
    found += _alone([*common, *found], _PARTS, _PRODUCTS)
    for method, function, old, new in misspelling.mutants():
        description = f"it behaves as if, in `{method}`, `{old}` were `{new}`"
        found.append(_mutant(description, parameters, method, function))
    return sorted([*found, *_alone([*common, *found], _SHARED, _CALLERS)], key=_rank)


@functools.cache
def _unreduced(parameters: Parameters) -> list[Suspect]:
    return [Suspect(how, it.stages(), it, is_common=False) for how, it in forgetful(parameters)]


def _rank(suspect: Suspect) -> tuple[int, int]:
    return len(suspect.stages), min(map(_LIKELIEST_FIRST.index, suspect.stages))


def _mutant(
    description: str, parameters: Parameters, method: str, function: Callable[..., Any]
) -> Suspect:
    fault: Fault = type("Mutant", (Fault,), {method: function})(parameters)
    return Suspect(description, fault.stages(), fault, is_common=False)


def _alone(
    found: Iterable[Suspect], shared: Collection[str], users: Mapping[str, str]
) -> Iterator[Suspect]:
    """A fault in something shared may be in only one user's copy of it."""
    for suspect in found:
        if suspect.fault and not suspect.replaced.isdisjoint(shared):
            for method, user in users.items():
                own = staticmethod(getattr(suspect.fault, method))
                description = f"in {user} alone, {suspect.description}"
                yield _mutant(description, suspect.fault.parameters, method, own)


def _mistyped_constants(parameters: Parameters) -> Iterator[Suspect]:
    for name, method in zip("ABCD", ("fix1", "fix2") * 2, strict=True):
        for value in slips.of_digits(getattr(parameters, name)):
            misread = Fault(dataclasses.replace(parameters, **{name: value}))
            own = staticmethod(getattr(misread, method))
            yield _mutant(f"the constant {name} is {value:08X}", parameters, method, own)


def _chaining(parameters: Parameters) -> Iterator[Suspect]:
    for how, change in slips.of_word():
        linked = staticmethod(lambda z, segment, change=change: [change(z), *segment])
        link = _mutant(f"Z goes into the next segment {how}", parameters, "linked", linked)
        yield dataclasses.replace(link, is_common=True)
    for first in (16, 32, 64, 100, 128, 250, 254, 255, 256, 257, 258, 512, 1024):
        for later in (first - 1, first, first + 1):
            yield Suspect.of(SegmentLength(parameters, (first, later)))
