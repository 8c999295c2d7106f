"""Bringing a folder up to date with a generator, without losing anyone's edits."""

import hashlib
import os
import stat
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

import msgspec
import yaml

from maa_harness.system import inputs, locations
from maa_harness.system.errors import InputError, SetupError
from maa_harness.system.files import read_bytes
from maa_harness.system.outputs import write_file
from maa_harness.yaml_files import read_settings

# What was last written to the folder: a file that no longer matches was edited by hand.
RECORD = ".generated.yaml"

_MAX_FILE_BYTES = 64_000_000


class _Record(msgspec.Struct, forbid_unknown_fields=True):
    format: Literal[1]
    sha256: dict[str, str]


class File(NamedTuple):
    """The content of a file that is not just text: it is copied byte for byte, or executable."""

    data: bytes
    executable: bool = False


def as_file(content: str | File) -> File:
    return File(content.encode()) if isinstance(content, str) else content


def is_executable(path: Path) -> bool:
    return bool(path.stat().st_mode & stat.S_IXUSR)


@dataclass(frozen=True)
class Change:
    path: Path
    content: bytes | None  # None when the generator no longer makes this file.
    state: Literal["missing", "out of date", "edited by hand", "no longer generated"]
    executable: bool = False


def default_folder() -> Path:
    """`implementations` at the top of the checkout when we are inside it, otherwise here."""
    checkout = locations.checkout()
    top = checkout if checkout and Path.cwd().is_relative_to(checkout) else Path.cwd()
    return Path(os.path.relpath(top / "implementations"))


def changes(folder: Path, files: Mapping[str, str | File]) -> list[Change]:
    """What must be written or removed for `folder` to hold `files`."""
    recorded = _read_record(folder)
    wanted = {name: as_file(content).data for name, content in files.items()}
    programs = {name for name, content in files.items() if as_file(content).executable}
    record = {"format": 1, "sha256": {name: _sha256(wanted[name]) for name in wanted}}
    wanted[RECORD] = yaml.safe_dump(record).encode()
    found = []
    for name in [*(recorded.keys() - wanted.keys()), *wanted]:
        path, content = folder / name, wanted.get(name)
        present = _held(path)
        executable = name in programs
        if present == content:
            if executable and not is_executable(path):
                found.append(Change(path, content, "out of date", executable))
            continue
        if present is None:
            found.append(Change(path, content, "missing", executable))
        elif _sha256(present) != recorded.get(name) and not _is_record(path, recorded):
            found.append(Change(path, content, "edited by hand", executable))
        else:
            state: Literal["out of date", "no longer generated"]
            state = "no longer generated" if content is None else "out of date"
            found.append(Change(path, content, state, executable))
    return found


def apply(planned: list[Change], *, force: bool = False) -> None:
    """Make all of the changes or, if one would lose an edit, none."""
    edited = [change for change in planned if change.state == "edited by hand"]
    if edited and not force:
        lines = [f"{change.path}: edited by hand" for change in edited]
        advice = "nothing was written: keep a copy of the edits, then pass --force to overwrite"
        raise InputError("\n".join([*lines, advice]))
    for change in planned:
        if change.path.name != RECORD:
            inputs.refuse_as_output(change.path)
    for change in planned:
        if change.content is None:
            change.path.unlink()
        else:
            write_file(change.path, change.content, executable=change.executable, updates=True)


def edited_files(folder: Path) -> list[Path]:
    return [
        folder / name
        for name, digest in _read_record(folder).items()
        if (folder / name).is_file() and _sha256(_held(folder / name) or b"") != digest
    ]


def _read_record(folder: Path) -> dict[str, str]:
    """Without a readable record, every file that differs counts as edited."""
    if not os.path.isfile(folder / RECORD):
        return {}
    try:
        digests = read_settings(folder / RECORD, _Record).sha256
    except (SetupError, InputError):
        return {}
    inside = folder.resolve()
    return {
        name: digest
        for name, digest in digests.items()
        if (folder / name).resolve().is_relative_to(inside)
    }


def _is_record(path: Path, recorded: Mapping[str, str]) -> bool:
    """A damaged record is ours to replace, but not somebody's file that a link leads to."""
    is_linked = path.is_symlink() or path.stat().st_nlink > 1
    return path.name == RECORD and bool(recorded or not is_linked)


def _held(path: Path) -> bytes | None:
    """A pipe or a device holds nothing that could be lost, and reading it might never end."""
    is_there = os.path.isfile(path) or os.path.isdir(path)
    return read_bytes(path, _MAX_FILE_BYTES, is_input=False) if is_there else None


def _sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
