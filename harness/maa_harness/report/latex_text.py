"""Any text as LaTeX that pdflatex sets with its default fonts, and how wide that is."""

import unicodedata

_SPECIAL = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': "''",
    # At the start of a row, these would be read as arguments of the line break before it.
    "[": "{[}",
    "*": "{*}",
    "µ": r"$\mu$",
    "\N{MULTIPLICATION SIGN}": r"$\times$",
    "\N{EN DASH}": "--",
    "\N{MINUS SIGN}": "$-$",
}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi"
_SPECIAL |= {chr(0x3B1 + place): f"$\\{name}$" for place, name in enumerate(_GREEK.split())}
_SPECIAL |= {"\N{GREEK SMALL LETTER PI}": r"$\pi$", "\N{RIGHTWARDS ARROW}": r"$\rightarrow$"}
# LaTeX's own table of UTF-8 has these in every font encoding.
_KNOWN = frozenset(
    "ßæÆœŒøØłŁ§©°±·…“”\N{EM DASH}\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}"
)
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_WIDTHS = {
    **dict.fromkeys("ijl.,:;'!", 2.7),
    **dict.fromkeys("frstI()- ", 3.7),
    **dict.fromkeys("cez", 4.1),
    **dict.fromkeys("0123456789ago", 4.6),
    **dict.fromkeys("mw#&=<>+", 7.6),
    **dict.fromkeys("MW%@", 9.2),
}


def escaped(text: str) -> str:
    # Hyphens that touch would become a dash.
    parts = unicodedata.normalize("NFC", text).split("--")
    return "-{}-{}".join("".join(map(_character, part)) for part in parts)


def _character(character: str) -> str:
    if character in _SPECIAL or character.isascii() or character in _KNOWN:
        return _SPECIAL.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    letter, marks = parts[0], parts[1:]
    if letter.isascii() and marks in _ACCENTS:
        return f"\\{_ACCENTS[marks]}{{{letter}}}"
    # Anything else would stop pdflatex.
    return f"{{[}}U+{ord(character):04X}]"


def points(text: str) -> float:
    """A little more than the width in Computer Modern at eight points."""
    return sum(_WIDTHS.get(c) or _width_of_other(c) for c in text)


def _width_of_other(character: str) -> float:
    if "U+" in _character(character):
        return 42
    return 5.0 if character.islower() else 7.2
