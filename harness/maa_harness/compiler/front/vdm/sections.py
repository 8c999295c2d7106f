"""Setting aside the sections of operations and of traces.

Statements have a parser of their own, which a text without operations never loads, and whose
keywords it may use as names. So each section of operations becomes one token, with its text laid
out as it was. Traces are never run: only their names are kept, so that a use is refused by name.
"""

from collections.abc import Iterator

import lark
from lark.lark import PostLex

_SET_ASIDE = ("operations", "traces")
_SECTIONS = ("types", "values", "functions", "state", "module", *_SET_ASIDE)
_STATEMENT_WORDS = {
    *("always", "atomic", "by", "dcl", "do", "error", "errs", "exit", "ext", "for", "pure"),
    *("rd", "return", "skip", "tixe", "trap", "while", "with", "wr"),
}
_DEPTH_CHANGE = {"(": 1, ")": -1}


class SetAside(PostLex):
    always_accept = ()

    def process(self, stream: Iterator[lark.Token]) -> Iterator[lark.Token]:
        in_interface = False
        section: list[lark.Token] | None = None
        for token in stream:
            word = token.value
            if section is not None and word not in _SECTIONS:
                section.append(token)
                continue
            if section:
                yield from _remains(section)
            in_interface = word == "module" or (in_interface and word != "definitions")
            section = [token] if word in _SET_ASIDE and not in_interface else None
            if section is None:
                yield token.update(type="NAME") if word in _STATEMENT_WORDS else token
        if section:
            yield from _remains(section)


def _remains(section: list[lark.Token]) -> Iterator[lark.Token]:
    """What stands for a section, and the `end M` of a module that it runs into."""
    ends_module = len(section) > 2 and section[-2] == "end" and section[-1].type == "NAME"
    own = section[:-2] if ends_module else section
    if own[0] == "operations":
        yield lark.Token.new_borrow_pos("OPERATIONS", _laid_out(own), own[0])
    else:
        yield from (lark.Token.new_borrow_pos("TRACE", name, name) for name in _trace_names(own))
    yield from section[len(own) :]


def _laid_out(tokens: list[lark.Token]) -> str:
    pieces, line, column = [], 1, 1
    for token in tokens:
        down = (token.line or 1) - line
        pieces += ["\n" * down, " " * ((token.column or 1) - (1 if down else column)), token]
        line, column = token.end_line or 1, token.end_column or 1
    return "".join(pieces)


def _trace_names(section: list[lark.Token]) -> Iterator[lark.Token]:
    # No name is spelt like the keyword, which stands in for a section without definitions.
    yield section[0]
    depth = 0
    for before, token, after in zip(section, section[1:], section[2:], strict=False):
        depth += _DEPTH_CHANGE.get(token, 0)
        is_bound = before in ("let", ",")
        if after == ":" and not depth and not is_bound and token.type == "NAME":
            yield token
