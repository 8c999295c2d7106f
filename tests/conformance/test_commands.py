import json
import shutil
from xml.etree import ElementTree

import pytest

from maa_harness.subjects.resolve import resolve

KEY = "00FF00FF00000000"
MESSAGE = bytes.fromhex("55555555AAAAAAAA")


def altered(name, folder, file, old, new):
    path = shutil.copytree(resolve(name).folder, folder / "copy") / file
    path.write_text(path.read_text().replace(old, new))
    return path.parent


def counts(done):
    return json.loads(done.stdout)["implementations"][0]["correctness"]


def test_check_gives_json_and_junit(maa, tmp_path):
    arguments = ["--id", "table5-?-mac", "--json", "--junit", tmp_path / "junit.xml"]
    done = maa("check", "c", "python", *arguments)
    subjects = json.loads(done.stdout)["implementations"]
    assert done.returncode == 0
    assert [(each["name"], each["correctness"]["passed"]) for each in subjects] == [
        ("c", 4),
        ("python", 4),
    ]
    assert len(ElementTree.parse(tmp_path / "junit.xml").findall(".//testcase")) == 8


def test_check_shows_expected_beside_actual(maa, tmp_path):
    copy = altered("c", tmp_path, "maa.c", "02040801", "02040803")
    done = maa("check", copy, "--id", "table5-1-mac")
    assert done.returncode == 1
    assert "expected F14D6E28, actual 2BE1C40D" in done.stdout


def test_random_cases_find_a_fault_and_can_be_replayed(maa, tmp_path):
    copy = altered("python", tmp_path, "maa.py", "SEGMENT_BLOCKS = 256", "SEGMENT_BLOCKS = 257")
    found = counts(maa("check", copy, "--random", 20, "--seed", 3, "--tag", "random", "--json"))
    assert found["passed"] and found["failed"] and found["passed"] + found["failed"] == 20
    request = "mac 00000001 00000002 make:256:00000000:00000001"
    assert maa("check", copy, "--replay", request).returncode == 0
    assert maa("check", copy, "--replay", request + "+00").returncode == 1


def test_known_failures(maa, odd_adapter, tmp_path):
    listed = tmp_path / "known.yaml"
    common = ["--id", "table5-[12]-mac", "--known-failures", listed]
    constant = ["--adapter", odd_adapter("say", "ok F14D6E28")]
    done = maa("check", *constant, *common, "--update-known-failures", "--json")
    assert (done.returncode, counts(done)["known_failures"], counts(done)["passed"]) == (0, 1, 1)

    listed.write_text(listed.read_text() + "  no-such-case: gone\n")
    done = maa("check", "c", *common, "--json")
    assert (done.returncode, counts(done)["failed"]) == (1, 1)
    assert "`no-such-case`, which is no case" in done.stdout

    assert maa("check", "c", *common, "--update-known-failures").returncode == 0
    assert listed.read_text() == "format: 1\nknown_failures: {}\n"


@pytest.mark.parametrize(
    "arguments",
    [["nonesuch"], ["c", "--timeout", "0"], ["--command", "cat {file}"], ["--adapter", "'open"]],
    ids=["name", "timeout", "placeholder", "quote"],
)
def test_bad_usage(maa, arguments):
    done = maa("check", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr


def test_mac_works_like_sha256sum(maa, tmp_path):
    (tmp_path / "a b").write_bytes(MESSAGE)
    (tmp_path / "a\nb").write_bytes(MESSAGE)
    (tmp_path / "empty").touch()
    (tmp_path / "long").write_bytes(bytes(4_000_001))
    files = ["absent", "empty", "long", "a b", "a\nb", "-"]
    done = maa("mac", "--key", "0x00ff00ff 00000000", *files, cwd=tmp_path, input="text")
    (tmp_path / "text").write_text("text")
    text = maa("mac", "--key", KEY, "--impl", "c", "text", cwd=tmp_path).stdout[:8]
    assert done.stdout == f"F14D6E28  a b\n\\F14D6E28  a\\nb\n{text}  -\n"
    complaints = [line.split(": ")[:2] for line in done.stderr.splitlines()]
    assert complaints == [["absent", "cannot read"], ["empty", "refused"], ["long", "refused"]]
    assert done.returncode == 1


def test_trace_shows_the_published_intermediate_values(maa, tmp_path):
    (tmp_path / "short").write_bytes(MESSAGE)
    (tmp_path / "two segments").write_bytes(bytes(1025))
    done = maa("mac", "--key", KEY, "--trace", "short", "two segments", cwd=tmp_path)
    assert done.returncode == 0
    for published in ("P=FF", "S=51EDE9C7", "X=48B204D6  Y=5834A585", "X=277B4B25  Y=D636250D"):
        assert published in done.stdout
    assert done.stdout.count(" M=") == (2 + 2) + (256 + 2) + (1 + 1 + 2)


def test_mac_checks_a_list_that_it_printed(maa, tmp_path):
    key = ["mac", "--key", "0102030405060708"]
    for name in "one", "two words":
        (tmp_path / name).write_text(name)
    (tmp_path / "list").write_text(maa(*key, "one", "two words", cwd=tmp_path).stdout)
    done = maa(*key, "-c", "list", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "one: OK\ntwo words: OK\n")
    (tmp_path / "one").write_text("changed")
    done = maa(*key, "-c", "list", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "one: FAILED\ntwo words: OK\n")
