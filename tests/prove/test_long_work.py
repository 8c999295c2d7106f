"""A proof behaves like long work, and gets through texts of many shapes."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from maa_harness.prove.prover import prove
from maa_harness.subjects.resolve import resolve

SAMPLES = Path(__file__).parents[1] / "bare/samples"
# The state lies in nested pairs, the counter runs down from 255, and two functions take turns.
ONE_PASS = """\
  pack(registers(X, Y, V, W, S, T)) -> nest(long(X, Y), both(long(V, W), long(S, T)))
  unpack(nest(long(X, Y), both(long(V, W), long(S, T)))) -> registers(X, Y, V, W, S, T)
  feed(Origin, Held, N, last(M)) -> coda(turn(unpack(Held), M))
  feed(Origin, Held, N, more(M, Rest)) -> count(Origin, pack(turn(unpack(Held), M)), N, Rest)
  count(Origin, Held, next(N), Rest) -> feed(Origin, Held, N, Rest)
  count(Origin, Held, zero, Rest) -> feed(Origin, pack(turn(unpack(Origin), coda(unpack(Held)))), room, Rest)
  mac(Rest, long(J, K)) -> feed(pack(start(byt(J, K), pat(J, K))), pack(start(byt(J, K), pat(J, K))), room, Rest)
EVAL
END-SPEC
"""  # noqa: E501
SHAPES = "segments.rec", "bits.vdmsl", "folds.vdmsl", "subsequences.vdmsl"
DECLARATIONS = {
    "SORTS\n": "  Both Nest\n",
    "CONS\n": "  both : Long Long -> Both\n  nest : Long Both -> Nest\n",
    "OPNS\n": "  pack : Registers -> Nest\n  unpack : Nest -> Registers\n"
    "  feed : Nest Nest Nat Text -> Word\n  count : Nest Nest Nat Text -> Word\n",
    "VARS\n": "  Origin Held : Nest\n",
}


def test_a_spent_budget_exits_with_what_was_shown(maa):
    done = maa("prove", "--budget", "0.01", "--json", "rec")
    assert done.returncode == 1 and "the budget was spent" in done.stderr
    assert not any(each.get("complete") for each in json.loads(done.stdout)["implementations"])


def test_findings_appear_as_they_are_made_and_survive_an_interrupt():
    command = [sys.executable, "-m", "maa_harness", "prove", "z"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as process:
        assert any("z: proved: MUL1 equals" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    assert process.returncode == 130 and "Traceback" not in errors
    assert output.startswith("z: Nothing is claimed of the whole MAC: it was interrupted")
    assert "proved      MUL1 equals" in output and "“proved” means trusting" in output


@pytest.mark.thorough
def test_a_fault_in_the_thousandth_segment_is_refuted_with_its_length(altered):
    old = "MainLoop (!?X, !?Y, !?V, W, Z)"
    path = altered("lnt", "maa.lnt", old, f"C := C + 1; if C < 1000 then {old} end if") / "maa.lnt"
    text = path.read_text().replace("Z : Block, N : Nat in", "Z : Block, N, C : Nat in C := 0;")
    path.write_text(text)
    (loop,) = (it for it in prove(resolve(str(path.parent))).findings if it.name == "segment-loop")
    assert loop.verdict == "refuted" and " make:2560" in loop.detail


@pytest.mark.thorough
def test_c_that_acts_without_being_called_leaves_nothing_proved(altered):
    old = "return (uint64_t) block_to_word(x) *"
    folder = altered("lnt", "maa.fnt", old, old)
    with (folder / "maa.fnt").open("a") as c:
        c.write("static void __attribute__((constructor)) early(void) {}\n")
    proofs = prove(resolve(str(folder)), seconds=2)
    assert "proved" not in proofs.verdicts and proofs.mac_lengths is None


@pytest.mark.thorough
def test_a_one_pass_text_in_rules_is_proved(tmp_path):
    text = (SAMPLES / "segments.rec").read_text().partition("  mac(Rest, long")[0] + ONE_PASS
    for section, more in DECLARATIONS.items():
        text = text.replace(section, section + more)
    (tmp_path / "pass.rec").write_text(text)
    assert prove(resolve(str(tmp_path / "pass.rec"))).mac_lengths == (1, 1_000_000)


@pytest.mark.thorough
@pytest.mark.parametrize(
    "subject",
    [
        *(SAMPLES / name for name in SHAPES),
        "lotos-declarative:notation=1991",
    ],
    ids=lambda subject: Path(subject).name,
)
def test_a_text_that_cuts_the_message_is_proved_for_every_length(subject):
    assert prove(resolve(str(subject))).mac_lengths == (1, 1_000_000)
