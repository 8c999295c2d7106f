"""The reader is exact even on an input to which no sample or branch leads."""

import contextlib
import re
import subprocess
from pathlib import Path

import pytest

from maa_harness.compiler.back import c
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.front import languages

RARE = 0x3C6EF372
MODULE = """module M is !nat_bits 32
type Colour is !implementedby "COLOUR" Red, Green !implementedby "GREEN" end type
type Pair is !implementedby "PAIR" Two (A, B : Colour) !implementedby "TWO" end type
function Half (X : Nat) : Nat is !implementedby "HALF" return X div 2 end function
{}
end module"""
FUNCTION = 'function F{0} (X : Nat) : Nat is !implementedby "F{0}" !external null end function\n'
HIT = f"#define HIT(x) ((unsigned) (((uint64_t) ((x) ^ {RARE}u) - 1) >> 63))\n"
_, *PARTS = re.split(
    r"(?m)^== (\w+): (.*)\n", Path(__file__).with_name("rare_inputs.txt").read_text()
)
TEXTS = list(zip(PARTS[::3], PARTS[1::3], PARTS[2::3], strict=True))
# These decline their whole file, or change its macros. The others can share one.
ALONE = re.compile(r"#|asm|\[\[|constructor|<%|R\"|int ffsimax|inline|__COUNTER__")
OWN_NAMES = re.compile(r"(?<!\.)\b(g|h|k|t|put|pass|two|other|S|T)\b")


def load(folder, texts):
    lines = [HIT]
    for index, text in enumerate(texts):
        lines.append(OWN_NAMES.sub(rf"\1_{index}", text))
        lines.append(f"unsigned F{index} (unsigned x) {{ return x + HIT (x) * g_{index} (x); }}\n")
    (folder / "M.lnt").write_text(MODULE.format("".join(map(FUNCTION.format, range(len(texts))))))
    (folder / "M.fnt").write_text("".join(lines))
    program = languages.load(folder / "M.lnt").program
    return program, [function for function in program.functions if function.written_in_c]


def compiled(program, functions, optimise):
    calls = "".join(f'f{i} ({RARE}u, &y); printf ("%u ", y);' for i in range(len(functions)))
    built = c.build(
        program,
        None,
        exports={f"f{index}": function for index, function in enumerate(functions)},
        driver={"driver.c": f"int spec_main (int n, char **v) {{ unsigned y; {calls} return 0; }}"},
        optimise=optimise,
        recognise=False,
    )
    return list(map(int, subprocess.run([built], capture_output=True, check=True).stdout.split()))


def check(folder, cases):
    program, functions = load(folder, [text for _, _, text in cases])
    values = {}
    for function in functions:
        with contextlib.suppress(RunError):
            (values[function],) = Machine().run(function, (RARE,))
    for optimise in (False, True) if values else ():
        assert compiled(program, list(values), optimise) == list(values.values())
    for (expected, title, _), function in zip(cases, functions, strict=True):
        found = "read" if function in values else "declined" if function.external else "undefined"
        assert found == expected, (title, function.unread_because)
        assert bool(function.unread_because) == function.external
        # It is the subset that must keep these out, since a run would not.
        assert "but the C gives" not in (function.unread_because or ""), title


def test_texts_that_can_share_a_file(tmp_path):
    check(tmp_path, [case for case in TEXTS if not ALONE.search(case[2])])


@pytest.mark.thorough
@pytest.mark.parametrize("case", [it for it in TEXTS if ALONE.search(it[2])], ids=lambda it: it[1])
def test_a_text_that_needs_a_file_of_its_own(tmp_path, case):
    check(tmp_path, [case])
