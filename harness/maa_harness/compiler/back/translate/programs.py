"""A rewrite system as a program in a functional language: its names, clauses and printers."""

import itertools
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from maa_harness.compiler.back.translate.clauses import Clause, clause_of, terms_read
from maa_harness.compiler.back.translate.layout import Layout
from maa_harness.compiler.back.translate.model import Model, symbols
from maa_harness.compiler.back.translate.names import Names
from maa_harness.compiler.back.translate.targets import Target
from maa_harness.compiler.core import coverage
from maa_harness.compiler.core.cycles import Cycles
from maa_harness.compiler.core.statements import Match
from maa_harness.compiler.front.rec.syntax import RecTerm, Signature, System


class CasedNames(Names):
    """Constructors start with a capital, and functions and variables do not."""

    def __init__(self, target: Target, system: System) -> None:
        self._target, self._taken, self._added = target, set(target.keywords), {}
        capitalised = [each.name.text for each in system.constructors]
        others = [each.name.text for each in system.operations]
        others += [name.text for name, _ in system.variables]
        (capitalised if target.capitalises_sorts else others).extend(it.text for it in system.sorts)
        self._renamed = {"_": "_"}
        for name in capitalised:
            self._renamed[name] = self._unused(self._spell(name[0].upper() + name[1:]))
        for name in others:
            lowered = re.sub("^[A-Z]+(?![a-z])|^[A-Z]", lambda found: found[0].lower(), name)
            self._renamed[name] = self._unused(self._spell(lowered))
        self.constants = {each.name.text for each in system.operations if not each.parameters}
        if target.applies_constants:
            self.constants |= {
                each.name.text for each in system.constructors if not each.parameters
            }


@dataclass(frozen=True)
class Definition:
    signature: Signature
    clauses: list[Clause]
    is_total: bool  # By its clauses without conditions.
    # The clauses, cut after each one that has conditions, and whether each piece is total.
    pieces: list[tuple[list[Clause], bool]]

    @property
    def name(self) -> str:
        return self.signature.name.text


