"""Follows docs/tutorial.md and docs/study.md as a reader would.

In a `console` block, each `$` line runs in a shell, and must print the lines that follow it. `...`
stands for any text, and the width of white space does not matter. A command must exit with 0,
unless `echo $?` follows and shows another status. A `diff` block is applied to the reader's port,
and a `yaml` block is saved as the reader's study.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
MAA = f'maa() {{ {shlex.quote(sys.executable)} -m maa_harness "$@"; }}'


def shows(shown, printed):
    pieces = (re.escape(" ".join(piece.split())) for piece in shown.split("..."))
    return re.fullmatch(".*".join(pieces), " ".join(printed.split())) is not None


def run(command, folder):
    return subprocess.run(
        ["bash", "-c", f"{MAA}\n{command}"],
        cwd=folder,
        # A fix can leave the port's size and second unchanged, which would keep stale bytecode.
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        input="",
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
    )


def follow_commands(block, folder):
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)(?:\$ echo \$\?\n(\d+)\n)?", block, re.M)
    assert steps and block.startswith("$ ")
    for command, shown, status in steps:
        done = run(command, folder)
        assert shows(shown, done.stdout), f"$ {command}\n{done.stdout}"
        assert done.returncode == int(status or 0), f"$ {command}\n{done.stdout}"
        if "Replay:" in shown:
            replay = re.search(r"Replay: (.*)", done.stdout)[1]
            assert run(replay, folder).returncode == 1, replay


def apply_fix(block, port):
    lines = block.splitlines(keepends=True)
    old, new = ("".join(line[1:] for line in lines if line[0] in kept) for kept in (" -", " +"))
    assert port.read_text().count(old) == 1, old
    port.write_text(port.read_text().replace(old, new))


def blocks_of(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.M | re.S)


@pytest.mark.thorough
def test_a_reader_can_compare_their_own_specifications(tmp_path):
    for folder in ("tests/bare/samples", "examples/study"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    blocks = blocks_of("study.md")
    assert {kind for kind, _ in blocks} == {"console", "yaml"}
    for kind, block in blocks:
        if kind == "yaml":
            (tmp_path / "mine/study.yaml").write_text(block)
        else:
            follow_commands(block, tmp_path)


def test_the_tutorial_leads_from_three_faults_to_a_pass(tmp_path):
    shutil.copytree(ROOT / "examples/tutorial", tmp_path / "examples/tutorial")
    blocks = blocks_of("tutorial.md")
    kinds = [kind for kind, _ in blocks]
    assert set(kinds) == {"console", "diff"} and kinds.count("diff") == 3
    for kind, block in blocks:
        if kind == "diff":
            apply_fix(block, tmp_path / "port.py")
        else:
            follow_commands(block, tmp_path)


@pytest.mark.parametrize(
    ("shown", "matches"),
    [
        ("a b c", True),
        ("a\n...\n", True),
        ("... b ...", True),
        ("a b", False),
        ("... c ... a", False),
    ],
)
def test_only_an_elision_hides_output(shown, matches):
    assert shows(shown, "a  b\nc\n") == matches
