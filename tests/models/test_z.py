from pathlib import Path

import pytest

from maa_harness.compiler.front import languages
from maa_harness.compiler.front.z.unicode import to_unicode
from maa_harness.system.errors import InputError

TOUR = Path(__file__).parent / "samples" / "tour.tex"


@pytest.fixture(scope="module")
def tour():
    return languages.load(TOUR)


def zed(text):
    return rf"\begin{{zed}} {text} \end{{zed}}"


def axdef(declarations, predicates):
    return rf"\begin{{axdef}} {declarations} \where {predicates} \end{{axdef}}"


def test_the_tour_holds(maa):
    done = maa("spec", "run", TOUR)
    assert (done.returncode, done.stdout.split()) == (0, ["true"] * 21), done.stderr


def test_what_needs_no_solver_compiles_to_c(maa):
    term = r"(factorial~5, rotate \langle 1, 2 \rangle, tick(start~3, 2), \# Odd)"
    done = maa("spec", "eval", TOUR, term)
    assert done.stdout == "tuple(120, cons(2, cons(1, nil)), Counter(2, 3), 5)\n", done.stderr


def test_a_false_predicate_prints_false(tour, evaluate):
    assert evaluate(tour, r"\forall n : Digit @ root~n < 3") == "false"


@pytest.mark.parametrize(
    ("term", "words"),
    [
        (r"exact\_root~50", [r"exact\_root", "no solution"]),
        (r"square\_root~9", [r"square\_root", "= 3", "= -3"]),
        (r"(\mu x : Digit | x > 7 @ x)", ["x = 8", "x = 9"]),
        ("clash~0", ["two axioms give clash different values"]),
        ("next~blue", ["no axiom gives next a value"]),
        ("tick(start~3, 4)", ["no axiom gives tick a value"]),
        ("half~3", ["not of type Even"]),
        ("root~101", ["not of type Small"]),
        (r"rotate \langle \rangle", ["not of type seq1"]),
    ],
)
def test_a_relation_must_have_exactly_one_solution(tour, evaluate, term, words):
    with pytest.raises(InputError) as error:
        evaluate(tour, term)
    assert all(word in str(error.value) for word in words), error.value


def test_the_solver_can_invert_a_function_of_several_axioms(tour, evaluate):
    assert evaluate(tour, r"(\mu x : -9 \upto 3 | magnitude~x = 5 @ x)") == "-5"


def test_input_reads_each_file_once(tmp_path, load_text, evaluate):
    (tmp_path / "base.tex").write_text(r"\input{top}" + zed("two == 2"))
    top = load_text("top.tex", r"\input{base} \input{base.tex}" + zed("four == two * two"))
    assert evaluate(top, "four") == "4"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Only prose.", "no Z paragraph"),
        ("Prose.\n" + zed("a == b"), "a.tex:2:18: error: unknown name b"),
        (zed(r"a == 1 \\ a == 2"), "a is already defined"),
        (zed("a == (1 < 2)"), "expected an expression"),
        (zed(r"T ::= a | b \\ U ::= u | v \\ \{ a, u \} = \{ a \}"), "expected a | b, found u | v"),
        (zed("1 + 1"), "expected a predicate"),
        (zed(r"1 = \langle 1 \rangle"), "expected the number 1"),
        (zed(r"S \defs [ x : \nat | x = y ]"), "unknown name y"),
        (zed(r"S \defs [ x : \nat ] \\ S"), "component x is not in scope"),
        (zed(r"S \defs [ x : \nat ] \\ T \defs S[a/b]"), "S has no component b"),
        (r"\begin{zed} a == 1", "unexpected end of text"),
        (r"\input{nowhere}", "not found"),
        (
            zed(
                r"S0 \defs [ x : \nat ]"
                + "".join(rf"\\ S{n + 1} \defs [ S{n}; S{n} ]" for n in range(40))
            ),
            "more than",
        ),
    ],
    ids=lambda text: text[-40:],
)
def test_mistakes_are_found_before_running(load_text, text, message):
    with pytest.raises(InputError) as error:
        load_text("a.tex", text)
    assert message in str(error.value)


def test_a_schema_is_shown_in_a_box_with_its_symbols():
    assert to_unicode(TOUR.read_text(), ["Division", "seven"]).splitlines() == [
        "│ seven, eight : Small",
        "├────────────",
        "│ seven * seven = 49",
        "│ eight = seven + 1",
        "",
        "┌─ Division ─────────────",
        "│ n, q, r : Small",
        "│ d : 1 .. 100",
        "├────────────",
        "│ n = q * d + r ∧ r < d",
        "└────────────────────────",
    ]


def test_no_markup_or_prose_is_left_in_the_text_shown():
    shown = to_unicode(TOUR.read_text())
    assert "\\" not in shown
    assert "prose" not in shown
    assert "comment" not in shown
