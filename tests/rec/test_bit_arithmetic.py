"""The adders and multipliers of `rec`, on their own, against Python's integers."""

import itertools
import random
import subprocess

import pytest

from maa_harness.binding.lowering import from_number, to_number
from maa_harness.compiler.back import c
from maa_harness.compiler.core.expressions import Call, Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort
from maa_harness.compiler.core.statements import Return
from maa_harness.compiler.front.languages import load
from maa_harness.compiler.source import BUILT_IN
from maa_harness.subjects.resolve import resolve

NUMBER = NumberSort("number", BUILT_IN, 0, 2**64 - 1)
WIDTHS = {"Octet": 8, "Half": 16, "Block": 32}
WIDE_CASES = 30_000

# Reads "operation x y carry", and prints the result's bits as one number.
DRIVER = """
#include <stdio.h>
#include <string.h>
int spec_main(int argc, char **argv) {
    char name[16];
    unsigned long long x, y, carry;
    (void) argc, (void) argv;
    while (scanf("%15s %llu %llu %llu", name, &x, &y, &carry) == 4) {
#define TRY(f, ...) if (!strcmp(name, #f)) { \\
        f##_result_0 result; f(__VA_ARGS__, &result); \\
        printf("%llu\\n", (unsigned long long) result); }
        TRY(addOctet, x, y, carry) TRY(addHalf, x, y, carry) TRY(addBlock, x, y, carry)
        TRY(mulOctet, x, y) TRY(mulHalf, x, y) TRY(mulBlock, x, y)
    }
    return 0;
}
"""


def on_numbers(function):
    numbers = tuple(Variable("number", NUMBER) for _ in function.parameters)
    arguments = tuple(
        from_number(number, parameter.sort, BUILT_IN)
        for number, parameter in zip(numbers, function.parameters, strict=True)
    )
    body = (Return((to_number(Call(function, arguments), NUMBER, BUILT_IN),)),)
    return Function(f"{function.name}_on_numbers", BUILT_IN, numbers, (NUMBER,), body)


@pytest.fixture(scope="module")
def compute():
    program = load(resolve("rec").main_file()).program
    wanted = {verb + sort for verb in ("add", "mul") for sort in WIDTHS}
    exports = {f.name: on_numbers(f) for f in program.functions if f.name in wanted}
    executable = c.build(program, None, exports=exports, driver={"driver.c": DRIVER})

    def run(operation, cases):
        requests = "".join(f"{operation} {x} {y} {carry}\n" for x, y, carry in cases)
        output = subprocess.check_output([executable], input=requests, text=True, timeout=120)
        return list(map(int, output.split()))

    return run


def operands(width):
    """Every pair of octets; of wider words, every pair of edge values and then random ones."""
    if width == 8:
        return list(itertools.product(range(256), repeat=2))
    ones = 2**width - 1
    edges = [(2**n + step) & ones for n in range(width + 1) for step in (-1, 0)]
    choose = random.Random(width).getrandbits
    pairs = list(itertools.product([*edges, *(ones - edge for edge in edges)], repeat=2))
    return pairs + [(choose(width), choose(width)) for _ in range(WIDE_CASES)]


@pytest.mark.parametrize("sort", WIDTHS)
def test_adder(compute, sort):
    cases = [(x, y, carry) for x, y in operands(WIDTHS[sort]) for carry in (0, 1)]
    results = compute(f"add{sort}", cases)
    assert [case for case, result in zip(cases, results, strict=True) if result != sum(case)] == []


@pytest.mark.parametrize("sort", WIDTHS)
def test_multiplier(compute, sort):
    pairs = operands(WIDTHS[sort])
    results = compute(f"mul{sort}", [(x, y, 0) for x, y in pairs])
    assert [(x, y) for (x, y), result in zip(pairs, results, strict=True) if result != x * y] == []
