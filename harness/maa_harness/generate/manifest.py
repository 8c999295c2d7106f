"""The manifest, which says what a folder's files are and how to run them."""

from pathlib import PurePosixPath
from typing import Annotated, Literal

import msgspec

from maa_harness.yaml_files import FieldError

MANIFEST = "manifest.yaml"
Role = Literal["specification", "external", "self_test", "driver"]
Engine = Literal["c", "python", "auto", "compiler", "solver", "maude", "command"]
Seconds = Annotated[float, msgspec.Meta(gt=0)]
Count = Annotated[int, msgspec.Meta(ge=0)]
Name = Annotated[
    str,
    msgspec.Meta(
        pattern=r"^\w[\w.:,=+-]*\Z",
        max_length=100,
        description="up to 100 letters, digits and `_.:,=+-`, starting with a letter or a digit",
    ),
]


class Description(
    msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True
):
    """What the manifests of a generator and of its output have in common."""

    format: Literal[1]
    name: Name
    title: str = ""
    description: str = ""
    language: str
    style: str | None = None  # The paper's name for it.
    translation_of: str | None = None  # The implementation that it was translated from.
    engine: Engine
    command: tuple[str, ...] = ()  # For the engine `command`: the adapter, run in the folder.
    build: tuple[str, ...] = ()  # For the engine `command`: run once, in a copy of the folder.
    # What to install, for an engine that most machines lack. It then runs only when it is named.
    needs_package: str | None = None
    tool: str | None = None  # For the engine `command`: the outside tool that runs the text.
    files: dict[Role, tuple[str, ...]]  # The first of a role is its main file.
    # Folders are relative to the manifest's. `source_folder` holds every file but the driver.
    source_folder: str = "."
    include: tuple[str, ...] = ()  # Where else imports and included files are looked for.
    dialect: str | None = None
    # Whether it must refuse what the standard leaves undefined, and reach the greatest length.
    limits: Literal["required", "recommended"] = "required"
    max_blocks: Count | None = None  # A case with a longer message is not run.
    max_derived_cases: Count | None = None
    self_test_max_blocks: Count = 0
    budget_seconds: Seconds | None = None  # Shared by the derived cases.
    published_budget_seconds: Seconds | None = None  # For each published or user's case.
    sections: dict[str, tuple[str, ...]] = {}

    @property
    def file_names(self) -> list[str]:
        return [name for names in self.files.values() for name in names]

    @property
    def is_parsed(self) -> bool:
        """Whether our own compiler reads the text."""
        return self.engine in ("auto", "compiler", "solver")

    @property
    def is_optimised(self) -> bool:
        return self.engine in ("auto", "compiler")

    @property
    def is_slow(self) -> bool:
        return bool(self.published_budget_seconds or self.max_blocks or self.max_derived_cases)

    def __post_init__(self) -> None:
        for role, names in self.files.items():
            for index, name in enumerate(names):
                if PurePosixPath(name).is_absolute() or ".." in PurePosixPath(name).parts:
                    raise FieldError(("files", role, index), f"`{name}` is outside the folder")
        if not self.files.get("specification"):
            raise FieldError(("files",), "no `specification` file is listed")
        if (self.engine == "command") != bool(self.command):
            raise FieldError(("engine",), "`command` and the engine `command` go together")
        if self.build and self.engine != "command":
            raise FieldError(("build",), "`build` needs the engine `command`")
        if self.tool and self.engine != "command":
            raise FieldError(("tool",), "`tool` needs the engine `command`")
        given = {
            "source_folder": self.source_folder != ".",
            "include": self.include,
            "dialect": self.dialect,
        }
        for field, value in given.items():
            if value and not self.is_parsed:
                cause = f"`{field}` needs the engine `auto`, `compiler` or `solver`"
                raise FieldError((field,), cause)


class Manifest(Description, frozen=True, kw_only=True):
    options: dict[str, str] = {}  # The generator's options, as they were chosen.
