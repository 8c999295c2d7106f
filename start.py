#!/usr/bin/env python3
"""Set the project up in .venv, without root, and run it.

python3 start.py run [ARGUMENT ...]    the main job; any other `maa` command works too
python3 start.py test [ARGUMENT ...]   tox: lint, types, tests and conformance
python3 start.py engines               add a C compiler and Maude to this Python, if missing
"""

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / "bin" / "python"
OLDEST_PYTHON = (3, 11)


def succeeds(*command: object, quietly: bool = False) -> bool:
    return subprocess.run([str(word) for word in command], capture_output=quietly).returncode == 0


def install(python: object, *requirements: object) -> bool:
    options = ("install", "--quiet", "--disable-pip-version-check", *requirements)
    if succeeds(python, "-m", "pip", "--version", quietly=True):
        return succeeds(python, "-m", "pip", *options)
    return succeeds(sys.executable, "-m", "pip", "--python", python, *options)


def install_engines(python: object) -> None:
    """A C compiler is needed. Maude is not: without it, one implementation shows as not run."""
    has_c = os.environ.get("CC") or any(map(shutil.which, ("cc", "gcc", "clang")))
    if not has_c and not install(python, "ziglang"):
        sys.exit(
            "There is no C compiler, and ziglang could not be installed: install gcc or clang."
        )
    # CI tests both ways of reaching Maude.
    wants_package = os.environ.get("CI") or not shutil.which("maude")
    if wants_package and not install(python, "--only-binary=:all:", "maude"):
        print("Going on without Maude.", file=sys.stderr)


def create_environment() -> None:
    # Debian's Python comes without ensurepip; the system's pip can then fill the environment.
    options = [] if importlib.util.find_spec("ensurepip") else ["--without-pip"]
    if options and not importlib.util.find_spec("pip"):
        sys.exit("This Python has neither ensurepip nor pip: install one of them.")
    if not succeeds(sys.executable, "-m", "venv", "--clear", *options, ENVIRONMENT):
        sys.exit(f"Could not create {ENVIRONMENT}.")


def prepare(purpose: str) -> None:
    """Install what the purpose needs, unless that was done for this very pyproject.toml."""
    if not PYTHON.exists():
        create_environment()
    stamp = ENVIRONMENT / f"ready-for-{purpose}"
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {ENVIRONMENT} ...", file=sys.stderr)
    requirements = ["tox>=4"] if purpose == "tox" else ["--editable", str(ROOT)]
    if not install(PYTHON, *requirements):
        sys.exit("The installation failed; pip's message is above.")
    if purpose != "tox":
        install_engines(PYTHON)
    stamp.write_text(wanted)


def main(arguments: list[str]) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Python 3.11 or later is needed.")
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
    elif arguments[0] == "engines":
        install_engines(sys.executable)
    elif arguments[0] == "test":
        prepare("tox")
        os.execv(PYTHON, [str(PYTHON), "-m", "tox", "-c", str(ROOT), *arguments[1:]])
    else:
        prepare("maa")
        os.execv(PYTHON, [str(PYTHON), "-m", "maa_harness", *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
