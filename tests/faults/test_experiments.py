"""Experiments and their limits, on ports that run in this process."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

from maa_harness.faults import questioner
from maa_harness.faults.diagnosis import diagnose
from maa_harness.faults.evidence import Observation
from maa_harness.faults.stages import collisions, experiments, ladder
from maa_harness.faults.stages.lab import Lab
from maa_harness.vectors import shipped_vectors
from maa_harness.vectors.message import bytes_of
from maa_harness.vectors.reference import Reference

PORTS = runpy.run_path(str(Path(__file__).with_name("ports") / "unlisted.py"))
PARAMETERS = PORTS["PARAMETERS"]


def witness(name):
    def ask(check):
        return (int.from_bytes(PORTS[name](bytes_of(*check.inputs), check.message.data)),)

    return SimpleNamespace(ask=ask, restart=lambda: None)


def ports_wrong_in(*stages):
    return [name for name, own in PORTS["STAGES"].items() if own == set(stages)]


@pytest.mark.parametrize("name", ports_wrong_in("message"))
def test_padding_that_is_wrong_only_after_the_first_segment_is_placed(name):
    (finding,) = ladder.climb(witness(name), [], PARAMETERS).findings
    assert finding.stages == {"message"}
    assert "after the first segment" in finding.clause


@pytest.mark.thorough
@pytest.mark.parametrize("name", [*ports_wrong_in("main-loop"), *ports_wrong_in()])
def test_a_step_that_is_always_wrong_is_told_from_a_wrong_prelude(name):
    lab = Lab(witness(name), PARAMETERS)
    experiments.of_every_key(lab, [(0x22222222,) * 2, (0x7E7E7E7E,) * 2])
    assert lab.stages == PORTS["STAGES"][name]


def test_each_resting_key_sets_x0_and_y0_apart_by_its_value():
    for value, key in collisions.RESTING_KEYS.items():
        start = Reference(PARAMETERS).prelude(*key)
        assert start.x0 ^ start.y0 == value


@pytest.mark.parametrize(
    ("limit", "said"), [("_GUARD_SECONDS", "a quicker machine"), ("_MAX_QUESTIONS", "questions")]
)
def test_a_diagnosis_that_is_cut_short_says_why(monkeypatch, limit, said):
    monkeypatch.setattr(questioner, limit, 0)
    case = next(case for case in shipped_vectors().cases if case.mac_only and case.has_result)
    seen = [Observation(case, case.checks[0], (0x12345678,), failed=True)]
    silent = questioner.Questioner(SimpleNamespace(restart=lambda: None), None)
    found = diagnose(seen, silent, PARAMETERS, ["subject"])
    assert said in found.sentence.partition("cut short")[2]
    assert found.stages == ()
