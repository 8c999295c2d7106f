"""The calls of a driver file, such as `MAC([J, K], message)` or `BYT(X, Y)[2]`."""

import re
from dataclasses import dataclass, field

from maa_harness.compiler.source import CompileError, Position

MAX_DEPTH = 32
SEQUENCE = "[]"  # The name of a term in square brackets.

# Operations may be named by symbols or digits, so a name is whatever is not punctuation.
_TOKEN = re.compile(r"[(),\[\]]|[^\s(),\[\]]+")
_PUNCTUATION = frozenset("(),[]")
_END = ""


@dataclass(frozen=True)
class WrittenCall:
    name: str
    arguments: tuple["WrittenCall", ...]
    # Which of the flattened results is meant, counting from 1; None for all of them.
    pick: int | None
    at: Position = field(repr=False)


def parse_term(text: str, at: Position) -> WrittenCall:
    """Read one call, whose first character is at `at`."""
    parser = _Parser(text, at)
    term = parser.term(depth=0)
    parser.expect(_END)
    return term


class _Parser:
    def __init__(self, text: str, start: Position) -> None:
        found = [(match[0], match.start()) for match in _TOKEN.finditer(text)]
        self._tokens = [(_END, len(text)), *reversed(found)]
        self._start = start

    def term(self, depth: int) -> WrittenCall:
        at = self._position()
        if depth > MAX_DEPTH:
            raise CompileError(at, f"calls nest more than {MAX_DEPTH} deep")
        if depth and self._accept("["):
            return WrittenCall(SEQUENCE, self._terms(depth + 1, "]"), None, at)
        name = self._peek()
        if name == _END or name in _PUNCTUATION:
            raise self._unexpected("a name")
        self._tokens.pop()
        has_arguments = self._accept("(") and not self._accept(")")
        return WrittenCall(
            name, self._terms(depth + 1, ")") if has_arguments else (), self._pick(), at
        )

    def _terms(self, depth: int, closing: str) -> tuple[WrittenCall, ...]:
        terms = [self.term(depth)]
        while self._accept(","):
            terms.append(self.term(depth))
        self.expect(closing)
        return tuple(terms)

    def expect(self, token: str) -> None:
        if not self._accept(token):
            raise self._unexpected(_describe(token))

    def _pick(self) -> int | None:
        if not self._accept("["):
            return None
        if not re.fullmatch("[1-9][0-9]{0,3}", self._peek()):
            raise self._unexpected("the number of a result, from 1")
        pick = int(self._tokens.pop()[0])
        self.expect("]")
        return pick

    def _accept(self, token: str) -> bool:
        if self._peek() != token:
            return False
        self._tokens.pop()
        return True

    def _peek(self) -> str:
        return self._tokens[-1][0]

    def _position(self) -> Position:
        return self._start._replace(column=self._start.column + self._tokens[-1][1])

    def _unexpected(self, wanted: str) -> CompileError:
        found = _describe(self._peek())
        return CompileError(self._position(), f"expected {wanted}, not {found}")


def _describe(token: str) -> str:
    return repr(token[:40]) if token else "the end of the call"
