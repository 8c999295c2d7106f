"""The functions of a C or Python library, run on unknown words.

A function stands for an operation if it has its name, alone or after `maa_`. Structures and tuples
are flattened, in order.
"""

from typing import Protocol

from maa_harness.implementation import Implementation
from maa_harness.prove.c_text import CText
from maa_harness.prove.deciding import Execution
from maa_harness.prove.program_operations import Proved
from maa_harness.prove.python_text import PythonText


class ProgramText(Protocol):
    def execute(self, operation: str, proved: Proved, seconds: float) -> Execution | None:
        """None if it has no such function. It may raise Declined or RunError."""


def text_of(implementation: Implementation) -> ProgramText | None:
    engine = implementation.manifest.engine
    if engine == "c":
        return CText(implementation)
    return PythonText(implementation) if engine == "python" else None
