"""The first screen tells the truth at a glance."""

from maa_harness.conformance.results import Counts
from maa_harness.report.headlines import headlines_of
from maa_harness.study.model import CaseGroup, CaseInfo, Report, Run

GROUPS = [CaseGroup("Some", "published", [CaseInfo(f"case-{n}") for n in range(10)])]


def cards(*entries, run=None):
    report = Report(exit_status=0, implementations=list(entries), groups=GROUPS, run=run)
    return {card.title: card for card in headlines_of(report)}


def test_a_slow_subject_is_not_called_wrong(entry):
    slow = entry("slow", complete=False, correctness=Counts(passed=7, not_run=3))
    shown = cards(entry("a", correctness=Counts(passed=8, not_run=2)), slow)
    wrong, ran = shown["Gave a wrong answer"], shown["Ran every case"]
    assert (wrong.headline, wrong.tone, ran.headline) == ("none of 2", "good", "1 of 2")
    assert ran.detail == "Left cases unrun: slow. Not counted: 2 of 10, for want of a message file."


def test_wrong_answers_are_told_from_other_failures(entry):
    shown = cards(
        entry("wrong", verdict="fails", correctness=Counts(passed=9, failed=1)),
        entry("late").failing("a wrong MAC while it was timed: 0, not 1"),
        entry("broken", verdict="fails", complete=False, correctness=Counts(errors=10)),
        entry("absent", verdict="not run", complete=False, correctness=Counts(not_run=10)),
    )
    wrong = shown["Gave a wrong answer"]
    assert (wrong.headline, wrong.tone) == ("2 of 4", "bad")
    assert wrong.detail == (
        "Wrong: wrong and late. Failing in another way: broken. Not run at all: absent."
    )
    assert shown["Ran every case"].headline == "2 of 4"


def test_unsupported_cases_are_not_said_to_have_run(entry):
    shown = cards(entry("mac only", correctness=Counts(passed=6, unsupported=4)))
    assert "Ran every case" not in shown
    assert shown["Ran every supported case"].headline == "1 of 1"


def test_only_a_correct_specification_can_be_best(entry):
    shown = cards(
        entry("c", 5, ns=1, language="c"),
        entry("cheat", 10, ns=2, calls=1, verdict="fails"),
        entry("short", 50, ns=99, calls=40),
        entry("fast", 90, ns=10, calls=9000),
        entry("as-fast", 95, ns=10.1),
    )
    best = ("Smallest specification", "Least work as written", "Fastest once optimised")
    assert [shown[title].headline for title in best] == ["short", "short", "fast"]
    assert "Within the noise of as-fast" in shown[best[2]].detail


def test_a_disturbed_timing_is_said_in_place_of_the_fastest(entry):
    def fastest(*entries, run=None):
        card = cards(*entries, run=run)["Fastest once optimised"]
        return card.headline, card.detail

    assert fastest(entry("a"), entry("far", ns=900, disturbed=True))[0] == "a"
    assert fastest(entry("a"), entry("near", ns=14, disturbed=True)) == (
        "not known",
        "The timing was disturbed: the rounds of near disagree.",
    )
    busy = Run(date="", quick=False, seconds=1, machine={}, tools={}, disturbance="it was busy")
    assert fastest(entry("a", disturbed=True), run=busy)[1].endswith("disturbed: it was busy.")
