"""MAAs in VDM-SL that are written with folds, or with operations on a state."""

import json
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parent / "samples"
NAMES = ["folds.vdmsl", "registers.vdmsl"]


def checked(maa, path, *options):
    (found,) = json.loads(maa("check", path, "--json", *options).stdout)["implementations"]
    return found


def test_each_request_starts_from_the_initial_state(maa, tmp_path):
    (path := tmp_path / "counter.vdmsl").write_text(
        """types Word = nat inv w == w < 2 ** 32
        state S of total : nat init s == s = mk_S(5) end
        operations
          MAC : Word * Word * seq of Word ==> Word
          MAC(j, k, m) == (for w in m do total := total + w; return total)
          pre m <> []"""
    )
    requests = "".join(f"mac 00000001 00000002 {it}\n" for it in ("00000001", "-", "00000001"))
    first, empty, again = maa("serve", path, input=requests).stdout.splitlines()
    assert (first, empty.split()[0], again) == ("ok 00000006", "refused", "ok 00000006")


@pytest.mark.thorough
@pytest.mark.parametrize("name", NAMES)
def test_it_passes_every_case_and_fails_once_a_constant_is_changed(maa, tmp_path, name):
    found = checked(maa, SAMPLES / name, "--strict", "--budget", "200")
    assert (found["verdict"], found["complete"]) == ("passes", True)
    (tmp_path / name).write_text((SAMPLES / name).read_text().replace("0x00804021", "0x00804025"))
    assert checked(maa, tmp_path / name, "--no-places", "--id", "table*")["verdict"] == "fails"
