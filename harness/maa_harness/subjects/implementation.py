"""An implementation: a folder of sources, and the manifest that says how to run them."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from maa_harness.generate.manifest import (
    MANIFEST,
    Manifest,
    Role,
)
from maa_harness.system.errors import SetupError
from maa_harness.system.files import digest_of_files, digest_of_folders, read_bytes
from maa_harness.yaml_files import read_settings

if TYPE_CHECKING:
    from maa_harness.compiler.core.program import Specification


_MAX_SOURCE_BYTES = 64_000_000


class Bindings(msgspec.Struct, frozen=True):
    """How the operations of a bare file were found in its text."""

    bound: dict[str, str]  # The calls, as a driver file writes them.
    unbound: dict[str, str]  # Why each other operation is unsupported.
    probe: str | None = None  # What a trial run settled.

    def notes(self) -> list[str]:
        calls = "; ".join(f"{name} = {call}" for name, call in self.bound.items())
        reasons: dict[str, list[str]] = {}
        for name, reason in self.unbound.items():
            reasons.setdefault(reason, []).append(name)
        unbound = [f"not bound: {', '.join(names)}: {why}" for why, names in reasons.items()]
        bound = f"bound by name and signature, which `maa init` lets you change: {calls}"
        return [bound, *filter(None, [self.probe]), *unbound]


@dataclass(frozen=True)
class Implementation:
    name: str  # Unique within one run.
    folder: Path
    manifest: Manifest
    argument: str  # The NAME or PATH that selects it on the command line.
    built_in: bool = False
    generators: tuple[Path, ...] = ()  # The folders of `--generators` that its NAME needs.
    bindings: Bindings | None = None  # For a bare file, whose folder is in the cache.

    @property
    def include_folders(self) -> tuple[Path, ...]:
        return tuple((self.folder / name).resolve() for name in self.manifest.include)

    def files(self, role: Role) -> list[Path]:
        elsewhere = role != "driver" and self.manifest.source_folder != "."
        folder = (self.folder / self.manifest.source_folder).resolve() if elsewhere else self.folder
        return [folder / name for name in self.manifest.files.get(role, ())]

    def load(self) -> "Specification":
        """Parse and check the text, with everything that it imports."""
        # Imported late: a warm start needs no parser.
        from maa_harness.compiler.front import languages

        return languages.load(self.main_file(), self.include_folders, self.manifest.dialect)

    def files_read(self) -> list[Path]:
        """The manifest, what it lists, and what the text imports or includes from anywhere.

        The text is parsed each time, since a new file may now be found before an old one.
        """
        listed = [path for role in self.manifest.files for path in self.files(role)]
        if self.built_in or not self.manifest.is_parsed:
            return [self.folder / MANIFEST, *listed]
        from maa_harness.subjects.text_files import read_by

        return [self.folder / MANIFEST, *listed, *read_by(self.load)]

    def main_file(self, role: Role = "specification") -> Path:
        if not self.files(role):
            raise SetupError(f"{self.folder / MANIFEST}: no `{role}` file is listed")
        return self.files(role)[0]

    def sources(self, *roles: Role) -> dict[str, bytes]:
        """The content of each file of these roles, by its name in the manifest."""
        return {
            name: read_bytes(path, _MAX_SOURCE_BYTES)
            for role in roles
            for name, path in zip(self.manifest.files.get(role, ()), self.files(role), strict=True)
        }

    def digest(self) -> str:
        """Changes with any file that our own tools read of it. See also `engines.fingerprint`."""
        if self.built_in:  # The folder holds it all, so a warm start needs no parser.
            return digest_of_folders(self.folder)
        return digest_of_files((path, path) for path in self.files_read())


def load_implementation(folder: Path) -> Implementation:
    """A folder as it stands."""
    if not (folder / MANIFEST).is_file():
        raise SetupError(
            f"{folder}: no {MANIFEST} here; `maa generate c --out DIR` writes a folder to copy"
        )
    manifest = read_settings(folder / MANIFEST, Manifest)
    found = Implementation(manifest.name, folder.resolve(), manifest, str(folder))
    for name in (manifest.source_folder, *manifest.include):
        if not (folder / name).is_dir():
            raise SetupError(f"{folder / MANIFEST}: names `{name}`, which is not a folder")
    for role, names in manifest.files.items():
        for name, path in zip(names, found.files(role), strict=True):
            if not path.is_file():
                where = "the folder" if path == found.folder / name else manifest.source_folder
                raise SetupError(f"{folder / MANIFEST}: lists `{name}`, which is not in {where}")
    return found
