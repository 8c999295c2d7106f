import ast

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maa_harness.faults.catalogue.fault import Fault
from maa_harness.faults.measure import measure_vectors
from maa_harness.faults.mutants.equivalence import why_equivalent
from maa_harness.faults.mutants.mutation import mutations
from maa_harness.vectors import load_parameters, shipped_vectors
from maa_harness.vectors.reference import Prelude, Reference

words = st.sampled_from([0, 1, 0x7FFFFFFF, 0xFFFFFFFE, 0xFFFFFFFF]) | st.integers(0, 0xFFFFFFFF)


def test_the_derived_vectors_catch_every_fault_and_every_mutant_that_differs():
    measure = measure_vectors(shipped_vectors())
    assert [
        catch.description for catch in measure.catches if not catch.derived and not catch.equivalent
    ] == []
    for tally in (measure.tally("fault"), measure.tally("mutant")):
        assert 0 < tally.published < tally.derived
    groups = {catch.group for catch in measure.catches if catch.kind == "mutant"}
    assert groups == {"operator", "constant", "comparison", "statement"}


def equivalent_changes(source):
    module = ast.parse(source)
    names = {node.name for node in module.body}
    return [m.change for m in mutations(module, names) if why_equivalent(module, m, names)]


@pytest.mark.parametrize(
    ("source", "changes"),
    [
        ("def f(x: int, y: int): return x << 32 | y", ["`x << 32 | y` made `x << 32 ^ y`"]),
        ("def f(x: int): return x > 123456789", []),
        ("def f(x: int): return unknown(x + 0)", []),
        # Equal on words, but a second turn of the loop gets more than a word.
        (
            "def f(x: int, ms):\n for m in ms:\n  x = x << 1 | x >> 32\n return x",
            [],
        ),
        (
            "def g(x: int): return x ^ 1\ndef f(x: int): return g(x << 1)",
            ["`x ^ 1` made `x | 1`", "`x ^ 1` made `x + 1`"],
        ),
    ],
)
def test_only_equivalent_mutants_are_shown_equivalent(source, changes):
    assert equivalent_changes(source) == changes


@given(st.builds(Prelude, *[words] * 6), st.lists(words, max_size=4))
def test_the_quick_steps_of_a_fault_are_those_of_the_reference(start, blocks):
    parameters = load_parameters()
    assert Fault(parameters).run(start, blocks) == Reference(parameters).run(start, blocks)
