"""What is in scope at one place in a function."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from maa_harness.compiler.core.expressions import Expression
from maa_harness.compiler.front.lnt import syntax as s
from maa_harness.compiler.front.lnt.flow import Flow, Local
from maa_harness.compiler.front.lnt.lexer import Word
from maa_harness.compiler.front.lnt.overloads import Overloads
from maa_harness.compiler.nesting import MAX_NESTING
from maa_harness.compiler.source import CompileError, CompileWarning, Position


@dataclass
class Frame:
    overloads: Overloads
    flow: Flow
    events: frozenset[str] = frozenset()
    # A term on the command line has nowhere to declare its exceptions.
    checks_events: bool = True
    variables: dict[str, Local] = field(default_factory=dict)
    # In a guard, where the values are that its pattern has matched but not yet assigned.
    matched: dict[Local, Expression] = field(default_factory=dict)
    warnings: list[CompileWarning] = field(default_factory=list)

    def warn(self, at: Position, message: str) -> None:
        self.warnings.append(CompileWarning(at, message))

    @contextlib.contextmanager
    def declaring(
        self, declarations: Sequence[s.Declaration], *, parameters: bool = False
    ) -> Iterator[list[Local]]:
        refuse_repeats([each.name for each in declarations])
        declared = []
        hidden = {}
        for each in declarations:
            name, type = each.name, self.overloads.scope.type(each.type)
            declared.append(self.flow.declare(name.text, name.at, type, each.mode * parameters))
            if name.key in self.variables:
                hidden[name.key] = self.variables[name.key]
            self.variables[name.key] = declared[-1]
        yield declared
        for each in declarations:
            del self.variables[each.name.key]
        self.variables.update(hidden)

    def variable(self, term: s.LntTerm) -> Local:
        if not isinstance(term, s.Apply) or term.arguments is not None:
            raise CompileError(term.at, "expected a variable")
        if (local := self.variables.get(term.name.lower())) is None:
            raise CompileError(term.at, f"unknown variable {term.name}")
        return local

    def check_event(self, name: str, at: Position) -> None:
        if self.checks_events and name.lower() not in (*self.events, "unexpected"):
            raise CompileError(at, f"{name} is not among the exceptions and gates in brackets")


def refuse_repeats(names: Sequence[Word]) -> None:
    seen = set()
    for name in names:
        if name.key in seen:
            raise CompileError(name.at, f"{name.text} is declared twice")
        seen.add(name.key)


def check_depth(depth: int, at: Position) -> None:
    if depth > MAX_NESTING:
        raise CompileError(at, f"nested more than {MAX_NESTING:,} levels deep")
