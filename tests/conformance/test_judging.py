import dataclasses
import shutil

import pytest

from maa_harness.conformance import engines
from maa_harness.conformance.budget import Budget
from maa_harness.conformance.checking import Options, check
from maa_harness.conformance.selection import random_cases, select
from maa_harness.conformance.subject import of_adapter, of_implementation
from maa_harness.subjects.resolve import resolve
from maa_harness.system.errors import SetupError
from maa_harness.vectors import Case, Check, Demand, Message, Origin, Recipe, shipped_vectors

LIMIT = 4 * shipped_vectors().parameters.max_blocks


def as_folder(folder, command, extra=""):
    """The adapter, as an implementation held to our own standard."""
    (folder / "manifest.yaml").write_text(
        "format: 1\nname: mine\nlanguage: python\nengine: command\n"
        f'command: [sh, -c, "{command}"]\n'
        f"files: {{specification: [manifest.yaml]}}\n{extra}"
    )
    return of_implementation(resolve(str(folder)))


def status(subject, cases, **options):
    return check(subject, cases, Options(**options)).cases[-1].status


def long_case(blocks, demand=Demand.RESULT, origin=Origin.DERIVED):
    one = Check("mac", (1, 2), (0,), Message.of(Recipe(blocks, 0, 0)), demand)
    return Case(f"blocks-{blocks}", "a test", (one,), origin)


def test_refusing_an_empty_message_is_only_recommended(odd_adapter, cases_of_sizes, tmp_path):
    command, cases = odd_adapter("lenient"), cases_of_sizes(0)
    result = check(of_adapter(command), cases)
    assert (result.exit_status, result.counts.missed_recommendations) == (0, 1)
    assert status(of_adapter(command), cases, strict=True) == "failed"
    assert status(as_folder(tmp_path, command), cases) == "failed"


def test_only_others_may_refuse_the_longest_message(odd_adapter, tmp_path):
    command = odd_adapter("limit", LIMIT)
    cases = [long_case(LIMIT // 4, Demand.RESULT_OR_REFUSAL)]
    assert status(of_adapter(command), cases, strict=True) == "passed"
    assert status(as_folder(tmp_path, command), cases) == "failed"


def test_refusing_an_ordinary_message_fails(odd_adapter, cases_of_sizes):
    assert status(of_adapter(odd_adapter("limit", 5)), cases_of_sizes(8)) == "failed"


def test_a_case_that_is_too_slow_is_predicted_rather_than_tried():
    budget = Budget(shared=10, each_published=100)
    budget.observe(long_case(1000).checks[0], 1.0)
    assert budget.objection(long_case(5000)) is None
    assert "--budget" in budget.objection(long_case(50_000))
    assert budget.objection(long_case(50_000, origin=Origin.PUBLISHED)) is None
    budget.spend(long_case(1000), 6)
    assert budget.objection(long_case(5000))


def test_a_budget_leaves_a_case_not_run_until_it_is_raised(odd_adapter, cases_of_sizes, tmp_path):
    subject = as_folder(tmp_path, odd_adapter("none"), "budget_seconds: 0.000001")
    result = check(subject, cases_of_sizes(4, 8))
    assert ([case.status for case in result.cases], result.exit_status) == (
        ["passed", "not_run"],
        0,
    )
    assert status(subject, cases_of_sizes(4, 8), budget=600) == "passed"


def test_a_budget_does_not_excuse_a_hang(odd_adapter, cases_of_sizes):
    subject = of_adapter(odd_adapter("hang"))
    assert status(subject, cases_of_sizes(4), budget=0.01, timeout=0.2) == "error"


def test_a_subject_that_declares_itself_slow_has_longer_for_its_longest_message(
    monkeypatch, tmp_path, odd_adapter, cases_of_sizes
):
    monkeypatch.setattr("maa_harness.conformance.session.DEFAULT_TIMEOUT_SECONDS", 0.1)
    slow, longest = odd_adapter("slow", 0.5), cases_of_sizes(40)
    assert status(as_folder(tmp_path, slow), longest) == "error"
    assert status(as_folder(tmp_path, slow, "max_blocks: 10\n"), longest) == "passed"


def test_a_missing_engine_is_reported_and_is_no_failure(monkeypatch, cases_of_sizes):
    def prepare(implementation):
        raise engines.EngineMissing("install it so")

    monkeypatch.setattr(engines, "prepare", prepare)
    result = check(of_implementation(resolve("c")), cases_of_sizes(4))
    assert (result.exit_status, result.counts.not_run, result.notes) == (0, 1, ("install it so",))


def test_text_that_does_not_build_fails(tmp_path, cases_of_sizes):
    copy = shutil.copytree(resolve("c").folder, tmp_path / "c")
    (copy / "maa.c").write_text("not C")
    result = check(of_implementation(resolve(str(copy))), cases_of_sizes(4))
    assert (result.exit_status, result.counts.errors) == (1, 1)
    assert "maa.c:1" in result.problems[0]


def test_selection_by_id_or_tag():
    cases = shipped_vectors().cases
    cases = [*cases, dataclasses.replace(cases[0], id="mine", tags=("odd",), origin=Origin.USER)]
    chosen = select(cases, ids=["table5-[12]-mac"], tags=["odd"])
    assert [case.id for case in chosen] == ["table5-1-mac", "table5-2-mac", "mine"]
    assert {case.origin for case in select(cases, tags=["published"])} == {Origin.PUBLISHED}
    with pytest.raises(SetupError, match="did you mean `published`"):
        select(cases, tags=["publshed"])


def test_random_cases_depend_on_the_seed_alone():
    parameters = shipped_vectors().parameters
    assert random_cases(3, 7, parameters) == random_cases(5, 7, parameters)[:3]
    assert random_cases(1, 7, parameters)[0].checks != random_cases(1, 8, parameters)[0].checks


def test_under_a_budget_the_derived_sets_take_turns():
    cases = shipped_vectors().cases
    assert Budget(None, None).schedule(cases) == list(cases)
    scheduled = Budget(10, 10).schedule(cases)
    lengths = [max(check.blocks for check in case.checks) for case in scheduled if case.checks]
    assert max(lengths[:300]) < 32 and min(lengths[-3:]) >= 1_000_000
    assert len({case.source for case in scheduled[:100] if case.origin is Origin.DERIVED}) > 4
