"""Lemmas: formulas that are proved equal to a function, and then stand in for its calls.

The function is run once on variables, with the lemmas so far. It must not fail, and must give what
the formulas do. A relation's lemma is proved both ways round: every solution is the lemma's, and
the lemma's is a solution.
"""

import functools
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from maa_harness.compiler.back.smt import congruence, logic, values
from maa_harness.compiler.back.smt.calls import Arguments, Caller, Replacement, Solving
from maa_harness.compiler.back.smt.induction import leaves
from maa_harness.compiler.back.smt.induction.data import (
    Datum,
    Record,
    Series,
    embody,
    is_word,
    shape_of,
    view,
)
from maa_harness.compiler.back.smt.induction.formulas import Formula, Functions, truth, word
from maa_harness.compiler.back.smt.matching import Environment
from maa_harness.compiler.back.smt.paths import Failure
from maa_harness.compiler.back.smt.planning import Search, plan
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer, Term, variable
from maa_harness.compiler.back.smt.values import Data, Value
from maa_harness.compiler.core import numbering
from maa_harness.compiler.core.expressions import Call, Variable
from maa_harness.compiler.core.list_claims import ListClaim
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import DataSort, NumberSort, Sort, is_finite
from maa_harness.compiler.core.statements import Solve
from maa_harness.compiler.core.traverse import reachable, walk
from maa_harness.prove.check.certificate import Lemma
from maa_harness.prove.check.text import Refused, Text

SHORT = 8  # The longest list that a lemma can take as so many words.


class Instance(NamedTuple):
    where: Integer
    results: Arguments
    checks: Integer


class Statement:
    """A lemma's formulas, over the leaves of some variables."""

    def __init__(
        self, lemma: Lemma, inputs: dict[Variable, str], outputs: Sequence[Sort], known: Functions
    ) -> None:
        if len(lemma.gives) != len(outputs):
            raise Refused(f"it must give {len(outputs)} results")
        self._within, self._inputs, self._outputs, self._known = (
            lemma.within,
            inputs,
            outputs,
            known,
        )
        self._let = {name: Formula(text) for name, text in lemma.let.items()}
        self._conditions = [Formula(text or "1") for text in (lemma.where, lemma.checks)]
        self._gives = list(map(Formula, lemma.gives))

    def any_arguments(self) -> Arguments:
        """Variables that stand for all that is within its ranges."""
        return any_values(self._inputs, self._within)

    def on(self, arguments: Arguments) -> Instance:
        scope, inside = scope_of(self._inputs, arguments), []
        if not scope.keys() >= self._within.keys():
            return Instance(0, (), 1)
        for name, (low, high) in self._within.items():
            inside.append(logic.within(word(scope[name]), low, high))
            scope[name] = logic.narrow(word(scope[name]), low, high)
        for name, formula in self._let.items():
            scope[name] = formula.value(scope, self._known)
        where, checks = (truth(each.value(scope, self._known)) for each in self._conditions)
        data = [formula.value(scope, self._known) for formula in self._gives]
        return Instance(
            logic.all_of([*inside, where]), tuple(map(embody, data, self._outputs)), checks
        )


