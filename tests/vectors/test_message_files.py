"""A message file is accepted as people save it, whenever undoing that gives its digest."""

import hashlib

import pytest

from maa_harness.system.errors import SetupError
from maa_harness.vectors import load_vectors

TEXT = "\n  Pay the bearer\n\n  ten pounds"


def load(folder, name, data):
    (folder / name).write_bytes(data)
    file = (
        f"name: note.txt, bytes: {len(TEXT)}, sha256: {hashlib.sha256(TEXT.encode()).hexdigest()}"
    )
    (folder / "own.yaml").write_text(
        "format: 1\ncases:\n"
        f"- {{id: note, key: 0000000000000000, message: {{file: {{{file}}}}}, mac: 00000000}}\n"
    )
    return load_vectors([folder], folder)


@pytest.mark.parametrize(
    ("name", "line_end", "ending", "encoding"),
    [
        ("NOTE.TXT", "\n", "", "ascii"),
        ("note.txt", "\r\n", "", "ascii"),
        ("note.txt", "\n", "\n", "ascii"),
        ("note.txt", "\n", "\r\n", "utf-8-sig"),
        ("Note.txt", "\r\n", "\r\n", "utf-8-sig"),
        ("note.txt", "\r\n", "\r\n", "utf-16"),
        ("note.txt", "\r\n", "\r\n\x1a\x1a", "ascii"),
        ("note.txt", "\r\n", "\x1a", "utf-16"),
    ],
)
def test_what_saving_did_is_undone(tmp_path, name, line_end, ending, encoding):
    vectors = load(tmp_path, name, (TEXT.replace("\n", line_end) + ending).encode(encoding))
    assert vectors.cases[-1].checks[0].message.data == TEXT.encode()
    assert vectors.passed_over == ()


def test_any_other_change_is_refused(tmp_path):
    with pytest.raises(SetupError, match="not the message that the vectors name"):
        load(tmp_path, "note.txt", TEXT.replace("ten", "two").encode())
