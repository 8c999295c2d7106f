"""Nothing is taken from the cache once anything that it was made from has changed."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from maa_harness.conformance import engines
from maa_harness.subjects.implementation import load_implementation
from maa_harness.system import store, toolchain

ROOT = Path(__file__).parents[2]
MAIN = "int main(void) { return VALUE; }\n"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MAA_CACHE", str(tmp_path / "cache"))


def test_a_changed_or_swapped_record_is_absent(cache):
    store.keep("macs", "one", 1111)
    store.keep("macs", "two", 2222)
    one, two = store.place_of("macs", "one"), store.place_of("macs", "two")
    assert store.recall("macs", "one", int) == 1111
    shutil.copy(one, two)
    one.write_bytes(one.read_bytes().replace(b"\n1111", b"\n1112"))
    assert store.recall("macs", "one", int) is store.recall("macs", "two", int) is None


def test_a_new_version_of_the_solver_finds_nothing(cache, tmp_path, monkeypatch):
    store.keep("lemmas", "claim", "proved")
    (tmp_path / "z3_solver-99.0.dist-info").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(store, "_surroundings", store._surroundings.__wrapped__)
    assert store.recall("lemmas", "claim", str) is None


def test_a_program_follows_the_headers_that_the_compiler_finds(cache, tmp_path, monkeypatch):
    first, second = tmp_path / "first", tmp_path / "second"
    first.mkdir()
    second.mkdir()
    monkeypatch.setenv("CPATH", f"{first}:{second}")
    source = {"main.c": f"#define NAME <value.h>\n#include NAME\n{MAIN}"}
    built = []
    for value, folder in enumerate([second, second, first], 1):
        (folder / "value.h").write_text(f"#define VALUE {value}\n")
        assert not any(map(toolchain.is_current, built))
        built.append(toolchain.build_c(source, []))
        assert subprocess.call(built[-1]) == value and toolchain.is_current(built[-1])
    built[-1].chmod(0o644)
    assert not toolchain.is_current(built[-1])
    assert subprocess.call(toolchain.build_c(source, [])) == 3


def test_what_the_assembler_reads_is_not_known_so_nothing_is_reused(cache, tmp_path):
    data = f'__asm__(".data\\n.globl byte\\nbyte: .incbin \\"{tmp_path}/byte\\"\\n.text");'
    source = {"main.c": f'{data}\nextern char VALUE __asm__("byte");\n{MAIN}'}
    for value in (1, 2):
        (tmp_path / "byte").write_bytes(bytes([value]))
        assert subprocess.call(toolchain.build_c(source, [])) == value


def test_a_python_subject_has_no_fingerprint():
    assert engines.fingerprint(load_implementation(ROOT / "implementations/python")) is None


def test_a_texts_digest_follows_imports_shadows_and_headers(tmp_path):
    folder = shutil.copytree(ROOT / "implementations/lnt", tmp_path / "mine")
    (tmp_path / "library").mkdir()
    with (folder / "manifest.yaml").open("a") as manifest:
        manifest.write("include: [../library]\n")
    (folder / "maa.lnt").write_text("module maa (part) is end module")
    seen = set()
    for name, text in [
        ("library/part.lnt", "module part is end module"),
        ("library/part.lnt", "module part is broken"),
        ("mine/part.lnt", "module part is end module"),
        ("mine/part.fnt", '#include "../shared.h"\n'),
        ("shared.h", "#define A 1\n"),
        ("shared.h", "#define A 2\n"),
    ]:
        (tmp_path / name).write_text(text)
        digest = load_implementation(folder).digest()
        assert digest not in seen and digest == load_implementation(folder).digest(), name
        seen.add(digest)


@pytest.mark.thorough
def test_a_run_notices_a_broken_header_outside_the_folder(maa, tmp_path):
    folder = shutil.copytree(ROOT / "implementations/lotos", tmp_path / "mine")
    text = (folder / "maa.f").read_text()
    (folder / "maa.f").write_text('#include "../shared.h"\n')
    verdicts = []
    for header in (text, text.replace(">> 32", ">> 31")):
        (tmp_path / "shared.h").write_text(header)
        maa("run", folder, "--out", tmp_path / "out", "--budget", 1)
        (entry,) = json.loads((tmp_path / "out/report.json").read_text())["implementations"]
        verdicts.append((entry["verdict"], "complete" in (entry["proofs"] or {})))
    assert verdicts == [("passes", True), ("fails", False)]
