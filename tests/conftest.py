import os
import re
import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

# Seeded, and without deadlines: a test never depends on the speed of the machine.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Children inherit an ignored signal, as under nohup, but not a handler. Tests send them these.
for number in (signal.SIGHUP, signal.SIGINT):
    if signal.getsignal(number) is signal.SIG_IGN:
        signal.signal(number, lambda *_: None)

# In CI a skip fails, unless its reason names one of these, which .ci/run does not provide.
NOT_IN_CI = [
    "VDMJ",
    "fuzz",
    "mCRL2",
    "mcrl2rewrite",
    "NaTT",
    "Tom",
    "Stratego",
    "mira",
    "Miranda",
    "mount namespaces",
    "pdflatex",
]
if not os.environ.get("MAA_MESSAGES"):
    NOT_IN_CI.append("MAA_MESSAGES")


def fail_if_unexpected(report, declared_xfail=False):
    if not report.skipped or os.environ.get("CI", "").lower() not in ("true", "1"):
        return report
    if hasattr(report, "wasxfail"):
        reason, is_expected = f"xfail: {report.wasxfail}", declared_xfail
    else:
        reason = report.longrepr[2]
        is_expected = re.search(rf"(?i)\b({'|'.join(NOT_IN_CI)})(?![a-z])", reason)
    if not is_expected:
        vars(report).pop("wasxfail", None)
        report.outcome = "failed"
        report.longrepr = f"CI does not expect this (see NOT_IN_CI in conftest.py): {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item, call):
    """An xfail counts as declared only by a strict mark, which fails once the test passes."""
    at_run_time = call.excinfo and call.excinfo.errisinstance(pytest.xfail.Exception)
    is_strict = any(mark.kwargs.get("strict") for mark in item.iter_markers("xfail"))
    return fail_if_unexpected((yield), is_strict and not at_run_time)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return fail_if_unexpected((yield))


@pytest.fixture(scope="session")
def maa():
    """Runs the `maa` command in a process of its own."""

    def run(*arguments, cwd=None, env=None, input=None, timeout=300):
        done = subprocess.run(
            [sys.executable, "-m", "maa_harness", *map(str, arguments)],
            cwd=cwd,
            env={**os.environ, **(env or {})},
            input=input or "",
            capture_output=True,
            text=True,
            timeout=timeout,
            check=False,
        )
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run
