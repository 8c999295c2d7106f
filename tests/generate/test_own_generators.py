"""`--generators DIR`, as someone outside the project uses it."""

import json
import os
import shlex
import shutil
from pathlib import Path

import pytest

from maa_harness.generate.generator import generator_names
from maa_harness.subjects.resolve import resolve
from maa_harness.system.errors import SetupError

EXAMPLES = Path(__file__).parents[2] / "examples"
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="needs Node")


def generator(folder, files, listed="text", extra=""):
    folder.mkdir(parents=True)
    (folder / "manifest.yaml").write_text(
        "format: 1\nname: any\nlanguage: text\nengine: command\ncommand: [cat]\n"
        f"files: {{specification: [{listed}]}}\n{extra}"
    )
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder


def test_an_edit_of_an_included_template_shows_at_once(tmp_path):
    template = '{% include "other/part.j2" %} {{ options.size }} {{ render("c", "maa.h") != "" }}'
    generator(tmp_path / "mine", {"text.j2": template}, extra="options: {size: [s, l]}")
    other = generator(tmp_path / "other", {})
    for word in ("one", "two"):
        (other / "part.j2").write_text(word)
        found = resolve("mine:size=l", [tmp_path])
        assert found.main_file().read_text() == f"{word} l True"
    assert not found.built_in
    assert resolve("c", [tmp_path]).built_in
    assert generator_names([tmp_path, tmp_path / "mine"]) == [*generator_names(), "mine", "other"]


def test_plain_files_keep_their_bytes_and_executable_bit(maa, tmp_path):
    folder = generator(tmp_path / "mine", {"run": "{{ kept }}"}, listed="run, data")
    (folder / "run").chmod(0o755)
    (folder / "data").write_bytes(b"\xff\r\n\0")
    assert maa("generate", "mine", "--generators", folder, cwd=tmp_path).returncode == 0
    for written in (tmp_path / "implementations/mine", resolve("mine", [folder]).folder):
        assert (written / "run").read_text() == "{{ kept }}"
        assert (written / "data").read_bytes() == b"\xff\r\n\0"
        assert os.access(written / "run", os.X_OK)
        assert not os.access(written / "data", os.X_OK)


def test_the_command_in_the_header_works_and_has_no_absolute_path(maa, tmp_path):
    (tmp_path / ".git").mkdir()
    generator(tmp_path / "my gens/mine", {"text.j2": '{{ header[0] }}{% include "lib/text" %}'})
    generator(tmp_path / "deep/er/lib", {"text": ""})
    generator(tmp_path / "unused/other", {"text": ""})
    added = [f"--generators={tmp_path / name}" for name in ("my gens", "deep/er", "unused")]
    maa("generate", "mine", *added, cwd=tmp_path)
    command = (tmp_path / "implementations/mine/text").read_text().split("`")[1]
    assert command == "maa generate mine --generators 'my gens' --generators deep/er"
    assert maa(*shlex.split(command)[1:], "--check", cwd=tmp_path).returncode == 0


def test_a_generator_is_never_overwritten_by_its_output(maa, tmp_path):
    generator(tmp_path / "mine", {"text": ""})
    done = maa("generate", "mine", "--generators", tmp_path, "--out", tmp_path, "--force")
    assert (done.returncode, "own folder" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("made", "template", "complaint"),
    [
        ("elsewhere/mine", "", "no such folder"),
        ("dir/too/deep", "", "no generator here"),
        ("dir/lnt", "", "already the name of a built-in"),
        ("dir/a:b", "", "may hold only letters"),
        ("dir/mine", "\n{{ 1 // 0 }}", r"text\.j2:2: .*zero"),
        ("dir/mine", '\n{% include "absent" %}', r"text\.j2:2: no template `absent`"),
    ],
)
def test_mistakes_are_explained(tmp_path, made, template, complaint):
    generator(tmp_path / made, {"text.j2": template})
    with pytest.raises(SetupError, match=complaint):
        resolve("mine", [tmp_path / "dir"])


def test_size_takes_names(maa):
    added = ["--generators", EXAMPLES / "generators"]
    done = maa("size", "--json", "javascript", EXAMPLES / "javascript/maa.mjs", *added)
    by_name, by_file = json.loads(done.stdout)
    code = (EXAMPLES / "javascript/maa.mjs").read_text().splitlines()
    lines = sum(1 for line in code if line and not line.startswith("//"))
    assert by_name["lines"] == by_file["lines"] == lines


@needs_node
def test_the_replay_command_carries_the_folder(maa, tmp_path):
    folder = shutil.copytree(EXAMPLES / "generators", tmp_path / "my gens")
    template = folder / "javascript/maa.mjs.j2"
    template.write_text(template.read_text().replace("parameters.A", "parameters.B"))
    done = maa("check", "javascript", "--generators", folder, "--tag", "published", "--json")
    [entry] = json.loads(done.stdout)["implementations"]
    assert maa(*shlex.split(entry["replay"])[1:]).returncode == 1
