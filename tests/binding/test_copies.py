"""Binding adapts a copy of a program, and leaves the one that it was given."""

from maa_harness.binding.bound import bind
from maa_harness.binding.driver_file import read_driver
from maa_harness.binding.open_padding import IMPLICIT
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.compiler.front.languages import load

DRIVER = "format: 1\npreconditions: refuse\noperations:\n  mac: mac(J, K, message)\n"
RULES = """REC-SPEC Toy
SORTS
  Bit Byte Word Text
CONS
  one : -> Bit
  zero : -> Bit
  byte : Bit Bit Bit Bit Bit Bit Bit Bit -> Byte
  word : Byte Byte Byte Byte -> Word
  nil : -> Text
  more : Word Text -> Text
OPNS
  mac : Word Word Text -> Word
VARS
  J K W : Word
  T : Text
RULES
  mac(J, K, more(W, T)) -> W
END-SPEC
"""
MODEL = """functions
  Pad(m : seq of nat) r : seq of nat post len r > len m;
  mac : nat * nat * seq of nat -> nat
  mac(j, k, m) == hd Pad(m)
"""


def state_of(program):
    constructors = [it for sort in program.sorts for it in getattr(sort, "constructors", ())]
    nodes = list(walk(it for each in reachable(program.functions) for it in each.body))
    return [(each, each.index) for each in constructors], nodes


def bound_without_change(path, text):
    path.write_text(text)
    path.with_name("driver.yaml").write_text(DRIVER)
    before = state_of(program := load(path).program)
    binding = bind(program, read_driver(path.with_name("driver.yaml")))
    assert state_of(program) == before
    return binding


def test_bits_are_reordered_and_rules_completed_in_a_copy(tmp_path):
    binding = bound_without_change(tmp_path / "toy.rec", RULES)
    bit = next(sort for sort in binding.program.sorts if sort.name == "Bit")
    assert [each.name for each in bit.constructors] == ["zero", "one"]
    assert len(binding.calls["mac"][0].callee.body[-1].arms) == 2
    machine = Machine()
    message = binding.message_of([0x12345678], lambda *call: machine.run(*call)[0])
    assert machine.run(binding.answer, (1, 2, message)) == (1, 0x12345678)


def test_an_implicit_function_is_marked_in_a_copy(tmp_path):
    binding = bound_without_change(tmp_path / "toy.vdmsl", MODEL)
    pad = next(each for each in reachable([binding.answer]) if each.name == "Pad")
    assert pad.body[0].message == IMPLICIT
