"""The generators that need somebody else's compiler, each on the real one."""

import dataclasses
import json
import shutil

import pytest

from maa_harness.generate.generator import default_names, find_generator, generator_names
from maa_harness.generate.render import render
from maa_harness.vectors import shipped_vectors

OPTIONAL = [name for name in generator_names() if name not in default_names()]


def checked(maa, *arguments):
    done = maa("check", *arguments, "--json", timeout=900)
    (entry,) = json.loads(done.stdout)["implementations"]
    if entry["verdict"] == "not run":
        pytest.skip(entry["notes"][0])
    return done.returncode, entry


@pytest.mark.optional
@pytest.mark.parametrize("name", OPTIONAL)
def test_it_passes_every_case_that_its_engine_can_hold(maa, name):
    status, entry = checked(maa, name)
    assert (status, entry["verdict"]) == (0, "passes")
    is_sampled = find_generator(name).manifest.max_derived_cases
    assert entry["correctness"]["passed"] > (60 if is_sampled else 900)


@pytest.mark.optional
@pytest.mark.parametrize("name", OPTIONAL)
def test_it_fails_once_a_constant_is_changed(maa, name, tmp_path):
    maa("generate", name, "--out", tmp_path)
    vectors = shipped_vectors()
    parameters = dataclasses.replace(vectors.parameters, A=vectors.parameters.A ^ 2)
    generator = find_generator(name)
    altered = render(generator, dataclasses.replace(vectors, parameters=parameters))
    for file in generator.manifest.files["specification"]:
        (tmp_path / name / file).write_text(altered[file])
    status, entry = checked(maa, tmp_path / name, "--tag", "published")
    assert (status, entry["verdict"]) == (1, "fails")


@pytest.mark.parametrize("name", OPTIONAL)
def test_without_its_engine_it_is_not_run_and_names_the_package(maa, name, tmp_path):
    (tmp_path / "env").symlink_to(shutil.which("env"))
    done = maa("check", name, "--json", env={"PATH": str(tmp_path), "VDMJ_CLASSPATH": ""})
    (entry,) = json.loads(done.stdout)["implementations"]
    assert entry["verdict"] == "not run"
    needed = "VDMJ_CLASSPATH" if name == "vdm-vdmj" else find_generator(name).manifest.needs_package
    assert needed in entry["notes"][0]
