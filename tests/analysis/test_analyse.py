"""Termination and confluence of small texts whose answers are known."""

import json
from pathlib import Path

import pytest

from maa_harness.compiler.analysis import analyse
from maa_harness.compiler.front import languages
from maa_harness.subjects.resolve import resolve

PROVED, REFUTED, OPEN = "proved", "refuted", "not proved"

REC = """REC-SPEC Small
SORTS
  Bool Nat List Pair Tree
CONS
  true : -> Bool
  false : -> Bool
  z : -> Nat
  s : Nat -> Nat
  nil : -> List
  cons : Nat List -> List
  pair : List List -> Pair
  leaf : -> Tree
  node : Tree Tree -> Tree
OPNS
  le : Nat Nat -> Bool
  gt : Nat Nat -> Bool
  not : Bool -> Bool
  pred : Nat -> Nat
  minus : Nat Nat -> Nat
  size : -> Nat
  length : List -> Nat
  drop : Nat List -> List
  left : Pair -> List
  right : Pair -> List
  deal : List -> Pair
  f : Nat -> Nat
  g : Nat Nat -> Nat
  partial : Nat -> Nat
  count : List -> Nat
  choose : Bool List -> Nat
  scan : List Nat -> Nat
  turn : Tree -> Tree
VARS
  M N : Nat
  K L : List
  A B C : Tree
RULES
  le(z, N) -> true
  le(s(M), z) -> false
  le(s(M), s(N)) -> le(M, N)
  gt(z, N) -> false
  gt(s(M), z) -> true
  gt(s(M), s(N)) -> gt(M, N)
  not(true) -> false
  not(false) -> true
  pred(z) -> z
  pred(s(N)) -> N
  minus(M, z) -> M
  minus(z, s(N)) -> z
  minus(s(M), s(N)) -> minus(M, N)
  size -> s(s(s(s(s(s(s(s(s(s(s(s(z))))))))))))
  length(nil) -> z
  length(cons(N, L)) -> s(length(L))
  drop(z, L) -> L
  drop(s(M), nil) -> nil
  drop(s(M), cons(N, L)) -> drop(M, L)
  left(pair(K, L)) -> K
  right(pair(K, L)) -> L
  deal(nil) -> pair(nil, nil)
  deal(cons(N, L)) -> pair(cons(N, right(deal(L))), left(deal(L)))
{rules}
EVAL
END-SPEC
"""


def analysed(path):
    return analyse(languages.load(path).program, languages.language_of(path))


def rec(tmp_path, rules):
    path = tmp_path / "small.rec"
    path.write_text(REC.format(rules=rules.replace("; ", "\n")))
    return path


TERMINATION = {
    "ackermann": (
        PROVED,
        "g(z, N) -> s(N); g(s(M), z) -> g(M, s(z)); g(s(M), s(N)) -> g(M, g(s(M), N))",
    ),
    "swapped arguments": (PROVED, "g(s(M), N) -> g(N, M)"),
    "division": (PROVED, "g(s(M), s(N)) -> s(g(minus(M, N), s(N)))"),
    "through a pair": (
        PROVED,
        "count(cons(N, L)) -> g(count(left(deal(L))), count(right(deal(L))))",
    ),
    "rotation": (PROVED, "turn(node(node(A, B), C)) -> turn(node(A, node(B, C)))"),
    "segments": (PROVED, "count(L) -> s(count(drop(size, L))) if gt(length(L), size) -><- true"),
    "segments through a helper": (
        PROVED,
        "count(L) -> choose(le(length(L), size), L); choose(true, L) -> z; "
        "choose(false, L) -> s(count(drop(size, L)))",
    ),
    "a counter that starts again": (
        PROVED,
        "scan(L, N) -> s(scan(L, z)) if le(size, N) -><- true; "
        "scan(cons(M, L), N) -> scan(L, s(N)) if le(size, N) -><- false",
    ),
    "itself": (REFUTED, "f(N) -> f(N)"),
    "growth": (REFUTED, "f(s(N)) -> f(s(s(N)))"),
    "no base": (REFUTED, "f(N) -> f(pred(N))"),
    "division by zero": (REFUTED, "g(s(M), N) -> s(g(minus(s(M), N), N))"),
    "empty segments": (REFUTED, "count(L) -> s(count(drop(z, L))) if gt(length(L), z) -><- true"),
    "in a condition": (REFUTED, "f(s(N)) -> z if f(s(N)) -><- z"),
    "only by the order of the rules": (OPEN, "f(z) -> z; f(N) -> f(pred(N))"),
    "only by an error": (OPEN, "partial(s(N)) -> N; f(N) -> f(partial(N))"),
}


@pytest.mark.parametrize("name", TERMINATION)
def test_termination(name, tmp_path):
    verdict, rules = TERMINATION[name]
    assert analysed(rec(tmp_path, rules)).terminating.verdict == verdict


