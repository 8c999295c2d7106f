"""The summary on a terminal: what went wrong first, so that the verdicts end up in view."""

import textwrap

from maa_harness.report import catches, confirmation, outcomes, proofs, speed_tables, tables
from maa_harness.report.console import print_line, print_notes, print_table
from maa_harness.report.headlines import headlines_of
from maa_harness.report.outcomes import STATUS_WORDS, explanation
from maa_harness.study.model import Claim, Entry, Report
from maa_harness.system.wording import count, series

_STYLES = {"passes": "green", "fails": "bold red", "partial": "yellow", "not run": "yellow"}
_FAILURES_SHOWN = 5
_LINES_PER_FAILURE = 3


def show(report: Report) -> None:
    for entry in report.entries:
        _show_trouble(entry)
    notes = outcomes.notes(report.entries, bindings=not report.run)
    if report.run:
        if report.title:
            print_line(report.title, "bold")
        print_table(tables.overview(report.implementations, brief=True), _STYLES)
        if len(notes) < len(outcomes.notes(report.entries)):
            notes.append("How each bare file was bound is in its row of the report.")
        notes += speed_tables.work_notes(report.implementations)
        notes += speed_tables.notes(report.implementations)
        notes += filter(None, [speed_tables.disturbance(report)])
        notes += confirmation.summary(report.implementations)
    else:
        print_table(tables.verdicts(report), _STYLES)
    if notes:
        print_line()
        print_notes(notes)
    if report.run:
        _show_findings(report)


def _show_findings(report: Report) -> None:
    print_line()
    for headline in headlines_of(report):
        print_line(f"{headline.title}: {headline.headline}. {headline.detail}")
    for number, claim in enumerate(report.claims, 1):
        if claim.finding != "not measured":
            print_line(f"Claim {number}, {claim.finding}: {claim.statement}. {_basis(claim)}")
    for sentence in catches.summary(report.catches):
        print_line(sentence)
    for who, summary in proofs.summaries(report.entries):
        print_line(f"{who}: {summary}")
    for sentence in proofs.assumptions(report.entries):
        print_line(sentence)
    for entry in report.entries:
        if said := [f"{claim}: {it.verdict}" for claim, it in entry.analysis.items()]:
            print_line(f"The rules of {entry.name}, {'; '.join(said)}.")


def _basis(claim: Claim) -> str:
    basis = f"It rests on {series(claim.compared)}."
    if claim.on_ours and claim.on_supplied and claim.on_ours != claim.on_supplied:
        basis += (
            f" They disagree: on ours it is {claim.on_ours}, on the supplied {claim.on_supplied}."
        )
    return basis


def _show_trouble(entry: Entry) -> None:
    failures = outcomes.failures(entry)
    if not (failures or entry.problems or entry.diagnosis):
        return
    print_line(entry.name, "bold")
    for problem in entry.problems:
        print_line(textwrap.indent(problem, "  "), "red")
    for case in failures[:_FAILURES_SHOWN]:
        print_line(f"  {STATUS_WORDS[case.status]}: {case.id}", "red")
        for line in explanation(case)[:_LINES_PER_FAILURE]:
            print_line(f"    {line}")
    if others := len(failures[_FAILURES_SHOWN:]):
        print_line(f"  and {count(others, 'more case')}, which the JSON and JUnit output list")
    if entry.diagnosis:
        print_line(textwrap.indent(f"Diagnosis: {entry.diagnosis}", "  "), "bold")
    for line in entry.diagnosis_details:
        print_line(textwrap.indent(line, "    "))
    # At the margin, so that an editor finds the positions and `patch` the diffs.
    for paragraph in entry.diagnosis_inside:
        print_line(paragraph)
    if entry.replay:
        print_line(f"  Replay: {entry.replay}")
    print_line()
