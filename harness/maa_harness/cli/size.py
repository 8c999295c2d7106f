"""`maa size`: the lines, tokens and structure of a file or an implementation."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import msgspec
import typer

from maa_harness.cli.options import Generators
from maa_harness.generate.generator import is_generator
from maa_harness.measure.records import FileSize, Structure
from maa_harness.measure.size import measure_file, measure_implementation
from maa_harness.report import tables
from maa_harness.report.console import print_notes, print_table
from maa_harness.subjects.resolve import resolve
from maa_harness.system.process import stop_on_signals


def command(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE|NAME|PATH...",
            help="Files, generators, or folders with a manifest.",
            show_default=False,
        ),
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    include: Annotated[
        list[Path] | None,
        typer.Option("-I", metavar="DIR", help="Look for imported files here too."),
    ] = None,
    generators: Generators = None,
) -> None:
    """Count lines and tokens, without blank lines, comments or libraries."""
    stop_on_signals()
    sizes = [_measure(name, include or (), generators or ()) for name in files]
    if as_json:
        print(json.dumps([_flat(size) for size in sizes], indent=2))
    else:
        print_table(tables.of_files(sizes))
        print_notes(f"{size.file}: {size.note}" for size in sizes if size.note)


def _measure(name: str, include: Sequence[Path], added: Sequence[Path]) -> FileSize:
    """An implementation is one row: its specification, counted as the report counts it."""
    if os.path.isfile(name) or not (is_generator(name, added) or os.path.isdir(name)):
        return measure_file(name, include)
    size = measure_implementation(resolve(name, added))
    return FileSize(
        name,
        size.specification + size.unreached,
        size.tokens.specification + size.tokens.unreached,
        size.structure,
        size.external,
        size.external_share,
        specification=size.specification,
        unreached=size.unreached,
    )


def _flat(size: FileSize) -> dict[str, object]:
    fields = msgspec.to_builtins(size)
    structure = fields.pop("structure") or dict.fromkeys(Structure.__struct_fields__)
    return {**fields, **structure}
