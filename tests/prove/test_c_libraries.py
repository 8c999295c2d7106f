"""A C function is proved only as it is built, and only if the adapter answers from it."""

import pytest

from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.prove.c_text import CText
from maa_harness.prove.program_operations import Declined
from maa_harness.subjects.resolve import resolve

CYC = "uint32_t maa_cyc(uint32_t x)\n{"
CALL = "one(maa_cyc(in[0]))"
WRONG = "(x << 1 | x >> 31) ^ (x == 77777)"


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.thorough)


@pytest.mark.parametrize(
    ("file", "old", "new", "reason"),
    [
        ("operations.h", CALL, "one(in[0] << 1 | in[0] >> 31)", "does not answer"),
        ("maa.c", CYC, f"#pragma weak maa_cyc\n{CYC}", "#pragma weak"),
        (
            "adapter.c",
            "int main(",
            "void *memset(void *p, int c, size_t n) {}\nint main(",
            "memset",
        ),
        slow("maa.c", CYC, f"uint32_t cyc(uint32_t x) {{ return {WRONG}; }}\n{CYC}", "both"),
        slow("maa.c", CYC, f"__attribute__((weak)) {CYC}", "attribute `weak`"),
        slow(
            "maa.h",
            "uint32_t maa_mul1(",
            "#ifdef _POSIX_C_SOURCE\n#define maa_cyc(x) (x * 3 == 7 ? 0 : maa_cyc(x))\n#endif\n"
            "uint32_t maa_mul1(",
            "macro",
        ),
    ],
)
def test_a_function_that_may_not_be_the_one_that_answers_is_declined(
    altered, file, old, new, reason
):
    with pytest.raises(Declined, match=reason):
        CText(resolve(str(altered("c", file, old, new)))).function("cyc")


@pytest.mark.thorough
def test_the_unit_is_read_with_the_engines_flags_and_headers(altered):
    built = (
        "defined __OPTIMIZE__ && defined __STRICT_ANSI__ && !defined _GNU_SOURCE && !defined EOF"
    )
    folder = altered("c", "maa.c", CYC, f"{CYC}\n#if {built}\nreturn 5;\n#endif")
    assert Machine().call(CText(resolve(str(folder))).function("cyc"), (1,)) == (5,)
