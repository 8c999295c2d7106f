"""The Python behind the templates, and the rule that keeps such work out of them."""

import re
from pathlib import Path

import jinja2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jinja2 import nodes

from maa_harness import vectors
from maa_harness.compiler.back import translate
from maa_harness.generate.template_tools import layout, values
from maa_harness.generate.template_tools.lnt_phrases import Phrase
from maa_harness.generate.template_tools.lnt_styles import restyle
from maa_harness.system import locations

STEP = """\
function Step (in out X, Y : Nat, K : Nat) is
   var A, B : Nat in
      A := X + K;
      B := A * Y;
      X := B;
      Y := F (A)
   end var
end function
"""


def test_the_default_style_changes_nothing():
    assert restyle(STEP, {}) == STEP


def test_tuples_gather_the_state_and_the_results():
    text = restyle(STEP, {"results": "tuples"}, "Pair")
    assert text.startswith("function Step (State : Pair, K : Nat) : Pair is\n")
    assert "A := State.X + K;" in text
    assert "return Pair (B, F (A))\n" in text


def test_a_split_function_keeps_only_what_it_needs():
    assert restyle(STEP, {"results": "split"}).split("\n\n")[1] == (
        "function Step_Y (X, K : Nat) : Nat is\n"
        "   var A : Nat in\n      A := X + K;\n      return F (A)\n   end var\n"
        "end function\n"
    )


def test_lifting_passes_the_live_variables():
    assert restyle(STEP, {"intermediate": "functions"}).split("\nend function\n")[:-1] == [
        "function Step (in out X, Y : Nat, K : Nat) is\n   Step_A (X + K, ?X, !?Y)",
        "\nfunction Step_A (A : Nat, out X : Nat, in out Y : Nat) is\n   Step_B (A * Y, A, ?X, ?Y)",
        "\nfunction Step_B (B, A : Nat, out X, Y : Nat) is\n   X := B;\n   Y := F (A)",
    ]


def test_inlining_brackets_an_operand_and_keeps_a_shared_value():
    source = """function F (X : Nat) : Nat is var A, B, C : Nat in
        A := X + 1; B := X + 2; C := X + 3; return A * G (B, C, C) end var end function"""
    text = restyle(source, {}, inlined=True)
    assert "var C : Nat in" in text
    assert "return (X + 1) * G (X + 2, C, C)" in text


def test_fields_functions_and_longer_names_are_not_the_variable():
    assert Phrase.of("X := X (S.X, X1, ?X, !?Y)").reads() == ["S", "X1", "Y"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("X := B", "if B > 0 then X := B end if", "not a straight-line function"),
        ("X := B", "A := B; X := A", "each local variable, once"),
        ("F (A)", "F (X)", "reads an output that it has written"),
        ("X := B;", "", "each output once"),
    ],
)
def test_a_function_that_would_change_its_meaning_is_refused(old, new, cause):
    with pytest.raises(ValueError, match=cause):
        restyle(STEP.replace(old, new), {"results": "split"})


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.sampled_from(["X", "G (A, B)", "Block (x00, x01, x02, x03)"]), max_size=40))
def test_breaking_lines_changes_only_spaces(arguments):
    line = f"   return F ({', '.join(arguments)})"
    wrapped = layout.wrap(line)
    assert wrapped.split() == layout.fill(line).split() == line.split()
    for part in wrapped.split("\n"):
        assert len(part) <= layout.WIDTH + 1
        assert part.count("x00") == part.count("x03")


def test_rows_and_alignment():
    assert layout.rows("abc", 2, margin=1) == "a, b,\n c"
    assert layout.rows("abc", 2, margin=1, separator=" &", leading=True) == "a & b\n & c"
    assert layout.align("F (G (a,\nb),\nc)") == "F (G (a,\n      b),\n   c)"


def test_numbers_as_rec_terms():
    assert values.rec_natural(256) == "decimal(decimal(d2, d5), d6)"
    digits = values.rec_digits_and_powers(205)
    assert values.rec_nest(digits, "drop", "M") == "drop(d2, d2, drop(d5, d0, M))"


def programming_in(source):
    """The constructs in a template that mean that it analyses or lays out code."""
    tree = jinja2.Environment(extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"]).parse(source)
    found = ["do" for _ in tree.find_all(nodes.ExprStmt)]
    found += [name.name for name in tree.find_all(nodes.Name) if name.name == "namespace"]
    found += [use.name for use in tree.find_all(nodes.Filter) if use.name == "wordwrap"]
    found += ["recursion" for loop in tree.find_all(nodes.For) if loop.recursive]
    for macro in tree.find_all(nodes.Macro):
        found += ["recursion" for name in macro.find_all(nodes.Name) if name.name == macro.name]
    return found + re.findall(r"""["'] ["'] \*""", source)


@pytest.mark.parametrize(
    "source",
    [
        "{% do rows.append(1) %}",
        "{% set at = namespace(depth=0) %}",
        "{{ text | wordwrap(9) }}",
        "{% macro f(n) %}{{ f(n - 1) }}{% endmacro %}",
        '{{ " " * margin }}',
    ],
)
def test_programming_is_noticed(source):
    assert programming_in(source)


@pytest.mark.parametrize(
    "folder",
    [locations.shipped("generators"), *(Path(m.__file__).parent for m in (translate, vectors))],
    ids=["generators", "translations", "export"],
)
def test_no_template_analyses_or_lays_out_code(folder):
    found = {path: programming_in(path.read_text("utf-8")) for path in folder.rglob("*.j2")}
    assert found
    assert {path: constructs for path, constructs in found.items() if constructs} == {}
