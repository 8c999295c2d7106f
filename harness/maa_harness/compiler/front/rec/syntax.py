"""The syntax tree of a REC file, and the callbacks that build it while Lark parses."""

import re
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import lark

from maa_harness.compiler.front.parsing import position_of
from maa_harness.compiler.source import Position, Source

_NAME = re.compile(r"[^\s(),;]+")


class Name(NamedTuple):
    text: str
    at: Position


@dataclass(eq=False, slots=True)
class RecTerm:
    name: str
    at: Position
    arguments: tuple["RecTerm", ...] = ()


class Signature(NamedTuple):
    name: Name
    parameters: tuple[Name, ...]
    result: Name


class VariableDeclaration(NamedTuple):
    name: Name
    sort: Name


class Condition(NamedTuple):
    left: RecTerm
    right: RecTerm
    equal: bool


class Rule(NamedTuple):
    left: RecTerm
    right: RecTerm
    conditions: tuple[Condition, ...]


@dataclass(frozen=True)
class System:
    """A rewrite system. A library, which is meant to be included, has no name of its own."""

    sorts: list[Name]
    constructors: list[Signature]
    operations: list[Signature]
    variables: list[VariableDeclaration]
    rules: list[Rule]
    name: Name | None = None
    evaluations: tuple[RecTerm, ...] = ()
    imports: tuple[Name, ...] = ()


class Builder(lark.Transformer[lark.Token, Any]):
    """One method for each rule of rec.lark. `source` is the file that is being read."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source = source

    def _position(self, token: lark.Token) -> Position:
        return position_of(token, self.source)

    def specification(self, children: list[Any]) -> System:
        name, imports, system, *evaluations = children
        assert isinstance(system, System)
        return replace(system, name=name, evaluations=tuple(*evaluations), imports=tuple(imports))

    def system(self, children: list[Any]) -> System:
        return System(*children)

    def _only(self, children: list[Any]) -> Any:
        return children[0]

    def _section(self, children: list[Any]) -> list[Any]:
        return children

    library = lone_term = _only
    imports = sorts = constructors = operations = rules = evaluations = _section

    def variables(self, groups: list[list[VariableDeclaration]]) -> list[VariableDeclaration]:
        return [variable for group in groups for variable in group]

    def signature(self, names: list[Name]) -> Signature:
        return Signature(names[0], tuple(names[1:-1]), names[-1])

    def variable_group(self, names: list[Name]) -> list[VariableDeclaration]:
        return [VariableDeclaration(name, names[-1]) for name in names[:-1]]

    def rule(self, children: list[Any]) -> Rule:
        return Rule(children[0], children[1], tuple(children[2:]))

    def equal(self, sides: list[RecTerm]) -> Condition:
        return Condition(sides[0], sides[1], equal=True)

    def different(self, sides: list[RecTerm]) -> Condition:
        return Condition(sides[0], sides[1], equal=False)

    def term(self, children: list[Any]) -> RecTerm:
        return RecTerm(children[0].value, self._position(children[0]), tuple(children[1:]))

    def flat_term(self, tokens: list[lark.Token]) -> RecTerm:
        head, names = tokens
        source, line, column = self._position(names)
        arguments = [
            RecTerm(found[0], Position(source, line, column + found.start()))
            for found in _NAME.finditer(names)
        ]
        return RecTerm(head.value, self._position(head), tuple(arguments))

    def name(self, tokens: list[lark.Token]) -> Name:
        return Name(tokens[0].value, self._position(tokens[0]))
