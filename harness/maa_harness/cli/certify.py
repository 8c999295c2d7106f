"""`maa certify`."""

from pathlib import Path
from typing import Annotated

import typer

from maa_harness.cli.options import Dialect, Folders, Generators
from maa_harness.cli.proofs import print_proofs
from maa_harness.cli.subjects import say_what_was_bound
from maa_harness.maa import MAX_BLOCKS
from maa_harness.prove.certificates import certify
from maa_harness.subjects.resolve import HowToRead, resolve


def command(
    subject: Annotated[str, typer.Argument(metavar="NAME|PATH|FILE", show_default=False)],
    certificate: Annotated[
        Path, typer.Argument(metavar="CERTIFICATE", help="From `maa prove --certificate`.")
    ],
    json: Annotated[bool, typer.Option("--json", help="Print JSON instead.")] = False,
    generators: Generators = None,
    folders: Folders = None,
    dialect: Dialect = None,
) -> None:
    """Check a certificate against a text, with no search for a proof, and print what it proves.

    The exit status is 0 only if that is the MAC for 1 to 999,999 blocks or more.
    """
    implementation = resolve(subject, generators or (), HowToRead(folders or (), dialect))
    say_what_was_bound(implementation)
    proofs, is_assumed = certify(implementation, certificate)
    print_proofs([proofs], as_json=json)
    high = proofs.mac_lengths[1] if isinstance(proofs.mac_lengths, tuple) else 0
    raise typer.Exit(int(is_assumed or high < MAX_BLOCKS - 1))
