"""A text as the checker takes it: core functions, just as a front end and the binding gave them."""

import functools
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from maa_harness.compiler.back.smt.calls import Replacement
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import reachable


class Refused(Exception):
    """A step of a proof does not go through. The message says which, and why."""


@dataclass(frozen=True)
class Requests:
    """How an engine answers `mac`. The first two take a key and a message: see `Binding`."""

    accepts: Function
    mac: Function
    start_message: Function
    extend_message: Function
    element: Function  # From a number to one element of a message.
    element_bits: int
    is_least_first: bool  # Within a block.
    is_last_outermost: bool
    preconditions_refuse: bool


@dataclass(frozen=True)
class Text:
    # The primitives, as functions from words to words.
    operations: Mapping[str, Function]
    requests: Requests | None = None
    # The contracts of external C that is not read.
    assumed: Mapping[Function, Replacement] = field(default_factory=dict)

    @property
    def roots(self) -> list[Function]:
        mode = self.requests
        own = [mode.accepts, mode.mac, mode.start_message, mode.extend_message] if mode else []
        return [*own, *(self.operations[name] for name in sorted(self.operations))]

    @functools.cached_property
    def names(self) -> dict[Function, str]:
        """What a certificate calls each function: its signature, and a number if need be."""
        seen: Counter[str] = Counter()
        names = {}
        for function in reversed(reachable(self.roots)):
            sorts = ", ".join(each.sort.name for each in function.parameters)
            seen[name := f"{function.name}({sorts})"] += 1
            names[function] = name if seen[name] == 1 else f"{name} #{seen[name]}"
        return names

    def function(self, name: str) -> Function:
        for function, own in self.names.items():
            if own == name:
                return function
        raise Refused("the text has no such function")

    def assumptions(self, *functions: Function) -> list[str]:
        """The contracts that they rest on. A request also rests on what builds its message."""
        if (mode := self.requests) and mode.mac in functions:
            functions += (mode.start_message, mode.extend_message)
        return sorted(each.name for each in reachable(functions) if each in self.assumed)
