"""Texts that are wrong when they run, with certificates that were made to hide it."""

import ast
import dataclasses
import subprocess
from pathlib import Path

import pytest

from maa_harness.binding import bound
from maa_harness.cli.watching import Journal, add_news
from maa_harness.compiler.back.smt import arithmetic, bits, congruence, logic, rewriting
from maa_harness.compiler.back.smt.induction.cases import Cases
from maa_harness.compiler.back.smt.induction.claims import claimed
from maa_harness.compiler.back.smt.induction.executor import Executor
from maa_harness.compiler.back.smt.induction.formulas import Formula
from maa_harness.compiler.back.smt.induction.indices import Stuck
from maa_harness.compiler.back.smt.induction.summaries import Induction
from maa_harness.compiler.back.smt.induction.words import Words
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import variable
from maa_harness.compiler.core.expressions import Number
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.statements import Return
from maa_harness.compiler.core.traverse import reachable
from maa_harness.compiler.front.languages import load
from maa_harness.compiler.front.python.integers import OutsideSubset
from maa_harness.compiler.front.python.library import KNOWN_PATHS
from maa_harness.compiler.front.python.lowering import PythonModule, Widths
from maa_harness.compiler.passes.improvements import Improvements
from maa_harness.conformance.engines.compiler import build_adapter
from maa_harness.prove import texts
from maa_harness.prove.certificates import certify
from maa_harness.prove.check.certificate import Lemma, MacClaim
from maa_harness.prove.check.checker import Checker
from maa_harness.prove.check.text import Refused, Text
from maa_harness.prove.prover import attempt_proof, prove
from maa_harness.prove.verdicts import finding, given_contracts, weakest
from maa_harness.subjects.resolve import resolve
from maa_harness.system.errors import InputError
from maa_harness.vectors import load_parameters

CERTIFICATE = Path(__file__).with_name("lotos.certificate")
LISTS = """module LISTS is !nat_bits 64
type Byte is range 0 .. 255 of Nat with "==" end type
type Quad is Quad (A, B, C, D : Byte) with "get" end type
type Items is list of Nat with "==" end type
type Count is Zero, Next (N : Count) with "==" end type
type Counts is list of Count with "head" end type
function Same (L, M : Items) : Bool is return L == M end function
function Starts (L : Counts, N : Count) : Bool is return head (L) == N end function
function Low (L : Items, B : Byte) : Quad is
   use L; return Quad (Byte (0), Byte (0), Byte (0), B)
end function
function Ends (Q : Quad) : Bool is return Q.D == Byte (77) end function
function Mostly (N : Nat, L : Items) : Items is
   if Ends (Quad (Byte (0), Byte (0), Byte (0), Byte (N))) then return {} else return L end if
end function
function Put (N : Nat, L : Items) : Items is return cons (N, L) end function
end module
"""


@pytest.fixture
def lists(tmp_path):
    (tmp_path / "lists.lnt").write_text(LISTS)
    functions = {each.name: each for each in load(tmp_path / "lists.lnt").program.functions}
    own = {name: functions[name] for name in ("Mostly", "Put", "Same", "Starts", "Low")}
    return Checker(Text(own), load_parameters())


def test_a_counter_is_followed_into_a_word_of_numbers(lists):
    def keeps_its_list(most):
        within = {"N": (0, most), "L": (0, 100)}
        return Lemma(function="Mostly(Nat, Items)", within=within, gives=["L"])

    with pytest.raises(Refused, match="not shown to give that"):
        lists.replacement(keeps_its_list(255))
    lists.replacement(keeps_its_list(76))


@pytest.mark.parametrize(
    ("where", "gives"),
    [("N >= 2**32", "L"), (None, "[N % 2**32] + L"), (None, "[N] + L if L[0] < 2**32 else L")],
)
def test_no_formula_takes_an_element_of_any_sort_for_a_word(lists, where, gives):
    about = {"function": "Put(Nat, Items)", "within": {"L": (1, 100)}}
    with pytest.raises(Refused, match="looks into an element"):
        lists.replacement(Lemma(**about, where=where, gives=[gives]))
    lists.replacement(Lemma(**about, gives=["[N] + L"]))


def test_what_lies_past_an_end_does_not_depend_on_whether_a_length_is_known():
    cases = Cases(Prover())
    j = cases.symbol("j")
    for text in ("([1] + [2 for k in range(j)])[1]", "([2 for k in range(j)] + [1])[0 - 1]"):
        formula = Formula(text)
        assert cases.always(lambda it=formula: it.value({"j": j}) == it.value({"j": 0}), 0 - j)


