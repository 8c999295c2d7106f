"""What the optimiser spends its steps on, and what it says of the rest."""

import queue
import re
import runpy
import subprocess
from pathlib import Path

from maa_harness.cli import activity
from maa_harness.compiler.back import c
from maa_harness.compiler.front.languages import load
from maa_harness.compiler.passes import arithmetic, budget
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.subjects.resolve import resolve


def test_callers_of_a_broken_multiplier_are_not_tried(tmp_path, monkeypatch):
    text = resolve("rec").main_file().read_text()
    (path := tmp_path / "broken.rec").write_text(
        text.replace("notBit(bit1) -> bit0", "notBit(bit1) -> bit1")
    )
    tried, find_shortcut = [], arithmetic.find_shortcut

    def noting(function, *others):
        tried.append(function.name)
        return find_shortcut(function, *others)

    monkeypatch.setattr(arithmetic, "find_shortcut", noting)
    optimise(each for each in load(path).program.functions if each.name == "MUL1")
    assert "mulOctet" in tried and "MUL1" not in tried


def chain(folder, count, main):
    """Each function is one XOR more than the one before. `Hot` is not among their callees."""
    functions = "".join(
        f"function F{n + 1} (X : Octet) : Octet is return F{n} (X) xor x{n + 1:02X} end function\n"
        for n in range(count)
    )
    (path := folder / "CHAIN.lnt").write_text(
        "module CHAIN (BIT, OCTET, OCTETVALUES) is\n"
        "function Hot (X, Y : Octet) : Octet is return (X and Y) xor X end function\n"
        f"function F0 (X : Octet) : Octet is return X end function\n{functions}"
        "process MAIN [PRINT : any] is var I : Nat, Y : Octet in "
        f"{main}; PRINT (Y) end var; stop end process end module"
    )
    return load(path).program


def test_a_small_budget_goes_to_what_is_called_most(tmp_path, monkeypatch):
    loop = "for I := 0 while I < 9 by I := I + 1 loop Y := Hot (Y, x5A) end loop"
    program = chain(tmp_path, 30, f"Y := F30 (x01); {loop}")
    functions = {each.name: each for each in program.functions}
    assert functions["F30"] in optimise([program.main]).shortcuts
    monkeypatch.setattr(budget, "STEPS", 10_000)
    found = optimise([program.main])
    assert functions["Hot"] in found.shortcuts
    assert found.left[functions["F30"]] == f"it is seldom called, and {budget.SPENT}"


def test_a_chain_of_rules_is_not_copied_whole_into_each_caller(tmp_path):
    text = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/growth.py"))["rules"](30)
    (path := tmp_path / "chain.rec").write_text(text)
    program = load(path).program
    assert re.search(r"noinline.* fn_f\d+", c.sources(program, program.main)[c.MAIN_FILE])
    assert subprocess.check_output([c.build(program, program.main)]) == b"s(z)\n"


def test_a_costly_constant_is_kept_unless_the_build_is_as_written(tmp_path):
    (path := tmp_path / "a.vdmsl").write_text(
        "functions f : nat -> nat f(n) == if n = 0 then 1 else 2 * f(n - 1);\n"
        "k : () -> nat k() == f(9); Main : () -> seq of nat Main() == [k() + n | n in seq [1, 2]]"
    )
    program = load(path).program
    assert "is_known" in c.sources(program, program.main)[c.MAIN_FILE]
    assert "is_known" not in c.sources(program, program.main, recognise=False)[c.MAIN_FILE]
    assert subprocess.check_output([c.build(program, program.main)]) == b"513\n514\n"


def test_explain_says_what_became_of_each_function(maa, tmp_path):
    (path := tmp_path / "a.vdmsl").write_text(
        """types W = nat inv w == w < 65536
functions
  both : W * W -> W
  both(a, b) == if a = 0 then 0 else (a mod 2) * (b mod 2) + 2 * both(a div 2, b div 2);
  nearly : W * W -> W
  nearly(a, b) == if a = 12345 and b = 999 then 7 else both(a, b);
  first : seq1 of W -> W
  first(s) == nearly(hd s, 6);
  Main : () -> nat
  Main() == first([3])"""
    )
    done = maa("spec", "run", path, "--explain")
    assert done.stdout == "2\n"
    both, nearly, first = (line for line in done.stderr.splitlines() if ": note: " in line)
    assert re.search(r"a.vdmsl:\d+:\d+: note: both runs as word operations$", both)
    assert "nearly" in nearly and "on samples, and not on all arguments" in nearly
    assert "first is left as written: the sort" in first


def test_a_long_build_says_what_it_is_doing(monkeypatch):
    said = queue.Queue()
    monkeypatch.setattr(activity, "_SECONDS_BETWEEN_LINES", 0.01)
    monkeypatch.setattr(activity, "_SECONDS_OF_WAITING", 0)
    monkeypatch.setattr(activity, "print", lambda line, **_: said.put(line), raising=False)
    with activity.Activity("reading") as doing:
        assert said.get() == "maa: reading ..."
        doing.now("optimising f")
        assert said.get() == "maa: optimising f ..."
