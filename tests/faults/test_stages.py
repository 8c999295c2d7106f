"""Faults that no catalogue holds, each in a plain port that offers only `mac`."""

import importlib.util
import json
import shlex
from pathlib import Path

import pytest

from maa_harness.system import toolchain
from maa_harness.vectors import shipped_vectors

PORTS = Path(__file__).with_name("ports")
# Every case but the long ones, which take a port in Python far longer than its diagnosis does.
SHORT = [f"--id={case.id}" for case in shipped_vectors().cases if "long" not in case.tags]


def stages_of(file):
    spec = importlib.util.spec_from_file_location(file.stem, file)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.STAGES


def diagnosed(maa, *arguments):
    (entry,) = json.loads(maa("check", *arguments, "--json").stdout)["implementations"]
    return entry


@pytest.mark.thorough
@pytest.mark.parametrize(("name", "stages"), stages_of(PORTS / "reported.py").items())
def test_a_fault_that_users_met_is_placed_and_its_replay_fails(maa, name, stages):
    entry = diagnosed(maa, "--python", f"{PORTS / 'reported.py'}:{name}", *SHORT)
    assert set(entry["diagnosis_stages"]) == stages
    assert maa(*shlex.split(entry["replay"])[1:]).returncode == 1


def test_it_says_what_is_right_and_what_is_wrong(maa):
    port = f"{PORTS / 'reported.py'}:pkcs7_without_segments"
    entry = diagnosed(maa, "--python", port, "--tag", "published", "--tag", "padding")
    assert entry["diagnosis_stages"] == ["message", "mode"]
    assert "PKCS" in entry["diagnosis"]


def test_a_mistyped_vector_is_blamed_and_not_the_subject(maa, tmp_path):
    (tmp_path / "typo.yaml").write_text(
        "format: 1\ncases:\n"
        "- {id: typo, key: 01010101 01010101, message: 00000010, mac: C0930125}\n"
    )
    entry = diagnosed(maa, "c", "--vectors", tmp_path / "typo.yaml")
    assert "vector disagrees with the reference" in entry["diagnosis"]
    assert (entry["diagnosis_stages"], entry["replay"]) == ([], None)


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["port_03", "port_07", "port_08", "port_15", "port_19"])
def test_a_sample_of_the_ports_that_were_written_blind(maa, name):
    cases = () if name == "port_08" else SHORT  # One meets every vector, as a user's port does.
    entry = diagnosed(maa, "--python", f"{PORTS / 'second.py'}:{name}", *cases)
    assert set(entry["diagnosis_stages"]) == stages_of(PORTS / "second.py")[name]


@pytest.mark.parametrize(
    "macros",
    [
        "MASK 0xFFFFFFFF",
        pytest.param("MASK 0xFFFFFFFFF", marks=pytest.mark.thorough),
        pytest.param("MASK 0xFFFFFFFF\n#define COMPARES", marks=pytest.mark.thorough),
    ],
)
def test_words_in_a_long_of_64_bits_are_recognised(maa, macros):
    source = f"#define {macros}\n".encode() + (PORTS / "wide_words.c").read_bytes()
    program = toolchain.build_c({"wide_words.c": source}, ["-O1"])
    entry = diagnosed(
        maa, "--command", f"{shlex.quote(str(program))} {{key}} {{file}}", "--tag", "published"
    )
    assert "64-bit `unsigned long`" in entry["diagnosis"]
    assert entry["diagnosis_stages"] == ["prelude", "main-loop"]
