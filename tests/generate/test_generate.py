import dataclasses
import hashlib
import shutil

import pytest
import yaml

from maa_harness.generate import output
from maa_harness.generate.generator import find_generator, generator_names
from maa_harness.generate.render import render
from maa_harness.subjects.resolve import resolve, resolve_all
from maa_harness.system import locations
from maa_harness.system.errors import SetupError
from maa_harness.vectors import Case, Check, shipped_vectors


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.glob("*/*")}


def test_output_is_the_same_whatever_the_hash_seed_or_the_messages(maa, tmp_path):
    (tmp_path / "messages").mkdir()
    other = {"PYTHONHASHSEED": "2", "MAA_MESSAGES": str(tmp_path / "messages")}
    maa("generate", "--out", tmp_path / "a", env={"PYTHONHASHSEED": "1"})
    assert {path.name for path in (tmp_path / "a").iterdir()} == set(generator_names())
    assert maa("generate", "--check", "--out", tmp_path / "a", env=other).returncode == 0


def test_check_writes_nothing_and_names_what_differs(maa, tmp_path):
    maa("generate", "c", cwd=tmp_path)
    folder = tmp_path / "implementations"
    (folder / "c" / "maa.h").unlink()
    before = contents(folder)
    done = maa("generate", "c", "--check", cwd=tmp_path)
    assert done.returncode == 1
    assert "maa.h: missing" in done.stderr
    assert contents(folder) == before


@pytest.mark.parametrize("file", ["maa.c", "manifest.yaml"])
def test_an_edit_is_overwritten_only_by_force(maa, tmp_path, file):
    maa("generate", "c", "--out", tmp_path)
    pristine = contents(tmp_path)
    (tmp_path / "c" / file).write_text("mine")
    edited = contents(tmp_path)
    done = maa("generate", "python", "c", "--out", tmp_path)
    assert done.returncode == 1
    assert f"{file}: edited by hand" in done.stderr
    assert contents(tmp_path) == edited
    assert maa("generate", "c", "--force", "--out", tmp_path).returncode == 0
    assert contents(tmp_path) == pristine


def test_what_the_generator_wrote_is_replaced_or_removed_and_the_rest_is_kept(tmp_path):
    output.apply(output.changes(tmp_path, {"kept": "old", "dropped": "old"}))
    (tmp_path / "notes").write_text("mine")
    output.apply(output.changes(tmp_path, {"kept": "new"}))
    assert {path.name for path in tmp_path.iterdir()} == {"kept", "notes", output.RECORD}
    assert (tmp_path / "kept").read_text() == "new"


def test_a_record_cannot_have_a_file_outside_its_folder_removed(tmp_path):
    (tmp_path / "outside").write_text("mine")
    (tmp_path / "inner").mkdir()
    record = {"format": 1, "sha256": {"../outside": hashlib.sha256(b"mine").hexdigest()}}
    (tmp_path / "inner" / output.RECORD).write_text(yaml.safe_dump(record))
    output.apply(output.changes(tmp_path / "inner", {}))
    assert (tmp_path / "outside").exists()


@pytest.mark.parametrize("name", ["c", "python"])
def test_a_new_vector_reaches_the_self_test(name):
    shipped, generator = shipped_vectors(), find_generator(name)
    case = Case("brand-new", "a test", (Check("cyc", (0x091A2B3C,), (0x12345678,)),))
    files = render(generator, dataclasses.replace(shipped, cases=(*shipped.cases, case)))
    assert "0x12345678" in files[generator.manifest.files["self_test"][0]]


@pytest.fixture
def own_generator(tmp_path, monkeypatch):
    """The only generator there is, called `greeting`."""
    shipped_vectors()
    monkeypatch.setattr(locations, "shipped", lambda folder: tmp_path)
    folder = tmp_path / "greeting"
    folder.mkdir()
    (folder / "manifest.yaml").write_text(
        "format: 1\nname: greeting\nlanguage: text\nengine: command\ncommand: [cat]\n"
        "files: {specification: [text]}\noptions: {loud: [no, yes], size: [s, l]}\n"
    )
    (folder / "text.j2").write_text("{{ options.loud }} {{ parameters.A | hex8 }}")
    return folder


def test_a_new_folder_is_a_new_generator_with_options(own_generator):
    generator = find_generator("greeting:size=s,loud=yes")
    assert generator.name == "greeting:loud=yes"
    assert render(generator, shipped_vectors())["text"] == "yes 02040801"
    with pytest.raises(SetupError, match=r"offers loud=no\|yes, size=s\|l"):
        find_generator("greeting:loud=very")


@pytest.mark.parametrize("mistake", ["{{ nothing }}", "{% if %}"])
def test_a_mistake_in_a_template_is_located(own_generator, mistake):
    (own_generator / "text.j2").write_text(f"one\ntwo\n{mistake}\n")
    with pytest.raises(SetupError, match=r"text\.j2:3: "):
        render(find_generator("greeting"), shipped_vectors())


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("title:", "titel:", r"manifest.yaml:5: .*unknown field 'titel'"),
        ("format: 1", "format: 2", r"manifest.yaml:3: "),
        ("engine: c", "engine: steam", r"manifest.yaml:8: .*steam"),
        ("maa.h", "../maa.h", r"manifest.yaml:10: .*outside the folder"),
        ("maa.h", "absent.h", "lists `absent.h`"),
        ("title: C", "title: *c", r"manifest.yaml:5: aliases"),
        ("title: C", "title: " + "[" * 5000, r"manifest.yaml:5: nested more than 8"),
    ],
    ids=["field", "format", "engine", "outside", "absent", "alias", "deep"],
)
def test_a_bad_manifest_is_refused(tmp_path, old, new, complaint):
    manifest = shutil.copytree(resolve("c").folder, tmp_path / "c") / "manifest.yaml"
    manifest.write_text(manifest.read_text().replace(old, new))
    with pytest.raises(SetupError, match=complaint):
        resolve(str(manifest.parent))


def test_a_copy_beside_its_original_goes_by_its_path(tmp_path):
    copy = str(shutil.copytree(resolve("c").folder, tmp_path / "copy"))
    assert [each.name for each in resolve_all(["c", copy, "c"])] == ["c", copy]


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(SetupError, match="did you mean `python`"):
        resolve("pyhton")
