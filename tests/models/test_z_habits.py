"""Z as its own tools read it: sequences as relations, LaTeX that hides text, and boxes."""

from pathlib import Path

import pytest

from maa_harness.compiler.back import smt
from maa_harness.compiler.front import languages
from maa_harness.measure.text_size import size_of_file
from maa_harness.system.errors import InputError

HABITS = Path(__file__).parent / "samples" / "habits.tex"
TRUE, FALSE = r"\begin{zed} 1 = 1 \end{zed}", r"\begin{zed} 1 = 2 \end{zed}"


def printed(specification):
    lines = []
    smt.run(specification.program.main, lines.append)
    return "".join(lines).split()


@pytest.fixture(scope="module")
def habits():
    return languages.load(HABITS)


def test_the_habits_hold(habits):
    assert (habits.warnings, printed(habits)) == ([], ["true"] * 18)


@pytest.mark.parametrize(
    "text",
    [
        r"\iffalse NO \fi YES",
        r"\iffalse \ifx\a\b NO \else NO \fi NO \else YES \fi",
        r"\iffalse $a \iff b$ \ifthenelse{x}{NO}{} % \fi" + "\n NO \\fi YES",
        r"\iftrue YES \else \iftrue NO \fi NO \fi",
        r"\newif\ifdraft \ifdraft NO \fi \drafttrue \ifdraft YES \else NO \fi",
        r"\ifnum 0 = 1 NO \fi \if01 NO \fi \ifpdf YES \fi",
        r"\begin{zed} 1 = 1 \iffalse + 1 \fi \end{zed}",
        r"\verb|\begin{zed}| 100\% \verb*+%+ \verb!\iffalse! \url{a%20b} YES",
        r"\lstinline|\end{document}| \lstinline{%} YES",
        r"\begin{verbatim} NO % \end{verbatim} \begin{verbatim*} NO \end{verbatim*} YES",
        r"\begin{comment} NO \end{comment} \begin{lstlisting}[a] NO \end{lstlisting} YES",
        r"\excludecomment{old} \begin{old} NO \end{old} YES",
        r"\newcommand{\ignore}[1]{} \newcommand\keep[1]{#1} \ignore{NO} \keep{YES}",
        r"\def\bz{\begin{zed}} \newenvironment{z}{\begin{zed}}{\end{zed}} YES",
        r"YES \end{document} NO",
        "YES \\endinput\n NO",
        "% \\end{document}\n%% YES\nprose %% NO\n%%unchecked\nNO",
    ],
)
def test_what_latex_hides_is_neither_run_nor_counted(load_text, tmp_path, text):
    assert printed(load_text("a.tex", text.replace("YES", TRUE).replace("NO", FALSE))) == ["true"]
    assert size_of_file(tmp_path / "a.tex").tokens == 5


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        ("succ(-1)", "succ takes no negative"),
        (r"squash \{ 1 \mapsto 2, 1 \mapsto 3 \}", "squash takes a function"),
        (r"head \{ 2 \mapsto 2 \}", "not a sequence"),
        (r"1 \div 0", "division by zero"),
        ("half~3", "no axiom gives half a value"),
        ("same~255", "not of type"),
        (r"(\lambda n : \nat | n > 1 @ n)~1", "not in the domain"),
        (r"\forall w : Word @ w > 0", "not supported: a quantifier over w"),
    ],
)
def test_outside_its_domain_a_function_has_no_value(habits, evaluate, term, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(habits, term)


@pytest.mark.parametrize(
    ("term", "text"),
    [
        (r"\{ 5 \}", "set(cons(5, nil))"),
        (r"\langle \{ 7 \}, \{ \} \rangle", "cons(set(cons(7, nil)), cons(set(nil), nil))"),
        (r"(\mu s : \power (0 \upto 3) | s = \{ 2 \} @ holds(s))", "holds(set(cons(2, nil)))"),
        (r"\langle 9 \rangle \oplus \{ 2 \mapsto 8 \}", "cons(9, cons(8, nil))"),
        (r"\langle \rangle \oplus \{ 2 \mapsto 8 \}", "set(cons(tuple(2, 8), nil))"),
        (r"(1 \upto 1) \dres \langle 9, 8 \rangle", "set(cons(tuple(1, 9), nil))"),
    ],
)
def test_sets_print_as_their_members(load_text, evaluate, term, text):
    tree = (
        r"\begin{zed} T ::= holds \ldata \power (0 \upto 3) \rdata | in \ldata T \rdata \end{zed}"
    )
    assert evaluate(load_text("a.tex", tree), term) == text


@pytest.mark.parametrize(
    ("declaration", "axiom", "cause"),
    [
        (r"bad : \nat", r"bad = \# (items \langle one \rangle)", "bags"),
        (r"bad : \nat", r"bad > one \oddly{2}", r"the symbol \oddly"),
        (r"bad : \nat", "true", "nothing here determines bad"),
        (r"bad : \bag \nat", "true", r"the symbol \bag"),
        (r"bad : NAME \fun \nat", r"\forall n : NAME @ bad~n = good~1", "given sets"),
        (r"bad : \nat \fun \nat", r"\forall n : \nat @ good~n = n + 1 \land bad~n = \odd n", "odd"),
        (r"bad : \nat \fun \nat", r"\forall n : \nat @ bad~n = \mathbf{n}", "mathbf"),
        (r"bad : \nat \fun \nat", r"\ran bad = \ran good", "does not apply bad"),
        (r"\_ \bad \_, bad : \nat", "true", "%%inop"),
    ],
)  # fmt: skip
def test_a_definition_that_cannot_run_leaves_its_box(
    load_text, evaluate, declaration, axiom, cause
):
    specification = load_text(
        "a.tex",
        rf"""\begin{{zed}} [NAME] \end{{zed}}
        \begin{{axdef}} one : \nat \\ {declaration} \\ good : \nat \fun \nat \where
          {axiom} \\ one = 1 \\ \forall n : \nat @ good~n = n + one \end{{axdef}}""",
    )
    assert evaluate(specification, "good~one") == "2"
    with pytest.raises(InputError, match="bad cannot be run") as error:
        evaluate(specification, "bad~1" if r"\fun" in declaration else "bad")
    assert cause in str(error.value)


def test_a_failure_in_a_term_or_a_claim_gives_its_own_place(maa, tmp_path):
    (path := tmp_path / "a.tex").write_text("\n" + r"\begin{zed} \langle 1 \rangle~2 = 0 \end{zed}")
    assert (
        maa("spec", "run", path).stderr == f"{path}:2: error: the index is outside the sequence\n"
    )
