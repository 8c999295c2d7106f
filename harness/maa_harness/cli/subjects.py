"""The options that say what to judge and against which vectors, shared by `check` and `run`."""

import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from maa_harness.conformance import subject, subject_files
from maa_harness.conformance.subject import Subject
from maa_harness.subjects.implementation import Implementation
from maa_harness.subjects.resolve import HowToRead, resolve_all
from maa_harness.system import inputs

_YOURS = "Your own MAA"
CASES = "Cases"


def _seconds(value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise typer.BadParameter("must be a positive number of seconds")
    return value


Names = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[NAME|PATH|FILE]...",
        help="Generators, folders with a manifest, or specifications. Default: every generator.",
        show_default=False,
    ),
]
Adapters = Annotated[
    list[str] | None,
    typer.Option(
        "--adapter",
        metavar="'CMD'",
        help="A program that speaks the adapter protocol.",
        rich_help_panel=_YOURS,
    ),
]
Commands = Annotated[
    list[str] | None,
    typer.Option(
        "--command",
        metavar="'CMD {key} {file}'",
        help="A program that prints the MAC of a file, or `refused`.",
        rich_help_panel=_YOURS,
    ),
]
Functions = Annotated[
    list[str] | None,
    typer.Option(
        "--python",
        metavar="MODULE:FUNCTION",
        help="A function of (key, message) that returns four bytes or an int.",
        rich_help_panel=_YOURS,
    ),
]
Vectors = Annotated[
    list[Path] | None,
    typer.Option("--vectors", metavar="DIR", help="Add your vector files.", rich_help_panel=CASES),
]
Messages = Annotated[
    Path | None,
    typer.Option(
        "--messages",
        metavar="DIR",
        help="Where the message files that are not shipped are. Default: $MAA_MESSAGES.",
        rich_help_panel=CASES,
    ),
]
Strict = Annotated[
    bool, typer.Option("--strict", help="Fail what is only recommended, as well as the required.")
]
RequireAll = Annotated[
    bool, typer.Option("--require-all", help="Exit with 1 if any chosen case was not run.")
]
Timeout = Annotated[
    float | None,
    typer.Option(
        "--timeout",
        metavar="SECONDS",
        callback=_seconds,
        help="The longest wait for one reply. Default: 10, and 50 more for a million blocks.",
    ),
]
BudgetSeconds = Annotated[
    float | None,
    typer.Option(
        "--budget",
        metavar="SECONDS",
        callback=_seconds,
        help="The time for each published case, and for the derived ones together. "
        "Cases that would take longer are not run.",
    ),
]


def choose_subjects(
    names: Sequence[str] | None,
    adapters: Sequence[str] | None,
    commands: Sequence[str] | None,
    functions: Sequence[str] | None,
    generators: Sequence[Path] | None = None,
    how: HowToRead | None = None,
    *,
    beside_ours: bool = False,
) -> list[Subject]:
    """With no names, every generator joins in if there is nothing else, or if `beside_ours`."""
    theirs = [
        *map(subject.of_adapter, dict.fromkeys(adapters or ())),
        *map(subject.of_command, dict.fromkeys(commands or ())),
        *map(subject.of_python, dict.fromkeys(functions or ())),
    ]
    wanted = names or beside_ours or not theirs
    ours = resolve_all(names or (), generators or (), how or HowToRead()) if wanted else []
    return [*map(subject.of_implementation, ours), *theirs]


def note_inputs(subjects: Sequence[Subject]) -> None:
    """For a command that writes: other processes will read these files, or a cache stands in."""
    for each in subjects:
        inputs.note(*subject_files.files_of(each))


def say_what_was_bound(implementation: Implementation) -> None:
    """For commands that have no notes to put it in."""
    for note in implementation.bindings.notes() if implementation.bindings else ():
        print(f"{implementation.name}: {note}", file=sys.stderr)
