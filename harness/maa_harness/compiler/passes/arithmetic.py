"""Recognising word arithmetic, however a function spells it.

A function on finite values is run once on symbolic arguments. Its callees have been here before
it, so a 16-bit adder sees two 8-bit sums and no gates. For each word of its results, `guesses`
proposes a machine operation. A guess is used only once it is proved equal on all arguments.

If the results are then small enough, they become the function's shortcut. A function that is
proved never to fail needs nothing else. One that may fail takes the shortcut only where it would
not, so it still fails where it did, and with the same message.
"""

import dataclasses
import itertools
from collections import defaultdict

from maa_harness.compiler.back.smt import logic, rewriting, values
from maa_harness.compiler.back.smt.proving import is_product
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, bit_length, subterms
from maa_harness.compiler.back.smt.trial import MAX_STEPS, GivenUp, giving_up
from maa_harness.compiler.back.smt.values import Data, Value
from maa_harness.compiler.core.calls import CallGraph
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Sort
from maa_harness.compiler.core.statements import Block, If, Return
from maa_harness.compiler.core.traverse import callees
from maa_harness.compiler.passes import guesses
from maa_harness.compiler.passes.improved import CachingProver, ImprovedTrial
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
# Each level of calls without a shortcut makes the next dearer. A word may take one for each bit.
_MAX_BARREN_LEVELS = 80
_STEPS_TO_GUESS, _STEPS_TO_SAMPLE_A_TERM = 150, 10
_REFUTED = "a result equals a word operation on samples, and not on all arguments"
_UNDECIDED = "a result equals a word operation on samples, and the solver could not prove it"
_FLAWED_PRODUCT = "a result equals a product on samples, but a function below it is a near miss"


class TooCostly(GivenUp):
    """What stopped the work on a function would stop that on its callers too."""


class Shortcuts:
    """Looks for them callees first, and spares each function what failed below it."""

    def __init__(self, prover: CachingProver, found: Improvements, graph: CallGraph) -> None:
        self._prover, self._found, self._graph = prover, found, graph
        # How many levels of calls, from each function down, were tried in vain.
        self._barren: dict[Function, int] = defaultdict(int)
        # Those that rest on something which the solver could not decide.
        self._doubtful: set[Function] = set()
        # Those that rest on a near miss: a word operation that is wrong for a few arguments.
        self._flawed: set[Function] = set()

    def inherit(self, function: Function) -> None:
        below = callees(function)
        own = _MAX_BARREN_LEVELS * function.external
        self._barren[function] = max([own, *(self._barren[each] for each in below)])
        for marked in (self._doubtful, self._flawed):
            if not marked.isdisjoint(below):
                marked.add(function)

    def attempt(self, function: Function) -> None:
        prover, barren, left = self._prover, self._barren, self._found.left
        if barren[function] >= _MAX_BARREN_LEVELS:
            worst = max(callees(function), key=lambda each: barren[each] * (each is not function))
            left[function] = f"it calls {worst.name}, which is left as written"
            return
        prover.be_wary(function in self._doubtful)
        unanswered = prover.unanswered
        try:
            find_shortcut(function, prover, self._found, function in self._flawed)
            barren[function] = 0
        except GivenUp as reason:
            left[function] = str(reason)
            # A caller may well know the argument that ends a recursion.
            if not self._graph.is_recursive(function):
                barren[function] += _MAX_BARREN_LEVELS if isinstance(reason, TooCostly) else 1
        if prover.unanswered > unanswered:
            self._doubtful.add(function)
        elif function not in left:
            self._doubtful.discard(function)
        if left.get(function) == _REFUTED:
            self._flawed.add(function)


def find_shortcut(
    function: Function, prover: CachingProver, improvements: Improvements, is_flawed: bool
) -> None:
    """Raises GivenUp if there is none."""
    residual, machine = Residual(function.at), ImprovedTrial(improvements, prover.budget)
    arguments = tuple(map(residual.symbolic, function.parameters))
    try:
        with giving_up():
            results = machine.call(function, arguments)
    except GivenUp:
        if machine.steps > MAX_STEPS:
            raise TooCostly(f"it makes over {MAX_STEPS:,} calls and turns of loops") from None
        raise
    size = rewriting.size(*terms_in(results, function.results))
    if size > _MAX_GUESSED_TERMS:
        raise TooCostly(f"its results take {size:,} operations")
    recogniser = _Recogniser(function, prover, logic.negate(machine.paths.succeeds()), is_flawed)
    if body := recogniser.written(results, residual):
        improvements.shortcuts[function] = dataclasses.replace(function, body=body)
        if recogniser.miss:
            improvements.left[function] = recogniser.miss
    elif size > _MAX_TERMS_IN_A_CALLEE:
        raise TooCostly(recogniser.miss or recogniser.obstacle)
    else:
        raise GivenUp(recogniser.miss or recogniser.obstacle)


class _Recogniser:
    def __init__(
        self, function: Function, prover: CachingProver, fails: Integer, is_flawed: bool
    ) -> None:
        self._function, self._prover, self._fails = function, prover, fails
        self._is_flawed, self._has_guessed = is_flawed, False
        # What became of the last guess that was not proved, and why there is no shortcut.
        self.miss = self.obstacle = ""

    def written(self, results: tuple[Value, ...], residual: Residual) -> Block:
        function, sorts = self._function, self._function.results
        results = tuple(map(self._simplified, results, sorts))
        terms = terms_in(results, sorts)
        if not _is_small(terms, residual):
            self.obstacle = f"no short formula was found for its {rewriting.size(*terms):,} terms"
            return ()
        returned = Return(tuple(map(residual.value, results, sorts)))
        if not self._fails_on_a_sample() and self._prover.never(
            f"{function.name} cannot fail", self._fails
        ):
            return (*residual.statements, returned)
        if self._has_guessed and _is_small([*terms, self._fails], residual):
            succeeds = residual.truth(logic.negate(self._fails))
            return (*residual.statements, If(succeeds, (returned,)))
        self.obstacle = "it may fail, and no shorter way was found to run it and its checks"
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
        prover, size = self._prover, rewriting.size(term)
        if size <= 2 or prover.budget.is_spent:
            return term
        prover.budget.spend(_STEPS_TO_GUESS + _STEPS_TO_SAMPLE_A_TERM * size)
        subject, unanswered = f"{self._function.name} is a word operation", prover.unanswered
        miss = ""
        for guess in itertools.islice(guesses.guesses(term, self._fails), _GUESSES_TRIED):
            if prover.equal(subject, term, guess, unless=self._fails):
                self._has_guessed = True
                return guess
            if self._is_flawed and any(map(is_product, subterms([guess]))):
                raise TooCostly(_FLAWED_PRODUCT)
            if prover.unanswered > unanswered:
                miss = _UNDECIDED
                prover.be_wary()
            elif bit_length(term) > 1:  # Samples often miss a rare truth value.
                miss = _REFUTED
        self.miss = self.miss or miss
        return term


def _is_small(roots: list[Integer], residual: Residual) -> bool:
    terms = [term for term in subterms(roots) if term.op is not Op.VARIABLE]
    has_table = sum(map(bit_length, residual.inputs)) <= _TABLE_BITS
    limit = _TERMS_TO_BEAT_A_TABLE if has_table else _MAX_SHORTCUT_TERMS
    return len(terms) <= limit and sum(term.op is Op.CHOOSE for term in terms) <= _MAX_CHOICES
