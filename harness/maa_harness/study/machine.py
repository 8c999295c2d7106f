"""The machine and the tools of a run, for the report's method. Nothing here names the host."""

import contextlib
import os
import platform
import re
from importlib import metadata
from pathlib import Path

from maa_harness.system import toolchain
from maa_harness.system.errors import SetupError
from maa_harness.system.workers import usable_cores

_PACKAGES = ("maa-harness", "z3-solver")


def describe_machine() -> dict[str, str]:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return {
        "Processor": _processor(),
        "Cores": str(usable_cores()),
        "Memory": f"{memory / 2**30:.0f} GiB",
        "System": f"{platform.system()} on {platform.machine()}",
    }


def describe_tools() -> dict[str, str]:
    tools = {"Python": f"{platform.python_implementation()} {platform.python_version()}"}
    with contextlib.suppress(SetupError):
        tools["C compiler"] = toolchain.find_c_compiler().version
    for package in _PACKAGES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            tools[package] = metadata.version(package)
    return tools


def _processor() -> str:
    with contextlib.suppress(OSError):
        if model := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return model[1]
    return platform.processor() or platform.machine()
