"""A subject is anything that can be judged: one of our implementations, or someone else's."""

import functools
import shlex
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from maa_harness.conformance import engines
from maa_harness.conformance.engines import Adapter
from maa_harness.conformance.python_bridge import Function
from maa_harness.conformance.session import AdapterSession, CommandSession, FunctionSession, Session
from maa_harness.subjects.implementation import Implementation
from maa_harness.system.errors import HarnessError, SetupError


@dataclass(eq=False)
class Subject:
    name: str
    arguments: tuple[str, ...]  # What selects it after `maa check`.
    source: Implementation | Adapter
    session_type: Callable[[Adapter], Session] = AdapterSession
    _built: Adapter | HarnessError | None = field(default=None, init=False)

    @property
    def implementation(self) -> Implementation | None:
        return self.source if isinstance(self.source, Implementation) else None

    def prepare(self) -> Adapter:
        """Build it, the first time. Raises EngineMissing, or another HarnessError."""
        if isinstance(self.source, Adapter):
            return self.source
        if self._built is None:
            try:
                self._built = engines.prepare(self.source)
            except HarnessError as error:
                self._built = error
        if isinstance(self._built, HarnessError):
            raise self._built
        return self._built

    def session(self) -> Session:
        return self.session_type(self.prepare())


def of_implementation(implementation: Implementation) -> Subject:
    added = [word for each in implementation.generators for word in ("--generators", str(each))]
    if implementation.bindings:
        added += [word for each in implementation.include_folders for word in ("-I", str(each))]
        added += ["--dialect", year] if (year := implementation.manifest.dialect) else []
    return Subject(implementation.name, (implementation.argument, *added), implementation)


def of_adapter(command: str) -> Subject:
    """A command line that starts an adapter. It is split as a shell would, but no shell runs."""
    return Subject(command, ("--adapter", command), Adapter(_split(command), "its own adapter"))


def of_command(command: str) -> Subject:
    """A command line with {key} and {file} in it, which prints the MAC."""
    for placeholder in ("{key}", "{file}"):
        if placeholder not in command:
            raise SetupError(f"--command needs {placeholder}, as in './mac {{key}} {{file}}'")
    adapter = Adapter(_split(command), "its own command, once for each message")
    return Subject(command, ("--command", command), adapter, CommandSession)


def of_python(function: str) -> Subject:
    """MODULE:FUNCTION, where MODULE is a dotted name or the path of a .py file."""
    module, _, name = function.rpartition(":")
    if not module or not name:
        raise SetupError(f"--python takes MODULE:FUNCTION, not `{function}`")
    # By its path, so that the subject's process imports nothing else of the harness.
    bridge = str(Path(__file__).with_name("python_bridge.py"))
    command = (sys.executable, "-B", "-P", bridge, module, name)
    adapter = Adapter(command, "Python interpreter", f"Python {sys.version.split()[0]}")
    return Subject(function, ("--python", function), adapter)


def of_function(function: Function) -> Subject:
    """A function called in this process, as a test suite would call it."""
    name = f"{function.__module__}:{getattr(function, '__qualname__', function)}"
    adapter = Adapter((), "Python interpreter")
    return Subject(name, ("--python", name), adapter, functools.partial(FunctionSession, function))


def _split(command: str) -> tuple[str, ...]:
    try:
        words = tuple(shlex.split(command))
    except ValueError as error:
        raise SetupError(f"cannot read the command `{command}`: {error}") from None
    if not words:
        raise SetupError("the command is empty")
    return words
