"""`maa spec`: the compiler, for any specification."""

import contextlib
import json
import signal
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from maa_harness.cli.activity import Activity
from maa_harness.cli.options import Dialect, Folders
from maa_harness.cli.standard_output import OutputLost
from maa_harness.compiler.back import c
from maa_harness.compiler.core.program import Function, Specification
from maa_harness.compiler.core.traverse import reachable
from maa_harness.compiler.front import languages
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.passes import optimiser
from maa_harness.compiler.passes.explanation import explanation
from maa_harness.compiler.source import NeedsSolver, Source
from maa_harness.subjects.text_files import read_by
from maa_harness.system import inputs
from maa_harness.system.errors import InputError, SetupError
from maa_harness.system.outputs import refuse_to_lose, start_of, write_file
from maa_harness.system.process import stop_on_signals
from maa_harness.system.stopping import signals_held
from maa_harness.system.toolchain import build_c
from maa_harness.system.wording import printable

command = typer.Typer(
    help="Check, run, build, translate or analyse a specification.", no_args_is_help=True
)

# Every release has defined this at the top of the C that it writes.
_MARK_OF_OUR_C = b" SPEC_COLLECTS "

File = Annotated[Path, typer.Argument(metavar="FILE", help="An LNT, LOTOS, REC, VDM-SL or Z file.")]
Optimise = Annotated[
    bool, typer.Option("--optimise/--no-optimise", help="Without it, the C mirrors the text.")
]
Explain = Annotated[
    bool,
    typer.Option(
        "--explain", help="Say on standard error what the optimiser made of each function, and why."
    ),
]


@command.callback()
def _before_any() -> None:
    stop_on_signals()


@command.command()
def check(file: File, folders: Folders = None, dialect: Dialect = None) -> None:
    """Report errors and warnings. Only errors fail."""
    specification = languages.load(file, folders or (), dialect)
    for warning in specification.warnings:
        print(warning, file=sys.stderr)
    if specification.refusal:
        raise specification.refusal


@command.command()
def run(
    file: File,
    folders: Folders = None,
    optimise: Optimise = True,
    explain: Explain = False,
    dialect: Dialect = None,
) -> None:
    """Print each term of the file's PRINT or EVAL part, one to a line."""
    specification = _load(file, folders, dialect)
    _execute(specification, _main_of(specification, file), file, optimise, explain)


@command.command("eval", context_settings={"ignore_unknown_options": True})
def evaluate(
    file: File,
    term: Annotated[str, typer.Argument(metavar="TERM")],
    folders: Folders = None,
    optimise: Optimise = True,
    explain: Explain = False,
    dialect: Dialect = None,
) -> None:
    """Print the value of one term."""
    specification = _load(file, folders, dialect)
    source = Source("<term>", term)
    main = with_deep_stack(specification.read_term)(source)
    for warning in specification.warnings:
        if warning.at.source is source:
            print(warning, file=sys.stderr)
    _execute(specification, main, file, optimise, explain)


@command.command()
def build(
    file: File,
    output: Annotated[Path, typer.Option("-o", metavar="PROGRAM", help="The program to write.")],
    folders: Folders = None,
    optimise: Optimise = True,
    explain: Explain = False,
    keep_c: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write the C sources here.")
    ] = None,
    dialect: Dialect = None,
) -> None:
    """Make a program that does what `run` does."""
    specification = _load(file, folders, dialect)
    main = _main_of(specification, file)
    inputs.note(*read_by(lambda: specification))
    inputs.refuse_as_output(output)
    sources = _sources(specification, main, optimise, explain)
    if keep_c:
        _keep(sources, keep_c, output)
    write_file(output, _compiled(sources, optimise).read_bytes(), executable=True)


