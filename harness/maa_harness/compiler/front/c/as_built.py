"""That the unit which is compiled holds the C that was read, and that this C keeps to itself.

The reader is given a unit of its own, with no driver, in which each macro that reaches into the
specification is left as a call. A preprocessor has many ways to tell that from the real one, and to
leave a macro in force in our code. They are not listed. Instead the real unit is preprocessed, and

- our code in it must be what it is when the user's files are empty;
- the user's code in it must be what was read, once those calls are expanded.
"""

import re
from collections.abc import Iterable

from maa_harness.compiler.back import c
from maa_harness.compiler.back.c.external_calls import CALL_PREFIX
from maa_harness.compiler.back.c.probe import Readable
from maa_harness.compiler.front.c.declarations import Declarations
from maa_harness.compiler.front.c.extensions import tokens
from maa_harness.compiler.front.c.linking import known_names
from maa_harness.compiler.front.c.preprocessing import Author, Files, preprocessed, unchecked
from maa_harness.compiler.front.c.values import Unreadable

_INTERFACE_MACRO = re.compile(r"^#define (\w+)(\([^()]*\)) \((.*)\)$", re.MULTILINE)
_CALL = re.compile(rf"(static inline \w+ {CALL_PREFIX}\w+?)(?:_\d+)?( \( .*)")


def require_as_read(built: Files, readable: Readable, read: Declarations) -> None:
    flags, ours = c.flags(optimise=True), built.keys() - readable.users_files
    (real,) = preprocessed(built, flags, ours)
    (bare,) = unchecked({name: built[name] if name in ours else "" for name in built}, flags, ours)
    if real.code_of(Author.GENERATOR) != bare.code_of(Author.GENERATOR):
        raise Unreadable("its file changes the generated code")
    known_names([declared := Declarations(real)], flags)

    real_code, real_calls = _sorted_out(_users(declared))
    read_code, read_calls = _sorted_out(_expanded(_users(read), built[c.MAIN_FILE]))
    # Those that print are not read, and no proof rests on one.
    unread = [call for call in real_calls - read_calls if not call[1].startswith(" ( FILE *")]
    if real_code != read_code or unread:
        raise Unreadable("its file is not the same in the program as when it was read")


def _users(unit: Declarations) -> list[str]:
    return [_plain(each.text) for each in unit.all if each.author is Author.USER]


def _plain(text: str) -> str:
    """No string is read, and `assert` may put a macro's expansion in one."""
    return " ".join('""' if token[0] == '"' else token for token in tokens(text))


def _expanded(declarations: list[str], main_file: str | bytes) -> list[str]:
    text = main_file if isinstance(main_file, str) else main_file.decode()
    macros = [
        f"#define spec_given_{name}{parameters} {body}"
        for name, parameters, body in _INTERFACE_MACRO.findall(text)
    ]
    source = "\n".join([*macros, *declarations, ""]).encode("latin-1", "replace")
    (unit,) = unchecked({"read.c": source}, ["-std=c11"])
    return _users(Declarations(unit))


def _sorted_out(declarations: Iterable[str]) -> tuple[list[str], set[tuple[str, ...]]]:
    """A build has only the calls that it needs, and numbers those of one name as they come."""
    found = [(each, _CALL.fullmatch(each)) for each in declarations]
    return [each for each, call in found if not call], {call.groups() for _, call in found if call}
