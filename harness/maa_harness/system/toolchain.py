"""Finding a C compiler, and building programs into the cache.

A program is kept under the compiler, the flags and what the preprocessor makes of its sources.
The preprocessor is asked every time, so a header counts wherever it is, however it is named, and
also when it has only now come to stand before another.
"""

import contextlib
import functools
import hashlib
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import msgspec

from maa_harness.system import inputs, store
from maa_harness.system.errors import InputError, SetupError
from maa_harness.system.stopping import run_tool, scratch_folder

_MAX_DIAGNOSTIC_LINES = 40
_PROGRAM, _RECIPE = "program", "recipe.json"
_FOR_THE_LINKER = ("-l", "-L", "-Wl,")
# Those that the preprocessor heeds show in its output.
_VARIABLES = ("COMPILER_PATH", "GCC_EXEC_PREFIX", "LIBRARY_PATH", "LD_RUN_PATH", "SDKROOT")
# The assembler reads these files, and does not say so.
_ASSEMBLER_INCLUDE = re.compile(rb'\.(?:incbin|include)(?:\s|\\t)*\\?"')


class BuildError(InputError):
    """The C compiler refused the sources."""


@dataclass(frozen=True)
class CCompiler:
    command: tuple[str, ...]
    version: str
    # The files that the command names: a wrapper can change while its version line does not.
    files: tuple[tuple[str, int, int], ...] = ()


class _Recipe(msgspec.Struct, frozen=True):
    sources: str  # A folder of the store.
    flags: tuple[str, ...]


def find_c_compiler() -> CCompiler:
    """$CC, else the first of cc, gcc and clang on the path, else the ziglang package."""
    if chosen := os.environ.get("CC", "").strip():
        return _identify(chosen)
    for name in ("cc", "gcc", "clang"):
        if shutil.which(name):
            return _identify(name)
    if importlib.util.find_spec("ziglang"):
        return _identify(shlex.join([sys.executable, "-m", "ziglang", "cc"]))
    raise SetupError("no C compiler found: install one, set CC, or run `pip install ziglang`")


def build_c(files: Mapping[str, str | bytes], flags: Sequence[str]) -> Path:
    """Build a program from `files` (name to content); those named *.c are compiled."""
    find_c_compiler()
    recipe = _Recipe(str(_stored(files)), tuple(flags))

    def fill(folder: Path) -> None:
        sources = Path(recipe.sources)
        _run(sources, [*_units(sources), *flags, "-o", str(folder / _PROGRAM)], folder.parent)
        (folder / _RECIPE).write_bytes(msgspec.json.encode(recipe))

    program = store.folder("programs", _key(recipe), fill) / _PROGRAM
    require_runnable(program)
    return program


def is_current(program: Path) -> bool:
    """Whether `build_c`, given the same files and flags again, would give this program."""
    if not (store.is_intact(program.parent) and os.access(program, os.X_OK)):
        return False
    recipe = _recipe_of(program)
    is_whole = store.is_intact(Path(recipe.sources))
    return is_whole and store.place_of("programs", _key(recipe)) == program.parent


def sources_of(program: Path) -> dict[str, bytes] | None:
    """The files from which `build_c` built a program. None if it is some other program."""
    if program.name != _PROGRAM or not store.is_intact(program.parent):
        return None
    folder = Path(_recipe_of(program).sources)
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def preprocess(
    files: Mapping[str, str | bytes], flags: Sequence[str], timeout: float | None = None
) -> bytes:
    """The translation units that `build_c` would compile. What they include is noted as input."""
    return _preprocess(_stored(files), flags, timeout)


def require_runnable(program: Path) -> None:
    """Raise if a program in the cache has its run bit, and still cannot be run."""
    if program.is_file() and program.stat().st_mode & 0o100 and not os.access(program, os.X_OK):
        raise SetupError(
            f"{program}: cannot be run: is its file system mounted `noexec`? "
            "Set MAA_CACHE to a folder where programs can run"
        )


@functools.cache
def _identify(line: str) -> CCompiler:
    try:
        first, *rest = shlex.split(line)
        # It is run in other folders.
        command = (os.path.abspath(first) if os.sep in first else first, *rest)
        done = subprocess.run([*command, "--version"], capture_output=True, check=True)
    except (OSError, ValueError, subprocess.CalledProcessError):
        raise SetupError(f"the C compiler `{line}` does not run") from None
    named = [os.path.realpath(shutil.which(word) or word.removeprefix("@")) for word in command]
    files = [(f, os.stat(f).st_size, os.stat(f).st_mtime_ns) for f in named if os.path.isfile(f)]
    version = done.stdout.decode(errors="replace").partition("\n")[0].strip()
    return CCompiler(command, version, tuple(files))


def _recipe_of(program: Path) -> _Recipe:
    return msgspec.json.decode(program.with_name(_RECIPE).read_bytes(), type=_Recipe)


def _stored(files: Mapping[str, str | bytes]) -> Path:
    contents = {name: it.encode() if isinstance(it, str) else it for name, it in files.items()}

    def fill(folder: Path) -> None:
        for name, data in contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)

    key = sorted((name, hashlib.sha256(data).digest()) for name, data in contents.items())
    return store.folder("sources", key, fill)


def _key(recipe: _Recipe) -> object:
    """If what the build would read cannot be known, no other build has this key."""
    with contextlib.suppress(BuildError):  # The build will say so better.
        text = _preprocess(Path(recipe.sources), recipe.flags)
        if not _ASSEMBLER_INCLUDE.search(text):
            variables = [os.environ.get(name) for name in _VARIABLES]
            return find_c_compiler(), variables, recipe, hashlib.sha256(text).digest()
    return uuid.uuid4()


def _preprocess(sources: Path, flags: Sequence[str], timeout: float | None = None) -> bytes:
    flags = [flag for flag in flags if not flag.startswith(_FOR_THE_LINKER)]
    text = b""
    with scratch_folder() as scratch:
        rule = scratch / "read.d"
        for unit in _units(sources):
            text += _run(sources, ["-E", "-MD", "-MF", str(rule), unit, *flags], scratch, timeout)
            read = _prerequisites(os.fsdecode(rule.read_bytes()) if rule.exists() else "")
            inputs.note(*(path for path in read if path.is_absolute()))
    return text


def _prerequisites(rule: str) -> list[Path]:
    """The files that a rule for `make` names."""
    words = re.findall(r"(?:\\[ #]|\S)+", rule.replace("\\\n", " ").partition(": ")[2])
    return [Path(re.sub(r"\\([ #])|\$(\$)", r"\1\2", word)) for word in words]


def _units(sources: Path) -> list[str]:
    return [f"./{path.relative_to(sources)}" for path in sorted(sources.rglob("*.c"))]


def _run(
    sources: Path, arguments: Sequence[str], scratch: Path, timeout: float | None = None
) -> bytes:
    command = [*find_c_compiler().command, "-I.", *arguments]
    try:
        # A compiler that is killed leaves its temporary files, so they go where ours do.
        done = run_tool(command, sources, {"TMPDIR": str(scratch)}, timeout)
    except subprocess.TimeoutExpired:
        raise BuildError(f"the C compiler was stopped after {timeout:g} seconds") from None
    if done.returncode != 0:
        lines = done.stderr.decode(errors="replace").splitlines()[:_MAX_DIAGNOSTIC_LINES]
        raise BuildError("\n".join(["the C compiler failed:", *lines]))
    return done.stdout
