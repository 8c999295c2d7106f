"""The conditions on a whole program under which any of its functions can be read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pycparser import c_ast

from maa_harness.compiler.back.c.external_calls import CALL_PREFIX
from maa_harness.compiler.front.c import extensions
from maa_harness.compiler.front.c.declarations import Declaration, Declarations, Node
from maa_harness.compiler.front.c.extensions import WORD
from maa_harness.compiler.front.c.preprocessing import Author, built_in
from maa_harness.compiler.front.c.values import Unreadable

# A compiler calls these unasked, as to copy a structure or to divide.
_CALLED_UNASKED = re.compile(r"mem(cpy|move|set|cmp)|bzero|__(?!u?int128)\w+(\d|_fail)")
# The code that starts a program calls some of these, such as `__gmon_start__`, if they exist.
_RESERVED = re.compile(r"_[_A-Z]\w*|_init|_fini|_dl_\w+")
_RESERVED_KEYWORDS = re.compile(
    r"_[A-Z][a-z_]+(\d+x?)?|__builtin_\w+|__u?int128(_t)?"
    r"|__(extension|inline|restrict|signed|const|volatile|typeof|thread|alignof)(__)?"
)
_PARAMETER_NAME = re.compile(r"(?<=\w)[\s*]+\w+\s*(?=\)|,[^;()]*\))")
_STATIC = re.compile(r"[^(]*\bstatic\b")


def known_names(units: Sequence[Declarations], flags: Sequence[str]) -> set[str]:
    """The user's functions that the compiler or the system has too, so may not be the ones called.

    Raises Unreadable if nothing can be read: the user's C replaces or changes something that is not
    its own, or some file uses an extension whose effect reaches beyond one declaration.
    """
    for each in units:
        own = "\n".join(line for author, line in each.unit.lines if author is Author.USER)
        extensions.require_local_effects(own, each.unit.pragmas)
    defined = [(name, it) for u in units for it in u.definitions() for name in it.function_names]
    names = {name for name, _ in defined}
    known = built_in(names, flags) | {n for n in names if any(u.is_the_systems(n) for u in units)}
    for name, definition in defined:
        if name in known and not _STATIC.match(definition.outline):
            raise Unreadable(f"its program replaces the C library's {name}")
    for unit in units:
        for declaration in (it for it in unit.all if it.author is Author.USER):
            if declaration.is_mixed:
                raise Unreadable("one of its declarations goes on in a file that is not its own")
            for name in _claimed(unit, declaration):
                raise Unreadable(f"its program defines or changes {name}, which is not its own")
    return known


def _claimed(unit: Declarations, declaration: Declaration) -> Iterator[str]:
    """The names of others, of which it says more than that they exist."""
    outline = extensions.without_attributes(declaration.outline)
    is_shared = not _STATIC.match(outline)
    head = replace(declaration, text=declaration.outline + "}")
    for name in sorted(set(WORD.findall(_PARAMETER_NAME.sub("", outline)))):
        others = [] if name.startswith(CALL_PREFIX) else unit.of_others(name)
        is_reserved = _CALLED_UNASKED.fullmatch(name) or (
            is_shared and _RESERVED.fullmatch(name) and not _RESERVED_KEYWORDS.fullmatch(name)
        )
        if others or (is_reserved and not unit.is_a_type(name, declaration.start)):
            is_function = any(name in each.function_names for each in others)
            for node in unit.nodes(head if declaration.has_body else declaration):
                is_of_it = getattr(getattr(node, "decl", node), "name", None) == name
                if is_of_it and not _is_plain(node, is_function=is_function):
                    yield name
    # A function may also be declared again within a body.
    for statement in re.split(r"[;{}]", re.sub(extensions.STRING, '""', declaration.text))[1:]:
        if extensions.changes_a_declaration(statement):
            words = WORD.findall(extensions.without_attributes(statement))
            yield from filter(unit.of_others, words)


def _is_plain(node: Node, *, is_function: bool) -> bool:
    if not isinstance(node, c_ast.Decl):
        return isinstance(node, c_ast.Typedef)
    if isinstance(node.type, c_ast.FuncDecl):
        return "_Noreturn" not in node.funcspec
    return not is_function and "extern" in node.storage and not node.init
