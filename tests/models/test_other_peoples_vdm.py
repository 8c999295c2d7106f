"""VDM-SL as people write it: documents, modules, sets and maps, and parts that cannot run."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maa_harness.compiler.core.statements import Match
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.compiler.front import languages
from maa_harness.system.errors import InputError

SOUND = "\nfunctions ok : () -> nat ok() == 7"


@pytest.mark.parametrize(
    ("text", "term", "construct"),
    [
        ("operations a(n : nat) r : nat post r > n", "a(1)", "implicit operations"),
        ("operations a : () ==> nat a() == exit 1", "a()", "exceptions"),
        ("operations a : () ==> () a() == [post true]", "a()", "implicit operations"),
        ("operations a : () ==> () a() == IO`println(1)", "a()", "the standard library IO"),
        (
            "state S of n : nat init s == s.n > 0 end operations a : () ==> nat a() == return n",
            "a()",
            "an implicit init",
        ),
        (
            "state S of n : nat end operations pure b : () ==> nat b() == return n\n"
            "functions a : () -> nat a() == b()",
            "a()",
            "a function or value that uses the state",
        ),
        ("traces a : ok(); ok()", "a()", "traces"),
        ("values a = 1 / 2", "a", "real numbers"),
        ("values b = 1.5; a = [b]", "a", "real numbers"),
        ("types T :: x : real values a = mk_T(1)", "a", "real numbers"),
        ("types T = seq of T values a : T = []", "a", "recursive types"),
        ("values a = ok = ok", "a", "comparing functions"),
        ("values a = forall x : nat & true", "a", "type binds"),
        ("values a = let x ^ y = [1] in x", "a", "loose patterns"),
        ("values a = {x | {x} union - in set {{1, 2}}}", "a", "loose patterns"),
        ("values a = [x | mk_(x, y) in set {mk_(1, 2)}]", "a", "a sequence comprehension"),
        ("functions a(n : nat) r : nat post r > n", "a(1)", "implicit functions"),
        ("functions a : () -> nat a() == is not yet specified", "a()", "a body"),
        ("values a = let f[@T] : @T -> @T f(n) == n in 1", "a", "polymorphic local functions"),
    ],
)
def test_what_cannot_run_is_refused_by_name_once_reached(
    load_text, evaluate, text, term, construct
):
    specification = load_text("a.vdmsl", text + SOUND)
    assert evaluate(specification, "ok()") == "7"
    with pytest.raises(InputError, match=f"not supported: {construct}") as error:
        evaluate(specification, term)
    assert f"{'S' if 'init' in construct else 'a'} cannot be run" in str(error.value)


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("{3, 1} union {2, 3} = {1, ..., 3}", "true"),
        ("card power {1, 2, 3}", "8"),
        (r"dunion {{1}, {2, 3}} \ dinter {{1, 2}, {2}} = {1, 3}", "true"),
        ("{1} psubset {1, 2} and not {1} psubset {1}", "true"),
        ("{x * y | x, y in set {1, 2} & x <= y} = {1, 2, 4}", "true"),
        ("({1 |-> 'a', 2 |-> 'b'} ++ {2 |-> 'c'})(2)", "'c'"),
        ("dom ({1} <-: {x |-> x * x | x in set {1, 2}}) = {2}", "true"),
        ("rng (inverse merge {{1 |-> 5}, {2 |-> 6}}) = {1, 2}", "true"),
        ("[5, 6, 7] ++ {2 |-> 9} = [5, 9, 7]", "true"),
        ("iota x in set {1, ..., 9} & x * x = 49", "7"),
        ("exists1 b : bool & b", "true"),
        ("let x in set {9, 4, 6} be st x > 4 in x", "6"),
        ("floor (-7 / 2)", "-4"),
        ("half(8)", "4"),
        ('last[nat]([1, 2]) + len last[seq of char](["ab"])', "4"),
        ("total({1, 2, 3})", "6"),
        ("low + high", "3"),
    ],
)
def test_values(load_text, evaluate, term, value):
    text = """
    values mk_(low, high) = mk_(1, 2)
    functions
      half : nat -> nat  half(n) == n / 2;
      last[@T] : seq1 of @T -> @T  last(s) == s(len s);
      total : set of nat -> nat
      total(s) == cases s: {} -> 0, others -> let x in set s in x + total(s \\ {x}) end
    """
    assert evaluate(load_text("a.vdmsl", text), term) == value


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.sets(st.integers(-3, 9)), st.sets(st.integers(-3, 9)))
def test_set_operators_agree_with_python(tmp_path_factory, evaluate, left, right):
    (path := tmp_path_factory.mktemp("sets") / "a.vdmsl").write_text(SOUND)
    a, b, *results = (
        "{" + ", ".join(map(str, each)) + "}"
        for each in (left, right, left | right, left & right, left - right)
    )
    term = f"[{a} union {b}, {a} inter {b}, {a} \\ {b}] = [{', '.join(results)}]"
    assert evaluate(languages.load(path), term) == "true"


@pytest.mark.parametrize("name", ["a.vdmsl", "a.tex"])
def test_a_literate_file_keeps_its_line_numbers(load_text, evaluate, name):
    text = "Prose, $x$ & all.\n\\begin{vdm_al}\nvalues a =\u00a0%s\n\\end{vdm_al}\nMore."
    assert evaluate(load_text(name, text % "3"), "a") == "3"
    with pytest.raises(InputError, match=":3:12: error: unknown name b"):
        load_text(name, text % "b")


def test_every_form_of_interface(tmp_path, load_text, evaluate):
    (tmp_path / "library.vdmsl").write_text(
        """module B exports types struct T functions f, g : T -> T; operations op : () ==> ()
        definitions types T = nat functions f : T -> T f(n) == n + 1 pre n < 5; g : T -> T g(n) == n
        operations op : () ==> () op() == skip end B"""
    )
    text = """module A imports from B types T renamed U functions f : B`T -> B`T renamed next; g,
        from IO all definitions values a : U = next(B`g(1)) end A"""
    assert evaluate(load_text("a.vdmsl", text), "mk_(a, pre_next(5))") == "mk_(2, false)"


def test_a_flat_specification_may_span_files_but_no_other_version_is_read(
    tmp_path, load_text, evaluate
):
    (tmp_path / "a_old.vdmsl").write_text("values a = 0; b = 100")
    (tmp_path / "part.vdmsl").write_text("values b = 2")
    specification = load_text("a.vdmsl", "values a = b + 1")
    assert evaluate(specification, "a") == "3"
    assert "b is taken from" in specification.warnings[0].message


def test_a_failed_check_names_the_type_that_was_declared(load_text, evaluate):
    text = """types Even = nat inv n == n mod 2 = 0; Count = nat
    functions sub : nat * nat -> nat sub(a, b) == a - b"""
    with pytest.raises(InputError, match="not of type nat"):
        evaluate(load_text("a.vdmsl", text), "sub(1, 2)")


def test_brackets_count_towards_the_limit_on_nesting(load_text):
    with pytest.raises(InputError, match="nested more than 1,000 levels"):
        load_text("a.vdmsl", f"values a = {'(' * 1001}1{')' * 1001}")


@pytest.mark.thorough
def test_a_large_set_is_sorted(load_text, evaluate):
    term = "card {x * 7919 mod 1009 | x in set {1, ..., 3000}}"
    assert evaluate(load_text("a.vdmsl", SOUND), term) == "1009"


def test_only_the_branch_that_cannot_run_is_refused(load_text, evaluate):
    text = """functions f : nat -> nat f(n) == if n > 0 then n else floor 1.5
    operations o : nat ==> nat o(n) == (if n = 0 then IO`println(n); return n)"""
    specification = load_text("a.vdmsl", text)
    assert [each.message[:23] for each in specification.warnings] == [
        f"part of {name} cannot be run" for name in "fo"
    ]
    assert evaluate(specification, "f(1) + o(2)") == "3"
    with pytest.raises(InputError, match="not supported: real numbers"):
        evaluate(specification, "f(0)")


def test_the_words_of_statements_are_names_outside_operations(load_text, evaluate):
    text = "values error = 1; by = 2 operations o : () ==> nat o() == return 3"
    assert evaluate(load_text("a.vdmsl", text), "error + by + o()") == "6"


def test_each_module_has_its_state_even_without_init(load_text, evaluate):
    text = """module A imports from B all exports all definitions
    state S of n : nat m : nat inv s == s.n <= s.m end
    operations
      start : () ==> () start() == (n := 1; m := 9);
      next : () ==> nat next() == (n := n + B`next(); return n);
      both : () ==> nat * nat both() == (start(); return mk_(next(), next()))
    end A
    module B exports all definitions state S of n : nat init s == s = mk_S(0) end
    operations next : () ==> nat next() == (n := n + 2; return n) end B
    module C exports all definitions values c = 0 end C"""
    specification = load_text("a.vdmsl", text)
    assert evaluate(specification, "mk_(both(), C`c)") == "mk_(mk_(3, 7), 0)"
    assert (
        evaluate(specification, "mk_(B`init_S(mk_B`S(0)), B`init_S(mk_B`S(1)))")
        == "mk_(true, false)"
    )
    with pytest.raises(InputError, match="n has not been given a value"):
        evaluate(specification, "next()")


