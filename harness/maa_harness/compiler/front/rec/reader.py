"""Parsing REC, in both of its public forms.

One pastes runs of lines with `#include`, which is therefore handled among the tokens. The other
names whole specifications after a colon in its heading.
"""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import lark

from maa_harness.compiler.front.parsing import make_parser, position_of, syntax_error
from maa_harness.compiler.front.rec import imports, meta
from maa_harness.compiler.front.rec.syntax import Builder, Name, RecTerm, System
from maa_harness.compiler.nesting import MAX_NESTING
from maa_harness.compiler.source import (
    MAX_SOURCE_BYTES,
    CompileError,
    Position,
    Source,
    Unsupported,
)
from maa_harness.system.files import find_in_any_case

MAX_INCLUDES = 1000

_GRAMMAR = Path(__file__).with_name("rec.lark")
_END_OF_LINE = "_END_OF_LINE"
_KEYWORDS = frozenset({"SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "IF"})
_REST_IS_BLANK = re.compile(r"[^\S\n]*([%#]|\n|\Z)")
_NESTING_CHANGE = {"LPAR": 1, "RPAR": -1}


class Reader:
    """Reads one file or one term. Afterwards `sources` holds every file that it took.

    `refusal` then says why some terms to evaluate are missing, if they are.
    """

    def __init__(self, source: Source, include_folders: Sequence[Path] = ()) -> None:
        self.sources = [source]
        self.refusal: Unsupported | None = None
        self._include_folders = include_folders
        self._has_reached_terms = False
        # By real path, the files that each file imports, directly or not, and itself.
        self._reach: dict[str, set[str]] = {}
        self._builder = Builder(source)
        self._parser = make_parser(
            _GRAMMAR, ["file", "lone_term", "include"], lexer="basic", transformer=self._builder
        )

    def system(self) -> System:
        systems: dict[str, System] = {}
        self._gather(self.sources[0], (), systems)
        return imports.joined(systems, self._reach)

    def _gather(self, source: Source, importers: tuple[str, ...], read: dict[str, System]) -> None:
        """Add a file to `read`, after those that it imports. Each is read once."""
        system: System = self._parse(source, "file")
        chain = (*importers, os.path.realpath(source.name))
        reach = self._reach[chain[-1]] = {chain[-1]}
        for name in system.imports:
            path = self._imported(name)
            if os.path.realpath(path) in chain:
                raise CompileError(name.at, f"{name.text} imports itself")
            if os.path.realpath(path) not in read:
                self._gather(self._read(path, name.at), chain, read)
            reach |= self._reach[os.path.realpath(path)]
        read[chain[-1]] = system

    def term(self) -> RecTerm:
        term: RecTerm = self._parse(self.sources[0], "lone_term")
        return term

    def _parse(self, source: Source, start: str) -> Any:
        state = self._parser.parse_interactive("", start=start)
        depth, self._has_reached_terms = 0, False
        try:
            for token in self._tokens(source, ()):
                if token.type in _NESTING_CHANGE:
                    depth += _NESTING_CHANGE[token.type]
                    if depth >= MAX_NESTING:
                        raise self._error(token, f"nested more than {MAX_NESTING:,} levels deep")
                elif token.type in _KEYWORDS and "NAME" in state.choices():  # type: ignore[no-untyped-call]
                    token.type = token.type if self._opens_section(token) else "NAME"
                self._has_reached_terms |= token.type == "EVAL"
                state.feed_token(token)
            self._builder.source = source
            return state.feed_token(self._end_of("$END"))
        except lark.UnexpectedInput as error:
            if isinstance(error, lark.UnexpectedToken) and error.token.type == _END_OF_LINE:
                message = "the line ends too soon (each declaration, rule or term takes one line)"
                raise self._error(error.token, message) from None
            raise syntax_error(self._parser, self._builder.source, error) from None

    def _opens_section(self, token: lark.Token) -> bool:
        """Keywords are not reserved: `CONS` and `if` are natural names for operations."""
        text, start = self._builder.source.text, token.start_pos or 0
        first = not text[text.rfind("\n", 0, start) + 1 : start].strip()
        return first and token != "if" and bool(_REST_IS_BLANK.match(text, start + len(token)))

    def _tokens(self, source: Source, enclosing: tuple[str, ...]) -> Iterator[lark.Token]:
        """The tokens of the lines that are not blank, with included files in place."""
        self._builder.source = source
        line_is_empty = True
        for token in self._parser.lex(source.text):
            if token.type == "INCLUDE" and line_is_empty:
                chain = (*enclosing, os.path.realpath(source.name))
                yield from self._tokens(self._include(token, source, chain), chain)
                self._builder.source = source
            elif token.type == "META" and source in self.sources:
                yield from self._generated(token, source, enclosing)
                self._builder.source = source
            elif token.type != _END_OF_LINE or not line_is_empty:
                line_is_empty = token.type == _END_OF_LINE
                yield token
        if not line_is_empty:
            yield self._end_of(_END_OF_LINE)

    def _generated(
        self, section: lark.Token, source: Source, enclosing: tuple[str, ...]
    ) -> Iterator[lark.Token]:
        if not self._has_reached_terms:
            # Rules would be lost without gawk, and could differ from one reading to the next.
            raise CompileError(position_of(section, source), "a META section must follow EVAL")
        program = section.partition("\n")[2].removesuffix("END-META")
        try:
            printed = meta.expand(program, position_of(section, source))
        except Unsupported as refusal:
            self.refusal = refusal
        else:
            yield from self._tokens(printed, enclosing)

    def _end_of(self, kind: str) -> lark.Token:
        text = self._builder.source.text.rstrip()
        line, column = text.count("\n") + 1, len(text) - text.rfind("\n")
        return lark.Token(kind, "", line=line, column=column, end_line=line, end_column=column)

    def _include(self, token: lark.Token, source: Source, chain: tuple[str, ...]) -> Source:
        name, at = token.split('"')[1], position_of(token, source)
        path = self._first_file(name, at, lambda folder: [folder / name])
        if os.path.realpath(path) in chain:
            raise CompileError(at, f"{name!r} includes itself")
        return self._read(path, at)

    def _imported(self, name: Name) -> Path:
        """The file of that name, in lower case or else in any."""
        file = f"{name.text.lower()}.rec"

        def spellings(folder: Path) -> list[Path]:
            if (folder / file).is_file():
                return [folder / file]
            return list(filter(None, [find_in_any_case(folder, f"{name.text}.rec")]))

        return self._first_file(file, name.at, spellings)

    def _first_file(
        self, name: str, at: Position, candidates: Callable[[Path], list[Path]]
    ) -> Path:
        folders = [Path(at.source.name).parent, *self._include_folders]
        paths = (path for folder in folders for path in candidates(folder))
        if (path := next(filter(os.path.isfile, paths), None)) is None:
            searched = ", ".join(map(str, folders))
            raise CompileError(at, f"cannot find {name!r} in {searched}; add its folder with -I")
        return path

    def _read(self, path: Path, at: Position) -> Source:
        if len(self.sources) > MAX_INCLUDES:
            raise CompileError(at, f"more than {MAX_INCLUDES:,} files are included")
        self.sources.append(Source.read(path))
        if sum(len(read.text) for read in self.sources) > MAX_SOURCE_BYTES:
            raise CompileError(at, f"the included text is over {MAX_SOURCE_BYTES:,} bytes")
        return self.sources[-1]

    def _error(self, token: lark.Token, message: str) -> CompileError:
        return CompileError(position_of(token, self._builder.source), message)
