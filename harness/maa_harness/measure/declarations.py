"""The languages whose texts can be cut into declarations: the compiler's, and three others."""

from maa_harness.compiler.front import languages
from maa_harness.compiler.language import Language, declarations_like

_MAUDE = declarations_like(r"^[ \t]* (?:op|c?eq) \s+ (?P<name>[^\s(]+) [\s\S]*? (?:\s\.\s*?$|\Z)")
# A function ends with the first brace in the margin, unless it is written on one line.
_C = declarations_like(
    r"""^(?: \#define[ ] | \w[\w *]*[ *] ) (?P<name>\w+) \( [^;{)]* \)
            (?: \s* \{ (?:.*\}$|[\s\S]*?(?:^\}|\Z)) | [ ].* )"""
)
_PYTHON = declarations_like(
    r"^([ ]*) (?:def|class) [ ] (?P<name>\w+) .* (?:\n (?>(?:[ ]*\n)*) \1 [ )] .*)*"
)
_OTHERS = {
    "maude": Language("maude", "Maude", _MAUDE),
    "c": Language("c", "C", _C),
    "python": Language("python", "Python", _PYTHON),
}


def language_named(name: str) -> Language | None:
    return languages.named(name) if name in languages.NAMES else _OTHERS.get(name)
