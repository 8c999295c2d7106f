"""`maa generate`"""

from pathlib import Path
from typing import Annotated

import typer

from maa_harness.cli.options import Generators
from maa_harness.generate import output
from maa_harness.generate.generator import find_generator, generator_folders, generator_names
from maa_harness.generate.render import render
from maa_harness.system.errors import InputError, SetupError
from maa_harness.vectors import shipped_vectors


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME]...", help="Such as lnt, or lnt:results=tuples. Default: all."
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write DIR/NAME/. Default: implementations."),
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; fail if anything would change.")
    ] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Overwrite files that were edited by hand.")
    ] = False,
    all_vectors: Annotated[
        bool,
        typer.Option(
            "--all-vectors", help="Put the derived vectors in each self-test, after the published."
        ),
    ] = False,
    generators: Generators = None,
) -> None:
    """Write the implementations from their templates and the vectors."""
    added = generators or ()
    chosen = [find_generator(name, added) for name in names or generator_names(added)]
    vectors = shipped_vectors()
    parent = out or output.default_folder()
    sources = {folder.resolve() for folder in generator_folders(added).values()}
    for each in chosen:
        if (folder := parent / each.output_folder).resolve() in sources:
            raise SetupError(f"{folder}: is a generator's own folder; choose another --out")
    plans = {
        parent / each.output_folder: output.changes(
            parent / each.output_folder, render(each, vectors, all_vectors=all_vectors)
        )
        for each in chosen
    }
    planned = [change for plan in plans.values() for change in plan]
    if check and planned:
        lines = [f"{change.path}: {change.state}" for change in planned]
        advice = "run the same `maa generate` without --check to bring them up to date"
        raise InputError("\n".join([*lines, advice]))
    output.apply(planned, force=force)
    for folder, plan in plans.items():
        print(f"{folder}: {'written' if plan else 'up to date'}")
