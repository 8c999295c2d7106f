"""`maa serve`"""

import os
import signal
from typing import Annotated

import typer

from maa_harness.cli.options import Dialect, Folders, Generators
from maa_harness.cli.subjects import say_what_was_bound
from maa_harness.conformance.engines import prepare
from maa_harness.subjects.resolve import HowToRead, resolve
from maa_harness.system.errors import SetupError
from maa_harness.system.process import stop_on_signals


def command(
    name: Annotated[str, typer.Argument(metavar="NAME|PATH|FILE")],
    generators: Generators = None,
    folders: Folders = None,
    dialect: Dialect = None,
) -> None:
    """Run an implementation as an adapter, on standard input and output."""
    stop_on_signals()  # A build that is interrupted must end too.
    implementation = resolve(name, generators or (), HowToRead(folders or (), dialect))
    say_what_was_bound(implementation)
    adapter = prepare(implementation)
    # Python ignores SIGPIPE, and the program that replaces it would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        os.chdir(adapter.folder or os.curdir)
        os.execvp(adapter.command[0], adapter.command)
    except OSError as error:
        raise SetupError(f"cannot start {adapter.command[0]}: {error.strerror}") from None
