"""Vector files as people type them."""

import codecs
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maa_harness.system.errors import HarnessError, InputError, SetupError
from maa_harness.vectors import Case, Message, Recipe, load_parameters, parse_key
from maa_harness.vectors.document import parse_document, read_document
from maa_harness.vectors.loading import load_documents
from maa_harness.vectors.requests import case_of_requests, computed_check, spell_request
from maa_harness.vectors.writing import vector_file

CLEAN = """\
format: 1
cases:
  - id: one
    key: E6A12F07 00000100
    message: 55555555 0A
    mac: 00000100
"""

words = st.integers(0, 0xFFFFFFFF)
recipes = st.builds(Recipe, st.integers(0, 70), words, words)
messages = st.lists(st.binary(max_size=90) | recipes, max_size=3).map(lambda p: Message.of(*p))


def load(text):
    return load_documents([parse_document(Path("v.yaml"), text)], []).cases


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.lower().encode(),
        CLEAN.replace("E6A12F07 00000100", "0xE6A12F07 0x00000100").encode(),
        CLEAN.replace("E6A12F07 00000100", "0XE6A12F0700000100").encode(),
        CLEAN.replace("E6A12F07", "E6A1 2F07").encode(),
        CLEAN.replace("E6A12F07", "E6 A1\u00a02F 07").encode(),
        CLEAN.replace("mac: 00000100", "mac: '00000100'").encode(),
        CLEAN.replace("55555555 0A", '[{text: UUUU}, {hex: "0a"}]').encode(),
        CLEAN.replace("\n", "\r\n").encode(),
        f"---\n{CLEAN}---\n".encode(),
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        f"# cl\u00e9 \u2026 \u201cMAC\u201d\n{CLEAN}".encode(),
        f"# cl\u00e9 \u2026 \u201cMAC\u201d\n{CLEAN}".encode("cp1252"),
    ],
    ids=lambda data: f"{len(data)}-bytes",
)
def test_spellings_and_encodings_mean_the_hex_that_was_typed(tmp_path, data):
    (tmp_path / "v.yaml").write_bytes(data)
    [case] = load_documents([read_document(tmp_path / "v.yaml")], []).cases
    [check] = case.checks
    assert (check.inputs, check.expected) == ((0xE6A12F07, 0x100), (0x100,))
    assert check.message.data == b"UUUU\n"


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("mac: 00000100", "mac: 100", "6: mac: expected 8 hex digits, but '100' has 3"),
        ("mac: 00000100", "mac:", "6: mac: expected 8 hex digits"),
        ("mac: 00000100", "mac: refused", "6: mac: a message of 2 blocks has a MAC"),
        ("55555555 0A", '""', "6: mac: a message of 0 blocks has no MAC"),
        ("E6A12F07 ", "", "4: key: expected 16 hex digits"),
        ("E6A12F07", "E6A12FO7", "4: key: 'E6A12FO7' is not hex"),
        (" 0A", " A", "5: message: 'A' is not whole bytes"),
        ("55555555 0A", "{text: a, hex: 61}", "5: message: give exactly one"),
        ("    mac:", "    key: 0\n    mac:", "6: duplicate key 'key', first on line 4"),
        ("    mac:", "    macc: 0\n    mac:", "6: unknown field 'macc'"),
        ("    mac: 00000100\n", "", "3: missing field `mac`"),
        ("cases:\n", "cases:\n" + CLEAN.split("cases:\n")[1], "7: duplicate id 'one', first at"),
        ("id: one", "id: one */", "3: id: 'one */' is not a name"),
        ("format: 1", "format: 2", "1: format: this version reads format 1"),
        ("    key", "\tkey", "4: not valid YAML: indent with spaces"),
        ("format: 1", "format:\u00a01", "1: not valid YAML: a no-break space"),
        ("55555555 0A", "hello", "5: message: 'hello' is not hex; write text as"),
        ("mac: 0", "mac: !!int 0", "6: the YAML tag"),
        ("mac: 0", "mac: \0", "6: control character"),
        ("55555555 0A", "[" * 50, "5: nested more than 16 deep"),
        ("55555555 0A", "&a [*a]", "5: the alias 'a' has no anchor"),
        (
            "55555555 0A",
            "{make: {blocks: 999999999999, init: 00000000, increment: 00000001}}",
            "5: message: 3,999,999,999,996 bytes is over the limit",
        ),
        (CLEAN, "# nothing\n", "1: the file holds nothing"),
        (CLEAN, CLEAN + "---\n" + CLEAN, "7: a second YAML document"),
        (
            "cases:",
            "operations:\n- {id: a, op: pat, inputs: [00000000], outputs: [FF]}\ncases:",
            "3: inputs: expected [X, Y]",
        ),
        (
            "cases:",
            "iterations:\n- id: a\n  values: {}\n  given:\n    A: 00000001\n    B: 1\ncases:",
            "7: B: expected 8 hex digits",
        ),
    ],
    ids=lambda text: text[:20].replace("\0", ""),
)
def test_mistakes_are_errors_with_file_and_line(old, new, complaint):
    with pytest.raises(InputError) as raised:
        load(CLEAN.replace(old, new))
    assert str(raised.value).startswith(f"v.yaml:{complaint}")


