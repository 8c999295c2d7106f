"""Which release of CADP a text is written for, where that changes what it means.

| Since | Change |
|---|---|
| 2021 | Infix operators have levels. Braces order a set, and `card` counts its elements |
| 2024-i | `diff` is symmetric, and `minus` is what `diff` was |

The user may name the release. Otherwise the text's own forms are the evidence: `with ==` cannot be
from 2017, and `with "=="` is not how anyone writes today. A question that neither settles is None
here, and is an error only where the answer matters.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from maa_harness.compiler.front.lnt.lexer import Word
from maa_harness.compiler.source import CompileError, Position
from maa_harness.system.errors import SetupError

# A form that was given up after 2020, one that came then, or one that came in 2024 or later.
Sign = Literal["old", "recent", "latest"]

_RELEASE = re.compile(r"(20[0-9][0-9])(?:-([a-z]))?")


@dataclass(frozen=True)
class Dialect:
    recent: bool | None = None
    symmetric_diff: bool | None = None


def named(release: str) -> Dialect:
    """A year, which stands for its last release, or a release such as 2024-h."""
    if (found := _RELEASE.fullmatch(release)) is None:
        raise SetupError(f"the dialect `{release}` is not a year or a release, as 2017 or 2024-h")
    year, letter = int(found[1]), found[2] or "z"
    return Dialect(year > 2020, (year, letter) >= (2024, "i"))


def evident(signs: Iterable[Sign]) -> Dialect:
    """Old forms were accepted for some years more, so a newer form outweighs them."""
    found = set(signs)
    if "latest" in found:
        return Dialect(True, True)
    if "recent" in found:
        return Dialect(True, None)
    return Dialect(False, False) if found else Dialect()


def unsettled(at: Position, question: str, before: str, since: str) -> CompileError:
    return CompileError(
        at,
        f"{question}, and the text does not show which is meant: "
        f"give --dialect {before} or --dialect {since} (in a manifest, `dialect`)",
    )


def signs_in(words: Sequence[Word], lines: Sequence[str]) -> Iterator[Sign]:
    # The keyword whose clause a word is in: `with`, a range's bounds, or a case's subjects.
    clause = ""
    for before, word, after in zip(words, words[1:], words[2:], strict=False):
        kind, key = word.type, word.key
        if kind == "WITH":
            yield "old" if after.type == "STRING" else "recent"
        elif (clause == "WITH" and key == "minus") or (key == "?" and after.text in (",", ")")):
            yield "latest"
        elif clause in ("RANGE", "ARRAY") and key in ("..", "..."):
            yield "old" if key == ".." else "recent"
        elif clause == "CASE" and "VAR" in (kind, after.type) and kind in ("IN", "VAR"):
            yield "old" if kind == "IN" else "recent"
        elif key == "exit" and before.text == ":" and after.text in (",", "]"):
            yield "recent"
        elif kind == "NAME" and "_".join(key.split()) in ("and_then", "or_else"):
            yield "old" if "_" in key else "recent"
        elif before.type == "FUNCTION" and lines[word.at.line - 1][word.at.column - 1] == "_":
            yield "old"
        if kind in ("WITH", "RANGE", "ARRAY", "CASE", "IN", "VAR", "IS", "END"):
            clause = "" if before.type == "END" else kind
