"""Small texts, each made to draw a false verdict from the analysis. The truths are model-labelled.

A trap gives its suffix, its text, the truth, and perhaps the C beside it. The truth is about every
order of unordered rules, and about the values that the text can build.
"""

ENDS, LOOPS, AGREES, FORKS = "ends", "loops", "agrees", "forks"

_LOTOS = """specification S : noexit
{library}
type T is {imports}
  sorts N {note}, W
  opns z (*! constructor implementedby Z *), e (*! constructor *) : -> N
       s (*! constructor *) : N -> N
       w (*! constructor *) : N -> W
       p, f {more} : N -> N  k : N, N -> N
  eqns forall x, y : N ofsort N
       p(s(x)) = x; k(x, y) = x; {rules}
endtype
behaviour stop
endspec
"""
_NUMBERS = """specification S : noexit
library X_BOOLEAN, X_NATURAL endlib
type T is Natural
  opns f : Nat -> Nat  k : Nat, Nat -> Nat
  eqns forall n, m : Nat ofsort Nat k(n, m) = n; {}
endtype
behaviour stop
endspec
"""
_REC = """REC-SPEC Trap
SORTS
  N
CONS
  z : -> N
  s : N -> N
OPNS
  p : N -> N
  f : N -> N
  g : N -> N
  k : N N -> N
VARS
  X Y : N
RULES
  p(s(X)) -> X
  k(X, Y) -> X
  {}
EVAL
END-SPEC
"""
_ALL_EQUAL = "#define SAME(a, b) 1\n"
_COMPARED = "(*! implementedby NN comparedby SAME *)"


def lotos(rules, truth, more="", c=None):
    note = _COMPARED if c else ""
    text = _LOTOS.format(library="", imports="", note=note, more=more, rules=rules)
    return "lotos", text, truth, {"t": c} if c else {}


def numbers(rules, truth):
    return "lotos", _NUMBERS.format(rules), truth, {}


def rec(rules, truth):
    return "rec", _REC.format(rules.replace("; ", "\n")), truth, {}


def lnt(body, truth, types="", parameters="N : Nat", pragmas="", c=None):
    function = f"function f ({parameters}) : Nat is {body} end function"
    text = f"module trap is {pragmas}\n{types}\n{function}\nend module\n"
    return "lnt", text, truth, {"tnt": c} if c else {}


def vdm(function, truth, types=""):
    return "vdmsl", f"{'types' if types else ''}\n{types}\nfunctions\n{function}\n", truth, {}


def z(declaration, axioms, truth, zed=""):
    before = rf"\begin{{zed}} {zed} \end{{zed}}" if zed else ""
    return (
        "tex",
        rf"{before} \begin{{axdef}} {declaration} \where {axioms} \end{{axdef}}",
        truth,
        {},
    )


_LIST = 'type L is list of Nat with "==", "head", "tail" end type'
_POSITIVE = "type Pos is X : Nat where X > 0 end type"
_PAIR = "type P is pair (A, B : Nat) end type"
_COLOUR = 'type C is !comparedby "SAME" red, green with "==" end type'
_POS = "Pos = nat inv n == n > 0;"
_EVEN = r"Even == \{ n : \nat | n \mod 2 = 0 \}"

