"""The generated LNT specifications."""

import json

import pytest

from maa_harness.compiler.front.languages import load
from maa_harness.subjects.resolve import resolve

VARIANTS = [
    f"lnt:intermediate={intermediate},results={results}"
    for intermediate in ("variables", "functions")
    for results in ("out", "tuples", "split")
]


@pytest.mark.parametrize("name", [*VARIANTS, "lnt-functional"])
def test_no_style_draws_a_warning(name):
    # A self-test imports its specification, and is the same for either `intermediate`.
    role = "specification" if "=functions" in name else "self_test"
    assert load(resolve(name).main_file(role)).warnings == []


@pytest.mark.thorough
def test_every_option_passes_the_published_vectors(maa):
    # The default is checked with every other implementation, on all the vectors.
    done = maa("check", *VARIANTS[1:], "--tag", "published", "--json")
    for each in json.loads(done.stdout)["implementations"]:
        counts = each["correctness"]
        assert counts["passed"] >= 40
        assert counts["failed"] == counts["errors"] == counts["unsupported"] == 0
    assert done.returncode == 0


def test_the_options_change_what_they_name():
    texts = {name: resolve(name).main_file("specification").read_text() for name in VARIANTS}
    for name, text in texts.items():
        assert ("type Pair" in text) == name.endswith("tuples")
        assert ("out X0" in text) == name.endswith("out")
        assert ("function Prelude_W" in text) == name.endswith("split")
        assert ("U := HIGH_MUL" in text) == ("variables" in name)


def test_lnt_is_no_longer_than_the_papers(maa):
    done = maa("size", "--json", resolve("lnt").main_file("specification"))
    assert json.loads(done.stdout)[0]["lines"] <= 268
