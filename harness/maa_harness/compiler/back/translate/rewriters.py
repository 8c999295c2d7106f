"""The pieces of text that the templates for mCRL2, Stratego and Tom put together."""

from collections.abc import Iterable

from maa_harness.compiler.back.translate.clauses import Clause
from maa_harness.compiler.back.translate.equations import Equation, Equations, Test
from maa_harness.compiler.back.translate.layout import Layout
from maa_harness.compiler.back.translate.model import Model
from maa_harness.compiler.back.translate.names import Names
from maa_harness.compiler.back.translate.programs import CasedNames, Program
from maa_harness.compiler.front.rec.syntax import RecTerm, Signature


class Mcrl2:
    def __init__(self, model: Model, names: Names, layout: Layout) -> None:
        self._names, self._layout = names, layout
        self.equations = Equations(model, names)

    def alternatives(self, constructors: Iterable[Signature]) -> list[str]:
        return list(map(self._alternative, constructors))

    def guard(self, equation: Equation) -> str:
        fill = self._layout.fill
        parts = [
            self._test(tests[0], negated=True)
            if len(tests) == 1
            else f"!({fill(map(self._test, tests), 6, separator=' &&')})"
            for tests in equation.unless
        ]
        parts += map(self._test, equation.rule.conditions)
        return fill(dict.fromkeys(parts), 3, separator=" &&")

    def _test(self, test: Test, *, negated: bool = False) -> str:
        term = self._layout.term
        if isinstance(test, RecTerm):
            return "!" * negated + term(test, 6)
        return (
            f"{term(test.left, 6)} {'==' if test.equal != negated else '!='} {term(test.right, 6)}"
        )

    def _alternative(self, constructor: Signature) -> str:
        name, accessors = constructor.name.text, self.equations.accessors
        fields = [
            ": ".join(filter(None, [accessors.get((name, number)), self._names[sort.text]]))
            for number, sort in enumerate(constructor.parameters, 1)
        ]
        text = self._names[name] + (f"({self._layout.fill(fields, 9)})" if fields else "")
        return f"{text} ? {accessors[name, 0]}" if (name, 0) in accessors else text


class Stratego:
    def __init__(self, model: Model, names: CasedNames, layout: Layout) -> None:
        self._model, self._names, self._layout = model, names, layout

    def term(self, term: RecTerm) -> str:
        name, arguments = self._names[term.name], self.terms(term.arguments)
        if term.name in self._model.rules:
            return f"<op_{name}> ({arguments})"
        return f"{name}({arguments})" if arguments or term.name in self._names.constants else name

    def terms(self, terms: Iterable[RecTerm]) -> str:
        return self._layout.fill(map(self.term, terms), 9, 24)

    def steps(self, clause: Clause) -> list[str]:
        """What follows `where`."""
        tests = [
            ("<eq> ({})" if is_equal else "not(<eq> ({}))").format(self.terms([left, right]))
            for left, right, is_equal in clause.conditions
        ]
        return [*tests, *(f"{self.term(call)} => {name}" for name, call in clause.shared)]


class Tom:
    def __init__(self, model: Model, names: Names, layout: Layout, program: Program) -> None:
        self._model, self._names, self._layout, self._program = model, names, layout, program

    def value(self, term: RecTerm, margin: int) -> str:
        return f"`{self._program.term(term, margin)}"

    def slots(self, constructor: Signature) -> list[str]:
        names, stem = self._names, self._names[constructor.name.text].lower()
        sorts = enumerate(constructor.parameters, 1)
        return [f"{names.added(f'{stem}_{number}')}: {names[sort.text]}" for number, sort in sorts]

    def parameters(self, signature: Signature) -> list[str]:
        fields = self._program.fields(len(signature.parameters))
        pairs = zip(signature.parameters, fields, strict=True)
        return [f"{self._names[sort.text]} {field}" for sort, field in pairs]

    def statements(self, clause: Clause, outer: int) -> str:
        """They return the clause's result, if its conditions hold."""
        tests = [
            f"{self.value(left, 12)} {'==' if is_equal else '!='} {self.value(right, 12)}"
            for left, right, is_equal in clause.conditions
        ]
        margin = outer + 2 * bool(tests)
        lines = [
            f"{self._names[self._model.sort_of(call)]} {name} = {self.value(call, margin + 4)};"
            for name, call in clause.shared
        ]
        lines.append(f"return {self.value(clause.right, margin + 4)};")
        if tests:
            condition = self._layout.fill(tests, margin + 2, separator=" &&")
            lines = [f"if ({condition}) {{", *(f"  {line}" for line in lines), "}"]
        return "\n".join(" " * outer + line for line in lines)
