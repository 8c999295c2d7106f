"""Work is counted on texts that are small enough to count by hand."""

import re
import shutil
import subprocess

import pytest

from maa_harness.compiler.core.expressions import Call, Let, Variable
from maa_harness.compiler.core.statements import Return
from maa_harness.compiler.core.traverse import walk
from maa_harness.measure import work
from maa_harness.measure.records import Work
from maa_harness.measure.work import work_of
from maa_harness.subjects.binding import load_binding
from maa_harness.subjects.resolve import resolve

RULES = """REC-SPEC Toy
SORTS
  Bit Octet Block Pair Message
CONS
  o : -> Bit
  i : -> Bit
  octet : Bit Bit Bit Bit Bit Bit Bit Bit -> Octet
  block : Octet Octet Octet Octet -> Block
  pair : Block Block -> Pair
  nil : -> Message
  cons : Block Message -> Message
OPNS
  turn : Block -> Block
  prelude : Block Block -> Pair
  absorb : Pair Message -> Block
  last : Block Message -> Block
  MAC : Block Block Message -> Block
VARS
  A B C D : Octet
  X Y Z : Block
  M : Message
RULES
  turn(block(A, B, C, D)) -> block(B, C, D, A)
  prelude(X, Y) -> pair(turn(X), turn(X))
  absorb(pair(X, Y), nil) -> X
  absorb(pair(X, Y), cons(Z, M)) -> absorb(pair(%s, turn(turn(Z))), M)
  last(X, nil) -> X
  last(X, cons(Y, M)) -> last(Y, M)
  MAC(X, Y, M) -> absorb(prelude(X, Y), M)
EVAL
END-SPEC
"""
WITH_C = """module M is !nat_bits 32
type Words is list of Nat end type
function Half (N : Nat) : Nat is !implementedby "HALF" return N div 2 end function
function Mix (A, B : Nat) : Nat is !implementedby "MIX" !external null end function
function Small (N : Nat) : Bool is return N <= 4294967295 end function
function MAC (J, K : Nat, in var M : Words) : Nat is
   var Z, B : Nat in
      Z := Half (J) + Half (K);
      loop
         assert Small (Z);
         case M in nil -> return Z | cons (B, M) -> Z := Mix (Z, Half (B)) end case
      end loop
   end var
end function
end module
"""


def counted(path, text):
    path.write_text(text)
    return work_of(resolve(str(path)))


def test_rule_applications_and_cells(tmp_path):
    # A block: absorb and turn twice; a pair and two blocks. The prelude repeats turn(X).
    assert counted(tmp_path / "toy.rec", RULES % "Y") == Work(
        calls_per_block=3, cells_per_block=3, prelude_calls=3, prelude_cells=3, blocks=256
    )


def test_a_cost_that_grows_is_marked(tmp_path):
    # `last` walks the rest: 1 + 2 + ... + 257 calls for 257 blocks, and 1 for one.
    found = counted(tmp_path / "toy.rec", RULES % "last(Y, M)")
    assert (found.calls_per_block, found.grows) == (3 + (257 * 258 / 2 - 1) / 256, True)


def test_c_counts_once_and_assertions_not_at_all(tmp_path):
    (tmp_path / "M.fnt").write_text("#define MIX(a, b) (HALF(a) ^ HALF(b))\n")
    found = counted(tmp_path / "M.lnt", WITH_C)
    assert (found.calls_per_block, found.c_calls_per_block, found.cells_per_block) == (2, 1, 0)
    assert found.prelude_calls == 3  # MAC and two halves: all that does not depend on the length.


def test_what_is_not_counted_says_why(tmp_path):
    assert "relations" in work_of(resolve("lotos-declarative"))
    assert "does not read" in work_of(resolve("python"))
    partial = (RULES % "last(Y, M)").replace("  last(X, nil) -> X\n", "")
    assert "no rule" in counted(tmp_path / "toy.rec", partial)


@pytest.mark.thorough
def test_a_translation_does_the_same_work():
    assert work_of(resolve("lnt-pure")) == work_of(resolve("rec"))


def maude_rewrites(module, blocks):
    def word(value):
        octets = (", ".join(f"bit{bit}" for bit in f"{it:08b}") for it in value.to_bytes(4))
        return f"makeBlock({', '.join(f'makeOctet({each})' for each in octets)})"

    message = "".join(f"cons({word(0x9E3779B9 * n % 2**32)}, " for n in range(1, blocks + 1))
    key = f"makeKey({word(0xE6A12F07)}, {word(0x9D15C437)})"
    script = f"{module}\nred MAC({key}, {message}nil{')' * blocks}) .\nquit\n"
    done = subprocess.run(["maude", "-no-banner"], input=script, capture_output=True, text=True)
    return int(re.search(r"rewrites: (\d+)", done.stdout)[1])


def shared(term):
    """The term with each of its distinct subterms evaluated once."""
    variables, lets = {}, []

    def named(node):
        if isinstance(node, Variable):
            return node
        head = node.function if isinstance(node, Call) else node.constructor
        key = (head, tuple(map(named, node.arguments)))
        if key not in variables:
            variables[key] = Variable("shared", node.sort)
            lets.append((variables[key], type(node)(*key)))
        return variables[key]

    term = named(term)
    for variable, value in reversed(lets):
        term = Let(variable, value, term)
    return term


@pytest.mark.optional
@pytest.mark.skipif(not shutil.which("maude"), reason="needs Maude")
def test_maude_counts_the_same_but_for_the_terms_that_it_shares(monkeypatch):
    module = resolve("rec-maude").main_file().read_text()
    rewrites = round((maude_rewrites(module, 257) - maude_rewrites(module, 1)) / 256, 2)
    assert rewrites < work_of(resolve("rec")).calls_per_block
    binding = load_binding(resolve("rec"))
    for node in list(walk(it for each in binding.program.functions for it in each.body)):
        if isinstance(node, Return):
            node.values = tuple(map(shared, node.values))
    monkeypatch.setattr(work, "load_binding", lambda _: binding)
    assert work._count(resolve("rec")).calls_per_block == rewrites
