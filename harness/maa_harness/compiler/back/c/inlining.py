"""Which functions the C compiler may copy into their callers.

Left to itself it can double the code at each level of a chain of small functions. So each function
is weighed with all that would be copied into it, and one that is too heavy, or ends too long a
chain, is never copied. It then weighs nothing in its callers.
"""

from collections.abc import Callable
from typing import NamedTuple

from maa_harness.compiler.core.expressions import Call
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Block, Invoke
from maa_harness.compiler.core.traverse import walk

_MAX_NODES, _MAX_LEVELS = 4000, 10


class _Weight(NamedTuple):
    nodes: int = 0
    levels: int = 0


class Inlining:
    def __init__(self, code_of: Callable[[Function], Block]) -> None:
        self._code_of = code_of
        self._weights: dict[Function, _Weight | None] = {}

    def allows(self, function: Function) -> bool:
        return self._weight(function) is not None

    def _weight(self, function: Function) -> _Weight | None:
        if function not in self._weights:
            self._weights[function] = _Weight()  # Which is what a recursive call finds.
            nodes = list(walk(self._code_of(function)))
            calls = (node.function for node in nodes if isinstance(node, Call | Invoke))
            copied = list(filter(None, map(self._weight, calls)))
            weight = _Weight(
                len(nodes) + sum(each.nodes for each in copied),
                1 + max((each.levels for each in copied), default=0),
            )
            is_light = weight.nodes <= _MAX_NODES and weight.levels <= _MAX_LEVELS
            self._weights[function] = weight if is_light else None
        return self._weights[function]
