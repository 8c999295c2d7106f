"""A text as a graph of declarations, each with its lines.

The compiler knows who calls whom, even among namesakes, but not where a declaration ends. The
finders know the reverse. They are joined by name and position: a span belongs to the function of
its name whose heading or rule lies in it. A span without a function, such as a type or a schema,
stands for itself, and is used by whatever mentions its name.
"""

import bisect
import functools
import os
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias, TypeVar

from maa_harness.compiler.core.expressions import Let
from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Arm
from maa_harness.compiler.core.traverse import assigned, callees, reachable, walk
from maa_harness.compiler.language import Language
from maa_harness.measure.text_size import TextSize, is_comment, read_without_prose, size_of_text

Declaration: TypeAlias = Function | str
Item = TypeVar("Item")

# A larger file is not cut up: it counts as reached, and has no excerpts.
_MAX_TEXT = 2_000_000
_WORD = re.compile(r"""\\?\w(?:\w|\\_)*|[^\w\s(),;]+""")
_PRIMED_WORD = re.compile(r"""\w[\w'"]*""")


class Piece(NamedTuple):
    text: "Text"
    name: str
    lines: range  # From 0.


class Text:
    """One file, cut into pieces and the frames around them."""

    def __init__(self, path: Path, language: Language) -> None:
        text, self.lexer = read_without_prose(path)
        text = text if len(text) <= _MAX_TEXT else ""
        code = "".join(
            re.sub(".", " ", piece) if is_comment(kind) else piece
            for _, kind, piece in self.lexer.get_tokens_unprocessed(text)
        )
        self.path, self.lines, self.code_lines = path, text.split("\n"), code.split("\n")
        ends = [found.start() for found in re.finditer("\n", code)]
        self.pieces: list[Piece] = []
        self.frames: list[Piece] = []
        for name, start, end, is_frame in language.find_declarations(code):
            lines = range(bisect.bisect_left(ends, start), bisect.bisect_left(ends, end) + 1)
            (self.frames if is_frame else self.pieces).append(Piece(self, name, lines))
        if self.pieces or self.frames:
            self.frames.append(Piece(self, "", range(len(self.lines))))

    def code(self, numbers: Iterable[int]) -> str:
        return "\n".join(self.code_lines[number] for number in sorted(numbers))

    def size(self, numbers: Iterable[int]) -> TextSize:
        return size_of_text(self.code(numbers), self.lexer)


class Outline:
    def __init__(
        self, paths: Sequence[Path], language: Language, functions: Iterable[Function] = ()
    ) -> None:
        self.language = language
        self.texts = [Text(path, language) for path in paths]
        self.pieces: dict[Declaration, list[Piece]] = defaultdict(list)
        namesakes: dict[str, list[Function]] = defaultdict(list)
        written_at: dict[tuple[str, int], list[Function]] = defaultdict(list)
        resolved = functools.cache(os.path.realpath)
        for function in (each for each in reachable(functions) if each.origin is Origin.USER):
            namesakes[self._key(function.name)].append(function)
            arms = (node.at for node in walk(function.body) if isinstance(node, Arm))
            for at in (function.at, *arms):
                written_at[resolved(at.source.name), at.line - 1].append(function)
        self._named: dict[str, dict[Declaration, None]] = defaultdict(dict)
        for text in self.texts:
            path = resolved(str(text.path))
            for piece in text.pieces:
                owners = namesakes[name := self._key(piece.name)]
                here = dict.fromkeys(it for line in piece.lines for it in written_at[path, line])
                if owners:
                    owners = [each for each in owners if each in here] or owners
                elif language.has_infix_equations and "->" not in text.code(piece.lines):
                    owners = list(here)  # An equation whose head the finder mistook.
                declarations: list[Declaration] = [*owners] or [name]
                for declaration in declarations:
                    own = declaration.name if isinstance(declaration, Function) else name
                    is_misnamed = self._key(own) != name
                    self.pieces[declaration].append(
                        piece._replace(name=own) if is_misnamed else piece
                    )
                    self._named[self._key(own)][declaration] = None
        self.calls = functools.cache(own_callees)
        self._mentions = functools.cache(self._mentioned_by)

    def uses(self, declaration: Declaration) -> list[Declaration]:
        """What it calls, and the constants, types and schemas that it names."""
        named = (
            it for it in self._mentions(declaration) if isinstance(it, str) or not it.parameters
        )
        return [*(self.calls(declaration) if isinstance(declaration, Function) else ()), *named]

    def mentions(self, declaration: Declaration, others: Iterable[Declaration]) -> bool:
        return not set(others).isdisjoint(self._mentions(declaration))

    def unreached(self, roots: Iterable[Function]) -> TextSize:
        """The size of all that these functions can do without."""
        starts: list[Declaration] = [*roots]
        reached = closure(starts, lambda each: [*self.uses(each), *self._mentions(each)])
        kept: dict[Text, set[int]] = defaultdict(set)
        for piece in (piece for each in reached for piece in self.pieces.get(each, ())):
            kept[piece.text].update(piece.lines)
        total = TextSize()
        for text in self.texts:
            idle = [*text.pieces, *(it for it in text.frames if kept[text].isdisjoint(it.lines))]
            total += text.size({number for each in idle for number in each.lines} - kept[text])
        return total

    def _mentioned_by(self, declaration: Declaration) -> list[Declaration]:
        code = "\n".join(it.text.code(it.lines) for it in self.pieces.get(declaration, ()))
        words = {*_WORD.findall(code), *_PRIMED_WORD.findall(code)}
        if not self.language.inlines_names:
            return [it for word in words for it in self._meanings(word) if isinstance(it, str)]
        if isinstance(declaration, Function):
            words -= _variable_names(declaration)
        return [it for word in sorted(words) for it in self._meanings(word)]

    def _meanings(self, word: str) -> Collection[Declaration]:
        return self._named.get(self._key(word), ())

    def _key(self, name: str) -> str:
        """Without a module, and the infix marks and escapes that differ from place to place."""
        name = name.rpartition("`")[2].replace("\\_", "_").strip('"').strip("_")
        return name.casefold() if self.language.ignores_case else name


def closure(roots: Iterable[Item], following: Callable[[Item], Iterable[Item]]) -> list[Item]:
    """The roots and all that follows from them, the nearest first."""
    found = list(dict.fromkeys(roots))
    seen = set(found)
    for each in found:  # The list grows as it is read.
        new = [it for it in dict.fromkeys(following(each)) if it not in seen]
        seen.update(new)
        found += new
    return found


def own_callees(function: Function) -> list[Function]:
    """The text's own functions that it calls, directly or through those of the compiler."""
    below = closure(callees(function), lambda it: () if it.origin is Origin.USER else callees(it))
    return [each for each in below if each.origin is Origin.USER]


def _variable_names(function: Function) -> set[str]:
    local = (node.variable for node in walk(function.body) if isinstance(node, Let))
    return {each.name for each in (*function.parameters, *assigned(function.body), *local)}
