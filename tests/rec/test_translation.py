import os
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from maa_harness.compiler.back.translate import translate
from maa_harness.compiler.front.languages import load
from maa_harness.conformance.engines import EngineMissing
from maa_harness.conformance.engines.maude import find_maude

AWKWARD = Path(__file__).with_name("awkward.rec")
RESULTS = [
    "true",
    "false",
    "zero",
    "succ(succ(succ(zero)))",
    "zero",
    "text(cons(succ(succ(zero)), nil))",
    "true",
    "false",
    "zero",
    "succ(zero)",
]


TOM_PATH = f".:{os.environ.get('TOM_HOME')}/lib/tom-runtime-full.jar"
# The file that each compiler wants, and the commands that build and run it with warnings on.
PROGRAMS = {
    "haskell": ("Main.hs", "ghc -v0 -Wall Main.hs -o main", "./main"),
    "ocaml": ("main.ml", "ocamlopt -w +a-4-40-41-42-70 main.ml -o main", "./main"),
    "sml": ("main.sml", "poly --script main.sml"),
    "scala": (
        "Main.scala",
        "scalac -deprecation -feature -unchecked Main.scala",
        "scala -cp . Main",
    ),
    "tom": ("Main.t", "tom Main.t", f"javac -cp {TOM_PATH} Main.java", f"java -cp {TOM_PATH} Main"),
    "stratego": ("main.r", "sc --silent -i main", "prlimit --stack=1000000000 ./main"),
}
ON_OTHER_COMPILERS = [pytest.param(name, marks=pytest.mark.optional) for name in PROGRAMS]
ON_OTHER_ENGINES = [*ON_OTHER_COMPILERS, pytest.param("mcrl2", marks=pytest.mark.optional)]


def random_system(seed, operations=12):
    """Total operations with overlapping, conditional and non-linear rules. None is recursive."""
    choose = random.Random(seed)

    def term(leaves, heads, depth):
        if depth == 0 or choose.random() < 0.35:
            return choose.choice(leaves)
        parts = (term(leaves, heads, depth - 1) for _ in range(2))
        return f"{choose.choice(heads)}({', '.join(parts)})"

    names, rules = [f"f{n}" for n in range(operations)], []
    for number, name in enumerate(names):
        for last in (False, False, False, False, True):
            sides = ["X", "Y"] if last else [term([*"abXYZ"], ["p"], 2) for _ in range(2)]
            leaves = ["a", "b", *re.findall("[XYZ]", "".join(sides))]
            right, *compared = (term(leaves, ["p", *names[:number][-2:]], 1) for _ in range(3))
            relation = "" if last else choose.choice(["", " -><- ", " ->/<- "])
            condition = relation and f" if {relation.join(compared)}"
            rules.append(f"{name}({', '.join(sides)}) -> {right}{condition}")
    terms = [f"{f}({term('ab', 'p', 2)}, {term('ab', 'p', 2)})" for f in names for _ in range(12)]
    heading = ["REC-SPEC Shuffled", "SORTS", "T", "CONS", "a : -> T", "b : -> T", "p : T T -> T"]
    signatures = [f"{name} : T T -> T" for name in names]
    sections = ["OPNS", *signatures, "VARS", "X Y Z : T", "RULES", *rules, "EVAL", *terms]
    return "\n".join([*heading, *sections, "END-SPEC"])


def run_on_maude(path):
    try:
        command, _ = find_maude()
    except EngineMissing as missing:
        pytest.skip(str(missing))
    done = subprocess.run(
        [*command, path], input="", capture_output=True, text=True, timeout=120, check=True
    )
    assert done.stderr == ""
    return re.findall(r"^result \S+: (.*)", done.stdout, re.MULTILINE)