@command.command()
def translate(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A REC file.")],
    to: Annotated[
        str,
        typer.Option(
            metavar="LANGUAGE",
            help="maude, mcrl2, lnt, lotos, haskell, ocaml, sml, scala, tom, stratego, ari, "
            "ari-unravelled or trs.",
        ),
    ],
    folders: Folders = None,
) -> None:
    """Print a REC specification in another language."""
    from maa_harness.compiler.back import translate as translator

    sys.stdout.write(translator.translate(file, to.lower(), tuple(folders or ())))


@command.command()
def analyse(
    file: File,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the verdicts.")] = False,
    folders: Folders = None,
    dialect: Dialect = None,
) -> None:
    """Try to prove that every call ends, and that the choice of rule does not matter."""
    from maa_harness.compiler import analysis

    program = languages.load(file, folders or (), dialect).program
    outcomes = analysis.analyse(program, languages.language_of(file))._asdict()
    if as_json:
        print(json.dumps({claim: outcome.verdict for claim, outcome in outcomes.items()}))
        return
    for claim, outcome in outcomes.items():
        print(f"{claim}: {outcome.verdict}", *outcome.lines, sep="\n  ")


def _load(file: Path, folders: Folders, dialect: Dialect) -> Specification:
    with Activity(f"reading {file}"):
        return languages.load(file, folders or (), dialect)


def _sources(
    specification: Specification, main: Function, optimise: bool, explain: bool
) -> dict[str, str | bytes]:
    with Activity("optimising") as activity:
        found = optimiser.optimise(
            [main], arithmetic=optimise, on_function=lambda f: activity.now(f"optimising {f.name}")
        )
    for line in explanation([main], found) if explain else ():
        print(printable(line), file=sys.stderr)
    with Activity("writing C"):
        return c.sources(specification.program, main, optimise=optimise, improvements=found)


def _compiled(sources: dict[str, str | bytes], optimise: bool) -> Path:
    with Activity(f"running the C compiler on {len(sources[c.MAIN_FILE]) // 1000:,} kB"):
        return build_c(sources, c.flags(optimise=optimise))


def _keep(sources: Mapping[str, str | bytes], folder: Path, program: Path) -> None:
    paths = [folder / name for name in sources]
    for path in paths:
        inputs.refuse_as_output(path)
        if inputs.identity_of(path) == inputs.identity_of(program) is not None:
            raise SetupError(f"{program}: --keep-c writes this file too; choose another name")
    if _MARK_OF_OUR_C not in start_of(folder / c.MAIN_FILE, 4000):
        refuse_to_lose(paths, "give --keep-c another folder")
    for name, content in sources.items():
        write_file(folder / name, content)


def _main_of(specification: Specification, file: Path) -> Function:
    if specification.refusal:
        raise specification.refusal
    if specification.program.main is None:
        raise InputError(
            f"{file}: has nothing to print: no PRINT or EVAL part, Main() or free-standing "
            "predicate; give a term to `maa spec eval`"
        )
    return specification.program.main


def _execute(
    specification: Specification, main: Function, file: Path, optimise: bool, explain: bool
) -> None:
    is_relational = any(map(optimiser.has_relation, reachable([main])))
    try:
        program = _compiled(_sources(specification, main, optimise, explain), optimise)
    except (NeedsSolver, SetupError):
        # Relations need no C compiler: the solver back end can run them all.
        if not is_relational:
            raise
        from maa_harness.compiler.back import smt

        smt.run(main, sys.stdout.write)
        return
    with contextlib.ExitStack() as stack:
        with signals_held():
            child = stack.enter_context(subprocess.Popen([program]))
            stack.callback(child.kill)
        status = child.wait()
    if status == -signal.SIGPIPE:
        raise OutputLost(BrokenPipeError())
    if status < 0:
        cause = signal.strsignal(-status)
        suspect = "its external C" if specification.program.c_function_files else "the system"
        raise InputError(f"{main.at.source.name}: error: stopped by {suspect}: {cause}")
    if status:
        from maa_harness.faults.places.callers import callers_in_run  # Imported late: it is rare.

        for line in callers_in_run(main, file):
            print(f"  {line}", file=sys.stderr)
    raise typer.Exit(status)
