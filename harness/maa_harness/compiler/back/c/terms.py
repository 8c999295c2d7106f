"""Printed terms as data: megabytes of test terms must not become megabytes of C.

Each term is stored in postfix order, as 16-bit opcodes. A small interpreter, with one case for
each distinct symbol, calls the compiled functions. Constructors of constants are folded first.
"""

import array
from collections.abc import Sequence

from maa_harness.compiler.back.c.frame import Frame
from maa_harness.compiler.back.c.layouts import Boxed, Unboxed
from maa_harness.compiler.back.c.unit import Unit
from maa_harness.compiler.back.c.writer import Constant
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Constructor, Sort
from maa_harness.compiler.source import CompileError

_MAX_SYMBOLS = 2**16
_STORED_AS_DATA = (e.Construct, e.Call)

# A constructor or function to apply, or a sort with what to do: "push" a constant, or "print".
Symbol = Constructor | Function | tuple[Sort, str]


def is_closed_print(statement: s.Statement) -> bool:
    if not isinstance(statement, s.Print):
        return False
    pending = [statement.value]
    for term in pending:
        if isinstance(term, _STORED_AS_DATA):
            pending += term.arguments
        elif not (isinstance(term, e.Number) and 0 <= term.value < 2**64):
            return False
    return True


class TermTable:
    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._code = array.array("H")
        self.opcodes: dict[Symbol, int] = {}
        self.depth = 0
        self._folded: dict[tuple[Symbol, tuple[int, ...]], int | None] = {}

    @property
    def data(self) -> bytes:
        return self._code.tobytes()

    def store(self, frame: Frame, prints: Sequence[s.Statement]) -> str:
        """Store closed `Print` statements, and give the C statement that runs them."""
        start = len(self._code)
        for statement in prints:
            assert isinstance(statement, s.Print)
            self._term(statement.value, 1)
            self._emit((statement.value.sort, "print"))
        if len(self.opcodes) > _MAX_SYMBOLS:
            raise CompileError(frame.at, f"printed terms use more than {_MAX_SYMBOLS:,} symbols")
        return f"spec_run_terms({start}, {len(self._code)}, {frame.where()});"

    def _emit(self, symbol: Symbol) -> None:
        self._code.append(self.opcodes.setdefault(symbol, len(self.opcodes)) % _MAX_SYMBOLS)

    def _term(self, term: e.Expression, depth: int) -> int | None:
        """Store a term; give its value too, if that is a constant."""
        self.depth = max(self.depth, depth)
        if isinstance(term, e.Number):
            constant: int | None = term.value
        else:
            assert isinstance(term, _STORED_AS_DATA)
            start = len(self._code)
            values = [self._term(part, depth + i) for i, part in enumerate(term.arguments)]
            symbol = term.constructor if isinstance(term, e.Construct) else term.function
            known = tuple(value for value in values if value is not None)
            constant = self._fold(symbol, known) if len(known) == len(values) else None
            if constant is None:
                self._emit(symbol)
                return None
            del self._code[start:]
        assert constant is not None
        self._emit((term.sort, "push"))
        self._code.frombytes(array.array("Q", [constant]).tobytes())
        return constant

    def _fold(self, symbol: Constructor | Function, values: tuple[int, ...]) -> int | None:
        if (symbol, values) not in self._folded:
            arguments = [Constant.of(value) for value in values]
            text = None
            if isinstance(symbol, Constructor):
                layout = self._unit.layouts.of_data(symbol.sort)
                in_a_word = not isinstance(layout, Boxed | Unboxed)
                text = layout.construct(symbol, arguments, "") if in_a_word else None
            self._folded[symbol, values] = text.value if isinstance(text, Constant) else None
        return self._folded[symbol, values]
