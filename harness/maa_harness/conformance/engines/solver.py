"""A specification that states relations: it is interpreted, and z3 finds the unknowns."""

import sys
import time

from maa_harness.compiler.back.smt.queries import solver_version
from maa_harness.conformance.engines import Adapter, solver_adapter
from maa_harness.subjects.binding import load_binding
from maa_harness.subjects.implementation import Implementation


def prepare(implementation: Implementation) -> Adapter:
    # The adapter reads the text again, but a mistake in it is better reported as a failed build.
    started = time.perf_counter()
    load_binding(implementation)
    seconds = time.perf_counter() - started
    # -P keeps the working folder's modules from standing in for ours.
    command = (sys.executable, "-P", "-m", solver_adapter.__name__, str(implementation.folder))
    return Adapter(command, "maa interpreter, with z3", solver_version(), seconds)
