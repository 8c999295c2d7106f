"""Changing part of a program without touching the original.

Nodes refer to functions and sorts by identity. So a change to one needs a copy of it, of all that
refers to it, and so on outwards. The rest is shared with the original.
"""

import copy
import dataclasses
from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import TypeVar

from maa_harness.compiler.nesting import with_deep_stack

Whole = TypeVar("Whole")


@with_deep_stack
def copy_around(whole: Whole, parts: Collection[object]) -> Whole:
    """A copy in which these functions and sorts, and a sort's constructors, can be changed."""
    if not parts:
        return whole
    shared: dict[int, object] = {id(whole): whole}
    holders: dict[int, list[object]] = defaultdict(list)
    pending: list[object] = [whole]
    while pending:
        for held in _held_by(holder := pending.pop()):
            holders[id(held)].append(holder)
            if id(held) not in shared:
                shared[id(held)] = held
                pending.append(held)
    pending = list(parts)
    while pending:
        if shared.pop(key := id(pending.pop()), None) is not None:
            pending += holders[key]
    # `deepcopy` takes whatever its memo holds to be copied already.
    return copy.deepcopy(whole, shared)


def _held_by(holder: object) -> Iterable[object]:
    if isinstance(holder, tuple | list):
        return holder
    if isinstance(holder, dict):
        return holder.values()
    if dataclasses.is_dataclass(holder):
        return [getattr(holder, field.name) for field in dataclasses.fields(holder)]
    return ()
