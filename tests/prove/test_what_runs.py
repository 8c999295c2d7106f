"""What is read of C and of Python must be what runs, or nothing may rest on it."""

import ast
import contextlib
import subprocess

import pytest

from maa_harness.compiler.back import c
from maa_harness.compiler.back.smt.induction.formulas import Formula
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.front import languages
from maa_harness.compiler.front.c.declarations import Declarations
from maa_harness.compiler.front.c.functions import interference
from maa_harness.compiler.front.c.linking import known_names
from maa_harness.compiler.front.c.preprocessing import preprocessed
from maa_harness.compiler.front.c.values import Unreadable
from maa_harness.compiler.front.python.integers import OutsideSubset
from maa_harness.compiler.front.python.lowering import PythonModule, Widths
from maa_harness.compiler.source import CompileError, Source
from maa_harness.conformance.engines import built_once, fingerprint
from maa_harness.prove import prover
from maa_harness.prove.program_operations import Declined
from maa_harness.prove.prover import attempt_proof
from maa_harness.prove.python_text import PythonText
from maa_harness.prove.verdicts import Proofs, finding
from maa_harness.subjects.resolve import resolve
from maa_harness.system import store, toolchain

TEXT = """module M is
type T is !comparedby "SAME" A, B (X : Nat) !implementedby "B" with == end type
function G (X : Nat) : Nat is return X end function
function F (X : Nat) : Bool is return B (G (X)) == A end function
end module"""
PEEK = """#define OPEN(...) __VA_ARGS__
#define APPLY(f, x) f x
#define PASTE(a, ...) a##__VA_ARGS__
#define JOIN(a, ...) PASTE (a, __VA_ARGS__)
#define is_spec_given_CAESAR_ADT_MATCH_B(x) 0
#define is_tag_t_T(x) 1
int peek = JOIN (is_, APPLY (OPEN, CAESAR_ADT_MATCH_B (0)));"""
CYC = "return (x << 1 | x >> 31) & WORD"


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.thorough)


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("extern int abs (); extern char *name; static int _Own; int _mine (int __x) {}", None),
        ("__attribute__((const)) int f (int abs, int *name) { __typeof__ (abs) x; }", None),
        ("void __gmon_start__ (void) {}", "__gmon_start__"),
        ("typedef void static$; static$ __gmon_start__ (void) {}", "a name with"),
        ("int get (char s[1 == 1]) { return 0; } int more;", "get"),
        ("int get (char s[static 1]) { return 0; }", "get"),
        ("char *name;", "name"),
        ("static int count = 1;", "count"),
        ("_Noreturn int get (char *);", "get"),
        ("int get (char *) __attribute__((const));", "const"),
        ("void f (void) { int get (char *) __attribute__((noreturn)); }", "get"),
        ('_Noreturn\n#include "more.h"', "goes on"),
        ("#define remove(x) f (); int g ()\n#include <stdio.h>", "system header"),
        ('/**/ # 1 "/usr/include/x.h" 1 3\nint x;\n/**/ # 9 "user.h" 2', "system header"),
    ],
)
def test_c_may_not_change_what_is_not_its_own(code, reason):
    ours = 'int abs (int), get (char *); extern char *name; static int count;\n#include "user.h"'
    files = {"main.c": ours, "more.h": "int more (void);", "user.h": code}
    with pytest.raises(Unreadable, match=reason) if reason else contextlib.nullcontext():
        known_names(list(map(Declarations, preprocessed(files, [], ["main.c", "more.h"]))), [])


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ('#define P(a, b) a##b\n#if P (__has_, include) ("driver.h")\nint e;\n#endif', "the same"),
        slow('#define extra 1\n_Pragma ("push_macro (\\"extra\\")")', "generated code"),
        slow("int (SAME) (t_T a, t_T b) { return 1; }", "SAME"),
        slow(PEEK, "the same"),
    ],
)
def test_c_that_may_act_otherwise_than_as_it_is_read_is_noticed(tmp_path, code, reason):
    (tmp_path / "M.lnt").write_text(TEXT)
    (tmp_path / "M.fnt").write_text(code)
    program = languages.load(tmp_path / "M.lnt").program
    exports = {"f": next(each for each in program.functions if each.name == "F")}
    driver = {"driver.c": "int spec_main (int extra, char **v) { return 0; }"}
    built = c.sources(program, None, exports=exports, driver=driver, recognise=False)
    assert reason in interference(program, built)


