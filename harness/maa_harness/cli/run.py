"""`maa run`: generate, build, check, measure and report."""

from pathlib import Path
from typing import Annotated

import typer

from maa_harness.cli import subjects as choice
from maa_harness.cli.options import Dialect, Folders, Generators
from maa_harness.cli.passed_over import noting_passed_over
from maa_harness.conformance.checking import Options
from maa_harness.conformance.subject import Subject
from maa_harness.generate.generator import default_names
from maa_harness.report import output, terminal
from maa_harness.report.console import print_line
from maa_harness.study import paper, pipeline
from maa_harness.study.entries import requiring_all
from maa_harness.study.model import GROUPS, group_of
from maa_harness.study.progress import Progress
from maa_harness.study.study_file import Study, read_study
from maa_harness.subjects.resolve import HowToRead
from maa_harness.system.process import stop_on_signals
from maa_harness.vectors import load_vectors


def command(
    names: choice.Names = None,
    out: Annotated[
        Path, typer.Option("--out", metavar="DIR", help="Where to write the report.")
    ] = Path("reports"),
    study_file: Annotated[
        Path | None,
        typer.Option("--study", metavar="FILE", help="Compare the subjects of a study file."),
    ] = None,
    quick: Annotated[
        bool,
        typer.Option("--quick", help="Fewer repeats, small time budgets, no proofs or mutants."),
    ] = False,
    everything: Annotated[
        bool, typer.Option("--all", help="Do the whole run, and add what is named to it.")
    ] = False,
    adapters: choice.Adapters = None,
    commands: choice.Commands = None,
    functions: choice.Functions = None,
    generators: Generators = None,
    folders: Folders = None,
    dialect: Dialect = None,
    vectors: choice.Vectors = None,
    messages: choice.Messages = None,
    strict: choice.Strict = False,
    require_all: choice.RequireAll = False,
    timeout: choice.Timeout = None,
    budget: choice.BudgetSeconds = None,
) -> None:
    """Generate, build, check and measure implementations, and write the report."""
    stop_on_signals()
    whole = everything or not (names or study_file)
    vector_set = noting_passed_over(load_vectors(vectors or (), messages))
    chosen = [*(default_names(generators or ()) if whole else ()), *(names or ())]
    how = HowToRead(folders or (), dialect)
    study = read_study(study_file, generators or (), how) if study_file else Study()
    if chosen or adapters or commands or functions:
        subjects = choice.choose_subjects(chosen, adapters, commands, functions, generators, how)
        study = study.joined_by(sorted(subjects, key=_place) if whole else subjects)
    choice.note_inputs(study.subjects)
    output.prepare_folder(out)
    options = Options(strict=strict, timeout=timeout, budget=budget)
    with Progress() as progress:
        report = pipeline.run(study, vector_set, options, progress, quick=quick, whole=whole)
        progress.stage("Writing the report")
    report = requiring_all(report) if require_all else report
    output.write_report(report, out)
    terminal.show(report)
    print_line(f"\nThe report is in {out / output.PAGE}")
    raise typer.Exit(report.exit_status)


def _place(subject: Subject) -> tuple[int, int]:
    """By group, and the paper's styles from the latest back."""
    if not (implementation := subject.implementation):
        return len(GROUPS) - 1, 0
    manifest = implementation.manifest
    group = group_of(implementation.built_in, manifest.style, manifest.translation_of)
    styles = list(paper.STYLES) if implementation.built_in else []
    return GROUPS.index(group), -styles.index(manifest.style) if manifest.style in styles else 0
