"""A failure has a caller."""

import pytest

from maa_harness.compiler.front import languages
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import Source
from maa_harness.faults.places.callers import callers_in_run

TAKE = """functions
  take : seq of nat * nat -> seq of nat
  take(s, n) == if n = 0 then [hd s] else [hd s] ^ take(tl s, n - 1)
  pre n >= 1;

  Main : () -> seq of nat
  Main() == take([1, 2, 3], 2)
"""
HALF = """REC-SPEC Half
SORTS
  Nat
CONS
  z : -> Nat
  s : Nat -> Nat
OPNS
  half : Nat -> Nat
VARS
  N : Nat
RULES
  half(z) -> z
  half(s(s(N))) -> s(half(N))
END-SPEC
"""
DOUBLE = """module double is
function Twice (N : Nat) : Nat is
   return N + N
end function
function Grow (in var N : Nat) : Nat is
   while N != 1 loop
      N := Twice (N)
   end loop;
   return N
end function
end module
"""


def chain(folder, name, text, term):
    (path := folder / name).write_text(text)
    main = with_deep_stack(languages.load(path).read_term)(Source("<term>", term))
    return [line.replace(f"{folder}/", "") for line in callers_in_run(main, path)]


def test_run_shows_the_call_that_breaks_a_precondition(tmp_path, maa):
    (tmp_path / "take.vdmsl").write_text(TAKE)
    done = maa("spec", "run", "take.vdmsl", cwd=tmp_path)
    assert done.returncode == 1
    assert done.stderr.splitlines()[1:4] == [
        "  in take([3], 0), called at take.vdmsl:3",
        "  in take([2, 3], 1), called at take.vdmsl:3",
        "  in take([1, 2, 3], 2), called at take.vdmsl:7",
    ]


def test_a_long_chain_and_its_arguments_are_cut(tmp_path):
    lines = chain(tmp_path, "half.rec", HALF, f"half({'s(' * 301}z{')' * 301})")
    assert lines[0] == "in half(s(z)), called at half.rec:13"
    assert lines[6] == "in 142 more calls"
    assert len(lines) == 10 and max(map(len, lines)) < 160


def test_an_overflow_shows_its_arguments(tmp_path):
    assert chain(tmp_path, "double.lnt", DOUBLE, "Grow (3)") == [
        "in Twice(192), called at double.lnt:7",
        "in Grow(3), called at <term>:1",
    ]


@pytest.mark.parametrize("term", ["Twice (3)", "Grow (0)"])
def test_a_run_that_does_not_fail_has_no_chain(tmp_path, term):
    assert chain(tmp_path, "double.lnt", DOUBLE, term) == []