class Lemmas:
    def __init__(self, text: Text, prover: Prover, known: Functions) -> None:
        self._text, self._prover, self._known = text, prover, known
        self._replacements: dict[Function, Statement] = {}
        self._cuts: dict[Function, list[Statement]] = defaultdict(list)
        self._solutions: dict[Solve, Solving] = {}
        self.on_lists: dict[Function, ListClaim] = {}  # See `sequences`.

    def executor(self, *, opened: int = 0) -> Caller:
        """Calls down to the depth `opened` are entered unless a lemma plainly covers them."""
        replacements: dict[Function, Replacement] = {
            function: functools.partial(self._call, function, opened)
            for function in (*self._replacements, *self._cuts)
        }
        return Caller({**replacements, **self._text.assumed}, self._prover, self._solutions)

    def watching(self, watched: Function, note: Callable[[Arguments], None]) -> Caller:
        """It notes each call of a function, so it uses no lemma that would hide one."""

        def noted(caller: Caller, given: Arguments) -> Arguments:
            note(given)
            contract = self._text.assumed.get(watched)
            return contract(caller, given) if contract else self._call(watched, 0, caller, given)

        def hides(callers: list[Function]) -> bool:
            return any(watched in _reached_from(each) for each in callers)

        plain = (it for it in (*self._replacements, *self._cuts) if not hides([it]))
        replacements = {it: functools.partial(self._call, it, 0) for it in plain}
        solutions = {
            node: solve
            for node, solve in self._solutions.items()
            if not hides([it.function for it in walk([node]) if isinstance(it, Call)])
        }
        known: dict[Function, Replacement] = {**replacements, **self._text.assumed, watched: noted}
        return Caller(known, self._prover, solutions)

    def add_replacement(self, lemma: Lemma) -> None:
        function = self._text.function(lemma.function)
        if lemma.relation is None:
            self._replacements[function] = self._proved(lemma, function)
        elif 0 < lemma.relation <= len(relations := relations_in(function)):
            node, search = relations[lemma.relation - 1]
            self._solutions[node] = self._proved_solution(lemma, node, search)
        else:
            raise Refused("the function has no such relation")

    def add_cut(self, lemma: Lemma) -> None:
        function = self._text.function(lemma.function)
        statement = self._proved(lemma, function)
        self._cuts[function].append(statement)
        # The replacement of a caller has this function's code in it, and would hide the call.
        self._replacements = {
            other: replacement
            for other, replacement in self._replacements.items()
            if other is function or function not in _reached_from(other)
        }

    def _call(self, function: Function, opened: int, caller: Caller, given: Arguments) -> Arguments:
        partial = None
        statements = [*self._cuts.get(function, ()), self._replacements.get(function)]
        for found in (each.on(given) for each in statements if each):
            if found.where == 1:
                return found.results
            partial = partial or (found if found.where != 0 else None)
        if partial is None or len(caller.paths.calls) <= opened:
            return caller.enter(function, given)
        caller.paths.require(partial.where, "it is called outside its lemma")
        return partial.results

    def _proved(self, lemma: Lemma, function: Function) -> Statement:
        statement = Statement(lemma, parameter_names(function), function.results, self._known)
        arguments, machine = statement.any_arguments(), self.executor(opened=1)
        where, wanted, checks = statement.on(arguments)
        if where == 0:
            raise Refused("it applies to no arguments")
        self._always_passes(checks)
        found = machine.attempt(1, lambda: machine.call(function, arguments))
        self._cannot_fail(machine.paths.failures, where)
        if found is None or not self._are_equal(found, wanted, function.results, where):
            raise Refused("the function was not shown to give that")
        return statement

    def _proved_solution(self, lemma: Lemma, node: Solve, search: Search) -> Solving:
        if lemma.within or not all(is_finite(each.sort) for each in search.unknowns):
            raise Refused("a relation's lemma is for all inputs, and for unknowns of finite sorts")
        unknowns = search.solved_for(node)
        sorts = [each.sort for each in unknowns]
        statement = Statement(lemma, input_names(search), sorts, self._known)
        given = dict(zip(search.inputs, statement.any_arguments(), strict=True))
        where, wanted, checks = statement.on(tuple(given.values()))
        solution = dict(zip(unknowns, wanted, strict=True))

        def run(environment: Environment) -> Caller:
            machine = self.executor()
            if machine.attempt(1, lambda: machine.execute(search.block, environment)) is None:
                raise Refused("the relation has no solution")
            return machine

        any_one = given | {x: values.unknown(x.name, x.sort, []) for x in search.unknowns}
        # A call outside a lemma only seems to fail, so a solution might lie beyond it.
        exact = self.executor(opened=2**20)
        if exact.attempt(1, lambda: exact.execute(search.block, any_one)) is None:
            raise Refused("the relation has no solution")
        solves = exact.paths.succeeds()
        is_only = self._are_equal(tuple(any_one[x] for x in unknowns), wanted, sorts, solves)
        missed = logic.bit_and(solves, logic.negate(where))
        if not (is_only and self._prover.never("a relation has no other solution", missed)):
            raise Refused("the relation was not shown to have no other solution")
        that_one = given | solution
        self._cannot_fail(run(that_one).paths.failures, where)
        self._always_passes(checks)
        if not self._are_equal(tuple(that_one[x] for x in unknowns), wanted, sorts, where):
            raise Refused("that was not shown to solve the relation")

        def solve(environment: Environment) -> Integer:
            found = statement.on(tuple(environment[x] for x in search.inputs))
            environment.update(zip(unknowns, found.results, strict=True))
            return found.where

        return solve

    def _always_passes(self, checks: Integer) -> None:
        """That code runs before it knows whether `where` holds."""
        own = Failure(logic.negate(checks), "a check in the code that stands for it")
        self._cannot_fail([own], 1)

    def _cannot_fail(self, failures: list[Failure], where: Integer) -> None:
        if failure := congruence.first_possible(failures, self._prover, where):
            raise Refused(f"this was not ruled out: {failure.description}")

    def _are_equal(
        self, these: Arguments, those: Arguments, sorts: Sequence[Sort], where: Integer
    ) -> bool:
        def is_same(a: Value, b: Value, sort: Sort) -> bool:
            if not (isinstance(a, Data) and isinstance(b, Data) and a.constructor is b.constructor):
                return are_numbers_equal(a, b)
            # A product is proved as one number, and a pair of words one word at a time.
            is_number = values.is_packed(sort) and (values.width_in_bits(sort) or 0) <= 64
            if is_number and are_numbers_equal(
                values.to_ordinal(a, sort), values.to_ordinal(b, sort)
            ):
                return True
            return all(map(is_same, a.fields, b.fields, a.constructor.fields))

        def are_numbers_equal(a: Value, b: Value) -> bool:
            about, unless = "a function gives what its lemma says", logic.negate(where)
            if isinstance(a, int | Term) and isinstance(b, int | Term):
                return self._prover.equal(about, a, b, unless)
            return self._prover.equal(about, values.equal(a, b), 1, unless)

        return all(map(is_same, these, those, sorts))