CONFLUENCE = {
    "the same result": (PROVED, "g(z, N) -> N; g(M, z) -> M"),
    "results that join": (
        PROVED,
        "g(z, z) -> z; g(s(M), N) -> s(g(M, N)); g(M, s(N)) -> s(g(M, N))",
    ),
    "opposite conditions": (PROVED, "g(M, N) -> M if M -><- N; g(M, N) -> z if M ->/<- N"),
    "negation": (
        PROVED,
        "g(M, N) -> M if le(M, N) -><- true; g(M, N) -> N if not(le(M, N)) -><- true",
    ),
    "induction": (PROVED, "g(M, N) -> M if le(M, N) -><- true; g(M, N) -> N if gt(M, N) -><- true"),
    "a default": (REFUTED, "f(z) -> s(z); f(N) -> z"),
    "conditions that meet": (
        REFUTED,
        "g(M, N) -> z if le(M, N) -><- true; g(M, N) -> s(z) if le(N, M) -><- true",
    ),
    "one large value": (
        REFUTED,
        "f(N) -> z if le(N, size) -><- true; f(N) -> s(z) if le(size, N) -><- true",
    ),
    "a repeated variable and no end": (OPEN, "g(N, N) -> z; g(N, s(N)) -> s(z); f(N) -> s(f(N))"),
}


@pytest.mark.parametrize("name", CONFLUENCE)
def test_confluence(name, tmp_path):
    verdict, rules = CONFLUENCE[name]
    assert analysed(rec(tmp_path, rules)).confluent.verdict == verdict


LOTOS = """specification S : noexit
library X_BOOLEAN, X_NATURAL endlib
type T is Natural
   opns F : Nat -> Nat
   eqns forall N : Nat ofsort Nat {}
endtype
behaviour stop
endspec
"""
LNT = "module small is function F (N : Nat) : Nat is {} end function end module"
VDM = "functions\nF : seq of nat * int -> nat\nF(s, n) == {}"
COUNTING = "var I : Nat in I := 0; while I < N loop {} end loop; return I end var"


@pytest.mark.parametrize(
    ("suffix", "text", "terminating", "confluent"),
    [
        ("lotos", LOTOS.format("F (0) = 1; F (Succ (N)) = 2 * F (N);"), PROVED, PROVED),
        (
            "lotos",
            LOTOS.format("N lt 5 => F (N) = F (N + 1); N ge 5 => F (N) = N;"),
            PROVED,
            PROVED,
        ),
        ("lotos", LOTOS.format("N le 70 => F (N) = 0; N ge 70 => F (N) = 1;"), PROVED, REFUTED),
        ("lotos", LOTOS.format("F (N) = F (N + 1);"), OPEN, PROVED),
        (
            "lnt",
            LNT.format("if N == 0 then return 1 else return F (N div 2) end if"),
            PROVED,
            PROVED,
        ),
        ("lnt", LNT.format("if N == 7 then return F (N) else return 0 end if"), REFUTED, PROVED),
        ("lnt", LNT.format(COUNTING.format("I := I + 1")), PROVED, PROVED),
        ("lnt", LNT.format(COUNTING.format("I := I * 2")), REFUTED, PROVED),
        ("vdmsl", VDM.format("if s = [] then 0 else F(tl s, n)"), PROVED, PROVED),
        ("vdmsl", VDM.format("if n <= 0 then 0 else F(s, n - 1)"), PROVED, PROVED),
        ("vdmsl", VDM.format("if n = 0 then 0 else F(s, n - 1)"), OPEN, PROVED),
    ],
)
def test_other_languages(suffix, text, terminating, confluent, tmp_path):
    (tmp_path / f"small.{suffix}").write_text(text)
    found = analysed(tmp_path / f"small.{suffix}")
    assert (found.terminating.verdict, found.confluent.verdict) == (terminating, confluent)


def test_the_maa_is_terminating_and_confluent(maa):
    cut_first = Path(__file__).parent.parent / "bare" / "samples" / "segments.rec"
    for path in resolve("rec").main_file("specification"), cut_first:
        done = maa("spec", "analyse", path, "--json")
        assert json.loads(done.stdout) == {"terminating": PROVED, "confluent": PROVED}


@pytest.mark.parametrize("name", ["lnt", "lotos-segmented", "vdm"])
def test_other_styles_terminate(name):
    assert analysed(resolve(name).main_file()).terminating.verdict == PROVED


def test_it_shows_its_argument_and_its_counterexample(maa, tmp_path):
    rules = "g(s(M), s(N)) -> s(g(minus(M, N), s(N))); f(z) -> s(z); f(N) -> z"
    shown = maa("spec", "analyse", rec(tmp_path, rules)).stdout
    assert "g(s(M), s(N)) calls g(minus(M, N), s(N))" in shown
    assert "by induction, |minus(argument1, argument2)| <= |argument1|" in shown
    assert "f(z) gives both s(z) and z" in shown


def test_it_names_the_calls_that_it_could_not_order(tmp_path):
    lines = analysed(rec(tmp_path, "f(z) -> z; f(N) -> f(pred(N))")).terminating.lines
    assert lines[-1].endswith("f(N) calls f(pred(N))")
