"""What somebody else's build read outside its folder, as `strace` saw it.

A build may be any program, so only the system can say. Every path that it opened, ran or looked
for counts, found or not: that covers its compilers, their headers and libraries, and a file that
would now be found first.
"""

import codecs
import functools
import os
import re
import stat
import subprocess
from collections.abc import Iterable
from pathlib import Path

# With -D the build is our own child, so that a daemon which it leaves is not waited for.
_STRACE = ("strace", "-D", "-f", "-qq", "-y", "--seccomp-bpf", "-e", "trace=%file,fchdir,connect")
_CALL = re.compile(r"\d+ +(\w+)\((.*)")
_FIRST_PATH = re.compile(r'(?:\w+<((?:\\.|[^>\\])*)>)?(?:, )?(?:"((?:\\.|[^"\\])*)")?')
_WRITES = re.compile(r'^(?:creat|mkdir|rmdir|unlink)|", O_WRONLY')
_NOT_FILES = ("/proc/", "/sys/", "/dev/")
_ABSENT, _FOLDER, _LISTED = "absent", "folder", "listed"


def tracing_command(log: Path) -> tuple[str, ...]:
    """What to put before a command. Empty if builds cannot be traced here."""
    return (*_STRACE, "-o", str(log)) if _can_trace() else ()


def read_outside(log: Path, copy: Path, own: Path, started_ns: int) -> dict[str, str] | None:
    """The state of each path that a build in `copy` read, but for those under `own`.

    None if that is not known: it was not traced, it talked to a server that may have read for it,
    or a file changed under it.
    """
    try:
        lines = log.read_text(encoding="latin-1").splitlines()
    except OSError:
        return None
    places, read, listed, written = {str(copy)}, set[str](), set[str](), set[str]()
    for call in filter(None, map(_CALL.match, lines)):
        if call[1] == "connect":
            if not re.search(r"= -1 (ENOENT|ECONNREFUSED)|/nscd/", call[2]):
                return None
        elif found := _FIRST_PATH.match(call[2]):
            base, name = (_unescaped(each or "") for each in found.groups())
            if not name and call[1] != "fchdir":
                continue  # About a descriptor, whose opening was seen.
            # Some calls do not show the working folder: it is one of those that were entered.
            paths = {os.path.join(each, name) for each in ([base] if base else places)}
            if call[1] in ("chdir", "fchdir"):
                places |= set(map(os.path.realpath, filter(os.path.isdir, paths)))
            is_write = _WRITES.search(f"{call[1]}({call[2]}")
            written.update(paths if is_write or '", O_RDWR' in call[2] else ())
            read.update(() if is_write else paths)
            listed.update(paths if call[1].startswith("open") and "O_PATH" not in call[2] else ())
    states = {}
    for path in _outside(read, own):
        states[path] = _state(path, path in listed)
        if path not in written and os.path.isfile(path) and os.stat(path).st_ctime_ns > started_ns:
            return None
    return states or None


def is_unchanged(states: dict[str, str]) -> bool:
    return all(_state(path, was.startswith(_LISTED)) == was for path, was in states.items())


@functools.cache
def _can_trace() -> bool:
    try:
        done = subprocess.run([*_STRACE, "true"], capture_output=True, timeout=30, check=False)
    except (OSError, subprocess.SubprocessError):
        return False
    return done.returncode == 0 and b"execve(" in done.stderr


def _outside(paths: Iterable[str], own: Path) -> list[str]:
    """A link that the build made can lead out of its folder."""
    files = (path for path in paths if not f"{os.path.normpath(path)}/".startswith(_NOT_FILES))
    return [
        path for path in files if not Path(os.path.realpath(path)).is_relative_to(own.resolve())
    ]


def _state(path: str, is_listed: bool) -> str:
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            return f"{_LISTED} {sorted(os.listdir(path))!a}" if is_listed else _FOLDER
    except OSError:
        return _ABSENT
    # No program can set the time of the last change, as it can that of the last write.
    return f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _unescaped(text: str) -> str:
    return os.fsdecode(codecs.decode(text, "unicode_escape").encode("latin-1"))
