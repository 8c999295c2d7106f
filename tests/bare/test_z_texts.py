"""Two more ways of writing the MAA in Z, each judged from the file alone."""

import json
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parent / "samples"
QUICK = ("--id", "table*", "--id", "make-message-*", "--id", "limit-empty")


def verdict(done):
    (found,) = json.loads(done.stdout)["implementations"]
    return found["verdict"], found["complete"]


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["restrictions.tex", "operations.tex"])
def test_it_passes(maa, name):
    assert verdict(maa("check", SAMPLES / name, "--json", *QUICK)) == ("passes", True)
