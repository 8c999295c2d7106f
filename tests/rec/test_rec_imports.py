"""The form of REC that has imports after a colon, `#` comments and META sections."""

import shutil

import pytest

from maa_harness.compiler.front.languages import load
from maa_harness.compiler.source import CompileError

COUNTING = """\
# include this wherever numbers are needed
REC-SPEC Counting
SORTS # of numbers
  N
CONS
  z : -> N
  s : N -> N
OPNS
  add : N N -> N
VARS
  X Y Up : N
RULES
  add(z, Up) -> Up
  # One at a time.
  add(s(X), Y) -> s(add(X, Y))
END-SPEC
"""
FLAGS = """\
REC-SPEC Flags : Counting
SORTS
  Flag
CONS
  Up : -> Flag
  Down : -> Flag
OPNS
  pick : Flag N -> N
VARS
  X : Flag
RULES
  pick(X, Y) -> Y if X = Up
  pick(X, Y) -> z if X <> Up
END-SPEC
"""
DOUBLE = """\
REC-SPEC Double : Counting flags
SORTS
CONS
OPNS
  twice : N -> N
VARS
  X : N
RULES
  twice(X) -> add(X, X)   # a variable may be declared in both files
EVAL
  twice(pick(Up, s(s(z))))
  pick(Down, s(z))
END-SPEC
"""
needs_gawk = pytest.mark.skipif(not shutil.which("gawk"), reason="GNU awk is not installed")


@pytest.fixture
def double(tmp_path):
    for name, text in {"counting": COUNTING, "Flags": FLAGS, "double": DOUBLE}.items():
        (tmp_path / f"{name}.rec").write_text(text)
    return tmp_path / "double.rec"


def with_meta(path, program):
    path.write_text(DOUBLE.replace("END-SPEC", f"META\n{program}\nEND-META\nEND-SPEC"))
    return path


def test_imports_run_translate_and_are_analysed(maa, double):
    assert maa("spec", "run", double).stdout == "s(s(s(s(z))))\nz\n"
    translated = maa("spec", "translate", double, "--to", "lotos").stdout
    assert "One at a time." in translated
    double.with_suffix(".lotos").write_text(translated)
    assert load(double.with_suffix(".lotos")).program.main
    assert maa("spec", "analyse", double).returncode == 0
    assert "not parsed" not in maa("size", double).stdout


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("flags", "Missing", "cannot find 'missing.rec'"),
        ("flags", "Double", "Double imports itself"),
        ("X : N", "X X : Flag\n X : N", "already declared"),
        ("CONS", "CONS\n#include counting.rec", "unexpected character"),
    ],
)
def test_mistakes(double, old, new, cause):
    double.write_text(DOUBLE.replace(old, new))
    with pytest.raises(CompileError, match=cause):
        load(double)


@needs_gawk
def test_meta_prints_more_terms(double):
    program = (
        'function N(k) { return k ? "s(" N(k - 1) ")" : "z" }\nfor (i = 0; i < 3; i++) print N(i)'
    )
    assert len(load(with_meta(double, program)).program.main.body) == 5


@needs_gawk
@pytest.mark.parametrize("program", ['system("touch {}")', 'print "z" > "{}"', "print ("])
def test_meta_touches_nothing(double, program):
    target = double.with_name("touched")
    with pytest.raises(CompileError, match="awk fails"):
        load(with_meta(double, program.format(target)))
    assert not target.exists()


def test_without_gawk_meta_is_refused_by_name(double, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "install gawk" in load(with_meta(double, 'print "z"')).refusal.message
