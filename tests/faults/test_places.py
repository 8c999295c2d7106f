"""Slips are planted in copies of our texts, and must be found and mended."""

import json
import random
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.conformance.checking import Options
from maa_harness.faults.places import panel
from maa_harness.faults.places.draft import Draft, Outcome
from maa_harness.faults.places.finding import find_places_of_refutation
from maa_harness.faults.places.scratch import Scratch
from maa_harness.faults.places.search import Search
from maa_harness.faults.places.tokens import Edit, composed, edited
from maa_harness.prove.prover import prove
from maa_harness.subjects.resolve import resolve
from maa_harness.vectors import shipped_vectors

ROOT = Path(__file__).parents[2]
thorough = pytest.mark.thorough


def slipped(folder, name, file, *slips):
    """A copy of a text with each (right, wrong) planted, and its file's right text."""
    home = ROOT / ("benchmarks" if "/" in name else "implementations") / name
    path = shutil.copytree(home, folder / "mine") / file
    text = right = path.read_text()
    for old, new in slips:
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    path.write_text(text)
    return path, right


@with_deep_stack
def mended_texts(path):
    vectors = shipped_vectors()
    checks = panel.with_results(check for case in vectors.cases for check in case.checks)
    subject = path.parent if (path.parent / "manifest.yaml").exists() else path
    scratch = Scratch(resolve(str(subject)), path.parent.parent / "scratch")
    search = Search(scratch, vectors.parameters, (), checks[:200])
    return [search.without_needless_edits(it).texts[path] for it in search.mended(search.original)]


@pytest.mark.parametrize(
    ("name", "file", "slips"),
    [
        ("vdm", "maa.vdmsl", [("XOR(J14, J24)", "XOR(J14, J28)"), ("0x02040801", "0x02040881")]),
        pytest.param("vdm", "maa.vdmsl", [("Length = 256", "Length = 255")], marks=thorough),
        pytest.param("vdm", "maa.vdmsl", [("XOR(K17, K27)", "ADD(K15, K27)")], marks=thorough),
        pytest.param("lotos", "MAA.lib", [("W, S), W, T", "S, W), W, T")], marks=thorough),
        pytest.param("lnt", "maa.fnt", [("(x, y) >> 32", "(x, y) >> 31")], marks=thorough),
        pytest.param("rec", "maa.rec", [("Block(X, A)", "Block(X, B)")], marks=thorough),
        pytest.param("z", "maa.tex", [("ADD(E, YM)", "ADD(E, XM)")], marks=thorough),
    ],
)
def test_the_first_repair_restores_the_text(tmp_path, name, file, slips):
    path, right = slipped(tmp_path, name, file, *slips)
    assert mended_texts(path)[0] == right


@thorough
@pytest.mark.parametrize(
    ("name", "file", "right", "wrong"),
    [
        pytest.param("texts/vdm", "maa.vdmsl", "in [fourth,", "in [eighth,", id="function copied"),
        pytest.param("texts/z", "maa.tex", "(m, j2, j6)", "(m, j4, j6)", id="schema copied"),
        pytest.param("texts/lotos", "maa.lotos", " => Note (p, o) = ShiftIn (p, 1)",
                     " => Note (p, y) = ShiftIn (p, 1)", id="pattern"),
        pytest.param("lnt", "maa.lnt", "!?V, W, head", "!?V0, W, head", id="in out"),
        pytest.param("z", "maa.tex", "(X0, Y0) = BYT", "(J26, Y0) = BYT", id="no equation"),
    ],
)  # fmt: skip
def test_slips_that_are_no_change_of_one_node(tmp_path, name, file, right, wrong):
    path, text = slipped(tmp_path, name, file, (right, wrong))
    assert mended_texts(path)[0] == text


@thorough
def test_a_constant_of_the_texts_own_is_solved_for(tmp_path):
    # This is C without the bits of A, and no number of the algorithm. Three digits go wrong.
    fix1 = "AND(OR(X, A), C)", "AND(X, 0xBDEB77DE) + A"
    path, _ = slipped(tmp_path, "vdm", "maa.vdmsl", fix1)
    right = path.read_text()
    path.write_text(right.replace("BDEB77DE", "BDE977FC"))
    assert mended_texts(path)[0] == right


