"""Executing calls. A call runs the callee's body on the arguments, with three short cuts.

- Results are cached by function and arguments, if the parameters' sorts are finite and the call had
  no effect, such as printing or a possible failure.
- A function with a replacement is not entered. A proof uses this to put a formula in place of
  external C, or of a function that is already proved.
- A function of at most four bits is run on each value of its arguments, and the results are merged.
  Two ways of writing XOR then give the same term.

A recursion or loop on symbolic values may have no evident end. From depth 64, each time that the
depth doubles, z3 is asked whether any input gets that far. If none does, the path is dropped. If
one still does at MAX_UNROLLING, the execution gives up.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple, TypeAlias

from maa_harness.compiler.back.smt import logic, values
from maa_harness.compiler.back.smt.control import Controller, Exits, results_of
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.paths import AllRunsFail, LimitReached, Paths, RuledOut, RunError
from maa_harness.compiler.back.smt.planning import Search, plan
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer, Term
from maa_harness.compiler.back.smt.values import Value
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import is_finite
from maa_harness.compiler.source import Position

MAX_CALL_DEPTH = 15_000
# How far a loop or a recursion is followed while it is not known whether it goes on.
MAX_UNROLLING = 4096
_FIRST_FEASIBILITY_CHECK = 64
_MAX_CACHED_CALLS = 30_000
_MAX_TABLE_BITS = 4

Arguments: TypeAlias = tuple[Value, ...]
# Stands for a function: a contract for one written in C, or a lemma proved about another.
Replacement: TypeAlias = Callable[["Caller", Arguments], Arguments]
# Sets the unknowns of a relation from its inputs, and gives the condition that they solve it.
Solving: TypeAlias = Callable[[Environment], Integer]


class TooDeep(LimitReached):
    """A recursion is runaway, or just deeper than this back end has room for."""


class _Parameters(NamedTuple):
    finite: bool
    # So few values that the function is best taken as its truth table.
    is_tiny: bool


class Caller(Controller):
    """A relation that needs a search is run by its entry in `solutions`."""

    def __init__(
        self,
        replacements: Mapping[Function, Replacement],
        prover: Prover,
        solutions: Mapping[s.Solve, Solving],
    ) -> None:
        super().__init__()
        self._replacements, self.prover, self.solutions = replacements, prover, solutions
        self._cache: dict[tuple[Function, Arguments], Arguments] = {}
        self._parameters: dict[Function, _Parameters] = {}

    def run(self, function: Function, arguments: Arguments = ()) -> Arguments:
        """Call a function on known values. A failure raises RunError."""
        self.paths = Paths()
        try:
            return self.call(function, arguments)
        except AllRunsFail:
            last = self.paths.failures[-1]
            raise (RuledOut if last.rules_out else RunError)(last.description) from None

    def call(
        self, function: Function, arguments: Arguments, at: Position | None = None
    ) -> Arguments:
        parameters = self._parameters.get(function) or self._classify(function)
        if parameters.finite and (results := self._cache.get((function, arguments))):
            return results
        paths = self.paths
        effects = paths.effects
        paths.calls.append((function, at))
        try:
            if replacement := self._replacements.get(function):
                results = replacement(self, arguments)
            elif parameters.is_tiny:
                results = self._by_cases(function, arguments)
            else:
                results = self.enter(function, arguments)
        finally:
            paths.calls.pop()
        if parameters.finite and paths.effects == effects:
            if len(self._cache) >= _MAX_CACHED_CALLS:
                self.forget()
            self._cache[function, arguments] = results
        return results

    def enter(self, function: Function, arguments: Arguments) -> Arguments:
        """Run the function's own body, whether or not it has a replacement."""
        depth = len(self.paths.calls)
        if function.external:
            problem = f"the solver back end cannot run the external C of {function.name}"
            raise RunError(f"{function.at}: error: {problem}")
        if depth > MAX_CALL_DEPTH:
            raise TooDeep(self.paths.describe(f"calls nest over {MAX_CALL_DEPTH:,} deep"))
        self.check_depth(depth)
        exits = self.execute(function.body, dict(zip(function.parameters, arguments, strict=True)))
        return exits[0].results if len(exits) == 1 else results_of(exits)

    def solve(self, node: s.Solve, environment: Environment) -> Exits:
        before, search = plan(node)
        self.execute(before, environment)
        if search:
            self.search(search, node, environment)
        return ()

    def search(self, search: Search, node: s.Solve, environment: Environment) -> None:
        if node not in self.solutions:
            raise LimitReached(self.paths.describe("a relation is left for the solver", node.at))
        holds = self.solutions[node](environment)
        if node.found:
            environment[node.found] = holds
        else:
            self.paths.require(holds, s.NO_SOLUTION, node.at)

    def print(self, node: s.Print, environment: Environment) -> Exits:
        raise LimitReached("it prints")

    def forget(self) -> None:
        """Drop the cached calls, so that the next run does all of its own work."""
        self._cache.clear()

    def check_depth(self, depth: int) -> None:
        self.prover.keep_time()
        condition = self.paths.condition
        # Intervals end most unrolling. The solver is asked each time that the depth doubles.
        due = depth >= _FIRST_FEASIBILITY_CHECK and depth.bit_count() == 1
        if condition == 1 or not (due or condition == 0):
            return
        self.paths.effects += 1
        if self.prover.never("no run goes this deep", condition):
            raise AllRunsFail
        if depth >= MAX_UNROLLING:
            problem = f"a loop or recursion on unknown values goes past {MAX_UNROLLING:,} turns"
            raise LimitReached(self.paths.describe(problem))

    def _classify(self, function: Function) -> _Parameters:
        sorts = [parameter.sort for parameter in function.parameters]
        is_tiny = all(map(values.enumerates, sorts)) and (
            sum(values.width_in_bits(sort) or 0 for sort in sorts) <= _MAX_TABLE_BITS
        )
        self._parameters[function] = _Parameters(all(map(is_finite, sorts)), is_tiny)
        return self._parameters[function]

    def _by_cases(self, function: Function, arguments: Arguments) -> Arguments:
        """Call the function on each value of its first symbolic argument, and merge the results."""
        for index, argument in enumerate(arguments):
            if not isinstance(argument, Term):
                continue
            merged = None
            for case in range(argument.low, argument.high + 1):
                known = (*arguments[:index], case, *arguments[index + 1 :])
                chosen = logic.equal(argument, case)
                results = self.attempt(chosen, partial(self.call, function, known))
                if results is not None:
                    merged = values.merge_each(chosen, results, merged) if merged else results
            if merged is None:
                raise AllRunsFail
            return merged
        return self.enter(function, arguments)
