"""VDM-SL terms have the values that VDMJ gives them."""

import collections
import os
from pathlib import Path

import pytest
from tests.models import vdm_judges as judges
from tests.models import vdm_terms

SAMPLES = Path(__file__).parent / "samples"
MODEL = SAMPLES / "imperative.vdmsl"
CASES = [line.split(" ==> ") for line in (SAMPLES / "imperative.terms").read_text().splitlines()]
TERMS = [term for term, _ in CASES]
_BATCH = 250


def wrong(outcomes, *, check_messages):
    found = []
    for (term, expected), outcome in zip(CASES, outcomes, strict=True):
        if expected.startswith("fails: "):
            is_right = outcome.kind == "failed"
            is_right &= not check_messages or expected.removeprefix("fails: ") in str(
                outcome.detail
            )
        else:
            is_right = outcome == ("value", judges.value_of(expected))
        found += [] if is_right else [(term, outcome)]
    return found


@pytest.mark.parametrize(
    "run",
    [
        judges.interpreted,
        judges.compiled,
        pytest.param(judges.optimised, marks=pytest.mark.thorough),
    ],
)
def test_the_terms_have_their_values(run):
    assert wrong(judges.ours(MODEL, TERMS, run), check_messages=True) == []


@pytest.mark.optional
def test_vdmj_gives_them_those_values():
    assert wrong(judges.vdmj([MODEL], TERMS), check_messages=False) == []


@pytest.fixture
def prelude(tmp_path):
    (path := tmp_path / "prelude.vdmsl").write_text(vdm_terms.PRELUDE)
    return path


def test_generated_terms_are_all_read_and_mostly_have_values(prelude):
    maker = vdm_terms.Terms(seed=1)
    outcomes = judges.ours(prelude, [maker.term()[0] for _ in range(100)], judges.interpreted)
    kinds = collections.Counter(outcome.kind for outcome in outcomes)
    assert set(kinds) == {"value", "failed"}
    assert kinds["value"] > 80


def agrees(ours, theirs, *, is_loose):
    """For a loose term, VDMJ has been asked for the set of all that is allowed."""
    if theirs.kind == "failed" or (is_loose and not theirs.detail[1]):
        return ours.kind == "failed"
    return ours.kind == "value" and ours.detail in (
        theirs.detail[1] if is_loose else [theirs.detail]
    )


@pytest.mark.optional
def test_generated_terms_agree(prelude):
    """VDMJ_TERMS says how many. Those that VDMJ's checker rejects are not counted."""
    count, maker = int(os.environ.get("VDMJ_TERMS", 100)), vdm_terms.Terms(seed=2)
    made = [maker.term() for _ in range(count + count // 10)]
    answers = judges.vdmj([prelude], [allowed or term for term, allowed in made])
    cases = [(*each, it) for each, it in zip(made, answers, strict=True) if it.kind != "rejected"]
    cases = cases[:count]
    assert len(cases) == count
    kinds, different = collections.Counter(), []
    for batch in (cases[start : start + _BATCH] for start in range(0, count, _BATCH)):
        outcomes = judges.ours(prelude, [term for term, _, _ in batch], judges.compiled)
        for (term, allowed, theirs), ours in zip(batch, outcomes, strict=True):
            kinds[ours.kind] += 1
            if ours.kind != "refused" and not agrees(ours, theirs, is_loose=bool(allowed)):
                different.append((term, ours, theirs))
    print(dict(kinds))
    assert different == []
    assert kinds["refused"] <= count * 0.02
