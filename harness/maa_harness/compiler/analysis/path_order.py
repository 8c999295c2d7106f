"""The lexicographic path order, with z3 to find the precedence of the symbols.

One argument of each function is compared. No pair may raise it, and no rule of a function that is
called within it may raise its own left side. The pairs that lower it cannot recur for ever.

If that fails, each call that turns one value into another of its sort is read as that value.
"""

import contextlib
import itertools
from collections.abc import Sequence
from typing import NamedTuple

import z3

from maa_harness.compiler.analysis import terms as t
from maa_harness.compiler.analysis.pairs import Pair
from maa_harness.compiler.analysis.system import System
from maa_harness.compiler.analysis.terms import OpenTerm
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Constructor

_MAX_COMPARISONS = 3_000
_EFFORT = 5_000_000


class PathOrder(NamedTuple):
    places: dict[Function, int]
    precedence: list[str]  # The greatest first.
    from_the_right: bool
    erased: list[str]  # The functions whose calls are read as their argument.
    lowered: list[Pair]


class _TooLarge(Exception):
    pass


def find_path_order(system: System, pairs: Sequence[Pair]) -> PathOrder | None:
    for erases, from_the_right in itertools.product((False, True), repeat=2):
        with contextlib.suppress(_TooLarge):
            if order := _Search(system, erases, from_the_right).find(pairs):
                return order
    return None


def _is_plain(term: OpenTerm) -> bool:
    parts = t.subterms([term])
    return all(it.is_variable or isinstance(it.head, Constructor | Function) for it in parts)


class _Search:
    def __init__(self, system: System, erases: bool, from_the_right: bool) -> None:
        self._system, self._erases, self._from_the_right = system, erases, from_the_right
        self._erased: dict[str, None] = {}
        self._solver = z3.Solver()
        self._solver.set("rlimit", _EFFORT)
        self._ranks: dict[t.Head, tuple[str, z3.ArithRef]] = {}
        self._greater: dict[tuple[OpenTerm, OpenTerm], z3.BoolRef] = {}
        self._ordered: dict[Function, z3.BoolRef] = {}

    def find(self, pairs: Sequence[Pair]) -> PathOrder | None:
        places = {pair.caller: z3.FreshInt() for pair in pairs}
        lowers = {}
        for pair in pairs:
            options = [
                (
                    z3.And(places[pair.caller] == i, places[pair.callee] == j, self._usable(b)),
                    a,
                    self._read(b),
                )
                for i, a in enumerate(pair.left.arguments)
                for j, b in enumerate(pair.right.arguments)
                if a.sort is b.sort and _is_plain(a) and _is_plain(b)
            ]
            self._solver.add(z3.Or([z3.And(it, self._at_least(a, b)) for it, a, b in options]))
            lowers[pair] = z3.Or([z3.And(it, self._is_greater(a, b)) for it, a, b in options])
        self._solver.add(z3.Or(list(lowers.values())))
        if str(self._solver.check()) != "sat":
            return None
        model = self._solver.model()
        ranks = [(model.eval(it, True).as_long(), name) for name, it in self._ranks.values()]
        return PathOrder(
            {function: model.eval(place, True).as_long() for function, place in places.items()},
            [name for _, name in sorted(ranks, reverse=True)],
            self._from_the_right,
            list(self._erased),
            [pair for pair in pairs if z3.is_true(model.eval(lowers[pair], True))],
        )

    def _usable(self, term: OpenTerm) -> z3.BoolRef:
        """That rewriting within the term does not raise it."""
        called = [each.head for each in t.subterms([term]) if isinstance(each.head, Function)]
        for function in called:
            if function not in self._ordered:
                self._ordered[function] = flag = z3.FreshBool()
                rules = self._system.computing_rules(function)
                sides = [(rule.left, rule.right) for rule in rules or () if rule.right]
                if rules is None or not all(_is_plain(right) for _, right in sides):
                    self._solver.add(z3.Not(flag))
                    continue
                for left, right in sides:
                    self._solver.add(
                        z3.Implies(flag, self._at_least(*map(self._read, (left, right))))
                    )
                    self._solver.add(z3.Implies(flag, self._usable(right)))
        return z3.And([self._ordered[function] for function in called])

    def _read(self, term: OpenTerm) -> OpenTerm:
        if not (self._erases and term.has_call):
            return term
        same = [each for each in term.arguments if each.sort is term.sort]
        if isinstance(term.head, Function) and len(same) == 1:
            self._erased[term.head.name] = None
            return self._read(same[0])
        return term.over(map(self._read, term.arguments))

    def _rank(self, term: OpenTerm) -> z3.ArithRef:
        return self._ranks.setdefault(term.head, (t.name_of(term), z3.FreshInt()))[1]

    def _at_least(self, a: OpenTerm, b: OpenTerm) -> z3.BoolRef:
        return z3.BoolVal(True) if a is b else self._is_greater(a, b)

    def _is_greater(self, a: OpenTerm, b: OpenTerm) -> z3.BoolRef:
        if (a, b) not in self._greater:
            if len(self._greater) > _MAX_COMPARISONS or not self._system.take_steps():
                raise _TooLarge
            self._greater[a, b] = self._compare(a, b)
        return self._greater[a, b]

    def _compare(self, a: OpenTerm, b: OpenTerm) -> z3.BoolRef:
        if a is b or a.is_variable or b.is_variable:
            return z3.BoolVal(a is not b and b in t.subterms([a]))
        if a.head is b.head:
            sides = list(zip(a.arguments, b.arguments, strict=True))
            differing = [(x, y) for x, y in sides if x is not y]
            leads = self._is_greater(*differing[-1 if self._from_the_right else 0])
        else:
            leads = self._rank(a) > self._rank(b)
        dominates = z3.And(leads, *(self._is_greater(a, each) for each in b.arguments))
        return z3.Or(dominates, *(self._at_least(each, b) for each in a.arguments))
