"""Experiments and their limits, on ports that run in this process."""

import itertools
import random
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

from maa_harness.faults import questioner
from maa_harness.faults.catalogue import reductions
from maa_harness.faults.diagnosis import diagnose
from maa_harness.faults.evidence import Observation, Probe
from maa_harness.faults.stages import collisions, experiments, ladder
from maa_harness.faults.stages.lab import Lab
from maa_harness.vectors import shipped_vectors
from maa_harness.vectors.message import WORD, bytes_of
from maa_harness.vectors.reference import Reference

PORTS = runpy.run_path(str(Path(__file__).with_name("ports") / "unlisted.py"))
PARAMETERS = PORTS["PARAMETERS"]
MESSAGE = random.Random(0).randbytes(1100)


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


def test_with_no_reduction_forgotten_every_idiom_is_the_reference():
    for carry, product in itertools.product(reductions.CARRIES, reductions.PRODUCTS):
        port = reductions.Unreduced(PARAMETERS, (carry, product, (), None))
        for key in ((0, WORD), (0x9E3779B9, 0x7F4A7C15)):
            assert port.mac(*key, MESSAGE) == Reference(PARAMETERS).mac(*key, MESSAGE)


class BlockAddedInBothHalves(Reference):
    def step(self, x, y, v, w, m):
        return super().step(x + m & WORD, y + m & WORD, v, w, 0)


class Mul2aNeverCut(Reference):
    def mul2a(self, x, y):
        upper, lower = divmod(x * y % 2**64, 2**32)
        f, total = 2 * upper, 2 * upper + lower
        return total + 2 * ((f & lower | (f | lower) & ~total) >> 31 & 1)


@pytest.mark.parametrize(
    ("kind", "said"),
    [
        (BlockAddedInBothHalves, "`x1 = x + m & WORD; y1 = y + m & WORD`"),
        pytest.param(Mul2aNeverCut, "not cut to 32 bits in MUL2A", marks=pytest.mark.thorough),
    ],
)
def test_a_slip_in_several_places_is_explained_as_one(kind, said):
    port = kind(PARAMETERS)
    subject = SimpleNamespace(ask=lambda check: (port.answer(check)[0] & WORD,))
    lab = Lab(subject, PARAMETERS)
    assert lab.explain([Probe((n, 7 * n), MESSAGE[:8]) for n in range(1, 9)], ["main-loop"])
    (finding,) = lab.findings
    assert finding.stages == {"main-loop"}
    assert said in finding.clause


def test_each_resting_key_sets_x0_and_y0_apart_by_its_value():
    for value, key in collisions.RESTING_KEYS.items():
        start = Reference(PARAMETERS).prelude(*key)
        assert start.x0 ^ start.y0 == value


@pytest.mark.parametrize("limit", ["_MAX_BLOCKS", "_MAX_QUESTIONS"])
def test_a_diagnosis_that_is_cut_short_says_why(monkeypatch, limit):
    monkeypatch.setattr(questioner, limit, 0)
    case = next(case for case in shipped_vectors().cases if case.mac_only and case.has_result)
    seen = [Observation(case, case.checks[0], (0x12345678,), failed=True)]
    silent = questioner.Questioner(SimpleNamespace(restart=lambda: None), None)
    found = diagnose(seen, silent, PARAMETERS, ["subject"])
    assert "questions" in found.sentence.partition("cut short")[2]
    assert found.stages == ()
