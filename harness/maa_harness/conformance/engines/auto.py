"""The engine that the text needs: the compiler, unless a relation is left for the solver."""

import msgspec

from maa_harness.compiler.source import NeedsSolver
from maa_harness.conformance.engines import Adapter, compiler
from maa_harness.subjects.implementation import Implementation


def prepare(implementation: Implementation) -> Adapter:
    try:
        return compiler.prepare(implementation)
    except NeedsSolver:
        from maa_harness.conformance.engines import solver  # Imported late: z3 is slow to load.

        return msgspec.structs.replace(solver.prepare(implementation), is_last_resort=True)
