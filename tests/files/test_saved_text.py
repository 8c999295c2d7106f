"""Text is read as people and old systems save it."""

import json
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maa_harness.system.files import text_of

KEY = ["--key", "00FF00FF00000000"]


@given(
    lines=st.lists(st.text("ab é"), min_size=1).map(lambda lines: ["format: 1", *lines]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    ending=st.sampled_from(["", "\x1a", "\x1a\x1a\x1a", "\x1a\r\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1"]),
    copied=st.sampled_from([b"", b"\x1a"]),
)
def test_saving_is_undone(lines, line_end, ending, encoding, copied):
    data = (line_end.join(lines) + ending).encode(encoding) + copied
    assert text_of(data, "", lambda it: it.decode("latin-1")) == "\n".join(lines)


def test_a_ctrl_z_within_a_text_hides_nothing():
    assert text_of(b"a\x1ab\n", "", bytes.decode) == "a\x1ab\n"


def test_checksum_lists(maa, tmp_path):
    for name in ("é.txt", "blank "):
        (tmp_path / name).write_bytes(b"UUUU\xaa\xaa\xaa\xaa")
    text = "F14D6E28  é.txt \t\nF14D6E28 *blank \n"
    lists = [text.encode("utf-16"), text.replace("\n", "\r").encode(), text.encode() + b"\x1a"]
    for number, data in enumerate(lists):
        (tmp_path / str(number)).write_bytes(data)
    done = maa("mac", *KEY, "-c", *range(len(lists)), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "é.txt: OK\nblank : OK\n" * len(lists))
    ascii_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert maa("mac", *KEY, "-c", 0, 1, cwd=tmp_path, env=ascii_locale).returncode == 0


def test_a_byte_that_is_not_utf_8_is_named(maa, tmp_path):
    words = ["--text", "a", "--for", os.fsdecode(b"caf\xe9"), "--to", tmp_path / "mine.yaml"]
    done = maa("vectors", "add", *KEY, *words)
    assert (done.returncode, done.stderr) == (2, "--for: the byte 0xE9 is not UTF-8\n")


@pytest.mark.skipif(not os.environ.get("MAA_MESSAGES"), reason="MAA_MESSAGES is not set")
@pytest.mark.thorough
def test_export_says_when_it_holds_the_annex_e_message(maa):
    export = ["vectors", "export", "--id", "table5-1-mac"]
    assert maa(*export).stderr == ""
    done = maa(*export, "--id", "annex-e*")
    assert "holds the message of ISO 8730 Annex E, in annex-e34, annex-e4" in done.stderr
    assert json.loads(done.stdout)["numberOfTests"] == 3
