"""Deciding whether a function from numbers to numbers equals its definition on all inputs.

The function is executed once on variables. That gives its results as terms, and the condition under
which it fails. z3 is asked for an input on which it fails or differs from the definition. If there
is none, the two are equal.

Multipliers make that question slow, so easier ones come first, in which products are unknown
functions. Such a question allows more behaviours than the real one: "no such input" is still a
proof, but an input that it finds may be spurious, and must be confirmed by running it.

A relation's unknowns are assumed to satisfy it. That is sound only if it always has exactly one
solution, which `execute` shows first.
"""

import time
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from maa_harness.compiler.back.smt import logic, queries, rewriting, sweeping, values
from maa_harness.compiler.back.smt.calls import Replacement
from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.paths import LimitReached, RunError
from maa_harness.compiler.back.smt.proving import Prover, is_product
from maa_harness.compiler.back.smt.terms import Integer, Op, Term, subterms, variable
from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import NumberSort
from maa_harness.prove.guessing import guesses
from maa_harness.prove.reference import Definition
from maa_harness.prove.totality import is_total

Inputs = tuple[int, ...]
Shown = TypeVar("Shown")

# What to take as an unknown function, from the quickest question to the most exact.
_ABSTRACTIONS = ((Op.OPAQUE, Op.MULTIPLY), (Op.MULTIPLY,))


@dataclass(frozen=True)
class Execution:
    """A function run once, on variables that stand for all its inputs."""

    inputs: tuple[Integer, ...]
    # None if every run fails.
    results: tuple[Integer, ...] | None
    fails: Integer
    # What the unknowns of relations are known to meet. It excludes no input.
    given: Integer
    deadline: float
    # The inputs that the function's own precondition rules out. Nothing is claimed of them.
    excluded: Integer = 0

    def is_excluded(self, inputs: Inputs) -> bool:
        points = {x: [n] for x, n in zip(self.inputs, inputs, strict=True) if isinstance(x, Term)}
        return bool(rewriting.evaluate([self.excluded], points)[0][0])

    def differs(self, definition: Definition) -> Integer:
        """The condition that the run fails, or gives something else."""
        if self.results is None:
            return 1
        same = logic.all_of(map(logic.equal, self.results, definition(self.inputs)))
        return logic.bit_or(self.fails, logic.negate(same))

    def is_plainly(self, definition: Definition, prover: Prover) -> bool:
        """Whether it is shown to equal a definition part by part, which is quickest if it does."""
        if self.results is None or self.given != 1 or self.excluded != 0:
            return False
        products = set(filter(is_product, subterms([self.fails])))
        return sweeping.are_equal(
            "a result is the reference's", self.results, definition(self.inputs), prover
        ) and prover.never("no run-time check fails", self.fails, products)

    def counterexample(self, bad: Integer, is_real: Callable[[Inputs], bool]) -> Inputs | None:
        """An input on which `bad` holds, or None if there is none. May raise LimitReached.

        Products are first taken as unknown functions, which settles most questions at once. An
        answer that `is_real` rejects is an artefact of that. Operands are then guessed from the
        products, and at last the question is put exactly.
        """
        bad = logic.all_of([self.given, logic.negate(self.excluded), bad])
        present = {term.op for term in subterms([bad])}
        for abstract in (each for each in _ABSTRACTIONS if each[0] in present):
            found = queries.find(bad, self.inputs, self.deadline, abstract=abstract)
            if found is None or is_real(tuple(found)):
                return None if found is None else tuple(found)
        small = queries.is_small(bad)
        if not small and Op.MULTIPLY in present and (guess := self._guess(bad, is_real)):
            return guess
        find = queries.find_by_exhaustion if small else queries.find
        found = find(bad, self.inputs, self.deadline)
        return None if found is None else tuple(found)

    def confirmed(self, bad: Integer, shown: Callable[[Inputs], Shown | None]) -> Shown | None:
        """What running a counterexample shows, or None if there is none. May raise RunError."""
        inputs = self.counterexample(bad, lambda each: shown(each) is not None)
        if inputs is None:
            return None
        if wrong := shown(inputs):
            return wrong
        words = " ".join(f"{word:08X}" for word in inputs)
        raise RunError(f"the solver's counterexample, {words}, did not show when it was run")

    def _guess(self, bad: Integer, is_real: Callable[[Inputs], bool]) -> Inputs | None:
        """Half of the time is kept for the exact question."""
        halfway = (time.monotonic() + self.deadline) / 2
        try:
            return next(filter(is_real, guesses(bad, self.inputs, halfway)), None)
        except LimitReached:
            return None

    def is_impossible(self, bad: Integer) -> bool:
        """Whether `bad` can be ruled out without looking into any product."""
        bad = logic.all_of([self.given, logic.negate(self.excluded), bad])
        return queries.find(bad, (), self.deadline, abstract=_ABSTRACTIONS[0]) is None


def execute(
    function: Function,
    replacements: Mapping[Function, Replacement],
    seconds: float,
    without_shortcuts: Container[Function] = (),
    *,
    may_narrow: bool = False,
) -> Execution:
    """Raises RunError if the function cannot be followed.

    With `may_narrow`, it wraps calls of the text, and their own preconditions exclude inputs.
    """
    deadline = time.monotonic() + seconds
    machine = Machine(replacements, deadline=deadline)
    machine.without_shortcuts = without_shortcuts
    inputs = tuple(_any_number(parameter) for parameter in function.parameters)
    results = machine.attempt(1, lambda: machine.call(function, inputs))
    for solution in machine.assumed_solutions:
        total = is_total(solution.holds, solution.variables, deadline)
        if not (total and solution.relation().is_always_unique):
            where = f"{Path(solution.at.source.name).name}:{solution.at.line}"
            raise LimitReached(f"the relation at {where} was not shown to have just one solution")
    excluded = machine.paths.unmet_preconditions(depth=2) if may_narrow else 0
    return Execution(
        inputs,
        None if results is None else tuple(map(values.integer, results)),
        logic.negate(machine.paths.succeeds()),
        logic.all_of(solution.constraint for solution in machine.assumed_solutions),
        deadline,
        excluded if set(rewriting.variables_of(excluded)) <= set(inputs) else 0,
    )


def _any_number(parameter: Variable) -> Integer:
    if not isinstance(parameter.sort, NumberSort):
        raise RunError(f"{parameter.name} is of a sort written in C")
    return variable(parameter.name, parameter.sort.low, parameter.sort.high)