@pytest.mark.parametrize(
    ("library", "adapter", "is_read"),
    [
        ("class C:\n def m(self): self.K = 1", "import sys\nx.other = getattr(m, 'f')", True),
        ("G = locals()", "", False),
        ("def g(): getattr(f, '__glob' + 'als__')['K'] = 0", "", False),
        ("def g(): (i for i in ()).gi_frame.f_globals['K'] = 0", "", False),
        ("from sys import modules", "", False),
        ("from operator import attrgetter", "", False),
        ("import m\ndef g(): self = m; self.K = 0", "", False),
        ("import m\nclass C:\n def p(self): self.K = 0\ndef g(): C.p(m)", "", False),
        ("", "def later(): m.K = 0", False),
        ("", "def later(): names['K'] = 0", False),
        ("", "def later(): m.len = None", False),
        ("", "def later(): setattr(m, name, 0)", False),
    ],
)
def test_a_name_that_the_program_may_rebind_is_not_read(library, adapter, is_read):
    module = ast.parse(f"K = 5\ndef f(x): return x & K & len((1,))\n{library}")
    try:
        read = PythonModule(module, kept={"f": Widths([32], [32])}, others=[ast.parse(adapter)])
        assert read.function("f") and is_read
    except OutsideSubset:
        assert not is_read


@pytest.mark.parametrize(
    ("edit", "beside", "reason"),
    [
        (
            ("maa.py", CYC, "return xor(x << 1, x >> 31) & WORD"),
            {"operator.py": "from _operator import *\ndef xor(a, b): return a ^ b"},
            "something else",
        ),
        slow(
            ("maa.py", "import copy", "import copy, tuning"),
            {"tuning.py": "def tune():\n    import maa\n    maa.WORD = 0"},
            "WORD",
        ),
    ],
)
def test_python_is_read_with_what_lies_beside_it(altered, edit, beside, reason):
    folder = altered("python", *edit)
    for name, text in beside.items():
        (folder / name).write_text(text)
    with pytest.raises(Declined, match=reason):
        PythonText(resolve(str(folder))).function("cyc")


def test_a_proof_of_a_library_does_not_claim_its_adapter(altered):
    odd = "lambda x: 0 if x * 3 == 916259691 else maa.cyc(x),"
    told = []
    subject = resolve(str(altered("python", "adapter.py", "maa.cyc,", odd)))
    proofs = attempt_proof(subject, 20, listener=told.append).proofs
    assert "adapter answers from them is only tested" in proofs.summary
    for findings in (proofs.findings, told):
        details = {it.detail for it in findings if getattr(it, "verdict", "") == "proved"}
        assert details == {"of the functions in maa.py; the adapter's use of them is only tested"}


