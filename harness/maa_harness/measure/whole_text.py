"""An implementation's specification with all that it imports, as far as our compiler can tell."""

import contextlib
from dataclasses import dataclass
from pathlib import Path

from maa_harness.binding.bound import Binding, bind
from maa_harness.binding.driver_file import read_driver
from maa_harness.compiler.core.program import Program
from maa_harness.compiler.front import languages
from maa_harness.compiler.language import Language
from maa_harness.generate.manifest import Role
from maa_harness.measure.declarations import language_named
from maa_harness.measure.outline import Outline
from maa_harness.subjects.implementation import Implementation
from maa_harness.subjects.text_files import TextFiles, files_of
from maa_harness.system.errors import HarnessError


@dataclass(frozen=True)
class WholeText:
    language: Language | None
    specification: list[Path]
    external: list[Path]
    # Neither is there for another language, nor for a faulty text, which the build reports.
    program: Program | None
    binding: Binding | None

    @staticmethod
    def of(implementation: Implementation) -> "WholeText":
        manifest, read, program, binding = implementation.manifest, TextFiles(), None, None
        language = language_named(manifest.language)
        with contextlib.suppress(HarnessError):
            loaded = implementation.load()
            read, program = files_of(loaded, implementation.include_folders), loaded.program
            language = languages.language_of(implementation.main_file())
            if manifest.is_parsed:
                binding = bind(program, read_driver(implementation.main_file("driver")))
                program = binding.program
        listed = {path.resolve() for role in manifest.files for path in implementation.files(role)}

        def files(role: Role, found: tuple[Path, ...]) -> list[Path]:
            return [*implementation.files(role), *(path for path in found if path not in listed)]

        specification = files("specification", read.specification)
        return WholeText(
            language, specification, files("external", read.external), program, binding
        )

    def outline(self) -> Outline:
        assert self.language, "only a text in a known language is cut up"
        functions = self.program.functions if self.program else ()
        return Outline(self.specification, self.language, functions)
