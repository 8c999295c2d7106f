"""Errors and warnings, and that no text draws anything worse."""

import contextlib
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maa_harness.compiler.front import languages
from maa_harness.compiler.nesting import MAX_NESTING
from maa_harness.compiler.source import CompileError
from maa_harness.system import locations

HEAD = "library NATURAL, BIT endlib "
F = "type T is Natural, Bit opns f : Nat -> Nat eqns forall M, N : Nat ofsort Nat "


def marked(write, text, *terms):
    """The text without its `$`, and the column that the `$` marked on its line."""
    return write(HEAD + text.replace("$", ""), *terms), len(HEAD) + text.index("$") + 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (F + "f (N) = $g (N) endtype", "unknown operation or variable g"),
        (F + "f (N) = $true endtype", "true has sort Bool, but Nat is needed"),
        (F + "f (N) = $f (N, true) endtype", "no f takes (Nat, Bool): there is `f : Nat -> Nat`"),
        (F + "f (N) = $M endtype", "M is in neither the left side nor a premise"),
        (F + "$Succ (9) = 0 endtype", "builds a library's values"),
        (F + "$N => f (N) = N endtype", "this premise has sort Nat, not Bool"),
        (F + "$0 = 1 => f (N) = N endtype", "say `of Nat` or `of Bit`"),
        (F + "0 $eq 1 => f (N) = N endtype", "eq is ambiguous"),
        (F + "f (N) = $99999999999999999999 endtype", "too large"),
        (F + "f (N) $endtype", "unexpected 'endtype'"),
        (F + "f (N) = N $' endtype", "unexpected character"),
        ("type T is $(* endtype", "unclosed comment"),
        ("type T is $Octet endtype", "include it with `library OCTET endlib`"),
        ("type T is U endtype type U is $T endtype", "type T imports itself"),
        ("type T is endtype type $t is endtype", "type t is already declared"),
        ("type T is sorts S, $s endtype", "sort s is already declared"),
        ("type T is sorts S opns a, $A : -> S endtype", "operation A : -> S is already declared"),
        ("type T is opns a : -> $S endtype", "unknown sort S"),
        ("type T is sorts S endtype type U is opns a : -> $S endtype", "not imported here"),
        ("type T is Bit opns _$+_ : Bit -> Bit endtype", "must take two arguments"),
        ("type T is sorts S opns $a (*! constructer *) : -> S endtype", "unknown annotation"),
        ("type T is sorts $S (*! builtin natural *) endtype", "unknown annotation 'builtin'"),
        ("type T is sorts $S (*! implementedby a;b *) endtype", "must be followed by a C name"),
        ("type T is Bit opns $2 (*! constructor *) : -> Bit endtype", "cannot add a constructor"),
        ("library $MISSING endlib", "cannot find MISSING.lib"),
        ("library BIT $OCTET endlib", "expected ',' or 'endlib'"),
    ],
)
def test_errors_point_at_their_cause(write, text, message):
    path, column = marked(write, text)
    with pytest.raises(CompileError, match=re.escape(message)) as caught:
        languages.load(path)
    assert caught.value.at[1:] == (2, column - ("_$" in text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (F.replace("f :", "$f :") + "f (0) = 0 endtype", "missing case"),
        (F + "f (N) = 0; $f (0) = 1 endtype", "unreachable rule"),
        (F + "f (N) = N; M $+ N = N + M endtype", "the library defines +"),
        (F + "f (N) = $12 endtype", "read as a number"),
        ("type T is Natural opns $a : -> Nat endtype", "a has no equations"),
        ("type T is sorts $S endtype", "taken as external"),
        ("type T is sorts $S opns a, b : -> S endtype", "taking a, b"),
        ("type T is Boolean opns a (*! external *) : -> $Nat endtype", "not imported here"),
    ],
)
def test_warnings_point_at_their_cause(write, text, message):
    path, column = marked(write, text)
    (warning,) = languages.load(path).warnings
    assert message in warning.message
    assert warning.at[1:] == (2, column)


