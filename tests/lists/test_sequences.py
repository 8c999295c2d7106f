"""The sequences of VDM-SL, held in arrays."""

import os
import subprocess

import pytest

from maa_harness.compiler.back import c
from maa_harness.compiler.front import languages
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.compiler.source import Source
from maa_harness.system import toolchain

SEQUENCES = """
types
  Short = seq of nat inv s == len s <= 300;
  Tree :: label : nat children : seq of Tree
functions
  First : Short * nat -> Short
  First(s, n) == if n = 0 then [] else [hd s] ^ First(tl s, n - 1);

  Upto : nat -> seq of nat
  Upto(n) == [i | i in set {1, ..., n}];

  Built : nat * seq of nat -> seq of nat
  Built(n, s) == if n = 0 then s else Built(n - 1, s ^ [n]);

  Window : nat * seq of nat -> seq of nat
  Window(n, s) == if n = 0 then s else let t = [n] ^ s in Window(n - 1, t(1, ..., 40));

  Grown : nat * seq of Tree -> seq of Tree
  Grown(n, s) ==
    if n = 0 then s
    else Grown(n - 1, s(len s - 20, ..., len s) ^ [mk_Tree(n, [mk_Tree(n + 1, [])])]);

  Nested : nat * seq of seq of nat -> seq of seq of nat
  Nested(n, s) == if len s = n then s else Nested(n, [[len s, n]] ^ s);

  IsIntact : seq of seq of nat -> bool
  IsIntact(s) == s = [] or ((hd s)(1) = len s - 1 and IsIntact(tl s));

  Cuts : seq of nat -> seq of seq of nat
  Cuts(s) == [s(i - 2, ..., 2 * i - 4) ^ reverse s(i, ..., len s) | i in set {0, ..., len s + 3}]
"""


def printed(program, **variables):
    environment = {**os.environ, **variables}
    done = subprocess.run([program], capture_output=True, text=True, env=environment, check=False)
    return done.returncode, done.stdout.splitlines(), done.stderr


def run_vdm(tmp_path, term, *, is_optimised=True, **variables):
    (path := tmp_path / "lists.vdmsl").write_text(SEQUENCES)
    specification = languages.load(path)
    main = specification.read_term(Source("term", term))
    return printed(c.build(specification.program, main, optimise=is_optimised), **variables)


@pytest.mark.thorough
def test_sequences_give_and_fail_as_they_do_plainly(tmp_path):
    for term, status in [
        ("mk_(Cuts(Upto(9)), First(Upto(300), 299), Grown(20000, []), Built(700, [])(650))", 0),
        ("First(Upto(3), 4)", 1),
    ]:
        plain = run_vdm(tmp_path, term, is_optimised=False)
        assert plain[0] == status
        assert run_vdm(tmp_path, term) == plain


def test_a_sliding_window_lets_go_of_what_it_has_passed(tmp_path):
    assert run_vdm(tmp_path, "Window(5000000, [])(40)", SPEC_HEAP_MB="16") == (0, ["40"], "")


@pytest.mark.thorough
def test_an_array_that_has_been_collected_gains_no_reference(tmp_path):
    (path := tmp_path / "lists.vdmsl").write_text(SEQUENCES)
    specification = languages.load(path)
    main = specification.read_term(Source("term", "IsIntact(Nested(200000, []))"))
    files, flags = c.sources(specification.program, main), c.flags(optimise=False)
    assert printed(toolchain.build_c(files, flags)) == (0, ["true"], "")
    files["sequences.h"] = files["sequences.h"].replace("== spec_collections;", ">= 0;")
    assert printed(toolchain.build_c(files, flags))[1] != ["true"]


def test_appending_over_and_over_is_a_concatenation(tmp_path):
    (path := tmp_path / "lists.vdmsl").write_text(SEQUENCES)
    main = languages.load(path).read_term(Source("term", "Built(9, [])"))
    claims = {each.name: claim for each, claim in optimise([main]).on_lists.items()}
    assert claims["concatenate"].gives == " + ".join(claims["concatenate"].names)
