"""Every kind of YAML file is read alike, and a mistake has its own line and a plain cause."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maa_harness.binding.driver_file import read_driver
from maa_harness.conformance.known_failures import KnownFailures
from maa_harness.generate.manifest import Manifest
from maa_harness.system.errors import SetupError
from maa_harness.yaml_files import Dialect, YamlError, decode, parse_yaml, read_settings

MANIFEST = """\
format: 1
name: mine
language: C
engine: c
files:
  specification:
    - maa.c
    - maa.h
  self_test: [test.c]
title: "Mine"
budget_seconds: 5
"""
DRIVER = "format: 1\noperations:\n  mac: MAC(J, K, message)\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "f.yaml").write_bytes(text.encode(encoding))
        return tmp_path / "f.yaml"

    return save


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("title", "titel", "10: unknown field 'titel': did you mean `title`?"),
        ("self_test", "selftest", "9: unknown field 'selftest': did you mean `self_test`?"),
        ("language: C\n", "", "1: missing field `language`"),
        (
            "format: 1",
            "new: x\nformat: 2",
            "2: format: this version reads format 1, and 2 is newer",
        ),
        (
            "engine: c",
            "engine: pyhton",
            "4: engine: unknown value 'pyhton': did you mean `python`?",
        ),
        ("name: mine", "name: my own", "2: name: expected up to 100 letters"),
        ("[test.c]", "test.c", "9: self_test: expected a list, such as [a, b], not 'test.c'"),
        ("- maa.h", "- {a: b}", "8: specification: expected one value, not a mapping"),
        ("- maa.h", "- ../maa.h", "8: `../maa.h` is outside the folder"),
        (": 5", ": 0", "11: budget_seconds: expected a number above 0, not '0'"),
        ("title", "name", "10: duplicate key 'name', first on line 2"),
        ("  self_test", "\tself_test", "9: not valid YAML: indent with spaces, not tabs"),
        ("  self_test", "\xa0\xa0self_test", "9: a no-break space"),
        ("engine: c", "engine:\xa0c", "4: not valid YAML: a no-break space"),
        ("  self_test", " self_test", "9: not valid YAML: this line does not line up"),
        ("engine", " engine", "4: not valid YAML: this line is indented further"),
        ("format: 1", "format:\xa01\n# note", "1: not valid YAML: a no-break space"),
        ("format: 1", "format:1\n# note", "1: not valid YAML: expected `name: value`"),
        ("format: 1", "```yaml\nformat: 1", "1: not valid YAML: remove the ``` lines"),
        ("engine: c", "engine c", "4: not valid YAML: expected `name: value`"),
        ("format: 1", "format:1", "1: not valid YAML: expected `name: value`"),
        ("language: C", "language: C: 99", "3: not valid YAML: a value that holds `: `"),
        ("[test.c]", "[test.c", "9: not valid YAML: the `[` that opens here is never closed"),
        ('"Mine"', '"Mine', "10: not valid YAML: the quote that opens here"),
        ("name: mine", 'name: "mine', "2: not valid YAML: the quote that opens here"),
        ('"Mine"', r'"C:\maa"', "10: not valid YAML: a backslash"),
        ('"Mine"', r'"\UFFFFFFFF"', "10: not valid YAML: an escape"),
        ('"Mine"', "`mine`", "10: not valid YAML: cannot read"),
    ],
)
def test_a_mistake_in_a_manifest(saved, old, new, complaint):
    path = saved(MANIFEST.replace(old, new))
    with pytest.raises(SetupError) as raised:
        read_settings(path, Manifest)
    assert str(raised.value).startswith(f"{path}:{complaint}")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.integers(0, len(MANIFEST)),
    st.integers(0, 12),
    st.text("[]{}:,-?'\"#&*!|>%\\ \t\n\xa0a1", max_size=3),
    st.booleans(),
)
def test_any_slip_loads_or_is_explained_in_our_words(at, cut, typed, large):
    text = MANIFEST[:at] + typed + MANIFEST[at + cut :]
    try:
        decode(parse_yaml(Path("f.yaml"), text, Dialect(large=large)), Manifest)
    except YamlError as error:
        line, cause = error.place[0], error.cause
    else:
        return
    assert 1 <= line <= text.count("\n") + 1
    assert not any(word in cause for word in ("Expected", "Object", "`$", "token", "while "))


def test_empty_settings_keep_their_defaults(saved):
    plain = read_settings(saved(MANIFEST), Manifest)
    empty = "options:\nsections: ~\ncommand:\nself_test_max_blocks:\npublished_budget_seconds:\n"
    assert read_settings(saved(MANIFEST + empty), Manifest) == plain
    assert read_settings(saved(MANIFEST.replace("[test.c]", "")), Manifest).files["self_test"] == ()
    assert read_settings(saved(MANIFEST.replace(": 5", ": !!int 5")), Manifest) == plain


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_known_failures_as_windows_saves_them(saved, encoding):
    reason = "it\u2019s late\u2026 sorry"
    path = saved(f"format: 1\r\nknown_failures:\r\n  a: {reason}\r\n  b:\r\n", encoding)
    assert KnownFailures.read(path, ["a", "b"]).reasons == {"a": reason, "b": ""}


def test_known_failures_may_be_none_but_never_twice(saved):
    assert KnownFailures.read(saved("format: 1\nknown_failures:\n"), []).reasons == {}
    with pytest.raises(SetupError, match=r":4: duplicate key 'a', first on line 3"):
        KnownFailures.read(saved("format: 1\nknown_failures:\n  a: one\n  a: two\n"), [])


def test_a_driver_may_hold_empty_sections_tags_and_aliases(saved):
    more = "  byt: &both [A(X, Y), B(X, Y)]\n  pat: *both\n  q: !call Q(P)\n  or:\ncontracts:\n"
    driver = read_driver(saved(DRIVER + more + "parts: # it\u2019s empty\n", "cp1252"))
    names = {name: [call.name for call in calls] for name, calls in driver.operations.items()}
    assert names == {"mac": ["MAC"], "byt": ["A", "B"], "pat": ["A", "B"], "q": ["Q"]}
    assert driver.contracts == driver.parts == ()
