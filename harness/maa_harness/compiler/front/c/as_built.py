"""That the unit which is compiled holds the C that was read, and that this C keeps to itself.

The reader is given a unit of its own, with no driver, in which each macro that reaches into the
specification is left as a call. A preprocessor has many ways to tell that from the real one, and to
leave a macro in force in our code. They are not listed. Instead the real unit is preprocessed, and

- our code in it must be what it is when the user's files are empty;
- the user's code in it must be what was read, once those calls are expanded.
"""

import re

from maa_harness.compiler.back import c
from maa_harness.compiler.back.c.external_calls import CALL_PREFIX
from maa_harness.compiler.back.c.probe import Readable
from maa_harness.compiler.front.c.declarations import Declarations
from maa_harness.compiler.front.c.extensions import tokens
from maa_harness.compiler.front.c.linking import known_names
from maa_harness.compiler.front.c.preprocessing import Author, Files, preprocessed, unchecked
from maa_harness.compiler.front.c.values import Unreadable

_INTERFACE_MACRO = re.compile(r"^#define (\w+)(\([^()]*\)) \((.*)\)$", re.MULTILINE)
# What `assemble` writes among the user's macros. A build has only those that it needs.
_TYPE = re.compile(r"typedef (?:\w+ |\* )+(t_\w+) ;")
_CALL = re.compile(rf"(?:\w+ )+({CALL_PREFIX}\w+) (\([\w ,*]*\)) (\{{.*)")
_NUMBER = re.compile(r"_\d+$")


def require_as_read(built: Files, readable: Readable, read: Declarations) -> None:
    flags, ours = c.flags(optimise=True), built.keys() - readable.users_files
    (real,) = preprocessed(built, flags, ours)
    (bare,) = unchecked({name: built[name] if name in ours else "" for name in built}, flags, ours)
    if real.code_of(Author.GENERATOR) != bare.code_of(Author.GENERATOR):
        raise Unreadable("its file changes the generated code")
    known_names([declared := Declarations(real)], flags)

    if objection := readable.objection_to(real.macros):
        raise Unreadable(objection)
    as_read = _Parts(_expanded(_users(read), built[c.MAIN_FILE]))
    if not _Parts(_users(declared)).are_among(as_read):
        raise Unreadable("its file is not the same in the program as when it was read")


class _Parts:
    """The user's declarations, apart from those of ours that the user's macros fill in."""

    def __init__(self, declarations: list[str]) -> None:
        self.code: list[str] = []
        self.types: dict[str, str] = {}
        self.calls: dict[tuple[str, str], str] = {}  # Each body, by name and parameters.
        for each in declarations:
            if (call := _CALL.fullmatch(each)) and CALL_PREFIX not in call[3]:
                self.calls[call[1], call[2]] = call[3]
            elif type := _TYPE.fullmatch(each):
                self.types[type[1]] = each
            elif CALL_PREFIX in each:
                raise Unreadable("its file uses a name of ours")
            else:
                self.code.append(each)

    def are_among(self, read: "_Parts") -> bool:
        return (
            self.code == read.code
            and all(read.types.get(name, it) == it for name, it in self.types.items())
            and all(read.bodies_of(*head) == {it} for head, it in self._calls_that_compute())
        )

    def bodies_of(self, name: str, parameters: str) -> set[str]:
        """Calls of one name on several sorts are numbered in the order in which they are needed."""
        if (name, parameters) in self.calls:
            return {self.calls[name, parameters]}
        wanted = _NUMBER.sub("", name), parameters
        return {it for (n, p), it in self.calls.items() if (_NUMBER.sub("", n), p) == wanted}

    def _calls_that_compute(self) -> list[tuple[tuple[str, str], str]]:
        return [each for each in self.calls.items() if not each[0][1].startswith("( FILE *")]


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
