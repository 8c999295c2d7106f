"""The checks of the analysis against the compiled program, and texts that are made to fool it."""

import dataclasses
import json
from pathlib import Path

import pytest
from tests.analysis import traps

from maa_harness.compiler.analysis import analyse, evaluation, reader
from maa_harness.compiler.core.expressions import Operator
from maa_harness.compiler.front import languages

SAMPLES = Path(__file__).with_name("samples")
PROVED, REFUTED, OPEN = "proved", "refuted", "not proved"


def analysed(path):
    return analyse(languages.load(path).program, languages.language_of(path))


def written(trap, folder):
    suffix, text, _, beside = trap
    for other, content in {suffix: text, **beside}.items():
        (folder / f"trap.{other}").write_text(content)
    return folder / f"trap.{suffix}"


@pytest.mark.parametrize(
    ("name", "terminating", "confluent"),
    [
        ("alternatives.lnt", REFUTED, PROVED),
        ("failing_premise.lotos", OPEN, OPEN),
        ("fork_error_or_value.lotos", PROVED, OPEN),
        ("partial_case.lnt", REFUTED, PROVED),
        ("predicate_type.lnt", OPEN, PROVED),
    ],
)
def test_samples(name, terminating, confluent):
    assert [each.verdict for each in analysed(SAMPLES / name)] == [terminating, confluent]


def test_rules_that_miss_a_case_are_caught(monkeypatch):
    monkeypatch.setattr(reader, "takes_everything", lambda _: True)
    verdict, lines = analysed(SAMPLES / "partial_case.lnt").terminating
    assert (verdict, lines) == (OPEN, ["The rules that were read do not cover f(cons(nil))."])


def test_rules_that_differ_from_the_program_are_caught(monkeypatch):
    read = reader.Reader._match

    def backwards(self, match, *more):
        return read(self, dataclasses.replace(match, arms=match.arms[::-1]), *more)

    monkeypatch.setattr(reader.Reader, "_match", backwards)
    verdict, lines = analysed(SAMPLES / "alternatives.lnt").terminating
    assert verdict == OPEN and "The rules that were read and the program differ" in lines[0]


def test_a_loop_that_the_program_does_not_show_refutes_nothing(monkeypatch, tmp_path):
    monkeypatch.setitem(evaluation._ARITHMETIC, Operator.MULTIPLY, lambda a, _: a)
    trap = traps.lnt("if N == 1 then return f (N * 2) else return 0 end if", traps.ENDS)
    verdict, lines = analysed(written(trap, tmp_path)).terminating
    assert verdict == OPEN and "f(1) ends when compiled" in lines[0]


def test_results_that_the_program_takes_as_equal_refute_nothing(tmp_path):
    trap = traps.TRAPS["lotos: results that compare equal"]
    verdict, lines = analysed(written(trap, tmp_path)).confluent
    assert verdict == OPEN and "the compiled program does not show it" in lines[0]


GENERIC = "endtype type G is formalsorts E opns g : E -> E eqns forall x : E ofsort E g(x) = g(x);"


@pytest.mark.parametrize("equation", ["201 + 1 = 0;", "n + m = m + n;", "n = m;", GENERIC])
def test_an_equation_that_is_not_run_leaves_both_verdicts_open(tmp_path, equation):
    found = analysed(written(traps.numbers(f"f(n) = n + 1; {equation}", traps.FORKS), tmp_path))
    assert [each.verdict for each in found] == [OPEN, OPEN]
    assert "was not translated" in found.confluent.lines[0]


def test_without_a_c_compiler_nothing_is_refuted(maa):
    done = maa("spec", "analyse", SAMPLES / "alternatives.lnt", "--json", env={"CC": "false"})
    assert json.loads(done.stdout) == {"terminating": OPEN, "confluent": PROVED}


@pytest.mark.thorough
@pytest.mark.parametrize("name", traps.TRAPS)
def test_no_trap_draws_a_false_verdict(name, tmp_path):
    found, truth = analysed(written(traps.TRAPS[name], tmp_path)), traps.TRAPS[name][2]
    outcome = found.terminating if truth in (traps.ENDS, traps.LOOPS) else found.confluent
    assert outcome.verdict != (REFUTED if truth in (traps.ENDS, traps.AGREES) else PROVED)
