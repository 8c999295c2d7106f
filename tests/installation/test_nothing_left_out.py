"""What was not run cannot pass unnoticed, in other people's CI or in ours."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

TESTS = """
import pytest
def test_skip(): pytest.skip("the atom is not installed")
@pytest.mark.skipif(True, reason="needs Node")
def test_marked(): pass
def test_xfail(): pytest.xfail("later")
@pytest.mark.xfail(reason="lax")
def test_lax(): assert False
@pytest.mark.xfail(strict=True, reason="declared")
def test_strict(): assert False
def test_expected(): pytest.skip("VDMJ is not installed")
"""


def test_require_all_fails_what_was_not_run_but_not_what_is_unsupported(maa):
    module = Path(__file__).parents[2] / "implementations/python/maa.py"
    check = ["check", "--python", f"{module}:mac", "--require-all", "--json", "--id", "table5-1*"]
    for more, status in (([], 0), (["--id", "annex-e34"], 1)):
        done = maa(*check, *more, env={"MAA_MESSAGES": ""})
        (entry,) = json.loads(done.stdout)["implementations"]
        assert entry["correctness"]["unsupported"] and entry["verdict"] == "passes"
        assert done.returncode == entry["exit_status"] == entry["correctness"]["not_run"] == status


def test_ci_fails_on_a_skip_or_an_xfail_that_it_does_not_expect(tmp_path):
    shutil.copy(Path(__file__).parents[1] / "conftest.py", tmp_path)
    (tmp_path / "test_some.py").write_text(TESTS)
    (tmp_path / "test_whole.py").write_text("import pytest\npytest.importorskip('not_there')")
    command = [sys.executable, "-m", "pytest", "-rfE", "--continue-on-collection-errors"]
    env = {**os.environ, "CI": "true", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    failed = re.findall(r"^(?:FAILED|ERROR) \S*test_(\w+)", done.stdout, re.MULTILINE)
    assert (done.returncode, sorted(failed)) == (1, ["lax", "marked", "skip", "whole", "xfail"])
