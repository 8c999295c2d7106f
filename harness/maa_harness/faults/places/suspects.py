"""Setting a run's values beside the reference's, by value and never by name.

A word is *right* if the reference computes it too, anywhere in the same request. A call that gives
a right word which it was not given has done its work, and so has all that it called. The *trail*
starts at the request, and goes each time into the first call that is given only right words and
gives one that is not, or that never returns. Its end is the likeliest place.

A constant that the reference has no use for goes before that.

A fault in control computes right words in a wrong order. The trail then ends at a sound step, so
a function that has done its work elsewhere in the run ranks after its callers.

All this only orders the search. A place is named when an edit there has been seen to work.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from maa_harness.compiler.core.program import Function
from maa_harness.compiler.core.sorts import Origin, Sort
from maa_harness.compiler.core.traverse import reachable
from maa_harness.faults.places.runner import Frame
from maa_harness.faults.places.values import Value, words_in
from maa_harness.vectors import Check, Parameters
from maa_harness.vectors.message import WORD
from maa_harness.vectors.reference import Prelude, Reference

# A smaller number may be a count or an octet, and says nothing by being there.
_LEAST_TELLING = 2**17
_MAX_WORDS, _CORRECTIONS = 300, 3


class Milestones(Reference):
    """The words that the reference computes for a request, in order, and the names of some."""

    def __init__(self, check: Check, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.names: dict[int, str] = {}
        self._steps = 0
        self.of_prelude: set[int] = set()  # On the way from the key to `start`.
        self.start: set[int] = set()
        blocks = check.message.blocks if check.message else ()
        self._note(*check.inputs, *blocks, parameters.A, parameters.B, parameters.C, parameters.D)
        self._note(WORD, WORD + 1)
        self.given = set(self.names)
        self._note(*self.answer(check) or ())

    def _note(self, *words: int, **named: int) -> None:
        for name, word in (*(("", word) for word in words), *named.items()):
            self.names[word] = self.names.get(word) or name

    def halves(self, x: int, y: int) -> tuple[int, int]:
        upper, lower = super().halves(x, y)
        doubled = 2 * upper & WORD
        carried = doubled + 2 * (upper >> 31)
        self._note(upper, lower, x * y, doubled, carried)
        self._note(*(part + lower & WORD for part in (upper, doubled, carried)))
        return upper, lower

    def powers(self, j1: int, k1: int) -> dict[str, int]:
        self._note(J1=j1, K1=k1)
        self._note(**(named := super().powers(j1, k1)))
        return named

    def h5(self, h0: int, q: int) -> int:
        self._note(H0=h0)
        return super().h5(h0, q)

    def combine(self, j1: int, k1: int, p: int) -> list[int]:
        words = super().combine(j1, k1, p)
        self._note(**{f"H{number}": word for number, word in enumerate(words, 4)})
        return words

    def expand(self, j1: int, k1: int, p: int) -> Prelude:
        before = set(self.names)
        start = super().expand(j1, k1, p)
        self.start = {word for word in start if word >= _LEAST_TELLING}
        self.of_prelude = {it for it, name in self.names.items() if name} - before - self.start
        self._note(**{name.upper(): word for name, word in start._asdict().items()})
        return start

    def step(self, x: int, y: int, v: int, w: int, m: int) -> tuple[int, int, int]:
        self._steps += 1
        e, masks = self.cyc(v) ^ w, self.parameters
        f, g = self.add(e, y ^ m), self.add(e, x ^ m)
        self._note(x ^ m, y ^ m, f, g, f | masks.A, g | masks.B, self.fix1(f), self.fix2(g))
        x, y, v = super().step(x, y, v, w, m)
        named = {"V": v, "E": e, "X": x, "Y": y}
        self._note(**{f"{name} of step {self._steps}": word for name, word in named.items()})
        return x, y, v

    def result(self, x: int, y: int) -> int:
        self._note(Z=x ^ y)
        return x ^ y


def _telling(values: Sequence[Value], sorts: Sequence[Sort]) -> set[int]:
    pairs = zip(values, sorts, strict=True)
    return {it for pair in pairs for it in words_in(*pair) if it >= _LEAST_TELLING}


def given(frame: Frame) -> set[int]:
    return _telling(frame.arguments, [each.sort for each in frame.function.parameters])


def produced(frame: Frame) -> set[int]:
    sorts = frame.function.results
    if frame.result is None:
        return set()
    return _telling([frame.result] if len(sorts) == 1 else frame.result, sorts)


def all_frames(frames: Sequence[Frame]) -> Iterator[Frame]:
    pending = list(frames)
    while pending:
        yield (frame := pending.pop())
        pending += frame.inner


def reached(frames: Sequence[Frame], milestones: Milestones) -> set[int]:
    """The right words that the run has computed."""
    seen = {word for frame in all_frames(frames) for word in given(frame) | produced(frame)}
    return seen & milestones.names.keys()


@dataclass(frozen=True)
class Suspicion:
    functions: list[Function]  # The likeliest first.
    trail: list[Frame]


def suspicion(
    root: Function, frames: Sequence[Frame], milestones: Milestones, cleared: set[Function]
) -> Suspicion:
    """`cleared` are the functions behind the operations that never give a wrong answer."""
    right, early = milestones.names.keys(), _of_a_wrong_prelude(frames, milestones)
    worked, everything = set[Function](), list(all_frames(frames))
    pending = list(frames)
    while pending:
        frame = pending.pop()
        if (new := produced(frame) - given(frame)) and new <= right:
            worked.add(frame.function)
        else:
            pending += frame.inner
    # A result may be too small to tell by, but the request's own is known to be wrong.
    trail = [it for it in frames if _goes_wrong(it, milestones)][:1]
    trail = trail or [it for it in frames if it.function.origin is Origin.USER][-1:]
    frames = trail[0].inner if trail else ()
    while first := next((it for it in frames if _goes_wrong(it, milestones)), None):
        trail.append(first)
        frames = first.inner
    on_trail = list(dict.fromkeys(frame.function for frame in reversed(trail)))
    # A wrong mask spoils only some calls, so the end of the trail is suspect whatever it did.
    sound = set(reachable(worked)) - set(on_trail[:1])
    odd = {it.function for it in everything if not it.arguments and not produced(it) <= right}

    def rank(function: Function) -> tuple[bool, bool, bool, bool, int]:
        nearness = next((n for n, it in enumerate(below) if function in it), len(below))
        nearness = 2 * nearness + (function not in on_trail)
        is_plain, is_late = function not in odd, function not in early
        return function in cleared, is_plain, is_late, function in sound, nearness

    below = [set(reachable([function])) for function in on_trail]
    return Suspicion(sorted(reachable([root]), key=rank), trail)


def _of_a_wrong_prelude(frames: Sequence[Frame], milestones: Milestones) -> set[Function]:
    """If a run ends without the prelude's results, the functions that handled its words.

    They may have put right words in wrong places, and the trail then begins too late.
    """
    if any(it.result is None for it in frames) or milestones.start <= reached(frames, milestones):
        return set()
    return {
        frame.function
        for frame in all_frames(frames)
        for each in (frame, *frame.inner)
        if not milestones.of_prelude.isdisjoint(given(each) | produced(each))
    }


def corrections(
    frames: Sequence[Frame], trail: Sequence[Frame], milestones: Milestones
) -> list[tuple[int, int]]:
    """Wrong words at the end of the trail, each with the missing word that is most like it."""
    last = [*trail[-1:], *(it for frame in trail[-1:] for it in frame.inner)]
    wrong = {
        it for frame in last for it in given(frame) | produced(frame)
    } - milestones.names.keys()
    there = reached(frames, milestones)
    missing = (word for word in milestones.names if word not in there)

    def distance(pair: tuple[int, int]) -> tuple[int, ...]:
        return min((pair[0] ^ pair[1]).bit_count(), abs(pair[0] - pair[1]).bit_length()), *pair

    pairs = itertools.product(sorted(wrong)[:_MAX_WORDS], itertools.islice(missing, _MAX_WORDS))
    return sorted(pairs, key=distance)[:_CORRECTIONS]


def _goes_wrong(frame: Frame, milestones: Milestones) -> bool:
    right = milestones.names.keys()
    if frame.result is None:
        return True
    return not produced(frame) <= right and bool(frame.arguments) and given(frame) <= right
