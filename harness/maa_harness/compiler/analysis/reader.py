"""Reading any function of the core as conditional rewrite rules, one for each path through it.

A `Match` on a variable refines the rule's left side, and every other choice becomes a condition. A
loop becomes a function of the variables that it needs, which calls itself to go round again.

A failure is an outcome like any other, so a path that ends in one has its rule too. Read in order,
a function has one rule for each choice of arguments, no more and no fewer.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.rules import Path, Rule
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.analysis.translation import (
    is_chosen,
    outermost_test,
    rows,
    term_of,
    terms_of,
)
from maa_harness.compiler.core import coverage
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import patterns as p
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.liveness import live_at_loops
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, NumberSort, Sort
from maa_harness.compiler.core.traverse import walk

MAX_PATHS = 4_000


class TooManyPaths(Exception):
    pass


class _Rest(NamedTuple):
    """What is left to run: these statements, then the loop that they are in, or else `outer`."""

    statements: s.Block
    outer: "_Rest | None" = None
    loop: s.Loop | None = None


class Reader:
    """Reads one function. `rules` then holds its rules, and those of its loops."""

    def __init__(
        self, function: Function, records: dict[Function, DataSort], *, in_order: bool
    ) -> None:
        self._function, self._records, self._in_order = function, records, in_order
        self._is_plain = not in_order and is_plain_rules(function)
        self._loops: dict[s.Loop, Function] = {}
        self._waiting = [(function, _Rest(function.body))]
        self._paths = 0
        self.rules: dict[Function, list[Rule]] = {}
        for each, rest in self._waiting:
            values = {name: t.variable(name) for name in each.parameters}
            left = t.make(each, values.values(), self._result_sort(function))
            self.rules[each] = list(self._run(rest, Path(left, values, each.at)))

    def _result_sort(self, function: Function) -> Sort:
        """Several results, or none, are a record."""
        if len(function.results) == 1:
            return function.results[0]
        if function not in self._records:
            self._records[function] = DataSort("results", function.at)
            self._records[function].add("results", function.at, function.results)
        return self._records[function]

    def _run(self, rest: _Rest | None, path: Path) -> Iterator[Rule]:
        while rest and not rest.statements and not rest.loop:
            rest = rest.outer
        if rest and rest.statements:
            after = rest._replace(statements=rest.statements[1:])
            yield from self._statement(rest.statements[0], after, path)
        elif rest and rest.loop:
            yield self._enter(rest.loop, rest.outer, path)
        else:
            yield self._end(path, None if self._function.results else self._returned(()))

    def _end(self, path: Path, right: OpenTerm | None) -> Rule:
        self._paths += 1
        if self._paths > MAX_PATHS:
            raise TooManyPaths
        return path.ending(right)

    def _returned(self, values: Sequence[OpenTerm]) -> OpenTerm:
        if len(values) == 1:
            return values[0]
        self._result_sort(self._function)
        return t.construct(self._records[self._function].constructors[0], values)

    def _statement(self, statement: s.Statement, rest: _Rest, path: Path) -> Iterator[Rule]:
        match statement:
            case s.Assign(target, value):
                term = term_of(value, path)
                yield from self._run(rest, path.then(term).setting(target, term))
            case s.Invoke(function, arguments, targets):
                call = t.make(function, terms_of(arguments, path), self._result_sort(function))
                path = path.then(call)
                for place, target in enumerate(targets):
                    record = self._records.get(function)
                    part = t.select(call, record.constructors[0], place) if record else call
                    path = path.setting(target, part)
                yield from self._run(rest, path)
            case s.If(condition, then, otherwise):
                term = term_of(condition, path)
                yield from self._run(_Rest(then, rest), path.then(term, True))
                yield from self._run(_Rest(otherwise, rest), path.then(term, False))
            case s.Match():
                yield from self._match(statement, rest, path)
            case s.Loop():
                yield self._enter(statement, rest, path)
            case s.Break(label):
                while not (rest.loop and rest.loop.label is label):
                    assert rest.outer
                    rest = rest.outer
                yield from self._run(rest.outer, path)
            case s.Return(values):
                yield self._end(path, self._returned(terms_of(values, path)))
            case s.Assert(condition):
                term = term_of(condition, path)
                yield from self._run(rest, path.then(term, True))
                yield self._end(path.then(term, False), None)
            case s.Fail():
                yield self._end(path, None)
            case s.Print(value):
                yield from self._run(rest, path.then(term_of(value, path)))
            case s.Solve(unknowns, conditions, _, found):
                for unknown in (*unknowns, *filter(None, [found])):
                    path = path.setting(unknown, t.fresh(unknown.name, unknown.sort))
                for term in terms_of(conditions, path):
                    path = path.then(term)
                yield from self._run(rest, path)

    def _enter(self, loop: s.Loop, after: _Rest | None, path: Path) -> Rule:
        if loop not in self._loops:
            owner = self._function
            nodes, live = list(walk(owner.body)), live_at_loops(owner.body)[loop]
            live -= {node.variable for node in nodes if isinstance(node, e.Let)}
            read = [node for node in nodes if isinstance(node, e.Variable) and node in live]
            name = f"{owner.name}.loop{len(self._loops) + 1}"
            self._loops[loop] = Function(name, owner.at, tuple(dict.fromkeys(read)), owner.results)
            self._waiting.append((self._loops[loop], _Rest(loop.body, after, loop)))
        function = self._loops[loop]
        call = t.make(function, terms_of(function.parameters, path), path.left.sort)
        return self._end(path, call)

    def _match(self, match: s.Match, rest: _Rest, path: Path) -> Iterator[Rule]:
        # The subjects are kept with the variables, so that they are refined with them.
        holders = [e.Variable("subject", subject.sort) for subject in match.subjects]
        for holder, term in zip(holders, terms_of(match.subjects, path), strict=True):
            path = path.then(term).setting(holder, term)
        subjects, passed = [path.values[holder] for holder in holders], path
        for arm in (replace(it, patterns=row) for it in match.arms for row in rows(it.patterns)):
            start = passed if self._in_order or self._is_last_resort(arm) else path
            chosen = self._bind(list(zip(arm.patterns, holders, strict=True)), start)
            for guard in arm.guards:
                chosen = chosen.then(term_of(guard, chosen), True)
            yield from self._run(_Rest(arm.body, rest), replace(chosen, at=arm.at))
            if not self._is_plain:
                passed = passed.then(is_chosen(arm, subjects, passed), False)
        # Plain rules compute nothing before they match, so there the lack of a rule says it all.
        if not self._is_plain and not takes_everything(match):
            yield self._end(passed, None)

    def _is_last_resort(self, arm: s.Arm) -> bool:
        """A constructor with equations builds a value only where none of them applies."""
        return arm.at is self._function.at and bool(arm.body)

    def _bind(self, pairs: list[tuple[p.Pattern, e.Variable]], path: Path) -> Path:
        """The path on which the values of the holders match the patterns."""
        if not pairs:
            return path
        (pattern, holder), *others = pairs
        subject = path.values[holder]
        match pattern:
            case p.Bind(name, p.Wildcard()) if self._is_nameless(subject):
                path = path.setting(name, subject).refined(subject, t.fresh(name.name, name.sort))
            case p.Bind(name, inner):
                path, others = path.setting(name, subject), [(inner, holder), *others]
            case p.Destructure(constructor, parts) if subject.is_variable:
                names = [it.variable.name if isinstance(it, p.Bind) else "_" for it in parts]
                fields = list(map(t.fresh, names, constructor.fields))
                path = path.refined(subject, t.construct(constructor, fields))
                path, others = _holding(list(zip(parts, fields, strict=True)), path, others)
            case p.Destructure() | p.Literal() | p.Successor():
                test, inside = outermost_test(pattern, subject)
                path, others = _holding(inside, path.then(test, True), others)
        return self._bind(others, path)

    def _is_nameless(self, term: OpenTerm) -> bool:
        """A parameter that only the rules name. Numbers stay, since measures refer to them."""
        is_parameter = term.head in self._function.parameters
        return not self._in_order and is_parameter and not isinstance(term.sort, NumberSort)


def _holding(
    inside: list[tuple[p.Pattern, OpenTerm]], path: Path, others: list[tuple[p.Pattern, e.Variable]]
) -> tuple[Path, list[tuple[p.Pattern, e.Variable]]]:
    held = {e.Variable("part", term.sort): term for _, term in inside}
    pairs = [(pattern, holder) for (pattern, _), holder in zip(inside, held, strict=True)]
    return replace(path, values=path.values | held), [*pairs, *others]


def takes_everything(match: s.Match) -> bool:
    """Whether the arms without guards are shown to leave no value out."""
    spare = s.Arm((p.ANY,) * len(match.subjects), (), (), match.at)
    arms = (*(arm for arm in match.arms if not arm.guards), spare)
    return spare in coverage.unreachable_arms(s.Match(match.subjects, arms, match.at))


def is_plain_rules(function: Function) -> bool:
    """Not so where LOTOS searches for a premise's unknowns, or a constructor has equations."""
    match function.body:
        case [s.Match(_, arms)]:
            return all(
                [type(each) for each in arm.body] == [s.Return] and arm.at is not function.at
                for arm in arms
            )
    return False
