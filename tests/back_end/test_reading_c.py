"""What the C front end reads must be what the C compiler makes of the same text."""

import contextlib
import random
import subprocess

import pytest

from maa_harness.compiler.back import c
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.front import languages
from maa_harness.compiler.front.c import operators

FUNCTION = 'function F{0} (X, Y : Nat) : Nat is !implementedby "F{0}" !external null end function\n'
POINTS = [(0, 0), (1, 2**32 - 1), (2**31, 2**31), (0x89ABCDEF, 0x7654321), (255, 33)]


def load(folder, texts, before=""):
    """Each text defines F, which is given a name of its own."""
    declared = "".join(map(FUNCTION.format, range(len(texts))))
    (folder / "M.lnt").write_text(f"module M is !nat_bits 32\n{declared}end module")
    renamed = (text.replace("F(", f"F{index}(") for index, text in enumerate(texts))
    (folder / "M.fnt").write_text("\n".join([before, *renamed]))
    program = languages.load(folder / "M.lnt").program
    return program, [function for function in program.functions if function.written_in_c]


def run(program, calls, **options):
    names = {function: function.name for function, _ in calls}
    lines = "".join(f'x{names[f]}({a}u, {b}u, &y); printf("%u ", y);\n' for f, (a, b) in calls)
    built = c.build(
        program,
        None,
        exports={f"x{name}": function for function, name in names.items()},
        driver={"driver.c": f"int spec_main(int n, char **v) {{ unsigned y; {lines} return 0; }}"},
        **options,
    )
    return list(map(int, subprocess.run([built], capture_output=True, check=True).stdout.split()))


def assert_read_rightly(program, functions, points, **options):
    read = {}
    for function in functions:
        for point in points:
            with contextlib.suppress(RunError):  # C is undefined there.
                (read[function, point],) = Machine().run(function, point)
    assert run(program, list(read), optimise=False) == list(read.values())
    assert run(program, list(read), **options) == list(read.values())
    return len(read)


def test_c_is_read_as_it_runs(tmp_path):
    texts = [
        "#define F(a, b) ((a) * (b) + 010)",
        "unsigned F(a, b) unsigned a; unsigned b; { return a - b > a ? ~a : -b; }",
        """unsigned F(unsigned a, unsigned b) { unsigned n = 0;
           while (a) { if (a & 1) n += b; a >>= 1; if (n == 7) break; } return n; }""",
        """static const unsigned char T[] = {3, 200, 5, 7};
           static void put (unsigned *p, int n) { *p += n; }
           unsigned F(unsigned a, unsigned b) { int i = 0;
           do put (&a, T[(b + i) % 4]); while (++i < 3); return a; }""",
        """unsigned F(unsigned a, unsigned b) { switch (a % 4) { case 0: b++; case 1: b ^= 9;
           break; default: return (uint64_t) a * b >> 32; } return b + sizeof (short); }""",
    ]
    program, functions = load(tmp_path, texts)
    assert [function.unread_because for function in functions] == [None] * len(texts)
    assert assert_read_rightly(program, functions, POINTS) == len(texts) * len(POINTS)


def test_c_with_a_side_effect_is_left_as_it_is(tmp_path):
    texts = [
        "unsigned F(unsigned a, unsigned b) { static unsigned calls; return a + b + calls++; }",
        "unsigned calls; unsigned F(unsigned a, unsigned b) { return a + b + calls++; }",
        "int n; int next (void) { return n++; }\n#define F(a, b) ((a) + (b) + next ())",
    ]
    program, functions = load(tmp_path, texts)
    assert all(function.external and function.unread_because for function in functions)
    assert run(program, [(f, (5, 5)) for f in functions for _ in range(3)]) == [10, 11, 12] * 3


def test_a_misreading_is_caught_by_the_run_beside_the_compiler(tmp_path, monkeypatch):
    monkeypatch.setenv("MAA_CACHE", str(tmp_path / "cache"))
    monkeypatch.setitem(operators._BITWISE, "|", operators._BITWISE["^"])
    texts = [
        "unsigned F(unsigned a, unsigned b) { return a | b; }",
        # Only the solver finds a way to these.
        "unsigned F(unsigned a, unsigned b) { if (a * 3 == 77777 && b > 9) a |= a; return a; }",
        "unsigned F(unsigned a, unsigned b) { return (a == 123456789) * (b | b | 1 | 1); }",
        "unsigned F(unsigned a, unsigned b) { int t[9] = {0}; t[7] = 1 | 1; return t[a-999]; }",
        "unsigned F(unsigned a, unsigned b) { return a == 123456789 ? a ^ b : a & b; }",
    ]
    _, (*misread, right) = load(tmp_path, texts)
    assert all(it.external and "but the C gives" in it.unread_because for it in misread)
    assert right.read_from_c


