"""The reference, and the formulas of contracts."""

import struct

import pytest

from maa_harness.binding.driver_file import Contract
from maa_harness.binding.signatures import PRIMITIVES, bits_of
from maa_harness.binding.terms import parse_term
from maa_harness.compiler.back.smt.terms import variable
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import BUILT_IN, CompileError
from maa_harness.prove import reference
from maa_harness.prove.contracts import StatedFormula
from maa_harness.prove.refute.samples import samples
from maa_harness.vectors import shipped_vectors


def test_the_reference_gives_every_shipped_value_of_a_primitive():
    vectors = shipped_vectors()
    definitions = reference.definitions(vectors.parameters)
    checks = [c for case in vectors.cases for c in case.checks if c.operation in PRIMITIVES]
    assert {check.operation for check in checks} == set(definitions)
    for check in checks:
        assert check.matches(definitions[check.operation](check.inputs)), check


@with_deep_stack
def mac_by_the_equations(parameters, check):
    data = check.message.data + bytes(-len(check.message.data) % 4)
    return reference.mac(parameters, check.inputs, struct.unpack(f">{len(data) // 4}I", data))


def test_the_equations_of_the_mode_of_operation_give_the_shipped_macs():
    vectors = shipped_vectors()
    checks = [c for case in vectors.cases for c in case.checks if c.operation == "mac"]
    by_length = {c.blocks: c for c in checks if c.expected and c.blocks <= 1100 and c.message.data}
    assert {1, 255, 256, 257, 512, 513} <= by_length.keys()
    for check in by_length.values():
        assert check.matches((mac_by_the_equations(vectors.parameters, check),)), check


def test_congruence_tells_the_two_multiplications_apart():
    x, y = 0xFFFFFFF0, 0xFFFFFFF1
    assert reference.is_congruent(reference.mul1(x, y), x, y, deficit=1) == 1
    assert reference.is_congruent(reference.mul1(x, y), x, y, deficit=2) == 0


def formula(text):
    return StatedFormula(Contract(parse_term("f(X, Y)", BUILT_IN), text, BUILT_IN))


def test_a_formula_means_what_python_means_by_it():
    text = "(X - Y) // 3 + (X - Y) % 2**3 * (X if X >= Y else -Y) + (X != 2)"
    for x, y in samples([(0, 9), (0, 9)], 100):
        expected = (x - y) // 3 + (x - y) % 8 * (x if x >= y else -y) + (x != 2)
        assert formula(text).value([x, y]) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("X +", "not a formula"),
        ("X + Z", "'Z' is not a parameter"),
        ("abs(X)", "a formula may use"),
        ("X ** Y", "expected a plain number"),
        ("9**999999999", "from 0 to 512"),
        ("X // Y", "a divisor must always be positive"),
        ("X + " * 30_000 + "X", "at most 100,000 characters"),
    ],
    ids=lambda text: text[:12],
)
def test_a_formula_is_only_arithmetic(text, cause):
    with pytest.raises(CompileError, match=cause):
        formula(text).value([variable("X", 0, 9), variable("Y", 0, 9)])


def test_samples_hold_both_ends_and_stay_in_range():
    ranges = [(0, 2 ** bits_of(name) - 1) for name in PRIMITIVES["expand"].inputs]
    found = samples(ranges, 50)
    assert len(set(found)) == 50
    assert {(0, 0, 0), (2**32 - 1, 2**32 - 1, 255)} <= set(found)
    assert all(p <= 255 for _, _, p in found)
