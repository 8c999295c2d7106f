"""Compilers' extensions to C. A few change no result, and are dropped. The rest are declined."""

import re

from maa_harness.compiler.front.c.values import Unreadable

STRING = r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
WORD = re.compile(r"[A-Za-z_$][\w$]*")
_TOKEN = re.compile(
    rf"{STRING}|\.?\d(?:[eEpP][-+]|[\w.])*|[\w$]+|\.\.\.|\+\+|--|->|&&|\|\||<<=?|>>=?|[-+*/%&|^<>=!]=|\S"
)

_HARMLESS = frozenset(
    "always_inline noinline noclone flatten hot cold used unused maybe_unused deprecated "  # noqa: SIM905
    "warn_unused_result nothrow leaf nonnull fallthrough visibility".split()
)
# These run code unasked, or give one function's name to another.
_FAR_REACHING = frozenset(
    ["alias", "weakref", "ifunc", "symver", "constructor", "destructor", "section"]
)
_IN_PARENTHESES = r"\((?:[^()]|\([^()]*\))*\)"
_ATTRIBUTES = re.compile(rf"\b__attribute(?:__)?\s*\(\s*\(((?:[^()]|{_IN_PARENTHESES})*)\)\s*\)")
_SPELLINGS = {
    "__extension__": "",
    **{
        f"__{it}{end}": it for it in ("inline", "restrict", "signed", "const") for end in ("", "__")
    },
}
_KEYWORDS = frozenset(
    "typedef struct union enum void char short int long float double signed unsigned _Bool const "  # noqa: SIM905
    "volatile restrict static extern inline register auto sizeof return".split()
)
_UNFOLLOWED = {
    "assembly code or an `asm` label": r"(?<![\w$])(?:asm|__asm|__asm__)(?![\w$])",
    # Our patterns would take `static$` for the keyword.
    "a name with `$`, or with a letter outside ASCII": r"[$\\\x80-\U0010ffff]",
    "a digraph": r"<%|%>|<:|:>",
    "an attribute in double brackets": r"\[\s*\[",
    "an attribute that could not be parsed": r"\b__attribute",
}
_RAW_STRING = re.compile(r'\b(?:u8|[uUL])?R"')
_HARMLESS_PRAGMA = re.compile(
    r"#\s*(?:ident|pragma\s+(?:once|message|mark|region|endregion|push_macro|pop_macro|"
    r"(?:GCC|clang)\s+(?:diagnostic|visibility|unroll)))\b"
)


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(text)


def changes_a_declaration(text: str) -> bool:
    """Whether it has something that, said of a function, changes how calls of it are compiled."""
    return "_Noreturn" in text or unknown_attribute(text) is not None


def is_keyword(word: str) -> bool:
    return word in _KEYWORDS


def without_attributes(text: str) -> str:
    return _ATTRIBUTES.sub(" ", _without_quoted_brackets(text)) if "__attribute" in text else text


def unknown_attribute(text: str) -> str | None:
    return next((name for name in _attributes(text) if name not in _HARMLESS), None)


def in_standard_c(text: str) -> str:
    if name := unknown_attribute(text):
        raise Unreadable(f"it depends on the attribute `{name}`")
    return WORD.sub(lambda word: _SPELLINGS.get(word[0], word[0]), without_attributes(text))


def require_local_effects(text: str, pragmas: list[str]) -> None:
    """Decline a whole file for anything that can change what its other declarations mean."""
    for pragma in pragmas:
        if not _HARMLESS_PRAGMA.match(pragma):
            raise Unreadable(f"its file has `{pragma[:40]}`")
    if _RAW_STRING.search(text):
        raise Unreadable("its file has a raw string")
    code = re.sub(STRING, '""', text)
    if names := _FAR_REACHING.intersection(_attributes(code)):
        raise Unreadable(f"its file has the attribute `{min(names)}`")
    code = without_attributes(code)
    for what, pattern in _UNFOLLOWED.items():
        if re.search(pattern, code):
            raise Unreadable(f"its file has {what}")


def _without_quoted_brackets(text: str) -> str:
    """No string is ever read, so each can be emptied. A character is as good as its code."""
    codes = {f"'{it}'": f" {ord(it)} " for it in "()"}
    return re.sub(STRING, lambda it: '""' if it[0][0] == '"' else codes.get(it[0], it[0]), text)


def _attributes(text: str) -> list[str]:
    lists = _ATTRIBUTES.findall(_without_quoted_brackets(text)) if "__attribute" in text else ()
    return [
        it.strip("_") for each in lists for it in WORD.findall(re.sub(_IN_PARENTHESES, "", each))
    ]
