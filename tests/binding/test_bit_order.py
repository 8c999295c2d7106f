"""A text may declare the bit 1 before the bit 0."""

from pathlib import Path

import pytest

from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.search.replacements import replacements
from maa_harness.prove.texts import text_of
from maa_harness.subjects.binding import load_binding
from maa_harness.subjects.resolve import resolve
from maa_harness.vectors import load_parameters

TEXT = """module M is !nat_bits 32
type Bit is one, zero with "==", "<", "ord", "first" end type
type Duo is Duo (High, Low : Bit) with "get" end type
type Octet is Octet (A, B, C, D : Duo) with "get" end type
type Word is Word (A, B, C, D : Octet) with "get" end type
type Words is list of Word with "head" end type
function MAC (J, K : Word, M : Words) : Word is
   var X : Bit in
      X := head (M).D.D.Low;
      if %s then return J else return K end if
   end var
end function
end module"""


@pytest.mark.parametrize("is_one", ["X == one", "X < zero", "ord (X) == 0", "X == first"])
def test_the_text_keeps_its_meaning(maa, tmp_path, is_one):
    (path := tmp_path / "M.lnt").write_text(TEXT % is_one)
    requests = "".join(f"mac 12345678 00000002 0000000{last}\n" for last in (1, 0))
    done = maa("serve", path, input=requests)
    assert done.stdout.splitlines() == ["ok 12345678", "ok 00000002"], done.stderr


def test_its_multiplication_is_still_seen_through():
    binding = load_binding(resolve(str(Path(__file__).parents[1] / "bare/samples/segments.rec")))
    checker = Checker(text := text_of(binding), load_parameters())
    for lemma in replacements(text, optimise([binding.operations["mul1"]])):
        checker.replacement(lemma)
    checker.operation("mul1")
    assert checker.accepted.operations == ["mul1"]
