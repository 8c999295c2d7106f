"""The figures of the study that the report tests."""

import re
import unicodedata
from dataclasses import dataclass

CITATION = (
    "H. Garavel and L. Marsso, Comparative Study of Eight Formal Specifications of the Message "
    "Authenticator Algorithm, MARS 2018"
)
MACHINE = "CADP and gcc -O3, on a Dell Latitude E6530"


@dataclass(frozen=True)
class Style:
    lines: int
    external_lines: int | None  # None where the paper gives no figure.
    executable: bool
    ns_per_block: float | None = None
    # Where the paper counts them. Its one figure for REC-17 includes them.
    lines_with_tests: int | None = None


STYLES = {
    "VDM-90": Style(275, 0, False),
    "Z-91": Style(608, 0, False),
    "LOTOS-91": Style(438, 0, False),
    "LOTOS-92": Style(641, 63, True),
    "LNT-16": Style(543, None, True),
    "REC-17": Style(1575, 0, True, lines_with_tests=1575),
    "LOTOS-17": Style(266, 157, True, 370),
    "LNT-17": Style(268, 136, True, 650, lines_with_tests=1334),
}

# How the styles name intermediate values, and how they return several results. A style that
# is nearer to the paper's own example comes first.
LOCAL_VARIABLES = ("LNT-17", "VDM-90")
AUXILIARY_OPERATIONS = ("LOTOS-17", "REC-17")
OUT_PARAMETERS = ("LNT-17",)
TUPLES = ("LNT-16", "LOTOS-17", "LOTOS-92", "VDM-90")
SPLIT_FUNCTIONS = ("REC-17",)


def style_called(text: str) -> str | None:
    """The paper's name for a style, whatever the case and the dash."""
    plain = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text)).upper()
    return next((name for name in STYLES if name.replace("-", "") == plain), None)
