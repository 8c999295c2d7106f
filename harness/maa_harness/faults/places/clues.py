"""What points at a line of the text: the failure, the compiler's warnings, and the suspects."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from maa_harness.compiler.core import statements as s
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.traverse import Node, walk
from maa_harness.compiler.source import Position
from maa_harness.faults.places.draft import Draft
from maa_harness.faults.places.sites import name_of, sites_of
from maa_harness.faults.places.tokens import File, Token, key_of, undecorated
from maa_harness.faults.places.vocabulary import Vocabulary

_LEAD, _FAILURE, _WARNING, _CALL, _SUSPECT = 4.0, 3.0, 2.5, 2.0, 1.6
_SUSPECTS_READ = 8
# What follows a name where it is defined.
_DEFINES = ("=", "==", "is", "::", "::=", r"\defs")


class Clues:
    """`lines` has a weight for each suspect line, and `names` are those that the text lacks."""

    def __init__(self, draft: Draft, vocabulary: Vocabulary) -> None:
        self._draft, self._vocabulary = draft, vocabulary
        self.lines: dict[tuple[Path, int], float] = {}
        self.names: set[str] = set()
        self.tokens: set[Token] = set()  # Those that a front end could make nothing of.

    def add_failure(self, node: Node | None) -> None:
        for function in filter(self._vocabulary.is_written, self._draft.functions):
            if any(each is node for each in walk(function.body)):
                self._mark(function, [getattr(node, "at", function.at)], _FAILURE)
                # Where no rule applies, one of them is wrong, or has been given to another.
                is_unmatched = isinstance(node, s.Match | s.Fail) or getattr(node, "is_gap", False)
                self._mark_whole(function, _FAILURE if is_unmatched else _CALL)
                # A front end's own words name the variable that it found no equation for.
                said = re.findall(r"[\w'?!]+", node.message) if isinstance(node, s.Fail) else []
                self._want([function.name] * is_unmatched + said)
                if isinstance(node, s.Fail) and (
                    start := self._vocabulary.start_of(function, node.at)
                ):
                    self.tokens.update(start[0].tokens[start[1] : start[1] + 1])
                    self.names -= {token.key for token in self.tokens}

    def add_warnings(self) -> None:
        for warning in self._draft.warnings:
            if (file := self._draft.file_of(warning.at.source)) is None:
                continue
            self._weigh(file, warning.at.line, _WARNING)
            for function in self._draft.functions:
                if function.at == warning.at:
                    self._want([function.name])
                    self._mark_whole(function, _CALL)

    def add_call(self, caller: Function, at: Position) -> None:
        self._mark(caller, [at], _CALL)

    def add_lead(self, function: Function, at: Position) -> None:
        """A change that works in the core, and that no edit was found for."""
        self._mark(function, [at], _LEAD, margin=2)

    def add_suspects(self, functions: Sequence[Function]) -> None:
        for rank, function in enumerate(functions[:_SUSPECTS_READ]):
            self._mark_whole(function, _SUSPECT * (1 - rank / (2 * _SUSPECTS_READ)))

    def add_unread(self, functions: Iterable[Function]) -> None:
        """A variable that is set and never read may have lost its use."""
        for function in functions:
            sites = sites_of(function)
            set_here = {it.node for it in sites if it.field in ("target", "targets")}
            unread = set_here - {it.node for it in sites if it.field not in ("target", "targets")}
            self._want(filter(self._vocabulary.has_name, map(name_of, unread)))

    def add_unknowns(self, functions: Iterable[Function]) -> None:
        """An unknown that no equation defines may have lost its equation."""
        for function in functions:
            for node in walk(function.body):
                if isinstance(node, s.Solve) and (names := self._draft.searched_for(node)):
                    self._want(names)
                    self._mark_whole(function, _CALL)

    def add_definitions(self) -> None:
        """Of the types, constants and schemas that the suspect lines name."""
        files, weights = self._draft.files.values(), dict[str, float]()
        for token in (token for file in files for token in file.tokens if token.is_name):
            weight = self.lines.get((token.file, token.line), 0)
            weights[token.key] = max(weight, weights.get(token.key, 0))
        for file in files:
            for index, token in enumerate(file.tokens):
                for line in self._definition_at(file, index) if token.is_name else ():
                    self._weigh(file, line, weights[token.key] - 0.5)

    def _definition_at(self, file: File, index: int) -> Sequence[int]:
        """Its lines, if the name is defined here."""
        token = file.tokens[index]
        if index > 1 and file.tokens[index - 2].text == r"\begin{schema}":
            return _rest_of_box(file, index)
        after = [it.text for it in file.tokens[index + 1 : index + 4]]
        after = after[2:] if after[:1] == [":"] else after
        is_defined = after and after[0] in _DEFINES and token.key not in self._vocabulary.variables
        return [token.line] if is_defined else []

    def _want(self, names: Iterable[str]) -> None:
        self.names |= {key_of(it) for name in names for it in (name, undecorated(name))}

    def _mark_whole(self, function: Function, weight: float) -> None:
        """Each line that has a position of the function, and less so the lines next to those."""
        places = {function.at, *(site.anchor for site in sites_of(function))}
        self._mark(function, places, weight, margin=1)
        # An axiom of Z may leave no position, but it stands in its function's box.
        if self._draft.scratch.language == "z" and (
            start := self._vocabulary.start_of(function, function.at)
        ):
            for line in _rest_of_box(*start):
                self._weigh(start[0], line, weight)

    def _mark(
        self, function: Function, places: Iterable[Position], weight: float, margin: int = 0
    ) -> None:
        for at in places:
            if start := self._vocabulary.start_of(function, at):
                file, index = start
                for token in file.tokens[index : index + 1]:
                    for distance in range(-margin, margin + 1):
                        self._weigh(file, token.line + distance, weight - 0.6 * abs(distance))

    def _weigh(self, file: File, line: int, weight: float) -> None:
        if weight > self.lines.get((file.path, line), 0):
            self.lines[file.path, line] = weight


def _rest_of_box(file: File, index: int) -> range:
    tokens = file.tokens[index:]
    ends = (token.line for token in tokens if token.text.startswith(r"\end"))
    return range(tokens[0].line, next(ends, 0)) if tokens else range(0)
