import dataclasses
from pathlib import Path

import msgspec
import pytest

from maa_harness.generate.generator import default_names
from maa_harness.generate.manifest import Manifest
from maa_harness.measure.excerpts import excerpts_of
from maa_harness.subjects.implementation import Implementation
from maa_harness.subjects.resolve import resolve

SHAPES = Path(__file__).with_name("shapes")
SAMPLES = Path(__file__).parents[1] / "bare" / "samples"
SECTIONS = ["mul1", "byt", "prelude", "main_loop", "mode"]


def shown(subject):
    implementation = resolve(str(subject)) if isinstance(subject, str | Path) else subject
    return {each.section: set(each.functions) for each in excerpts_of(implementation)}


def with_sections(implementation, sections):
    manifest = msgspec.structs.replace(implementation.manifest, sections=sections)
    return dataclasses.replace(implementation, manifest=manifest)


QUICK = ("c", "python", "lnt", "lotos", "rec", "rec-maude", "vdm", "z")
OURS = [
    pytest.param(it, marks=() if it in QUICK else pytest.mark.thorough) for it in default_names()
]


@pytest.mark.parametrize("name", OURS)
def test_each_of_ours_has_five_sections_with_every_name_of_its_manifest(name):
    implementation = resolve(name)
    found = shown(implementation)
    assert list(found) == SECTIONS
    for section, names in implementation.manifest.sections.items():
        assert {each.strip("_") for each in names} <= found[section]


def test_auxiliary_operations_go_with_the_function_that_they_serve():
    assert shown(SHAPES / "pairs.lotos") == {
        "mul1": {"MUL1", "MUL1_UL"},  # High serves MUL2A too.
        "byt": {"BYT", "xor"},  # That on pairs.
        "prelude": {"Prelude", "Powers"},
        "main_loop": {"MainLoop", "Mix"},
        "mode": {"MAC", "Start", "Absorb"},
    }
    mul1, byt, *_ = excerpts_of(resolve(str(SHAPES / "pairs.lotos")))
    assert (mul1.file, mul1.lines, mul1.tokens) == ("words.lib", 4, 48)
    assert "pair (X, Y) xor pair (U, L)" in byt.pieces[-1]
    assert not any("X xor Y =" in piece for piece in byt.pieces)


def test_a_split_prelude_and_a_step_under_another_name():
    found = shown(SHAPES / "checked.lnt")
    assert found["prelude"] == {"First", "Second", "Third", "Square"}  # The test's use is no bar.
    assert found["main_loop"] == {"Turn", "Stir", "Mask"}
    assert found["mode"] == {"MAC"}


def test_a_text_with_none_of_the_names(tmp_path):
    text = (SAMPLES / "numbers.lnt").read_text()
    renamed = {"Mul1": "F", "Mul2a": "H", "Mul2": "G2", "Prelude": "Setup", "Main_Loop": "Round"}
    for old, new in renamed.items():
        text = text.replace(old, "Op" + new)
    (tmp_path / "numbers.lnt").write_text(text)
    found = shown(tmp_path / "numbers.lnt")
    assert (found["mul1"], found["byt"]) == ({"OpF"}, {"Mend"})
    assert (found["prelude"], found["main_loop"]) == ({"OpSetup", "OpG2"}, {"OpRound", "OpH"})


def test_a_prelude_that_is_a_schema():
    found = shown(SAMPLES / "bytes.tex")
    assert (found["prelude"], found["mode"]) == ({"Start"}, {"MAC", "run", "coda"})


def test_a_manifest_may_name_the_heads_of_a_section():
    found = shown(with_sections(resolve(str(SHAPES / "checked.lnt")), {"prelude": ("first",)}))
    assert (list(found), found["prelude"]) == (SECTIONS, {"First"})


LOTOS = """type T is Boolean
   opns
      _+_ (*! implementedby PLUS *), Other : S, S -> S
      Wanted : S -> S
   eqns forall X, Y : S
      ofsort S
         Other (X, Y) = Wanted (X);
         (* Why; and how. *)
         X ne Y,
         Other (X, Y) = X =>
            Wanted (X) = X + Y;
         Wanted (X) + (Y) = X
endtype"""
C = "int f(int);\n\n/* Why. */\nstatic int *f(int x)\n{\n    return g(x);\n}\nint g() { h(); }\n"
Z = r"""Prose.
\begin{axdef} e, f : \nat \fun \nat \end{axdef}
\begin{zed} g == f \end{zed}"""
PYTHON = "def f(\n    x,\n):\n    a = 1\n\n    return a\n\n\ndef g():\n    f()\n"


@pytest.mark.parametrize(
    ("language", "file", "text", "name", "pieces"),
    [
        (
            "lotos",
            "a.lib",
            LOTOS,
            "WANTED",
            [
                "Wanted : S -> S",
                "(* Why; and how. *)\nX ne Y,\nOther (X, Y) = X =>\n   Wanted (X) = X + Y;",
            ],
        ),
        (
            "lotos",
            "a.lib",
            LOTOS,
            "+",
            ["_+_ (*! implementedby PLUS *), Other : S, S -> S", "Wanted (X) + (Y) = X"],
        ),
        ("c", "a.c", C, "f", ["/* Why. */\nstatic int *f(int x)\n{\n    return g(x);\n}"]),
        (
            "z",
            "a.tex",
            Z,
            "f",
            ["│ e, f : \N{DOUBLE-STRUCK CAPITAL N} → \N{DOUBLE-STRUCK CAPITAL N}"],
        ),
        ("python", "a.py", PYTHON, "f", ["def f(\n    x,\n):\n    a = 1\n\n    return a"]),
    ],
)
def test_a_declaration_is_cut_whole_and_alone(tmp_path, language, file, text, name, pieces):
    (tmp_path / file).write_text(text)
    manifest = Manifest(
        format=1,
        name="a",
        language=language,
        engine="compiler",
        files={"specification": (file,)},
        sections={"part": (name,)},
    )
    (tmp_path / "manifest.yaml").write_bytes(msgspec.json.encode(manifest))
    (excerpt,) = excerpts_of(Implementation("a", tmp_path, manifest, "a"))
    assert excerpt.pieces == pieces