def run_on_mcrl2(path):
    if not shutil.which("mcrl2rewrite"):
        pytest.skip("mcrl2rewrite is not installed")
    terms = "".join(re.findall(r"(?m)^% EVAL (.*\n)", path.read_text()))
    command = ["mcrl2rewrite", path, "/dev/stdin"]
    done = subprocess.run(command, input=terms, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return re.sub(r"\b(succ|cons)_rec\b", r"\1", done.stdout).splitlines()


def run_as_program(text, language, folder):
    name, *commands = PROGRAMS[language]
    if not shutil.which(compiler := commands[0].split()[0]):
        pytest.skip(f"{language.capitalize()}'s `{compiler}` is not installed")
    (folder / name).write_text(text)
    done = [
        subprocess.run(
            each.split(), cwd=folder, input="", capture_output=True, text=True, timeout=300
        )
        for each in commands
    ]
    assert not any(each.returncode for each in done), done
    said = [each.stderr for each in done] + [each.stdout for each in done[:-1]]
    return done[-1].stdout.splitlines(), list(filter(None, said))


@pytest.fixture
def run(maa):
    """The results and the warnings of a REC file, once translated."""

    def run_as(source, language):
        path = source.with_suffix(f".{language}")
        if language != "rec":
            path.write_text(maa("spec", "translate", source, "--to", language).stdout)
        if language in PROGRAMS:
            return run_as_program(path.read_text(), language, source.parent)
        if language == "mcrl2":
            return run_on_mcrl2(path), []
        if language == "maude":
            return run_on_maude(path), []
        done = maa("spec", "run", path)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines(), load(path).warnings

    return run_as


@pytest.mark.parametrize("language", ["rec", "lnt", "lotos", "maude", *ON_OTHER_ENGINES])
def test_awkward_names_and_rules_keep_their_meaning(run, tmp_path, language):
    assert run(Path(shutil.copy(AWKWARD, tmp_path)), language) == (RESULTS, [])


@pytest.mark.parametrize("language", ["lnt", "lotos", "maude", *ON_OTHER_ENGINES])
def test_random_rules_give_the_same_results(run, tmp_path, language):
    source = tmp_path / "shuffled.rec"
    source.write_text(random_system(seed=1))
    expected, _ = run(source, "rec")
    assert len(set(expected)) > 10
    assert run(source, language)[0] == expected


@pytest.mark.parametrize("language", ["lnt", "lotos"])
def test_spare_operations_of_an_included_file_draw_no_warning(tmp_path, language):
    (tmp_path / "system.rec").write_text(re.search(r"(?s)SORTS.*(?=EVAL)", AWKWARD.read_text())[0])
    source = tmp_path / "user.rec"
    source.write_text('REC-SPEC Other\n#include "system.rec"\nEVAL\nany\nEND-SPEC\n')
    source.with_suffix(f".{language}").write_text(translate(source, language))
    assert load(source.with_suffix(f".{language}")).warnings == []


@pytest.mark.parametrize("language", ON_OTHER_COMPILERS)
def test_results_keep_their_spelling_however_deep(run, tmp_path, language):
    source = tmp_path / "deep.rec"
    source.write_text(
        "REC-SPEC Deep\nSORTS\nN Unit\nCONS\nz' : -> N\ns\" : N -> N\nOPNS\ntwice : N -> N\n"
        'last : N -> N\nVARS\nX : N\nRULES\ntwice(z\') -> z\'\ntwice(s"(X)) -> s"(s"(twice(X)))\n'
        'last(s"(z\')) -> s"(z\')\nlast(s"(s"(X))) -> last(s"(X))\n'
        f"EVAL\nlast({'twice(' * 17}s{chr(34)}(z'){')' * 17})\nEND-SPEC\n"
    )
    assert run(source, language) == (["s\"(z')"], [])


def test_the_termination_format_has_a_rule_for_each_rule_and_decides_equality():
    text = translate(AWKWARD, "trs")
    sections = re.findall(r"^\((VAR|STRATEGY INNERMOST|RULES)", text, re.MULTILINE)
    assert sections == ["VAR", "STRATEGY INNERMOST", "RULES"]
    assert text.count("(") == text.count(")") and '"' not in text
    assert "  not(true) -> false\n" in text
    assert re.search(r"  pick -> any \| (\w+)\(any, zero\) -> different\n", text)
    assert re.search(r"\(zero, succ\(\w+\)\) -> different\n", text)


def test_bad_input_is_refused(maa, tmp_path):
    assert maa("spec", "translate", AWKWARD, "--to", "cobol").returncode == 2
    (tmp_path / "bad.rec").write_text(AWKWARD.read_text().replace("any -> succ", "any -> not"))
    done = maa("spec", "translate", tmp_path / "bad.rec", "--to", "maude")
    assert (done.returncode, done.stdout) == (1, "")
    assert re.search(r"bad.rec:\d+:\d+: error: .* sort", done.stderr)


@pytest.mark.parametrize("language", ON_OTHER_ENGINES)
def test_a_repeated_call_is_made_once_and_a_function_may_have_many_arguments(
    run, tmp_path, language
):
    many = [f"X{n}" for n in range(30)]
    rules = [
        "first(X0, X1) -> X0",
        "copy(z) -> z",
        "copy(s(X0)) -> s(first(first(copy(X0), copy(X0)), first(copy(X0), copy(X0))))",
        f"last(z, {', '.join(many[1:])}) -> X29",
    ]
    operations = ["first : N N -> N", "copy : N -> N", f"last : {'N ' * 30}-> N"]
    number = "s(" * 60 + "z" + ")" * 60
    lines = ["REC-SPEC Many", "SORTS", "N", "CONS", "z : -> N", "s : N -> N", "OPNS", *operations]
    lines += ["VARS", f"{' '.join(many)} : N", "RULES", *rules]
    lines += ["EVAL", f"last({'z, ' * 29}copy({number}))", "END-SPEC"]
    (tmp_path / "many.rec").write_text("\n".join(lines))
    assert run(tmp_path / "many.rec", language) == ([number], [])


def test_mcrl2_keeps_the_names_that_it_allows_and_the_order_of_rules():
    lines = [line.strip() for line in translate(AWKWARD, "mcrl2").splitlines()]
    assert "max'(N, N_prime) = succ_rec(max_rec(N, N_prime));" in lines
    assert "not(true) = false;" in lines
    assert "N != N' -> eq(N, N') = false;" in lines
    # Their conditions exclude each other as they stand.
    assert "any != zero -> pick_rec = any;" in lines


@pytest.mark.optional
@pytest.mark.parametrize(
    ("truths", "shown"),
    [("", "true"), ("maybe : -> Truth", "true_rec")],
    ids=["shared with Bool", "three values"],
)
def test_true_is_kept_in_mcrl2_where_its_sort_can_be_bool(run, tmp_path, truths, shown):
    (tmp_path / "truth.rec").write_text(
        f"REC-SPEC T\nSORTS\nTruth\nCONS\ntrue : -> Truth\nfalse : -> Truth\n{truths}\nOPNS\n"
        "head : Truth -> Truth\nVARS\ntail : Truth\nRULES\nhead(true) -> false\n"
        "head(tail) -> true\nEVAL\nhead(head(true))\nEND-SPEC\n"
    )
    assert run(tmp_path / "truth.rec", "mcrl2") == ([shown], [])
