"""Random programs with numbers, loops, recursion and lists give the same answers in LNT and VDM-SL,
optimised and plain, as in Python."""

import random
import subprocess

import pytest

from maa_harness.compiler.back import c
from maa_harness.compiler.front import languages
from maa_harness.compiler.passes.optimiser import optimise

SAMPLES = 12
# Each form, in LNT, VDM-SL and Python.
LNT, VDM, PYTHON = range(3)
FORMS = {
    "+": [
        "((({} mod 4096) + ({} mod 4096)) mod 4096)",
        "(({} + {}) mod 4096)",
        "(({} + {}) % 4096)",
    ],
    "*": [
        "((({} mod 4096) * ({} mod 4096)) mod 4096)",
        "(({} * {}) mod 4096)",
        "(({} * {}) % 4096)",
    ],
    "-": [
        "(((({} mod 4096) + 4096) - ({} mod 4096)) mod 4096)",
        "(({} - {}) mod 4096)",
        "(({} - {}) % 4096)",
    ],
    "div": ["({} div {})", "({} div {})", "({} // {})"],
    "mod": ["({} mod {})", "({} mod {})", "({} % {})"],
    "<": ["{} < {}"] * 3,
    "nil": ["NIL", "[]", "[]"],
    "cons": ["CONS ({}, {})", "([{}] ^ {})", "([{}] + {})"],
    "hd": ["head ({})", "(hd {})", "{}[0]"],
    "tl": ["tail ({})", "(tl {})", "{}[1:]"],
    "empty": ["empty ({})", "{} = []", "{} == []"],
}
SORTS = {"A": ["Nat", "W"], "B": ["Nat", "W"], "L": ["Ws", "seq of W"], "M": ["Ws", "seq of W"]}
BRANCH = [
    "function {f} ({typed}) : {sort} is if {0} then return {1} else return {2} end if end function",
    "{f}({typed}) r : {sort} == if {0} then {1} else {2};",
    "def {f}({names}): return {1} if {0} else {2}",
]
LOOP = [
    "function {f} ({typed}) : Nat is var X, I : Nat in X := A; "
    "for I := 0 while I < {0} by I := I + 1 loop X := {1} end loop; return X end var end function",
    "operations pure {f} : W * W ==> W {f}(A, B) == (dcl X : W := A, I : W := 0; "
    "while I < {0} do (X := {1}; I := I + 1); return X); functions",
    "def {f}({names}):\n X = A\n for I in range({0}): X = {1}\n return X",
]
WHOLE = [
    "module RANDOM is !nat_bits 32\n"
    'type Ws is list of Nat with "empty", "head", "tail" end type\n{0}\n'
    "process MAIN [PRINT : any] is var I : Nat in "
    "for I := 0 while I < {2} by I := I + 1 loop PRINT ({1}) end loop end var; stop end process\n"
    "end module",
    "types W = nat inv w == w < 4096\nfunctions\n{0}\n"
    "Main : () -> seq of W Main() == conc [[{1}] | I in set {{0, ..., {2} - 1}}]",
    "{0}\nprinted = [x for I in range({2}) for x in [{1}]]",
]
HEAD, TAIL, EMPTY = ("hd", "L"), ("tl", "L"), ("empty", "L")


