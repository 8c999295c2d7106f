"""Marking the functions that a text specifies without saying how to compute them.

The standard leaves the padding of a partial block to the application, and a faithful text may
leave it to an implicit function. The engines know such a call by the message that it fails with.
"""

from maa_harness.compiler.core.program import Program
from maa_harness.compiler.core.statements import Fail

IMPLICIT = "an implicit function cannot be run"
UNSUPPORTED = "the text leaves the padding of a partial block to an implicit function"

# How the front ends for VDM-SL and Z refuse such a function.
_REFUSALS = ("not supported: implicit functions", "no axiom of this box defines")


def mark_implicit_functions(program: Program) -> None:
    for function in program.functions:
        match function.body:
            case (Fail(message, at),) if any(each in message for each in _REFUSALS):
                function.body = (Fail(IMPLICIT, at),)
