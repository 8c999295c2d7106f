"""Telling which word of the reference a text has computed, by its value on one example."""

import functools
import itertools
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from maa_harness import maa
from maa_harness.compiler.back.smt.induction.data import Datum
from maa_harness.compiler.back.smt.induction.words import Name
from maa_harness.compiler.back.smt.terms import Integer, Term, compute, subterms
from maa_harness.compiler.passes.invariants.example import GuidedCases
from maa_harness.compiler.passes.invariants.turns import sum_of
from maa_harness.prove.check.mac import Request
from maa_harness.prove.check.text import Requests
from maa_harness.prove.reference import KEY_WORDS, LAST_WORD
from maa_harness.vectors.message import Message, Recipe, bytes_of
from maa_harness.vectors.model import Parameters
from maa_harness.vectors.reference import Reference

# The key has bytes of 00 and FF, so that BYT changes it. A block's value tells its position.
_KEY = (0x9E00FF4B, 0xD1FF3700)
_FIRST_BLOCK, _STRIDE = 0x6A09E667, 0x9E3779B9
# With so many segments and such a rest, no two ways of counting give numbers that are close.
_SEGMENTS, _REST = 17, 176
_NEAR = 3
# What each index of a family is: a segment, a step or a position in the message.
_INDICES = {"X": "st", "Y": "st", "V": "t", "Z": "s", "block": "i"}

_Named = tuple[str, tuple[int, ...]]
_NO_NAME: Any = ()


class _Segment(NamedTuple):
    values: dict[_Named, int]
    names: dict[int, list[_Named]]


