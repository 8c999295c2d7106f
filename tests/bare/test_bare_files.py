"""A specification is judged from the file alone, whatever its names and shapes."""

import json
import shutil
from pathlib import Path

import pytest

from maa_harness.subjects.resolve import resolve

SAMPLES = Path(__file__).parent / "samples"
QUICK = ("--id", "table*", "--id", "annex-e33*", "--id", "make-message-*", "--id", "limit-empty")
# A constant of each, and a wrong one.
CONSTANTS = {
    "numbers.lnt": ("33818625", "33818627"),
    "bits.vdmsl": ("8405025", "8405029"),
    "bytes.tex": ("3220144095", "3220144093"),
    "segments.rec": ("twiceAndOne(zero) -> next(zero)", "twiceAndOne(zero) -> zero"),
}
HEAD = """module M is !nat_bits 32
type Words is list of Nat with "==", "head" end type
"""


def entry(done):
    (found,) = json.loads(done.stdout)["implementations"]
    return found


def serve(maa, path, *requests):
    return maa("serve", path, input="".join(f"{each}\n" for each in requests)).stdout.splitlines()


@pytest.mark.parametrize("name", CONSTANTS)
def test_it_passes_and_fails_once_a_constant_is_changed(maa, tmp_path, name):
    found = entry(maa("check", SAMPLES / name, "--json", *QUICK))
    assert (found["verdict"], found["complete"]) == ("passes", True)
    assert found["correctness"]["missed_recommendations"] == 0
    assert "mul2a = " in found["notes"][0]
    (tmp_path / name).write_text((SAMPLES / name).read_text().replace(*CONSTANTS[name]))
    wrong = entry(maa("check", tmp_path / name, "--json", "--no-places", *QUICK))
    assert wrong["verdict"] == "fails" and not wrong["diagnosis_places"]


@pytest.mark.thorough
@pytest.mark.parametrize("name", CONSTANTS)
def test_it_passes_every_case(maa, name):
    found = entry(maa("check", SAMPLES / name, "--json", "--budget", "200"))
    assert (found["verdict"], found["complete"]) == ("passes", True)


@pytest.mark.thorough
def test_lotos_as_it_was_written_in_1991(maa, tmp_path):
    text = resolve("lotos-declarative:notation=1991").main_file().read_text()
    assert "(*!" not in text
    (path := tmp_path / "old.lib").write_text(text)
    found = entry(maa("check", path, "--json", *QUICK))
    assert (found["verdict"], found["complete"]) == ("passes", True)
    assert found["engine"] == "maa compiler, then C"
    path.write_text(text.replace("Dec (2) + 5 + 6", "Dec (2) + 5 + 5"))
    assert entry(maa("check", path, "--json", "--no-places", *QUICK))["verdict"] == "fails"


def test_external_c_is_found_and_a_main_program_is_not(maa, tmp_path):
    for name in ("maa.lnt", "maa.fnt"):
        shutil.copy(resolve("lnt").folder / name, tmp_path)
    (tmp_path / "main.c").write_text("not C at all")
    assert entry(maa("check", tmp_path / "maa.lnt", "--json", *QUICK))["verdict"] == "passes"


def test_limits_are_recommended_unless_strict(maa):
    arguments = ("check", SAMPLES / "segments.rec", "--id", "limit-1000001-blocks", "--json")
    assert entry(maa(*arguments))["correctness"]["missed_recommendations"] == 1
    assert entry(maa(*arguments, "--strict"))["verdict"] == "fails"


def test_a_precondition_refuses_but_a_mere_failure_does_not(maa, tmp_path):
    path, key = tmp_path / "M.lnt", "mac 00000001 00000002"
    mac = f"""{HEAD} function MAC (J, K : Nat, M : Words) : Nat is
        %s return head (M) + J + K end function end module"""
    path.write_text(mac % "require not (M == {}); require head (M) < 9;")
    replies = serve(maa, path, f"{key} -", f"{key} 00000004", f"{key} 00000009")
    assert [reply.split()[0] for reply in replies] == ["refused", "ok", "error"]
    path.write_text(mac % "")
    assert serve(maa, path, f"{key} -")[0].startswith("error")


def test_two_readings_are_not_settled_by_trying(maa, tmp_path):
    path = tmp_path / "M.lnt"
    path.write_text(
        HEAD + "function MAC (J, K : Nat, M : Words) : Nat is use K, M; return J end function\n"
        "function MAC (M : Words, J, K : Nat) : Nat is use J, M; return K end function end module"
    )
    done = maa("check", path)
    assert done.returncode == 2
    assert "2 readings" in done.stderr and "maa init" in done.stderr
    assert maa("init", path, "--out", tmp_path / "bound").returncode == 0
    driver = tmp_path / "bound" / "driver.yaml"
    assert "could also be MAC(message, J, K)" in driver.read_text()
    assert serve(maa, driver.parent, "mac 00000001 00000002 00") == ["ok 00000001"]
    driver.write_text(
        driver.read_text().replace("mac: MAC(J, K, message)", "mac: MAC(message, J, K)")
    )
    assert serve(maa, driver.parent, "mac 00000001 00000002 00") == ["ok 00000002"]
    assert maa("init", path, "--out", driver.parent).returncode == 2
    assert "mac: MAC(message, J, K)" in driver.read_text()


def test_included_files_are_looked_for_where_the_option_says(maa, tmp_path):
    (library := tmp_path / "library").mkdir()
    text = (SAMPLES / "segments.rec").read_text()
    rules = text[text.index("  andBit(one") : text.index("EVAL")]
    (library / "rules.rec").write_text(rules)
    (path := tmp_path / "maa.rec").write_text(text.replace(rules, '#include "rules.rec"\n'))
    assert "-I" in maa("check", path).stderr
    assert entry(maa("check", path, "-I", library, "--json", *QUICK))["verdict"] == "passes"


@pytest.mark.thorough
def test_a_run_gives_size_speed_and_excerpts(maa, tmp_path):
    assert maa("run", "--quick", SAMPLES / "numbers.lnt", "--out", tmp_path).returncode == 0
    (found,) = json.loads((tmp_path / "report.json").read_text())["implementations"]
    assert found["size"]["specification"] > 100 and found["speed"]["blocks"] > 1
    assert {"mul1", "mode"} <= {each["section"] for each in found["excerpts"]}
