"""Computing each fact about a definition once, and noticing a definition that needs itself."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from maa_harness.compiler.front.vdm.modules import Definition
from maa_harness.compiler.source import CompileError

T = TypeVar("T")
_IN_PROGRESS = object()


class Once:
    """A cache of facts. `aspect` says which fact is wanted, such as "type" or "value"."""

    def __init__(self) -> None:
        self._done: dict[tuple[Hashable, Definition], Any] = {}

    def __call__(
        self, aspect: Hashable, definition: Definition, compute: Callable[[Definition], T]
    ) -> T:
        key = (aspect, definition)
        if key not in self._done:
            self._done[key] = _IN_PROGRESS
            try:
                self._done[key] = compute(definition)
            except CompileError as error:
                self._done[key] = error
        if isinstance(self._done[key], CompileError):
            raise self._done[key]
        if self._done[key] is _IN_PROGRESS:
            raise CompileError(definition.node.at, f"{definition.name} is defined by itself")
        result: T = self._done[key]
        return result
