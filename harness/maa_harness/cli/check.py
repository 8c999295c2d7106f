"""`maa check`"""

import contextlib
import dataclasses
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Annotated, Any

import typer

from maa_harness.cli import subjects as shared
from maa_harness.cli.options import Dialect, Folders, Generators
from maa_harness.cli.passed_over import noting_passed_over
from maa_harness.conformance import checking, selection
from maa_harness.conformance.known_failures import KnownFailures
from maa_harness.conformance.results import SubjectResult
from maa_harness.conformance.subject import Subject
from maa_harness.faults.diagnosed_check import examine
from maa_harness.report import terminal
from maa_harness.report.as_json import to_json
from maa_harness.report.as_junit import to_junit
from maa_harness.study.entries import of_checks, requiring_all
from maa_harness.study.progress import Progress
from maa_harness.subjects.resolve import HowToRead
from maa_harness.system import inputs
from maa_harness.system.errors import HarnessError, SetupError
from maa_harness.system.outputs import start_of, write_file
from maa_harness.system.process import stop_on_signals
from maa_harness.system.workers import usable_cores
from maa_harness.vectors import Case, load_vectors
from maa_harness.vectors.requests import case_of_requests


def _cases_option(name: str, metavar: str | None, text: str, **limits: Any) -> Any:
    return typer.Option(name, metavar=metavar, help=text, rich_help_panel=shared.CASES, **limits)


_Ids = Annotated[list[str] | None, _cases_option("--id", "ID", "Only these; * is a wildcard.")]
_Tags = Annotated[list[str] | None, _cases_option("--tag", "TAG", "Only those with this tag.")]
_List = Annotated[bool, _cases_option("--list", None, "Show their ids and tags, and stop.")]
_Random = Annotated[
    int,
    _cases_option("--random", "N", "Add N random ones.", min=0, max=selection.MAX_RANDOM_CASES),
]
_Seed = Annotated[int, _cases_option("--seed", "SEED", "The seed for --random.", min=0)]
_Replay = Annotated[
    list[str] | None, _cases_option("--replay", "'REQUEST'", "Only these requests, in order.")
]
_Known = Annotated[
    Path | None, _cases_option("--known-failures", "FILE", "Those that are expected to fail.")
]
_Update = Annotated[
    bool, _cases_option("--update-known-failures", None, "Make that file match this run.")
]


def command(
    names: shared.Names = None,
    adapters: shared.Adapters = None,
    commands: shared.Commands = None,
    functions: shared.Functions = None,
    generators: Generators = None,
    folders: Folders = None,
    dialect: Dialect = None,
    json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    strict: shared.Strict = False,
    require_all: shared.RequireAll = False,
    no_places: Annotated[
        bool, typer.Option("--no-places", help="Do not look for the wrong line of a specification.")
    ] = False,
    timeout: shared.Timeout = None,
    budget: shared.BudgetSeconds = None,
    vectors: shared.Vectors = None,
    messages: shared.Messages = None,
    ids: _Ids = None,
    tags: _Tags = None,
    list_cases: _List = False,
    random: _Random = 0,
    seed: _Seed = 0,
    replay: _Replay = None,
    known_failures: _Known = None,
    update_known_failures: _Update = False,
) -> None:
    """Judge implementations, ours or yours, against the vectors."""
    loaded = noting_passed_over(load_vectors(vectors or (), messages))
    drawn = selection.random_cases(random, seed, loaded.parameters)
    everything = [*loaded.cases, *drawn]
    # Random cases were asked for in their own right, so only an id narrows them.
    wanted_tags = [*tags, "random"] if tags and drawn and not ids else tags or []
    cases = selection.select(everything, ids or (), wanted_tags)
    if replay:
        cases = [case_of_requests(replay, loaded.parameters)]
    if list_cases:
        width = max(len(case.id) for case in cases)
        for case in cases:
            print(f"{case.id:{width}}  {' '.join(selection.tags_of(case))}")
        return

    stop_on_signals()
    how = HowToRead(folders or (), dialect)
    subjects = shared.choose_subjects(names, adapters, commands, functions, generators, how)
    options = checking.Options(strict, timeout, budget, finds_places=not no_places)
    if update_known_failures and (not known_failures or len(subjects) != 1):
        raise SetupError("--update-known-failures needs --known-failures FILE, and one subject")
    if junit or update_known_failures:
        shared.note_inputs(subjects)
    if known_failures and update_known_failures:
        inputs.refuse_as_output(known_failures)
    if junit:
        inputs.note(*filter(None, [known_failures]))
        inputs.refuse_as_output(junit)
    if known_failures:
        known = KnownFailures(known_failures, {})
        if start_of(known_failures, 1) or not update_known_failures:
            known = KnownFailures.read(known_failures, {case.id for case in everything})
        if update_known_failures:
            known = known.updated(
                _examine_all(subjects, cases, dataclasses.replace(options, perseveres=True))[0]
            )
        options = dataclasses.replace(options, known_failures=known)

    report = of_checks(_examine_all(subjects, cases, options), cases)
    report = requiring_all(report) if require_all else report
    if json:
        print(to_json(report), end="")
    else:
        terminal.show(report)
    if junit:
        write_file(junit, to_junit(report))
    raise typer.Exit(report.exit_status)


def _examine_all(
    subjects: Sequence[Subject], cases: Sequence[Case], options: checking.Options
) -> list[SubjectResult]:
    with Progress() as progress, ThreadPoolExecutor(usable_cores()) as pool:
        built = progress.task("building", len(subjects))

        def build(subject: Subject) -> None:
            with contextlib.suppress(HarnessError):  # It comes up again in the subject's result.
                subject.prepare()
            built()

        def judge(subject: Subject) -> SubjectResult:
            return examine(subject, cases, options, progress.task(subject.name, len(cases)))

        # Every build comes first: compiling in Python would slow the subjects that are timed.
        list(pool.map(build, subjects))
        # The slow start first, so that the run does not end with one of them on its own.
        judging = {each: pool.submit(judge, each) for each in sorted(subjects, key=_is_quick)}
        return [judging[subject].result() for subject in subjects]


def _is_quick(subject: Subject) -> bool:
    implementation = subject.implementation
    return not (implementation and implementation.manifest.is_slow)
