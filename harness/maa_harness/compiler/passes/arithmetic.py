"""Recognising word arithmetic, however a function spells it.

A function on finite values is run once on symbolic arguments. Its callees have been here before
it, so a 16-bit adder sees two 8-bit sums and no gates. For each word of its results, `guesses`
proposes a machine operation. A guess is used only once it is proved equal on all arguments.

If the results are then small enough, they become the function's shortcut. A function that is
proved never to fail needs nothing else. One that may fail takes the shortcut only where it would
not, so it still fails where it did, and with the same message.
"""

import contextlib
import dataclasses
import itertools

from maa_harness.compiler.back.smt import logic, rewriting, values
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bit_length, subterms
from maa_harness.compiler.back.smt.trial import MAX_STEPS, GivenUp, giving_up
from maa_harness.compiler.back.smt.values import Data, Value
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Sort
from maa_harness.compiler.core.statements import Block, If, Return
from maa_harness.compiler.passes import guesses
from maa_harness.compiler.passes.improved import ImprovedTrial
from maa_harness.compiler.passes.improvements import Improvements
from maa_harness.compiler.passes.residual import Residual, fills_its_bits, terms_in

_MAX_SHORTCUT_TERMS = 160
# A shortcut computes both sides of each choice, which a long table would not repay.
_MAX_CHOICES = 12
# With this few bits of input the C back end can memoise, and a shortcut must beat one load.
_TABLE_BITS, _TERMS_TO_BEAT_A_TABLE = 17, 24
_MAX_GUESSED_TERMS = 30_000
# A function that stays this large, as a faulty multiplier does, would slow each caller's run.
_MAX_TERMS_IN_A_CALLEE = 4_000
_GUESSES_TRIED = 2


def find_shortcut(function: Function, prover: Prover, improvements: Improvements) -> bool:
    """False if the run was so long, or its results so large, that its callers' would be too."""
    residual = Residual(function.at)
    try:
        arguments = tuple(map(residual.symbolic, function.parameters))
    except GivenUp:
        return True
    machine = ImprovedTrial(improvements)
    try:
        with giving_up():
            results = machine.call(function, arguments)
    except GivenUp:
        return machine.steps <= MAX_STEPS
    size = 0
    with contextlib.suppress(GivenUp):
        size = rewriting.size(*terms_in(results, function.results))
        if size <= _MAX_GUESSED_TERMS:
            fails = logic.negate(machine.paths.succeeds())
            if body := _Recogniser(function, prover, fails).written(results, residual):
                improvements.shortcuts[function] = dataclasses.replace(function, body=body)
    return function in improvements.shortcuts or size <= _MAX_TERMS_IN_A_CALLEE


class _Recogniser:
    def __init__(self, function: Function, prover: Prover, fails: Integer) -> None:
        self._function, self._prover, self._fails = function, prover, fails
        self._has_guessed = False

    def written(self, results: tuple[Value, ...], residual: Residual) -> Block:
        function, sorts = self._function, self._function.results
        results = tuple(map(self._simplified, results, sorts))
        terms = terms_in(results, sorts)
        if not _is_small(terms, residual):
            return ()
        returned = Return(tuple(map(residual.value, results, sorts)))
        if not self._fails_on_a_sample() and self._prover.never(
            f"{function.name} cannot fail", self._fails
        ):
            return (*residual.statements, returned)
        if self._has_guessed and _is_small([*terms, self._fails], residual):
            succeeds = residual.truth(logic.negate(self._fails))
            return (*residual.statements, If(succeeds, (returned,)))
        return ()

    def _fails_on_a_sample(self) -> bool:
        points = guesses.samples(rewriting.variables_of(self._fails))
        return any(rewriting.evaluate([self._fails], points)[0])

    def _simplified(self, value: Value, sort: Sort) -> Value:
        if isinstance(value, Term):
            return logic.narrow(self._recognised(value), value.low, value.high)
        if not isinstance(value, Data):
            return value
        if fills_its_bits(sort) and isinstance(word := values.to_ordinal(value, sort), Term):
            if (better := self._recognised(word)) is not word:
                return values.from_ordinal(better, sort)[1]
            # The octets of a word that is no operation as a whole are seldom one by themselves.
            if len(set(value.constructor.fields)) == 1 and len(value.fields) > 2:
                return value
        fields = map(self._simplified, value.fields, value.constructor.fields)
        return Data(value.constructor, tuple(fields))

    def _recognised(self, term: Term) -> Integer:
        if rewriting.size(term) > 2:
            for guess in itertools.islice(guesses.guesses(term, self._fails), _GUESSES_TRIED):
                subject = f"{self._function.name} is a word operation"
                if self._prover.equal(subject, term, guess, unless=self._fails):
                    self._has_guessed = True
                    return guess
        return term


def _is_small(roots: list[Integer], residual: Residual) -> bool:
    terms = [term for term in subterms(roots) if term.op is not Op.VARIABLE]
    has_table = sum(map(bit_length, residual.inputs)) <= _TABLE_BITS
    limit = _TERMS_TO_BEAT_A_TABLE if has_table else _MAX_SHORTCUT_TERMS
    return len(terms) <= limit and sum(term.op is Op.CHOOSE for term in terms) <= _MAX_CHOICES
