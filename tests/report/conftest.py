import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from maa_harness.conformance.results import Counts
from maa_harness.measure.records import ByRole, Excerpt, Size, Speed, Spread, Work
from maa_harness.study.model import SECTIONS, Entry

IMPLEMENTATIONS = Path(__file__).parents[2] / "implementations"

# The right MAC, but for messages of twenty blocks.
NEARLY_RIGHT = """
from maa_harness import maa

def mac(key, message):
    return bytes(4) if len(message) == 80 else maa.new(key, message).digest()
"""
STUDY = """
format: 1
title: Ours <and> mine
subjects:
  - {subject: lnt, group: Ours}
  - {subject: lotos, group: Ours}
"""


@pytest.fixture(scope="session")
def run(maa, tmp_path_factory):
    """One real run: a study of two of ours, a folder that does not compile, a faulty function."""
    folder = tmp_path_factory.mktemp("run")
    broken = shutil.copytree(IMPLEMENTATIONS / "lnt", folder / "my lnt")
    with (broken / "maa.lnt").open("a") as text:
        text.write("<b>left over</b>\n")
    (folder / "mine.py").write_text(NEARLY_RIGHT)
    (folder / "study.yaml").write_text(STUDY)
    subjects = ("--study", "study.yaml", broken, "--python", f"{folder}/mine.py:mac")
    done = maa("run", *subjects, "--quick", "--out", "out", cwd=folder)
    return SimpleNamespace(done=done, folder=folder, out=folder / "out")


@pytest.fixture(scope="session")
def entry():
    """Makes a passing built-in entry with the given measurements."""

    def make(name, lines=100, tokens=None, ns=10.0, noise=0.01, external=0, **fields):
        unreached, calls = fields.pop("unreached", 0), fields.pop("calls", None)
        spread = Spread(ns * (1 - noise), ns, ns * (1 + noise))
        speed = Speed(
            ns_per_block=ns,
            spread=spread,
            samples=5,
            blocks=fields.pop("blocks", 1_000_000),
            disturbed=fields.pop("disturbed", False),
            shortened=False,
            method="own clock",
            one_block_ns=spread,
            growth=[(1, ns)],
            growth_exponent=1.0,
            peak_bytes=None,
        )
        counted = ByRole(tokens or 8 * lines, 0, 0, 0, 8 * unreached)
        size = Size(lines, external, 0, 0, unreached, tokens=counted, external_share=0.0)
        usual = {"verdict": "passes", "built_in": True, "language": "lnt"}
        usual["correctness"] = Counts(passed=1)
        usual["excerpts"] = [Excerpt(it, "a.lnt", ["x"], lines // 10, lines) for it in SECTIONS]
        if calls:
            usual["work"] = Work(calls_per_block=calls, cells_per_block=2, prelude_calls=9 * calls)
        return Entry(
            name=name,
            exit_status=0,
            size=size,
            speed=speed,
            **usual | fields,
        )

    return make
