"""Z as people write it: punctuation, the toolkit, and paragraphs that cannot run."""

import pytest

from maa_harness.system.errors import InputError


def zed(text):
    return rf"\begin{{zed}} {text} \end{{zed}}"


def test_punctuation_ends_a_paragraph(load_text, evaluate):
    text = r"""\begin{zed} a == 3. \end{zed} and \begin{zed} \\ b == 4, \end{zed}
    \begin{axdef} c : \nat; \where c = a + b. \\ \end{axdef}
%% \begin{zed} d == c \end{zed}"""
    assert evaluate(load_text("a.tex", text), "d") == "7"


@pytest.mark.parametrize(
    ("text", "term", "construct"),
    [
        (zed(r"[NAME] \\ a == \# NAME"), "a", "given sets"),
        (r"\begin{gendef}[X] a : X \end{gendef}", "a", "generic definitions"),
        (zed(r"a == \lbag 1 \rbag \uplus \lbag 2 \rbag"), "a", "bags"),
        (zed(r"a == 1 \oddly 2"), "a", r"the symbol \oddly"),
        (zed(r"a == \mathbf{1}"), "a", r"the symbol \mathbf"),
        (zed(r"a[X] \defs [ x : X ]"), "a", "generic schemas"),
        (zed(r"a == head \langle \rangle"), "a", "always empty"),
        (zed(r"a == (\mu s : \seq \nat | \# s = 0 @ s)"), "a", "solving for a sequence"),
        (r"\begin{axdef} a : \nat \fun \nat \end{axdef}", "a~1", "no axiom of this box defines"),
        (r"\begin{axdef} a : \nat \end{axdef}", "a", "nothing here determines a"),
    ],
)
def test_what_cannot_run_is_refused_by_name_once_reached(
    load_text, evaluate, text, term, construct
):
    specification = load_text("a.tex", text + zed("ok == 7"))
    assert evaluate(specification, "ok") == "7"
    assert any(construct in warning.message for warning in specification.warnings)
    with pytest.raises(InputError, match="a cannot be run") as error:
        evaluate(specification, term)
    assert construct in str(error.value)


@pytest.mark.parametrize(
    "claim",
    [
        r"\# (\{ 1, 1000 \} \cup \{ 1, 2 \}) = 3",
        r"\{ 1 \} \cup \{ 1000 \} = \{ 1000, 1 \}",
        r"\{ x : 1 \upto 3 @ 500 * x \} \setminus \{ 500 \} = \{ 1000, 1500 \}",
        r"table~2 = 20 \land \dom table = 1 \upto 2 \land max (\ran table) = 20",
        r"(table \oplus \{ 2 \mapsto 5 \})~2 = 5",
        r"table \inv \limg \{ 10 \} \rimg = \{ 1 \}",
        r"\{ 1 \} \ndres table \subset table",
        r"\forall p : table @ second~p = 10 * first~p",
        r"\exists_1 x : \ran table @ x > 10",
        r"(\lambda x : 1 \upto 4 @ x * x)~3 = 9",
        r"\ran \langle 7, 7, 900 \rangle = \{ 7, 900 \}",
        r"\langle 1, 2 \rangle \oplus \{ 2 \mapsto 9 \} = \langle 1, 9 \rangle",
        r"\dcat \langle \langle 1 \rangle, \langle 2 \rangle \rangle = \langle 1, 2 \rangle",
        r"size (node (leaf, node (leaf, leaf))) = 3",
        r"small (\{ x : 0 \upto 3 @ x + 1 \}) = 4",
    ],
)
def test_the_toolkit(load_text, evaluate, claim):
    text = r"""
    \begin{axdef} table : \nat \pfun \nat \where
      table = \{ 1 \mapsto 10, 2 \mapsto 20 \} \end{axdef}
    \begin{zed} Tree ::= leaf | node \ldata Tree \cross Tree \rdata \end{zed}
    \begin{axdef} size : Tree \fun \nat \where size~leaf = 1 \\
      \forall l, r : Tree @ size (node (l, r)) = size~l + size~r \end{axdef}
    \begin{axdef} small : \power (0 \upto 7) \fun \nat \where
      \forall s : \power (0 \upto 7) @ small~s = \# s \end{axdef}"""
    specification = load_text("a.tex", text)
    assert evaluate(specification, claim) == "true"
    assert evaluate(specification, rf"\lnot ({claim})") == "false"
