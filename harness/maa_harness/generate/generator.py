"""Finding generators, and choosing one with its options: `lnt:results=tuples`."""

import difflib
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import msgspec

from maa_harness.generate.manifest import MANIFEST, Description, Manifest
from maa_harness.system import locations
from maa_harness.system.errors import SetupError
from maa_harness.yaml_files import read_settings

_Values = Annotated[tuple[str, ...], msgspec.Meta(min_length=1)]


class GeneratorManifest(Description, frozen=True, kw_only=True):
    options: dict[str, _Values] = msgspec.field(default_factory=dict)  # Each default is first.


@dataclass(frozen=True)
class Generator:
    """A generator with a value for each of its options."""

    folder: Path
    manifest: GeneratorManifest
    options: dict[str, str]
    added: tuple[Path, ...] = ()  # The folders of `--generators`, as given. Empty for a built-in.

    @property
    def name(self) -> str:
        """The shortest NAME that selects it."""
        changed = ",".join(
            f"{option}={value}"
            for option, value in self.options.items()
            if value != self.manifest.options[option][0]
        )
        return f"{self.folder.name}:{changed}" if changed else self.folder.name

    @property
    def output_folder(self) -> str:
        return self.name.translate(str.maketrans(":=,", "---"))

    def output_manifest(self) -> Manifest:
        chosen: dict[str, Any] = {"name": self.name, "options": self.options}
        return Manifest(**msgspec.structs.asdict(self.manifest) | chosen)


def generator_folders(added: Sequence[Path] = ()) -> dict[str, Path]:
    """The folder of each generator, by name: the built-in ones, then those in `added`."""
    built_in = {folder.name: folder for folder in _subfolders(locations.shipped("generators"))}
    found = dict(built_in)
    for folder in (each for root in added for each in _generators_in(root)):
        name = folder.name
        if not re.fullmatch(r"\w[\w.+-]*", name):
            raise SetupError(
                f"{folder}: a generator's name is its folder's, and may hold only letters, "
                "digits and `_.+-`; rename the folder"
            )
        if not found.setdefault(name, folder).samefile(folder):
            other = "a built-in generator" if name in built_in else found[name]
            raise SetupError(
                f"{folder}: `{name}` is already the name of {other}; rename the folder"
            )
    return found


def _generators_in(root: Path) -> list[Path]:
    """Those in its subfolders, or `root` itself if it is a generator."""
    if not os.path.isdir(root):
        problem = "not a folder" if os.path.exists(root) else "no such folder"
        raise SetupError(f"--generators {root}: {problem}")
    folder = Path(os.path.abspath(root))
    found = [folder] if os.path.isfile(folder / MANIFEST) else _subfolders(folder)
    if not found:
        raise SetupError(f"--generators {root}: no generator here; each is a NAME/{MANIFEST}")
    return found


def _subfolders(root: Path) -> list[Path]:
    return sorted(path.parent for path in root.glob(f"[!.]*/{MANIFEST}"))


def default_names(added: Sequence[Path] = ()) -> list[str]:
    """The generators that run when none is named."""
    names = generator_names(added)
    return [name for name in names if not find_generator(name, added).manifest.needs_package]


def generator_names(added: Sequence[Path] = ()) -> list[str]:
    return list(generator_folders(added))


def is_generator(name: str, added: Sequence[Path] = ()) -> bool:
    return name.partition(":")[0] in generator_folders(added)


def find_generator(name: str, added: Sequence[Path] = ()) -> Generator:
    base, _, settings = name.partition(":")
    known = generator_folders(added)
    if base not in known:
        close = difflib.get_close_matches(base.lower(), known, n=1)
        hint = f"did you mean `{close[0]}`? " if close else ""
        advice = "" if close or added else "; `--generators DIR` adds your own"
        raise SetupError(
            f"no implementation is called `{base}`: {hint}the names are {', '.join(known)}{advice}"
        )
    folder = known[base]
    manifest = read_settings(folder / MANIFEST, GeneratorManifest)
    options = {option: values[0] for option, values in manifest.options.items()}
    for setting in filter(None, settings.split(",")):
        option, _, value = setting.partition("=")
        if value not in manifest.options.get(option, ()):
            offered = [f"{name}={'|'.join(values)}" for name, values in manifest.options.items()]
            raise SetupError(
                f"`{base}` has no option `{setting}`; it offers {', '.join(offered) or 'none'}"
            )
        options[option] = value
    built_in = folder.parent == locations.shipped("generators")
    return Generator(folder, manifest, options, () if built_in else tuple(added))
