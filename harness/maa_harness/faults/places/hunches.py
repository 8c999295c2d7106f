"""Edits of single tokens, for slips that no change of one node of the core undoes.

Such a slip renames the head of a rule, repeats a variable in a pattern, narrows a type, or leaves
an unknown with no equation. Each edit costs a parse, so all are scored, and the best few are tried.
An edit scores for the line that it is on, for bringing in a name or a number that is wanted, and
for making the text more like itself: specifications repeat themselves, and a slip does not.
"""

import functools
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher

from maa_harness.faults.places.clues import Clues
from maa_harness.faults.places.tokens import Edit, File, Token, undecorated
from maa_harness.faults.places.vocabulary import Vocabulary, family_of

# With this score, an edit is worth a parse before any change of the core is run.
STRONG = 4.5

_NEARBY_LINES = 4
# The neighbours by which a token is expected, as distances from it.
_CONTEXTS = ((-1, 1), (-2, -1), (1, 2), (-2, -1, 1, 2), (-4, -3, -2, -1), (1, 2, 3, 4))
# A smaller number may be a count, an index or the position of a bit.
_LEAST_ODD = 33
_LEAST_LIKENESS = 0.6
_LONGEST_HEAD = 60
_AFTER_A_HEAD = ("=", "==", "->", ":=")
_BEFORE_A_HEAD = ("=>", ";", "@", "|", r"\land", r"\t1", r"\t2")


def hunches(files: list[File], clues: Clues, vocabulary: Vocabulary) -> list[tuple[float, Edit]]:
    """With their scores, the best first."""
    scorer = _Scorer(files, clues, vocabulary)
    scored = [
        (score, Edit(token.file, token.offset, token.text, new))
        for file in files
        for index, token in enumerate(file.tokens)
        for score, new in scorer.edits(file, index)
    ]
    return sorted(scored, key=lambda each: -each[0])


class _Scorer:
    def __init__(self, files: list[File], clues: Clues, vocabulary: Vocabulary) -> None:
        self._clues, self._vocabulary = clues, vocabulary
        self._usual = vocabulary.numbers.usual
        self._seen = Counter(
            (context, token.text)
            for file in files
            for index, token in enumerate(file.tokens)
            for context in _contexts(file, index)
        )
        self._keys = {it.text: it.key for file in files for it in file.tokens if it.is_name}
        self._heads = Counter(
            token.text
            for file in files
            for index, token in enumerate(file.tokens)
            if token.is_name and _is_head(file, index)
        )
        self._lines: dict[tuple[object, int], list[Token]] = defaultdict(list)
        for token in (token for file in files for token in file.tokens if token.is_name):
            self._lines[token.file, token.line].append(token)

    def edits(self, file: File, index: int) -> Iterator[tuple[float, str]]:
        token = file.tokens[index]
        weight = self._clues.lines.get((token.file, token.line), 0) + 2 * (
            token in self._clues.tokens
        )
        if token.number is not None:
            weight = max(weight, self._clues.ranges.get((token.file, token.line), 0))
            options = self._numbers(token, token.number, is_suspect=bool(weight))
        elif not weight:
            return
        elif index and file.tokens[index - 1].text == r"\theta":
            plain = undecorated(token.text)
            options = {it: 2 for it in (plain, f"{plain}'") if it != token.text}
        elif family := family_of(token.text.lower(), file.language):
            options = dict.fromkeys(family, 1.5)
        else:
            options = self._names(file, index) if token.is_name else {}
            weight += bool(self._clues.tokens) and file.tokens[index - 1].text == ":"  # A type.
        scored = [
            (score + self._regularity(file, index, new), new) for new, score in options.items()
        ]
        # No one token may take up all the parses.
        for rank, (score, new) in enumerate(sorted(scored, reverse=True)):
            yield weight + score - 0.15 * min(rank, 8), new

    def _numbers(self, token: Token, old: int, *, is_suspect: bool) -> dict[str, float]:
        @functools.cache
        def likeness(new: int) -> float:
            alike = SequenceMatcher(None, token.text, token.with_number(new)).ratio()
            return 1 if abs(new - old) == 1 else alike

        scores = dict.fromkeys((old - 1, old + 1), 1.5) if is_suspect else {}
        if old >= _LEAST_ODD and (is_suspect or old not in self._usual):
            for new in sorted(self._usual - {old}, key=lambda it: (-likeness(it), it))[:3]:
                if likeness(new) >= _LEAST_LIKENESS:
                    scores[new] = likeness(new) + STRONG * (old not in self._usual)
        return {
            token.with_number(new): score + 1.5 * (new in self._vocabulary.numbers.parameters)
            for new, score in scores.items()
            if new >= 0
        }

    def _names(self, file: File, index: int) -> dict[str, float]:
        token, is_head = file.tokens[index], _is_head(file, index)
        is_applied = any(it.text in ("(", "~", ":") for it in file.tokens[index + 1 : index + 2])
        may_be_value = not is_applied and file.language in ("vdm", "z")

        def names_within(distance: int) -> list[str]:
            lines = range(token.line - distance, token.line + distance + 1)
            return [it.text for line in lines for it in self._lines.get((token.file, line), ())]

        near, here = set(names_within(_NEARBY_LINES)), Counter(names_within(0))
        wanted, scores = self._clues.names, {}
        for name, key in self._keys.items():
            is_likely = name in near or key in wanted
            if name == token.text or not (is_likely or token in self._clues.tokens):
                continue
            # A function or a schema that is given no arguments may stand where a variable should.
            is_value = may_be_value and not self._vocabulary.is_function(key)
            if fit := self._vocabulary.fit(key, token.key) or 0.7 * is_value:
                # A name that stands alone on its line is a stray, or has lost its partner.
                score = 0.8 * (here[name] == 1) + 0.2 * (here[token.text] != 2)
                score += (0.5 + is_head) * (key in wanted) - (token.key in wanted)
                if is_head and key in wanted:  # One name is defined twice, and another not at all.
                    score += (1 + 2 * (self._heads[token.text] > 1)) * (not self._heads[name])
                scores[name] = score + 1.5 * (fit - 1) - 0.5 * (not is_likely)
        return scores

    def _regularity(self, file: File, index: int, new: str) -> float:
        old = file.tokens[index].text
        return 0.4 * sum(
            (self._seen[context, new] > 0) - (self._seen[context, old] > 1)
            for context in _contexts(file, index)
        )


def _is_head(file: File, index: int) -> bool:
    """Whether the name opens a rule or an equation, perhaps as one of a tuple."""
    tokens = file.tokens
    while index > 1 and tokens[index - 1].text == "," and tokens[index - 2].is_name:
        index -= 2
    index -= index > 0 and tokens[index - 1].text == "("
    before, line = tokens[max(index - 1, 0)], tokens[index].line
    rest = itertools.takewhile(lambda it: it.line == line, tokens[index : index + _LONGEST_HEAD])
    is_first = before.line != line or before.text in _BEFORE_A_HEAD
    return is_first and any(it.text in _AFTER_A_HEAD for it in rest)


def _contexts(file: File, index: int) -> Iterator[tuple[object, ...]]:
    for distances in _CONTEXTS:
        if index + distances[0] >= 0 and index + distances[-1] < len(file.tokens):
            yield distances, *(file.tokens[index + each].text for each in distances)
