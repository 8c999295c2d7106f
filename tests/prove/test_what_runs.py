"""What is read of C and of Python must be what runs, or nothing may rest on it."""

import ast
import contextlib

import pytest

from maa_harness.compiler.back import c
from maa_harness.compiler.front import languages
from maa_harness.compiler.front.c.declarations import Declarations
from maa_harness.compiler.front.c.functions import interference
from maa_harness.compiler.front.c.linking import known_names
from maa_harness.compiler.front.c.preprocessing import preprocessed
from maa_harness.compiler.front.c.values import Unreadable
from maa_harness.compiler.front.python.integers import OutsideSubset
from maa_harness.compiler.front.python.lowering import PythonModule, Widths
from maa_harness.prove.program_operations import Declined
from maa_harness.prove.prover import attempt_proof
from maa_harness.prove.python_text import PythonText
from maa_harness.subjects.resolve import resolve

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
    ],
)
def test_what_a_run_settles_or_leaves_unchecked_is_noted(tmp_path, name, text, lines):
    (tmp_path / name).write_text(text)
    program = languages.load(tmp_path / name).program
    assert sorted({it.line for it in (*program.choices, *program.unenforced)}) == lines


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
