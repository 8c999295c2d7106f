"""The induction alone, on lists of any length, with summaries that are given."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maa_harness.compiler.back.smt.calls import Caller
from maa_harness.compiler.back.smt.induction.cases import Cases
from maa_harness.compiler.back.smt.induction.data import Series, embody, view
from maa_harness.compiler.back.smt.induction.executor import Executor
from maa_harness.compiler.back.smt.induction.formulas import BUILT_IN, Formula
from maa_harness.compiler.back.smt.induction.indices import Stuck, are_equal
from maa_harness.compiler.back.smt.induction.places import places_of
from maa_harness.compiler.back.smt.induction.summaries import Induction, Summary
from maa_harness.compiler.back.smt.induction.words import Family, Words
from maa_harness.compiler.back.smt.logic import bit_xor
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.rewriting import substitute
from maa_harness.compiler.back.smt.terms import variable
from maa_harness.compiler.core.sorts import NumberSort
from maa_harness.compiler.front.languages import load

TEXT = """module LISTS is !nat_bits 32
type Bits is B (B1, B2 : Bool) with "get" end type
type Items is list of Bits with "empty", "head", "tail" end type
function Mix (A, C : Bits) : Bits is return B (A.B1 xor C.B1, A.B2 xor C.B2) end function
function Count (in var L : Items) : Nat is var C : Nat in
   C := 0;
   while not (empty (L)) loop L := tail (L); C := C + 1 end loop;
   return C
end var end function
function Slips (in var L : Items) : Nat is var C : Nat in
   C := 0;
   while not (empty (L)) loop
      L := tail (L); if C == 70000 then C := C + 2 else C := C + 1 end if
   end loop;
   return C
end var end function
function Stops (L : Items) : Bool is
   if empty (L) then return true end if;
   assert not (head (L).B1 and head (L).B2);
   return Stops (tail (L))
end function
function Copy (L : Items) : Items is
   if empty (L) then return {} else return cons (head (L), Copy (tail (L))) end if
end function
function Total (in var L : Items) : Bits is var Sum : Bits in
   Sum := B (false, false);
   while not (empty (L)) loop Sum := Mix (Sum, head (L)); L := tail (L) end loop;
   return Sum
end var end function
end module
"""
FAMILIES = {
    "item": Family(1, 3),
    "total": Family(
        1, 3, lambda word, t: 0 if t <= 0 else bit_xor(word("total", t - 1), word("item", t - 1))
    ),
}
WALK = {"L": "L[j:]", "C": "C + j"}


@pytest.fixture(scope="module")
def functions(tmp_path_factory):
    (path := tmp_path_factory.mktemp("induction") / "LISTS.lnt").write_text(TEXT)
    return {each.name: each for each in load(path).program.functions}


def gives(function, result, turns, after, returns=None):
    """Whether it is shown to, for every list of up to a million items."""
    cases = Cases(prover := Prover())
    words, n = Words(cases, prover, FAMILIES), cases.symbol("n", 10**6)
    known = {**BUILT_IN, **{x: lambda at, x=x: words.named(x, at) for x in FAMILIES}}
    changes = [{x: Formula(it) for x, it in each.items()} for each in (after, returns or {})]
    place = [*places_of(function).values()][-1]
    summaries = {place: [Summary(Formula(turns), changes[0], returns=changes[1:])]}
    induction = Induction(summaries, cases, words, {"n": n}, known)
    executor = Executor(induction, Caller({}, prover, {}), {})
    items = Series(n, known["item"])

    def holds():
        argument = embody(items, function.parameters[0].sort)
        (found,) = executor.guarded(lambda: executor.call(function, (argument,)))
        wanted = Formula(result).value({"n": n, "items": items}, known)
        return words.same(view(found, function.results[0]), wanted)

    try:
        return cases.always(holds)
    except Stuck:
        return False


@pytest.mark.parametrize(
    ("name", "result", "turns", "after", "returns"),
    [
        ("Count", "n", "len(L)", WALK, None),
        ("Total", "total(n)", "len(L)", {"L": "L[j:]", "Sum": "total(j)"}, None),
        ("Copy", "items", "len(L)", {"L": "L[j:]"}, {"result": "L[turns - j:turns] + result"}),
    ],
)
def test_a_right_summary_proves_it(functions, name, result, turns, after, returns):
    assert gives(functions[name], result, turns, after, returns)


@pytest.mark.parametrize(
    ("name", "result", "turns", "after", "returns"),
    [
        ("Count", "n + 1", "len(L)", WALK, None),
        ("Count", "n + 1", "len(L)", {**WALK, "C": "C + j + 1"}, None),  # No base.
        ("Count", "2 * n", "len(L)", {**WALK, "C": "C + 2 * j"}, None),  # No step.
        ("Count", "n + 1", "len(L) + 1", WALK, None),  # A turn too many.
        ("Count", "n", "0", {}, None),
        ("Slips", "n", "len(L)", WALK, None),
        ("Stops", "1", "len(L)", {"L": "L[j:]"}, None),  # It fails on one item.
        ("Total", "total(n - 1)", "len(L)", {"L": "L[j:]", "Sum": "total(j - 1)"}, None),
        ("Copy", "[]", "len(L)", {"L": "L[j:]"}, None),  # The calls have work left to do.
        ("Copy", "reversed(items)", "len(L)", {"L": "L[j:]"}, {"result": "reversed(L[:j])"}),
    ],
)
def test_nothing_follows_from_a_wrong_one(functions, name, result, turns, after, returns):
    assert not gives(functions[name], result, turns, after, returns)


@given(st.integers(-9, 9), st.integers(-40, 40), st.integers(1, 7), st.integers(1, 7))
def test_a_linear_form_divides_as_an_int_does(weight, constant, first, second):
    cases = Cases(Prover())
    x = cases.symbol("x", 9)

    def value(at):
        return (weight * at + constant) // first // second + (weight * at + constant) % first

    for n in (0, 4, 9):
        assert cases.always(lambda n=n: are_equal(value(x), value(n)), x - n, n - x)
        assert not cases.always(lambda n=n: are_equal(value(x), value(n) + 1), x - n, n - x)


def test_cases_leave_none_out_even_where_some_are_joined():
    cases, seen = Cases(Prover()), set()
    x = cases.symbol("x", 20)

    def note():
        band = cases.joined(lambda: (x > 3) * (x > 7) + 2 * (x % 2 > 0 and x > 15))
        seen.update((n, band) for n in range(21) if cases.is_possible(x - n, n - x))
        return True

    assert cases.always(note)
    assert seen == {(n, (n > 7) + 2 * (n in (17, 19))) for n in range(21)}


@given(st.integers(-9, 600), st.sampled_from([(0, 255), (0, 200), (3, 255), (0, 1), (0, 0)]))
def test_a_value_outside_its_range_is_the_same_whether_it_is_known_or_not(number, ends):
    """Else a lemma could mean one thing where it is proved, and another where it is used."""
    formula, sort = Formula(f"clamp(x, {ends[0]}, {ends[1]})"), NumberSort("N", None, *ends)
    for low, high in [(-9, 600), (min(number, 0), number + 10), (number, number + 1)]:
        x = variable("x", low, high)
        for meaning in (lambda it: formula.value({"x": it}), lambda it: embody(it, sort)):
            assert substitute([meaning(x)], {x: number}) == [meaning(number)]
