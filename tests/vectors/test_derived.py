import shutil

import pytest

from maa_harness.system import locations
from maa_harness.system.errors import InputError
from maa_harness.vectors import Demand, Origin, shipped_vectors
from maa_harness.vectors.derive import contents, regenerate
from maa_harness.vectors.derive.consensus import Consensus
from maa_harness.vectors.reference import Reference

PARAMETERS = shipped_vectors().parameters
REFERENCE = Reference(PARAMETERS)
DERIVED = [case for case in shipped_vectors().cases if case.origin is Origin.DERIVED]
CHECKS = [check for case in DERIVED for check in case.checks]


def test_each_case_says_which_fault_it_is_for():
    assert DERIVED
    assert all(case.purpose for case in DERIVED)


def test_all_256_patterns_of_pat():
    assert {REFERENCE.pat(*check.inputs) for check in CHECKS} == set(range(256))


def test_byt_xors_every_possible_pattern_with_both_flat_bytes():
    met = {
        (REFERENCE.pat(j, k) >> 7 - n, byte)
        for j, k in (check.inputs for check in CHECKS)
        for n, byte in enumerate((j << 32 | k).to_bytes(8))
        if REFERENCE.is_flat(byte)
    }
    assert len(met) == 128 * 2


def test_every_byte_value_at_every_place_of_a_block_and_a_tail():
    in_blocks, in_tails = set(), set()
    for data in (check.message.data for check in CHECKS if check.blocks < 100):
        for n, byte in enumerate(data):
            (in_blocks if n < len(data) // 4 * 4 else in_tails).add((n % 4, byte))
    assert (len(in_blocks), len(in_tails)) == (4 * 256, 3 * 256)


def test_both_sides_of_both_limits():
    demands = {check.blocks: check.demand for check in CHECKS}
    assert [demands[blocks] for blocks in (0, 1, 999_999, 1_000_000, 1_000_001)] == [
        Demand.REFUSAL,
        Demand.RESULT,
        Demand.RESULT,
        Demand.RESULT_OR_REFUSAL,
        Demand.REFUSAL,
    ]


def test_the_shipped_files_regenerate_byte_for_byte(maa):
    done = maa("vectors", "regenerate", "--check")
    assert done.returncode == 0, done.stderr


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(regenerate, "FAMILIES", (contents.PADDING,))
    return shutil.copytree(locations.shipped("vectors"), tmp_path / "vectors")


def consensus(second=REFERENCE.answer):
    return Consensus({"one": REFERENCE.answer, "two": second}, PARAMETERS)


def test_only_generated_files_are_rewritten_or_removed(folder):
    (folder / "derived" / "mine.yaml").write_text("format: 1\n")
    kept = {path: path.read_bytes() for path in folder.glob("*.yaml")}
    wanted = regenerate.regenerated(folder, consensus())
    regenerate.update(wanted, regenerate.differing(wanted))
    assert sorted(path.name for path in (folder / "derived").iterdir()) == [
        "1-padding.yaml",
        "mine.yaml",
    ]
    assert regenerate.differing(wanted) == []
    assert all(path.read_bytes() == data for path, data in kept.items())


def test_nothing_is_derived_unless_the_implementations_agree(folder):
    def wrong_on_five_bytes(check):
        return (0,) if check.message and check.message.size == 5 else REFERENCE.answer(check)

    with pytest.raises(InputError, match="padding-5-bytes: the implementations disagree"):
        regenerate.regenerated(folder, consensus(wrong_on_five_bytes))


def test_a_published_value_that_is_contradicted_stops_regeneration(folder):
    path = folder / "mars-2018.yaml"
    path.write_text(path.read_text().replace("8CE37709", "8CE37708"))
    with pytest.raises(InputError, match="given as 8CE37708, but is 8CE37709"):
        regenerate.regenerated(folder, consensus())
