"""A manifest's `build`: run once, in a cached copy of the folder.

The cache has an entry for each state of the folder and of the build tool. Under the entry's lock,
the folder is copied to a new place in the entry and built there. The copy never moves, because a
build may write its own path into what it makes. A record is written last, so a build that failed
or was interrupted is never used. It holds what the build read outside the folder (`build_trace`).
A user's build is used again only if that is known, and unchanged.
"""

import contextlib
import hashlib
import os
import re
import shlex
import shutil
import stat
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import msgspec

from maa_harness.conformance.engines import build_trace
from maa_harness.subjects.implementation import Implementation
from maa_harness.system import inputs, locations, stopping, store
from maa_harness.system.errors import InputError, SetupError
from maa_harness.system.process import Process
from maa_harness.system.wording import printable

BUILD_SECONDS = 600.0

_KEPT_OUTPUT_BYTES = 1 << 16
_LINES_SHOWN_AT_EACH_END = 20
_VERSION_SECONDS = 20
# An outdated build stays this long, for a command that may still be running it.
_GRACE_SECONDS = 6 * 3600
_BUILD_VARIABLE = re.compile(r"CC|CXX|.*(PATH|FLAGS|HOME|ROOT|OPTS|OPTIONS|LIBS|TOOLCHAIN)")
# Launchers such as rustup stay the same file when the compiler behind them changes, so these
# tools are asked. An unknown tool is not: it might take the question for an order to build.
_VERSION_ARGUMENT = {
    **dict.fromkeys(("cc", "c++", "gcc", "g++", "clang", "clang++", "make"), "--version"),
    **dict.fromkeys(("cargo", "rustc", "ghc", "ocamlopt", "javac", "swiftc", "gm2"), "--version"),
    **dict.fromkeys(("go", "zig"), "version"),
}


class Build(msgspec.Struct, frozen=True):
    folder: str
    tool: str  # The build tool's version line, if it is known.
    seconds: float
    # The size and mode of each file that the build left, to tell if one is cut, gone or changed.
    left: dict[str, tuple[int, int]]
    outside: dict[str, str] | None  # The state of what it read elsewhere, if that is known.


def built_copy(implementation: Implementation) -> Build:
    """The time is that of the one real build."""
    source, tool = implementation.folder, implementation.manifest.build[0]
    try:
        paths = [path.relative_to(source) for path in _contents(source)]
        version = _version(tool)
        variables = sorted(it for it in os.environ.items() if _BUILD_VARIABLE.fullmatch(it[0]))
        states = [(path, _state(source / path)) for path in paths]
        key = implementation.manifest.build, _identity(tool), version, variables, states
        entry = store.place_of("builds", key)
        entry.mkdir(parents=True, exist_ok=True)
        with store.locked(entry):
            build = store.recall("build-records", key, Build)
            if not (build and _is_current(build, entry)):
                build = _build(implementation, paths, entry, version)
                store.keep("build-records", key, build)
        inputs.note(*map(Path, filter(os.path.isfile, build.outside or ())))
        return build
    except OSError as error:
        raise SetupError(
            f"{error.filename or source}: cannot make a copy to build in: {error.strerror}"
        ) from None


