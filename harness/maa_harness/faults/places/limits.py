"""Guesses for a text that fails only on messages too long to be screened.

Such a text most likely has a wrong greatest length. The guesses are judged on the compiled text.
"""

import contextlib
import difflib
from collections.abc import Iterator

from maa_harness.faults.places.draft import Draft
from maa_harness.faults.places.tokens import Edit, Token, key_of
from maa_harness.faults.places.vocabulary import Vocabulary
from maa_harness.system.errors import HarnessError
from maa_harness.vectors import Parameters

_LEAST_LIKENESS = 0.7
_STRICT = {"<": "<=", ">": ">=", "lt": "le", "gt": "ge"}
_OFF_BY_ONE = {**_STRICT, **{loose: strict for strict, loose in _STRICT.items()}}
_OFF_BY_ONE_IN_Z = {"<": r"\leq", ">": r"\geq", r"\leq": "<", r"\geq": ">"}


def other_limits(draft: Draft, parameters: Parameters) -> list[Draft]:
    tokens = [token for file in draft.files.values() for token in file.tokens]
    vocabulary = Vocabulary(draft, parameters)
    edits = [*_numbers(tokens, vocabulary.numbers.limits), *_bounds(draft, tokens, vocabulary)]
    drafts = []
    for token, new in edits:
        with contextlib.suppress(HarnessError):
            drafts.append(draft.edited([Edit(token.file, token.offset, token.text, new)]))
    return drafts


def _numbers(tokens: list[Token], limits: list[int]) -> Iterator[tuple[Token, str]]:
    for token in tokens:
        if token.number is not None and token.number not in limits:
            written = [token.with_number(limit) for limit in limits]
            for new in difflib.get_close_matches(token.text, written, 1, _LEAST_LIKENESS):
                yield token, new


def _bounds(
    draft: Draft, tokens: list[Token], vocabulary: Vocabulary
) -> Iterator[tuple[Token, str]]:
    """The comparisons on the lines that mention the limit, the nearest to it first."""
    limits, names_of = vocabulary.numbers.limits, vocabulary.names_of
    names = {key_of(name) for limit in limits for name in names_of.get(limit, ())}
    others = _OFF_BY_ONE_IN_Z if draft.scratch.language == "z" else _OFF_BY_ONE
    for limit in (it for it in tokens if it.number in limits or it.key in names):
        line = (it for it in tokens if (it.file, it.line) == (limit.file, limit.line))
        for token in sorted(line, key=lambda it: abs(it.offset - limit.offset)):
            if token.text in others:
                yield token, others[token.text]
