"""The entry point: finds the command, and turns errors into messages and exit statuses."""

import importlib
import sys
from typing import Annotated

import typer

from maa_harness.cli import standard_output
from maa_harness.cli.help_text import hide_python_types
from maa_harness.system.errors import HarnessError, SetupError

# Each is a module of this package with a `command`: a function, or a Typer group.
COMMANDS = (
    "run",
    "generate",
    "check",
    "init",
    "serve",
    "mac",
    "vectors",
    "spec",
    "size",
    "prove",
    "certify",
)

_INTERRUPTED = 130
_BROKEN_PIPE = 141


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version  # Imported late: it is slow.

        print(f"maa {version('maa-harness')}")
        raise typer.Exit


_Version = Annotated[
    bool,
    typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
]


def _overview(version: _Version = False) -> None:
    """Generate, run and compare specifications of the Message Authenticator Algorithm.

    The MAA is broken and was withdrawn in 2002. Study it; never protect anything with it.
    """


def _application(arguments: list[str]) -> typer.Typer:
    hide_python_types()
    app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_overview)
    # Only the command asked for is imported, so that `maa mac` does not wait for the solver.
    # A shell that asks for completions passes no arguments, and so gets every command.
    wanted = [name for name in COMMANDS if name in arguments[:1]] or COMMANDS
    for name in () if arguments == ["--version"] else wanted:
        command = importlib.import_module(f"maa_harness.cli.{name}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def main() -> None:
    standard_output.guard()
    try:
        try:
            _application(sys.argv[1:])(prog_name="maa")
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except HarnessError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except standard_output.OutputLost as lost:
        if isinstance(lost.cause, BrokenPipeError):
            sys.exit(_BROKEN_PIPE)
        print(f"cannot write to standard output: {lost.cause.strerror}", file=sys.stderr)
        sys.exit(SetupError.exit_status)
