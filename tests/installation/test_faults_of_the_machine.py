"""A damaged cache, a full disk, a closed pipe and a signal."""

import contextlib
import os
import select
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

MAA = [sys.executable, "-m", "maa_harness"]
SPIN = """module spin is
function Spin (N : Nat) : Nat is
   var I : Nat in I := N; while I != 9 loop I := (I + 1) mod 7 end loop; return I end var
end function
process MAIN [PRINT : any] is PRINT (Spin (1)) end process
end module
"""


@pytest.mark.parametrize(
    "damage",
    ["cut", *(pytest.param(it, marks=pytest.mark.thorough) for it in ("emptied", "missing"))],
)
def test_a_damaged_cache_is_rebuilt(maa, tmp_path, damage):
    check, cache = ["check", "c", "python", "--tag", "published"], {"MAA_CACHE": str(tmp_path)}
    assert maa(*check, env=cache).returncode == 0
    files = [path for path in tmp_path.rglob("*") if path.is_file() and path.suffix != ".seal"]
    assert len(files) > 5
    for path in files:
        content = path.read_bytes()
        path.chmod(0o755)
        if damage == "missing":
            path.unlink()
        else:
            path.write_bytes(content[: len(content) // 2] if damage == "cut" else b"")
    done = maa(*check, env=cache)
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_cache_where_nothing_can_run_is_an_error_of_the_set_up(tmp_path):
    script = 'mount -t tmpfs -o noexec none "$MAA_CACHE" && echo mounted && exec "$@"'
    (tmp_path / "spin.lnt").write_text(SPIN)
    (tmp_path / "cache").mkdir()
    run = [*MAA, "spec", "run", "--no-optimise", tmp_path / "spin.lnt"]
    done = shutil.which("unshare") and subprocess.run(
        ["unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh", *run],
        env={**os.environ, "MAA_CACHE": str(tmp_path / "cache")},
        capture_output=True,
        text=True,
    )
    if not (done and done.stdout):
        pytest.skip("needs mount namespaces")
    assert done.returncode == 2
    assert "noexec" in done.stderr and "Traceback" not in done.stderr


def test_no_c_compiler_is_an_error_of_the_set_up(maa, tmp_path):
    text = Path(__file__).parents[1] / "bare/samples/numbers.lnt"
    done = maa("check", text, "--id", "table5-1-mac", env={"CC": str(tmp_path / "none")})
    assert done.returncode == 2
    assert "does not run" in done.stdout


@pytest.mark.parametrize(
    ("command", "number"),
    [
        (["check", "c", "--id", "table5-1-mac"], signal.SIGTERM),  # In a thread.
        pytest.param(["prove", "c"], signal.SIGHUP, marks=pytest.mark.thorough),  # In a worker.
        pytest.param(["spec", "run", "spin.lnt"], signal.SIGTERM, marks=pytest.mark.thorough),
    ],
)
def test_a_signal_during_a_build_leaves_no_compiler_and_no_scratch(tmp_path, command, number):
    # The compiler's own child holds the pipe open for as long as it lives.
    os.mkfifo(tmp_path / "alive")
    (tmp_path / "cc").write_text(
        '#!/bin/sh\ncase "$*" in *--version*|*-E*) exec cc "$@";; esac\n'
        f'touch "$TMPDIR/left"; (echo; sleep 600) > "{tmp_path}/alive"\n'
    )
    (tmp_path / "cc").chmod(0o755)
    (tmp_path / "spin.lnt").write_text(SPIN)
    env = {**os.environ, "CC": "./cc", "MAA_CACHE": str(tmp_path / "cache")}
    with subprocess.Popen([*MAA, *command], cwd=tmp_path, env=env) as run:
        alive = os.open(tmp_path / "alive", os.O_RDONLY | os.O_NONBLOCK)
        assert select.select([alive], [], [], 300)[0] and os.read(alive, 1)
        run.send_signal(number)
        assert select.select([alive], [], [], 120)[0], "the compiler is still running"
        os.close(alive)
        assert run.wait() == 128 + number
    assert [*tmp_path.rglob("scratch-*"), *tmp_path.rglob("left")] == []


def children_of(pid):
    tasks = Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for each in tasks for child in each.read_text().split()]


@pytest.mark.skipif(not Path("/proc/thread-self/children").exists(), reason="needs Linux's /proc")
def test_terminating_a_run_stops_the_program(maa, tmp_path):
    (tmp_path / "spin.lnt").write_text(SPIN)
    assert maa("spec", "build", tmp_path / "spin.lnt", "-o", tmp_path / "spin").returncode == 0
    with subprocess.Popen([*MAA, "spec", "run", tmp_path / "spin.lnt"]) as run:
        program = None
        while program is None and run.poll() is None:
            time.sleep(0.05)
            with contextlib.suppress(OSError):
                for child in children_of(run.pid):
                    if Path(f"/proc/{child}/exe").read_bytes() == (tmp_path / "spin").read_bytes():
                        program = child
        run.send_signal(signal.SIGTERM)
    assert program is not None
    with pytest.raises(ProcessLookupError):
        os.kill(program, signal.SIGKILL)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_an_error_of_the_set_up():
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [*MAA, "vectors", "export"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert done.returncode == 2
    assert "No space left" in done.stderr and "Traceback" not in done.stderr


def test_a_closed_pipe_is_not_a_failed_check():
    reader, writer = os.pipe()
    os.close(reader)
    check = [*MAA, "check", "python", "--tag", "published"]
    done = subprocess.run(check, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr) == (128 + signal.SIGPIPE, "")