def relations_in(function: Function) -> list[tuple[Solve, Search]]:
    """Those that evaluation alone does not settle."""
    nodes = (node for node in walk(function.body) if isinstance(node, Solve))
    return [(node, search) for node in nodes if (search := plan(node).search)]


def parameter_names(function: Function) -> dict[Variable, str]:
    return {each: leaves.variable_names(function)[each] for each in function.parameters}


def input_names(search: Search) -> dict[Variable, str]:
    return dict(zip(search.inputs, leaves.distinct([x.name for x in search.inputs]), strict=True))


def scope_of(names: dict[Variable, str], arguments: Arguments) -> dict[str, Datum]:
    """A short list K also gives `len_K` and its elements `K_1`, `K_2` and so on."""
    named = zip(names.items(), arguments, strict=True)
    parts = (leaves.leaves(name, view(value, x.sort), x.sort) for (x, name), value in named)
    scope = dict(leaf for each in parts for leaf in each)
    for name, leaf in list(scope.items()):
        if isinstance(leaf, Series) and isinstance(count := leaf.length, int) and count <= SHORT:
            scope |= {f"len_{name}": count, **{f"{name}_{k + 1}": leaf.at(k) for k in range(count)}}
    return scope


def any_values(names: dict[Variable, str], within: dict[str, tuple[int, int]]) -> Arguments:
    """A variable for each leaf. The sorts must be made of numbers, constants and records."""

    def any_datum(name: str, sort: Sort) -> Datum:
        if isinstance(sort, NumberSort):
            low, high = sort.low, sort.high
        elif is_word(sort):
            low, high = 0, 2 ** (numbering.width(sort) or 0) - 1
        elif isinstance(sort, DataSort) and values.enumerates(sort):
            low, high = 0, len(sort.constructors) - 1
        elif isinstance(sort, DataSort) and is_finite(sort) and len(sort.constructors) == 1:
            fields = enumerate(sort.constructors[0].fields, 1)
            return Record(tuple(any_datum(f"{name}_{number}", part) for number, part in fields))
        elif (shape := shape_of(sort)) and shape.element and f"len_{name}" in within:
            count, most = within[f"len_{name}"]
            if not len(shape.end.fields) <= count == most <= SHORT:
                raise Refused(f"{name} must have one length, of at most {SHORT}")
            return Series.of([any_datum(f"{name}_{k + 1}", shape.element) for k in range(count)])
        else:
            raise Refused(f"a lemma cannot be about all values of {sort.name}")
        least, most = within.get(name, (low, high))
        if not low <= least <= most <= high:
            raise Refused(f"the range of {name} is not within its sort")
        return variable(name, least, most)

    return tuple(embody(any_datum(name, x.sort), x.sort) for x, name in names.items())


@functools.lru_cache(maxsize=4096)
def _reached_from(function: Function) -> frozenset[Function]:
    return frozenset(reachable([function]))