def test_an_input_is_found_for_a_branch_on_a_record_or_a_list(tmp_path):
    (tmp_path / "M.lnt").write_text(
        """module M (OCTET) is
        type Word is !implementedby "WORD" Join (A, B, C : Octet) !implementedby "JOIN" end type
        type L is !implementedby "LIST" End, More (Rest : L) !implementedby "MORE" end type
        function F (W : Word) : Word is !implementedby "F" !external null end function
        function G (X : L) : L is !implementedby "G" !external null end function end module"""
    )
    (tmp_path / "M.fnt").write_text(
        """#define BIT(n) CAESAR_ADT_GET_##n##_ADT_OCT (o) << n
        static int number (ADT_OCTET o) { return BIT (1) | BIT (2) | BIT (3) | BIT (4) | BIT (5); }
        #define PART(n) number (CAESAR_ADT_GET_##n##_JOIN (w))
        WORD F (WORD w) { ADT_OCTET o = CAESAR_ADT_GET_1_JOIN (w);
          return PART (1) == 6 && PART (2) == 10 && PART (3) == 22 ? JOIN (o, o, o) : w; }
        LIST G (LIST x) { return MORE (MORE (x)); }"""
    )
    functions = languages.load(tmp_path / "M.lnt").program.functions
    assert [it.unread_because for it in functions if it.written_in_c] == [None, None]


def test_the_users_macros_stay_out_of_the_specifications_own_code(maa, tmp_path):
    (tmp_path / "M.lnt").write_text(
        """module M is !nat_bits 32 type L is list of Nat end type
        function F (X : Nat) : Nat is !implementedby "F" !external null end function
        function G (X : Nat) : L is return {F (X) + 1} end function end module"""
    )
    (tmp_path / "M.tnt").write_text("#define return return 0 ? 0 :\n#define f0 f0, unused\n")
    (tmp_path / "M.fnt").write_text("#define F(x) (x)\n#define v_X 5\n#define fn_G(x) 0")
    assert maa("spec", "eval", tmp_path / "M.lnt", "G (1)").stdout.lower() == "cons(2, nil)\n"


HABITS = """
#define MAX(p, q) ((p) > (q) ? (p) : (q))
#define TWICE(p) ((p) ^ (p) >> 1)
#define SUM(p, q) p + q
#define SWAP(p, q) do { unsigned kept = p; p = q; q = kept; } while (0)
static const signed char TABLE[4] = {3, -100, 200};
static unsigned take(unsigned *p) { unsigned low = *p & 15; *p >>= 4; return low; }
static short join(unsigned char p, long long q) { return p << 3 ^ q; }
static unsigned old(p) unsigned short p; { return p + 1; }
"""
TYPES = ["unsigned char", "signed char", "short", "int", "unsigned", "long", "uint64_t", "_Bool"]
VARIABLES = ["a", "b", "c", "d", "t[0]", "t[1]", "t[b & 1]"]
LEAVES = [*VARIABLES, "1", "0x80000000", "255u", "-3", "017", "4294967296", "'a'", "sizeof c"]
# e is an expression, v a variable, t a type and s a statement.
EXPRESSIONS = [
    *(f"({{e}} {it} {{e}})" for it in ("&", "|", "^", "<", ">=", "==", "&&", "||", ",", "+", "-")),
    *("(({t}) {e})", "({e} * (uint64_t) {e})", "({e} >> 3)", "({e} << ({e} & 7))", "({e} / 7)"),
    *(
        "({e} % -5)",
        "({e} ? {e} : ~{e})",
        "(!{e})",
        "(- {e})",
        "{e} + 1 ^ {e} < {e}",
        "sizeof({e})",
    ),
    *(
        "({v}++)",
        "(--{v})",
        "({v} = {e})",
        "({v} ^= {e})",
        "take(&a)",
        "join({e}, {e})",
        "old({e})",
    ),
    *("MAX({e}, {e})", "TWICE({e})", "SUM({e}, {e}) * 2u", "TABLE[({e}) & 3]"),
]
STATEMENTS = [
    *["h = h * 31 + ({e});"] * 4,
    *("{v} += {e};", "{v} >>= 1;", "SWAP({v}, {v});", "if ({e}) {{ {s} }} else {{ {s} }}"),
    "{{ {t} c = {e}; {s} }}",
    "for (int i = 0; i < 3; i++) {{ if ({e}) continue; {s} }}",
    "switch (({e}) & 3) {{ case 0: {s} case 1: {s} break; default: {s} }}",
]


def random_function(chance):
    def written(kind, depth):
        forms = {"e": EXPRESSIONS if depth else LEAVES, "s": STATEMENTS[: None if depth > 2 else 6]}
        form = chance.choice({**forms, "v": VARIABLES, "t": TYPES}[kind])

        class Parts(dict):
            def __missing__(self, part):
                return written(part, min(depth - 1, 2) if part == "s" else chance.randrange(depth))

        return form.format_map(Parts())

    body = " ".join(written("s", 3) for _ in range(3))
    return f"""unsigned F(unsigned a, unsigned b) {{
        {chance.choice(TYPES)} c = a, t[2] = {{b, 7}}; {chance.choice(TYPES)} d = b;
        uint64_t h = 0; {body}
        h += a + 3u * b + 5u * c + 7u * d + 11u * t[0] + 13u * t[1]; return h ^ h >> 32; }}"""


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.thorough) for n in (1, 2))]
)
def test_random_c_is_read_rightly_or_declined(tmp_path, seed):
    chance = random.Random(seed)
    texts = [random_function(chance) for _ in range(40 if seed else 12)]
    program, functions = load(tmp_path, texts, HABITS)
    for text, function in zip(texts, functions, strict=True):
        reason = function.unread_because or ""
        assert "the C gives" not in reason and "parsed" not in reason, text
    read = [function for function in functions if function.read_from_c]
    points = [*POINTS, *((chance.getrandbits(32), chance.getrandbits(9)) for _ in range(10))]
    assert len(read) > len(texts) // 3
    assert assert_read_rightly(program, read, points, recognise=False) > len(read)
