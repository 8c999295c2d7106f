"""A manifest's `build`, through real processes."""

import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from maa_harness.conformance.engines import EngineMissing, build_step, build_trace, prepare
from maa_harness.subjects.implementation import load_implementation
from maa_harness.system.errors import InputError
from maa_harness.system.files import digest_of_folders


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Makes a folder whose build is a script. Each build adds a line to `builds`, beside it."""
    monkeypatch.setenv("MAA_CACHE", str(tmp_path / "cache"))
    folder = tmp_path / "project"
    folder.mkdir()

    def make(script="", build=("sh", "build.sh"), command=("./adapter",)):
        (folder / "build.sh").write_text(f"echo >> '{tmp_path}/builds'\n{script}\n")
        (folder / "manifest.yaml").write_text(
            "format: 1\nname: mine\nlanguage: sh\nengine: command\n"
            f"build: {json.dumps(build)}\ncommand: {json.dumps(command)}\n"
            "files: {specification: [build.sh]}\n"
        )
        return load_implementation(folder)

    return make


def builds(tmp_path):
    return (tmp_path / "builds").read_text().count("\n")


needs_strace = pytest.mark.skipif(not build_trace.tracing_command(Path()), reason="needs strace")


def made(implementation):
    return Path(prepare(implementation).folder, "made").read_text()


@needs_strace
@pytest.mark.parametrize(
    "script", ['cat "$O/a" || cat "$O/b"', 'cd "$O"; cat *', '"$O/b"', 'ln -s "$O" o; o/b']
)
def test_what_it_read_elsewhere_or_looked_for_counts(project, tmp_path, script):
    (outside := tmp_path / 'ou>t "é').mkdir()
    (outside / "b").write_text("#!/bin/sh\necho 1\n")
    (outside / "b").chmod(0o755)
    mine = project(f"O='{outside}'; ({script}) > made")
    assert "1" in made(mine) and "1" in made(mine) and builds(tmp_path) == 1
    (outside / "b").write_text("#!/bin/sh\necho 2\n")
    assert "2" in made(mine)
    (outside / "a").write_text("3")
    assert ("3" in made(mine)) == script.startswith("c")


def test_a_build_that_cannot_be_traced_is_never_used_again(project, tmp_path, monkeypatch):
    monkeypatch.setattr(build_trace, "tracing_command", lambda log: ())
    mine = project("echo > made")
    first, second = prepare(mine), prepare(mine)
    assert builds(tmp_path) == 2
    assert Path(first.folder, "made").exists() and Path(second.folder, "made").exists()


def test_new_flags_or_a_lost_run_bit_build_again(project, tmp_path, monkeypatch):
    mine = project("echo $CFLAGS > made; chmod +x made")
    Path(prepare(mine).folder, "made").chmod(0o644)
    assert os.access(Path(prepare(mine).folder, "made"), os.X_OK)
    monkeypatch.setenv("CFLAGS", "-O9")
    assert made(mine) == "-O9\n"


@needs_strace
def test_it_is_built_once_in_a_copy_that_stays_where_it_was_built(project, tmp_path):
    mine = project('echo made > data; echo "cat $PWD/data" > adapter', command=("sh", "adapter"))
    before = digest_of_folders(mine.folder)
    with ThreadPoolExecutor(4) as pool:
        [adapter] = set(pool.map(prepare, [mine] * 4))
    assert subprocess.check_output(adapter.command, cwd=adapter.folder) == b"made\n"
    assert (builds(tmp_path), digest_of_folders(mine.folder)) == (1, before)
    assert adapter.build_seconds > 0
    (mine.folder / "unlisted").write_text("new")
    prepare(mine)
    assert builds(tmp_path) == 2


def test_a_new_build_tool_builds_again(project, tmp_path):
    tool = tmp_path / "tool"
    mine = project(build=(str(tool),))
    for text in ("#!/bin/sh\nsh build.sh\n", "#!/bin/sh\nsh build.sh # newer\n"):
        tool.write_text(text)
        tool.chmod(0o755)
        prepare(mine)
    assert builds(tmp_path) == 2


def test_a_build_cannot_write_through_a_link(project):
    mine = project("echo built > link")
    (mine.folder / "data").write_text("mine")
    (mine.folder / "link").symlink_to(mine.folder / "data")
    (mine.folder / "loop").symlink_to(mine.folder)
    prepare(mine)
    assert (mine.folder / "data").read_text() == "mine"


def test_a_failure_shows_its_output_and_is_not_kept(project, tmp_path):
    mine = project("echo out; echo err >&2; exit 3")
    for _ in range(2):
        with pytest.raises(InputError, match="failed with status 3\nout\nerr"):
            prepare(mine)
    assert builds(tmp_path) == 2


@pytest.mark.parametrize("script", ["sleep 60", "yes"])
def test_a_build_that_never_ends_is_stopped(project, monkeypatch, script):
    monkeypatch.setattr(build_step, "BUILD_SECONDS", 0.2)
    with pytest.raises(InputError, match="stopped at the limit"):
        prepare(project(script))


@pytest.mark.parametrize("field", ["build", "command"])
def test_a_program_that_is_not_installed_means_not_run(project, field):
    with pytest.raises(EngineMissing, match=f"`no-such-tool` is not installed, and `{field}`"):
        prepare(project(**{field: ("no-such-tool",)}))
