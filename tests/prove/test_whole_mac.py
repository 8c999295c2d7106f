"""The theorem for all lengths: that it is proved where it holds, and nowhere else."""

import subprocess
import sys
from pathlib import Path

import pytest

from maa_harness.prove.prover import prove
from maa_harness.subjects.resolve import resolve

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "tests/bare/samples"
RARE = "Block (x12, x34, x56, x78)"


def findings_of(argument, **options):
    proofs = prove(resolve(str(argument)), **options)
    assert proofs.problem is None
    return proofs, {finding.name: finding for finding in (*proofs.findings, *proofs.parts)}


@pytest.mark.thorough
def test_a_text_of_bytes_is_proved_for_whole_blocks(maa):
    done = maa("prove", "--complete", SAMPLES / "bytes.tex")
    assert done.returncode == 0
    assert "1 to 1,000,000 whole blocks" in done.stdout and "part of a block" in done.stdout


@pytest.mark.thorough
def test_refusing_one_first_block_is_refuted(altered):
    rule = "Accepts (nil) = false;"
    proofs, findings = findings_of(
        altered("lotos", "MAA.lib", rule, f"{rule} Accepts ({RARE} ++ Rest) = false;")
    )
    assert findings["coda"].verdict == "refuted" and "12345678" in findings["coda"].detail
    assert not proofs.complete


def test_a_fault_at_one_length_is_refuted(altered):
    old = "if empty (Blocks) then\n            return Z"
    new = "if empty (Blocks) and (N == 77) then return X elsif empty (Blocks) then return Z"
    proofs, findings = findings_of(altered("lnt", "maa.lnt", old, new))
    assert findings["segment-loop"].verdict == "refuted" and not proofs.complete


@pytest.mark.thorough
def test_a_limit_that_is_out_by_one_is_refuted(altered):
    folder = altered("lotos", "MAA.lib", "AtMost (MaximumLength,", "AtMost (Succ (MaximumLength),")
    proofs, findings = findings_of(folder)
    assert (findings["segment-loop"].verdict, findings["limits"].verdict) == ("proved", "refuted")
    assert not proofs.complete


@pytest.mark.thorough
def test_a_faulty_step_from_the_second_block_on_is_not_passed(altered):
    old = "MainLoop (!?X, !?Y, !?V, W, head (Blocks));"
    new = f"{old} if (N > 0) and (head (Blocks) == {RARE}) then X := Y end if;"
    proofs, findings = findings_of(altered("lnt", "maa.lnt", old, new), seconds=2)
    assert findings["coda"].verdict == "proved"
    assert findings["segment-loop"].verdict in ("refuted", "not proved") and not proofs.complete


@pytest.mark.thorough
def test_equality_in_c_is_what_the_prover_sees(altered):
    test = "if X == Block (x00, x00, x00, x00) then return X end if;"
    folder = altered(
        "lnt",
        "maa.lnt",
        "function CYC (X : Block) : Block is",
        f"function CYC (X : Block) : Block is {test}",
    )
    text = (folder / "maa.lnt").read_text()
    (folder / "maa.lnt").write_text(
        text.replace('!implementedby "BLOCK"', '!implementedby "BLOCK" !comparedby "SAME"')
    )
    with (folder / "maa.fnt").open("a") as c:
        c.write(
            "#define SAME(x, y) (block_to_word(x) == block_to_word(y)"
            " || block_to_word(x) == 0x1234567u)\n"
        )
    proofs, findings = findings_of(folder, seconds=5)
    assert findings["words"].verdict == "refuted" and not proofs.complete


@pytest.mark.thorough
def test_c_that_cannot_be_read_leaves_the_theorem_incomplete(altered):
    old = "return (uint64_t) block_to_word(x) *"
    proofs, findings = findings_of(
        altered("lnt", "maa.fnt", old, f"static int calls; calls++; {old}")
    )
    assert findings["external-c"].verdict == "tested"
    assert "HIGH_MUL" in findings["segment-loop"].detail
    assert "tested contracts" in proofs.summary and not proofs.complete


@pytest.mark.thorough
def test_every_style_is_proved(maa):
    assert maa("prove", "--complete", timeout=900).returncode == 0


@pytest.mark.thorough
def test_no_planted_fault_passes():
    command = [sys.executable, ROOT / "benchmarks/planted_faults.py", "--sample", "4", "lnt", "vdm"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert " 0 passed" in done.stdout and ": 0 caught" not in done.stdout
