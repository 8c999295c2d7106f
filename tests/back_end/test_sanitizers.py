"""Generated C and the collector, under AddressSanitizer and UndefinedBehaviorSanitizer.

In such a build heap.h poisons every free cell, so the use of a value that was collected is seen.
"""

import os
import subprocess
from pathlib import Path

import pytest

from maa_harness.compiler.back import c
from maa_harness.compiler.front import languages
from maa_harness.compiler.source import Source
from maa_harness.system import toolchain

pytestmark = pytest.mark.thorough

SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
HEAP = Path(__file__).with_name("HEAP.lnt")
HEAP_TERM = "Keep (6) + Churn (20000)"


@pytest.fixture(autouse=True, scope="module")
def _sanitizers():
    try:
        subprocess.run([toolchain.build_c({"a.c": "int main(void) {}"}, SANITIZERS)], check=True)
    except (toolchain.BuildError, subprocess.CalledProcessError):
        pytest.skip("this C compiler has no AddressSanitizer")


def run_heap(*, optimise, fault=("", "")):
    specification = languages.load(HEAP)
    main = specification.read_term(Source("term", HEAP_TERM))
    files = c.sources(specification.program, main, optimise=optimise)
    assert fault[0] in files["heap.h"]
    files["heap.h"] = files["heap.h"].replace(*fault)
    program = toolchain.build_c(files, [*c.flags(optimise=optimise), *SANITIZERS])
    variables = {**os.environ, "SPEC_HEAP_MB": "16"}
    return subprocess.run([program], capture_output=True, text=True, env=variables, check=False)


@pytest.mark.parametrize("optimise", [True, False])
def test_the_collector_is_clean(optimise):
    done = run_heap(optimise=optimise)
    assert (done.stderr, done.stdout) == ("", f"{2 * (2**15 - 1) + 19968}\n")


def test_a_collector_that_frees_a_live_value_is_caught():
    done = run_heap(optimise=True, fault=("i < words;", "i < 1;"))
    assert "use-after-poison" in done.stderr


@pytest.mark.parametrize("name", ["lnt", "lotos-segmented", "rec", "vdm", "c"])
def test_an_implementation_is_clean(maa, tmp_path, name):
    # The sanitizers come last, as a build for Clang turns one of them off.
    compiler = tmp_path / "cc"
    real = " ".join(toolchain.find_c_compiler().command)
    compiler.write_text(f'#!/bin/sh\nexec {real} "$@" {" ".join(SANITIZERS)}\n')
    compiler.chmod(0o755)
    message = "0123456789ABCDEF" * 300
    requests = (
        f"mac 00FF00FF 00000000 -\nprelude FFFFFFFF 80000000\nmac FFFFFFFF 12345678 {message}\n"
    )
    done = maa("serve", name, input=requests, env={"CC": str(compiler)})
    assert (done.returncode, done.stderr) == (0, "")
    assert (
        done.stdout.splitlines()[1:]
        == maa("serve", "python", input=requests).stdout.splitlines()[1:]
    )
