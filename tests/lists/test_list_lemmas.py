"""The checker accepts a true lemma on lists, and nothing that is near it."""

import pytest
from msgspec.structs import replace

from maa_harness.prove import texts
from maa_harness.prove.check.certificate import Lemma, Summary
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.text import Refused
from maa_harness.subjects.resolve import resolve
from maa_harness.vectors import load_parameters

NAME = "Drop(Nat, Message)"
SUMMARY = Summary(
    function=NAME, turns="min(N, len(Rest))", after={"N": "N - j", "Rest": "Rest[j:]"}
)
DROP = Lemma(
    function=NAME,
    within={"Rest": (0, 5000), "N": (0, 5000)},
    gives=["Rest[min(len(Rest), N):]"],
    summaries=[SUMMARY],
)


@pytest.fixture(scope="module")
def text():
    return texts.read(resolve("lotos-segmented")).text


def test_a_true_lemma_is_accepted(text):
    checker = Checker(text, load_parameters())
    checker.replacement(DROP)
    assert checker.accepted.replacements == [DROP]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"gives": ["Rest[min(len(Rest), N, 4999):]"]}, "not shown to give that"),
        ({"gives": ["reversed(Rest[min(len(Rest), N):])"]}, "not shown to give that"),
        ({"gives": ["Rest[:len(Rest) - min(len(Rest), N)]"]}, "not shown to give that"),
        ({"gives": ["Rest[N:]"]}, "reaches outside a sequence"),
        ({"gives": ["N"]}, "not shown to give that"),
        ({"gives": []}, "gives one result"),
        ({"summaries": []}, "no summary fits"),
        ({"summaries": [replace(SUMMARY, turns="N")]}, "no summary fits"),
        ({"within": {"Rest": (0, 5000)}, "gives": ["Rest"]}, "looks into an element"),
        ({"within": {"Rest": (0, 2**40), "N": (0, 1)}}, "cannot have that range"),
        ({"within": {"M": (0, 1)}}, "not a parameter"),
    ],
)
def test_a_false_one_is_refused(text, changes, reason):
    with pytest.raises(Refused, match=reason):
        Checker(text, load_parameters()).replacement(replace(DROP, **changes))
