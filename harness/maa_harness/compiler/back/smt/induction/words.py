"""Words that have names, such as `X(s, t)`, and showing that two values are the same.

A family gives a word for any indices. An equation may define it from other named words, and must
be well founded. Each named word is a variable. To show that a computed word is a named one, the
name is unfolded by its equation until both are made of the same named words. What is left is a
question about words alone, with no index in it.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, Protocol

from maa_harness.compiler.back.smt import congruence, rewriting
from maa_harness.compiler.back.smt.induction.cases import Cases
from maa_harness.compiler.back.smt.induction.data import Datum, Record, Series, Whole
from maa_harness.compiler.back.smt.induction.indices import Index, Linear, are_equal
from maa_harness.compiler.back.smt.proving import Prover
from maa_harness.compiler.back.smt.terms import Integer, Term, subterms, variable

_MAX_UNFOLDINGS = 16
_MAX_ELEMENTS_ONE_BY_ONE = 64


class Naming(Protocol):
    def __call__(self, family: str, *indices: Index) -> Integer: ...


class Family(NamedTuple):
    indices: int
    high: int
    # Takes a Naming, and then the indices.
    equation: Callable[..., Integer] | None = None


class Name(NamedTuple):
    family: str
    indices: tuple[Index, ...]


class Words:
    """`constants` are deep terms that no index changes. They are seldom looked into."""

    def __init__(
        self,
        cases: Cases,
        prover: Prover,
        families: Mapping[str, Family],
        constants: Iterable[Integer] = (),
    ) -> None:
        self._cases, self._prover, self.families = cases, prover, families
        self.constants = {each for each in constants if isinstance(each, Term)}
        self._terms: dict[Name, Integer] = {}
        self.names: dict[Integer, Name] = {}
        self._depth = 0

    def named(self, family: str, *indices: Index) -> Integer:
        if (name := Name(family, indices)) not in self._terms:
            self._terms[name] = made = variable(family, 0, self.families[family].high)
            self.names[made] = name
        return self._terms[name]

    def same(self, found: Datum, wanted: Datum, *, words: bool = True) -> bool:
        """False means only that it was not shown. Without `words`, all words count as equal."""
        match found, wanted:
            case _ if found is wanted:
                return True
            case int() | Linear(), int() | Linear():
                return are_equal(found, wanted)
            case int() | Term(), int() | Term():
                return not words or self._same_word(found, wanted)
            case Record(these, tag), Record(those, other) if (tag, len(these)) == (
                other,
                len(those),
            ):
                return all(self.same(*it, words=words) for it in zip(these, those, strict=True))
            case Series(), Series() if are_equal(found.length, wanted.length):
                return not words or self._same_elements(found, wanted)
            case Whole(), Whole():
                return found == wanted
        return False

    def _same_elements(self, found: Series, wanted: Series) -> bool:
        if isinstance(count := found.length, int) and count <= _MAX_ELEMENTS_ONE_BY_ONE:
            return all(self.same(found.at(k), wanted.at(k)) for k in range(count))
        self._depth += 1
        try:
            k = self._cases.below(count, f"position {self._depth}")
            return self._cases.always(lambda: self.same(found.at(k), wanted.at(k)), count - 1 - k)
        finally:
            self._depth -= 1

    def _same_word(self, found: Integer, wanted: Integer) -> bool:
        known: list[Term] = []

        def with_one_term_to_a_name(word: Integer) -> Integer:
            twins = {x: self._twin(x, known) for x in self._names_in(word)}
            return self._substituted(word, {x: y for x, y in twins.items() if x is not y})

        found = with_one_term_to_a_name(found)
        reached = set(known)
        for _ in range(_MAX_UNFOLDINGS):
            if (wanted := with_one_term_to_a_name(wanted)) == found:
                return True
            names = self._names_in(wanted)
            if not (further := [x for x in names if x not in reached]):
                about, is_alike = "two words are the same", reached.issubset(names)
                return is_alike and congruence.are_equal(about, found, wanted, self._prover)
            definitions = {}
            for word in further:
                family, indices = self.names[word]
                if not (equation := self.families[family].equation):
                    return False
                definitions[word] = equation(self.named, *indices)
            wanted = self._substituted(wanted, definitions)
        return False

    def _twin(self, word: Term, known: list[Term]) -> Term:
        """The first of the known words that has this one's name, in the case at hand."""
        family, indices = self.names[word]
        for other in [word] if word in known else known:
            theirs = self.names[other]
            if theirs.family == family and all(
                map(self._cases.are_always_equal, indices, theirs.indices)
            ):
                return other
        known.append(word)
        return word

    def _names_in(self, word: Integer) -> list[Term]:
        below = subterms([word], lambda term: () if term in self.constants else term.operands)
        return [term for term in below if term in self.names]

    def _substituted(self, word: Integer, new: Mapping[Term, Integer]) -> Integer:
        kept = {each: each for each in self.constants}
        return rewriting.substitute([word], {**kept, **new})[0] if new else word
