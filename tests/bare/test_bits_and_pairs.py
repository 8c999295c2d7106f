"""What the standard leaves open in a message of bits, and words that lie in nested pairs."""

import json
import subprocess
from pathlib import Path

import pytest

from maa_harness.binding.discovery import discover
from maa_harness.compiler.front import languages
from maa_harness.compiler.source import CompileError
from maa_harness.conformance import engines
from maa_harness.conformance.engines.solver_adapter import Server
from maa_harness.subjects.binding import load_binding
from maa_harness.subjects.resolve import resolve

BITS = (Path(__file__).parent / "samples" / "bits.vdmsl").read_text()
MIRRORED = ("Blocks(tl m, 2 * n + hd m,", "Blocks(tl m, n + hd m * 2 ** count,")
PADDING = "elseif count > 0 then Blocks(m, 2 * n, count + 1, done)"
# J chooses the answer: the number that some bits spell, the first least significant, or a failure.
TOY = """functions
  Pad(m : seq of nat) r : seq of nat post len r > len m;
  Value : seq of nat -> nat
  Value(m) == if m = [] then 0 else hd m + 2 * Value(tl m);
  MAC : nat * nat * seq of nat -> nat
  MAC(j, k, m) == cases j: 0 -> Value(m(1, ..., 32)), 1 -> Value(m(33, ..., 40)),
                           2 -> len Pad(m), others -> 1 div k end
"""
DRIVER = """format: 1
message: {of: %s, bit_order: least-first}
operations:
  mac: MAC(J, K, message)
"""


def folder(path, engine, unit="bits"):
    (path / "toy.vdmsl").write_text(TOY)
    (path / "driver.yaml").write_text(DRIVER % unit)
    files = "{specification: [toy.vdmsl], driver: [driver.yaml]}"
    manifest = f"format: 1\nname: toy\nlanguage: vdm\nengine: {engine}\nfiles: {files}\n"
    (path / "manifest.yaml").write_text(manifest)
    return path


def serve(path, requests, engine="solver"):
    implementation = resolve(str(path))
    if engine == "solver":
        return list(map(Server(load_binding(implementation)).answer, requests))
    command, lines = engines.prepare(implementation).command, "\n".join(requests)
    return subprocess.run(command, input=lines, capture_output=True, text=True).stdout.splitlines()


@pytest.mark.parametrize("engine", ["compiler", "solver"])
def test_bit_order_and_open_padding(tmp_path, engine):
    exchanges = {
        "00000000 00000000 12345678C1": "ok 12345678",
        "00000001 00000000 12345678C1": "ok 000000C1",
        "00000002 00000000 12345678C1": "unsupported the text leaves the padding",
        "00000002 00000000 12345678": "error ",  # A whole block needs no padding.
        "00000003 00000000 12345678C1": "error ",
    }
    replies = serve(folder(tmp_path, engine), [f"mac {each}" for each in exchanges], engine)
    for reply, expected in zip(replies, exchanges.values(), strict=True):
        assert reply.startswith(expected)


def test_only_bits_have_an_order(tmp_path):
    with pytest.raises(CompileError, match=r"driver.yaml:2:.* needs `of: bits`"):
        serve(folder(tmp_path, "solver", "bytes"), [])


@pytest.mark.thorough
def test_one_probe_finds_the_order_and_padding_may_be_left_open(maa, tmp_path):
    text = BITS.replace(*MIRRORED)
    text = text.replace(PADDING, "elseif count > 0 then Padded(done)")
    text = text.replace(
        "  Chain :", "  Padded(s : seq of Number) r : seq of Number post r <> s;\n  Chain :"
    )
    (path := tmp_path / "least.vdmsl").write_text(text)
    done = maa("check", path, "--json", "--id", "table5*", "--id", "padding-*")
    (found,) = json.loads(done.stdout)["implementations"]
    assert found["verdict"] == "passes"
    assert "bit order: least-first, as one probe showed" in found["notes"]
    assert any("implicit function" in case["detail"] for case in found["exceptions"])


@pytest.mark.parametrize(
    ("change", "note"),
    [
        (MIRRORED, "least-first, as one probe showed"),
        pytest.param(("8405025", "8405029"), "most-first is assumed", marks=pytest.mark.thorough),
    ],
)
def test_the_note_says_what_the_probe_settled(tmp_path, change, note):
    (path := tmp_path / "changed.vdmsl").write_text(BITS.replace(*change))
    assert note in resolve(str(path)).bindings.probe


def calls(path):
    bound = discover(languages.load(path).program).bound
    return {name: [each[-2] for each in bound[name].calls] for name in bound}, bound


def test_patterns_settle_the_order_of_nested_pairs():
    picks, bound = calls(Path(__file__).parents[1] / "report" / "shapes" / "pairs.lotos")
    assert (picks["prelude"], picks["step"]) == (list("345612"), list("341"))
    assert bound["step"].calls[0] == "MainLoop(two(pair(V, W), pair(X, Y)), M)[3]"


NESTED = {
    "n.lnt": """module N is !nat_bits 32
        type Pair is Pair (X, Y : Nat) end type
        type Two is Two (Left, Right : Pair) end type
        type Words is list of Nat end type
        function MainLoop (R : Two, B : Nat) : Two is
           var P, Q : Pair, X, Y, V, W : Nat in
              case R in Two (P, Q) -> null end case;
              case P in Pair (W, V) -> null end case;
              case Q in Pair (Y, X) -> null end case;
              return Two (Pair (W + 0, V + 1), Pair (Y + B, X + B))
           end var
        end function
        function MAC (J, K : Nat, M : Words) : Nat is
           use M;
           var X : Nat in
              case MainLoop (MainLoop (Two (Pair (J, K), Pair (J, K)), J), K) in
                 Two (any, Pair (any, X)) -> return X
              end case
           end var
        end function
        end module""",
    "n.vdmsl": """types Two = (nat * nat) * (nat * nat)
        functions
        MainLoop : Two * nat -> Two
        MainLoop(r, m) == let mk_(mk_(w, v), mk_(y, x)) = r
                          in mk_(mk_(w, v + 1), mk_(y + m, x + m));
        MAC : nat * nat * seq of nat -> nat
        MAC(j, k, m) == MainLoop(MainLoop(mk_(mk_(j, k), mk_(j, k)), hd m), k).#2.#2""",
}


@pytest.mark.parametrize("name", NESTED)
def test_pairs_that_are_taken_apart_in_a_body(tmp_path, name):
    (tmp_path / name).write_text(NESTED[name])
    request = "step 00000010 00000020 00000030 00000040 00000002"
    assert serve(tmp_path / name, [request]) == ["ok 00000012 00000022 00000031"]
