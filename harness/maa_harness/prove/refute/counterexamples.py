"""Asking z3 for an input on which a function fails, or differs from its definition.

Multipliers make that question slow, so easier ones come first, in which products are unknown
functions. Such a question allows more behaviours than the real one, so an input that it finds may
be spurious. Operands are then guessed from the products, and at last the question is put exactly.
"""

import contextlib
import time
from collections.abc import Callable, Iterator
from typing import TypeVar

from maa_harness.binding.bound import Binding
from maa_harness.binding.lowering import WORD
from maa_harness.compiler.back.smt import enumeration, logic, queries, rewriting
from maa_harness.compiler.back.smt.paths import LimitReached
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, subterms
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.numbering import unsigned
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Assert, Invoke, Return
from maa_harness.prove.check.operations import Run
from maa_harness.prove.reference import Words
from maa_harness.prove.refute.guessing import guesses

Inputs = tuple[int, ...]
Shown = TypeVar("Shown")

# What to take as an unknown function, from the quickest question to the most exact.
_ABSTRACTIONS = ((Op.OPAQUE, Op.MULTIPLY), (Op.MULTIPLY,))


def fails(run: Run) -> Integer:
    return logic.any_of(failure.condition for failure in run.failures)


def differs(run: Run, wanted: Words) -> Integer:
    """The condition that the run fails, or gives something else."""
    same = 0 if run.results is None else logic.all_of(map(logic.equal, run.results, wanted))
    return logic.bit_or(fails(run), logic.negate(same))


def is_excluded(run: Run, inputs: Inputs) -> bool:
    points = {x: [n] for x, n in zip(run.inputs, inputs, strict=True) if isinstance(x, Term)}
    return bool(rewriting.evaluate([run.excluded], points)[0][0])


def confirmed(
    run: Run, bad: Integer, shown: Callable[[Inputs], Shown | None], seconds: float
) -> Shown | None:
    """What running an input on which `bad` holds has shown, if one is found in time."""
    bad = logic.bit_and(logic.negate(run.excluded), bad)
    with contextlib.suppress(LimitReached):
        return next(filter(None, map(shown, _suspects(bad, run.inputs, seconds))), None)
    return None


def _suspects(bad: Integer, inputs: Words, seconds: float) -> Iterator[Inputs]:
    started, present = time.monotonic(), {term.op for term in subterms([bad])}
    for abstract in (each for each in _ABSTRACTIONS if each[0] in present):
        if (found := queries.find(bad, inputs, started + seconds, abstract=abstract)) is None:
            return
        yield tuple(found)
    if isinstance(bad, Term) and enumeration.is_small(bad):
        if example := enumeration.example(bad):
            yield tuple(example.get(x, x.low) if isinstance(x, Term) else x for x in inputs)
        return
    if Op.MULTIPLY in present:
        with contextlib.suppress(LimitReached):  # Half of the time is kept for the exact question.
            yield from guesses(bad, inputs, started + seconds / 2)
    if (found := queries.find(bad, inputs, started + seconds)) is not None:
        yield tuple(found)


def mac_on_blocks(binding: Binding, blocks: int) -> Function:
    """From a key and so many blocks to the MAC. It fails if the message is refused."""
    mac, bits = binding.operations["mac"], binding.driver.message.bits
    j, k, *words = parameters = tuple(e.Variable(name, WORD) for name in "JK" + "M" * blocks)

    def apply(operator: e.Operator, x: e.Expression, y: int, width: int) -> e.Expression:
        return e.Primitive(operator, (x, e.Number(y, unsigned(33))), unsigned(width), mac.at)

    elements = [
        apply(e.Operator.MODULO, apply(e.Operator.DIVIDE, word, 2**low, 32), 2**bits, bits)
        for word in words
        for low in range(32 - bits, -1, -bits)
    ]
    accepted, result = e.Variable("accepted", WORD), e.Variable("Z", WORD)
    body = (
        Invoke(binding.answer, (j, k, binding.message_of(elements, e.Call)), (accepted, result)),
        Assert(e.Equal(accepted, e.Number(1, WORD)), mac.at, "it is refused"),
        Return((result,)),
    )
    return Function(mac.name, mac.at, parameters, mac.results, body, origin=Origin.DERIVED)
