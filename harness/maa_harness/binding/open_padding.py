"""Marking the functions that a text specifies without saying how to compute them.

The standard leaves the padding of a partial block to the application, and a faithful text may
leave it to an implicit function. The engines know such a call by the message that it fails with.
"""

from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.statements import Fail

IMPLICIT = "an implicit function cannot be run"
UNSUPPORTED = "the text leaves the padding of a partial block to an implicit function"

# How the front ends for VDM-SL and Z refuse such a function.
_REFUSALS = ("not supported: implicit functions", "no axiom of this box defines")


def implicit_functions(program: Program) -> list[Function]:
    return [function for function in program.functions if _is_implicit(function)]


def mark_implicit(function: Function) -> None:
    """In place, so it must be a copy of the text's own function."""
    (refusal,) = function.body
    assert isinstance(refusal, Fail)
    function.body = (Fail(IMPLICIT, refusal.at),)


def _is_implicit(function: Function) -> bool:
    match function.body:
        case (Fail(message),):
            return any(each in message for each in _REFUSALS)
    return False