@thorough
def test_a_wrong_greatest_length_is_placed_and_its_repair_proved(tmp_path, maa):
    slipped(tmp_path, "vdm", "maa.vdmsl", ("Length = 1000000", "Length = 100000"))
    (entry,) = json.loads(maa("check", "mine", "--json", cwd=tmp_path).stdout)["implementations"]
    (place,) = entry["diagnosis_places"]
    assert "+  MaximumLength = 1000000\n" in place["repair"]
    # On a very busy machine the time for the proof runs out.
    said = entry["diagnosis_inside"][-1]
    assert "Of the mended text: The whole MAC is proved" in said or "not proved in 10 s" in said


@thorough
def test_a_fault_that_only_the_prover_finds_is_placed(tmp_path):
    rare = "CYC(X) == (2 * X)", "CYC(X) == if X = 123456789 then 0 else (2 * X)"
    path, _ = slipped(tmp_path, "vdm", "maa.vdmsl", rare)
    mine = resolve(str(path.parent))
    found = find_places_of_refutation(mine, prove(mine, induction=False), (), Options())
    assert [it.function for it in found.places][:1] == ["CYC"]
    # Another number there would pass every vector, but is no repair.
    assert not any("if X = 1234" in it for place in found.places for it in _added(place.repair))


def _added(diff):
    return [line for line in (diff or "").split("\n") if line.startswith("+")]


@thorough
def test_check_reports_each_fault_and_changes_no_file(tmp_path, maa):
    slips = ("XOR(J14, J24)", "XOR(J14, J28)"), ("Octets(Y)).#1", "Octets(X)).#1")
    path, right = slipped(tmp_path, "vdm", "maa.vdmsl", *slips)
    before = path.read_text()
    done = maa("check", "mine", "--tag", "published", "--json", "--junit", "out.xml", cwd=tmp_path)
    assert done.returncode == 1 and path.read_text() == before
    places = json.loads(done.stdout)["implementations"][0]["diagnosis_places"]
    pairs = enumerate(zip(right.split("\n"), before.split("\n"), strict=True), 1)
    lines = [number for number, (old, new) in pairs if old != new]
    assert [(it["file"], it["line"], it["function"]) for it in places] == [
        ("mine/maa.vdmsl", lines[0], "PAT"),
        ("mine/maa.vdmsl", lines[1], "Expand"),
    ]
    for place in places:
        subprocess.run(["patch", "-p0"], input=place["repair"], text=True, cwd=tmp_path, check=True)
    assert path.read_text() == right
    said = ElementTree.parse(tmp_path / "out.xml").findtext(".//system-out")
    assert "H4 is the first value that is wrong" in said


@thorough
def test_a_fault_that_no_small_edit_mends_gets_no_line(tmp_path):
    path, _ = slipped(tmp_path, "vdm", "maa.vdmsl", ("AND(OR(X, A), C)", "X"))
    assert mended_texts(path) == []


@pytest.mark.parametrize(
    "name", ["vdm", *(pytest.param(it, marks=thorough) for it in ("lnt-functional", "rec", "z"))]
)
def test_the_translation_to_python_agrees_with_the_reference(tmp_path, name):
    @with_deep_stack
    def outcomes():
        draft = Draft(Scratch(resolve(name), tmp_path), None)
        if name == "rec":  # Bit by bit, its prelude takes more steps than a run may.
            draft.runner.learn_shortcuts(draft.binding.improvements)
        checks = [it for it in panel.drawn(shipped_vectors().parameters) if it.blocks < 3]
        return [draft.outcome(it) for it in checks if it.operation in draft.binding.operations]

    assert set(outcomes()) == {Outcome.RIGHT}


def test_edits_of_an_edited_text_compose():
    draw, path = random.Random(0), Path("text")
    for _ in range(300):
        text = first = "a bb ccc dddd e"
        edits = []
        for _ in range(4):
            words = text.split(" ")
            at = draw.randrange(len(words))
            offset = sum(len(word) + 1 for word in words[:at])
            edit = Edit(path, offset, words[at], draw.choice("xyz") * draw.randint(1, 4))
            text, edits = edited(text, [edit]), composed(edits, [edit])
        assert edited(first, edits) == text
