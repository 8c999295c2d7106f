"""`maa init`"""

import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from maa_harness.cli.options import Dialect, Folders
from maa_harness.subjects.bare_file import DRIVER, BareFile
from maa_harness.system.errors import SetupError
from maa_harness.system.outputs import write_file
from maa_harness.system.process import stop_on_signals


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A specification of the MAA.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. Default: beside FILE.")
    ] = None,
    folders: Folders = None,
    dialect: Dialect = None,
) -> None:
    """Write a manifest and a driver for a specification, to edit."""
    stop_on_signals()
    bare, folder = BareFile.read(file, folders or (), dialect), out or file.parent
    files = bare.files(folder)
    for name, text in files.items():
        if (path := folder / name).exists() and not (
            path.is_file() and path.read_bytes() == text.encode()
        ):
            raise SetupError(f"{path}: is there already; remove it, or give --out DIR")
    for name, text in files.items():
        if not (folder / name).exists():
            write_file(folder / name, text)
        print(f"wrote {folder / name}")
    if doubt := bare.doubt():
        print(f"{file}: {doubt}\nSettle `mac` in {folder / DRIVER}.", file=sys.stderr)
    # A folder with a generator's name would be taken for the generator.
    shown = str(folder) if folder.is_absolute() or str(folder).startswith(".") else f"./{folder}"
    print(f"Check it with: maa check {shlex.quote(shown)}")
