"""`maa prove`."""

import contextlib
import signal
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from maa_harness.cli.options import Dialect, Folders, Generators
from maa_harness.cli.proofs import print_proofs
from maa_harness.cli.subjects import say_what_was_bound
from maa_harness.cli.watching import Journal, Watcher, add_news
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.prove import certificates, exporting
from maa_harness.prove.prover import DEFAULT_SECONDS, attempt_proof, is_provable
from maa_harness.prove.verdicts import Proofs
from maa_harness.study.progress import Progress
from maa_harness.study.workers import Job, run_jobs
from maa_harness.subjects.implementation import Implementation
from maa_harness.subjects.resolve import HowToRead, resolve_all
from maa_harness.system import inputs
from maa_harness.system.errors import InputError, SetupError
from maa_harness.system.outputs import write_file
from maa_harness.system.process import stop_on_signals
from maa_harness.system.stopping import scratch_folder


class _BudgetSpent(BaseException):
    """Like Ctrl-C, it passes through every handler of errors."""


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME|PATH|FILE]...",
            help="Default: every implementation whose text the compiler reads.",
            show_default=False,
        ),
    ] = None,
    timeout: Annotated[
        float,
        typer.Option(metavar="SECONDS", help="The time for each function's proof."),
    ] = DEFAULT_SECONDS,
    json: Annotated[bool, typer.Option("--json", help="Print JSON instead.")] = False,
    complete: Annotated[
        bool, typer.Option("--complete", help="Succeed only if the whole MAC is proved.")
    ] = False,
    smt2: Annotated[
        Path | None,
        typer.Option("--smt2", metavar="DIR", help="Write each obligation as an SMT-LIB file."),
    ] = None,
    certificate: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the certificate, for `maa certify`."),
    ] = None,
    budget: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="The time for the whole command.")
    ] = None,
    generators: Generators = None,
    folders: Folders = None,
    dialect: Dialect = None,
) -> None:
    """Prove that specifications equal the reference definition on all inputs.

    The exit status is 1 if anything is refuted or not proved, or if the budget is spent.
    """
    for option, seconds in (("--timeout", timeout), ("--budget", budget)):
        if seconds is not None and not seconds > 0:
            raise SetupError(f"{option} must be a positive number of seconds")
    if certificate and len(names or ()) != 1:
        raise SetupError("--certificate needs just one subject")
    stop_on_signals()
    stopped: BaseException | None = None
    journals: list[Journal] = []
    jobs: list[Job[tuple[Proofs, str | None]]] = []
    with scratch_folder() as folder:
        try:
            with _within(budget):
                how = HowToRead(folders or (), dialect)
                found = resolve_all(names or (), generators or (), how)
                for number, each in enumerate(it for it in found if names or is_provable(it)):
                    _prepare(each, certificate, smt2)
                    journals.append(journal := Journal(each.name, folder / str(number)))
                    work = partial(_prove, each, timeout, smt2, journal.file)
                    jobs.append(Job(each.name, None, work))
                with Progress() as progress, Watcher(journals):
                    run_jobs(jobs[::-1], progress, "Proving")
        except (_BudgetSpent, KeyboardInterrupt, SystemExit) as reason:
            stopped = reason
        why = "the budget was spent" if isinstance(stopped, _BudgetSpent) else "it was interrupted"
        outcomes = [
            getattr(job, "result", None) or (journal.so_far(why), None)
            for job, journal in zip(jobs, journals, strict=False)
        ]
    results: Sequence[Proofs] = [proofs for proofs, _ in outcomes]
    print_proofs(results, as_json=json)
    if certificate and outcomes and outcomes[0][1]:
        write_file(certificate, outcomes[0][1])
    if stopped:
        raise InputError(f"{why}: {budget:g} s") if isinstance(stopped, _BudgetSpent) else stopped
    if complete:
        raise typer.Exit(int(not all(proofs.complete for proofs in results)))
    verdicts = {verdict for proofs in results for verdict in proofs.verdicts}
    raise typer.Exit(int(not verdicts <= {"proved", "tested"}))


def _prepare(implementation: Implementation, certificate: Path | None, smt2: Path | None) -> None:
    say_what_was_bound(implementation)
    if certificate:
        inputs.note(*implementation.files_read())
        inputs.refuse_as_output(certificate)
    if smt2:
        exporting.refuse_to_lose_files(smt2, implementation.name)


@with_deep_stack
def _prove(
    implementation: Implementation,
    seconds: float,
    smt2: Path | None,
    journal: Path,
    on_step: Callable[[], None],
) -> tuple[Proofs, str | None]:
    """In a worker. Also gives the certificate."""
    tell = partial(add_news, journal)
    proofs, checker = attempt_proof(implementation, seconds, listener=tell, keeps_steps=bool(smt2))
    if smt2 and checker:
        tell("the SMT-LIB files")
        exporting.export(smt2, implementation.name, checker.steps or ())
    tell("")
    return proofs, certificates.written(checker.accepted) if checker else None


@contextlib.contextmanager
def _within(seconds: float | None) -> Iterator[None]:
    def spend(*_: object) -> None:
        raise _BudgetSpent

    signal.signal(signal.SIGALRM, spend)
    signal.setitimer(signal.ITIMER_REAL, min(seconds or 0, 1e8))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
