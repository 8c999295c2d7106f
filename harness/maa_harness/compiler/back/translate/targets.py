"""What each target language allows in names and comments."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Target:
    ignores_case: bool
    # What joins the words of a name. In Maude an underscore would mark an argument's place.
    joiner: str
    before_arguments: str
    comment: Callable[[str], str]
    keywords: frozenset[str]
    predefined_sorts: frozenset[str] = frozenset()
    # These may be overloaded, so they are kept.
    predefined_functions: frozenset[str] = frozenset()
    predefined_modules: frozenset[str] = frozenset()
    # The names that are legal as they stand, where that is more than words and joiners.
    kept_names: str = ""
    # Whether a sort of just `true` and `false` becomes the language's own Bool.
    shares_booleans: bool = False
    # The rest is for programming languages.
    is_program: bool = False
    is_curried: bool = False
    capitalises_sorts: bool = False
    # The lines of a local definition: the first binding, a later one, and the result.
    let: tuple[str, str, str] = ("let {} = {} in", "let {} = {} in", "{}")
    # Whether a constructor without fields is followed by `()`, to tell it from a variable.
    applies_constants: bool = False
    max_tuple: int = sys.maxsize


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _maude_comment(text: str) -> str:
    # A parenthesis first would open a comment that runs until it is matched.
    return f"--- - {text}" if text.startswith("(") else f"--- {text}"


def _lotos_comment(text: str) -> str:
    return "(* " + text.replace("*)", "* )").replace("(*", "( *") + " *)"


def _ml_comment(text: str) -> str:
    # OCaml reads strings inside comments, so their quotes must match.
    return _lotos_comment(re.sub("[\"'{]", "", text))


def _java_comment(text: str) -> str:
    # An escape such as that of a line feed is read even in a comment.
    return "// " + text.replace("\\", "/")


_ARI = Target(
    ignores_case=False,
    joiner="_",
    before_arguments="",
    comment="; {}".format,
    keywords=_words("format fun rule sort theory CSCTRS CSTRS CTRS ETRS LCSTRS LCTRS MSTRS TRS"),
)

TARGETS = {
    "maude": Target(
        ignores_case=False,
        joiner="-",
        before_arguments="",
        comment=_maude_comment,
        keywords=_words(
            """ceq class cmb cq crl csd endfm endm endom endsm endth endv eq ex extending if in inc
            including is mb msg msgs op ops pr protecting rl sd sort sorts strat strats subclass
            subsort subsorts to us using var vars Universal"""
        ),
        predefined_modules=_words(
            """ARRAY BOOL BOUND CONFIGURATION CONVERSION COUNTER DEFAULT FLOAT INT LEXICAL LIST MAP
            NAT QID RANDOM RAT SET STRING TRIV TRUTH"""
        ),
    ),
    "mcrl2": Target(
        ignores_case=False,
        joiner="_",
        before_arguments="",
        comment="% {}".format,
        # With its predefined functions, which cannot be overloaded.
        keywords=_words(
            """Bag Bool FBag FSet Int List Nat Pos Real Set act allow block comm condeq condsm cons
            delay delta dist div end eqinf eqn eqninf exists false forall form glob hide in inf init
            lambda map mod mu nu pbes pres proc rename sort struct sum sup tau true val var whr
            yaled Bag2Set Int2Nat Int2Pos Int2Real Nat2Int Nat2Pos Nat2Real Pos2Int Pos2Nat Pos2Real
            Real2Int Real2Nat Real2Pos Set2Bag abs ceil count exp floor head if max min pick pred
            rhead round rtail sqrt succ tail"""
        ),
        kept_names="[A-Za-z][A-Za-z0-9_']*",
        shares_booleans=True,
    ),
    "lnt": Target(
        ignores_case=True,
        joiner="_",
        before_arguments=" ",
        comment="-- {}".format,
        # Those of both dialects, with the words that either reads as infix operators.
        keywords=_words(
            """access alt and and_then any array as assert break by case channel disrupt div else
            elsif end ensure eval exception external for function hide i if iff implies in inout is
            library list loop main mod module null of only or or_else out par print process raise
            range rem require result return select set sorted stop then trap type unexpected use
            var where while with xor"""
        ),
        predefined_sorts=_words("bool char int nat none real string"),
        predefined_functions=_words(
            """abs card char element empty eq false first gcd ge gt index int inttonat isalnum
            isalpha isdigit isempty islower isupper isxdigit last le length lt max min nat nattoint
            ne neg not nth ord pos pred prefix real rindex scm sign string substr succ suffix
            tolower toupper true val"""
        ),
        predefined_modules=_words("bit octet octetvalues"),
    ),
    "lotos": Target(
        ignores_case=True,
        joiner="_",
        before_arguments=" ",
        comment=_lotos_comment,
        keywords=_words(
            """accept actualizedby any behavior behaviour choice endlib endproc endspec endtype eqns
            exit for forall formaleqns formalopns formalsorts hide i in is let library noexit of
            ofsort opnnames opns par process renamedby sortnames sorts specification stop type
            using where"""
        ),
    ),
    "haskell": Target(
        ignores_case=False,
        joiner="_",
        before_arguments=" ",
        comment="-- {}".format,
        keywords=_words(
            """case class data default deriving do else forall foreign if import in infix infixl
            infixr instance let main module newtype of then type where Eq IO"""
        ),
        is_program=True,
        is_curried=True,
        capitalises_sorts=True,
    ),
    "ocaml": Target(
        ignores_case=False,
        joiner="_",
        before_arguments=" ",
        comment=_ml_comment,
        keywords=_words(
            """and as asr assert begin class constraint do done downto effect else end exception
            external failwith false for fun function functor if in include inherit initializer land
            lazy let lor lsl lsr lxor match method mod module mutable new nonrec object of open or
            print_newline print_string private rec sig struct then to true try type val virtual
            when while with"""
        ),
        is_program=True,
    ),
    "sml": Target(
        ignores_case=False,
        joiner="_",
        before_arguments=" ",
        comment=_ml_comment,
        keywords=_words(
            """abstype and andalso as before case datatype div do else end eqtype exception false fn
            fun functor handle if in include infix infixr it let local main mod nil nonfix o of op
            open orelse print raise rec ref sharing sig signature struct structure then true type
            val where while with withtype Fail"""
        ),
        let=("let val {} = {}", "    val {} = {}", "in {} end"),
        is_program=True,
    ),
    "scala": Target(
        ignores_case=False,
        joiner="_",
        before_arguments="",
        comment=_java_comment,
        keywords=_words(
            """abstract case catch class clone def do else enum eq equals export extends false final
            finalize finally for forSome getClass given hashCode if implicit import lazy macro main
            match ne new notify notifyAll null object override package print println private
            protected return run sealed super synchronized sys then this throw toString trait true
            try type val var wait while with yield Array Runnable String Thread Unit"""
        ),
        let=("val {} = {}", "val {} = {}", "{}"),
        max_tuple=22,
        is_program=True,
        capitalises_sorts=True,
    ),
    "tom": Target(
        # A sort becomes both a class and a package in lower case.
        ignores_case=True,
        joiner="_",
        before_arguments="",
        comment=_java_comment,
        keywords=_words(
            """abstract assert boolean break byte case catch char class const continue default do
            double else enum extends false final finally float for goto if implements import
            instanceof int interface long native new null package private protected public record
            return short static strictfp super switch synchronized this throw throws transient true
            try var void volatile while yield clone equals finalize getclass hashcode notify
            notifyall tostring wait aterm atermlist exception illegalargumentexception
            indexoutofboundsexception java main object override runnable runtimeexception string
            stringbuilder suppresswarnings system thread tom shared rules run imports module
            operator sort syntax types when"""
        ),
        is_program=True,
        capitalises_sorts=True,
        applies_constants=True,
    ),
    "stratego": Target(
        ignores_case=False,
        joiner="_",
        before_arguments="",
        comment="// {}".format,
        keywords=_words(
            """all bagof case constructors else end external fail id if imports in let module not
            one otherwise overlays override prim rec rules script signature some sorts stderr stdin
            stdout strategies stratego switch test then thread where with Cons Nil TCons TNil"""
        ),
        is_program=True,
        capitalises_sorts=True,
        applies_constants=True,
    ),
    "ari": _ARI,
    "ari-unravelled": _ARI,
    "trs": Target(
        ignores_case=False,
        joiner="_",
        before_arguments="",
        comment=str,
        keywords=_words("VAR RULES THEORY STRATEGY COMMENT"),
    ),
}
