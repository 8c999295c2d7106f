import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import pytest

from maa_harness.report.as_json import read_report, to_json
from maa_harness.report.output import prepare_folder, write_report
from maa_harness.system import locations
from maa_harness.vectors import load_vectors


@pytest.fixture(scope="module")
def entries(run):
    document = json.loads((run.out / "report.json").read_text())
    assert document["format"] == 1
    return document["implementations"]


def test_ours_are_checked_and_measured(entries):
    assert [entry["name"] for entry in entries[:2]] == ["lnt", "lotos"]
    for entry in entries[:2]:
        counts = entry["correctness"]
        assert counts["passed"] > 40
        assert counts["failed"] == counts["errors"] == counts["unsupported"] == 0
        assert entry["diagnosis"] is None
        assert entry["size"]["specification"] > entry["size"]["external"] > 0
        assert entry["speed"]["ns_per_block"] > 0
        assert entry["speed"]["ratio_to_c"] > 0
        assert entry["build_seconds"] > 0
        assert entry["work"]["prelude_calls"] > entry["work"]["calls_per_block"] > 0
        assert (entry["group"], entry["confirmed_by"]) == ("Ours", [])


def test_a_folder_that_does_not_compile_has_a_size_but_no_speed(run, entries):
    ours, _, broken, _ = entries
    assert (broken["verdict"], broken["speed"], run.done.returncode) == ("fails", None, 1)
    assert broken["size"]["specification"] == ours["size"]["specification"] + 1
    assert "maa.lnt:" in broken["problems"][0]


def test_a_function_is_judged_beside_ours(run, entries):
    mine = entries[3]
    assert (mine["name"], mine["verdict"], mine["size"]) == (".../mine.py:mac", "fails", None)
    assert mine["speed"]["ns_per_block"] > 0
    assert ", actual 00000000" in run.done.stdout


def test_no_file_holds_a_path_of_this_machine(run):
    files = [path for path in run.out.rglob("*") if path.is_file()]
    assert {path.suffix for path in files} == {
        ".html",
        ".md",
        ".json",
        ".xml",
        ".csv",
        ".tex",
        ".svg",
    }
    for path in files:
        for folder in (run.folder.parent, locations.cache(), locations.checkout(), sys.prefix):
            assert f"{folder}/" not in path.read_text(), path


def test_json_reads_back_unchanged(run):
    assert to_json(read_report(run.out / "report.json")) == (run.out / "report.json").read_text()


def test_every_file_can_be_made_again_from_the_json_alone(run, tmp_path):
    write_report(read_report(run.out / "report.json"), tmp_path)
    first, again = (
        {path.relative_to(folder): path.read_text() for path in folder.rglob("*.*")}
        for folder in (run.out, tmp_path)
    )
    assert again == first


def test_a_page_with_a_title_of_its_own_is_still_known_as_ours(run, tmp_path):
    shutil.copy(run.out / "index.html", tmp_path)
    assert "<title>Ours &lt;and&gt; mine" in (tmp_path / "index.html").read_text()
    prepare_folder(tmp_path)


def test_junit_agrees_with_json(run, entries):
    suites = ElementTree.parse(run.out / "junit.xml").getroot()
    for suite, entry in zip(suites, entries, strict=True):
        assert int(suite.get("failures")) == entry["correctness"]["failed"]
        passed = [test for test in suite.iter("testcase") if not len(test)]
        assert len(passed) == entry["correctness"]["passed"]
        assert sum(entry["correctness"].values()) == len(load_vectors().cases)


def test_a_log_gets_a_line_for_each_stage_and_no_colour(run):
    assert "] Timing\n" in run.done.stderr
    assert "\x1b" not in run.done.stderr and "\r" not in run.done.stderr
    assert "\x1b" not in run.done.stdout


def test_an_unwritable_folder_is_refused_before_the_work(maa, tmp_path):
    (tmp_path / "file").touch()
    done = maa("run", "python", "--out", tmp_path / "file" / "out")
    assert done.returncode == 2
    assert "cannot write the report here" in done.stderr


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_leaves_no_process_and_no_report(tmp_path, how):
    pids = tmp_path / "pids"
    hangs = shlex.join(["sh", "-c", "echo $$ $PPID > new; mv new pids; exec sleep 600"])
    command = [sys.executable, "-m", "maa_harness", "run", "python", "--adapter", hangs]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        until(pids.exists)
        os.kill(process.pid, how)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode in (128 + how, -how)
    until(lambda: not any(map(is_running, pids.read_text().split())))
    assert not list((tmp_path / "reports").iterdir())
