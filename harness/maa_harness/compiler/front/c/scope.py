"""What the names of a C function mean, and the statements written for it so far.

C leaves open the order in which most operands are evaluated. So each read and write of a variable
is noted, and operands are declined if one writes what another uses. The core's own order, from
left to right, is then as good as any.
"""

import contextlib
import enum
from collections import ChainMap
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.sorts import BOOL
from maa_harness.compiler.front.c import values
from maa_harness.compiler.front.c.file import File
from maa_harness.compiler.front.c.values import CType, Unreadable, Value
from maa_harness.compiler.source import BUILT_IN

T = TypeVar("T")

FALSE, TRUE = map(e.Construct, BOOL.constructors)
_MAX_STATEMENTS = 200_000


@dataclass(frozen=True)
class Local:
    variable: e.Variable
    type: CType
    # Whether it has been assigned. To read it before then is a failure.
    is_set: e.Variable

    @staticmethod
    def of(name: str, type: CType) -> "Local":
        return Local(e.Variable(name, values.sort_of(type)), type, e.Variable("set", BOOL))


# An array is its elements. A pointer is the array, or the one variable, that it was given.
Named: TypeAlias = Local | tuple[Local, ...]


class Access(enum.Enum):
    READ = enum.auto()
    WRITE = enum.auto()
    # By a function that was called, and so before that function's result is used.
    EARLIER_WRITE = enum.auto()


class Scope:
    def __init__(self, file: File) -> None:
        self.file = file
        self.names: ChainMap[str, Named] = ChainMap()
        self.statements: list[s.Statement] = []
        self.accesses: list[tuple[Local, Access]] = []
        self.constants: set[Local] = set()

    def emit(self, *statements: s.Statement) -> None:
        self.file.statements_written += len(statements)
        if self.file.statements_written > _MAX_STATEMENTS:
            raise Unreadable("it is too long")
        self.statements += statements

    @contextlib.contextmanager
    def block(self) -> Iterator[list[s.Statement]]:
        outer = self.statements, self.names
        self.statements, self.names = [], self.names.new_child()
        yield self.statements
        self.statements, self.names = outer

    def in_any_order(self, *operands: Callable[[], T]) -> list[T]:
        results = []
        used, written = set[Local](), set[Local]()
        for operand in operands:
            start = len(self.accesses)
            results.append(operand())
            for local, access in self.accesses[start:]:
                if local in (written if access is Access.READ else used):
                    raise unordered(local)
            used.update(local for local, _ in self.accesses[start:])
            written.update(it for it, access in self.accesses[start:] if access is not Access.READ)
        return results

    @contextlib.contextmanager
    def sequenced(self, shared: Container[Local]) -> Iterator[None]:
        """For a call, whose writes are done when it returns. Only `shared` outlives it."""
        start = len(self.accesses)
        yield
        self.accesses[start:] = [
            (local, Access.EARLIER_WRITE if access is Access.WRITE else access)
            for local, access in dict.fromkeys(self.accesses[start:])
            if local in shared
        ]

    def require_no_type(self, name: str) -> None:
        if self.file.declared.typedef(name) is not None:
            raise Unreadable(f"it gives a variable the name of the type {name}")

    def held(self, value: Value) -> Value:
        """The value as it is now, whatever is assigned later."""
        if isinstance(value.expression, e.Number):
            return value
        variable = e.Variable("value", values.sort_of(value.type))
        self.emit(s.Assign(variable, value.expression))
        return Value(variable, value.type)

    def declare(self, name: str, type: CType) -> Local:
        local = Local.of(name, type)
        self.emit(s.Assign(local.is_set, FALSE))
        return local

    def read(self, local: Local) -> Value:
        self.accesses.append((local, Access.READ))
        self.emit(
            s.Assert(local.is_set, BUILT_IN, f"{local.variable.name} is read before it is set")
        )
        return self.held(Value(local.variable, local.type))

    def write(self, local: Local, value: Value) -> Value:
        if local in self.constants:
            raise Unreadable(f"it writes to {local.variable.name}, which is const")
        self.accesses.append((local, Access.WRITE))
        value = self.held(values.converted(value, local.type))
        self.emit(s.Assign(local.variable, value.expression), s.Assign(local.is_set, TRUE))
        return value


def unordered(local: Local) -> Unreadable:
    return Unreadable(f"it changes and uses {local.variable.name} in an order that C leaves open")
