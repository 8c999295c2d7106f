"""`maa prove`, on the built-in specifications and on damaged copies."""

import itertools
import json
import math
import textwrap

import pytest

from maa_harness.prove.prover import prove
from maa_harness.prove.refute.factors import divisors
from maa_harness.prove.verdicts import PROPERTIES
from maa_harness.subjects.resolve import resolve

MUL1_RESULT = "return ADD (ADD (U, L), CAR (U, L))"
RARE_INPUT = "(X == Block (x12, x34, x56, x78)) and (Y == Block (x9A, xBC, xDE, xF1))"


def headlines_of(argument, **options):
    proofs = prove(resolve(str(argument)), **options)
    assert proofs.problem is None
    return {finding.name: finding for finding in (*proofs.findings, *proofs.parts)}


def verdicts(findings, verdict):
    return {name for name, finding in findings.items() if finding.verdict == verdict}


def test_all_is_proved():
    findings = headlines_of("lnt")
    assert set(findings) >= set(PROPERTIES) - {"external-c", "preconditions"}
    assert verdicts(findings, "proved") == set(findings)


@pytest.mark.thorough
def test_a_fault_on_one_input_passes_the_vectors_and_is_refuted(maa, altered, tmp_path):
    fault = f"if {RARE_INPUT} then return L end if; {MUL1_RESULT}"
    folder = altered("lnt", "maa.lnt", MUL1_RESULT, fault)
    assert maa("check", folder, "--tag", "published").returncode == 0
    done = maa("prove", folder, "--timeout", "5")
    assert done.returncode == 1
    assert "refuted     MUL1 equals the reference" in done.stdout
    assert "`mul1 12345678 9ABCDEF1` must give" in done.stdout
    assert "proved      MUL2 equals" in done.stdout
    # The vector that it prints catches the fault from then on.
    vector = done.stdout.split("`maa check --vectors`:\n")[1].split("\n  proved")[0]
    (tmp_path / "found").mkdir()
    (tmp_path / "found" / "found.yaml").write_text(textwrap.dedent(vector))
    checked = maa("check", folder, "--vectors", tmp_path / "found", "--id", "refutation-mul1")
    assert checked.returncode == 1
    assert "refutation-mul1" in checked.stdout and "maa.lnt:" in checked.stdout


@pytest.mark.thorough
def test_an_assertion_that_one_input_fails_is_refuted(altered):
    folder = altered("lnt", "maa.lnt", MUL1_RESULT, f"assert not ({RARE_INPUT}); {MUL1_RESULT}")
    found = headlines_of(folder, seconds=1)["assertions"]
    assert found.verdict == "refuted"
    assert "mul1 12345678 9ABCDEF1" in found.detail
    assert "assertion failed" in found.detail


@pytest.mark.thorough
@pytest.mark.parametrize(
    "condition",
    ["U = 0x7854787A and L = 0x27004D2D", "U = 0x7854787A"],
    ids=["product", "upper half"],
)
def test_a_fault_on_one_value_of_the_product_is_refuted(altered, condition):
    result = "ADD(ADD(U, L), CAR(U, L))"
    folder = altered("vdm", "maa.vdmsl", result, f"if {condition} then 0 else {result}")
    found = headlines_of(folder, seconds=3)["mul1"]
    assert found.verdict == "refuted"
    assert found.detail.endswith("it gave 00000000")


@pytest.mark.thorough
def test_a_fault_on_one_key_outside_the_prelude_is_refuted(altered):
    head = "MAC(key, message) =="
    fault = f"{head} if key = mk_Key(0x12345678, 0x9ABCDEF1) then 0 else"
    findings = headlines_of(altered("vdm", "maa.vdmsl", head, fault))
    assert verdicts(findings, "refuted") == {"coda"}
    assert findings["coda"].detail.startswith("`mac 12345678 9ABCDEF1 ")


@pytest.mark.thorough
def test_a_rare_fault_in_the_coda_is_not_proved(altered):
    result = "XOR(last.X, last.Y)"
    fault = f"if last.X = 0x12345678 and last.Y = 0x9ABCDEF1 then 0 else {result}"
    findings = headlines_of(altered("vdm", "maa.vdmsl", result, fault), seconds=2)
    assert findings["coda"].verdict == "not proved"


@pytest.mark.parametrize(
    "primes",
    [(), (2, 2, 3), (41, 41), (65521, 65521, 65537), (2654435761, 4294967291), (2**61 - 1,)],
)
def test_every_divisor_is_found(primes):
    choices = itertools.product(*((1, prime) for prime in primes))
    assert divisors(math.prod(primes)) == sorted(set(map(math.prod, choices)))


@pytest.mark.thorough
def test_wrong_c_fails_its_contract_and_nothing_is_proved_from_it(altered):
    findings = headlines_of(
        altered("lnt", "maa.fnt", "sum < block_to", "sum <= block_to"), seconds=1
    )
    assert findings["external-c"].verdict == "refuted"
    assert findings["external-c"].detail.startswith("CAR(")
    assert verdicts(findings, "proved").isdisjoint({"mul1", "mul2", "step", "mul1-congruent"})
    assert findings["byt"].verdict == "proved"


@pytest.mark.thorough
def test_unread_c_without_a_contract_is_not_proved(altered):
    folder = altered("lnt", "driver.yaml", "  HIGH_MUL(X, Y):", "  #")
    text = (folder / "maa.fnt").read_text()
    (folder / "maa.fnt").write_text(
        text.replace("return (uint64_t)", "static int n; n++; return (uint64_t)")
    )
    findings = headlines_of(folder)
    assert findings["mul1"].verdict == "not proved"
    assert "HIGH_MUL" in findings["mul1"].detail


@pytest.mark.thorough
def test_a_wrong_formula_for_a_part_is_refuted_and_not_used(altered):
    right = "addHalf(X, Y, Carry): X + Y + Carry"
    folder = altered("rec", "driver.yaml", right, f"{right} + (X == 4660) * (Y == 22136)")
    findings = headlines_of(folder, induction=False)
    assert verdicts(findings, "refuted") == {"addHalf"}
    assert "addHalf(1234, 5678, " in findings["addHalf"].detail


def test_a_time_out_reads_not_proved(maa):
    done = maa("prove", "vdm", "--timeout", "0.000001", "--json")
    assert done.returncode == 1
    (proofs,) = json.loads(done.stdout)["implementations"]
    found = {finding["name"]: finding["verdict"] for finding in proofs["findings"]}
    assert set(found.values()) == {"not proved"}