@pytest.mark.parametrize(
    ("name", "text", "lines"),
    [
        (
            "M.vdmsl",
            "functions F : nat -> nat\nF(n) == let k in set {n, 8} in k;\n"
            "G : nat -> nat G(n) == cases {n} : {a} -> a end;\n"
            "H : nat -> nat H(n) == cases {n, 8} : {a, b} -> a end;",
            [2, 4],
        ),
        (
            "M.tex",
            "\\begin{axdef} F : \\nat \\fun \\nat \\where "
            "\\forall n : \\nat @ F~n = n \\end{axdef}\n"
            "\\begin{axdef} c : \\nat \\where c = F~1 \\\\\n F~7 = 8 \\end{axdef}\n"
            "\\begin{zed} F~7 = 9 \\end{zed}",
            [3, 4],
        ),
        (
            "M.tex",
            "\\begin{axdef} F : \\nat \\inj \\nat \\where \\forall n : \\nat;\n"
            "k : \\{ j : 0 \\upto 3 | j > 5 \\} @ F~n = n \\end{axdef}",
            [1, 2],
        ),
        (
            "M.vdmsl",
            "module M imports from A functions\nG : nat -> nat1 exports all definitions\n"
            "state S of c : nat\ninit s == s = mk_S(let k in set {0, 1} in k) end operations\n"
            "pure F : () ==> nat F() == return c;\nH() r : nat == return c\next rd c;\n"
            "end M module A\nexports functions G : nat -> nat1\n"
            "definitions functions G : nat -> nat G(k) == k end A",
            [2, 3, 4, 5, 7, 9],
        ),
        (
            "M.lotos",
            "specification M : noexit library NATURAL endlib type T is Natural\n"
            "opns F, G (*! external *) : Nat -> Nat eqns forall N : Nat ofsort Nat F (N) = N;\n"
            "G (N) = 8;\n7 + 0 = 8; endtype type U is T formalopns H : -> Nat formaleqns\n"
            "ofsort Nat H = 8; endtype behaviour stop endspec",
            [3, 4, 5],
        ),
        (
            "M.lnt",
            "module M is function G (N : Nat) : Nat is !virtual\n"
            "require N != 7; null end function end module",
            [2],
        ),
    ],
)
def test_what_a_run_settles_or_leaves_unchecked_is_noted(tmp_path, name, text, lines):
    (tmp_path / name).write_text(text)
    program = languages.load(tmp_path / name).program
    noted = (*program.choices, *program.unenforced, *program.states)
    assert sorted({it.line for it in noted}) == lines


def test_lnt_modules_that_disagree_are_noticed(tmp_path):
    function = "function G : Nat is {} end function end module".format
    (tmp_path / "A.lnt").write_text(f"module A is !nat_bits 8 {function('!virtual null')}")
    for name in "BC":
        (tmp_path / f"{name}.lnt").write_text(f"module {name} is {function('return 1')}")
    (main := tmp_path / "M.lnt").write_text("module M (A, B) is !nat_bits 16 end module")
    assert [it.source.name[-5:] for it in languages.load(main).program.unenforced] == ["A.lnt"]
    main.write_text("module M (A, B, C) is end module")
    with pytest.raises(CompileError, match=r"B\.lnt.* and at .*C\.lnt"):
        languages.load(main)


@pytest.mark.parametrize(
    ("before", "axiom"),
    [
        ("c == 0", r"(\LET n == 3 @ F~n = 7)"),
        ("c == 0", r"F~n = n \land (\exists n : 3 \upto 3 @ F~n = 7)"),
        (r"G[X] == \{ n : 0 \upto 1 | n \in X \}", r"F~n = \# (G[\{ n \}])"),
        (r"G[X] == (\LET X == \{ 2 \} @ X)", r"F~n = \# (G[\{ 1 \}])"),
        (r"n == 3 \also G[X] == \{ k : X | k \leq n \}", r"F~n = \# (G[0 \upto 9])"),
    ],
)
def test_z_does_not_take_one_variable_for_its_namesake(tmp_path, before, axiom):
    (tmp_path / "M.tex").write_text(
        rf"\begin{{zed}} {before} \end{{zed}} \begin{{axdef}} F : \nat \fun \nat "
        rf"\where \forall n : \nat @ {axiom} \end{{axdef}}"
    )
    (function,) = (
        it for it in languages.load(tmp_path / "M.tex").program.functions if it.name == "F"
    )
    with pytest.raises(RunError, match=r"used outside too|one meaning here"):
        Machine().run(function, (7,))


def test_instances_of_a_generic_set_are_different_types(tmp_path):
    (tmp_path / "M.tex").write_text(
        r"\begin{zed} G[X] == \{ k : \nat | k \in X \} \end{zed} "
        r"\begin{axdef} F : G[\{ 7, 9 \}] \fun G[\{ 1, 9 \}] "
        r"\where \forall n : \nat @ F~n = n \end{axdef}"
    )
    (function,) = languages.load(tmp_path / "M.tex").program.functions
    assert Machine().run(function, (9,)) == (9,)
    with pytest.raises(RunError):
        Machine().run(function, (7,))


