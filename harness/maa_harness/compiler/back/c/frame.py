"""The state of the C function being written: its variables, and the values that it has."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from maa_harness.compiler.back.c.unit import Unit, is_entry, reports_at_caller
from maa_harness.compiler.back.c.writer import Constant, Names, Writer, string_literal
from maa_harness.compiler.core.expressions import Variable
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.source import Position

CALLER = "caller"


class Frame:
    def __init__(self, unit: Unit, function: Function) -> None:
        self.unit = unit
        self.function = function
        # The statement or rule being compiled, for failures that have no position of their own.
        self.at = function.at
        self.out = Writer()
        self.names = Names()
        self.variables: dict[Variable, str] = {}
        # Variables that only stand for a value that already has a name.
        self.aliases: dict[Variable, str] = {}
        # Temporaries in scope, by the text that computed them: a repeated term is computed once.
        self._computed: dict[str, str] = {}
        self._readers: dict[str, list[str]] = defaultdict(list)

    def variable(self, variable: Variable) -> str:
        if variable not in self.variables:
            self.variables[variable] = self.names.fresh("v_", variable.name or "value")
        return self.variables[variable]

    def assign(self, variable: Variable, value: str) -> None:
        self.out.line(f"{self.variable(variable)} = {value};")
        self.forget([variable])

    def forget(self, changed: Iterable[Variable]) -> None:
        for variable in changed:
            for key in self._readers.pop(self.variables.get(variable, ""), ()):
                self._computed.pop(key, None)

    def temporary(self, c_type: str, value: str) -> str:
        name = self.names.fresh("t")
        self.out.line(f"{c_type} {name} = {value};")
        return name

    def shared(self, c_type: str, value: str, key: str | None = None) -> str:
        """A name for the value: a new temporary, unless an earlier one still holds it."""
        if isinstance(value, Constant) or value.isidentifier():
            return value
        if not self.unit.optimise:
            return self.temporary(c_type, value)
        key = key or f"{c_type} {value}"
        if key not in self._computed:
            self._computed[key] = self.temporary(c_type, value)
            for name in re.findall(r"\bv_\w+", key):
                self._readers[name].append(key)
        return self._computed[key]

    def already_computed(self, key: str) -> str | None:
        return self._computed.get(key)

    @contextlib.contextmanager
    def scope(self) -> Iterator[None]:
        """Forgets, at its end, the temporaries and aliases made within."""
        computed, aliases, at = dict(self._computed), dict(self.aliases), self.at
        yield
        self._computed = dict(self._computed.items() & computed.items())
        self.aliases, self.at = aliases, at

    @contextlib.contextmanager
    def block(self, head: str) -> Iterator[None]:
        with self.out.block(head), self.scope():
            yield

    @contextlib.contextmanager
    def aside(self) -> Iterator[Writer]:
        """Holds back the statements written within, for the caller to place."""
        enclosing, self.out = self.out, Writer()
        with self.scope():
            yield self.out
        self.out = enclosing

    def where(self, at: Position | None = None) -> str:
        if reports_at_caller(self.function):
            return CALLER
        at = at or self.at
        place = f"{at.source.name}:{at.line}"
        if is_entry(self.function):
            return string_literal(f"{place}: error")
        return string_literal(f"{place}: error: in function {self.function.name}")

    def fail(self, message: str, at: Position | None = None, rules_out: bool = False) -> str:
        if reports_at_caller(self.function):
            message += f" (in {self.function.name})"
        stop = "SPEC_RULE_OUT" if rules_out else "spec_fail"
        return f'{stop}({self.where(at)}, "%s", {string_literal(message)});'

    def fail_if(
        self, condition: str, message: str, at: Position | None = None, rules_out: bool = False
    ) -> None:
        self.out.line(f"if (SPEC_UNLIKELY({condition})) {self.fail(message, at, rules_out)}")
