"""A program as a rewrite system, whose rules are read as they are needed."""

import functools
from collections.abc import Iterable, Iterator

from maa_harness.compiler.analysis.reader import (
    Reader,
    TooManyPaths,
    is_plain_rules,
    takes_everything,
)
from maa_harness.compiler.analysis.rules import Rule
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.cycles import Cycles
from maa_harness.compiler.core.expressions import Call, Equal
from maa_harness.compiler.core.patterns import Bind, Wildcard
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import Constructor, DataSort, Origin, Sort, sorts_within
from maa_harness.compiler.core.traverse import walk
from maa_harness.compiler.language import Language

# Effort is counted in rewrites and comparisons, so that every machine finds the same.
_STEPS_FOR_A_QUESTION = 20_000
_STEPS_IN_ALL = 200_000


class System:
    def __init__(self, program: Program, language: Language) -> None:
        self.program, self.language = program, language
        self._callees: dict[Function, list[Function]] = {}
        # An invariant or a precondition is the user's text too, although its function is derived.
        own = [it for it in program.functions if it.origin is Origin.USER or it.parameter_tests]
        self.functions = self.reachable(own)
        self.is_equational = language.is_equational
        # In REC, a call that no rule rewrites is a term like any other. Elsewhere it is an error.
        self.keeps_stuck_calls = language.is_rewrite_system
        # Whether two calls with equal arguments are known to give equal results.
        self.calls_agree = True
        self.owners: dict[Function, Function] = {}
        self._rules: dict[Function, list[Rule] | None] = {}
        self._records: dict[Function, DataSort] = {}
        self._tests: dict[Function, list[Function | None]] = {}
        self._gives: dict[tuple[Function, Constructor], bool] = {}
        self._cycles = Cycles(self.callees)
        self._steps = self._step_limit = 0

    def callees(self, function: Function) -> list[Function]:
        """An equality calls the C functions that compare its values and their parts."""
        if function not in self._callees:
            found: list[Function | None] = []
            for node in walk(function.body):
                if isinstance(node, Call | s.Invoke):
                    found.append(node.function)
                elif isinstance(node, Equal):
                    found += [part.comparer for part in sorts_within(node.left.sort)]
            self._callees[function] = list(dict.fromkeys(filter(None, found)))
        return self._callees[function]

    def reachable(self, functions: Iterable[Function]) -> list[Function]:
        found = list(seen := dict.fromkeys(functions))
        for function in found:
            new = [each for each in self.callees(function) if each not in seen]
            seen.update(dict.fromkeys(new))
            found += new
        return found

    def unread(self) -> Iterator[str]:
        """What the text says but the core does not, so that nothing can be proved of it."""
        for name in self.program.left_out:
            yield f"{name} was not translated, so nothing is known of it."
        for function in self.functions:
            if function.external:
                yield f"{function.name} is external, and its C was not read."
            elif refusal := self._refusal(function):
                yield f"{function.name} was not translated: {refusal.message}"

    def _refusal(self, function: Function) -> s.Fail | None:
        """A front end leaves a failure in the place of a body or an equation that it refuses."""
        body = function.body
        places = walk(body) if self.language.refuses_single_equations else body[:1]
        failures = (it for it in places if isinstance(it, s.Fail) and not it.rules_out)
        return next((it for it in failures if it.message != s.NO_SOLUTION), None)

    def start_question(self) -> None:
        self._step_limit = min(self._steps + _STEPS_FOR_A_QUESTION, _STEPS_IN_ALL)

    def start_trial(self, steps: int) -> None:
        """A check on the verdicts gets its share, however much it took to reach them."""
        self._step_limit = self._steps + steps

    @property
    def has_steps(self) -> bool:
        return self._steps < self._step_limit

    def take_steps(self, count: int = 1) -> bool:
        """False once the question has had its share."""
        had_steps = self.has_steps
        self._steps += count * had_steps
        return had_steps

    def has_free_order(self, function: Function) -> bool:
        """Any of its rules that applies may be taken, rather than the first."""
        is_written = function.origin is Origin.USER and not function.written_in_c
        return self.is_equational and is_written and function not in self.owners

    def rules(self, function: Function) -> list[Rule] | None:
        """None if it is external, or has too many paths."""
        if function not in self._rules:
            self._rules[function] = None
            if not function.external:
                self._read(function)
        return self._rules[function]

    def _read(self, function: Function) -> None:
        try:
            reader = Reader(function, self._records, in_order=not self.has_free_order(function))
        except TooManyPaths:
            return
        if self.has_free_order(function) and len(reader.rules[function]) > 1:
            # All that follows sees one order, so permuting the text's rules changes no verdict.
            reader.rules[function].sort(key=Rule.spelling)
        self._rules.update(reader.rules)
        self.owners.update({loop: function for loop in reader.rules if loop is not function})

    def parameter_tests(self, function: Function) -> list[Function | None]:
        if function not in self._tests:
            tests = function.parameter_tests() if function.parameter_tests else None
            self._tests[function] = tests or [None] * len(function.parameters)
        return self._tests[function]

    def was_read(self, function: Function) -> bool:
        return self._rules.get(function) is not None

    def failing_rules(self, function: Function) -> list[Rule] | None:
        """The paths on which a function fails, that on which no rule fits among them."""
        if not self.has_free_order(function):
            rules = self.rules(function)
        elif is_plain_rules(function) and not _lacks_a_case(function):
            return []
        else:
            try:
                rules = Reader(function, self._records, in_order=True).rules[function]
            except TooManyPaths:
                return None
        return rules and [rule for rule in rules if rule.right is None]

    def computing_rules(self, function: Function) -> list[Rule] | None:
        """The rules, if they alone settle the result, as they do not for a relation."""
        return None if _has(self.owners.get(function, function), s.Solve) else self.rules(function)

    def may_recurse(self, function: Function) -> bool:
        is_loop = function in self.owners
        return is_loop or _has(function, s.Loop) or bool(self._cycles.through(function))

    def compares_in_a_cycle(self, function: Function) -> bool:
        """The rules do not show the calls that are made to compare the parts of a value."""
        is_comparer = any(each.sort.comparer is function for each in function.parameters)
        return is_comparer and bool(self._cycles.through(function))

    def reaches_recursion(self, function: Function) -> bool:
        return any(map(self.may_recurse, self.reachable([function])))

    def reaches_relation(self, function: Function) -> bool:
        return any(_has(each, s.Solve) for each in self.reachable([function]))

    def may_give(self, function: Function, constructor: Constructor) -> bool:
        """False if no rule that the function can end with starts with the constructor."""
        if (function, constructor) not in self._gives:
            self._gives[function, constructor] = any(
                end is None or end.head is constructor or not end.is_made
                for end in self._last_terms(function)
            )
        return self._gives[function, constructor]

    def _last_terms(self, function: Function) -> Iterator[OpenTerm | None]:
        """The right sides that are not calls, of it and of what it ends by calling."""
        functions = [function]
        for each in functions:
            if (rules := self.rules(each)) is None:
                yield None
            for right in (rule.right for rule in rules or () if rule.right):
                if not isinstance(right.head, Function):
                    yield right
                elif right.head not in functions:
                    functions.append(right.head)

    def may_be_stuck(self, sort: Sort) -> bool:
        return self.keeps_stuck_calls and sort in self._stuck_sorts

    @functools.cached_property
    def _stuck_sorts(self) -> set[Sort]:
        """The results of functions with a case missing, and of those that look into them."""
        found: set[Sort] = set()
        while more := {it.results[0] for it in self.functions if _may_stick(it, found)} - found:
            found |= more
        return found


@functools.lru_cache(maxsize=8192)
def _has(function: Function, kind: type) -> bool:
    return any(isinstance(node, kind) for node in walk(function.body))


def _may_stick(function: Function, stuck: set[Sort]) -> bool:
    return _lacks_a_case(function) or not stuck.isdisjoint(_sorts_looked_into(function))


def _match_of(function: Function) -> s.Match:
    (match,) = function.body
    assert isinstance(match, s.Match)
    return match


@functools.lru_cache(maxsize=8192)
def _lacks_a_case(function: Function) -> bool:
    return not takes_everything(_match_of(function))


def _sorts_looked_into(function: Function) -> Iterable[Sort]:
    for place, parameter in enumerate(function.parameters):
        patterns = [arm.patterns[place] for arm in _match_of(function).arms]
        if not all(isinstance(pattern, Bind | Wildcard) for pattern in patterns):
            yield from sorts_within(parameter.sort)
