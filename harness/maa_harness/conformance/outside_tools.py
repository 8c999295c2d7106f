"""Other people's tools for specifications: whether each is installed, and in which version."""

import os
import re
import shutil
import subprocess
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from maa_harness.conformance.engines import EngineMissing

_VDMJ_CLASS = "com.fujitsu.vdmj.plugins.VDMJ"
_SECONDS = 120
_UNKNOWN_VERSION = "(version not stated)"
# The name that each program goes by, and the option that prints its version.
_PROGRAMS = {
    "fuzz": ("fuzz", "-Dv"),
    "mcrl2rewrite": ("mCRL2", "--version"),
    "poly": ("Poly/ML", "-v"),
    "scala": ("Scala", "-version"),
}


class Tool(NamedTuple):
    title: str  # With its version.
    command: tuple[str, ...]
    environment: tuple[str, ...] = ()  # NAME=VALUE, for a program that uses it as a library.

    def accepts(self, arguments: Sequence[str]) -> bool:
        done = _run([*self.command, *arguments])
        return done is not None and done.returncode == 0


def find_tool(name: str, package: str | None = None) -> Tool:
    """Raises EngineMissing, which says what to install."""
    if name == "vdmj":
        return _vdmj()
    if not (program := shutil.which(name)):
        raise EngineMissing(f"`{name}` is not installed: install {package or 'it'}")
    if name not in _PROGRAMS:  # It is not asked, as it might take the question for an order.
        return Tool(f"{name} {_UNKNOWN_VERSION}", (program,))
    title, option = _PROGRAMS[name]
    done = _run([program, option])
    printed = done.stdout + done.stderr if done else ""
    version = re.search(r"(?:[Vv]ersion|toolset|ML) (\d+(?:\.\d+)+)", printed)
    if not version and name == "fuzz":  # Other programs have that name.
        raise EngineMissing(f"{program} is not fuzz, the type checker for Z")
    return Tool(f"{title} {version[1] if version else _UNKNOWN_VERSION}", (program,))


def _vdmj() -> Tool:
    # The paths are made absolute, because an adapter starts in its own folder.
    given = os.environ.get("VDMJ_CLASSPATH", "").split(os.pathsep)
    entries = [Path(entry).expanduser().absolute() for entry in given if entry]
    if not entries:
        raise EngineMissing("VDMJ_CLASSPATH is not set: set it to VDMJ's jar, or to its classes")
    places = [jar for each in entries for jar in _jars_or_self(each)]
    if not (version := next(filter(None, map(_vdmj_version, places)), None)):
        raise EngineMissing(f"VDMJ is not in VDMJ_CLASSPATH: it has no class {_VDMJ_CLASS}")
    if not (java := shutil.which("java")):
        raise EngineMissing("VDMJ needs `java`: install a Java development kit")
    path = os.pathsep.join(map(str, entries))
    environment = (f"CLASSPATH=.{os.pathsep}{path}",)
    return Tool(f"VDMJ {version}", (java, "-cp", path, _VDMJ_CLASS), environment)


def _jars_or_self(entry: Path) -> list[Path]:
    return sorted(entry.parent.glob("*.jar")) if entry.name == "*" else [entry]


def _vdmj_version(place: Path) -> str | None:
    """None if this jar or folder does not hold VDMJ. Only a jar says which version it is."""
    with suppress(OSError, zipfile.BadZipFile):
        root = place if place.is_dir() else zipfile.Path(place)
        if (root / f"{_VDMJ_CLASS.replace('.', '/')}.class").exists():
            manifest = root / "META-INF/MANIFEST.MF"
            text = manifest.read_text(errors="replace") if manifest.exists() else ""
            version = re.search(r"^Implementation-Version: *([\w.-]+)", text, re.MULTILINE)
            return version[1] if version else _UNKNOWN_VERSION
    return None


def _run(command: Sequence[str]) -> subprocess.CompletedProcess[str] | None:
    with suppress(OSError, subprocess.SubprocessError):
        return subprocess.run(
            command, input="", capture_output=True, errors="replace", timeout=_SECONDS, check=False
        )
    return None