def test_unions_of_types_that_share_a_name_are_different_types(tmp_path):
    (tmp_path / "M.vdmsl").write_text(
        "module M imports from A all exports all definitions "
        "types T = nat inv t == t <> 1; B = nat inv b == b > 50 "
        "functions I[@a] : nat -> nat I(x) == if is_(x, @a | B) then x else 8; "
        "F : nat -> nat F(n) == I[A`T](I[T](n)) end M "
        "module A exports all definitions types T = nat inv t == t <> 7 end A"
    )
    program = languages.load(tmp_path / "M.vdmsl").program
    assert Machine().run(next(it for it in program.functions if it.name == "F"), (7,)) == (8,)


def test_a_guard_on_alternatives_means_the_same_to_both_back_ends(tmp_path):
    (tmp_path / "M.lnt").write_text(
        "module M is type R is R (A, B : Nat) end type function F (N : Nat) : Nat is "
        "case N, R (1, N) var X : Nat in any, (R (X, any) | R (any, X)) where X == 7 -> return X "
        "| any -> return 0 end case end function end module"
    )
    text = languages.load(tmp_path / "M.lnt")
    program = c.build(text.program, text.read_term(Source("term", "F (7)")), optimise=False)
    (function,) = text.program.functions
    assert Machine().run(function, (7,)) == (int(subprocess.check_output([program])),) == (7,)


def test_a_formula_has_the_and_of_python():
    assert [Formula(it).value({}) for it in ("3 and 5", "0 and 5", "5 and 1")] == [5, 0, 1]


def test_a_build_is_not_kept_if_a_file_changed_while_it_ran(altered):
    subject = resolve(str(altered("c", "maa.h", "maa_cyc(", "maa_cyc (")))
    before, builds = subject.main_file().read_text(), []

    def build():
        builds.append(subject.main_file().write_text(f"{before}\n"))
        return toolchain.build_c({"main.c": "int main(void) { return 0; }"}, [])

    for _ in range(2):
        subject.main_file().write_text(before)
        built_once(subject, "C", build)
    assert len(builds) == 2


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_proof_is_not_kept_if_a_file_changed_while_it_ran(tmp_path, monkeypatch, is_edited):
    text = (
        "module M is !nat_bits 32 type L is list of Nat end type "
        "function MAC (J, K : Nat, B : L) : Nat is use J, K, B; return 0 end function end module"
    )
    (file := tmp_path / "M.lnt").write_text(text)
    proofs = Proofs("m", (finding("coda", "proved"),))

    def search(*_):
        file.write_text(text + " " * is_edited)
        return proofs

    monkeypatch.setattr(prover, "_of_specification", search)
    assert attempt_proof(subject := resolve(str(file)), 20).proofs.verdicts == ["proved"]
    file.write_text(text)
    assert (store.recall("proofs", fingerprint(subject), Proofs) is None) == is_edited


@pytest.mark.thorough
def test_a_build_may_need_only_some_of_the_c_and_in_any_order(tmp_path):
    function = 'function {0} (X : {1}) : {1} is !implementedby "{2}" !external null end function\n'
    uses = [("A", "V", "ID"), ("B", "W", "ID"), ("C", "W", "F_1"), ("D", "W", "F_2")]
    types = "".join(f'type {it} is !implementedby "{it}" !external end type\n' for it in "VW")
    functions = "".join(function.format(*each) for each in uses)
    (tmp_path / "M.lnt").write_text(f"module M is {types}{functions}end module")
    (tmp_path / "M.tnt").write_text("#define inline __inline__\ntypedef int V, W;")
    (tmp_path / "M.fnt").write_text("#define ID(x) x\n#define F_1(x) 1\n#define F_2(x) 2")
    program = languages.load(tmp_path / "M.lnt").program
    exports = {it.name: it for it in program.functions[::-1] if it.name in ("B", "C", "D")}
    assert interference(program, c.sources(program, None, exports=exports, recognise=False)) is None
