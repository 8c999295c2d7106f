"""Guessing from three states in a row what the state is after j turns.

A number goes up by a constant. A list loses elements at one end, or gains them. A word or a new
element is looked for, by its value in the example, in the lists at hand and among the named words,
at a position that moves by a constant too.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Protocol

from maa_harness.compiler.back.smt.induction.data import Datum, Record, Series, Whole
from maa_harness.compiler.back.smt.induction.formulas import Scope
from maa_harness.compiler.back.smt.induction.indices import Index, Linear
from maa_harness.compiler.back.smt.terms import Integer, Term
from maa_harness.compiler.passes.invariants.example import GuidedCases
from maa_harness.compiler.passes.invariants.turns import sum_of

_NEAR = (0, -1, 1, -2, 2)
# A datum at the origin, and one further along each variable.
Samples = tuple[Datum, Mapping[str, Datum]]


class NoProgression(Exception):
    pass


class Vocabulary(Protocol):
    """What the user of the induction knows of its named words."""

    def wishes(self, symbol: str) -> Sequence[int] | None:
        """How far above its least value a symbol is most telling. None for its greatest."""

    def fingerprint(self, word: Integer) -> object:
        """The same for words that are equal in the example, and hardly ever for others."""

    def name(
        self, word: Integer, further: Mapping[str, Integer], bases: Mapping[str, int], *third: Datum
    ) -> str | None:
        """A formula for the word, which gives those further on as their variables go up by 1.

        It may use `bases`, which have these values. `third` is the word where j is 2.
        """

    def is_plain(self, word: Integer) -> bool:
        """Whether naming it would make it no simpler."""


class Guesser:
    """`scope` holds the leaves that a formula may use, the likeliest first."""

    def __init__(
        self,
        cases: GuidedCases,
        vocabulary: Vocabulary,
        scope: Scope,
        spell: Callable[[Index], str],
        bases: Mapping[str, int],
    ) -> None:
        self._cases, self._vocabulary, self._scope = cases, vocabulary, scope
        self._spell, self._bases = spell, bases
        self._strides = [0, 1, -1]
        self._steps: dict[str, int] = {}
        self._fingerprints: dict[Datum, object] = {}
        # Whether all formulas so far would do for any arrival, as they use only its variables.
        self.is_relative = True

    def changes(self, states: Sequence[Scope]) -> dict[str, str]:
        """With only two states, the formulas hold for one turn."""
        first = states[0]
        if any(each.keys() != first.keys() for each in states):
            raise NoProgression
        self._steps = steps = self.steps(first, states[1])
        self._strides += [sign * abs(step) for step in steps.values() for sign in (1, -1)]
        moving = sorted(self._scope, key=lambda name: name != "turns" and not steps.get(name))
        self._scope = {name: self._scope[name] for name in moving}
        found = {name: self._change(name, [each[name] for each in states]) for name in first}
        # Words are named together, as one may say which name another has.
        for name, leaf in first.items():
            if isinstance(leaf, Term) and not self._vocabulary.is_plain(leaf):
                found[name] = self._change(name, [each[name] for each in states], names_all=True)
            elif isinstance(leaf, Term) and found[name] != name:
                found[name] = self._change(name, [each[name] for each in states])
        return {name: formula for name, formula in found.items() if formula != name}

    def steps(self, first: Scope, second: Scope) -> dict[str, int]:
        """How much each length and each number goes up."""
        sizes = {name: (self._size(first[name]), self._size(second[name])) for name in first}
        return {name: b - a for name, (a, b) in sizes.items() if a is not None and b is not None}

    def fingerprint(self, datum: Datum) -> object:
        match datum:
            case int() | Linear():
                return self._cases.value(datum)
            case Term():
                if datum not in self._fingerprints:
                    self._fingerprints[datum] = self._vocabulary.fingerprint(datum)
                return self._fingerprints[datum]
            case Series():
                length = self._cases.value(datum.length)
                places = sorted({0, length // 2, length - 1}) if length > 0 else []
                return length, *(self.fingerprint(datum.at(k)) for k in places)
            case Record(fields, tag):
                return tag, *map(self.fingerprint, fields)
        return datum

    def _size(self, datum: Datum) -> int | None:
        size = datum.length if isinstance(datum, Series) else datum
        return self._cases.value(size) if isinstance(size, int | Linear) else None

    def _are_alike(self, a: Datum, b: Datum) -> bool:
        return a is b or self.fingerprint(a) == self.fingerprint(b)

    def _change(self, name: str, data: list[Datum], *, names_all: bool = False) -> str:
        old, new = data[:2]
        if all(self._are_alike(old, each) for each in data[1:]):
            known = isinstance(old, Term) and names_all and self._named((old, {}))
            return known or name
        sizes = list(map(self._size, data))
        if None in sizes or sizes[0] is None or sizes[1] is None:
            return self._formula((old, {"j": new}), check=data[2:])
        step = sizes[1] - sizes[0]
        if sizes != [sizes[0] + step * turn for turn in range(len(data))]:
            raise NoProgression
        if not isinstance(old, Series) or not isinstance(new, Series):
            return sum_of([(1, name), (step, "j")])
        count = sum_of([(abs(step), "j")])
        if step < 0 and self._are_alike(old.part(-step, sizes[1]), new):
            return f"{name}[{count}:]"
        if step < 0 and self._are_alike(old.part(0, sizes[1]), new):
            return f"{name}[:len({name}) - {count}]"
        if step < 0 and self._are_alike(
            old.part(1 - step, sizes[1] - 1), new.part(1, sizes[1] - 1)
        ):
            return f"[{self._head(name, data)}] + {name}[{count} + 1:]"
        if step > 0:
            last = data[-1]
            assert isinstance(last, Series)
            added, length = step * (len(data) - 1), sizes[0]
            later = last.part(added - step, sizes[1])  # A list that starts empty fits either way.
            if self._are_alike(new.part(step, length), old) and self._are_alike(later, new):
                return f"reversed({self._items(last.part(0, added).reversed(), count)}) + {name}"
            if self._are_alike(new.part(0, length), old):
                return f"{name} + {self._items(last.part(length, added), count)}"
        elif not step and self._are_alike(*(it.part(1, sizes[0] - 1) for it in (old, new))):
            return f"[{self._head(name, data)}] + {name}[1:]"
        return self._formula((old, {"j": new}))

    def _head(self, name: str, lists: list[Datum]) -> str:
        return self._change(
            f"{name}[0]", [each.at(0) for each in lists if isinstance(each, Series)]
        )

    def _items(self, items: Series, count: str) -> str:
        further = {"k": items.at(1)} if self._cases.value(items.length) > 1 else {}
        item = self._formula((items.at(0), further))
        owner, _, position = item.partition("[")
        if owner in self._scope and position == "k]":
            return f"{owner}[:{count}]"
        return f"[{item} for k in range({count})]"

    def _formula(self, samples: Samples, check: Sequence[Datum] = ()) -> str:
        origin, further = samples
        data = [origin, *further.values()]
        if all(isinstance(each, int | Linear) for each in data):
            assert isinstance(origin, int | Linear)
            self.is_relative = False
            return sum_of([(1, self._spell(origin)), *self._slopes(samples)])
        if found := next(self._in_lists(samples), None):
            return found
        if all(isinstance(each, int | Term) for each in data):
            if found := self._named(samples, *check):
                return found
        elif isinstance(origin, Series) and all(isinstance(each, Series) for each in data):
            return self._sequence(
                origin, {x: it for x, it in further.items() if isinstance(it, Series)}
            )
        elif isinstance(origin, Record) and all(
            isinstance(each, Record) and each.tag == origin.tag for each in data
        ):
            records = {x: it for x, it in further.items() if isinstance(it, Record)}
            parts = [
                self._formula((field, {x: it.fields[n] for x, it in records.items()}))
                for n, field in enumerate(origin.fields)
            ]
            return f"variant({', '.join([str(origin.tag), *parts])})"
        raise NoProgression

    def _sequence(self, origin: Series, further: Mapping[str, Series]) -> str:
        lengths = origin.length, {x: it.length for x, it in further.items()}
        if not (length := self._cases.value(origin.length)):
            raise NoProgression
        own = f"k{len(further) + 1}"
        firsts = {x: it.at(0) for x, it in further.items()} | (
            {own: origin.at(1)} if length > 1 else {}
        )
        count = sum_of([(1, self._spell(origin.length)), *self._slopes(lengths)])
        self.is_relative = False
        return f"[{self._formula((origin.at(0), firsts))} for {own} in range({count})]"

    def _slopes(self, samples: Samples) -> list[tuple[int, str]]:
        start = self._size(samples[0]) or 0
        return [((self._size(each) or 0) - start, x) for x, each in samples[1].items()]

    def _named(self, samples: Samples, *later: Datum) -> str | None:
        origin, further = samples
        words = {x: it for x, it in further.items() if isinstance(it, int | Term)}
        assert isinstance(origin, int | Term)
        found = self._vocabulary.name(origin, words, self._bases, *later[:1])
        self.is_relative &= not found
        return found

    def _in_lists(self, samples: Samples) -> Iterator[str]:
        """The elements of the lists at hand that match, as formulas."""
        origin, further = samples
        if isinstance(origin, Whole):
            return
        numbers = [
            (x, self._size(it)) for x, it in self._scope.items() if isinstance(it, int | Linear)
        ]
        for name, items in self._scope.items():
            if not isinstance(items, Series):
                continue
            length = self._cases.value(items.length)

            def holds(
                position: int, datum: Datum, items: Series = items, length: int = length
            ) -> bool:
                return 0 <= position < length and self._are_alike(items.at(position), datum)

            starts = [*numbers, ("", 0), (f"len({name})", length)]
            if "turns" not in self._scope and self._steps.get(name):
                starts = starts[-2:] + starts[:-2]
            for base, value in starts:
                for offset in (it for it in _NEAR if holds((value or 0) + it, origin)):
                    start = (value or 0) + offset
                    strides = {
                        x: next((it for it in self._strides if holds(start + it, datum)), None)
                        for x, datum in further.items()
                    }
                    if None not in strides.values():
                        moves = [(stride or 0, x) for x, stride in strides.items()]
                        yield f"{name}[{sum_of([(int(bool(base)), base), *moves, (offset, '')])}]"
