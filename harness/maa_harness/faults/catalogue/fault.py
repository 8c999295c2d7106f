"""A fault is the reference definition with one method or a few replaced."""

import functools
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

from maa_harness.vectors import Parameters
from maa_harness.vectors.message import WORD
from maa_harness.vectors.reference import Prelude, Reference

_INSIDE_A_STEP = {"cyc", "add", "car", "halves", "mul1", "mul2a", "fix1", "fix2", "step"}

_STAGES = {
    "message": ("blocks",),
    "prelude": (
        *("car", "halves", "mul2", "is_flat", "condition", "pat", "byt", "q", "powers", "h5"),
        *("combine", "expand", "prelude"),
    ),
    "main-loop": tuple(_INSIDE_A_STEP),
    "mode": ("coda", "result", "segment", "linked", "segments", "chain"),
    "result": ("mac",),
    "limits": ("accepts",),
}
_INSIDE_EXPAND = {"mul1", *_STAGES["prelude"]} - {"expand", "prelude", "pat"}


class Fault(Reference):
    what: ClassVar[str]
    """What goes wrong, as a clause. `{0}`, `{1}`, ... stand for the values of the variant."""
    fix: ClassVar[str]
    variants: ClassVar[Sequence[tuple[Any, ...]]] = [()]
    forms: ClassVar[Mapping[str, Callable[..., Any]]] = {}
    """Instead of `variants`: for each, its words and the function that it puts in."""
    stateful: ClassVar[bool] = False
    """Whether an answer depends on the calls before it."""
    stage_names: ClassVar[tuple[str, ...]] = ()
    """Where the fault is, if the methods that it replaces do not tell."""

    replaced: frozenset[str] = frozenset()
    """The methods of the reference that it replaces."""

    def __init_subclass__(cls) -> None:
        methods = (name for name in vars(Reference) if not name.startswith("_"))
        cls.replaced = frozenset(m for m in methods if getattr(cls, m) is not getattr(Fault, m))
        if "forms" in vars(cls):
            cls.variants = [(words,) for words in cls.forms]

    def __init__(self, parameters: Parameters, variant: tuple[Any, ...] = ()) -> None:
        super().__init__(parameters)
        self.variant = variant

    @classmethod
    def name(cls) -> str:
        return re.sub(r"(?<=.)(?=[A-Z])", "-", cls.__name__).lower()

    @property
    def description(self) -> str:
        return self.what.format(*self.variant)

    @property
    def form(self) -> Callable[..., Any]:
        return self.forms[self.variant[0]]

    def stages(self) -> frozenset[str]:
        if self.stateful:
            return frozenset(["state"])
        implied = (stage for stage, methods in _STAGES.items() if self.replaced & set(methods))
        return frozenset(self.stage_names or implied)

    def applies(self) -> bool:
        """False for a variant that these parameters make no different from the reference."""
        return True

    def afresh(self) -> "Fault":
        """As it is in a new process."""
        return type(self)(self.parameters, self.variant)

    def together_with(self, *others: "Fault") -> "Fault":
        """All these faults at once. They must replace different methods."""
        parts = [each.afresh() for each in (self, *others)]
        methods = {name: getattr(each, name) for each in parts for name in each.replaced}
        # Each part keeps its own variant, and calls the others' methods in place of its own.
        for part in parts:
            part.replaced = frozenset(methods)
            for name, method in methods.items():
                setattr(part, name, method)
        return parts[0]

    def expand(self, j1: int, k1: int, p: int) -> Prelude:
        if self.replaced & _INSIDE_EXPAND:
            return super().expand(j1, k1, p)
        # It is sound, and a search asks thousands of faults for the same few keys.
        return _expanded(self.parameters, j1, k1, p)

    def run(self, start: Prelude, blocks: Sequence[int]) -> tuple[int, int, int]:
        if self.replaced & _INSIDE_A_STEP:
            return super().run(start, blocks)
        # The steps are sound, and written out so that a million of them are quick.
        a, b, c, d = self.parameters.A, self.parameters.B, self.parameters.C, self.parameters.D
        x, y, v, w = start[:4]
        for m in blocks:
            v = (v << 1 | v >> 31) & WORD
            e, x, y = v ^ w, x ^ m, y ^ m
            first, second = x * ((e + y | a) & c), y * ((e + x | b) & d)
            x, y = (first >> 32) + (first & WORD), (second >> 32 << 1 & WORD) + (second & WORD)
            x, y = x - WORD if x > WORD else x, y - (WORD - 1) if y > WORD else y
        return x, y, v


@functools.lru_cache(maxsize=4096)
def _expanded(parameters: Parameters, j1: int, k1: int, p: int) -> Prelude:
    return Reference(parameters).expand(j1, k1, p)


def signed(value: int, bits: int = 32) -> int:
    return value - (value >> bits - 1 << bits)


def swapped(word: int) -> int:
    return int.from_bytes(word.to_bytes(4), "little")
