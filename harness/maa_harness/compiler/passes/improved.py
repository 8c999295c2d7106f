"""The solver back end, as the passes use it."""

from collections.abc import Sequence

from maa_harness.compiler.back.smt import rewriting
from maa_harness.compiler.back.smt.calls import Arguments
from maa_harness.compiler.back.smt.control import Exits, results_of
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.proving import Method, Obligation, Prover
from maa_harness.compiler.back.smt.trial import GivenUp, Trial
from maa_harness.compiler.back.smt.values import Value
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.expressions import Expression
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.passes.budget import SPENT, Budget
from maa_harness.compiler.passes.improvements import Improvements
from maa_harness.system import store

# What a question costs the budget, and each term of it.
_QUESTION, _TERM_IN_A_QUESTION = 500, 10
_SOLVER_STEPS_IN_ONE_OF_OURS = 20
_WARY_SHARE = 20


class CachingProver(Prover):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget, self._full_effort = budget, self.effort

    def be_wary(self, is_wary: bool = True) -> None:
        """Near a question that the solver could not answer, it gets few steps for the next."""
        self.effort = self._full_effort // (_WARY_SHARE if is_wary else 1)

    def method_for(self, claim: Obligation, digest: str) -> Method | None:
        def prove() -> tuple[Method | None, int]:
            fresh = Prover()
            fresh.effort = self.effort
            return fresh.method_for(claim, digest), fresh.unanswered

        found: tuple[Method | None, int] = store.cached(
            "lemmas", (digest, self.effort), tuple[Method | None, int], prove
        )
        self.unanswered += found[1]
        size = rewriting.size(claim.condition)
        wasted = found[1] * self.effort // _SOLVER_STEPS_IN_ONE_OF_OURS
        self.budget.spend(_QUESTION + _TERM_IN_A_QUESTION * size + wasted)
        return found[0]


class ImprovedTrial(Trial):
    """A trial of the program as it will run, with the improvements so far."""

    def __init__(self, improvements: Improvements, budget: Budget | None = None) -> None:
        super().__init__()
        self._improvements, self._budget = improvements, budget or Budget()

    def evaluate_all(self, nodes: Sequence[Expression], environment: Environment) -> list[Value]:
        self._budget.spend(len(nodes))
        return super().evaluate_all(nodes, environment)

    def check_depth(self, depth: int) -> None:
        if self._budget.is_spent:
            raise GivenUp(SPENT)
        super().check_depth(depth)

    def enter(self, function: Function, arguments: Arguments) -> Arguments:
        if function not in self._improvements.shortcuts:
            return super().enter(function, arguments)
        self.check_depth(len(self.paths.calls))
        environment = dict(zip(function.parameters, arguments, strict=True))
        return results_of(self.execute(self._improvements.code_of(function), environment))

    def solve(self, node: s.Solve, environment: Environment) -> Exits:
        if solution := self._improvements.solutions.get(node):
            return self.execute(solution.statements, environment)
        return super().solve(node, environment)
