"""`maa vectors verify`, `add` and `export`."""

import itertools
import json
import re
import shutil
import subprocess

import yaml

from maa_harness.system import locations, toolchain
from maa_harness.vectors import load_vectors, shipped_vectors
from maa_harness.vectors.export import Format, export, flatten

KEY = "8001 8001 8001 8000"
OWN = """\
# Mine.
format: 1
cases:
- {id: mine, key: 00FF00FF 00000000, message: 55555555 AAAAAAAA, mac: F14D6E28}  # kept

# Also kept.
tags: [own]
"""

RUN_HEADER = """
#include <stdio.h>
#include <string.h>
#include "maa.h"
#include "vectors.h"

static uint8_t message[MAA_VECTOR_MAX_BYTES];

int main(void)
{
    int right = 0;
    for (const maa_vector *v = maa_vectors; v < maa_vectors + MAA_VECTOR_COUNT; v++) {
        uint8_t mac[4];
        maa_vector_message(v, message);
        int computed = maa_mac(v->key, message, v->size, mac) == MAA_OK;
        right += v->demand == MAA_VECTOR_REFUSAL ? !computed : computed && !memcmp(mac, v->mac, 4);
    }
    printf("%d", right);
}
"""


def test_verify_confirms_right_values_and_places_wrong_ones(maa, tmp_path):
    path = tmp_path / "own.yaml"
    path.write_text(OWN)
    assert maa("vectors", "verify", path).stdout == "1 of 1 cases confirmed by c and python\n"
    path.write_text(OWN.replace("F14D6E28", "F14D6E29"))
    done = maa("vectors", "verify", path)
    assert done.returncode == 1
    assert f"{path}:4: mine: mac is given as F14D6E29, but is F14D6E28" in done.stderr


def test_add_takes_each_kind_of_message_and_keeps_the_rest_of_the_file(maa, tmp_path):
    path, message = tmp_path / "own.yaml", tmp_path / "message"
    path.write_text(OWN)
    message.write_bytes(b"h\xc3\xa9\r\n")
    ways = {
        "file": message,
        "text": "h\u00e9\r\n",
        "hex": "68c3 a90d 0a",
        "make": "16:00000000:07050301",
    }
    for way, value in ways.items():
        done = maa("vectors", "add", "--key", KEY, f"--{way}", value, "--id", way, "--to", path)
        assert done.returncode == 0, done.stderr
    added = {c.id: c.checks[0] for c in load_vectors([path]).cases if "own" in c.tags}
    assert added["file"] == added["text"] == added["hex"]
    assert added["make"].expected == (0x8CE37709,)
    assert set(OWN.splitlines()) <= set(path.read_text().splitlines())
    done = maa("check", "c", "--vectors", tmp_path, "--tag", "own", "--json")
    assert json.loads(done.stdout)["implementations"][0]["correctness"]["passed"] == 5


def test_add_refuses_and_changes_nothing(maa, tmp_path):
    path = tmp_path / "own.yaml"
    path.write_text(OWN)
    for arguments, status, complaint in (
        (["--text", "a", "--id", "mine"], 1, "already taken"),
        (["--text", "a", "--mac", "00000000"], 1, "nothing was added"),
        (["--text", "a", "--hex", "61"], 2, "exactly one"),
        (["--make", "99999999999:00000000:00000000"], 2, "over the limit"),
        (["--text", "a", "--impl", "c", "--impl", "c"], 2, "two different"),
    ):
        done = maa("vectors", "add", "--key", KEY, "--to", path, *arguments)
        assert (done.returncode, complaint in done.stderr) == (status, True), done.stderr
    assert path.read_text() == OWN


def test_export_as_wycheproof_json(maa):
    document = json.loads(maa("vectors", "export", "--max-blocks", 2).stdout)
    tests = [test for group in document["testGroups"] for test in group["tests"]]
    assert len({test["tcId"] for test in tests}) == document["numberOfTests"]
    first = {name: tests[0][name] for name in ("key", "msg", "tag", "result")}
    assert list(first.values()) == ["00ff00ff00000000", "55555555aaaaaaaa", "f14d6e28", "valid"]
    assert [test["result"] for test in tests if not test["msg"]] == ["invalid"]


