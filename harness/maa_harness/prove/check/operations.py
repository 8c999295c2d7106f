"""That a function from words to words equals a definition, and theorems about the reference."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from maa_harness.compiler.back.smt import congruence, logic, rewriting, values
from maa_harness.compiler.back.smt.calls import Arguments, Caller
from maa_harness.compiler.back.smt.induction.data import view
from maa_harness.compiler.back.smt.induction.formulas import word
from maa_harness.compiler.back.smt.induction.leaves import leaves
from maa_harness.compiler.back.smt.paths import Failure, RunError
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort, Origin
from maa_harness.compiler.core.statements import Invoke
from maa_harness.prove import reference
from maa_harness.prove.check.lemmas import Lemmas
from maa_harness.prove.check.text import Refused
from maa_harness.prove.reference import LAST_WORD, Words

# An operation's wrapper is one call down, and the text's own function is the second.
OWN_DEPTH = 2
# MUL2A equals MUL2 if either operand is below this.
SMALL = 2**31
DEFICITS = {"mul1": 1, "mul2": 2}


class Run(NamedTuple):
    """A function run once, on variables that stand for all its inputs."""

    inputs: Words
    results: Words | None  # None if every run fails.
    failures: Sequence[Failure]
    # The inputs that the function's own precondition rules out. Nothing is claimed of them.
    excluded: Integer


def run_on_all_inputs(function: Function, machine: Caller, operation: str | None = None) -> Run:
    """Only an operation is narrowed. A gap in its rules is a fault, but where MUL2A has no use."""
    inputs = []
    for parameter in function.parameters:
        if not isinstance(parameter.sort, NumberSort):
            raise RunError(f"{parameter.name} is of a sort written in C")
        inputs.append(variable(parameter.name, parameter.sort.low, parameter.sort.high))
    results = machine.attempt(1, lambda: machine.call(function, tuple(inputs)))
    gaps = _are_large(inputs) if operation == "mul2a" else 0
    return Run(
        tuple(inputs),
        None if results is None else tuple(map(values.integer, results)),
        machine.paths.failures,
        machine.paths.unmet_preconditions(OWN_DEPTH, gaps) if operation else 0,
    )


def prove_equal(run: Run, wanted: Words, prover: Prover) -> None:
    given = logic.negate(run.excluded)
    if failure := congruence.first_possible(run.failures, prover, given):
        raise Refused(f"this was not ruled out: {failure.description}")
    if run.results is None or len(run.results) != len(wanted):
        raise Refused(f"it does not give {len(wanted)} words")
    for number, (found, right) in enumerate(zip(run.results, wanted, strict=True), 1):
        if not congruence.are_equal("a result is as defined", found, right, prover, given):
            raise Refused(f"its result {number} was not shown to be as defined")


def has_small_operands(step: Function, mul2a: Function, lemmas: Lemmas, prover: Prover) -> bool:
    """Whether the step calls the text's MUL2A, and always with an operand below 2^31.

    That is the function to which the operation passes its inputs, perhaps with bits inverted.
    """

    def calls(caller: Function, callee: Function) -> tuple[Run, list[Words]]:
        made: list[Words] = []
        machine = lemmas.watching(callee, lambda given: made.append(_words_in(given, callee)))
        return run_on_all_inputs(caller, machine, "step"), made

    invoked = [node.function for node in mul2a.body if isinstance(node, Invoke)]
    if len(own := [it for it in invoked if it.origin is not Origin.DERIVED] or invoked) != 1:
        return False
    run, made = calls(mul2a, *own)
    passed = made[0] if len(made) == 1 else ()
    zeros = {x: [0] for x in run.inputs if isinstance(x, Term)}
    masks = [it[0] for it in rewriting.evaluate(passed, zeros)]

    def operands(words: Words) -> Words:
        return tuple(map(logic.bit_xor, words, masks))

    if len(passed) != 2 or not any(
        all(map(functools.partial(prover.equal, "MUL2A is given its inputs"), operands(passed), it))
        for it in (run.inputs, run.inputs[::-1])
    ):
        return False
    run, made = calls(step, *own)
    large = [_are_large(operands(each)) for each in made]
    not_words = [logic.less(LAST_WORD, x) for each in made for x in operands(each)]
    unsafe = logic.bit_and(logic.negate(run.excluded), logic.any_of([*large, *not_words]))
    are_pairs = {len(each) for each in made} == {2}
    return are_pairs and prover.never("an operand of MUL2A is below 2^31", unsafe)


def _are_large(operands: Sequence[Integer]) -> Integer:
    return logic.all_of(logic.less(SMALL - 1, x) for x in operands)


def _words_in(arguments: Arguments, function: Function) -> Words:
    """Raises FormulaError unless they are all made of natural numbers."""
    pairs = zip(arguments, function.parameters, strict=True)
    return tuple(word(x, 0) for a, it in pairs for _, x in leaves("", view(a, it.sort), it.sort))


def is_congruent_to_product(operation: str, prover: Prover) -> bool:
    """This is about how the halves of a product are folded, and holds whatever its value is."""
    x, y = variable("X", 0, LAST_WORD), variable("Y", 0, LAST_WORD)
    result = (reference.mul1 if operation == "mul1" else reference.mul2)(x, y)
    claim = reference.is_congruent(_opened(result), x, y, DEFICITS[operation])
    return prover.never(f"{operation.upper()} is congruent to the product", logic.negate(claim))


def mul2a_is_mul2_on_small_operands(prover: Prover) -> bool:
    small, other = variable("X", 0, SMALL - 1), variable("Y", 0, LAST_WORD)
    about = "MUL2A is MUL2 on a small operand"
    return all(
        prover.equal(about, _opened(reference.mul2a(x, y)), _opened(reference.mul2(x, y)))
        for x, y in ((small, other), (other, small))
    )


def _opened(term: Integer) -> Integer:
    assert isinstance(term, Term) and term.op is Op.OPAQUE
    return term.operands[0]
