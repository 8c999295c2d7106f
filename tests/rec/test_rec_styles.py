"""`rec` and its translations, as implementations, and the Maude engine that runs one of them."""

import importlib.metadata
import importlib.util
import json
import shutil

import pytest

from maa_harness.compiler.front.languages import load
from maa_harness.conformance.engines import EngineMissing
from maa_harness.conformance.engines.maude import find_maude
from maa_harness.subjects.resolve import resolve

COMPILED = ["rec", "lnt-pure", "lotos-pure"]
MAC_REQUEST = "mac 00FF00FF 00000000 55555555AAAAAAAA"
MAC_REPLY = "ok F14D6E28"


@pytest.fixture
def maude():
    try:
        return find_maude()[0]
    except EngineMissing as missing:
        pytest.skip(str(missing))


def altered_copy(name, folder, old, new):
    implementation = resolve(name)
    copy = shutil.copytree(implementation.folder, folder / "a copy")
    text = implementation.main_file().read_text()
    assert text.count(old) == 1
    (copy / implementation.main_file().name).write_text(text.replace(old, new))
    return copy


@pytest.mark.parametrize("name", COMPILED)
def test_the_text_draws_no_warning(name):
    implementation = resolve(name)
    for role in ("specification", "self_test"):
        assert load(implementation.main_file(role)).warnings == []


@pytest.mark.parametrize("way", ["as found", "package"])
def test_maude_speaks_the_protocol(maa, maude, way):
    if way == "package" and not importlib.util.find_spec("maude"):
        pytest.skip("the maude package is not installed")
    exchange = {
        MAC_REQUEST: MAC_REPLY,
        "byt AB00FFCD FFEF0001": "ok AB01FCCD F2EF3501",
        "pat AB00FFCD FFEF0001": "ok 6A",
        "mac 00FF00FF 00000000 -": "refused",
        "mul1 0F": "error",
        "divide 00000001 00000001": "unsupported",
        "time 80018001 80018000 00000100 00000000 07050301": "ok 717153D5 ",
    }
    environment = {"PATH": ""} if way == "package" else {}
    done = maa("serve", "rec-maude", input="\n".join([*exchange, ""]), env=environment)
    replies = zip(done.stdout.splitlines(), exchange.values(), strict=True)
    assert [reply[: len(start)] for reply, start in replies] == list(exchange.values())


@pytest.mark.parametrize(
    ("old", "new", "reply"),
    [
        ("eq A = hex(x0", "eq A = hex(x1", "ok "),
        ("getZ(makeState(X, Y, V)) =", "getZ(makeState(X, Y, X)) =", "error no equation reduces"),
    ],
)
def test_maude_runs_the_text_as_it_stands(maa, maude, tmp_path, old, new, reply):
    done = maa("serve", altered_copy("rec-maude", tmp_path, old, new), input=MAC_REQUEST + "\n")
    assert done.stdout.startswith(reply)
    assert MAC_REPLY not in done.stdout


def test_text_that_maude_cannot_parse_is_an_error(maa, maude, tmp_path):
    done = maa("check", altered_copy("rec-maude", tmp_path, "eq A = hex(", "eq A = hax("), "--json")
    assert done.returncode != 0
    assert "hax" in done.stdout + done.stderr
    assert json.loads(done.stdout)["implementations"][0]["correctness"]["passed"] == 0


def test_a_missing_maude_says_how_to_install_it(monkeypatch):
    def not_installed(name):
        raise importlib.metadata.PackageNotFoundError(name)

    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(importlib.metadata, "version", not_installed)
    with pytest.raises(EngineMissing, match="pip install maude"):
        find_maude()
