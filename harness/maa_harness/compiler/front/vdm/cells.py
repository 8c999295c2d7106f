"""What can be assigned: a `dcl` variable, a field of the state, or the state as a whole."""

import abc
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from maa_harness.compiler.front.mathematics import logic, sequences
from maa_harness.compiler.front.mathematics.code import Code
from maa_harness.compiler.front.mathematics.types import BOOLEAN, Sequences, Type, Value
from maa_harness.compiler.front.vdm.modules import Definition
from maa_harness.compiler.source import Position


@dataclass(frozen=True)
class Cell(abc.ABC):
    code: Code
    name: str
    type: Type

    @abc.abstractmethod
    def read(self, at: Position) -> Value:
        """A copy, which later assignments leave as it is."""

    @abc.abstractmethod
    def write(self, value: Value) -> None: ...

    def has_value(self) -> Value:
        return logic.truth(True)

    def _require_value(self, at: Position) -> None:
        logic.require(self.code, self.has_value(), at, f"{self.name} has not been given a value")


@dataclass(frozen=True)
class Plain(Cell):
    """One that has a value from the start."""

    variable: Value

    def read(self, at: Position) -> Value:
        return self.code.assign(self.code.variable(self.name, self.type), self.variable)

    def write(self, value: Value) -> None:
        self.code.assign(self.variable, value)

    def copy(self) -> "Plain":
        variable = self.code.variable(self.name, self.variable.type)
        return replace(self, variable=self.code.assign(variable, self.variable))


@dataclass(frozen=True)
class Flagged(Plain):
    """A variable that is declared without a value."""

    is_set: Value

    @staticmethod
    def declare(code: Code, name: str, type: Type) -> "Flagged":
        is_set = code.assign(code.variable(f"{name}_is_set", BOOLEAN), logic.truth(False))
        return Flagged(code, name, type, code.variable(name, type), is_set)

    def has_value(self) -> Value:
        return self.is_set

    def read(self, at: Position) -> Value:
        self._require_value(at)
        return super().read(at)

    def write(self, value: Value) -> None:
        super().write(value)
        self.code.assign(self.is_set, logic.truth(True))


class Boxed(Plain):
    """A field of a state without `init`. To be passed about, it is a sequence of one or none."""

    def has_value(self) -> Value:
        return sequences.has_elements(self.code, self.variable)

    def read(self, at: Position) -> Value:
        self._require_value(at)
        return self.code.atom(sequences.head_and_tail(self.code, self.variable, at)[0], self.name)

    def write(self, value: Value) -> None:
        super().write(sequences.build(self.code, Sequences(self.type), [value]))


@dataclass(frozen=True)
class Whole(Cell):
    """The state by its own name, as a record."""

    fields: Sequence[Cell]

    def has_value(self) -> Value:
        return logic.conjunction([field.has_value() for field in self.fields])

    def read(self, at: Position) -> Value:
        return self.code.construct(self.type, [field.read(at) for field in self.fields])

    def write(self, value: Value) -> None:
        parts = self.code.fields(self.code.atom(value), [field.type for field in self.fields])
        for field, part in zip(self.fields, parts, strict=True):
            field.write(part)


# The fields of the state that are at hand.
State: TypeAlias = Mapping[Definition, Plain]
