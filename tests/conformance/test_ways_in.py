import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from maa_harness.conformance.checking import check
from maa_harness.conformance.protocol import Request
from maa_harness.conformance.subject import of_adapter, of_command, of_python
from maa_harness.subjects.resolve import resolve
from maa_harness.system import toolchain
from maa_harness.vectors import shipped_vectors

EXAMPLES = Path(__file__).parents[2] / "examples"
REQUEST = Request("mac", (0x00FF00FF, 0), b"text")


def passes_every_mac_case(subject):
    cases = [case for case in shipped_vectors().cases if case.mac_only and not case.missing]
    result = check(subject, cases)
    return result.exit_status == 0 and result.counts.passed == len(cases)


def test_the_c_example():
    sources = resolve("c").sources("specification")
    sources["adapter.c"] = (EXAMPLES / "adapter.c").read_bytes()
    program = toolchain.build_c(sources, ["-O2", "-Wall", "-Wextra", "-Werror"])
    assert passes_every_mac_case(of_adapter(shlex.quote(str(program))))


@pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
def test_the_javascript_example():
    assert passes_every_mac_case(of_adapter(shlex.join(["node", str(EXAMPLES / "adapter.mjs")])))


def ask(subject):
    with subject.session() as session:
        return session.ask(REQUEST).text("mac")


@pytest.mark.parametrize(
    ("script", "reply"),
    [
        ('echo "${0#00FF00FF}  $1"', "00000000"),
        ('test "$(cat "$1")" = text && echo abcdef01', "ABCDEF01"),
        ("echo refused too long; exit 1", "refused: too long"),
        ("echo refused; kill -KILL $$", "crash: killed by SIGKILL"),
        ("echo 00000000; exit 3", "crash: exited with status 3"),
        ("echo why >&2; exit 1", "crash: exited with status 1 without an answer: why"),
        ("true", "early exit"),
        ("echo 1234", "malformed reply"),
        ("echo Welcome; echo 00000000", "stray output"),
        ("yes", "flood"),
    ],
)
def test_a_command(script, reply):
    assert ask(of_command(f"sh -c {shlex.quote(script)} {{key}} {{file}}")).startswith(reply)


@pytest.mark.parametrize(
    ("body", "reply"),
    [
        ("print('chatter'); return message", "74657874"),
        ("return int.from_bytes(key[:4])", "00FF00FF"),
        ("raise ValueError('two\\nlines')", "refused: two lines"),
        ("raise KeyError(1)", "error: raised KeyError"),
        ("return None", "error: returned None"),
        ("return True", "error: returned True"),
        ("return 2**32", "error: returned 4294967296"),
        ("return 'F14D6E28'", "error: returned 'F14D6E28'"),
        ("raise SystemExit(0)", "early exit"),
    ],
)
def test_a_python_function(tmp_path, monkeypatch, body, reply):
    (tmp_path / "mine.py").write_text(f"print('banner')\ndef mac(key, message): {body}\n")
    monkeypatch.chdir(tmp_path)
    assert ask(of_python("mine:mac")).startswith(reply)


@pytest.mark.parametrize("function", ["no_such_module:mac", "maa_harness.maa:absent"])
def test_a_python_function_that_is_not_there(function):
    assert ask(of_python(function)).startswith("missing program")


def test_serve_is_an_adapter(maa):
    command = shlex.join([sys.executable, "-m", "maa_harness", "serve", "c"])
    done = maa("check", "--adapter", command, "--tag", "published", "--json")
    (subject,) = json.loads(done.stdout)["implementations"]
    assert done.returncode == 0
    assert subject["correctness"]["passed"] >= 45
    assert subject["correctness"]["unsupported"] == 0


@pytest.mark.parametrize("name", ["c", "python"])
def test_our_adapters_outlive_malformed_requests(maa, name):
    requests = ["", "mac", "mac 00000000 00000000 ABC", "mul1 0000000G 00000001", "dance"]
    done = maa("serve", name, input="\n".join([*requests, "mul1 FFFFFFFF 00000001\n"]))
    verbs = [line.split()[0] for line in done.stdout.splitlines()]
    assert verbs == ["error"] * 4 + ["unsupported", "ok"]
    assert done.stdout.endswith("ok FFFFFFFF\n")


def test_the_pytest_helper_gives_one_test_for_each_vector(tmp_path):
    (tmp_path / "test_mine.py").write_text(
        "from maa_harness import maa\n"
        "from maa_harness.testing import conformance_test\n"
        "IDS = ['table5-?-mac', 'table1-mul1-1']\n"
        "test_right = conformance_test(python=maa.mac, ids=IDS)\n"
        "test_apart = conformance_test('c', ids=IDS)\n"
        "test_wrong = conformance_test(python=lambda key, message: 0xF14D6E28, ids=IDS)\n"
    )
    command = [sys.executable, "-m", "pytest", "-q"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "3 failed, 10 passed, 2 skipped" in done.stdout
    assert "test_wrong[table5-2-mac]" in done.stdout
    assert "expected A93BD410, got F14D6E28" in done.stdout