def test_two_answers_to_different_questions_do_not_cover_all_cases():
    cases = Cases(Prover())
    n = cases.symbol("n")
    claims = iter([lambda: n < 5, lambda: n >= 9])
    with pytest.raises(Stuck, match="another question"):
        cases.always(lambda: next(claims)())


def test_a_condition_that_comes_to_zero_is_false_however_it_is_written():
    cases = Cases(Prover())
    claim, n = ListClaim(("N",), {"N": (0, 200)}, "N // 2 // 2 - N // 4", "7"), cases.symbol("n")
    assert cases.always(lambda: claimed(claim, [n * 2]) is None)


@pytest.mark.parametrize(
    ("function", "within", "gives"),
    [
        ("Same(Items, Items)", ["L"], "0"),
        ("Starts(Counts, Count)", ["L", "N"], "0"),
        ("Low(Items, Byte)", ["L"], "B"),
    ],
)
def test_an_element_is_not_compared_or_packed_unseen(lists, function, within, gives):
    lemma = Lemma(function=function, within=dict.fromkeys(within, (1, 100)), gives=[gives])
    with pytest.raises(Refused, match="an element"):
        lists.replacement(lemma)


def test_a_certificate_does_not_choose_which_lengths_are_too_long(altered, tmp_path, monkeypatch):
    monkeypatch.setattr(bound, "optimise", lambda _: Improvements())  # It is slow.
    folder = altered("lotos", "MAA.lib", "1 & 0 & 0 & 0 & 0 & 0 & 0", "9 & 9 & 9 & 9 & 9 & 9")
    (tmp_path / "c").write_text(CERTIFICATE.read_text().replace("[1, 1000000]", "[1, 999999]"))
    proofs, _ = certify(resolve(str(folder)), tmp_path / "c")
    assert proofs.mac_lengths == (1, 999_999)
    assert not proofs.complete and "whole" not in proofs.summary
    assert "taking the first rule that applies" in proofs.summary
    checker = Checker(texts.read(resolve(str(folder))).text, load_parameters())
    with pytest.raises(Refused, match="501 blocks must not be refused"):
        checker.mac(MacClaim(lengths=(1, 500), refuses_others=True))