def test_a_fold_calls_its_step_directly(load_text):
    text = """functions
    fold : (nat * nat -> nat) * nat * seq of nat -> nat
    fold(f, a, s) == if s = [] then a else fold(f, f(a, hd s), tl s);
    sum : seq of nat -> nat sum(s) == fold(lambda a : nat, b : nat & a + b, 0, s)"""
    (total,) = (it for it in load_text("a.vdmsl", text).program.functions if it.name == "sum")
    reached = reachable([total])
    assert [each.name for each in reached].count("fold") == 1
    assert not any(isinstance(node, Match) for each in reached for node in walk(each.body))


def test_a_type_that_grows_without_end_is_refused(load_text, evaluate):
    text = (
        "functions g[@T] : @T * nat -> nat g(x, n) == if n = 0 then 0 else g[seq of @T]([x], n - 1)"
    )
    with pytest.raises(InputError, match="polymorphic recursion at ever larger types"):
        evaluate(load_text("a.vdmsl", text), "g[nat](1, 2)")


@pytest.mark.thorough
def test_a_hopeless_search_ends_early_or_is_refused(maa, tmp_path):
    (path := tmp_path / "a.vdmsl").write_text("types E = <A> | <B> | <C> | <D> | <F>")
    binds = ", ".join("abcdefghijklmnop") + " : E"
    assert maa("spec", "eval", path, f"exists {binds} & p = <C>").stdout == "true\n"
    assert "100,000,000 cases" in maa("spec", "eval", path, f"forall {binds} & a = a").stderr
