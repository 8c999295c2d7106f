"""The conditions on a whole program under which any of its functions can be read."""

import re
from collections.abc import Sequence

from maa_harness.compiler.front.c import extensions
from maa_harness.compiler.front.c.declarations import Declarations
from maa_harness.compiler.front.c.preprocessing import Author, built_in
from maa_harness.compiler.front.c.values import Unreadable

# A compiler calls these unasked, as to copy a structure or to divide.
_CALLED_UNASKED = re.compile(r"mem(cpy|move|set|cmp)|bzero|__\w+(\d|_fail)")


def known_names(units: Sequence[Declarations], flags: Sequence[str]) -> set[str]:
    """The user's functions that the compiler or the system has too, so may not be the ones called.

    Raises Unreadable if nothing can be read: one of them replaces the system's for all callers, or
    some file uses an extension whose effect reaches beyond one declaration.
    """
    for each in units:
        own = "\n".join(line for author, line in each.unit.lines if author is Author.USER)
        extensions.require_local_effects(own, each.unit.pragmas)
    defined = [(name, it) for u in units for it in u.definitions() for name in it.function_names]
    names = {name for name, _ in defined}
    known = built_in(names, flags) | {n for n in names if any(u.is_the_systems(n) for u in units)}
    for name, definition in defined:
        is_shared = "static" not in extensions.WORD.findall(definition.outline)
        if _CALLED_UNASKED.fullmatch(name) or (name in known and is_shared):
            raise Unreadable(f"its program replaces the C library's {name}")
    return known
