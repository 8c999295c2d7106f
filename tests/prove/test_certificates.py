"""The checker alone: certificates that are right, damaged, wrong, or for another text."""

import random
import re
import shutil
from pathlib import Path

import msgspec
import pytest

from maa_harness.prove import texts
from maa_harness.prove.certificates import read_certificate
from maa_harness.prove.check.certificate import Lemma
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.text import Refused
from maa_harness.subjects.resolve import resolve
from maa_harness.vectors import load_parameters

# It is kept as it was written, so that later checkers must go on accepting it.
CERTIFICATE = Path(__file__).with_name("lotos.certificate")


def checker_with_lemmas(subject):
    checker = Checker(texts.read(resolve(str(subject))).text, load_parameters())
    certificate = read_certificate(CERTIFICATE)
    checker.check(msgspec.structs.replace(certificate, operations=[], mac=None))
    return checker, certificate


@pytest.mark.thorough
def test_what_prove_writes_certifies_the_text_whatever_its_comments(maa, tmp_path):
    sample = Path(shutil.copy(Path(__file__).parents[1] / "bare/samples/numbers.lnt", tmp_path))
    assert maa("prove", "--complete", sample, "--certificate", tmp_path / "c").returncode == 0
    sample.write_text(f"-- One more\n-- comment.\n{sample.read_text()}")
    done = maa("certify", sample, tmp_path / "c")
    assert done.returncode == 0
    assert done.stdout.startswith(
        "numbers.lnt: The whole MAC is proved, for every key and 1 to 999,999"
    )
    assert maa("prove", sample, "--certificate", sample).returncode == 1


@pytest.mark.parametrize(
    ("old", "new", "status", "said"),
    [
        ("format: 1", "format: 1", 0, "The whole MAC is proved"),
        ("format: 1", "format: 2", 1, "c:2:"),
        ("turns: min(N", "turn: min(N", 1, "did you mean `turns`"),
        ("- mul1(X, Y)", "- mul2(X, Y)", 1, "the lemma on MUL1(Block, Block)"),
        ("X(j + 1, 1)", "X(j + 2, 1)", 1, "in Absorb (MAA.lib:"),
        ("[1, 1000000]\n  refuses_others: true", "[1, 5000]", 1, "1 to 5,000 blocks"),
    ],
)
def test_a_damaged_certificate_is_refused_with_its_step(maa, tmp_path, old, new, status, said):
    text = CERTIFICATE.read_text()
    assert old in text
    (tmp_path / "c").write_text(text.replace(old, new))
    done = maa("certify", "lotos", tmp_path / "c")
    assert done.returncode == status and said in done.stdout + done.stderr


def nudged(formula, chance):
    """With one number or operator changed."""
    found = chance.choice([*re.finditer(r"\b\d+\b|\bj\b|[-+^&|]|$", formula)])
    new = {"+": "-", "-": "+", "^": "|", "&": "^", "|": "&", "": " ^ 1"}.get(found[0])
    return formula[: found.start()] + (new or f"({found[0]} + 1)") + formula[found.end() :]


def test_no_changed_formula_for_a_function_is_accepted():
    (checker, certificate), chance = checker_with_lemmas("lotos"), random.Random(0)
    simple = [it for it in certificate.replacements if not it.let and "(" not in it.gives[0]]
    assert len(simple) > 10
    for lemma in simple:
        wrong = msgspec.structs.replace(lemma, gives=[nudged(lemma.gives[0], chance)])
        with pytest.raises(Refused, match=re.escape(lemma.function)):
            checker.replacement(wrong)


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("SegmentLength = 2 & 5 & 6", "SegmentLength = 2 & 5 & 5"),
        ("SegmentLength, M ++ Blocks);", "SegmentLength, Blocks);"),
        (
            "Absorb (Keys, State, N, nil) =",
            "Absorb (Keys, State, 7, nil) = Z (State); Absorb (Keys, State, N, nil) =",
        ),
        ("AtMost (MaximumLength, M ++ Rest)", "AtMost (MaximumLength, Rest)"),
    ],
)
def test_no_summaries_prove_a_wrong_text(altered, old, new):
    checker, certificate = checker_with_lemmas(altered("lotos", "MAA.lib", old, new))
    chance = random.Random(0)
    for changes in (0, 2):
        claim = msgspec.json.decode(
            msgspec.json.encode(certificate.mac), type=type(certificate.mac)
        )
        for summary in chance.sample(claim.summaries, changes):
            name = chance.choice([*summary.after])
            summary.after[name] = nudged(summary.after[name], chance)
            summary.turns = chance.choice([summary.turns, nudged(summary.turns, chance)])
        with pytest.raises(Refused):
            checker.mac(claim)
    assert checker.accepted.mac is None


def test_a_right_certificate_does_not_prove_a_wrong_multiplication(altered):
    rule = "MUL1 (X, Y) ="
    fault = f"X = Block (x12, x34, x56, x78) => {rule} Y; {rule}"
    with pytest.raises(Refused, match="replacement of MUL1"):
        checker_with_lemmas(altered("lotos", "MAA.lib", rule, fault))


def test_the_worked_proof_in_the_manual_is_accepted(maa, tmp_path):
    manual = (Path(__file__).parents[2] / "docs/proofs.md").read_text()
    (tmp_path / "c").write_text(re.search(r"```yaml\n(format: 1.*?)```", manual, re.DOTALL)[1])
    assert maa("certify", "lnt", tmp_path / "c").stdout.startswith("lnt: The whole MAC is proved")


def test_a_lemma_cannot_lean_on_a_result_outside_its_sort():
    checker = Checker(texts.read(resolve("vdm")).text, load_parameters())
    checker.lemma(Lemma(function="ADD(Word, Word)", gives=["X + Y"]))
    add = checker.text.function("ADD(Word, Word)")
    assert checker.lemmas.executor().call(add, (2**32 - 1, 6)) == (5,)
