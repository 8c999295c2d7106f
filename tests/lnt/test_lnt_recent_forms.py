"""Forms that CADP's and TRAIAN's release notes describe."""

import pytest

from maa_harness.compiler.back import smt
from maa_harness.compiler.core.expressions import Call, Construct, Number
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.statements import Assert, Print
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.front.languages import load

ANNOUNCING = """
    module ANNOUNCING is
    function Step (N : Nat) : Nat is !virtual end function
    function Halve (in out N : Nat) is !virtual end function
    process SHOW [G : any] (N : Nat) is !virtual end process
    function Twice (in var N : Nat) : Nat is Halve (!?N); return Step (Step (N)) end function
    process SHOW_TWO [G : any] is SHOW [G] (2) end process
    end module
"""


def test_derived_types_spellings_and_virtual_routines(prints):
    prints(
        """
        type Metres is X : Nat with ==, string end type
        type Small is range 1 ... 5 of Int with string end type
        type Pair is Pair (X, Y : Nat) with string end type
        type Pairs is list of Pair with string end type
        function Step (N : Nat) : Nat is return N + 10 end function
        function Halve (in out N : Nat) is N := N div 2 end function
        process SHOW [G : any] (N : Nat) is G (N) end process
        """,
        {
            "Nat (Metres (4)) + 1": "5",
            "Metres (3) == 3 of Metres": "true",
            "String (Metres (12))": '"12"',
            "String (3 of Small)": '"3"',
            'String ("a")': '"a"',
            "Nat (200)": "200",
            "Int (-1)": "-1",
            "Char ('c')": "'c'",
            "Bool (true)": "true",
            "Twice (8)": "24",
        },
        heading="(ANNOUNCING)",
        announcing_lnt=ANNOUNCING,
    )


def test_a_derived_type_does_not_mix_with_its_base(error_of):
    text = "type M is X : Nat end type function F (X : M) : Nat is return X end function"
    assert "Nat" in error_of(text).message


@pytest.mark.parametrize(
    ("definitions", "cause"),
    [
        ("function F : Nat is !virtual end function", "F cannot be run: it is virtual"),
        (
            "type P is P (X : Nat) with string end type "
            "function F : String is return String (P (1)) end function",
            "F cannot be run: String is not supported for P",
        ),
    ],
)
def test_what_cannot_run_is_named(warnings_of, definitions, cause):
    (warning,) = warnings_of(definitions)
    assert warning.message.startswith(cause)


def test_a_virtual_function_has_no_body(error_of):
    assert "virtual" in error_of("function F : Nat is !virtual return 1 end function").message


def test_callers_outside_the_text_can_test_its_types_throughout(module):
    path = module(
        """
        type Even is N : Nat where N mod 2 == 0 end type
        type Small is N : Even where Nat (N) < 5 end type
        type Smalls is list of Small end type
        type Rising is set of Nat end type
        type Both is Both (S : Smalls, R : Rising) end type
        function F (N : Nat, B : Both) : Nat is require N > 0; assert N > 1; use B;
           if N > 5 then assert N > 6 end if; return N end function
        function G (N : Nat) : Nat is return N end function
        """
    )
    functions = {each.name: each for each in load(path).program.functions}
    assert functions["G"].parameter_tests is None
    assertions = [each for each in walk(functions["F"].body) if isinstance(each, Assert)]
    assert [each.is_precondition for each in assertions] == [True, True, False]
    of_number, test = functions["F"].parameter_tests()
    assert (of_number, test.name) == (None, "Both")

    def listed(sort, numbers):
        nil, cons = sort.constructors
        if not numbers:
            return Construct(nil)
        return Construct(cons, (Number(numbers[0], cons.fields[0]), listed(sort, numbers[1:])))

    (both,) = test.parameters[0].sort.constructors
    cases = [([4, 0], [1, 2]), ([], []), ([2, 3], []), ([2, 6], []), ([], [2, 1]), ([], [1, 1])]
    values = [Construct(both, tuple(map(listed, both.fields, case))) for case in cases]
    main = Function("main", test.at, (), (), tuple(Print(Call(test, (each,))) for each in values))
    lines = []
    smt.run(main, lines.append)
    assert "".join(lines).split() == ["true"] * 2 + ["false"] * 4
