"""Writing the lists and the `case` branches of an LNT translation, within a readable width."""

from maa_harness.compiler.back.translate.functions import Branch, Function
from maa_harness.compiler.back.translate.layout import Layout
from maa_harness.compiler.back.translate.model import Model
from maa_harness.compiler.back.translate.names import Names
from maa_harness.compiler.front.rec.syntax import RecTerm, Signature

# The margins of a declaration's later lines, of a branch, and of its guards and result.
_DECLARATION, _BRANCH, _INSIDE_BRANCH = 6, 5, 8


class LntLayout:
    def __init__(self, model: Model, names: Names, layout: Layout) -> None:
        self._model = model
        self._names = names
        self._layout = layout

    def typed(self, term: RecTerm, margin: int) -> str:
        """A term, with `of` to settle a name such as `true` that LNT also defines."""
        text = self._layout.term(term, margin, used=8)
        if not self._names.overloads_predefined(term.name):
            return text
        operand = f"({text})" if term.arguments else text
        return f"({operand} of {self._names[self._model.sort_of(term)]})"

    def fields(self, constructor: Signature) -> str:
        fields = [
            f"{self._names.added(f'{sort.text}_{position}')} : {self._names[sort.text]}"
            for position, sort in enumerate(constructor.parameters, start=1)
        ]
        return self._layout.fill(fields, _DECLARATION, used=20)

    def parameters(self, function: Function) -> str:
        parameters = (f"{name} : {sort}" for name, sort in function.parameters)
        return self._layout.fill(parameters, _DECLARATION, used=24 + len(function.name))

    def branch(self, branch: Branch) -> str:
        """`PATTERNS where GUARD -> return RESULT`."""
        layout = self._layout
        patterns = (layout.pattern(pattern, _BRANCH) for pattern in branch.patterns)
        head = layout.fill(patterns, _BRANCH) or "any"
        if guard := self._guard(branch):
            head = layout.join(head, f"where {guard}", _BRANCH)
        result = layout.term(branch.rule.right, _INSIDE_BRANCH, used=len("return "))
        return layout.join(f"{head} ->", f"return {result}", _BRANCH)

    def _guard(self, branch: Branch) -> str:
        tests = [f"{original} == {copy}" for original, copy in branch.copies]
        for test in branch.rule.conditions:
            left = self.typed(test.left, _INSIDE_BRANCH)
            right = self._layout.term(test.right, _INSIDE_BRANCH)
            tests.append(f"{left} {'==' if test.equal else '!='} {right}")
        if len(tests) == 1:
            return tests[0]
        return f"\n{' ' * _INSIDE_BRANCH}and_then ".join(f"({test})" for test in tests)
