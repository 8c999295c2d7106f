"""What a translation unit declares, the system's headers included.

The unit is cut into its top-level declarations, and one is parsed only when a name that it may
declare is looked up. So a declaration that uses an extension of some compiler spoils only its own
names. A name is read only if every declaration of it is, and in every build of the unit.
"""

import bisect
import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import pycparser
from pycparser import c_ast

from maa_harness.compiler.front.c import extensions
from maa_harness.compiler.front.c.extensions import STRING, WORD
from maa_harness.compiler.front.c.preprocessing import Author, Preprocessed
from maa_harness.compiler.front.c.values import Unreadable

Node: TypeAlias = Any  # pycparser has no type annotations.

_PIECE = re.compile(rf"[{{}};]|{STRING}")
_OLD_STYLE = re.compile(r"[^={};]*?\b(\w+)\s*\(\s*\w+(?:\s*,\s*\w+)*\s*\)\s*(\w+)")
_TAKES_PARENTHESES = re.compile(r"(?:__)?(?:attribute|asm|typeof)(?:__)?|_Atomic|_Alignas")
_BEFORE_PARENTHESIS = re.compile(r"([A-Za-z_]\w*)[\s)]*\(")
_KEYWORDS = frozenset(["void", "char", "short", "int", "long", "unsigned", "signed", "sizeof"])


@dataclass(eq=False)
class Declaration:
    start: int
    text: str
    # The same without what is in braces.
    outline: str
    author: Author
    has_body: bool
    # Whether it has lines of several authors. It then counts as the user's.
    is_mixed: bool

    @property
    def function_names(self) -> set[str]:
        """The names that look like a function's. This needs no parsing."""
        names = _BEFORE_PARENTHESIS.findall(extensions.without_attributes(self.outline))
        return {it for it in names if it not in _KEYWORDS and not _TAKES_PARENTHESES.fullmatch(it)}

    def declares(self, name: str) -> bool:
        """Whether it seems to declare a function or a variable so. This needs no parsing either."""
        outside = re.sub(r"\([^()]*\)", "()", extensions.without_attributes(self.outline))
        is_variable = re.search(rf"(?<![\w$]){re.escape(name)}\s*[,;=[]", outside)
        is_type = "typedef" in WORD.findall(outside)
        return not is_type and (name in self.function_names or bool(is_variable))


class Found(NamedTuple):
    node: Node
    within: Declaration


class Declarations:
    def __init__(self, unit: Preprocessed, other_builds: Sequence["Declarations"] = ()) -> None:
        self.unit, self._other_builds = unit, other_builds
        self.text = "\n".join(line for _, line in unit.lines)
        self.all = list(_split(self.text, unit))
        self._parsed: dict[Declaration, list[Node]] = {}
        self._mentions: dict[str, list[Declaration]] = defaultdict(list)
        for each in self.all:
            # In a body, an attribute may be given to any function that is declared again there.
            reaches_out = each.author is not Author.SYSTEM and extensions.changes_a_declaration(
                each.text
            )
            for word in set(WORD.findall(each.text if reaches_out else each.outline)):
                self._mentions[word].append(each)
        self._typedefs = set(self._mentions["typedef"])

    def of(self, name: str) -> list[Found]:
        """Each declaration of a function or a variable, in order."""
        mentions = self._mentions.get(name, [])
        for other in self._other_builds:
            _require_same(name, mentions, other._mentions.get(name, []))
        return [
            Found(node, each)
            for each in mentions
            for node in self.nodes(each)
            if getattr(getattr(node, "decl", node), "name", None) == name
        ]

    def typedef(self, name: str, before: float = float("inf")) -> Node | None:
        for index, each in enumerate(self._typedefs_with(name)):
            if each.start >= before:
                break
            for other in self._other_builds:
                _require_same(name, [each], other._typedefs_with(name)[index : index + 1])
            for node in self.nodes(each):
                if isinstance(node, c_ast.Typedef) and node.name == name:
                    return node.type
        return None

    def is_the_systems(self, name: str) -> bool:
        return any(
            each.author is Author.SYSTEM and name in each.function_names
            for each in self._mentions.get(name, ())
        )

    def mentioning(self, name: str) -> list[Declaration]:
        return self._mentions.get(name, [])

    def of_others(self, name: str) -> list[Declaration]:
        """The system's declarations of a function or a variable, and ours."""
        mentions = self.mentioning(name)
        return [it for it in mentions if it.author is not Author.USER and it.declares(name)]

    def definitions(self) -> list[Declaration]:
        """The user's functions."""
        return [each for each in self.all if each.has_body and each.author is Author.USER]

    def _typedefs_with(self, name: str) -> list[Declaration]:
        return [each for each in self._mentions.get(name, ()) if each in self._typedefs]

    def nodes(self, declaration: Declaration) -> list[Node]:
        if declaration not in self._parsed:
            text = extensions.in_standard_c(declaration.text)
            words = {it for it in WORD.findall(text) if not extensions.is_keyword(it)}
            types = [it for it in sorted(words) if self.is_a_type(it, declaration.start)]
            try:
                unit = pycparser.CParser().parse(
                    "".join(f"typedef int {it};" for it in types) + text
                )
            except Exception:  # Its errors have several classes, which differ between versions.
                shown = " ".join(declaration.outline.split())[:60]
                raise Unreadable(f"`{shown}` could not be parsed as standard C") from None
            self._parsed[declaration] = unit.ext[len(types) :]
        return self._parsed[declaration]

    def is_a_type(self, name: str, before: int) -> bool:
        try:
            return self.typedef(name, before) is not None
        except Unreadable:
            return True  # If it is not, the parser will say so; if it is, it is declined when used.


def _require_same(name: str, these: list[Declaration], those: list[Declaration]) -> None:
    if [each.text.split() for each in these] != [each.text.split() for each in those]:
        raise Unreadable(f"{name} is not the same with and without optimisation")


def _split(text: str, unit: Preprocessed) -> Iterator[Declaration]:
    """The top-level declarations. An old-style definition has semicolons before its body."""
    ends = list(itertools.accumulate(len(line) + 1 for _, line in unit.lines))
    start = outside = depth = 0
    outline, has_body = "", False
    for piece in _PIECE.finditer(text):
        if depth == 0:
            outline += text[outside : piece.start()] + piece[0][0]
            outside = piece.end()
            has_body = piece[0] == "{" and _is_head_of_function(outline[:-1])
        depth += (piece[0] == "{") - (piece[0] == "}")
        if depth == 0 and piece[0] == "}":
            outside = piece.end()
        if depth == 0 and (has_body or piece[0] == ";"):
            first = piece.end() - len(text[start : piece.end()].lstrip())
            lines = unit.lines[bisect.bisect(ends, first) : bisect.bisect(ends, piece.start()) + 1]
            is_mixed = len({author for author, _ in lines}) > 1
            author = Author.USER if is_mixed else lines[0][0]
            if not has_body and author is Author.USER and _is_old_style(outline):
                continue
            yield Declaration(start, text[start : piece.end()], outline, author, has_body, is_mixed)
            start, outline, has_body = piece.end(), "", False
    if text[start:].strip():
        raise Unreadable("its file ends in the middle of a declaration")


def _is_head_of_function(outline: str) -> bool:
    head = extensions.without_attributes(outline).rstrip()
    return head.endswith((")", ";")) and "=" not in head


def _is_old_style(outline: str) -> bool:
    found = _OLD_STYLE.match(extensions.without_attributes(outline))
    return bool(found and not any(map(_TAKES_PARENTHESES.fullmatch, found.groups())))
