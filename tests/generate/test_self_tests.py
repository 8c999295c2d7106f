"""Each generator's self-test runs on its own engine, makes every check, and can fail.

A runner starts the self-test of an implementation, and returns how many checks held and how many
did not. Output that it cannot read is an error: a text that does not compile is never taken for
a self-test that noticed a fault. A generator in a new language needs an entry in `RUNNERS`.
"""

import dataclasses
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from maa_harness.conformance.engines import EngineMissing
from maa_harness.conformance.engines.maude import find_maude
from maa_harness.generate.generator import default_names, find_generator
from maa_harness.generate.render import render
from maa_harness.subjects.resolve import resolve
from maa_harness.system import toolchain
from maa_harness.vectors import Origin, shipped_vectors

CHECKED_IN = Path(__file__).parents[2] / "implementations"

# Runs a unittest file as its own main program, and reports on each of its subtests.
SUBTEST_REPORTER = """
import runpy, sys, unittest
record = unittest.TextTestResult.addSubTest
def report(result, test, subtest, error):
    print("true" if not error else "false" if error[0] is AssertionError else error)
    record(result, test, subtest, error)
unittest.TextTestResult.addSubTest = report
runpy.run_path(sys.argv.pop(), run_name="__main__")
"""


def run(implementation, *command):
    return subprocess.run(
        command, cwd=implementation.folder, input="", capture_output=True, text=True, timeout=600
    )


def spec_run(implementation):
    self_test = implementation.main_file("self_test")
    return run(implementation, sys.executable, "-m", "maa_harness", "spec", "run", self_test)


def tally(truths):
    assert set(truths) <= {"true", "false"}
    return truths.count("true"), truths.count("false")


def run_truth_values(implementation):
    """The self-test prints true or false for each check."""
    done = spec_run(implementation)
    assert done.stderr == ""
    held, failed = tally(done.stdout.splitlines())
    assert failed or done.returncode == 0
    return held, failed


def run_assertions(implementation):
    """The self-test prints true once, or stops at the first assertion that fails."""
    done = spec_run(implementation)
    if done.returncode == 1 and "assertion failed" in done.stderr:
        return 0, 1
    assert (done.returncode, done.stdout, done.stderr) == (0, "true\n", "")
    text = implementation.main_file("self_test").read_text()
    code = re.sub(r"\(\*.*?\*\)|--[^\n]*", "", text, flags=re.S)
    return len(re.findall(r"\bassert\b", code)), 0


def run_c(implementation):
    sources = implementation.sources("specification", "self_test", "driver")
    del sources[implementation.main_file("driver").name]
    return summary_of(run(implementation, toolchain.build_c(sources, ["-std=c99"])))


def summary_of(done):
    """The self-test ends with `N of M checks passed`, and its exit status agrees."""
    summary = re.search(r"^(\d+) of (\d+) checks passed\n\Z", done.stdout, re.M)
    assert summary, done
    held, total = map(int, summary.groups())
    assert done.returncode == (held != total)
    return held, total - held


def run_python(implementation):
    self_test = implementation.main_file("self_test")
    # -S shows that it needs no installed package.
    done = run(implementation, sys.executable, "-B", "-S", "-c", SUBTEST_REPORTER, self_test)
    held, failed = tally(done.stdout.splitlines())
    assert done.returncode == (failed > 0), done.stderr
    return held, failed


def run_maude(implementation):
    try:
        maude, _ = find_maude()
    except EngineMissing as missing:
        pytest.skip(str(missing))
    if sys.executable in maude:
        pytest.skip("a self-test needs the `maude` program, and only the package is installed")
    done = run(implementation, *maude, implementation.main_file("self_test"))
    assert (done.returncode, done.stderr) == (0, "")
    return tally(re.findall(r"^result \S+: (.*)", done.stdout, re.M))


RUNNERS = {
    "c": run_c,
    "lnt": run_assertions,
    "lotos": run_truth_values,
    "maude": run_maude,
    "python": run_python,
    "rec": run_truth_values,
    "vdm": run_truth_values,
    "z": run_truth_values,
}


def run_self_test(implementation):
    language = implementation.manifest.language
    if language not in RUNNERS:
        pytest.fail(f"no known way to run a self-test in `{language}`: add one to RUNNERS")
    return RUNNERS[language](implementation)


def cases_for(implementation, *origins):
    limit = implementation.manifest.self_test_max_blocks
    cases = shipped_vectors().cases
    return [c for c in cases if c.origin in origins and c.has_result and c.blocks <= limit]


def assert_passes_every_check(implementation, cases):
    checks = [check for case in cases for check in case.checks]
    values = [value for check in checks for value in check.expected if value is not None]
    assert any(check.operation == "mac" for check in checks)
    # A language without tuples compares the results of a check one by one.
    assert run_self_test(implementation) in [(len(checks), 0), (len(values), 0)]


# Every run tries one style of each language.
NAMES = [
    pytest.param(name, marks=[pytest.mark.thorough] * name.startswith(("lnt-", "lotos-")))
    for name in default_names()
]


@pytest.mark.parametrize("name", NAMES)
def test_it_passes_the_published_vectors_and_notices_a_wrong_constant(name, tmp_path):
    original, vectors = resolve(name), shipped_vectors()
    for file, content in original.sources("self_test").items():
        assert (CHECKED_IN / name / file).read_bytes() == content, "run `maa generate`"
    assert_passes_every_check(original, cases_for(original, Origin.PUBLISHED))

    # Each language spells the constant in its own way, so the generator spells the altered one.
    parameters = dataclasses.replace(vectors.parameters, A=vectors.parameters.A ^ 2)
    altered = render(find_generator(name), dataclasses.replace(vectors, parameters=parameters))
    copy = shutil.copytree(original.folder, tmp_path / name)
    for file in original.manifest.files["specification"]:
        (copy / file).write_text(altered[file])
    _, failed = run_self_test(resolve(str(copy)))
    assert failed > 0


@pytest.fixture(scope="module")
def with_all_vectors(maa, tmp_path_factory):
    folder = tmp_path_factory.mktemp("all-vectors")
    done = maa("generate", "--all-vectors", "--out", folder)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.mark.parametrize("name", default_names())
def test_all_vectors_adds_the_derived_cases(name, with_all_vectors):
    def words(implementation):
        return set(re.findall(r"[\w-]+", implementation.main_file("self_test").read_text()))

    usual, full = resolve(name), resolve(str(with_all_vectors / name))
    cases = cases_for(full, Origin.PUBLISHED, Origin.DERIVED)
    derived = {case.id for case in cases if case.origin is Origin.DERIVED}
    assert derived and not derived & words(usual)
    assert {case.id for case in cases} <= words(full)
    # A thousand checks are slow to compile or to solve, so only these two run them here.
    if full.manifest.engine in ("c", "python"):
        assert_passes_every_check(full, cases)