class Names:
    def __init__(
        self, request: Request, requests: Requests, cases: GuidedCases, constants: Parameters
    ) -> None:
        self._request, self._requests, self._cases = request, requests, cases
        self._reference, self._size = Reference(constants), constants.segment_blocks
        self._start = self._reference.prelude(*_KEY)
        self._constants = dict(zip(KEY_WORDS, (*_KEY, *self._start), strict=True))
        self._rotations = [self._start[2]]
        while len(self._rotations) < 32:
            self._rotations.append(self._reference.cyc(self._rotations[-1]))
        pairs = ((x, self._constants[name]) for name, x in request.constants.items())
        self._fixed = {x: value for x, value in pairs if isinstance(x, Term)}
        self._segment = functools.cache(self._states)
        self._seen: set[int] = set()  # The segments that have been worked out.
        self._latest = 0  # The segment that the last word was computed from.
        self._steps = 0  # How many the last X or Y had taken. V comes round every 32.
        self.prefers_long_messages = False

    def wishes(self, symbol: str) -> Sequence[int] | None:
        whole = _SEGMENTS * self._size
        if symbol == "n":
            return None if self.prefers_long_messages else (whole + _REST, whole, _REST, 40, 2)
        return (5, 2) if symbol == "j1" else (20 * int(symbol[1:]), 9, 2)

    def is_plain(self, word: Integer) -> bool:
        return word in self._request.words.names or word in self._request.constants.values()

    def fingerprint(self, word: Integer) -> object:
        name = self._request.words.names.get(word)
        if name and name.family in ("bit", "byte"):
            return name.family, self._cases.value(name.indices[0])
        return self._value(word)

    def name(
        self, word: Integer, further: Mapping[str, Integer], bases: Mapping[str, int], *third: Datum
    ) -> str | None:
        values = [
            self._value(it)
            for it in (word, *further.values(), *third)
            if isinstance(it, int | Term)
        ]
        # A text whose first constant means 1 holds the complement of each word.
        for mask in (0, LAST_WORD):
            if found := self._formula([x ^ mask for x in values], list(further), bases):
                return f"{found} ^ {mask}" if mask else found
        return None

    def _formula(
        self, values: list[int], variables: list[str], bases: Mapping[str, int]
    ) -> str | None:
        for name, value in self._constants.items():
            if set(values) == {value}:
                return f"{name}()"
        origins, *others = map(self._names_of, values)
        # The start of a segment has many names, so the words further on say which is meant.
        tracks = [[start, *(_nearest(start, names) for names in others)] for start in origins]
        steady = [
            it for it in tracks if all(it) and (not it[len(variables) + 1 :] or _is_steady(it))
        ]
        if not steady:
            return None
        (family, start), *further = min(steady, key=self._cost)
        self._steps = start[1] if family in "XY" else self._steps
        indices = []
        for n, kind in enumerate(_INDICES[family]):
            moves = [(at[n] - start[n], x) for x, (_, at) in zip(variables, further, strict=False)]
            indices.append(sum_of([*self._spelled(kind, start[n], bases), *moves]))
        return f"{family}({', '.join(indices)})"

    def _cost(self, track: list[_Named]) -> tuple[int, int]:
        family, start = track[0]
        return sum(_distance(track[0], it) for it in track), abs(start[0] - self._steps) * (
            family == "V"
        )

    def _spelled(self, kind: str, value: int, bases: Mapping[str, int]) -> list[tuple[int, str]]:
        """A segment s, a step t or a position i, as near as can be to what the formulas know."""
        if kind == "i" and "n" in bases and abs(value - bases["n"]) <= _NEAR < value:
            return [(1, "n"), (value - bases["n"], "")]
        if kind == "i":
            segment, rest = divmod(value, self._size)
            whole = [(self._size * n, x) for n, x in self._spelled("s", segment, bases)]
            return [*whole, *self._spelled("t", rest, bases)]
        if "n" not in bases or value < _NEAR:
            return [(value, "")]
        last, rest = divmod(bases["n"] - 1, self._size)
        own = (
            f"((n - 1) {'//' if kind == 's' else '%'} {self._size})",
            last if kind == "s" else rest,
        )
        ends = [("", 0), own, *[(str(self._size), self._size)] * (kind == "t")]
        counters = [(sign, x, n) for x, n in bases.items() if x != "n" for sign in (1, -1)]
        options = [
            (abs(gap := value - end - sign * n), [(int(bool(text)), text), (sign, x), (gap, "")])
            for (sign, x, n), (text, end) in itertools.product([(0, "", 0), *counters], ends)
            if sign <= 0 or not text
        ]
        distance, terms = min(options, key=lambda option: option[0] > _NEAR)
        return terms if distance <= _NEAR else [(value, "")]

    def _names_of(self, value: int) -> list[_Named]:
        length = self._cases.value(self._request.length)
        position = (value - _FIRST_BLOCK) * pow(_STRIDE, -1, 2**32) % 2**32
        found: list[_Named] = [("block", (position,))] * (position < length + self._size)
        found += [("V", (t,)) for t in range(self._size + 4) if self._rotations[t % 32] == value]
        last = (length - 1) // self._size
        near = [s for s in range(self._latest - 2, self._latest + 3) if 0 <= s <= last]
        for s in sorted({*range(min(last, _SEGMENTS + 2 * _NEAR) + 1), *near}):
            found += self._table(s).names.get(value, ())
        return found

    def _table(self, s: int) -> _Segment:
        length = self._cases.value(self._request.length)
        return self._segment(s, max(min(self._size, length - self._size * s), 0))

    def _states(self, s: int, blocks: int) -> _Segment:
        x, y, v, w, *coda = self._start
        fed = [self._result_before(s)] * (s > 0) + [
            _block(self._size * s + i) for i in range(blocks)
        ]
        values: dict[_Named, int] = {}
        for t, block in enumerate([*fed, *coda, 0]):
            values |= {("X", (s, t)): x, ("Y", (s, t)): y, ("Z", (s,)): x ^ y}
            x, y, v = self._reference.step(x, y, v, w, block)
        self._seen.add(s)
        return _Segment(values, {value: [name] for name, value in values.items()})

    def _result_before(self, s: int) -> int:
        if not s:
            return 0
        if s <= _SEGMENTS + 4 * _NEAR or self._size * s > maa.MAX_BLOCKS or s - 1 in self._seen:
            return self._segment(s - 1, self._size).values["Z", (s - 1,)]
        message = Message.of(Recipe(self._size * s, _FIRST_BLOCK, _STRIDE)).data
        return int.from_bytes(maa.mac(b"".join(map(bytes_of, _KEY)), message), "big")

    def _value(self, word: Integer) -> int:
        if isinstance(word, int):
            return word
        if word in self._fixed:
            return self._fixed[word]
        names = self._request.words.names
        if word in names:
            return self._named_value(names[word])
        values = dict(self._fixed)
        terms = subterms([word], lambda term: () if term in values else term.operands)
        values |= {term: self._named_value(names[term]) for term in terms if term in names}
        compute((term for term in terms if term not in self._fixed), values)
        return values[word]

    def _named_value(self, name: Name) -> int:
        family, indices = name.family, tuple(map(self._cases.value, name.indices))
        if family in ("block", "byte", "bit"):
            bits = 32 if family == "block" else self._requests.element_bits
            block, part = divmod(indices[0], 32 // bits)
            self._latest = block // self._size
            place = part if self._requests.is_least_first else 32 // bits - 1 - part
            return _block(block) >> bits * place & (1 << bits) - 1
        if family == "V":
            return self._rotations[indices[0] % 32]
        self._latest = indices[0]
        return self._table(max(indices[0], 0)).values.get((family, indices), 0)


def _distance(a: _Named, b: _Named) -> int:
    return sum(abs(x - y) for x, y in zip(a[1], b[1], strict=True))


def _nearest(start: _Named, names: list[_Named]) -> _Named:
    own = (name for name in names if name[0] == start[0])
    return min(own, key=functools.partial(_distance, start), default=_NO_NAME)


def _is_steady(track: list[_Named]) -> bool:
    return all(c - b == b - a for a, b, c in zip(*(at for _, at in track), strict=True))


def _block(position: int) -> int:
    return (_FIRST_BLOCK + position * _STRIDE) & LAST_WORD
