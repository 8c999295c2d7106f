"""A Python module, whose driver is the adapter."""

import platform
import sys

from maa_harness.conformance.engines import Adapter
from maa_harness.subjects.implementation import Implementation


def prepare(implementation: Implementation) -> Adapter:
    # -B leaves the folder as it was, and no stale bytecode to hide an edit of the same length.
    command = (sys.executable, "-B", "-E", str(implementation.main_file("driver")))
    tool = f"{platform.python_implementation()} {platform.python_version()}"
    return Adapter(command, "Python interpreter", tool)