def test_an_alias_explosion_is_refused():
    levels = [f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]" for n in range(30)]
    with pytest.raises(InputError, match=r"v.yaml:\d+: aliases expand to more than"):
        load("\n".join(["a0: &a0 x", *levels]))


def test_many_long_recipes_are_refused():
    recipe = "{make: {blocks: 999999, init: 00000000, increment: 00000001}}"
    row = "- {id: c%d, key: 0000000000000000, message: %s, mac: 00000000}\n"
    with pytest.raises(InputError, match="bytes of messages in one file"):
        load("format: 1\ncases:\n" + "".join(row % (n, recipe) for n in range(100)))


def test_keys_on_the_command_line_take_the_same_spellings():
    for text in ("e6a12f079d15c437", "0xE6A12F07 0x9D15C437", "E6A1 2F07 9D 15 C4 37"):
        assert parse_key(text) == (0xE6A12F07, 0x9D15C437)
    with pytest.raises(SetupError, match="expected 16 hex digits"):
        parse_key("E6A12F07")


@given(recipes)
def test_a_recipe_makes_an_arithmetic_series(recipe):
    blocks, init, increment = recipe
    assert Message.of(recipe).blocks == tuple((init + n * increment) % 2**32 for n in range(blocks))


@given(messages, st.integers(0, 400))
def test_a_prefix_is_the_start_of_the_bytes(message, size):
    assert message.prefix(size).data == message.data[:size]


@settings(max_examples=60)
@given(st.lists(st.tuples(words, words, messages), min_size=1, max_size=2), st.text(max_size=20))
def test_what_is_written_is_read_back(calls, purpose):
    parameters = load_parameters()
    checks = tuple(computed_check("mac", (j, k), message, parameters) for j, k, message in calls)
    [case] = load(vector_file([Case("a", "", checks, purpose=purpose)], {}))
    assert (case.checks, case.purpose) == (checks, purpose)
    assert case_of_requests(list(map(spell_request, checks)), parameters).checks == checks


@settings(max_examples=300)
@given(
    st.integers(0, len(CLEAN)), st.integers(0, 9), st.text("[]{}:,-&*!?|>'\"#\n 0a<", max_size=4)
)
def test_a_damaged_file_loads_or_is_refused_with_a_line(start, length, noise):
    try:
        cases = load(CLEAN[:start] + noise + CLEAN[start + length :])
    except HarnessError as error:
        assert str(error).split(":")[1].isdigit()
    else:
        assert all(case.mac_only for case in cases)
