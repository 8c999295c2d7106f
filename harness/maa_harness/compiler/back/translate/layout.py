"""Writing terms and comments in the target's syntax, within a readable width."""

from collections.abc import Callable, Iterable

from maa_harness.compiler.back.translate.names import Names
from maa_harness.compiler.back.translate.targets import Target
from maa_harness.compiler.front.rec.syntax import RecTerm, Rule

_WIDTH = 96
_STEP = 3
# Past this margin a term stays on one line: indenting a unary number would take quadratic space.
_LAST_MARGIN = 36


class Layout:
    def __init__(self, target: Target, names: Names) -> None:
        self.comment = target.comment
        self._opening = target.before_arguments + "("
        self._names = names

    def term(self, term: RecTerm, margin: int, used: int = 0) -> str:
        """A term on a line that is indented by `margin` and has `used` other characters."""
        return self._nested(term, margin, used, self._names.__getitem__)

    def pattern(self, term: RecTerm, margin: int) -> str:
        """A term whose names are already the target's."""
        return self._nested(term, margin, 0, str)

    def line(self, term: RecTerm) -> str:
        """A term on one line, however long."""
        pieces: list[str] = []
        self._flat(term, self._names.__getitem__, pieces)
        return "".join(pieces)

    def list_form(self, term: RecTerm, margin: int) -> str:
        """`(f a b)`, for a term whose names are already the target's."""
        if not term.arguments:
            return term.name
        inner = margin + _STEP
        parts = [term.name, *(self.list_form(each, inner) for each in term.arguments)]
        is_deep = margin > _LAST_MARGIN
        return f"({' '.join(parts) if is_deep else self.fill(parts, inner, separator='')})"

    def fill(self, items: Iterable[str], margin: int, used: int = 0, separator: str = ",") -> str:
        """A list with as many items on a line as fit. Further lines are indented by `margin`."""
        pieces: list[str] = []
        column = max(margin, used)
        for item in items:
            if pieces and (column + len(item) > _WIDTH or "\n" in item + pieces[-1]):
                pieces.append(f"{separator}\n{' ' * margin}")
                column = margin
            elif pieces:
                pieces.append(f"{separator} ")
            pieces.append(item)
            column += len(item) + len(separator) + 1
        return "".join(pieces)

    def join(self, head: str, tail: str, margin: int) -> str:
        """Two parts of a line indented by `margin`, or two lines if they do not fit on one."""
        if "\n" in head + tail or margin + len(head) + len(tail) > _WIDTH:
            return f"{head}\n{' ' * (margin + _STEP)}{tail}"
        return f"{head} {tail}"

    def equation(self, rule: Rule, margin: int) -> str:
        """`LEFT = RIGHT` on a line indented by `margin`, broken after `=` if it is long."""
        left, right = self.term(rule.left, margin), self.term(rule.right, margin + _STEP)
        return self.join(f"{left} =", right, margin)

    def _nested(self, term: RecTerm, margin: int, used: int, spell: Callable[[str], str]) -> str:
        pieces: list[str] = []
        self._flat(term, spell, pieces)
        flat = "".join(pieces)
        if margin + used + len(flat) <= _WIDTH or margin > _LAST_MARGIN or not term.arguments:
            return flat
        inner = margin + _STEP
        arguments = [self._nested(argument, inner, 0, spell) for argument in term.arguments]
        head = spell(term.name) + self._opening
        column = margin + used + len(head)
        if "\n" in arguments[0] or column + len(arguments[0]) > _WIDTH:
            head, column = f"{head}\n{' ' * inner}", inner
        return f"{head}{self.fill(arguments, inner, column)})"

    def _flat(self, term: RecTerm, spell: Callable[[str], str], pieces: list[str]) -> None:
        pieces.append(spell(term.name))
        for index, argument in enumerate(term.arguments):
            pieces.append(", " if index else self._opening)
            self._flat(argument, spell, pieces)
        if term.arguments:
            pieces.append(")")
