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
_RANGES = ("..", "...", r"\upto")
_UNDETERMINED = re.compile(r"nothing here determines (.*)")
# What follows a name where it is defined.
_DEFINES = ("=", "==", "is", "::", "::=", r"\defs")


class Clues:
    """`lines` has a weight for each suspect line, and `names` are those that the text lacks."""

    def __init__(self, draft: Draft, vocabulary: Vocabulary) -> None:
        self._draft, self._vocabulary = draft, vocabulary
        self.lines: dict[tuple[Path, int], float] = {}
        self.ranges: dict[tuple[Path, int], float] = {}  # Likewise, but only for their numbers.
        self.names: set[str] = set()
        self.tokens: set[Token] = set()  # Where the run failed.

    def add_failure(self, node: Node | None) -> None:
        for function in filter(self._vocabulary.is_written, self._draft.functions):
            if any(each is node for each in walk(function.body)):
                self._add_failure(function, node)
        if not node or isinstance(node, s.Match):
            return
        # A value may be out of range because the range is wrong, or the type that was named.
        for file in self._draft.files.values():
            for token in (it for it in file.tokens if it.text in _RANGES):
                self.ranges[file.path, token.line] = _FAILURE
        failed = {(token.file, token.line) for token in self.tokens}
        tokens = (token for file in self._draft.files.values() for token in file.tokens)
        named = {token.key for token in tokens if (token.file, token.line) in failed}
        for function in (it for it in self._draft.functions if key_of(it.name) in named):
            self._mark_whole(function, _WARNING)

    def _add_failure(self, function: Function, node: Node | None) -> None:
        at = getattr(node, "at", function.at)
        self._mark(function, [at], _FAILURE)
        if (
            at != function.at
            and not _undetermined([node])
            and (start := self._vocabulary.start_of(function, at))
        ):
            self.tokens.update(start[0].tokens[start[1] : start[1] + 1])
        # Where no rule applies, one of them is wrong, or has been given to another function.
        is_unmatched = isinstance(node, s.Match) or getattr(node, "is_gap", False)
        self._mark_whole(function, _FAILURE if is_unmatched else _CALL)
        self._want([function.name] * is_unmatched)

    def add_warnings(self) -> None:
        for warning in self._draft.warnings:
            if (file := self._draft.file_of(warning.at.source)) is None:
                continue
            self._weigh(file, warning.at.line, _WARNING)
            for function in self._draft.functions:
                if function.at == warning.at:
                    self._want([function.name])
                    self._mark_whole(function, _CALL)
                elif any(it.at == warning.at for it in _rules(function)):
                    self._mark_whole(function, _WARNING)  # An earlier rule may be the stray one.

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
            # What follows a failure that is certain has been left out, with all that it reads.
            if not any(isinstance(it, s.Fail) for it in function.body):
                sites = sites_of(function)
                known = {variable for site in sites for variable in site.scope}
                read = {it.node for it in sites if not it.is_target}
                self._want(filter(self._vocabulary.has_name, map(name_of, known - read)))

    def add_unknowns(self, functions: Iterable[Function]) -> None:
        """An unknown that no equation defines may have lost its equation."""
        for function in functions:
            nodes = list(walk(function.body))
            relations = (node for node in nodes if isinstance(node, s.Solve))
            names = [name for each in relations for name in self._draft.searched_for(each)]
            if names := names + _undetermined(nodes):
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


def _rules(function: Function) -> list[s.Arm]:
    return [arm for node in function.body if isinstance(node, s.Match) for arm in node.arms]


def _undetermined(nodes: Iterable[Node | None]) -> list[str]:
    """The variables for which a front end found no equation."""
    found = (_UNDETERMINED.search(it.message) for it in nodes if isinstance(it, s.Fail))
    return [each[1] for each in found if each]


def _rest_of_box(file: File, index: int) -> range:
    tokens = file.tokens[index:]
    ends = (token.line for token in tokens if token.text.startswith(r"\end"))
    return range(tokens[0].line, next(ends, 0)) if tokens else range(0)
