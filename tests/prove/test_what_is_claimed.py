"""Each sentence of `maa prove` says only what was shown, of inputs that the text can build."""

import json
from pathlib import Path

import pytest

from maa_harness.prove.prover import prove
from maa_harness.subjects.resolve import resolve

HERE = Path(__file__).parent
RARE = "Block (x12, x34, x56, x78)"


def findings_of(argument, **options):
    proofs = prove(resolve(str(argument)), **options)
    assert proofs.problem is None
    return proofs, {finding.name: finding for finding in proofs.findings}


def test_only_the_operations_that_a_text_has_are_claimed(maa):
    (proofs,) = json.loads(maa("prove", "--json", HERE / "only_cyc.vdmsl").stdout)[
        "implementations"
    ]
    proved = [each["claim"] for each in proofs["findings"] if each["verdict"] == "proved"]
    assert proved[0] == "CYC equals the reference" and "XOR" not in " ".join(proved)
    assert proofs["mac_lengths"] is None


def test_a_precondition_narrows_a_claim_and_a_refused_length_is_left_out(altered, tmp_path):
    result = "in ADD(ADD(F, L), 2 * CAR(F, L));\n\n  FIX1"
    narrowed = result.replace(";", " pre X < 2 ** 31 or Y < 2 ** 31;")
    text = (altered("vdm", "maa.vdmsl", result, narrowed) / "maa.vdmsl").read_text()
    (tmp_path / "maa.vdmsl").write_text(text.replace("..., MaximumLength}", "..., 999999}"))
    proofs, findings = findings_of(tmp_path / "maa.vdmsl")
    assert set(proofs.verdicts) == {"proved"} and proofs.complete
    assert findings["mul2a"].claim.endswith("where the precondition of MUL2A holds")
    assert "every call of MUL2A" in findings["preconditions"].claim
    assert findings["preconditions"].claim.endswith("for 1 to 999,999 blocks")
    assert proofs.mac_lengths == (1, 999_999) and "1 to 999,999 blocks" in proofs.summary


@pytest.mark.thorough
def test_a_call_that_can_break_a_precondition_is_refuted(altered):
    head = "function MUL1 (X, Y : Block) : Block is"
    folder = altered("lnt", "maa.lnt", head, f"{head} require not (X == {RARE});")
    proofs, findings = findings_of(folder, seconds=3)
    assert findings["mul1"].verdict == "proved" and "precondition" in findings["mul1"].claim
    assert findings["step"].verdict == "refuted" and "precondition" in findings["step"].detail
    assert findings["preconditions"].verdict == "not proved" and proofs.mac_lengths is None


@pytest.mark.thorough
def test_a_list_whose_constructor_merges_equal_blocks_fails(maa, altered):
    old = "      ofsort Nat\n         SegmentLength"
    folder = altered(
        "lotos", "MAA.lib", old, f"ofsort Message M ++ (M ++ Rest) = M ++ Rest;\n{old}"
    )
    assert maa("check", folder, "--no-places", "--tag", "published").returncode == 1
    proofs, findings = findings_of(folder, seconds=3)
    assert findings["segment-loop"].verdict == "refuted" and not proofs.complete


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("name", "file", "old", "new"),
    [
        (
            "lnt",
            "maa.lnt",
            "type Message is\n   list of Block",
            f"type Fine is B : Block where not (B == {RARE}) end type\n"
            "function First (M : Message) : Block is return Block (head (M)) end function\n"
            "type Message is list of Fine",
        ),
        (
            "vdm",
            "maa.vdmsl",
            "Message = seq of Word",
            "Fine = Word inv w == w <> 0x12345678;\nMessage = seq of Fine",
        ),
    ],
)
def test_a_type_that_excludes_one_block_is_refuted(altered, name, file, old, new):
    path = altered(name, file, old, new) / file
    path.write_text(path.read_text().replace("W, head (Blocks)", "W, First (Blocks)"))
    proofs, findings = findings_of(path.parent, seconds=3)
    assert findings["coda"].verdict == "refuted" and "12345678" in findings["coda"].detail
    assert not proofs.complete
