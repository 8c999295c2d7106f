"""Functions on lists that LNT writes with loops, and near misses."""

import subprocess

from maa_harness.compiler.back import c
from maa_harness.compiler.front import languages
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.compiler.source import Source

LOOPS = """
module LOOPS is
type Point is Point (X : Nat, Y : Bool) end type
type Path is list of Point with length, head, tail, reverse, append end type
function Skip (in var P : Path, in var N : Nat) : Path is
   while (N > 0) and (length (P) > 0) loop P := tail (P); N := N - 1 end loop;
   return P
end function
function Slip (in var P : Path, in var N : Nat) : Path is
   while (N > 0) and (length (P) > 0) and (length (P) != 40) loop
      P := tail (P); N := N - 1
   end loop;
   return P
end function
function Start (in var P : Path, N : Nat) : Path is
   var Kept : Path, I : Nat in
      Kept := NIL;
      for I := 0 while I < N by I := I + 1 loop
         Kept := CONS (head (P), Kept); P := tail (P)
      end loop;
      return reverse (Kept)
   end var
end function
function Walk (N : Nat) : Path is
   var P : Path, I : Nat in
      P := NIL;
      for I := 0 while I < N by I := I + 1 loop
         P := append (Point (I, length (P) < 9), append (Point (I, true), P));
         P := reverse (Start (Skip (P, I mod 2), length (P) - 1 + ((I + 1) mod 2)))
      end loop;
      return Slip (P, 90)
   end var
end function
end module
"""


def test_loops_are_recognised_and_a_near_miss_is_left(tmp_path):
    (path := tmp_path / "LOOPS.lnt").write_text(LOOPS)
    specification = languages.load(path)
    main = specification.read_term(Source("term", "Walk (60)"))
    recognised = {each.name.lower() for each in optimise([main]).on_lists}
    assert {"skip", "start", "length", "reverse", "append"} <= recognised
    assert "slip" not in recognised
    built = (c.build(specification.program, main, optimise=each) for each in (True, False))
    fast, plain = (subprocess.run([it], capture_output=True, check=True).stdout for it in built)
    assert fast == plain
    assert fast.count(b"Point") == 40