def _contents(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """Links are followed, so that the copy has none through which a build could write."""
    above = (*above, folder.resolve())
    for path in sorted(folder.iterdir()):
        if path.is_file():
            yield path
        elif path.is_dir() and path.name not in (".git", "__pycache__"):
            target = path.resolve()
            if target != locations.cache() and not any(p.is_relative_to(target) for p in above):
                yield path
                yield from _contents(path, above)


def _state(path: Path) -> tuple[str, bool] | None:
    if path.is_dir():
        return None
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest(), os.access(path, os.X_OK)


def _identity(tool: str) -> tuple[str, int, int] | None:
    """None for a script of the folder, which the folder's state covers."""
    if (os.sep in tool and not os.path.isabs(tool)) or not (found := shutil.which(tool)):
        return None
    status = os.stat(found)
    return os.path.realpath(found), status.st_size, status.st_mtime_ns


def _version(tool: str) -> str:
    if tool not in _VERSION_ARGUMENT:
        return ""
    with contextlib.suppress(OSError, subprocess.SubprocessError):
        printed = subprocess.check_output(
            [tool, _VERSION_ARGUMENT[tool]],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            timeout=_VERSION_SECONDS,
        )
        return printable(printed.decode(errors="replace").partition("\n")[0].strip())
    return ""


def _is_current(build: Build, entry: Path) -> bool:
    if Path(build.folder).parent.parent != entry or not os.path.isdir(build.folder):
        return False
    try:
        now = [(os.stat(path), *was) for path, was in build.left.items()]
    except OSError:
        return False
    is_whole = all(it.st_size >= size and it.st_mode == mode for it, size, mode in now)
    return is_whole and build.outside is not None and build_trace.is_unchanged(build.outside)


def _build(implementation: Implementation, paths: list[Path], entry: Path, version: str) -> Build:
    for outdated in entry.glob("attempt-*"):
        if time.time() - outdated.stat().st_mtime > _GRACE_SECONDS:
            shutil.rmtree(outdated, ignore_errors=True)
    # A new place each time: the build of a harness that was killed may still be writing.
    attempt = Path(tempfile.mkdtemp(prefix="attempt-", dir=entry))
    copy, log = attempt / implementation.folder.name, entry / f"{attempt.name}.trace"
    is_done = False

    def tidy() -> None:
        log.unlink(missing_ok=True)
        if not is_done:
            shutil.rmtree(attempt, ignore_errors=True)

    with stopping.undoing(tidy):
        _copy(implementation.folder, paths, copy)
        # Ours read nothing but their folder and their compiler's own files.
        tracer = () if implementation.built_in else build_trace.tracing_command(log)
        started = time.time_ns()
        try:
            _run(implementation.manifest.build, copy, tracer)
        except InputError as error:
            if not (tracer and "ptrace" in str(error)):  # LeakSanitizer, for one, objects to it.
                raise
            log.unlink()
            _run(implementation.manifest.build, copy, ())
        seconds = (time.time_ns() - started) / 1e9
        made = {str(path): path.stat() for path in copy.rglob("*") if path.is_file()}
        left = {path: (status.st_size, status.st_mode) for path, status in made.items()}
        traced = build_trace.read_outside(log, copy, entry, started)
        is_done = True
    return Build(str(copy), version, seconds, left, {} if implementation.built_in else traced)


def _copy(source: Path, paths: list[Path], copy: Path) -> None:
    copy.mkdir()
    for path in paths:
        if (source / path).is_dir():
            (copy / path).mkdir()
        else:
            shutil.copy2(source / path, copy / path)
            (copy / path).chmod((copy / path).stat().st_mode | stat.S_IWUSR)


def _run(words: tuple[str, ...], folder: Path, tracer: tuple[str, ...]) -> None:
    # Makefiles read PWD, which would otherwise name the folder that the user is in.
    command = (*tracer, "env", f"PWD={folder}", *words)
    deadline = time.monotonic() + BUILD_SECONDS
    output = b""
    with contextlib.closing(Process(command, str(folder), _KEPT_OUTPUT_BYTES)) as process:
        process.end_input()
        while time.monotonic() < deadline and (piece := process.receive(deadline)):
            output = (output + piece)[-_KEPT_OUTPUT_BYTES:]
        status = process.exit_status(deadline - time.monotonic())
        output += process.log()
    if status is None:
        outcome = f"was stopped at the limit of {BUILD_SECONDS:g} seconds"
    elif status:
        outcome = f"failed with status {status}" if status > 0 else f"died of signal {-status}"
    else:
        return
    lines = printable(output.decode(errors="replace").expandtabs()).splitlines()
    if len(lines) > 2 * _LINES_SHOWN_AT_EACH_END:
        lines[_LINES_SHOWN_AT_EACH_END:-_LINES_SHOWN_AT_EACH_END] = ["..."]
    heading = f"the build `{shlex.join(words)}` {outcome}"
    raise InputError("\n".join([heading, *(line[:300] for line in lines)]))
