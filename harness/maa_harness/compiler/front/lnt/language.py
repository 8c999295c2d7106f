"""What the rest of the package may ask about LNT."""

import re

from maa_harness.compiler.language import Language, declarations_like

_declarations = declarations_like(
    r"""\b(function|type|process|channel) \s+ (?P<name>[^\s(:\[]+)
            [\s\S]*? (?:\bend\s+\1\b|\Z)""",
    re.IGNORECASE,
)

LANGUAGE = Language(
    "lnt", "LNT", _declarations, ignores_case=True, has_dialects=True, tool_never_run="CADP"
)
