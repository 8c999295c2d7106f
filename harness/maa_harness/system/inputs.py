"""A ledger of the files that this process has read.

It serves twice: no output may replace one of them, and a cached result is keyed on them.
"""

import contextlib
import os
import stat
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

from maa_harness.system.errors import InputError

_read: set[Path] = set()
_recordings: ContextVar[tuple[list[Path], ...]] = ContextVar("recordings", default=())


def note(*paths: Path) -> None:
    """Enter files that the command reads, itself or through another program."""
    for path in map(Path.absolute, paths):
        _read.add(path)
        for recorded in _recordings.get():
            recorded.append(path)


@contextlib.contextmanager
def recording() -> Iterator[list[Path]]:
    """Collect what this thread notes meanwhile."""
    recorded: list[Path] = []
    token = _recordings.set((*_recordings.get(), recorded))
    try:
        yield recorded
    finally:
        _recordings.reset(token)


def refuse_as_output(output: Path) -> None:
    """Raise if `output` is an input, by whatever name: a link, a hard link or another spelling."""
    if identity := identity_of(output):
        for path in list(_read):
            if identity_of(path) == identity:
                same = "" if path == output.absolute() else f"the same file as {path}, "
                raise InputError(
                    f"{output}: is {same}an input of this command; choose another name"
                )


def identity_of(path: Path) -> tuple[int, int] | str | None:
    """Equal for two names of one plain file, present or to come. None for a pipe or a device."""
    try:
        status = path.stat()
    except OSError:
        return os.path.realpath(path)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
