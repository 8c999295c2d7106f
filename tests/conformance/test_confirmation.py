"""Which outside tools are said to have confirmed a text."""

import dataclasses
import shutil
import zipfile

import pytest

from maa_harness.conformance.confirmation import confirmed_by
from maa_harness.conformance.engines import EngineMissing
from maa_harness.conformance.outside_tools import find_tool
from maa_harness.conformance.results import CaseResult, SubjectResult
from maa_harness.subjects.resolve import resolve


def run_of(argument, tool="cc 12", statuses=("passed", "passed", "not_run")):
    implementation = resolve(str(argument))
    cases = tuple(CaseResult(f"case-{n}", status) for n, status in enumerate(statuses))
    return implementation, SubjectResult(name=implementation.name, tool=tool, cases=cases)


def edited_copy(name, folder, old="", new=""):
    shutil.copytree(resolve(name).folder, folder)
    text = resolve(str(folder)).main_file()
    assert old in text.read_text()
    text.write_text(text.read_text().replace(old, new, 1))
    return folder


def require(name):
    try:
        return find_tool(name)
    except EngineMissing as missing:
        pytest.skip(str(missing))


@pytest.fixture
def no_checkers(monkeypatch):
    monkeypatch.delenv("VDMJ_CLASSPATH", raising=False)


def test_a_translation_confirms_its_source_only_where_an_outside_tool_passed_it():
    runs = [
        run_of("rec"),
        run_of("lnt-pure"),
        run_of("rec-maude", "Maude 3.2"),
        run_of("rec-ocaml", "OCaml 4", ["passed", "failed"]),
        run_of("rec-mcrl2", "mCRL2 1", ["not_run"]),
    ]
    assert confirmed_by(runs) == {
        "rec": ("Maude 3.2 ran its translation rec-maude, which passed 2 cases",),
        "lnt-pure": (),
        "rec-maude": ("Maude 3.2 ran it, which passed 2 cases",),
        "rec-ocaml": (),
        "rec-mcrl2": (),
    }


def test_an_edited_folder_is_not_confirmed_by_the_original(tmp_path, no_checkers):
    edited = edited_copy("vdm", tmp_path / "edited", "2 ** 8", "256")
    mine = [run_of(edited), run_of(edited_copy("rec", tmp_path / "rec"))]
    runs = [(dataclasses.replace(it, name=f"my-{it.name}"), result) for it, result in mine]
    runs += [run_of("vdm"), run_of("vdm-vdmj", "VDMJ 4"), run_of("rec-maude", "Maude 3.2")]
    found = confirmed_by(runs)
    assert found["vdm"] == ("VDMJ 4 ran its copy vdm-vdmj, which passed 2 cases",)
    assert found["my-vdm"] == found["my-rec"] == ()


def test_vdmj_is_known_by_its_class_and_versioned_by_its_jar(tmp_path, monkeypatch):
    (tmp_path / "java").touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("VDMJ_CLASSPATH", "*")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "broken.jar").write_text("no archive")
    with pytest.raises(EngineMissing, match="not in VDMJ_CLASSPATH"):
        find_tool("vdmj")
    with zipfile.ZipFile(tmp_path / "vdmj.jar", "w") as jar:
        jar.writestr("com/fujitsu/vdmj/plugins/VDMJ.class", "")
        jar.writestr("META-INF/MANIFEST.MF", "Implementation-Version: 4.6.0\r\n")
    assert find_tool("vdmj").title == "VDMJ 4.6.0"
    assert find_tool("vdmj").environment == (f"CLASSPATH=.:{tmp_path}/*",)


@pytest.mark.optional
def test_fuzz_accepts_z_and_its_self_test():
    files = [resolve("z").main_file(role) for role in ("specification", "self_test")]
    assert require("fuzz").accepts([str(file) for file in files])


@pytest.mark.optional
@pytest.mark.parametrize(
    ("name", "tool", "old", "wrong"),
    [
        ("z", "fuzz", r"\end{document}", r"\begin{gendef}[T] e : T \where e = 1 \end{gendef}"),
        ("vdm", "vdmj", "functions", "functions Odd(x : real) r : real post r + true > 0;"),
    ],
)
def test_a_checker_confirms_only_a_text_that_it_accepts(tmp_path, name, tool, old, wrong):
    title = require(tool).title
    good, bad = (
        edited_copy(name, tmp_path / "good"),
        edited_copy(name, tmp_path / "bad", old, wrong),
    )
    assert confirmed_by([run_of(good)]) == {name: (f"{title} checked its syntax and types",)}
    assert resolve(str(bad)).load()  # So it is the checker that objects.
    assert confirmed_by([run_of(bad)]) == {name: ()}
