"""Running a call by its rules, to find evidence against a claim.

Where the order of the rules is free, every rule is tried, and a call has an outcome only if they
all agree on it. What is found then holds of the text in any order.
"""

import enum
from typing import TypeAlias

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.evaluation import Evaluator, Fails, OutOfSteps, match_arguments
from maa_harness.compiler.analysis.rules import Rule
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import OpenTerm, Substitution
from maa_harness.compiler.core.program import Function

_CALLS_COMPARED = 20


class _Undecided(Exception):
    pass


class _Uncovered(Exception):
    pass


class Recurs(Exception):
    """Computing `outer` needs `inner`, which is `outer` again or an instance of it."""

    def __init__(self, outer: OpenTerm, inner: OpenTerm) -> None:
        self.outer, self.inner = outer, inner


class NoValue(enum.Enum):
    FAILS = enum.auto()
    UNDECIDED = enum.auto()
    # A function that was read in order has no rule for a call: the reading is at fault.
    UNCOVERED = enum.auto()


Ending: TypeAlias = OpenTerm | Recurs | NoValue


class Run(Evaluator):
    """It gives up wherever a variable's value would matter."""

    def __init__(self, system: System) -> None:
        super().__init__(system, {}, any_rule=True)
        self._active: list[OpenTerm] = []
        self.deepest = 0
        # Whether a call needed itself by some choice of rules, if not by all.
        self.met_a_loop = False

    def outcome(self, call: OpenTerm) -> Ending:
        try:
            return self.value(call)
        except Recurs as found:
            return found
        except Fails:
            return NoValue.FAILS
        except _Uncovered:
            return NoValue.UNCOVERED
        except (OutOfSteps, _Undecided):
            return NoValue.UNDECIDED

    def outcome_by(self, rule: Rule, call: OpenTerm) -> Ending | None:
        """How a call ends if this rule is tried first. None if the rule passes it on."""
        try:
            return self._by(rule, call)
        except (OutOfSteps, _Undecided, _Uncovered):
            return NoValue.UNDECIDED

    def waiting(self, term: OpenTerm, reason: OpenTerm | None) -> OpenTerm:
        raise _Undecided

    def overflowing(self, term: OpenTerm) -> OpenTerm:
        raise Fails

    def call(self, function: Function, term: OpenTerm) -> OpenTerm:
        for outer in self._active[-_CALLS_COMPARED:]:
            if t.is_instance(term, outer, {}):
                self.met_a_loop = True
                raise Recurs(outer, term)
        if (rules := self.system.computing_rules(function)) is None:
            raise _Undecided
        self.take_step()
        self._active.append(term)
        self.deepest = max(self.deepest, len(self._active))
        endings = filter(None, (self._by(rule, term) for rule in rules))
        if self.system.has_free_order(function):
            first, *others = list(endings) or [NoValue.FAILS]
        else:
            first, others = next(endings, NoValue.UNCOVERED), []
        self._active.pop()
        if isinstance(first, Recurs) and all(isinstance(each, Recurs) for each in others):
            raise first
        if any(each is not first for each in others):
            raise _Undecided
        if not isinstance(first, OpenTerm):
            raise Fails if first is NoValue.FAILS else _Uncovered
        return first

    def _by(self, rule: Rule, call: OpenTerm) -> Ending | None:
        values: Substitution = {}
        if (matches := match_arguments(rule.left, call, values)) is False:
            return None
        if matches is not True:
            raise _Undecided
        try:
            for step, holds in rule.steps:
                found = self.value(*t.substitute([step], values))
                if holds is not None and t.truth(found) is None:
                    raise _Undecided
                if holds is not None and t.truth(found) != holds:
                    return None
            return self.value(*t.substitute([rule.right], values)) if rule.right else NoValue.FAILS
        except Fails:
            return NoValue.FAILS
        except Recurs as loop:
            return loop
