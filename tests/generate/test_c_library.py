import shlex
import subprocess
from pathlib import Path

import pytest

from maa_harness.conformance.checking import check
from maa_harness.conformance.subject import of_adapter
from maa_harness.subjects.resolve import resolve
from maa_harness.system import toolchain
from maa_harness.vectors import shipped_vectors

WARNINGS = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-O1"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


@pytest.fixture(scope="module")
def sanitized():
    """Builds a main program against the library."""
    try:
        probe = toolchain.build_c({"probe.c": "int main(void) { return 0; }"}, SANITIZERS)
        subprocess.run([probe], check=True)
    except (toolchain.BuildError, subprocess.CalledProcessError):
        pytest.skip("this C compiler has no working sanitizers")
    library = resolve("c").sources("specification", "driver")
    del library["adapter.c"]
    return lambda main: toolchain.build_c({**library, "main.c": main}, WARNINGS + SANITIZERS)


def emitted(file):
    return (resolve("c").folder / file).read_text()


def run(program):
    return subprocess.run([program], capture_output=True, text=True, check=False)


def test_the_self_test_is_clean_and_names_a_wrong_value(sanitized):
    done = run(sanitized(emitted("maa_test.c")))
    checks = sum(len(case.checks) for case in shipped_vectors().self_test_cases(5000))
    assert (done.returncode, done.stdout) == (0, f"{checks} of {checks} checks passed\n")
    done = run(sanitized(emitted("maa_test.c").replace("0x7783C51D", "0x7783C51E")))
    assert done.returncode == 1
    assert "expected 7783C51E, got 7783C51D" in done.stdout


def test_the_adapter_is_clean_on_every_vector(sanitized):
    subject = of_adapter(shlex.quote(str(sanitized(emitted("adapter.c")))))
    result = check(subject, shipped_vectors().cases)
    assert result.exit_status == 0
    assert result.counts.passed == sum(not case.missing for case in shipped_vectors().cases)


def test_streaming_agrees_with_one_shot(sanitized):
    done = run(sanitized(Path(__file__).with_name("streaming.c").read_text()))
    assert (done.returncode, done.stderr) == (0, "")
