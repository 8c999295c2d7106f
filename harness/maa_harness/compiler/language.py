"""What the rest of the package may ask about a language. Each front end has one such record."""

import re
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple, TypeAlias


class Span(NamedTuple):
    """Where a declaration lies in a text. A name may have many: a signature, and each rule."""

    name: str
    start: int
    end: int
    # A part of the text that is only there for the declarations within it, if it has any: a LOTOS
    # type, a heading with what follows it, or a list of terms to evaluate.
    is_frame: bool = False


# It reads a copy of a text in which comments are blank. It goes by keywords and layout, so it
# serves texts that do not compile.
Finder: TypeAlias = Callable[[str], Iterator[Span]]


@dataclass(frozen=True)
class Language:
    name: str  # As in manifests and reports.
    title: str
    find_declarations: Finder
    _: KW_ONLY
    ignores_case: bool = False
    # It has changed over the years, and its front end can be told which `dialect` to read.
    has_dialects: bool = False
    # Functions are defined by rules, whose order is not meant to matter.
    is_equational: bool = False
    # The rules are the whole meaning: a call that none rewrites is a term like any other.
    is_rewrite_system: bool = False
    # Its front end leaves a failure in place of one equation that it refuses, not of a whole body.
    refuses_single_equations: bool = False
    # So the finder, which knows no signatures, may mistake which operation an equation defines.
    has_infix_equations: bool = False
    # Its front end puts constants, invariants and schemas in place, and no name is overloaded.
    inlines_names: bool = False
    # A schema is the body of what includes it. Elsewhere, what is not a function is a type.
    has_schemas: bool = False
    # Turns mark-up into the symbols that it stands for.
    typeset: Callable[[str], str] | None = None
    # The language's usual tool, if our reading has never been compared with that or any other.
    tool_never_run: str | None = None


def declarations_like(pattern: str, flags: int = 0) -> Finder:
    """The pattern is verbose, and has a group called `name`."""
    compiled = re.compile(pattern, flags | re.MULTILINE | re.VERBOSE)
    return lambda code: (Span(m["name"], *m.span()) for m in compiled.finditer(code))


def frames_like(pattern: str, code: str, flags: int = 0) -> Iterator[Span]:
    for found in re.finditer(pattern, code, flags | re.MULTILINE | re.VERBOSE):
        yield Span("", *found.span(), is_frame=True)
