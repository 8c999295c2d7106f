"""No command harms what is at the place of its output. Every node is made in a scratch folder."""

import contextlib
import json
import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from maa_harness.cli import main
from maa_harness.report import output
from maa_harness.system import inputs, outputs
from maa_harness.system.errors import HarnessError, SetupError
from maa_harness.system.outputs import write_file

ROOT = Path(__file__).parents[2]
KEY = ["--key", "00FF00FF00000000"]
ONE_CASE = ["--id", "table5-1-mac"]
VECTORS = """format: 1
cases:
  - id: mine
    key: "00FF00FF 00000000"
    message: {file: {name: message.txt, bytes: 1, sha256: "%s"}}
    mac: "00000000"
"""
SHA256_OF_A = "ca978112ca1bbdcafac231b39a23dc4da786eff8147c4e72b9807785afee48bb"


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs `maa` in the scratch folder, in this process for speed. Returns its error, if any."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run(*arguments):
        monkeypatch.setattr(inputs, "_read", set())
        words = list(map(str, arguments))
        error = CliRunner().invoke(main._application(words), words).exception
        assert isinstance(error, HarnessError | SystemExit | None), error
        return str(error) if isinstance(error, HarnessError) else ""

    return run


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_links_stay_links(tmp_path):
    (tmp_path / "target").write_text("old")
    for name in ("target", "not/yet"):
        (link := tmp_path / "link").symlink_to(name)
        write_file(link, "new")
        assert link.is_symlink() and (tmp_path / name).read_text() == "new"
        link.unlink()
    os.link(tmp_path / "target", tmp_path / "hard")
    write_file(tmp_path / "hard", "n")
    assert (tmp_path / "target").read_text() == "n"
    link.symlink_to("link")
    with pytest.raises(SetupError, match="symbolic links"):
        write_file(link, "new")


