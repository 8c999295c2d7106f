"""From a NAME or PATH on the command line to an implementation."""

import dataclasses
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from maa_harness.compiler.front.languages import LANGUAGE_OF_SUFFIX
from maa_harness.generate.generator import (
    Generator,
    default_names,
    find_generator,
    is_generator,
)
from maa_harness.generate.output import File, as_file
from maa_harness.subjects.implementation import Implementation, load_implementation
from maa_harness.system import store
from maa_harness.system.errors import SetupError
from maa_harness.system.outputs import write_file


class HowToRead(NamedTuple):
    """The options that a bare FILE is read with."""

    include: Sequence[Path] = ()
    dialect: str | None = None


_AS_IT_IS = HowToRead()


def resolve(
    argument: str, added: Sequence[Path] = (), how: HowToRead = _AS_IT_IS
) -> Implementation:
    """A NAME is generated into the cache; a PATH is taken as it stands. A NAME wins a tie.

    `added` are folders of the user's own generators.
    """
    is_path = os.sep in argument or os.path.exists(argument) or _has_suffix(argument)
    if is_generator(argument, added) or not is_path:
        generator = find_generator(argument, added)
        found = load_implementation(_generated_folder(generator))
        return dataclasses.replace(
            found, argument=generator.name, built_in=not generator.added, generators=generator.added
        )
    if _has_suffix(argument) and not os.path.isdir(argument):
        return _of_bare_file(argument, how)
    if not os.path.isdir(argument):
        raise SetupError(
            f"{argument}: not a folder, nor a file that ends in {', '.join(LANGUAGE_OF_SUFFIX)}"
        )
    return load_implementation(Path(argument))


def resolve_all(
    arguments: Sequence[str], added: Sequence[Path] = (), how: HowToRead = _AS_IT_IS
) -> list[Implementation]:
    """These implementations or, given none, every generator's, each under a name of its own."""
    resolved = [resolve(argument, added, how) for argument in arguments or default_names(added)]
    found = {each.folder: each for each in resolved}.values()
    names = [each.name for each in found]
    return [
        each
        if each.built_in or each.generators or names.count(each.name) == 1
        else dataclasses.replace(each, name=os.path.join(os.curdir, each.argument))
        for each in found
    ]


def _has_suffix(argument: str) -> bool:
    return Path(argument).suffix.lower() in LANGUAGE_OF_SUFFIX


def _of_bare_file(argument: str, how: HowToRead) -> Implementation:
    from maa_harness.subjects.bare_file import BareFile  # Imported late: it needs the parsers.

    bare = BareFile.read(Path(argument), *how)
    bindings = bare.bindings()
    files = {name: as_file(text) for name, text in bare.files(None).items()}
    found = load_implementation(_stored(files, "bare", lambda: files))
    return dataclasses.replace(found, argument=argument, bindings=bindings)


def _generated_folder(generator: Generator) -> Path:
    if generator.added:
        # A user's template can include any file, so it is rendered each time, and the result
        # is its own key.
        files = _rendered(generator)
        return _stored(files, generator.output_folder, lambda: files)
    return _stored(None, generator.output_folder, lambda: _rendered(generator))


def _rendered(generator: Generator) -> dict[str, File]:
    # Imported late: a warm start needs neither jinja2 nor the vectors.
    from maa_harness.generate.render import render
    from maa_harness.vectors import shipped_vectors

    return {name: as_file(each) for name, each in render(generator, shipped_vectors()).items()}


def _stored(key: object, name: str, files: Callable[[], Mapping[str, File]]) -> Path:
    def fill(parent: Path) -> None:
        for path, file in files().items():
            write_file(parent / name / path, file.data, executable=file.executable)

    return store.folder("implementations", (name, key), fill) / name
