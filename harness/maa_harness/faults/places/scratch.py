"""The copy of a text on which edits are tried."""

import dataclasses
import math
import shutil
from collections.abc import Collection
from pathlib import Path

import msgspec

from maa_harness.binding.driver_file import read_driver
from maa_harness.compiler.front.languages import language_of
from maa_harness.compiler.source import Source
from maa_harness.faults.places.runner import Workshop
from maa_harness.faults.places.tokens import C, File
from maa_harness.subjects.implementation import Implementation
from maa_harness.subjects.text_files import files_of
from maa_harness.vectors import Check


class Scratch:
    """A copy of all that an implementation reads. The user's own files are never written."""

    def __init__(self, original: Implementation, folder: Path) -> None:
        self.original, self._folder, self.workshop = original, folder, Workshop()
        specification = original.load()
        read = files_of(specification, original.include_folders)
        self.language = language_of(original.main_file()).name
        languages = dict.fromkeys(read.specification, self.language) | dict.fromkeys(
            read.external, C
        )
        self.files = {
            path: File.of(path, Source.read(path).text, language)
            for path, language in languages.items()
        }
        for path in map(Path.resolve, (*original.files_read(), *read.libraries)):
            self.copy_of(path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, self.copy_of(path))
        folders = [self.copy_of(each) for each in original.include_folders]
        sources = self.copy_of((original.folder / original.manifest.source_folder).resolve())
        for each in (*folders, sources):
            each.mkdir(parents=True, exist_ok=True)
        manifest = msgspec.structs.replace(
            original.manifest, source_folder=str(sources), include=tuple(map(str, folders))
        )
        self.implementation = dataclasses.replace(
            original,
            folder=self.copy_of(original.folder.resolve()),
            manifest=manifest,
            built_in=False,
        )
        self.driver = read_driver(original.main_file("driver"))
        # Whether the text takes each block's bits in the other order than the driver's, if known.
        is_open = bool(original.bindings and "assumed" in (original.bindings.probe or ""))
        self.is_mirrored: bool | None = None if is_open else False
        self.too_many_blocks = math.inf  # To be run here within the steps allowed.
        self.failures: Collection[Check] = ()  # As the compiled text showed them.
        self._written: dict[Path, str] = {path: it.text for path, it in self.files.items()}

    def copy_of(self, path: Path) -> Path:
        return self._folder.joinpath(*path.parts[1:])

    def write(self, texts: dict[Path, str]) -> None:
        for path, text in texts.items():
            if text != self._written[path]:
                self.copy_of(path).write_text(text, encoding="utf-8")
                self._written[path] = text