TRAPS = {
    "rec: error or value": rec("f(X) -> k(z, p(X)); f(X) -> z", FORKS),
    "rec: a failing condition": rec("f(z) -> z; f(X) -> z if p(X) -><- z", FORKS),
    "rec: an error two calls down": rec(
        "g(X) -> k(z, p(p(X))); f(s(X)) -> g(s(X)); f(X) -> z", FORKS
    ),
    "rec: a guarded partial call": rec("f(s(X)) -> p(s(X)); f(s(X)) -> X", AGREES),
    "rec: a loop through a stuck call": rec("f(X) -> f(X) if p(X) ->/<- z and-if X -><- z", LOOPS),
    "rec: a loop by the second rule": rec("f(X) -> z; f(s(X)) -> f(s(X))", LOOPS),
    "rec: two answers of one call": rec(
        "g(X) -> z; g(X) -> s(z); f(X) -> f(X) if g(X) ->/<- g(X)", LOOPS
    ),
    "rec: an unused argument": rec("f(X) -> k(z, f(X))", LOOPS),
    "rec: an error before the loop": rec("f(z) -> k(p(z), f(z))", LOOPS),
    "lotos: the second premise fails": lotos("f(z) = z; x = z, p(x) = z => f(x) = z;", FORKS),
    "lotos: a premise under its guard": lotos("f(z) = z; x = s(z), p(x) = z => f(x) = e;", AGREES),
    "lotos: a loop in a false premise": lotos("f(x) = e, z = e => f(x) = z;", LOOPS),
    "lotos: one rule of a helper fails": lotos(
        "g(z) = z; g(x) = p(x); f(z) = f(g(z));", LOOPS, ", g"
    ),
    "lotos: a helper's premise fails": lotos(
        "g(z) = z; p(x) = z => g(x) = e; g(x) = z => f(x) = f(x);", LOOPS, ", g"
    ),
    "lotos: a helper's premise divides by zero": numbers(
        "k(0, 0) = 0; (1 div m) eq 5 => k(n, m) = n; k(n, n) eq 0 => f(n) = f(n);", LOOPS
    ),
    "lotos: two premises, of which one fails": lotos(
        "x = z => g(x) = z; p(x) = e => g(x) = e; g(x) = z => f(x) = f(x);", LOOPS, ", g"
    ),
    "lotos: a failing premise hides a fork": lotos(
        "g(z) = z; p(x) = z => g(x) = e; g(x) = z => f(x) = z; f(z) = e;", FORKS, ", g"
    ),
    "lotos: a premise fails within a search": lotos(
        "g(z) = s(z); p(x) = z => g(x) = e; g(x) = s(y) => f(x) = f(y);", LOOPS, ", g"
    ),
    "lotos: a search that passes on": lotos("k(x, x) = s(y) => f(x) = y; f(z) = f(z);", LOOPS),
    "lotos: functions that vouch for each other": lotos(
        "g(z) = z; g(e) = h(e); g(s(x)) = h(x); h(z) = z; h(s(x)) = g(x); "
        "f(x) = k(z, g(x)); f(x) = z;",
        FORKS,
        ", g, h",
    ),
    "lotos: a repeated variable leaves a gap": lotos(
        "g(x) = z; f(x) = k(z, h(x)); f(x) = z; x = g(x) => h(x) = z;", FORKS, ", g, h"
    ),
    "lotos: both results fail, on different values": lotos(
        "g(z) = z; f(x) = k(z, g(x)); f(x) = k(z, p(x));", FORKS, ", g"
    ),
    "lotos: a failure in a branch": numbers(
        "f(n) = 0; (n gt 3) and ((1 div (n - 4)) eq 9) => f(n) = 0;", FORKS
    ),
    "rec: a premise that fails inside a helper": rec(
        "g(X) -> z if p(X) -><- X; g(s(X)) -> z; f(X) -> k(z, g(X)); f(X) -> z", FORKS
    ),
    "lnt: a failing choice in a branch": lnt(
        "return f (pick (M))",
        LOOPS,
        f"{_LIST} function pick (M : L) : L is if (M == nil) or else (head (M) == 0) "
        "then return M else return tail (M) end if end function",
        "M : L",
    ),
    "lnt: an inner loop left by its outer label": lnt(
        "var I : Nat in I := N; loop loop A in loop if I == 0 then break A end if; "
        "I := I - 1 end loop end loop; if N == 0 then return 0 end if end loop end var",
        LOOPS,
    ),
    "lnt: alternatives in two columns": lnt(
        "case N, 0 in var X, Y : Nat in X, 1 | any, X -> if X == N then return 0 end if end case; "
        "return f (N)",
        LOOPS,
    ),
    "lnt: a sorted list out of order": lnt(
        "case M in cons (1, cons (0, any)) -> return f (M) | any -> return 0 end case",
        ENDS,
        "type S is sorted list of Nat end type",
        "M : S",
    ),
    "lnt: an exception before the loop": lnt(
        "if head (M) == 0 then case M in nil -> return f (M) | any -> null end case end if; "
        "return 0",
        ENDS,
        _LIST,
        "M : L",
    ),
    "vdm: a count that only overflow stops": vdm("f : nat -> nat f(n) == f(n * 2 + 1)", LOOPS),
    "vdm: a result's invariant recurs": vdm(
        "f : nat -> T f(n) == n; g : nat -> bool g(n) == f(n) > 0", LOOPS, "T = nat inv n == g(n);"
    ),
    "vdm: a union with a narrow member": vdm(
        "f : nat1 * set1 of nat -> nat f(n, s) == if n = 0 or s = {} then f(n, s) else 0", ENDS
    ),
    "lotos: conditions that leave a gap": lotos(
        "x = z => g(x) = z; x = e => g(x) = z; f(x) = k(z, g(x)); f(x) = z;", FORKS, ", g"
    ),
    "lotos: an error at depth": lotos(
        "g(z) = z; g(s(x)) = g(x); f(s(s(x))) = k(z, g(x)); f(x) = z;", FORKS, ", g"
    ),
    "lotos: a value that no term has": lotos("s(e) = e; f(s(e)) = f(s(e));", ENDS),
    "lotos: a pattern that no term fits": lotos(
        "s(s(x)) = x; f(s(s(x))) = z; f(s(s(x))) = e;", AGREES
    ),
    "lotos: a loop through a constructor": lotos("s(e) = s(z); f(s(z)) = f(s(e));", LOOPS),
    "lotos: a constructor that loops": lotos("s(e) = s(e); f(x) = x;", LOOPS),
    "lotos: a search before a mismatch": lotos("f(x) = s(y) => f(x) = y;", LOOPS),
    "lotos: all values compare equal": lotos("z = e => f(x) = f(x);", LOOPS, c=_ALL_EQUAL),
    "lotos: their parts compare equal": lotos("w(z) = w(e) => f(x) = f(x);", LOOPS, c=_ALL_EQUAL),
    "lotos: results that compare equal": lotos("f(x) = z; f(x) = e;", AGREES, c=_ALL_EQUAL),
    "lotos: premises that compare equal": lotos(
        "w(x) = w(z) => f(x) = z; w(x) = w(e) => f(x) = p(z);", FORKS, c=_ALL_EQUAL
    ),
    "lotos: an overflow": numbers("f(n) = k(0, n + 1); f(n) = 0;", FORKS),
    "lotos: a division by zero": numbers("f(0) = 0; (1 div n) eq 7 => f(n) = 0;", FORKS),
    "lotos: a sum that cancels": numbers("f(n) = (n + n) - n; f(n) = n;", FORKS),
    "lotos: a bounded sum": numbers("n lt 5 => f(n) = n + 1; n lt 9 => f(n) = 1 + n;", AGREES),
    "lnt: a loop before a failing assertion": lnt(
        "var Y : Nat in Y := f (N); assert false; return Y end var", LOOPS
    ),
    "lnt: a loop before a case with guards": lnt(
        "var Y : Nat in Y := f (N); case N in any where false -> return Y end case end var", LOOPS
    ),
    "lnt: a loop in a guard": lnt(
        "case N in 3 where f (N) == 0 -> return 0 | any -> return 1 end case", LOOPS
    ),
    "lnt: alternatives with a guard": lnt(
        "case pair (N, 0) in var X : Nat in pair (any, X) | pair (X, any) where X > 5 -> "
        "return f (X) | any -> return 0 end case",
        LOOPS,
        _PAIR,
    ),
    "lnt: a binding that outlives its guard": lnt(
        "var X : Nat in X := 0; case N in X where X < 1 -> return 0 | any -> null end case; "
        "if X == 0 then return f (N) else return 0 end if end var",
        LOOPS,
        parameters="in var N : Nat",
    ),
    "lnt: a loop before a partial case in a loop": lnt(
        "var K : L in K := M; while not (K == nil) loop K := cons (0, tail (K)) end loop; "
        "case M in nil -> return 0 end case end var",
        LOOPS,
        _LIST,
        "M : L",
    ),
    "lnt: a count that wraps round": lnt(
        "var I : Nat in I := N; while I <= 255 loop I := I + 1 end loop; return I end var",
        LOOPS,
        pragmas="!nat_bits 8 !nat_check 0",
    ),
    "lnt: a difference that wraps round": lnt(
        "return f (N - 1)", LOOPS, pragmas="!nat_bits 8 !nat_check 0"
    ),
    "lnt: an overflow before the loop": lnt(
        "var Y : Nat in Y := N + 200; if N > 99 then return f (N) else return Y end if end var",
        ENDS,
        pragmas="!nat_bits 8",
    ),
    "lnt: a predicate in a field": lnt(
        "case X in var Y : Pos in box (Y) -> if Nat (Y) == 0 then return f (X) end if end case; "
        "return 1",
        ENDS,
        f"{_POSITIVE} type B is box (V : Pos) end type",
        "X : B",
    ),
    "lnt: a predicate on elements": lnt(
        "case X in var Y : Pos in cons (Y, any) where Nat (Y) == 0 -> return f (X) "
        "| any -> return 1 end case",
        ENDS,
        f"{_POSITIVE} type B is list of Pos end type",
        "X : B",
    ),
    "lnt: a range": lnt(
        "if Nat (X) == 0 then return f (X) else return 1 end if",
        ENDS,
        "type R is range 1 .. 5 of Nat end type",
        "X : R",
    ),
    "lnt: a precondition": lnt(
        "require N > 0; if N == 0 then return f (N) else return 1 end if", ENDS
    ),
    "lnt: a postcondition that recurs": lnt("ensure result == f (N); return 0", LOOPS),
    "lnt: a comparison in C": lnt(
        "if box (red) == box (green) then return f (N) else return 0 end if",
        LOOPS,
        f'{_COLOUR} type B is box (V : C) with "==" end type',
        c=_ALL_EQUAL,
    ),
    "lnt: a comparison in C that ends it": lnt(
        "if box (red) == box (green) then return 0 else return f (N) end if",
        ENDS,
        f'{_COLOUR} type B is box (V : C) with "==" end type',
        c=_ALL_EQUAL,
    ),
    "lnt: a comparison that never ends": lnt(
        "if red == green then return 0 else return 1 end if",
        LOOPS,
        _COLOUR,
        c="static int SAME(int a, int b) { while (a != b) {} return 1; }\n",
    ),
    "lnt: a body that is refused": lnt("var X : Real in X := 1.5; return f (N) end var", LOOPS),
    "lnt: a negative quotient": lnt(
        "if I == 0 then return 0 else return f ((I - 1) div 2) end if", LOOPS, parameters="I : Int"
    ),
    "lnt: an output": lnt(
        "var M : Nat in M := N; while M > 0 loop eval down (!?M) end loop; return M end var",
        LOOPS,
        "function down (in out X : Nat) is if X != 9 then X := X - 1 end if end function",
    ),
    "vdm: an invariant": vdm("f : Pos -> nat f(n) == if n = 0 then f(n) else 1", ENDS, _POS),
    "vdm: an invariant that allows it": vdm(
        "f : Pos -> nat f(n) == if n = 2 then f(n) else 1", LOOPS, _POS
    ),
    "vdm: an invariant of a field": vdm(
        "f : R -> nat f(r) == if r.a = 0 then f(r) else 1", ENDS, f"{_POS} R :: a : Pos;"
    ),
    "vdm: an inner record's invariant": vdm(
        "f : R -> nat f(r) == if r.q.a = 0 then f(r) else 1",
        ENDS,
        "Q :: a : nat inv q == q.a > 0; R :: q : Q;",
    ),
    "vdm: a field that is not empty": vdm(
        "f : R -> nat f(r) == if r.a = [] then f(r) else 1", ENDS, "R :: a : seq1 of nat;"
    ),
    "vdm: a set with a member twice": vdm(
        "f : set of nat -> nat f(s) == if card s = 2 and (forall x in set s & x = 0) "
        "then f(s) else 1",
        ENDS,
    ),
    "vdm: a map with a key twice": vdm(
        "f : map nat to nat -> nat f(m) == if card dom m <> card {0 | x in set dom m} "
        "and (forall x in set dom m & x = 0) then f(m) else 1",
        ENDS,
    ),
    "vdm: a precondition": vdm("f : nat -> nat f(n) == if n = 0 then f(n) else 1 pre n > 0", ENDS),
    "vdm: a precondition that recurs": vdm("f : nat -> nat f(n) == 1 pre f(n) > 0", LOOPS),
    "vdm: an invariant that recurs": vdm(
        "f : nat -> nat f(n) == n", LOOPS, "T = nat inv n == inv_T(n);"
    ),
    "vdm: a loop before a missing case": vdm(
        "f : seq of nat -> nat f(s) == let y = if s = [] then 0 else f(s) in cases s : [] -> y end",
        LOOPS,
    ),
    "vdm: a body that is refused": vdm(
        "f : nat -> nat f(n) == if sqrt_of(1.5) then f(n) else f(n); "
        "sqrt_of : real -> bool sqrt_of(r) == true",
        LOOPS,
    ),
    "vdm: a signature that is refused": vdm(
        "f : real -> real f(r) == f(r); g : nat -> nat g(n) == n", LOOPS
    ),
    "vdm: a polymorphic function": vdm(
        "f[@T] : @T -> @T f(x) == f[@T](x); g : nat -> nat g(n) == n", LOOPS
    ),
    "vdm: a negative modulus": vdm(
        "f : int -> nat f(n) == if n mod -2 < 0 then f(n) else 0", LOOPS
    ),
    "z: a set by a predicate": z(
        r"f : Even \fun \nat",
        r"\forall n : Even @ f~n = \IF n = 1 \THEN f(n + 0) \ELSE 0",
        ENDS,
        _EVEN,
    ),
    "z: a predicate within a free type": z(
        r"f : T \fun \nat",
        r"\forall t : T @ f~t = \IF odd~t = 1 \THEN f(\IF true \THEN t \ELSE t) \ELSE 0",
        ENDS,
        _EVEN + r" \\ T ::= c \ldata Even \rdata \end{zed} \begin{axdef} odd : T \fun \nat \where "
        r"\forall n : \nat @ odd(c~n) = n \mod 2 \end{axdef} \begin{zed} one == 1",
    ),
    "z: a second axiom that recurs": z(
        r"f : \nat \fun \nat",
        r"\forall n : \nat @ f~n = 0 \\ \forall n : \nat | n = 3 @ f~n = f(n + 0)",
        LOOPS,
    ),
    "z: a count that steps over zero": z(
        r"f : \num \fun \num",
        r"\forall n : \num @ f~n = \IF n = 0 \THEN 0 \ELSE f(n - 2)",
        LOOPS,
    ),
    "z: a recursion on sequences": z(
        r"f : \seq \nat \fun \nat",
        r"\forall s : \seq \nat @ f~s = \IF s = \langle \rangle \THEN 0 \ELSE f(tail~s)",
        ENDS,
    ),
    "z: a signature that is refused": z(
        r"f : G \fun G", r"\forall g : G @ f~g = f(f~g)", LOOPS, "[G]"
    ),
    "z: an axiom that is refused": z(
        r"f : \nat \fun \nat", r"\forall n : \nat @ f~n = f(n + 0) + \# (\id \{ n \})", LOOPS
    ),
}
