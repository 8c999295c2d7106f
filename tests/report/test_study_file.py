"""Reading a study file. The tutorial's test runs one from end to end."""

import shutil
from pathlib import Path

import pytest

from maa_harness.conformance.subject import of_implementation
from maa_harness.study.study_file import Label, read_study
from maa_harness.subjects.resolve import HowToRead, resolve
from maa_harness.system.errors import HarnessError, SetupError

ROOT = Path(__file__).parents[2]


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Writes a study into a folder that is not the working one, and reads it."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s").mkdir()

    def written(*subjects, head="format: 1\n", encoding="utf-8"):
        text = head + "subjects:\n" + "".join(f"  - {each}\n" for each in subjects)
        Path("s/study.yaml").write_text(text, encoding)
        return read_study(Path("s/study.yaml"), (), HowToRead())

    return written


def test_subjects_get_their_names_styles_groups_and_include_folders(read):
    first, rest = (ROOT / "tests/bare/samples/segments.rec").read_text().split("RULES\n")
    Path("s/lib").mkdir()
    Path("s/lib/rules.rec").write_text(rest.partition("\nEVAL")[0].replace("END-SPEC", ""))
    Path("s/maa.rec").write_text(f'{first}RULES\n#include "rules.rec"\nEND-SPEC\n')
    study = read(
        "{name: Théirs 1, subject: maa.rec, include: [lib], style: rec 17, group: Published}",
        "{name: 1990, subject: c, style: My own, group: ~}",
        "{subject: python, name: , include: }",
        head="format: 1\ntitle: >\n  Two\n  lines\n",
        encoding="utf-16",
    )
    assert study.title == "Two lines"
    assert study.labels == {
        "Théirs 1": Label("REC-17", "Published"),
        "1990": Label("My own"),
        "python": Label(),
    }
    assert study.subjects[0].arguments[:2] == ("s/maa.rec", "-I")


def test_subjects_that_would_share_a_name_are_called_by_their_paths(read):
    for name in ("a", "b"):
        shutil.copytree(ROOT / "implementations/python", f"s/{name}")
    study = read("subject: ./a", f"subject: {Path.cwd()}/s/b")
    assert [subject.name for subject in study.subjects] == ["./a", "b"]


def test_the_command_line_adds_only_what_the_study_lacks(read):
    others = [of_implementation(resolve(name)) for name in ("c", "python")]
    joined = read("{name: Plain C, subject: c}").joined_by(others)
    assert [subject.name for subject in joined.subjects] == ["Plain C", "python"]
    copy = of_implementation(resolve(shutil.copytree(ROOT / "implementations/c", "copy")))
    assert [it.name for it in read("subject: c").joined_by([copy]).subjects] == ["c", "./copy"]
    with pytest.raises(SetupError, match="called 'python', and so has the command line"):
        read("{name: python, subject: c}").joined_by(others)


@pytest.mark.parametrize(
    ("subjects", "complaint"),
    [
        ([], ":2: subjects: a study has 1 to 100, not 0"),
        (["subject: c"] * 101, ":2: subjects: a study has 1 to 100, not 101"),
        (["name: x"], ":3: missing field `subject`"),
        (["{subject: c, stile: x}"], ":3: unknown field 'stile': did you mean `style`?"),
        (["subject: c", "subject: gone.rec"], ":4: subject: there is no s/gone.rec"),
        (["subject: s"], ":3: subject: there is no s/s; paths start at the study's own folder"),
        (["subject: lotus"], ":3: no implementation is called `lotus`: did you mean `lotos`?"),
        (["subject: study.yaml"], ":3: s/study.yaml: not a folder, nor a file that ends in"),
        (["{subject: c, include: [.]}"], ":3: include: this is for a bare file"),
        (["{subject: study.yaml, include: [nil]}"], ":3: include: s/nil is not a folder"),
        (['subject: "a\\0.rec"'], ":3: subject: there is no"),
        (["subject: c", "subject: c"], ":4: the subject on line 3 is called 'c' too"),
        (["subject: c", "{name: c, subject: python}"], ":4: the subject on line 3 is called 'c'"),
        ([f"{{subject: c, name: {'x' * 101}}}"], ":3: name: expected up to 100 characters"),
        (["&a {subject: c}", "*a"], ":4: aliases are not allowed"),
        (["{subject: c"], "not valid YAML"),
    ],
)
def test_a_mistake_is_refused_at_its_line(read, subjects, complaint):
    with pytest.raises(HarnessError) as refusal:
        read(*subjects)
    assert complaint in str(refusal.value)
    assert str(refusal.value).startswith("s/study.yaml:")
    assert refusal.value.exit_status == 2


@pytest.mark.thorough
def test_the_example_lists_the_samples():
    study = read_study(ROOT / "examples/study/study.yaml", (), HowToRead())
    listed = {Path(subject.arguments[0]).resolve() for subject in study.subjects}
    samples = ("segments.rec", "numbers.lnt", "bits.vdmsl", "bytes.tex")
    assert listed >= {(ROOT / "tests/bare/samples" / name).resolve() for name in samples}


def test_a_newer_format_asks_for_an_upgrade(read):
    with pytest.raises(SetupError, match=r"study\.yaml:1: .* upgrade"):
        read("{subject: c, colour: red}", head="format: 2\n")


def test_a_faulty_text_is_shown_with_the_line_that_lists_it(read):
    Path("s/bad.lnt").write_text("module BAD is\nnonsense\n")
    with pytest.raises(HarnessError, match=r"s/study\.yaml:4: s/bad\.lnt:2:"):
        read("subject: c", "subject: bad.lnt")
