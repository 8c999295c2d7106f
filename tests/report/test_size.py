import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maa_harness.lexers import lexer_for
from maa_harness.measure.size import measure_file, measure_implementation
from maa_harness.measure.text_size import TextSize, size_of_text
from maa_harness.subjects.resolve import HowToRead, resolve


@pytest.mark.parametrize(
    ("name", "text", "lines", "tokens"),
    [
        ("a.lnt", "-- a\n(* b\n c *)\nX := Y+1 -- d\n\n", 1, 5),
        ("a.lnt", 'X := "(* -- "; Y := \'"\'\n!implementedby "F"', 2, 9),
        ("a.lnt", "function _<=_ (N : Nat)\nend function", 2, 9),
        ("a.lotos", "nil\n (*! implementedby NIL\n constructor *)\n : -> S", 2, 4),
        ("a.lotos", "a (* b\n\n c *) d -- e", 2, 4),
        ("A.LIB", "library BIT endlib (* never closed\nx", 1, 3),
        ("a.rec", "% a\n#include \"b.rec\"\nf(X') -> X' if X' ->/<- z % c", 2, 12),
        ("a.maude", "*** a\n---( b (c)\n d )\neq f(X:Nat) = a-b .", 1, 8),
        ("a.vdmsl", "/* a\n*/ f(x) == x ** 2 -- b\n-- c\n", 1, 8),
        ("a.tex", "Prose.\n\\begin{zed}\n% a\n\\t1 x\\_y == 2~\\cat z\n\\end{zed}\nMore.", 3, 7),
        ("a.fnt", '/* a */\n#define F(x) \\\n (x << 1) // b\nchar *s = "/* c */";', 3, 17),
        ("a.py", '"""A\nb"""\n\n# c\nx **= "d # e"\n', 1, 3),
        ("a.unknown", "one two\n\n three\n", 2, 3),
        ("a.lnt", "", 0, 0),
    ],
)
def test_counts(name, text, lines, tokens):
    assert size_of_text(text, lexer_for(name)) == TextSize(lines, tokens)


@given(st.lists(st.sampled_from([" ", "\n", "\n\n", " (* a *) ", "\n(* a\nb *)\n"]), min_size=9))
def test_tokens_do_not_follow_layout(gaps):
    words = ["f", "(", "X", ")", "=", "X", "++", "nil", ";"]
    text = "".join(word + gap for word, gap in zip(words, gaps, strict=False))
    lines = 1 + sum("\n" in gap for gap in gaps[: len(words) - 1])
    assert size_of_text(text, lexer_for("a.lotos")) == TextSize(lines, len(words))


SAMPLE = """module SAMPLE is
type Point is Point (X, Y : Nat) end type
type Path is Stop, Move (P : Point, Rest : Path) end type
type Both is Both (First, Second : Nat) with "get" end type

function Origin : Point is return Point (0, 0) end function
function Steps (P : Path) : Nat is
   case P in var Rest : Path in
     Stop -> return 0
   | Move (any, Rest) -> return 1 + Steps (Rest)
   end case
end function
function Twice (N : Nat) : Nat is !implementedby "TWICE" !external null end function
function Measure (P : Path) : Both is
   return Both (Steps (Move (Origin, P)), Twice (1))
end function
function Still : Path is return Move (Origin, Stop) end function
end module
"""


def test_structure_and_external_share(maa, tmp_path):
    (tmp_path / "sample.lnt").write_bytes(SAMPLE.replace("\n", "\r\n").encode("utf-8-sig"))
    (tmp_path / "sample.fnt").write_text("#define TWICE(n) \\\n (2 * \\\n (n))\n")
    (size,) = json.loads(maa("size", "--json", "sample.lnt", cwd=tmp_path).stdout)
    del size["tokens"]
    assert size == {
        "file": "sample.lnt",
        "lines": 17,
        "specification": 17,
        "unreached": 0,  # There is no MAC.
        "types": 3,
        "constructors": 4,
        "functions": 5,
        "rules": 5,
        "helper_functions": 1,  # Steps. Origin serves two.
        "tuple_types": 1,  # Both. A Point is data: paths hold them.
        "external_lines": 3,
        "external_share": 0.15,
        "note": None,
    }


