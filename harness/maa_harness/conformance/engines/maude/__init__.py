"""Maude text, run by Maude itself. Maude is under the GPL, and only ever a separate process."""

import importlib.metadata
import shutil
import subprocess
import sys
import time
from pathlib import Path

from maa_harness.conformance.engines import Adapter, EngineMissing
from maa_harness.conformance.engines.maude.answers import BoundModule
from maa_harness.conformance.engines.maude.interpreter import Interpreter
from maa_harness.subjects.implementation import Implementation
from maa_harness.system.errors import SetupError

_OPTIONS = ("-no-banner", "-no-advise", "-no-wrap", "-no-ansi-color", "-batch")
_SECONDS_TO_LOAD = 60


def prepare(implementation: Implementation) -> Adapter:
    maude, version = find_maude()
    specification, driver = implementation.main_file(), implementation.main_file("driver")
    started = time.perf_counter()
    # Loading it once here reports a faulty text as such, rather than as a crashing adapter.
    with Interpreter(maude, specification, lifetime=_SECONDS_TO_LOAD) as interpreter:
        BoundModule(interpreter, driver)
    seconds = time.perf_counter() - started
    command = (sys.executable, "-P", "-m", __name__, str(specification), str(driver), *maude)
    return Adapter(command, "Maude interpreter", version, seconds)


def find_maude() -> tuple[tuple[str, ...], str]:
    """The command and its version: the `maude` program, or else the Python package."""
    if program := shutil.which("maude"):
        try:
            version = subprocess.check_output([program, "--version"], text=True, timeout=30)
        except (OSError, subprocess.SubprocessError):
            raise SetupError(f"`{program} --version` does not run") from None
        return (program, *_OPTIONS), f"Maude {version.strip()}"
    try:
        version = importlib.metadata.version("maude")
    except importlib.metadata.PackageNotFoundError:
        raise EngineMissing(
            "Maude is not installed: run `pip install maude`, or put `maude` on the path"
        ) from None
    # Without -u, what Maude prints would stay in the buffer of its C library.
    script = Path(__file__).with_name("package_shell.py")
    return (sys.executable, "-P", "-u", str(script)), f"Maude, from the Python package {version}"
