"""Memory is reclaimed, and what is still in use is not."""

from pathlib import Path

import pytest

TEXT = Path(__file__).with_name("HEAP.lnt")


@pytest.fixture
def evaluate(maa):
    return lambda term: maa("spec", "eval", TEXT, term, env={"SPEC_HEAP_MB": "16"})


def test_garbage_many_times_the_heap_is_reclaimed(evaluate):
    assert evaluate("Churn (1000000)").stdout.strip() == "999936"


def test_old_and_young_values_survive_collections(evaluate):
    assert evaluate("Keep (40)").stdout.strip() == str(2 * (2**15 - 1))


def test_a_heap_that_is_really_full_says_so(evaluate):
    assert "out of memory after 16 MiB" in evaluate("Sum (Bush (22, 0))").stderr