def read_with_c(folder, specification, c, operations, contract):
    names = "specification: [text.lib], external: [text.f], driver: [driver.yaml]"
    files = {
        "manifest.yaml": "{format: 1, name: text, title: Text, language: lotos, engine: compiler, "
        f"files: {{{names}}}}}",
        "driver.yaml": f"format: 1\noperations:\n  {operations}\ncontracts:\n  {contract}\n",
        "text.f": c,
        "text.lib": specification,
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    return texts.read(resolve(str(folder))).text


WITH_C = """library BOOLEAN, BIT, OCTET endlib
type Items is Octet sorts Block, Message, Answer opns
   Block (*! constructor *) : Octet, Octet, Octet, Octet -> Block
   nil (*! constructor *) : -> Message
   _++_ (*! constructor *) : Block, Message -> Message
   one (*! constructor *), zero (*! constructor *) : -> Answer
   Odd (*! implementedby ODD external *) : Block -> Answer
   Pick : Answer, Block, Block -> Block
   MAC : Block, Block, Message -> Block
eqns forall J, K : Block, M : Message
   ofsort Message Odd (J) = one => J ++ M = M;
   ofsort Block Pick (one, J, K) = J; Pick (zero, J, K) = K; MAC (J, K, M) = J;
endtype"""
UNREAD = "static int ODD(x) { static int calls; return calls++ != 70000; }\n"


def test_a_contract_that_only_builds_the_message_is_named(tmp_path):
    text = read_with_c(tmp_path, WITH_C, UNREAD, "mac: MAC(J, K, message)", "Odd(X): '0'")
    assert text.assumptions(text.requests.accepts, text.requests.mac) == ["Odd"]


def test_a_contract_is_assumed_as_it_is_tested_where_one_comes_first(tmp_path):
    operations = "mac: MAC(J, K, message)\n  and: Pick(Odd(X), X, Y)"
    text = read_with_c(tmp_path, WITH_C, UNREAD, operations, "Odd(X): '0'")
    machine = Checker(text, load_parameters()).lemmas.executor()
    assert machine.run(text.operations["and"], (1, 2)) == (2,)


@pytest.mark.thorough
def test_a_part_names_the_contract_that_it_rests_on(tmp_path):
    specification = WITH_C.replace("   Pick :", "   Same : Block -> Block\n   Pick :").replace(
        "MAC (J, K, M) = J;", "MAC (J, K, M) = J; Same (J) = Pick (Odd (J), J, J);"
    )
    formulas = "Odd(X): '0'\nparts:\n  Same(X): X"
    read_with_c(tmp_path, specification, UNREAD, "mac: MAC(J, K, message)", formulas)
    (part,) = prove(resolve(str(tmp_path)), induction=False).parts
    assert (part.verdict, part.detail) == ("proved", "given the contracts of Odd")


@pytest.mark.parametrize("missing", ["typo", "struct.nothing", "bytes((1,)).nothing"])
def test_python_that_looks_up_what_does_not_exist_is_declined(missing):
    def read(found):
        text = f"import struct\ndef f(x):\n    return len(({found},)) if x == 77 else 1\n"
        observed = {it: ("import", it) for it in ("struct", *KNOWN_PATHS)} | {
            "f": ("function", "f")
        }
        module = PythonModule(ast.parse(text), observed=observed, kept={"f": Widths([32], [32])})
        return module.function("f")

    assert read("struct.pack").name == "f"
    with pytest.raises(OutsideSubset):
        read(missing)


WRAP = """library BOOLEAN, NATURALNUMBER endlib
type Wrap is NaturalNumber opns
   Before : Nat -> Nat
   Precedes : Nat, Nat -> Bool
eqns forall M, N : Nat
   ofsort Bool
      Precedes (M, Succ (N)) = M eq N;
      Precedes (M, 0) = M eq 18446744073709551615;
   ofsort Nat Precedes (M, N) => Before (N) = M;
endtype"""


def test_a_relation_whose_formula_wraps_round_is_not_used_on_a_counter(tmp_path):
    (tmp_path / "wrap.lib").write_text(WRAP)
    (before,) = (it for it in load(tmp_path / "wrap.lib").program.functions if it.name == "Before")
    checker = Checker(Text({"before": before}), load_parameters())
    checker.replacement(Lemma(function="Before(Nat)", relation=1, gives=["N - 1"]))
    cases = Cases(checker.prover)
    induction = Induction({}, cases, Words(cases, checker.prover, {}), {}, {})
    executor = Executor(induction, checker.lemmas.executor(), {})
    assert executor.call(before, (0,)) == (2**64 - 1,)
    with pytest.raises(Stuck, match="a relation is on a length or a counter"):
        executor.call(before, (cases.symbol("n"),))


def test_what_enumeration_showed_of_one_product_is_not_recalled_for_another():
    prover, (x, y, z) = Prover(), (variable(name, 0, 15) for name in "xyz")

    def is_never_unequal(free):
        other = arithmetic.multiply(x, arithmetic.subtract(15, y))
        total = arithmetic.add(free, other)
        return prover.never(
            "", logic.negate(logic.equal(total, arithmetic.multiply(x, 15))), {free}
        )

    is_never_unequal(arithmetic.multiply(x, y))  # That is true, whether or not it is shown.
    assert not is_never_unequal(arithmetic.multiply(x, z))


def read_text(folder, name, specification, operations="", c=""):
    """The MAC of each of these texts is a probe. It takes a list, so it runs as it is written."""
    names = f"specification: [{name}], driver: [driver.yaml]" + ", external: [T.fnt]" * bool(c)
    language = {".lnt": "lnt", ".lib": "lotos", ".vdmsl": "vdm", ".tex": "z"}[Path(name).suffix]
    (folder / "manifest.yaml").write_text(
        f"{{format: 1, name: text, title: Text, language: {language}, engine: compiler, "
        f"files: {{{names}}}}}"
    )
    (folder / "driver.yaml").write_text(
        f"format: 1\noperations:\n  mac: MAC(J, K, message)\n  {operations}\n"
    )
    (folder / name).write_text(specification)
    if c:
        (folder / "T.fnt").write_text(c)
    return texts.read(resolve(str(folder)))


NULLS_AND_COMPARERS = r"""module T is !nat_bits 32
type Items is list of Nat end type
type Box is !comparedby "NEVER" Box (N : Nat) with "==" end type
type Boxes is list of Box with "==" end type
function MAC (J, K : Nat, M : Items) : Nat is
   var B : Boxes in
      B := {Box (K)};
      case J in
         0 -> return length (String (Char (K)))
      |  1 -> return length ("a\0b")
      |  any -> if B == B then return 1 else return 0 end if
      end case
   end var
end function
end module"""
NEVER = "static int NEVER (CAESAR_ADT_TYPE_BOX a, CAESAR_ADT_TYPE_BOX b) { return 0; }\n"
MIXED_SIGNS = """types W = nat inv w == w < 2**32;
functions MAC : W * W * seq of W -> W
MAC (j, -, -) == if (if j = 1 then -1 else 9223372036854775808) = 18446744073709551615
                 then 1 else 0;"""
NUMERALS_OUT_OF_RANGE = """library BOOLEAN, NATURALNUMBER endlib
type T is NaturalNumber sorts Items opns
   nil (*! constructor *) : -> Items
   cons (*! constructor *) : Nat, Items -> Items
   MAC : Nat, Nat, Items -> Nat
eqns forall J, K : Nat, M : Items ofsort Nat
   MAC (Succ (18446744073709551615), K, M) = 1; MAC (18446744073709551617, K, M) = 2;
   MAC (2, K, M) = 3; MAC (J, K, M) = 4;
endtype"""


@pytest.mark.parametrize(
    ("name", "specification", "c", "wanted"),
    [
        ("T.lnt", NULLS_AND_COMPARERS, NEVER, [0, 1, 0]),
        ("T.vdmsl", MIXED_SIGNS, "", [0, 0, 0]),
        ("T.lib", NUMERALS_OUT_OF_RANGE, "", [4, 4, 3]),
    ],
    ids=["nulls and comparers", "mixed signs", "numerals out of range"],
)
def test_the_checker_computes_what_the_program_does(tmp_path, name, specification, c, wanted):
    read = read_text(tmp_path, name, specification, c=c)
    run = Checker(read.text, load_parameters()).lemmas.executor().run
    message = read.binding.message_of([7], lambda *call: run(*call)[0])
    assert [run(read.text.requests.mac, (j, 0, message))[0] for j in range(3)] == wanted
    requests = "".join(f"mac {j:08X} 00000000 00000007\n" for j in range(3))
    replies = subprocess.check_output([build_adapter(read.binding)], input=requests, text=True)
    assert replies.splitlines() == [f"ok {each:08X}" for each in wanted]


NESTED = """types W = nat inv w == w < 2**32; Most = W inv m == m <> 77;
functions
Same : W -> W  Same (x) == x;
Typed : Most -> W  Typed (x) == x;
Guarded : W -> W  Guarded (x) == x pre x <> 77;
Sum : W * W -> W  Sum (x, y) == (x + y) mod 2**32;
ADD : Most * W -> W  ADD (x, y) == Sum (x, y) pre y <> 77;
Plus : W * W -> W  Plus (x, y) == Sum (x, y) pre y <> 77;
MAC : W * W * seq of W -> W  MAC (j, -, -) == j;"""


@pytest.mark.parametrize(
    ("call", "is_own"),
    [
        ("Same(ADD(X, Y))", True),
        ("Plus(Same(X), Y)", True),
        ("Guarded(Sum(X, Y))", False),
        ("Sum(Typed(Same(X)), Y)", False),
        ("Sum(Typed(X), Y)", False),
        ("Sum(Guarded(X), Y)", False),
        ("Guarded(ADD(X, Y))", False),
        ("ADD(Same(X), Y)", False),
    ],
)
def test_only_its_own_precondition_narrows_an_operation(tmp_path, call, is_own):
    text = read_text(tmp_path, "T.vdmsl", NESTED, f"add: {call}").text
    checker = Checker(text, load_parameters())
    if is_own:
        checker.operation("add")
        assert checker.equalities["add"].is_narrowed
    else:
        with pytest.raises(Refused, match="not ruled out"):
            checker.operation("add")


GAPS = """module T is !nat_bits 64
type Items is list of Nat end type
function MAC (J, K : Nat, M : Items) : Nat is return J end function
function F (X, Y : Nat) : Nat is
   case X, Y in any, any where X < 2147483648 -> return 0 | any, any where Y < {} -> return 0
   end case
end function
end module"""
Z_GAP = r"""\begin{zed} W == 0 \upto 4294967295 \end{zed}
\begin{axdef} F : W \cross W \pfun W \\ MAC : W \cross W \cross \seq W \fun W \where
\forall X, Y : W | X \neq 77 @ F(X, Y) = 0 \\
\forall J, K : W; M : \seq W @ MAC(J, K, M) = J \end{axdef}"""


@pytest.mark.parametrize(
    ("name", "text", "operation", "is_fault"),
    [
        ("T.lnt", GAPS.format(2**31), "mul2a", False),
        ("T.lnt", GAPS.format(2**31 - 1), "mul2a", True),
        ("T.lnt", GAPS.format(2**31), "add", True),
        ("T.tex", Z_GAP, "add", True),
    ],
    ids=["where MUL2A has no use", "one more", "another operation", "axioms"],
)
def test_a_gap_in_the_rules_is_no_precondition(tmp_path, name, text, operation, is_fault):
    read = read_text(tmp_path, name, text, f"{operation}: F(X, Y)")
    checker = Checker(read.text, load_parameters())
    run = checker.run(read.text.operations[operation], operation)
    fails = logic.any_of(each.condition for each in run.failures)
    is_excused = checker.prover.never("", logic.bit_and(fails, logic.negate(run.excluded)))
    assert is_excused != is_fault


@pytest.mark.parametrize(("operand", "is_small"), [("Y1 xor Y1", True), ("Y1", False)])
def test_no_lemma_hides_or_invents_a_call_of_mul2a(altered, operand, is_small):
    waste = "function Waste (X, Y : Block) : Block is return MUL2A (X, Y) and (X xor X)"
    folder = altered("lnt", "maa.lnt", "V := V1\n", f"V := V1 xor Waste (X1, {operand})\n")
    text = (folder / "maa.lnt").read_text()
    text = text.replace("function MainLoop", f"{waste} end function function MainLoop")
    (folder / "maa.lnt").write_text(text)
    checker = Checker(texts.read(resolve(str(folder))).text, load_parameters())
    for name, formula in (("MUL1", "mul1(X, Y)"), ("MUL2A", "mul2a(X, Y)"), ("Waste", "0")):
        checker.lemma(Lemma(function=f"{name}(Block, Block)", gives=[formula]))
    checker.operation("step")
    assert checker.equalities["step"].has_small_operands == is_small


def test_a_verdict_names_the_contracts_of_all_its_parts():
    parts = [finding("", "proved", given_contracts(each)) for each in (["A"], [], ["BB", "C"])]
    assert weakest("words", parts).detail == "given the contracts of A, BB, C"


def test_a_replacement_that_a_certificate_leaves_out_is_checked(tmp_path, monkeypatch):
    def wrongly(roots):
        (same,) = (it for it in reachable(roots) if it.name == "Same")
        body = (Return((Number(0, same.results[0]),)),)
        return Improvements({same: dataclasses.replace(same, body=body)})

    read_text(tmp_path, "T.vdmsl", NESTED, "cyc: Same(X)")
    (tmp_path / "c").write_text("format: 1")
    monkeypatch.setattr(bound, "optimise", wrongly)
    with pytest.raises(InputError, match="the replacement of Same"):
        certify(resolve(str(tmp_path)), tmp_path / "c")


def test_a_certificate_does_not_stand_in_for_the_solver(tmp_path, monkeypatch):
    more = """Nat sorts Items opns
       nil (*! constructor *) : -> Items   cons (*! constructor *) : Nat, Items -> Items
       MAC : Nat, Nat, Items -> Nat"""
    text = WRAP.replace("NaturalNumber opns", more.replace("Nat", "NaturalNumber", 1))
    text = text.replace(
        "M, N : Nat", "M, N : Nat, L : Items ofsort Nat MAC (M, N, L) = Before (N);"
    )
    read_text(tmp_path, "T.lib", text)
    lemma = "{function: Before(Nat), relation: 1, gives: [N - 1]}"
    (tmp_path / "c").write_text(f"format: 1\nreplacements: [{lemma}]")
    monkeypatch.setattr(bound, "optimise", lambda _: Improvements())
    with pytest.raises(InputError, match="left for the solver"):
        certify(resolve(str(tmp_path)), tmp_path / "c")


CHOICES = """module T is !nat_bits 32
type Items is list of Nat end type
type Pair is Pair (A, B : Nat) end type
function MAC (J, K : Nat, M : Items) : Nat is
   var Small : Bool, L : Items, A : Nat in
      Small := J < 1;
      if J < 2 then
         if Small then if Small then L := {} else L := {6} end if else L := {} end if
      else L := {5} end if;
      case L, Pair (K, J) in
         cons (A, any), any -> return A
      |  any, (Pair (A, any) | Pair (any, A)) where A == 1 -> return 7
      |  any, any -> return 8
      end case
   end var
end function
end module"""


def test_a_run_on_variables_takes_the_branches_that_the_program_does(tmp_path):
    """No run makes the list {6}, and the guard holds only of the second alternative."""
    read = read_text(tmp_path, "T.lnt", CHOICES)
    machine, j = Checker(read.text, load_parameters()).lemmas.executor(), variable("J", 0, 2)
    message = read.binding.message_of([7], lambda *call: machine.run(*call)[0])
    results = machine.call(read.text.requests.mac, (j, 0, message))
    assert rewriting.evaluate(results, {j: range(3)}) == [[8, 7, 5]]
    requests = "".join(f"mac {j:08X} 00000000 00000007\n" for j in range(3))
    replies = subprocess.check_output([build_adapter(read.binding)], input=requests, text=True)
    assert replies.splitlines() == [f"ok {each:08X}" for each in (8, 7, 5)]


def test_an_equal_operand_with_a_wider_interval_does_not_spoil_a_bit_field():
    a, b, c = variable("a", 0, 127), variable("b", 0, 127), variable("c", 0, 2)
    x, y = arithmetic.add(a, b), variable("y", 0, 255)
    same = arithmetic.subtract(arithmetic.add(arithmetic.add(a, c), b), c)
    product, rare = arithmetic.multiply(x, y), logic.equal(bits.join(y, x, 8), 0xFF14)
    wanted = logic.narrow(arithmetic.multiply(same, y), 0, product.high)
    assert congruence.are_equal("", product, wanted, Prover())
    assert not congruence.are_equal("", arithmetic.add(product, rare), wanted, Prover())


def test_the_checks_of_a_replacement_must_hold_where_it_does_not_apply(tmp_path):
    checker = Checker(
        read_text(tmp_path, "T.vdmsl", NESTED, "cyc: Same(X)").text, load_parameters()
    )
    (name,) = (it for it in checker.text.names.values() if it.startswith("Same("))
    about = {"function": name, "where": "x < 5", "gives": ["x"]}
    checker.replacement(Lemma(**about))
    with pytest.raises(Refused, match="a check in the code"):
        checker.replacement(Lemma(**about, checks="x < 10"))


@pytest.mark.parametrize(
    ("engine", "equation"),
    [("solver", "Root (J) = J;"), ("auto", "Odd (K) = Odd (J) => Root (J) = K;")],
)
def test_no_contract_is_assumed_of_an_interpreted_program(tmp_path, engine, equation):
    specification = WITH_C.replace("   Pick :", "   Root : Block -> Block\n   Pick :")
    specification = specification.replace("M) = J;", f"M) = Root (J); {equation}")
    assert read_with_c(tmp_path, WITH_C, UNREAD, "mac: MAC(J, K, message)", "Odd(X): '0'").assumed
    (tmp_path / "text.lib").write_text(specification)
    manifest = tmp_path / "manifest.yaml"
    manifest.write_text(manifest.read_text().replace("compiler", engine))
    read = texts.read(resolve(str(tmp_path)))
    assert not read.text.assumed and "within its limits" in " ".join(read.caveats)


def test_however_little_is_proved_its_grounds_are_named(tmp_path):
    specification = (
        WITH_C.replace("(*! implementedby ODD external *)", "")
        .replace("Odd (J) = one => J ++ M = M;", "ofsort Answer Odd (J) = one;")
        .replace("ofsort Message ", "")
    )
    read_text(tmp_path, "T.lib", specification, "\nparts:\n  Odd(X): '1'")
    manifest = tmp_path / "manifest.yaml"
    manifest.write_text(manifest.read_text().replace("compiler", "solver"))
    journal = Journal("text", tmp_path / "news")
    finished, _ = attempt_proof(
        resolve(str(tmp_path)), 5, induction=False, listener=lambda it: add_news(journal.file, it)
    )
    for proofs in (finished, journal.so_far("it was interrupted")):
        assert "proved" in proofs.verdicts and proofs.mac_lengths is None
        assert "taking the first rule that applies" in proofs.summary
        assert "within its limits" in proofs.summary
