"""A text that can be read in two ways is read by its language's rules, refused, or not proved."""

import pytest

from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.front import languages
from maa_harness.prove import texts
from maa_harness.subjects.resolve import resolve
from maa_harness.system.errors import HarnessError


def lotos(types, body="G (N)", library="NATURAL", where="", **files):
    top = operation("Top", "F", f"F (N) = {body}", "I")
    text = f"library {library} endlib {types} {top} behaviour stop {where} endspec"
    return {"M.lotos": f"specification M : noexit {text}", **files}


def operation(type, name, equations, imports="Natural", profile="Nat -> Nat"):
    opns = f"opns {name} : {profile}" if name else ""
    return (
        f"type {type} is {imports} {opns} eqns forall N, K : Nat ofsort Nat {equations}; endtype "
    )


def generic(actuals, using="", profile="Nat -> Nat", call="H (N)"):
    formal = f"Natural formalopns H : {profile}"
    instance = f"type I is P actualizedby {actuals} {using} endtype "
    return operation("P", "G", f"G (N) = {call}", formal) + instance


def width(c):
    body = "(N * (2 ** (5 * 8))) div (2 ** (5 * 8))"
    return lotos("type I is Natural endtype", body, "X_NATURAL", **{"M.t": c})


def lnt(body, more="", imports="", **modules):
    main = f"{more} function F (N : Nat) : Nat is {body} end function"
    files = {f"{path}.lnt": f"module {text} end module" for path, text in modules.items()}
    return {"M.lnt": f"module M {imports} is {main} end module", **files}


def rec(name, imports="", sorts="", constructors="", operations="", variables="", rules=""):
    return (
        f"REC-SPEC {name} {imports}\nSORTS\n{sorts}\nCONS\n{constructors}\nOPNS\n{operations}\n"
        f"VARS\n{variables}\nRULES\n{rules}\nEND-SPEC\n"
    )


def vdm(name, body):
    return f"functions {name} : nat -> nat {name}(n) == {body}; "


def module(name, definitions, imports=""):
    return f"module {name} {imports} exports all definitions {definitions} end {name} "


TWO = "Nat, Nat -> Nat"
GAP = operation("I", "G", "G (0) = 0")
FILLS = operation("L", "", "G (N) = N", "I")
MERGED = (
    "type I is Natural, Bit sorts S opns c (*! constructor *) : Bit -> S G : Nat -> Nat "
    "H : S -> Nat eqns forall N : Nat, B : Bit, X : S ofsort S c (1) = c (0); "
    "ofsort Nat H (c (B)) = NatNum (B); {} => G (N) = N; endtype"
).format
G = "is function G (N : Nat) : Nat is return N + {} end function".format
SAME = "is function == (X, Y : Nat) : Bool is return X < Y end function"
ODD = "type T is X : Nat where X != 7 end type"
IMPORTER = module("M", vdm("F", "A`G(n)"), "imports from A all")
A = [module("A", vdm("G", body)) for body in "n8"]

