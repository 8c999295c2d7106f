"""Bit-by-bit specifications become word operations, whatever they compute and are called."""

import binascii
import random
import re
import shutil
from pathlib import Path

import pytest

from maa_harness.compiler.back import c
from maa_harness.compiler.back.smt import bits, logic, rewriting, terms
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.core.expressions import Primitive
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.front import languages
from maa_harness.compiler.passes.guesses import guesses
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.subjects.resolve import resolve

CRC = Path(__file__).with_name("crc.lnt")


def bodies(path, **options):
    """The C of each of the user's functions, in order, with every name made anonymous."""
    program = languages.load(path).program
    own = [f for f in program.functions if f.origin is Origin.USER and not f.written_in_c]
    exports = {f"export{index}": function for index, function in enumerate(own)}
    text = c.sources(program, None, exports=exports, **options)[c.MAIN_FILE]
    found = {}
    for index, function in enumerate(own):
        name = re.search(rf"void export{index}\(.*\n.*?(fn_\w+)", text)[1]
        body = re.search(rf"^\S.* {name}\(.*{{\n((?:.+\n)*?)}}", text, re.MULTILINE)[1]
        body = re.sub(r'"[^"]*"', '""', body)
        found[function] = re.sub(r"\b(v|t|fn|start|after|tag|node\d|new|compute)_\w+", r"\1", body)
    return found


def operators_in(path, name):
    """Those of the function's shortcut, but for conversions."""
    function = next(each for each in languages.load(path).program.functions if each.name == name)
    nodes = walk(optimise([function]).shortcuts[function].body)
    names = [node.operator.name for node in nodes if isinstance(node, Primitive)]
    return sorted(each for each in names if each != "CONVERT" and "ORDINAL" not in each)


def renamed(path, folder):
    """A copy in which every type, function and variable of the module has another name."""
    program = languages.load(path).program
    own = [d for d in [*program.sorts, *program.functions] if d.origin is Origin.USER]
    names = {d.name.lower() for d in own} | {
        p.name.lower() for f in own for p in getattr(f, "parameters", ())
    }
    names -= {"main", "and", "or", "xor", "not"}
    for beside in path.parent.glob("*.fnt"):
        shutil.copy(beside, folder)
    new = {name: f"Other{index}" for index, name in enumerate(sorted(names))}
    word = r'"[^"]*"|\.B\d|\w+'
    text = re.sub(word, lambda found: new.get(found[0].lower(), found[0]), path.read_text())
    copy = folder / path.name
    copy.write_text(text)
    return copy


@pytest.mark.parametrize("flag", ["--optimise", "--no-optimise"])
def test_the_crc_is_right(maa, flag):
    printed = maa("spec", "run", CRC, flag).stdout
    assert int("".join(re.findall("[01]", printed)), 2) == binascii.crc_hqx(b"123456789", 0)


def test_bitwise_logic_is_one_operation():
    assert operators_in(CRC, "Mix") == ["BIT_XOR"]


@pytest.mark.parametrize(
    ("options", "calls"), [({}, 0), ({"optimise": False}, 2), ({"recognise": False}, 2)]
)
def test_only_an_optimised_build_departs_from_the_text(options, calls):
    (body,) = (text for each, text in bodies(CRC, **options).items() if each.name == "Mix")
    assert body.count("fn(") == calls


def test_a_crc_step_is_a_shift_and_a_feedback_bit():
    assert operators_in(CRC, "Advance") == ["BIT_AND", "BIT_XOR", "DIVIDE", "MULTIPLY"]


def test_a_rotation_of_32_bits_is_two_shifts():
    found = operators_in(resolve("lnt").main_file(), "CYC")
    assert found == ["ADD", "BIT_AND", "DIVIDE", "MULTIPLY"]


@pytest.mark.parametrize("seed", range(8))
def test_logic_on_shifted_words_is_guessed_from_its_bits(seed):
    chance, inputs = random.Random(seed), [terms.variable(name, 0, 2**24 - 1) for name in "xyz"]
    (x, i), (y, j), (z, k) = [(chance.choice(inputs), chance.randrange(24)) for _ in range(3)]
    word = 0
    for n in reversed(range(24)):
        a, b, c = (bits.extract(w, (n + by) % 24, 1) for w, by in ((x, i), (y, j), (z, k)))
        word = bits.join(word, logic.choose(a, b, logic.negate(c)), 1)
    guess = next(guesses(word, 0))
    assert rewriting.size(guess) < rewriting.size(word) / 3
    assert Prover().equal("lanes", word, guess)


@pytest.mark.parametrize("subject", ["crc", "lnt"])
def test_names_make_no_difference(subject, tmp_path):
    path = CRC if subject == "crc" else resolve("lnt").main_file()
    before, after = bodies(path), bodies(renamed(path, tmp_path))
    kept = {f.name for f in before} & {f.name for f in after}
    assert {name.strip("_").lower() for name in kept} <= {"main", "and", "or", "xor", "not"}
    assert list(before.values()) == list(after.values())
