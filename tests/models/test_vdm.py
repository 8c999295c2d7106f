from pathlib import Path

import pytest

from maa_harness.compiler.front import languages
from maa_harness.system.errors import InputError

TOUR = Path(__file__).parent / "samples" / "tour.vdmsl"


@pytest.fixture(scope="module")
def tour():
    return languages.load(TOUR)


def test_the_tour_holds_in_c(maa):
    done = maa("spec", "run", TOUR)
    assert (done.returncode, done.stdout.split()) == (0, ["true"] * 29), done.stderr


def test_the_tour_holds_in_the_interpreter(tour, evaluate):
    assert evaluate(tour, "Main() = [true | i in set {1, ..., 29}]") == "true"


@pytest.mark.parametrize(
    ("term", "printed"),
    [
        ("Sign(-3)", "-1"),
        ("let [a] ^ b ^ [c, 7] = Primes in mk_(a, b, c)", "mk_(2, cons(3, nil), 5)"),
        (f"cases [i | i in set {{0, ..., 59}}]: {list(range(60))} -> true end", "true"),
        ("mk_Interval(1, 2)", "mk_Interval(1, 2)"),
        ("Build([1])", "mk_Node(nil, 1, nil)"),
        ("mk_(<Red>, [1, 2])", "mk_(<Red>, cons(1, cons(2, nil)))"),
        ("Gcd(4, 6) = 3", "false"),
    ],
)
def test_values_print_as_prefix_terms(tour, evaluate, term, printed):
    assert evaluate(tour, term) == printed


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ("Gcd(0, 0)", "the precondition does not hold"),
        ("Wrong(2)", "the postcondition does not hold"),
        ("Half(3)", "not of type Even"),
        ("Last([1, 10])", "not of type Digit"),
        ("Last([])", "not of type seq1 of"),
        ("let d : Digit = Id(10) in d", "not of type Digit"),
        ("Factorial(Id(-1))", "not of type nat"),
        ("let s : Sorted = [2, 1] in s", "not of type Sorted"),
        ("mk_Interval(2, 1)", "not of type Interval"),
        ("mu(mk_Interval(1, 2), low |-> 3)", "not of type Interval"),
        ("Build([]).key", "not of type Node"),
        ("Partial(2)", "no case matches"),
        ("let [x] = Primes in x", "the pattern does not match"),
        ("hd tl [1]", "the sequence is empty"),
        ("Primes(0)", "the index is outside"),
        ("Primes(5)", "the index is outside"),
        ("2 ** Id(-1)", "negative power"),
        ("1 div Id(0)", "zero"),
        ("Factorial(34)", "overflow"),
    ],
)
def test_failures_at_run_time(tour, evaluate, term, message):
    with pytest.raises(InputError, match=message):
        evaluate(tour, term)


def test_a_failure_in_c_names_the_function_and_line(maa):
    done = maa("spec", "eval", TOUR, "Wrong(2)")
    line = TOUR.read_text().splitlines().index("  Wrong(n) == n + 1 post RESULT < 3;") + 1
    assert done.returncode == 1
    assert f"tour.vdmsl:{line}" in done.stderr
    assert "Wrong" in done.stderr


def test_tail_calls_and_long_sequences_need_no_stack(maa):
    term = "let s = [i | i in set {1, ..., 1000000}] in Sum(s(1, ..., 999999) ^ s, 0)"
    assert maa("spec", "eval", TOUR, term).stdout == "1000000000000\n"


def test_an_invariant_narrows_the_sort(tour):
    digit = next(sort for sort in tour.program.sorts if sort.name == "Digit")
    assert (digit.low, digit.high) == (0, 9)


def test_modules_import_one_another_across_files(tmp_path, load_text, evaluate):
    (tmp_path / "units.vdmsl").write_text(
        "module Units imports from Top all exports all definitions\n"
        "types Size :: n : nat values Dozen = 2 * Top`Six end Units"
    )
    top = load_text(
        "top.vdmsl",
        "module Top imports from Units all exports all definitions values Six = 6 end Top",
    )
    assert evaluate(top, "mk_Units`Size(Units`Dozen)") == "mk_Size(12)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("values a = b", "1:12: error: unknown name b"),
        ("values a : T = 1", "unknown type T"),
        ("values a = 1 + true", "1:16: error: expected a number, found bool"),
        ("values a : bool = 1", "expected bool, found the number 1"),
        ("values a : seq of nat = [1, true]", "expected nat, found bool"),
        ("values a = <A> in set {<B>}", "expected <B>, found <A>"),
        ("values a = b; b = a", "a is defined by itself"),
        ("values a = 1; a = 2", "a is already defined"),
        ("values a = 1 div 0", "division by zero"),
        ("values a = mk_(1, 2).#3", "only 2 components"),
        ("values a = " + "9" * 5000, "beyond the limit"),
        ("values a = " + "- " * 2000 + "1", "nested more than 1,000 levels"),
        ("values a = let x = 1" + ", x = mk_(x, x)" * 40 + " in x", "more than 1,000 parts"),
        ("values a = let [" + "-, " * 300 + "x] = [1] in x", "more than 200 parts"),
        ("values a = exists " + "-, " * 40 + "x in seq [1] & true", "more than 32 variables"),
        ("types T = nat inv t == t < 0", "no number is of type T"),
        ("values a = b; b = a", "a is defined by itself"),
        ("types R :: a : nat values v = mk_R(1).b", "R has no field b"),
        ("functions f : nat -> nat g(n) == n", "expected f"),
        ("functions f : nat * nat -> nat f(n) == n", "signature has 2 parameters"),
        ("functions f : nat -> nat f(n) == f(n, n)", "takes 1 argument, not 2"),
        ("module A imports from B all exports all end A", "module B not found"),
        ("values a = 1 /* x /* y */ z */", "1:14: error: comments do not nest"),
        ("functions f() r : nat == 1 pre true; pre_f() r : bool == true", "pre_f is reserved"),
        ("types T = nat inv t == t > 0 values inv_T = 1", "inv_T is reserved"),
        ("values a = (lambda x : nat & x)(1, 2)", "takes 1 argument, not 2"),
        ("values a : bool -> bool = lambda x : nat & x", "expected (bool -> bool), found (nat"),
        ("operations\n o : nat ==> ()\n o(n) == n := 1", "3:10: error: n is neither"),
        ("operations\n o : () ==> ()\n o() == (skip skip)", "3:15: error: unexpected 'skip'"),
        ("operations o : () ==> nat o() == return", "o must return a value"),
        ("operations o : () ==> nat o() == return x~", "x~ is only for a field of the state"),
        ("state S of a : nat end operations o() == a := true", "expected nat, found bool"),
        ("values a = (1", "unexpected end of text"),
    ],
    ids=lambda text: text[:40],
)
def test_mistakes_are_found_before_running(load_text, text, message):
    with pytest.raises(InputError) as error:
        load_text("a.vdmsl", text)
    assert message in str(error.value)
