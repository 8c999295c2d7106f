"""How the functions of a C or Python library stand for operations."""

from collections.abc import Callable, Mapping, Sequence

from maa_harness.binding.signatures import PRIMITIVES, bits_of
from maa_harness.compiler.back.smt.terms import Integer, variable
from maa_harness.prove.reference import Words

# What a call of a proved function gives, from its inputs.
Proved = Mapping[str, Callable[[Sequence[Integer]], Words]]
OPERATION_OF_NAME = {f"{prefix}{name}": name for prefix in ("", "maa_") for name in PRIMITIVES}


class Declined(Exception):
    """The library has a function for the operation, but it is not read. The text says why."""


def input_widths(operation: str) -> list[int]:
    return [bits_of(name) for name in PRIMITIVES[operation].inputs]


def unknown_inputs(operation: str) -> Words:
    return tuple(variable(name, 0, 2 ** bits_of(name) - 1) for name in PRIMITIVES[operation].inputs)