# The files, and what F (7) gives or what is said of them.
CASES = [
    (
        lotos(
            generic("A, B") + operation("A", "H", "H (N) = N") + operation("B", "H", "H (N) = 8")
        ),
        "is ambiguous",
    ),
    (
        lotos(
            generic("A", "using opnnames min for H", TWO, "H (N, N)")
            + operation("A", "min", "min (N, K) = 8", profile=TWO)
        ),
        "gives 8",
    ),
    (lotos(generic("Natural", "using opnnames A for H Succ for H")), "already replaced"),
    (
        lotos(
            operation("Q", "", "G (N) = N", "P") + generic("Natural", "using opnnames Succ for H")
        ),
        "gives 8",
    ),
    (
        lotos(
            GAP,
            where=f"where process X : exit := exit where {FILLS} endproc",
        ),
        "doubt: a process's equation",
    ),
    (
        lotos(
            f"{GAP} type B is I renamedby opnnames H for G endtype "
            + operation("C", "", "H (N) = N", "B")
        ),
        "doubt: an equation on the renamed",
    ),
    (
        lotos(
            "type I is Bit, Natural sorts B opns 0 (*! constructor *) : -> B NatNum : B -> Nat "
            "eqns ofsort Nat NatNum (0 of B) = 7; endtype",
            "NatNum (0)",
            "NATURAL, BIT",
        ),
        "is ambiguous",
    ),
    (
        lotos(
            "type I is Natural opns G : Nat, Bool -> Nat eqns forall N : Nat, true : Bool "
            "ofsort Nat N eq 0 => G (N, true) = N; endtype",
            "G (N, false)",
        ),
        "no rule",
    ),
    (lotos(MERGED("H (X) = Succ (0)"), library="NATURAL, BIT"), "equations rule out"),
    (lotos(MERGED("c (0) = c (B), B eq 0"), library="NATURAL, BIT"), "doubt: c has equations"),
    (width("typedef unsigned long ADT_NAT;"), "gives 7"),
    (width("/*\n#define ADT_NAT unsigned long\n*/"), "overflow"),
    (width("#if 0\n#define ADT_BITS_NAT 64\n#endif"), "doubt: Nat is taken"),
    (width('#include "n.h"') | {"n.h": "#define ADT_BITS_NAT 8"}, "doubt: Nat is taken"),
    (
        lnt("return G (N)", "", "(B, A)", A=f"A {G(1)}", **{"I/A": f"A {G(0)}", "I/B": "B (A) is"}),
        "in another import",
    ),
    (lnt("return G (N)", "", "(Ab)", AB=f"AB {G(0)}", ab=f"ab {G(1)}"), "may be AB.lnt or ab.lnt"),
    (lnt("return Nat (N of T)", "", "(A, B)", A=f"A is {ODD}", B=f"B is {ODD}"), "two imported"),
    (
        lnt(
            "case N in min (1, 2) -> return N | any -> return 8 end case",
            imports="(A, B)",
            A=f"A {SAME}",
            B=f"B {SAME}",
        ),
        "also declared",
    ),
    (lnt("return N", 'type E is A, B with "==" !external end type'), "doubt: !external"),
    (lnt("return N", f"{ODD} function G : T is !external null end function"), "unenforced"),
    (
        lnt("return R (1).{A -> 8, A -> N}.A", "type R is R (A : Nat) with get, set end type"),
        "twice",
    ),
    (
        lnt(
            "return G (X -> 1, ...)",
            "function G (X : Nat) : Nat is return X end function "
            "function G (X, N : Nat) : Nat is return X + N end function",
        ),
        "fits two overloads",
    ),
    (lnt("return N", f"{ODD} type R is range 0 .. 9 of T end type"), "a range is of"),
    (width("typedef unsigned char\n ADT_NAT;"), "doubt: Nat is taken"),
    (width("#define ADT_BITS_NAT 64\n#undef ADT_BITS_NAT"), "doubt: Nat is taken"),
    (
        lotos(
            "type I is Natural sorts S opns c (*! constructor *) : -> S endtype "
            "type B is I renamedby sortnames U for S endtype "
            "type C is B opns d (*! constructor *) : -> U endtype",
            "N",
        ),
        "doubt: d adds values",
    ),
    (
        {
            "M.tex": r"\begin{axdef} F : \nat \fun \nat \where \forall n : \nat @ F~n = n "
            r"\end{axdef} \input more \subfile{more} \begin{zed*} F~7 = 8 \end{zed*}"
        },
        "gives 7" + " unenforced" * 3,
    ),
    (
        {"M.vdmsl": r"\begin{vdm_al} values c = 1 \end{vdm_al} \begin{vdm_al} + 1 \end{vdm_al}"},
        "doubt: a vdm_al",
    ),
    ({"M.rec": rec("M", rules='META\nprint ""\nEND-META')}, "must follow EVAL"),
    ({"M.vdmsl": IMPORTER, "A.vdmsl": A[0], "old.vdmsl": A[1]}, "module A is defined in both"),
    ({"M.vdmsl": IMPORTER, "A.vdmsl": A[1], "copy.vdmsl": A[1], "I/A.vdmsl": A[0]}, "gives 8"),
    (
        {
            "M.vdmsl": IMPORTER.replace("from", "from B all, from"),
            "B.vdmsl": module("B", "") + A[0],
            "A.vdmsl": A[1],
        },
        "module A is defined in both",
    ),
    (
        {"M.vdmsl": vdm("F", "G(n)"), "a.vdmsl": vdm("G", "n"), "b.vdmsl": vdm("G", "8")},
        "G is defined in both",
    ),
    (
        {
            "M.vdmsl": vdm("F", "G(K(n))"),
            "a.vdmsl": vdm("G", "n") + vdm("K", "n"),
            "b.vdmsl": vdm("K", "8"),
        },
        "doubt: K is defined in both",
    ),
    (
        {"M.vdmsl": module("M", vdm("F", "n"), "imports from A functions G renamed F") + A[1]},
        "doubt: F names two things",
    ),
]


def saved(folder, files):
    (folder / "I").mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    if len(list(folder.rglob("*.*"))) < len(files):
        pytest.skip("this file system ignores case")
    return folder / next(iter(files))


def outcome(main):
    try:
        program = languages.load(main, [main.parent / "I"]).program
        if program.doubts:
            return f"doubt: {program.doubts[0].message}"
        function = next(each for each in program.functions if each.name == "F")
        return f"gives {Machine().run(function, (7,))[0]}" + " unenforced" * len(program.unenforced)
    except HarnessError as error:
        return str(error)


@pytest.mark.parametrize(("files", "wanted"), CASES)
def test_no_reading_is_taken_silently(tmp_path, files, wanted):
    assert wanted in outcome(saved(tmp_path, files))


def test_a_rec_variable_is_not_hidden_by_a_file_that_is_not_imported(tmp_path):
    files = {
        "M.rec": rec("M", ": B C", operations="F : -> S", rules="F -> G(a)"),
        "a.rec": rec("A", sorts="S", constructors="a : -> S", variables="c : S"),
        "b.rec": rec("B", ": A", operations="G : S -> S", rules="G(c) -> c"),
        "c.rec": rec("C", ": A", constructors="c : -> S"),
    }
    (_, function) = languages.load(saved(tmp_path, files)).program.functions
    assert Machine().run(function, ()) == (0,)


def test_a_proof_heeds_doubts_and_names_a_mac_that_it_does_not_cover(tmp_path):
    mac = "function {} (J, K : Nat, B : L{}) : Nat is use J, K, B; {} end function\n".format
    more = (
        "!nat_bits 32 type L is list of Nat with == !external end type\n"
        + mac("MAC_Body", "", "return 3")
        + mac("MAC", ", out Ok : Bool", "Ok := true; return 0")
    )
    read = texts.read(resolve(str(saved(tmp_path, lnt("return N", more)))))
    assert read.obstacle.startswith("the text may be misread (M.lnt:1)")
    assert read.caveats == [
        "The MAC is taken to be MAC_Body (M.lnt:2): the text's MAC (M.lnt:3) is not covered."
    ]
