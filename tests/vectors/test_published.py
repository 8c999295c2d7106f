import os

import pytest

from maa_harness.system.errors import SetupError
from maa_harness.vectors import Origin, demonstrate, load_vectors, shipped_vectors
from maa_harness.vectors.reference import Reference

needs_message = pytest.mark.skipif(
    not os.environ.get("MAA_MESSAGES"), reason="MAA_MESSAGES does not name the Annex E message"
)


def published():
    return [case for case in shipped_vectors().cases if case.origin is Origin.PUBLISHED]


def test_every_published_value_follows_from_the_definition():
    reference = Reference(shipped_vectors().parameters)
    for case in published():
        for check in case.checks:
            assert check.matches(reference.answer(check)), (case.id, check.label)


def test_all_262_published_values_are_checked():
    repeats = ("table3-expand", "annex-e33-first-block-step")
    checks = [check for case in published() if case.id not in repeats for check in case.checks]
    assert sum(value is not None for check in checks for value in check.expected) == 262


def test_a_black_box_can_answer_whole_cases():
    for case in shipped_vectors().cases:
        assert case.mac_only or all(check.operation != "mac" for check in case.checks)
        assert case.mac_only or case.origin is Origin.PUBLISHED


def test_cases_without_their_message_say_where_to_get_it():
    missing = {case.id: case.missing for case in published() if case.missing}
    assert list(missing) == ["annex-e34", "annex-e4"]
    assert all("demo 12" in why and "MAA_MESSAGES" in why for why in missing.values())


def test_errata_are_demonstrated_or_shown_as_not_run():
    verdicts = {each.erratum.id: each.confirmed for each in demonstrate(shipped_vectors())}
    assert verdicts == {
        "table3-pat": True,
        "table5-s": True,
        "annex-e2-text": None,
        "annex-e3-length": True,
        "annex-e4-copies": None,
    }


@needs_message
def test_annex_e_with_its_message():
    vectors = load_vectors()
    checks = [case.checks[0] for case in vectors.cases if case.id in ("annex-e34", "annex-e4")]
    answers = [(check.blocks, Reference(vectors.parameters).answer(check)) for check in checks]
    assert answers == [(84, (0xDE006773,)), (588, (0xC6E3D000,))]
    assert all(each.confirmed for each in demonstrate(vectors))


def test_another_message_under_that_name_is_refused(tmp_path):
    (tmp_path / "iso-8730-annex-e.txt").write_bytes(b"x\r\n")
    with pytest.raises(SetupError, match=r"expected 334 bytes.*found 3 "):
        load_vectors(messages=tmp_path)
