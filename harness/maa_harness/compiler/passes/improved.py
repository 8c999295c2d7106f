"""The solver back end, as the passes use it."""

import functools

from maa_harness import store
from maa_harness.compiler.back.smt.calls import Arguments
from maa_harness.compiler.back.smt.control import Exits, results_of
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.proving import Method, Obligation, Prover
from maa_harness.compiler.back.smt.trial import Trial
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.passes.improvements import Improvements


class CachingProver(Prover):
    def method_for(self, claim: Obligation, digest: str) -> Method | None:
        prove = functools.partial(super().method_for, claim, digest)
        kept: list[Method | None] = store.cached(
            "lemmas", (digest, self.effort), list[Method | None], lambda: [prove()]
        )
        return kept[0]


class ImprovedTrial(Trial):
    """A trial of the program as it will run, with the improvements so far."""

    def __init__(self, improvements: Improvements) -> None:
        super().__init__()
        self._improvements = improvements

    def enter(self, function: Function, arguments: Arguments) -> Arguments:
        if not (shortcut := self._improvements.shortcuts.get(function)):
            return super().enter(function, arguments)
        self.check_depth(len(self.paths.calls))
        environment = dict(zip(function.parameters, arguments, strict=True))
        return results_of(self.execute(shortcut.body + function.body, environment))

    def solve(self, node: s.Solve, environment: Environment) -> Exits:
        if solution := self._improvements.solutions.get(node):
            return self.execute(solution.statements, environment)
        return super().solve(node, environment)
