"""Gathering the evidence for one claim, from our texts and from the supplied ones.

Evidence comes in pairs of texts. A pair of our own is weighed apart from a pair with a supplied
text in it, so that a claim can say where the two disagree.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from maa_harness.study import paper
from maa_harness.study.comparisons import Direction, finding_of
from maa_harness.study.model import Claim, Entry
from maa_harness.system.wording import series

Pair = tuple[Entry, Entry]


class Texts:
    """What may be evidence: only that which passes the vectors."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        passing = [entry for entry in entries if entry.verdict == "passes"]
        self._ours = {entry.generator or entry.name: entry for entry in passing if entry.built_in}
        # A variant has an option changed, and so is no longer in the style that it names.
        self.ours = [it for name, it in self._ours.items() if _is_styled(it) and ":" not in name]
        self.supplied = [entry for entry in passing if _is_styled(entry) and not entry.built_in]

    def named(self, first: str, second: str) -> Pair | None:
        if first in self._ours and second in self._ours:
            return self._ours[first], self._ours[second]
        return None

    def pairs(
        self, firsts: Sequence[str], seconds: Sequence[str], *, of_ours: bool
    ) -> Iterator[Pair]:
        """Each text in a style of `seconds` with the best partner in a style of `firsts`.

        A supplied text has a supplied partner if there is one, and otherwise one of ours.
        `of_ours` asks for the pairs of two of our own as well.
        """
        our_firsts, our_seconds = (_in_styles(self.ours, it) for it in (firsts, seconds))
        their_firsts, their_seconds = (_in_styles(self.supplied, it) for it in (firsts, seconds))
        if of_ours:
            yield from ((first, second) for first in our_firsts[:1] for second in our_seconds)
        for first in (their_firsts or our_firsts)[:1]:
            yield from ((first, second) for second in their_seconds)
        # Every supplied text is heard, even one that was nobody's best partner.
        for first in their_firsts[bool(their_seconds) :]:
            yield from ((first, second) for second in (their_seconds or our_seconds)[:1])


def _is_styled(entry: Entry) -> bool:
    return entry.style in paper.STYLES


def _in_styles(entries: Sequence[Entry], styles: Sequence[str]) -> list[Entry]:
    return [entry for style in styles for entry in entries if entry.style == style]


@dataclass
class _Side:
    directions: list[Direction] = field(default_factory=list)
    names: dict[str, None] = field(default_factory=dict)


@dataclass
class Inquiry:
    statement: str
    evidence: list[str] = field(default_factory=list)
    _ours: _Side = field(default_factory=_Side)
    _supplied: _Side = field(default_factory=_Side)

    def weigh(self, pair: Pair, direction: Direction, sentence: str) -> None:
        """`direction` is "more" if the pair speaks for the claim."""
        side = self._ours if all(entry.built_in for entry in pair) else self._supplied
        side.directions.append(direction)
        side.names |= dict.fromkeys(entry.name for entry in pair)
        self.evidence.append(sentence)

    def add(self, sentence: str) -> None:
        """Says more of the last pair."""
        self.evidence[-1] += f" {sentence}"

    def claim(self, needs: str, *caveats: str) -> Claim:
        sides = (self._ours, self._supplied)
        finding = finding_of([direction for side in sides for direction in side.directions])
        if finding == "not measured":
            lacking = f"It needs texts that pass the vectors: {needs}."
            return Claim(self.statement, finding, self.evidence or [lacking], [])
        ours, supplied = (finding_of(side.directions) if side.names else None for side in sides)
        accord = []
        if ours and supplied and ours != supplied:
            accord = [
                f"Our texts and the supplied ones disagree. On {series(self._ours.names)} it is "
                f"{ours}; on {series(self._supplied.names)} it is {supplied}."
            ]
        compared = list(self._ours.names | self._supplied.names)
        evidence = [*accord, *self.evidence, *caveats]
        return Claim(self.statement, finding, evidence, compared, ours, supplied)
