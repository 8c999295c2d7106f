"""Rebuilding the files under vectors/derived/. No other file is ever written."""

from collections.abc import Iterable
from pathlib import Path

from maa_harness.system import files, outputs
from maa_harness.system.errors import InputError
from maa_harness.vectors.derive import arithmetic, contents, keys, leaks, lengths
from maa_harness.vectors.derive.consensus import Consensus
from maa_harness.vectors.document import MAX_FILE_BYTES, read_document
from maa_harness.vectors.json_schema import json_schema
from maa_harness.vectors.loading import load_documents, vector_files
from maa_harness.vectors.model import Origin
from maa_harness.vectors.reference import Reference
from maa_harness.vectors.writing import vector_file

DERIVED = "derived"
SCHEMA_FILE = "schema.json"

# Roughly by growing cost, so that a time budget cuts off as few cases as it can.
FAMILIES = (
    arithmetic.FAMILY,
    contents.PADDING,
    keys.PRELUDE,
    keys.PATTERNS,
    contents.BYTES,
    leaks.FAMILY,
    lengths.SEGMENTS,
    lengths.COUNTERS,
    lengths.LIMITS,
)

_NOTICE = "Written by `maa vectors regenerate`: do not edit."


def regenerated(folder: Path, consensus: Consensus) -> dict[Path, str | None]:
    """What each generated file in the vectors `folder` should hold, or None if it should go."""
    _confirm_published(folder, consensus)
    reference = Reference(consensus.parameters)
    wanted: dict[Path, str | None] = dict.fromkeys(_written_before(folder / DERIVED))
    for number, family in enumerate(FAMILIES, start=1):
        fields: dict[str, str | list[str]] = {
            "source": f"Derived for {family.name}",
            "origin": Origin.DERIVED.value,
            "confirmed_by": list(consensus.implementations),
            "tags": [family.name],
            "for": family.purpose,
        }
        cases = map(consensus.complete, family.drafts(reference))
        path = folder / DERIVED / f"{number}-{family.name}.yaml"
        wanted[path] = f"# {_NOTICE}\n#\n" + vector_file(cases, fields, family.method)
    wanted[folder / SCHEMA_FILE] = json_schema()
    return wanted


def differing(wanted: dict[Path, str | None]) -> list[Path]:
    return [path for path, text in wanted.items() if _held(path) != (text and text.encode())]


def update(wanted: dict[Path, str | None], paths: Iterable[Path]) -> None:
    for path in paths:
        if (text := wanted[path]) is None:
            path.unlink()
        else:
            outputs.write_file(path, text, updates=True)


def _confirm_published(folder: Path, consensus: Consensus) -> None:
    paths = [path for path in vector_files(folder) if folder / DERIVED not in path.parents]
    cases = load_documents(map(read_document, paths), []).cases
    published = [case for case in cases if case.origin is Origin.PUBLISHED]
    if objections := consensus.objections(published):
        heading = "nothing was written: the implementations contradict a published value"
        raise InputError("\n".join([*objections, heading]))


def _written_before(folder: Path) -> list[Path]:
    start = f"# {_NOTICE}".encode()
    return [
        path for path in sorted(folder.glob("*.yaml")) if (_held(path) or b"").startswith(start)
    ]


def _held(path: Path) -> bytes | None:
    return files.read_bytes(path, MAX_FILE_BYTES) if path.exists() else None
