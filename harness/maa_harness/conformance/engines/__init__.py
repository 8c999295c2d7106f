"""Engines turn an implementation's text into a running adapter.

Each is the module of this package that a manifest's `engine` names, with a function
`prepare(implementation) -> Adapter`.
"""

import contextlib
import importlib
import time
from collections.abc import Callable
from pathlib import Path

import msgspec

from maa_harness.subjects.implementation import Implementation
from maa_harness.system import store, toolchain
from maa_harness.system.errors import SetupError


class Adapter(msgspec.Struct, frozen=True):
    """How to start a process that speaks the adapter protocol."""

    command: tuple[str, ...]
    engine: str  # What runs the text, in a few words for the report.
    tool: str = ""  # The version line of the outside tool that it relies on.
    build_seconds: float = 0.0
    folder: str | None = None  # Where to start it, if that matters.
    is_last_resort: bool = False  # The text could not be compiled, and will be very slow.


class EngineMissing(SetupError):
    """An optional engine is not installed. The message says how to install it."""


class CompilerMissing(EngineMissing):
    """There is no C compiler. Most engines need one, so this is bad set-up as well."""


def prepare(implementation: Implementation) -> Adapter:
    engine = importlib.import_module(f"{__name__}.{implementation.manifest.engine}")
    adapter: Adapter = engine.prepare(implementation)
    return adapter


def fingerprint(implementation: Implementation) -> str | None:
    """Changes with any file that it reads, and with the tools that build and run it.

    None if that cannot be known, and then no result about it may be used again: a program in
    another language can open or import whatever it likes. It is built, if it was not.
    """
    if not implementation.manifest.is_parsed:
        return None
    # The path of a compiled program stands for all that the C compiler read.
    adapter, compiler = prepare(implementation), None
    with contextlib.suppress(SetupError):
        compiler = toolchain.find_c_compiler()
    return repr((implementation.digest(), adapter.command, adapter.tool, compiler))


def built_once(
    implementation: Implementation, engine: str, build: Callable[[], Path], variant: str = ""
) -> Adapter:
    """The adapter of a program that `build` makes with the C compiler.

    While all that the text and the C compiler read stays the same, `build` is not called again,
    and the build time is the one measured when it was.
    """
    try:
        compiler = toolchain.find_c_compiler()
    except SetupError as error:
        raise CompilerMissing(str(error)) from None
    key = implementation.digest(), compiler, variant
    adapter = store.recall("adapters", key, Adapter)
    if adapter and toolchain.is_current(Path(adapter.command[0])):
        return adapter
    started = time.perf_counter()
    program = build()
    adapter = Adapter((str(program),), engine, compiler.version, time.perf_counter() - started)
    if implementation.digest() == key[0]:  # Or else it may have been built from another text.
        store.keep("adapters", key, adapter)
    return adapter
