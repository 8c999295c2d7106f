"""The optimiser leaves alone what rests on arithmetic that it could not recognise."""

from maa_harness.compiler.front.languages import load
from maa_harness.compiler.passes import arithmetic
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.generate.resolve import resolve


def test_callers_of_a_broken_multiplier_are_not_tried(tmp_path, monkeypatch):
    text = resolve("rec").main_file().read_text()
    (path := tmp_path / "broken.rec").write_text(
        text.replace("notBit(bit1) -> bit0", "notBit(bit1) -> bit1")
    )
    tried, find_shortcut = [], arithmetic.find_shortcut

    def noting(function, *others):
        tried.append(function.name)
        return find_shortcut(function, *others)

    monkeypatch.setattr(arithmetic, "find_shortcut", noting)
    optimise(each for each in load(path).program.functions if each.name == "MUL1")
    assert "mulOctet" in tried and "MUL1" not in tried
