"""Random Z expressions agree with a model of the toolkit, in which a sequence is a set of pairs."""

import pytest
from tests.models.z_toolkit import PRELUDE, samples

from maa_harness.system.errors import InputError


def disagreements(load_text, evaluate, true, undefined):
    specification = load_text("prelude.tex", PRELUDE)

    def outcome(term):
        try:
            return evaluate(specification, term)
        except InputError as error:
            is_mistake = "expected" in str(error) or "not supported" in str(error)
            return str(error) if is_mistake or term in true else "undefined"

    expected = dict.fromkeys(true, "true") | dict.fromkeys(undefined, "undefined")
    return {term: found for term in expected if (found := outcome(term)) != expected[term]}


@pytest.mark.parametrize(
    ("seed", "count"), [(1, 150), pytest.param(2, 800, marks=pytest.mark.thorough)]
)
def test_values_and_failures_agree_with_the_model(load_text, evaluate, seed, count):
    true, undefined = samples(seed, count)
    assert len(undefined) > count / 50
    assert disagreements(load_text, evaluate, true, undefined) == {}


@pytest.mark.thorough
def test_so_do_they_in_c(maa, tmp_path):
    true, _ = samples(3, 30)
    path = tmp_path / "claims.tex"
    path.write_text(PRELUDE + "".join(rf"\begin{{zed}} {each} \end{{zed}}" + "\n" for each in true))
    done = maa("spec", "run", path)
    assert done.stdout.split() == ["true"] * len(true), done.stderr