def test_a_text_that_the_compiler_refuses_is_still_measured(maa, tmp_path):
    (tmp_path / "[b].lotos").write_bytes(b"(* caf\xe9 *)\nspecification oops\n\n  1 2\n")
    done = maa("size", "--json", "[b].lotos", cwd=tmp_path)
    (size,) = json.loads(done.stdout)
    assert (done.returncode, size["lines"], size["tokens"], size["types"]) == (0, 2, 4, None)
    shown = maa("size", "[b].lotos", cwd=tmp_path).stdout
    assert ["[b].lotos", "2", "4"] in [line.split() for line in shown.splitlines()]
    assert "not parsed: [b].lotos:4:" in shown


def test_what_cannot_be_measured(maa, tmp_path):
    (tmp_path / "program").write_bytes(b"\x7fELF\0\0\0\0")
    binary, absent = maa("size", tmp_path / "program"), maa("size", tmp_path / "none.lnt")
    assert (binary.returncode, absent.returncode) == (1, 2)
    assert "not a text file" in binary.stderr
    assert "none.lnt: cannot read" in absent.stderr


SHAPES = Path(__file__).with_name("shapes")
SAMPLES = Path(__file__).parents[1] / "bare" / "samples"


def test_operations_and_their_state_are_reached():
    size = measure_file(str(SAMPLES / "registers.vdmsl"))
    assert (size.lines, size.unreached) == (97, 0)


@pytest.mark.parametrize(
    ("name", "lines", "unreached"),
    [
        ("checked.lnt", 41, 10),  # Outcome, Expected, CHECK and MAIN.
        ("pairs.lotos", 67, 10),  # Example with its `ofsort`, Checks, and the behaviour.
    ],
)
def test_tests_do_not_count_against_a_text(name, lines, unreached):
    alone = measure_file(str(SHAPES / name))
    assert (alone.lines, alone.unreached) == (lines, unreached)
    size = measure_implementation(resolve(str(SHAPES / name)))
    assert (size.specification, size.unreached) == (lines - unreached, unreached)
    assert size.tokens.specification + size.tokens.unreached == alone.tokens


def test_included_files_count_wherever_they_lie(tmp_path):
    text, before = (
        (SAMPLES / "segments.rec").read_text(),
        measure_file(str(SAMPLES / "segments.rec")),
    )
    rules = text[text.index("  andBit(one") : text.index("EVAL")]
    for folder in ("library", "text"):
        (tmp_path / folder).mkdir()
    (tmp_path / "library" / "rules.rec").write_text(rules)
    text = text.replace(rules, '#include "rules.rec"\n').replace("EVAL", "EVAL\n  room\n  room")
    (path := tmp_path / "text" / "maa.rec").write_text(text)
    size = measure_implementation(resolve(str(path), (), HowToRead([tmp_path / "library"])))
    assert (size.specification, size.unreached) == (before.specification + 1, before.unreached + 2)


@pytest.mark.parametrize("suffix", [".vdmsl", ".tex"])
def test_the_prose_around_vdm_does_not_count(tmp_path, suffix):
    text = '\\section{Title}\nProse /* "\n\\begin{vdm_al}\nvalues\n  A = 1\n\\end{vdm_al}\nMore.\n'
    (path := tmp_path / f"literate{suffix}").write_text(text)
    size = measure_file(str(path))
    assert (size.lines, size.tokens, size.note) == (2, 4, None)


MODULES = """module Main
imports from Words all
exports functions MAC : nat * nat * seq of nat -> nat
definitions
types
  Short = seq of nat inv s == Fits(s);
  Unused = bool
values
  Limit = 9;
  k = 5
functions
  Fits : seq of nat -> bool
  Fits(s) == len s < Limit;
  MAC : nat * nat * Short -> nat
  MAC(j, k, m) ==
    def a = j; b = k
    in Words`Sum(a, b) + len m
operations
  Show : () ==> nat
  Show() == (skip; return k)
end Main
"""
WORDS = """module Words
exports all
definitions
functions
  Sum(a, b : nat) r : nat == a + b;
  Test() r : bool == Sum(1, 1) = 2
end Words
"""


def test_vdm_values_invariants_and_modules_are_followed(tmp_path):
    (tmp_path / "Main.vdmsl").write_text(MODULES)
    (tmp_path / "Words.vdmsl").write_text(WORDS)
    size = measure_file(str(tmp_path / "Main.vdmsl"))
    # Unused, the value k, the operations, and Test.
    assert (size.lines, size.unreached, size.note) == (28, 6, None)
