"""One pytest test for each vector, in your own suite.

from maa_harness.testing import conformance_test

test_conformance = conformance_test(python=my_mac)
"""

import contextlib
import functools
import os
from collections.abc import Callable, Sequence
from pathlib import Path

import pytest

from maa_harness.conformance import selection, subject
from maa_harness.conformance.checking import Examiner, Options
from maa_harness.conformance.known_failures import KnownFailures
from maa_harness.conformance.python_bridge import Function
from maa_harness.conformance.results import CaseResult
from maa_harness.subjects.resolve import resolve
from maa_harness.vectors import Case, load_vectors

__all__ = ["conformance_test"]

_PathName = str | os.PathLike[str]


def conformance_test(
    implementation: _PathName | None = None,
    *,
    adapter: str | None = None,
    command: str | None = None,
    python: str | Function | None = None,
    generators: Sequence[_PathName] = (),
    ids: Sequence[str] = (),
    tags: Sequence[str] = (),
    vectors: Sequence[_PathName] = (),
    messages: _PathName | None = None,
    strict: bool = False,
    timeout: float | None = None,
    known_failures: _PathName | None = None,
) -> Callable[..., None]:
    """A parametrised test. The arguments are those of `maa check`; `python` may be a function."""
    if [implementation, adapter, command, python].count(None) != 3:
        raise TypeError("give exactly one of implementation, adapter, command and python")
    loaded = load_vectors(list(map(Path, vectors)), Path(messages) if messages else None)
    added = [Path(folder).absolute() for folder in generators]
    known = None
    if known_failures:
        known = KnownFailures.read(Path(known_failures), {case.id for case in loaded.cases})
    options = Options(strict=strict, timeout=timeout, known_failures=known)

    @functools.cache
    def examiner(config: pytest.Config) -> Examiner:
        """One process serves every test, so that state leaking between calls shows."""
        chosen = _subject(implementation, adapter, command, python, added)
        resources = contextlib.ExitStack()
        config.add_cleanup(resources.close)
        return Examiner(chosen, resources.enter_context(chosen.session()), options)

    @pytest.mark.parametrize("case", selection.select(loaded.cases, ids, tags), ids=_id_of)
    def test(case: Case, pytestconfig: pytest.Config) -> None:
        if known and known.dead:
            pytest.fail("\n".join(known.problems()), pytrace=False)
        _conclude(case, examiner(pytestconfig).examine(case))

    return test


def _subject(
    implementation: _PathName | None,
    adapter: str | None,
    command: str | None,
    python: str | Function | None,
    added: Sequence[Path],
) -> subject.Subject:
    if implementation is not None:
        return subject.of_implementation(resolve(os.fspath(implementation), added))
    if python is not None:
        return subject.of_function(python) if callable(python) else subject.of_python(python)
    return subject.of_command(command) if command else subject.of_adapter(adapter or "")


def _id_of(case: Case) -> str:
    return case.id


def _conclude(case: Case, result: CaseResult) -> None:
    if result.status in ("failed", "error") or (result.status == "unsupported" and case.mac_only):
        lines = [
            f"{each.request}: expected {each.expected}, got {each.actual}"
            for each in result.mismatches
        ]
        purpose = [f"This case is for: {case.purpose}"] if case.purpose else []
        pytest.fail("\n".join([*(lines or [result.detail]), *purpose]), pytrace=False)
    if result.status in ("known_failure", "missed_recommendation"):
        pytest.xfail(f"{result.status.replace('_', ' ')}: {result.detail}")
    if result.status != "passed":
        pytest.skip(result.detail)