class Program:
    """A function calls only earlier ones, or itself on less, so all of them end."""

    def __init__(self, seed):
        self.random, self.functions, self.callable = random.Random(seed), [], []
        kinds = [self.choice, self.loop, self.digits, self.counted, self.both_digits] * 2
        for kind in self.random.sample(kinds, len(kinds)):
            name = f"f{len(self.functions)}"
            self.functions.append((name, "AB", "A", *kind(name)))
            self.callable.append(name)
        self.printed = [(name, self.argument(), self.argument()) for name in self.callable]
        self.add_lists()

    def argument(self):
        return "+", ("*", "I", self.random.randrange(4096)), self.random.choice([0, 1, 4095])

    def number(self, leaves, depth=2, calls=True):
        if depth == 0:
            return self.random.choice([*leaves * 3, 1, 2, 64, self.random.randrange(4096)])
        form = self.random.choice(["+", "+", "*", "-", "div", "mod", *self.callable[:3] * calls])
        left, right = (self.number(leaves, depth - 1, calls=False) for _ in range(2))
        return form, left, self.random.choice([2, 3, 16, 64]) if form in ("div", "mod") else right

    def choice(self, _):
        a, b, c, d = (self.number(["A", "B"]) for _ in range(4))
        return BRANCH, ("<", a, b), c, d

    def loop(self, _):
        return LOOP, self.random.choice([3, 12, ("mod", "B", 5)]), self.number(["X", "I", "B"])

    def digits(self, name):
        base = self.random.choice([4, 16])
        rest = ("*", (name, ("div", "A", base), "B"), self.random.choice([1, base]))
        return BRANCH, ("<", "A", 1), "B", ("+", self.number([("mod", "A", base), "B"], 1), rest)

    def both_digits(self, name):
        """Logic bit by bit, which the optimiser should find."""
        bit = ("mod", (self.random.choice("+*-"), ("mod", "A", 2), ("mod", "B", 2)), 2)
        rest = ("*", (name, ("div", "A", 2), ("div", "B", 2)), 2)
        return BRANCH, ("<", "A", 1), self.random.choice([0, "B"]), ("+", bit, rest)

    def counted(self, name):
        return BRANCH, ("<", "A", 1), "B", (name, ("div", "A", 8), self.number(["A", "B"]))

    def add_lists(self):
        """The usual helpers, of which some are slightly off, and random compositions of them."""

        def element():
            return self.random.choice([HEAD, HEAD, ("+", HEAD, 1)])

        none, fewer, nil = ("<", "A", 1), ("-", "A", 1), ("nil",)
        mapped, made = self.number([HEAD, "A"]), ("+", ("*", "A", 1237), "B")
        self.functions += [
            (name, parameters, sort, BRANCH, *parts)
            for name, parameters, sort, *parts in [
                ("made", "AB", "L", none, nil, ("cons", made, ("made", fewer, "B"))),
                ("glue", "LM", "L", EMPTY, "M", ("cons", element(), ("glue", TAIL, "M"))),
                ("turn", "LM", "L", EMPTY, "M", ("turn", TAIL, ("cons", element(), "M"))),
                ("each", "LA", "L", EMPTY, nil, ("cons", mapped, ("each", TAIL, "A"))),
                ("size", "LA", "A", EMPTY, "A", ("+", ("size", TAIL, "A"), 1)),
                ("skip", "LA", "L", none, "L", ("skip", TAIL, fewer)),
                ("keep", "LA", "L", none, nil, ("cons", element(), ("keep", TAIL, fewer))),
                ("fold", "LA", "A", EMPTY, "A", ("fold", TAIL, ("+", ("*", "A", 31), HEAD))),
            ]
        ]
        self.printed += [("fold", self.list(3), 7) for _ in range(8)]

    def list(self, depth):
        if depth == 0:
            return "made", ("mod", self.argument(), 9), self.argument()
        name, inner = (
            self.random.choice(["glue", "turn", "each", "skip", "keep"]),
            self.list(depth - 1),
        )
        if name in ("glue", "turn"):
            return name, inner, self.random.choice([("nil",), self.list(depth - 1)])
        return name, inner, ("div", ("size", inner, 0), self.random.choice([1, 2, 3]))

    def text(self, language):
        def show(term):
            if not isinstance(term, tuple):
                return str(term)
            forms = FORMS.get(term[0], [term[0] + "({}, {})"] * 3)
            return forms[language].format(*map(show, term[1:]))

        definitions = [
            forms[language].format(
                *map(show, parts),
                f=name,
                names=", ".join(parameters),
                typed=", ".join(f"{x} : {SORTS[x][language % 2]}" for x in parameters),
                sort=SORTS[sort][language % 2],
            )
            for name, parameters, sort, forms, *parts in self.functions
        ]
        printed = ("); PRINT (" if language == LNT else ", ").join(map(show, self.printed))
        return WHOLE[language].format("\n".join(definitions), printed, SAMPLES)


@pytest.mark.parametrize(("language", "file"), [(LNT, "RANDOM.lnt"), (VDM, "random.vdmsl")])
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.thorough) for seed in range(1, 4))]
)
def test_optimisation_changes_no_answer(tmp_path, language, file, seed):
    made, python = Program(seed), {}
    exec(made.text(PYTHON), python)
    (tmp_path / file).write_text(made.text(language))
    program = languages.load(tmp_path / file).program
    assert len(optimise([program.main]).shortcuts) >= 3
    for optimised in (True, False):
        built = c.build(program, program.main, optimise=optimised)
        done = subprocess.run([built], capture_output=True, text=True, check=True)
        assert list(map(int, done.stdout.split())) == python["printed"]
