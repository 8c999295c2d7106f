"""What the rest of the package may ask about Z."""

from collections.abc import Iterator

from maa_harness.compiler.front.z.tokens import paragraphs
from maa_harness.compiler.front.z.unicode import declared_names, to_unicode
from maa_harness.compiler.language import Language, Span


def _declarations(code: str) -> Iterator[Span]:
    for tokens in paragraphs(code):
        for name in sorted(declared_names(tokens)):
            yield Span(name, tokens[0].offset, tokens[-1].offset)


LANGUAGE = Language(
    "z", "Z", _declarations, inlines_names=True, has_schemas=True, typeset=to_unicode
)
