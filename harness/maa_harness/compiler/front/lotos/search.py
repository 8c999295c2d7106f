"""Premises with unknowns, as code that finds their values.

The premises are a list of goals, and a variable is known once there is code that computes it. The
first of these steps that applies is taken, until no goal is left:

1. A goal without unknowns is a test. One with a known side and a pattern on the other is a match.
2. Goals on finite sorts alone, such as arithmetic, go to a core `Solve`.
3. `L = A ++ B` with a goal that gives the length of A cuts L there.
4. A call on a constructor is unfolded: each equation that could apply is tried in its place.
5. The calls on an unknown of a recursive sort are solved together, by a new function that returns
   all their solutions. Its body starts by unfolding one of them.

Step 5 is what keeps the search small. Take `L = Joined (B), Full (B)`. Unfolding `Joined` makes B
into `P + Rest`, and then step 4 unfolds `Full`, whose test on P rules out all cuts of L but one.
What is left is `L2 = Joined (Rest), Full (Rest)`: the same goals again, and so a recursive call.
Logic programmers know this as conjunctive partial deduction.

Unfolding ignores the order of equations, so it may find too much. Every solution is therefore
checked against the premises as they were written, and two that pass are an error.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.patterns import ANY, Bind, Destructure
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import (
    BOOL,
    Constructor,
    DataSort,
    Origin,
    has_equations,
    is_finite,
)
from maa_harness.compiler.core.traverse import free_variables
from maa_harness.compiler.front.lotos import goals as g
from maa_harness.compiler.front.lotos.equations import Rule, Rules
from maa_harness.compiler.front.lotos.model import Model
from maa_harness.compiler.front.lotos.overloading import Resolved
from maa_harness.compiler.front.lotos.patterns import Equation, LeftSide, is_matchable
from maa_harness.compiler.front.lotos.signatures import Operation, VariableSymbol
from maa_harness.compiler.front.lotos.terms import Values, lower_premise, lower_term
from maa_harness.compiler.source import Position, Unsupported

MAX_STEPS = 2_000

# Writes what is to be done with one solution.
Then: TypeAlias = Callable[[Values], s.Block]

_FALSE, _TRUE = (e.Construct(constant) for constant in BOOL.constructors)


class _Solver(NamedTuple):
    function: Function
    # Puts one solution in front of a list of them.
    link: Constructor


class Search:
    """The search for one equation's unknowns."""

    def __init__(self, model: Model, rules: Rules, at: Position, *, may_pass: bool) -> None:
        """With `may_pass`, a relation that has no solution is no error: a later equation serves."""
        self._model, self._rules, self._at = model, rules, at
        self._may_pass = may_pass
        self._is_enumerating = False
        self._solvers: dict[object, _Solver] = {}
        self._steps = 0

    def each(self, goals: list[Equation], values: Values, then: Then) -> s.Block:
        """Code that does `then` for each solution."""
        self._steps += 1
        if self._steps > MAX_STEPS:
            raise Unsupported(self._at, f"these premises unfold into over {MAX_STEPS:,} steps")
        if (left := g.simplified(goals, values, self._model)) is None:
            return ()
        if not left:
            return then(values)
        for step in (self._test, self._match):
            for goal in left:
                others = [each for each in left if each is not goal]
                for known, term in _with_a_known_side(goal, values):
                    if (code := step(known, term, others, values, then)) is not None:
                        return code
        if self._is_finite(left, values):
            return self._solve(left, values, then)
        if not self._is_enumerating:
            return self._the_only_one(left, values, then)
        for search in (self._cut, self._unfold_on_constructor, self._through_solver):
            if (code := search(left, values, then)) is not None:
                return code
        return self._solve(left, values, then)

    def _test(
        self, known: Resolved, term: Resolved, others: list[Equation], values: Values, then: Then
    ) -> s.Block | None:
        if g.unknowns_in([term], values):
            return None
        holds = lower_premise((known, term), values, self._model)
        return (s.If(holds, self.each(others, values, then)),)

    def _match(
        self, known: Resolved, term: Resolved, others: list[Equation], values: Values, then: Then
    ) -> s.Block | None:
        meaning, value = term.meaning, lower_term(known, values, self._model)
        if isinstance(meaning, VariableSymbol):
            if not is_finite(value.sort) and _has_finite_variables(value):
                # Left as a term, so that a `Solve` can see the bits that the string is made of.
                return self.each(others, {**values, meaning: value}, then)
            variable = e.Variable(meaning.name.text, value.sort)
            return (
                s.Assign(variable, value),
                *self.each(others, {**values, meaning: variable}, then),
            )
        if not is_matchable(meaning, self._model):
            return None
        if meaning not in self._model.constructors and self._is_finite([(known, term)], values):
            return None
        if not is_finite(value.sort) and self._is_finite([(known, term)], values):
            return None
        if built := g.rewritten_constructor(term, values, self._model):
            problem = "has equations, so matching it need not find every solution of a premise"
            self._model.doubt(built, f"{built.text} {problem}")
        side = LeftSide(self._model, values)
        pattern = side.pattern(term)
        body = self.each([*side.equations, *others], side.values, then)
        arms = (
            s.Arm((pattern,), tuple(side.guards), body, self._at),
            s.Arm((ANY,), (), (), self._at),
        )
        return (s.Match((value,), arms, self._at),)

    def _is_finite(self, goals: list[Equation], values: Values) -> bool:
        """Whether the solver can search the unknowns, and see all that they are equated with."""
        terms = [side for goal in goals for side in goal]
        if not all(is_finite(self._model.sort(v.sort)) for v in g.unknowns_in(terms, values)):
            return False
        return all(
            is_finite(self._model.sort(g.sort_of(goal[0])))
            or all(_has_finite_variables(values[v]) for v in g.variables_in(goal) if v in values)
            for goal in goals
        )

    def _solve(self, goals: list[Equation], values: Values, then: Then) -> s.Block:
        symbols = g.unknowns_in([side for goal in goals for side in goal], values)
        unknowns = self._variables(symbols)
        for unknown in unknowns.values():
            if not is_finite(unknown.sort):
                problem = f"{unknown.name} needs an equation: no search can try all of"
                raise Unsupported(self._at, f"{problem} {unknown.sort.name}")
            if has_equations(unknown.sort):
                problem = f"{unknown.name} needs an equation: equations rule out some values of"
                raise Unsupported(self._at, f"{problem} {unknown.sort.name}")
        values = {**values, **unknowns}
        conditions = tuple(lower_premise(goal, values, self._model) for goal in goals)
        found = e.Variable("found", BOOL) if self._may_pass or self._is_enumerating else None
        solve = s.Solve(tuple(unknowns.values()), conditions, self._at, found)
        return (solve, s.If(found, then(values))) if found else (solve, *then(values))

    def _the_only_one(self, goals: list[Equation], values: Values, then: Then) -> s.Block:
        chosen = self._variables(g.unknowns_in([side for goal in goals for side in goal], values))
        found = e.Variable("found", BOOL)

        def keep(solution: Values) -> s.Block:
            same = tuple(
                s.Assert(e.Equal(chosen[v], solution[v]), self._at, s.SEVERAL_SOLUTIONS)
                for v in chosen
            )
            stores = (s.Assign(chosen[v], solution[v]) for v in chosen)
            code: s.Block = (s.If(found, same), *stores, s.Assign(found, _TRUE))
            for goal in reversed(goals):
                code = (s.If(lower_premise(goal, solution, self._model), code),)
            return code

        self._is_enumerating = True
        search = self.each(goals, values, keep)
        return (s.Assign(found, _FALSE), *search, s.If(found, then({**values, **chosen})))

    def _cut(self, goals: list[Equation], values: Values, then: Then) -> s.Block | None:
        sides = [pair for goal in goals for pair in _with_a_known_side(goal, values)]
        lengths = {t.arguments[0].meaning: n for n, t in sides if g.role_of(t) == "length"}
        for goal in goals:
            for whole, term in _with_a_known_side(goal, values):
                first = term.arguments[0].meaning if g.role_of(term) == "join" else None
                if not isinstance(first, VariableSymbol) or first not in lengths:
                    continue
                found = [self._model.with_role(r, first.sort) for r in ("longer", "take", "drop")]
                calls = [
                    Resolved(each, (whole, lengths[first]), term.name) for each in found if each
                ]
                if len(calls) < len(found):
                    continue
                longer, count = (
                    lower_term(t, values, self._model) for t in (calls[0], lengths[first])
                )
                fits = e.Conditional(e.Equal(count, e.Number(0, count.sort)), _FALSE, longer)
                pieces = list(zip(calls[1:], term.arguments, strict=True))
                others = [each for each in goals if each is not goal]
                return (s.If(fits, self.each([*pieces, *others], values, then)),)
        return None

    def _unfold_on_constructor(
        self, goals: list[Equation], values: Values, then: Then
    ) -> s.Block | None:
        for goal in goals:
            for result, call in _with_a_known_side(goal, values):
                if self._decides_its_equations(call, values):
                    return self._unfold(
                        call, result, [x for x in goals if x is not goal], values, then
                    )
        return None

    def _decides_its_equations(self, call: Resolved, values: Values) -> bool:
        """Whether an argument has a constructor at its head wherever the equations look at one."""
        pairs = [
            (argument, pattern)
            for rule in self._equations_of(call)
            for argument, pattern in zip(call.arguments, rule.left.arguments, strict=True)
            if isinstance(pattern.meaning, Operation) and g.unknowns_in([argument], values)
        ]
        return bool(pairs) and all(
            g.compare_heads(*pair, self._model) is not None for pair in pairs
        )

    def _equations_of(self, call: Resolved) -> list[Rule]:
        meaning = call.meaning
        if not isinstance(meaning, Operation) or meaning.role in ("length", "number"):
            return []
        return [] if "external" in meaning.annotations else self._rules.get(meaning, [])

    def _unfold(
        self, call: Resolved, result: Resolved, others: list[Equation], values: Values, then: Then
    ) -> s.Block:
        return tuple(
            statement
            for rule in self._equations_of(call)
            for statement in self.each([*g.unfolded(call, result, rule), *others], values, then)
        )

    def _through_solver(self, goals: list[Equation], values: Values, then: Then) -> s.Block | None:
        """Step 5. A call's arguments are first made variables, each with a goal of its own."""
        calls = [
            (goal, result, call)
            for goal in goals
            for result, call in _with_a_known_side(goal, values)
            if self._equations_of(call)
        ]
        if not calls:
            return None
        # A known string says more about the unknowns than a known truth value does.
        calls.sort(key=lambda each: is_finite(self._model.sort(g.sort_of(each[1]))))
        goal, result, call = calls[0]
        others = [each for each in goals if each is not goal]
        if nested := [a for a in call.arguments if a.arguments and g.unknowns_in([a], values)]:
            names = {id(each): g.variable_for(each) for each in nested}
            flat = Resolved(call.meaning, [names.get(id(a), a) for a in call.arguments], call.name)
            others += [(names[id(each)], each) for each in nested]
            return self._call_solver([(result, flat)], others, values, then)
        own = set(g.unknowns_in([call], values))
        together = [
            (each, (known, term))
            for each, known, term in calls
            if not any(a.arguments and g.unknowns_in([a], values) for a in term.arguments)
            and own.issuperset(g.unknowns_in([term], values))
        ]
        taken = [id(each) for each, _ in together]
        others = [each for each in goals if id(each) not in taken]
        return self._call_solver([pair for _, pair in together], others, values, then)

    def _call_solver(
        self, calls: list[Equation], others: list[Equation], values: Values, then: Then
    ) -> s.Block:
        arguments: Values = {}

        def general(term: Resolved) -> Resolved:
            if g.unknowns_in([term], values):
                return Resolved(term.meaning, [general(each) for each in term.arguments], term.name)
            if g.role_of(term) == "true":
                return term
            parameter = g.variable_for(term)
            assert isinstance(parameter.meaning, VariableSymbol)
            arguments[parameter.meaning] = lower_term(term, values, self._model)
            return parameter

        calls = [(general(result), general(call)) for result, call in calls]
        terms = [side for each in calls for side in each]
        unknowns = self._variables(g.unknowns_in(terms, arguments))
        numbers: dict[VariableSymbol, int] = {}
        key = (*(g.outline(term, numbers) for term in terms), *(numbers[v] for v in arguments))
        if key not in self._solvers:
            self._write_solver(key, calls, list(arguments), list(unknowns))
        function, link = self._solvers[key]

        rest, label = e.Variable("solutions", link.sort), s.Label()
        pattern = Destructure(link, tuple(map(Bind, (*unknowns.values(), rest))))
        body = self.each(others, {**values, **unknowns}, then)
        arms = (
            s.Arm((pattern,), (), body, self._at),
            s.Arm((ANY,), (), (s.Break(label),), self._at),
        )
        return (
            s.Assign(rest, e.Call(function, tuple(arguments.values()), self._at)),
            s.Loop(label, (s.Match((rest,), arms, self._at),)),
        )

    def _write_solver(
        self,
        key: object,
        calls: list[Equation],
        inputs: list[VariableSymbol],
        unknowns: list[VariableSymbol],
    ) -> None:
        (result, call), *others = calls
        sort = DataSort("solutions", self._at, origin=Origin.DERIVED)
        none = sort.add("none", self._at)
        link = sort.add("solution", self._at, (*(self._model.sort(v.sort) for v in unknowns), sort))
        parameters, found = self._variables(inputs), e.Variable("found", sort)
        name = f"the inverse of {call.name.text}"
        function = Function(
            name, self._at, tuple(parameters.values()), (sort,), origin=Origin.DERIVED
        )
        self._solvers[key] = _Solver(function, link)

        def add(solution: Values) -> s.Block:
            for each in unknowns:
                if each not in solution:
                    raise Unsupported(
                        self._at, f"nothing determines an argument of {call.name.text}"
                    )
            return (s.Assign(found, e.Construct(link, (*(solution[v] for v in unknowns), found))),)

        search = self._unfold(call, result, others, dict(parameters), add)
        function.body = (s.Assign(found, e.Construct(none)), *search, s.Return((found,)))

    def _variables(self, symbols: list[VariableSymbol]) -> dict[VariableSymbol, e.Variable]:
        return {each: e.Variable(each.name.text, self._model.sort(each.sort)) for each in symbols}


def _with_a_known_side(goal: Equation, values: Values) -> list[Equation]:
    return [(a, b) for a, b in (goal, (goal[1], goal[0])) if not g.unknowns_in([a], values)]


def _has_finite_variables(value: e.Expression) -> bool:
    return all(is_finite(each.sort) for each in free_variables([value]))
