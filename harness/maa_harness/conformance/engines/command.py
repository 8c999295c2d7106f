"""Any language: the manifest gives the command that starts the adapter, and perhaps a build."""

import dataclasses
import os
import shutil
from pathlib import Path

import msgspec

from maa_harness.conformance.engines import Adapter, EngineMissing
from maa_harness.conformance.engines.build_step import built_copy
from maa_harness.conformance.outside_tools import Tool, find_tool
from maa_harness.generate.manifest import MANIFEST
from maa_harness.subjects.implementation import Implementation
from maa_harness.system import toolchain
from maa_harness.system.errors import SetupError

_ENGINE = "its own command"


def prepare(implementation: Implementation) -> Adapter:
    manifest = implementation.manifest
    command, build = manifest.command, manifest.build
    tool = find_tool(manifest.tool, manifest.needs_package) if manifest.tool else Tool("", ())
    prefix = ("env", *tool.environment) if tool.environment else ()
    if not build:
        _require(_program_of(command), "command", implementation)
        return Adapter((*prefix, *command), _ENGINE, tool.title, folder=str(implementation.folder))
    _require(build[0], "build", implementation)
    manifest = msgspec.structs.replace(manifest, build=(*prefix, *build))
    built = built_copy(dataclasses.replace(implementation, manifest=manifest))
    _require(command[0], "command", implementation, built.folder)
    if os.sep in command[0]:
        toolchain.require_runnable(Path(built.folder, command[0]))
    title = tool.title or built.tool
    return Adapter((*prefix, *command), _ENGINE, title, built.seconds, built.folder)


def _program_of(command: tuple[str, ...]) -> str:
    """`env NAME=VALUE PROGRAM` needs PROGRAM."""
    words = [word for word in command[1:] if "=" not in word] if command[0] == "env" else []
    return words[0] if words and not words[0].startswith("-") else command[0]


def _require(
    program: str, field: str, implementation: Implementation, copy: str | None = None
) -> None:
    """A program that is named without a path must be installed."""
    if os.sep in program or shutil.which(program):
        return
    if os.path.isfile(os.path.join(copy or implementation.folder, program)):
        raise SetupError(
            f"{implementation.name}: `{program}` is not on PATH; to run the file in the folder, "
            f"write `./{program}` in `{field}` of {MANIFEST}"
        )
    if package := implementation.manifest.needs_package:
        raise EngineMissing(f"`{program}` is not installed: install {package}")
    raise EngineMissing(
        f"`{program}` is not installed, and `{field}` in {MANIFEST} needs it: "
        "install it, or add its folder to PATH"
    )