class Program:
    def __init__(self, model: Model, names: CasedNames, target: Target) -> None:
        self._model, self._names, self._target = model, names, target
        self._layout = Layout(target, names)
        self._definitions = {it.name.text: self._definition(it) for it in model.system.operations}

    @property
    def definitions(self) -> list[Definition]:
        return list(self._definitions.values())

    def groups(self) -> Iterator[tuple[list[Definition], bool]]:
        """Functions that call one another, after all that they call; and whether any recurses."""
        cycles, done = Cycles(self._callees), set[str]()

        def visit(name: str) -> Iterator[tuple[list[Definition], bool]]:
            members = cycles.through(name) or (name,)
            done.update(members)
            for callee in (callee for each in members for callee in self._callees(each)):
                if callee not in done:
                    yield from visit(callee)
            yield [self._definitions[each] for each in members], bool(cycles.through(name))

        for name in self._definitions:
            if name not in done:
                yield from visit(name)

    def printed_sorts(self) -> dict[str, list[Signature]]:
        return self._model.sorts_under(self._model.system.evaluations)

    def printers_recurse(self) -> bool:
        return any(each.parameters for group in self.printed_sorts().values() for each in group)

    def printer(self, sort: str) -> str:
        return self._names.added(f"print_{self._names[sort]}")

    def fields(self, count: int) -> list[str]:
        return self._names.numbered("arg", count)

    def typed_fields(self, signature: Signature) -> list[str]:
        pairs = zip(self.fields(len(signature.parameters)), signature.parameters, strict=True)
        return [f"{field}: {self._names[sort.text]}" for field, sort in pairs]

    def printing(self, constructor: Signature, text: str, call: str) -> list[str]:
        """The steps that print a value. `text` and `call` are formats for the two kinds."""
        name, sorts = constructor.name.text, constructor.parameters
        steps = []
        for number, (field, sort) in enumerate(zip(self.fields(len(sorts)), sorts, strict=True)):
            steps.append(text.format(self.quoted(", " if number else f"{name}(")))
            steps.append(call.format(self.printer(sort.text), field))
        return [*steps, text.format(self.quoted(")" if sorts else name))]

    def pattern_of(self, constructor: Signature) -> str:
        name, fields = self._names[constructor.name.text], self.fields(len(constructor.parameters))
        if self._target.is_curried or not (fields or self._target.applies_constants):
            return " ".join([name, *fields])
        return f"{name}{self._target.before_arguments}({', '.join(fields)})"

    @staticmethod
    def quoted(text: str) -> str:
        return json.dumps(text)

    def term(self, term: RecTerm, margin: int, *, is_argument: bool = False) -> str:
        if not self._target.is_curried:
            return self._layout.pattern(self._spelled(term), margin)
        inner = min(margin + 2, 40)
        parts = [self.term(each, inner, is_argument=True) for each in term.arguments]
        text = self._layout.fill([self._names[term.name], *parts], inner, separator="")
        return f"({text})" if is_argument and parts else text

    def result(self, clause: Clause, margin: int) -> str:
        if not clause.shared:
            return self.term(clause.right, margin)
        first, later, last = self._target.let
        lines = [
            (later if index else first).format(name, self.term(call, margin + 8))
            for index, (name, call) in enumerate(clause.shared)
        ]
        lines.append(last.format(self.term(clause.right, margin + 4)))
        return ("\n" + " " * margin).join(lines)

    def tuple_of(self, parts: list[str], margin: int) -> str:
        """Nested, if the language limits its size."""
        if len(parts) > (most := self._target.max_tuple):
            pieces = [parts[at : at + most] for at in range(0, len(parts), most)]
            return self.tuple_of([self.tuple_of(piece, margin) for piece in pieces], margin)
        return parts[0] if len(parts) == 1 else f"({self._layout.fill(parts, margin)})"

    def patterns(self, clause: Clause, margin: int) -> str:
        """One after another, or else as a tuple."""
        parts = [self.term(each, margin, is_argument=True) for each in clause.patterns]
        if self._target.is_curried:
            return self._layout.fill(parts, margin, separator="")
        return self.tuple_of(parts, margin)

    def listed(self, terms: Iterable[RecTerm], margin: int) -> str:
        return self._layout.fill([self.term(each, margin) for each in terms], margin)

    def argument(self, clause: Clause, margin: int) -> str:
        """The tuple of patterns, as it can follow a function's name."""
        is_applied = len(clause.patterns) == 1 and clause.patterns[0].arguments
        return ("({})" if is_applied else "{}").format(self.patterns(clause, margin))

    def continuation(self, function: Definition, piece: int) -> str:
        """The name of a function that holds the clauses from this piece on."""
        return self._names.added(f"{self._names[function.name]}_from_{piece}")

    def tests(self, clause: Clause, margin: int, equal: str, different: str) -> list[str]:
        signs = {True: f" {equal} ", False: f" {different} "}
        return [
            self.term(left, margin) + signs[is_equal] + self.term(right, margin)
            for left, right, is_equal in clause.conditions
        ]

    def _spelled(self, term: RecTerm) -> RecTerm:
        """Where evaluation is strict, a constant is a function, so that it is not run at once."""
        call = f"{self._target.before_arguments}()" * (term.name in self._names.constants)
        arguments = tuple([self._spelled(each) for each in term.arguments])
        return RecTerm(self._names[term.name] + call, term.at, arguments)

    def _callees(self, name: str) -> list[str]:
        terms = (
            term
            for it in self._definitions[name].clauses
            for term in (*terms_read(it.conditions, it.right), *(call for _, call in it.shared))
        )
        return [each for each in dict.fromkeys(symbols(terms)) if each in self._definitions]

    def _definition(self, signature: Signature) -> Definition:
        match = self._model.match_of(signature.name.text)
        useless = coverage.unreachable_arms(match)
        kept = [
            pair
            for pair in zip(self._model.rules[signature.name.text], match.arms, strict=True)
            if pair[1] not in useless
        ]
        clauses = [clause_of(rule, self._model, self._names) for rule, _ in kept]
        arms = [arm for _, arm in kept]
        ends = [0, *(n + 1 for n, it in enumerate(clauses[:-1]) if it.conditions), len(clauses)]
        pieces = [
            (
                clauses[a:b],
                _is_total(replace(match, arms=tuple(replace(it, guards=()) for it in arms[a:b]))),
            )
            for a, b in itertools.pairwise(ends)
        ]
        plain = replace(match, arms=tuple(arm for arm in arms if not arm.guards))
        return Definition(signature, clauses, _is_total(plain), pieces)


def _is_total(match: Match) -> bool:
    return bool(match.arms) and coverage.missing_case(match) is None
