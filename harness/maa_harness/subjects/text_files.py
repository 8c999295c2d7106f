"""The files that a specification is made of: what it imports, and the C beside it."""

import contextlib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from maa_harness.compiler import front
from maa_harness.compiler.core.program import Specification
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import Source
from maa_harness.system import inputs
from maa_harness.system.errors import HarnessError

_FRONT_ENDS = Path(front.__file__).resolve().parent
_C_INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)[">]', re.MULTILINE)


@dataclass(frozen=True)
class TextFiles:
    """The paths are resolved. The libraries that ship with the compiler are left out."""

    specification: tuple[Path, ...] = ()
    external: tuple[Path, ...] = ()
    # Copies of the language's predefined libraries, found in an include folder.
    libraries: tuple[Path, ...] = ()


@with_deep_stack  # A recording is of one thread, so it starts in the one that parses.
def read_by(load: Callable[[], Specification]) -> tuple[Path, ...]:
    """Every file that is opened to load a text, as far as its first fault."""
    with inputs.recording() as read, contextlib.suppress(HarnessError):
        program = load().program
        _with_headers([*program.c_type_files, *program.c_function_files])
    # A process reads the shipped libraries only once, and they count as part of the harness.
    return tuple(dict.fromkeys(p for p in read if not p.resolve().is_relative_to(_FRONT_ENDS)))


def files_of(specification: Specification, include_folders: Sequence[Path]) -> TextFiles:
    paths = dict.fromkeys(Path(source.name).resolve() for source in specification.sources)
    read = [path for path in paths if path.is_file() and not path.is_relative_to(_FRONT_ENDS)]
    predefined = {path.name.casefold() for path in _FRONT_ENDS.glob("*/library/*")}
    folders = {folder.resolve() for folder in include_folders}
    libraries = [p for p in read if p.parent in folders and p.name.casefold() in predefined]
    program = specification.program
    return TextFiles(
        tuple(path for path in read if path not in libraries),
        _with_headers([*program.c_type_files, *program.c_function_files]),
        tuple(libraries),
    )


def _with_headers(c_files: Iterable[Path]) -> tuple[Path, ...]:
    found = list(dict.fromkeys(path.resolve() for path in c_files))
    for path in found:  # The list grows as it is read.
        for name in _C_INCLUDE.findall(Source.read(path).text):
            if (path.parent / name).is_file() and (path.parent / name).resolve() not in found:
                found.append((path.parent / name).resolve())
    return tuple(found)