def test_operations_are_unused_only_in_a_file_that_prints(write):
    text = HEAD + F + "f (N) = N endtype"
    assert languages.load(write(text)).warnings == []
    assert languages.load(write(text, "f (2)")).warnings == []
    (warning,) = languages.load(write(text, "2")).warnings
    assert "f is never used" in warning.message


def test_formal_parts_are_refused_only_when_used(write):
    text = """
        library NATURAL endlib
        type Element is formalsorts E formalopns e : -> E formaleqns ofsort E e = e endtype
        type Box is Element sorts Box opns Empty : -> Box  Put : E -> Box endtype
    """
    assert languages.load(write(text, "1")).warnings == []
    with pytest.raises(CompileError, match="is parameterised: actualise it first"):
        languages.load(write(text, "Empty"))


@pytest.mark.parametrize(
    ("behaviour", "name"),
    [
        ("PRINT !0; stop ||| stop", "parallel composition `|||`"),
        ("hide G in (P [G]|[G]|P [G])", "parallel composition `|[...]|`"),
        ("P [PRINT]||stop", "parallel composition `||`"),
        ("stop [] stop", "the choice `[]`"),
        ("exit >> stop", "enabling"),
        ("stop [> stop", "disabling"),
        ("PRINT ?N : Nat; stop", "input offer"),
        ("hide G in stop", "`hide`"),
    ],
)
def test_other_behaviours_are_refused_by_name(write, behaviour, name):
    assert name in languages.load(write(HEAD, behaviour=behaviour)).refusal.message


@pytest.mark.parametrize(
    "deep", ["(" * 1_000_000, "2" + " + 2" * (MAX_NESTING + 1)], ids=["(", "+"]
)
def test_nesting_has_a_limit(write, deep):
    with pytest.raises(CompileError, match="levels deep"):
        languages.load(write(HEAD, deep))


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16"])
def test_text_as_people_save_it(write, encoding):
    path = write("(* Spécification *)\tlibrary NATURAL endlib", "1")
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
    assert languages.load(path).program.main


WORDS = re.findall(
    r"\(\*!|\*\)|\w+|:=|[=<>-]+|\S",
    """
    specification S [G] : noexit library NATURAL endlib
    type T is Natural sorts L, X (*! external *)
       opns nil (*! constructor *) : -> L  c (*! constructor *) : Nat, L -> L  n : L -> Nat
            x (*! constructor external *) : L -> X  n : X -> Nat
       eqns forall N, M : Nat, R : L
       ofsort Nat n (nil) = 0; N > 0, M = N => n (c (N, R)) = M + n (R); n (x (c (N, R))) = N
    endtype
    type U is T renamedby sortnames K for L opnnames m for n endtype
    behaviour let N : Nat = 1 in G !n (c (N, nil) of L); P [G] (N)
    where process P [G] (N : Nat) : exit := [N > 1] -> G !N; exit endproc endspec
    """,
)
EDITS = st.tuples(st.integers(0, len(WORDS) - 1), st.sampled_from(["", *sorted(set(WORDS))]))


@settings(max_examples=200)
@given(st.lists(EDITS, max_size=3))
def test_a_damaged_text_loads_or_is_refused_with_a_position(tmp_path_factory, edits):
    words = list(WORDS)
    for index, word in edits:
        words[index] = word
    path = tmp_path_factory.getbasetemp() / "damaged.lotos"
    path.write_text(" ".join(words))
    with contextlib.suppress(CompileError) if edits else contextlib.nullcontext():
        assert languages.load(path).program.sorts


def test_our_libraries_load_alone():
    libraries = list((locations.checkout() / "harness").glob("**/lotos/library/*.lib"))
    assert libraries
    for library in libraries:
        assert languages.load(library).sources
