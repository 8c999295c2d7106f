"""Writing a file without harming what is there.

A plain file is replaced in one step by a finished copy with the same mode and owner. Where a copy
cannot stand in for it (it has other names, or an owner that we cannot give), it is rewritten in
place, and restored if that fails. Links are followed. Pipes, devices and open descriptors are
written through.
"""

import contextlib
import errno
import os
import re
import shutil
import stat
import sys
import uuid
from collections.abc import Iterable
from pathlib import Path

from maa_harness.system import inputs
from maa_harness.system.errors import SetupError

_MAX_LINKS = 40
_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)")


def write_file(
    path: Path, content: str | bytes, *, executable: bool = False, updates: bool = False
) -> None:
    """An input of the command is refused, unless the command's job is that it `updates` it."""
    data = content.encode() if isinstance(content, str) else content
    if not updates:
        inputs.refuse_as_output(path)
    try:
        if (descriptor := descriptor_of(path)) is not None:
            sys.stdout.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif path.exists() and not path.is_file():
            with path.open("wb") as stream:
                stream.write(data)
        else:
            _write_plain(Path(os.path.realpath(path)), data, executable)
    except OSError as error:
        raise SetupError(f"{path}: cannot write: {error.strerror}") from None


def descriptor_of(path: Path) -> int | None:
    """The open descriptor of this process that `path` leads to, as /dev/stdout leads to 1."""
    for _ in range(_MAX_LINKS):
        found = _DESCRIPTOR.fullmatch(os.path.join(os.path.realpath(path.parent), path.name))
        if found and found[1] in (None, str(os.getpid())):
            return int(found[2])
        if not os.path.islink(path):
            break
        path = path.parent / path.readlink()
    return None


def refuse_to_lose(paths: Iterable[Path], advice: str) -> None:
    """Raise if any of these, which are not ours, is a plain file with something in it."""
    if held := [path for path in paths if os.path.isfile(path) and os.path.getsize(path)]:
        lines = [f"{path}: would be lost, and `maa` did not write it" for path in held]
        raise SetupError("\n".join([*lines, f"nothing was written: {advice}"]))


def start_of(path: Path, size: int) -> bytes:
    """The first bytes of a plain file, by which to tell who wrote it. Empty for anything else."""
    with contextlib.suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return stream.read(size)
    return b""


def _write_plain(path: Path, data: bytes, executable: bool) -> None:
    try:
        old = path.stat()
    except FileNotFoundError:
        path.parent.mkdir(parents=True, exist_ok=True)
        _replace(path, data, 0o777 if executable else 0o666, None)
        return
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    if old.st_nlink > 1 or not _could_replace(path, data, old):
        _rewrite(path, data)
    mode = stat.S_IMODE(old.st_mode)
    # Whoever may read a program may run it.
    if executable and (runnable := mode | (mode & 0o444) >> 2) != mode:
        path.chmod(runnable)


def _could_replace(path: Path, data: bytes, old: os.stat_result) -> bool:
    try:
        _replace(path, data, 0o600, old)
    except OSError as error:
        # The owner is not ours to give, the folder is closed, or the file is a mount point.
        if error.errno not in (errno.EPERM, errno.EACCES, errno.EINVAL, errno.EROFS, errno.EBUSY):
            raise
        return False
    return True


def _replace(path: Path, data: bytes, mode: int, old: os.stat_result | None) -> None:
    scratch = path.with_name(f".maa-{uuid.uuid4().hex}")
    stream = open(os.open(scratch, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb")  # noqa: SIM115
    try:
        with stream:
            stream.write(data)
        if old:
            os.chown(scratch, old.st_uid, old.st_gid)
            shutil.copystat(path, scratch)  # With the mode come access lists, and the old time.
            os.utime(scratch)
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def _rewrite(path: Path, data: bytes) -> None:
    def put(content: bytes) -> None:
        with path.open("r+b") as stream:
            stream.write(content)
            stream.truncate()

    before = path.read_bytes()
    try:
        put(data)
    except BaseException:
        put(before)
        raise