def test_a_pipe_and_a_device_are_written_through(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_file(tmp_path / "pipe", "through", executable=True)
    assert os.read(reader, 100) == b"through" and (tmp_path / "pipe").is_fifo()
    os.close(reader)
    with contextlib.suppress(PermissionError):  # Only root makes devices.
        os.mknod(tmp_path / "null", stat.S_IFCHR | 0o666, os.makedev(1, 3))
        with contextlib.suppress(SetupError):  # The file system may be mounted `nodev`.
            write_file(tmp_path / "null", "gone")
        assert (tmp_path / "null").is_char_device()


def test_a_link_to_standard_output_adds_to_it(tmp_path):
    (tmp_path / "stdout").symlink_to("/proc/self/fd/1")
    (tmp_path / "log").write_text("earlier\n")
    export = ["vectors", "export", *ONE_CASE, "--out", tmp_path / "stdout"]
    with (tmp_path / "log").open("a") as log:
        subprocess.run([sys.executable, "-m", "maa_harness", *export], stdout=log, check=True)
    first, _, rest = (tmp_path / "log").read_text().partition("\n")
    assert (first, json.loads(rest)["numberOfTests"]) == ("earlier", 1)


@pytest.mark.parametrize(("executable", "mode"), [(False, 0o640), (True, 0o750)])
def test_the_mode_and_the_owner_are_kept(tmp_path, executable, mode):
    (path := tmp_path / "keys").write_text("old")
    path.chmod(0o640)
    owner = (1234, 4321) if os.geteuid() == 0 else (path.stat().st_uid, path.stat().st_gid)
    os.chown(path, *owner)
    write_file(path, "new", executable=executable)
    assert (stat.S_IMODE(path.stat().st_mode), path.stat().st_uid, path.stat().st_gid) == (
        mode,
        *owner,
    )
    assert contents(tmp_path) == {path: b"new"}


@pytest.mark.parametrize("has_other_name", [False, True])
def test_a_write_that_fails_leaves_the_old_file(tmp_path, has_other_name):
    (tmp_path / "old").write_text("old")
    if has_other_name:
        os.link(tmp_path / "old", tmp_path / "other")
    before = contents(tmp_path)
    script = (
        f"import resource, pathlib, {outputs.__name__} as outputs\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))\n"
        "outputs.write_file(pathlib.Path('old'), 'new' * 10)"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert b"cannot write: File too large" in done.stderr
    assert contents(tmp_path) == before


def test_vectors_add_keeps_a_private_file_private(command, tmp_path):
    (tmp_path / "keys.yaml").touch(0o600)
    (tmp_path / "link.yaml").symlink_to("keys.yaml")
    for text in ("one", "two"):
        assert not command("vectors", "add", *KEY, "--text", text, "--to", "link.yaml")
    assert (tmp_path / "keys.yaml").read_text().count("mac:") == 2
    assert stat.S_IMODE((tmp_path / "keys.yaml").stat().st_mode) == 0o600


@pytest.fixture
def project(tmp_path):
    """Every kind of input."""
    shutil.copytree(ROOT / "implementations/lotos", tmp_path / "lotos")
    shutil.copytree(ROOT / "implementations/python", tmp_path / "python")
    shutil.copytree(ROOT / "examples/generators", tmp_path / "generators")
    (tmp_path / "shared.h").write_text("/* Mine. */\n")
    (c_file,) = (tmp_path / "lotos").glob("maa.f")
    c_file.write_text('#include "../shared.h"\n' + c_file.read_text())
    (tmp_path / "vectors").mkdir()
    (tmp_path / "vectors/mine.yaml").write_text(VECTORS % SHA256_OF_A)
    (tmp_path / "vectors/message.txt").write_text("a")
    (tmp_path / "known.yaml").write_text("format: 1\nknown_failures: {}\n")
    (tmp_path / "main.lnt").write_text(
        "module main (part) is process MAIN [PRINT : any] is PRINT (One) end process end module"
    )
    (tmp_path / "part.lnt").write_text(
        "module part is function One : Nat is return 1 end function end module"
    )
    return tmp_path


EXPORT = ["vectors", "export", "--id", "mine", "--vectors", "vectors", "--out"]


@pytest.mark.parametrize(
    ("arguments", "victim"),
    [
        (EXPORT, "vectors/mine.yaml"),
        (EXPORT, "vectors/message.txt"),
        (["check", "./lotos", "--junit"], "shared.h"),
        (["check", "./python", "--junit"], "python/manifest.yaml"),
        (["check", "--python", "python/maa.py:mac", "--junit"], "python/maa.py"),
        (["check", "--adapter", "sh shared.h", "--junit"], "shared.h"),
        (["check", "python", "--known-failures", "known.yaml", "--junit"], "known.yaml"),
        (["spec", "build", "main.lnt", "-o"], "part.lnt"),
        (["vectors", "add", *KEY, "--file", "vectors/mine.yaml", "--to"], "vectors/mine.yaml"),
        (
            ["check", "./python", "--update-known-failures", "--known-failures"],
            "python/manifest.yaml",
        ),
    ],
)
def test_an_input_is_refused_under_any_name(command, project, arguments, victim):
    (project / "soft").symlink_to(victim)
    os.link(project / victim, project / "hard")
    before = contents(project)
    for name in (victim, "soft", "hard"):
        assert "an input of this command" in command(*arguments, name)
    assert contents(project) == before


@pytest.mark.thorough
def test_an_input_is_refused_among_the_files_of_a_folder(command, project):
    (template, *_) = sorted((project / "generators/javascript").glob("*.mjs.j2"))
    generate = ["generate", "javascript", "--generators", "generators", "--force", "--out"]
    for arguments, name, victim in [
        (["run", "./lotos", "--out"], "tables/size.csv", "shared.h"),
        (["spec", "build", "main.lnt", "-o", "main", "--keep-c"], "heap.h", "part.lnt"),
        (generate, f"javascript/{template.stem}", template),
    ]:
        (project / "out" / name).parent.mkdir(parents=True, exist_ok=True)
        (project / "out" / name).symlink_to(project / victim)
        before = contents(project)
        assert "an input of this command" in command(*arguments, "out")
        assert contents(project) == before


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (["run", "python", "--out"], "index.html"),
        (["run", "python", "--out"], "report.json"),
        (["run", "python", "--out"], "tables/speed.csv"),
        (["run", "python", "--out"], "tables/claim-2.tex"),
        (["run", "python", "--out"], "charts/size.svg"),
        (["spec", "build", "main.lnt", "-o", "main", "--keep-c"], "runtime.h"),
        pytest.param(["prove", "lnt", "--smt2"], "lnt-0001.smt2", marks=pytest.mark.thorough),
    ],
)
def test_a_strangers_file_is_not_lost(command, project, arguments, name):
    (project / "out" / name).parent.mkdir(parents=True)
    (project / "out" / name).write_text('{"format": 1, "mine": true}')
    before = contents(project)
    assert f"{name}: would be lost" in command(*arguments, "out")
    assert contents(project) == before


def test_generate_and_init_spare_what_a_link_leads_to(command, project):
    (project / "out/python").mkdir(parents=True)
    for name in ("python/.generated.yaml", "manifest.yaml"):
        (project / "out" / name).symlink_to(project / "shared.h")
    before = contents(project)
    assert "edited by hand" in command("generate", "python", "--out", "out")
    assert "is there already" in command("init", "main.lnt", "--out", "out")
    assert contents(project) == before


def test_our_own_files_are_replaced_and_others_beside_them_are_no_bar(command, project):
    (project / "out").mkdir()
    (project / "out/notes.txt").write_text("mine")
    output.prepare_folder(project / "out")
    for _ in range(2):
        assert not command("spec", "build", "main.lnt", "-o", "out/main", "--keep-c", "out")
    assert "writes this file too" in command(
        "spec", "build", "main.lnt", "-o", "out/program.c", "--keep-c", "out"
    )