def test_the_json_export_has_the_fields_of_wycheproofs_mac_schema(maa, tmp_path):
    (tmp_path / "own.yaml").write_text(OWN)  # It names no source.
    done = maa("vectors", "export", "--max-blocks", 2, "--vectors", tmp_path)
    document = json.loads(done.stdout)
    assert document.pop("schema") == "mac_test_schema_v1.json"
    assert set(document) == {"algorithm", "header", "notes", "numberOfTests", "testGroups"}
    for group in document["testGroups"]:
        assert set(group) == {"type", "source", "keySize", "tagSize", "tests"}
        assert group["source"]["name"] and group["source"]["version"]
        for test in group["tests"]:
            assert set(test) == {"tcId", "comment", "key", "msg", "tag", "result", "flags"}
            assert set(test["flags"]) <= set(document["notes"])


def test_a_case_keeps_its_tcid_in_every_selection(maa, tmp_path):
    def numbers(*options):
        groups = json.loads(maa("vectors", "export", *options).stdout)["testGroups"]
        return {test["comment"]: test["tcId"] for group in groups for test in group["tests"]}

    short = numbers("--max-blocks", 2)
    padding = numbers("--max-blocks", 1, "--tag", "padding", "--messages", tmp_path)
    assert padding
    assert padding.items() < short.items()


def test_other_yaml_readers_take_no_hex_for_a_number(maa, tmp_path):
    own = tmp_path / "own.yaml"
    for options in (["--hex", "07050301", "--id", "no"], ["--make", "2:00000010:12E45678"]):
        maa("vectors", "add", "--key", "0101010101010101", "--to", own, *options)
    assert own.read_text().count("mac:") == 2
    counts = {"format", "blocks", "bytes", "copies", "segment_blocks", "max_blocks"}
    # YAML 1.1 and 1.2 disagree on what a number is, so nothing that either might take is plain.
    misread = re.compile(r"[0-9][0-9Ee_]*|no")
    for path in [own, *locations.shipped("vectors").rglob("*.yaml")]:
        tokens = [t for t in yaml.scan(path.read_text(), yaml.CSafeLoader) if hasattr(t, "plain")]
        for before, token in itertools.pairwise(tokens):
            assert not (token.plain and misread.fullmatch(token.value)) or before.value in counts


def test_a_folders_files_are_checked_or_named(maa, tmp_path):
    (tmp_path / "parameters.yaml").write_text(OWN.replace("F14D6E28", "00000000"))
    (tmp_path / "b.yaml.txt").write_text(OWN)
    (tmp_path / "copy").mkdir()
    shutil.copy(locations.shipped("vectors") / "parameters.yaml", tmp_path / "copy")
    done = maa("vectors", "verify", tmp_path)
    assert done.returncode == 1
    assert "parameters.yaml:4: mine: mac is given as 00000000" in done.stderr
    passed_over = [line.split(":")[0] for line in done.stderr.splitlines() if "passed over" in line]
    assert passed_over == [str(tmp_path / "b.yaml.txt"), str(tmp_path / "copy/parameters.yaml")]


def test_export_as_rsp(maa, tmp_path):
    maa("vectors", "export", "--id", "table5-1-mac", "--out", tmp_path / "maa.rsp")
    assert (tmp_path / "maa.rsp").read_text().splitlines()[-6:] == [
        "Count = 0",
        "Len = 64",
        "Key = 00ff00ff00000000",
        "Msg = 55555555aaaaaaaa",
        "Mac = f14d6e28",
        "Result = P",
    ]


def test_the_exported_c_header_compiles_cleanly_and_holds():
    vectors = flatten(shipped_vectors().cases)
    folder = locations.checkout() / "implementations" / "c"
    files = {name: (folder / name).read_text() for name in ("maa.h", "maa.c")}
    files |= {"vectors.h": export(vectors, Format.C), "main.c": RUN_HEADER}
    program = toolchain.build_c(files, ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror"])
    assert int(subprocess.run([program], capture_output=True, check=True).stdout) == len(vectors)
