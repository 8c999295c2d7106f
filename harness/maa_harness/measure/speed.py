"""Time per block: a length for each subject, then repeats that take all subjects in turn."""

import itertools
import math
import statistics
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass

from msgspec.structs import replace

from maa_harness.conformance.subject import Subject
from maa_harness.measure.memory import peak_bytes
from maa_harness.measure.records import Speed, Spread
from maa_harness.measure.stopwatch import NotTimed, Refused, Stopwatch, start_stopwatch
from maa_harness.vectors import Parameters

FULL_BLOCKS = 1_000_000
_SHORTER_LENGTHS = (4, 16, 64, 256, 1024, 4096, 16_384, 65_536, 250_000)
# A round gives a fast subject several samples, until it has had this long.
_TURN_NANOSECONDS = 25e6
_MAX_SAMPLES_PER_TURN = 5
# A message tells the time per block only if it takes this much longer than one block does.
_CLEAR_OF_FIXED_COST = 1.5
# A slope through two short messages says more about the noise than about growth.
_LENGTHS_FOR_GROWTH = 3
_CLEAR_FOR_GROWTH = 3
# A MAC reads every block, so a slope well below 1 is noise. So is a line that is not straight.
_LEAST_SLOPE, _MOST_BEND = 0.75, 0.5
# The rounds disagree if their upper quartile is this many times their lower one.
_MOST_SCATTER = 1.2


@dataclass(frozen=True)
class Effort:
    rounds: int
    full_message_seconds: float  # A subject gets the full message if that takes no longer.
    short_message_seconds: float  # Otherwise it gets the longest one that fits in this.


THOROUGH = Effort(rounds=5, full_message_seconds=0.3, short_message_seconds=0.1)
ROUGH = Effort(rounds=2, full_message_seconds=0.03, short_message_seconds=0.01)
QUICK = Effort(rounds=3, full_message_seconds=0.2, short_message_seconds=0.04)


def measure_speeds(
    subjects: Sequence[Subject],
    parameters: Parameters,
    effort: Effort,
    on_turn: Callable[[], None] = lambda: None,
    baseline: str | None = None,
) -> dict[str, Speed | NotTimed]:
    """By name. Only one subject runs at any moment; each has `effort.rounds + 1` turns.

    `baseline` names the subject that the others get a ratio to.
    """
    outcomes: dict[str, Speed | NotTimed] = {}
    trials: dict[str, _Trial] = {}
    full = min(FULL_BLOCKS, parameters.max_blocks)
    with ExitStack() as sessions:
        for turn in range(effort.rounds + 1):
            # Each round starts one further on, so that nobody always follows the same subject.
            start = turn % max(len(subjects), 1)
            for subject in (*subjects[start:], *subjects[:start]):
                try:
                    if turn == 0:
                        stopwatch = start_stopwatch(subject, parameters, sessions)
                        trials[subject.name] = _Trial(stopwatch, full, effort)
                    elif subject.name not in outcomes:
                        trials[subject.name].take_turn()
                except NotTimed as failure:
                    outcomes[subject.name] = failure
                on_turn()
        timed = {name: trial for name, trial in trials.items() if name not in outcomes}
        yardstick = timed[baseline].rounds() if baseline in timed else None
        speeds = {name: _judged(it.speed(), it.rounds(), yardstick) for name, it in timed.items()}
        return speeds | outcomes


def _judged(speed: Speed, rounds: list[float], yardstick: list[float] | None) -> Speed:
    """Each ratio is between two times of one round, so that a slow spell cancels out."""
    if yardstick is None:
        return replace(speed, disturbed=_disagree(rounds))
    ratios = [own / other for own, other in zip(rounds, yardstick, strict=True)]
    spread, disturbed = Spread.of(ratios), _disagree(ratios) or _disagree(rounds)
    return replace(speed, ratio_to_c=spread.median, ratio_spread=spread, disturbed=disturbed)


def _disagree(rounds: Sequence[float]) -> bool:
    low, _, high = statistics.quantiles(rounds, method="inclusive")
    return high > _MOST_SCATTER * low


class _Trial:
    def __init__(self, stopwatch: Stopwatch, full: int, effort: Effort) -> None:
        self._stopwatch = stopwatch
        self._one_block = self._turn(1)
        self._growth = {1: min(self._one_block)}
        self._whole: list[float] = []
        self._least_of_turns: list[float] = []
        self._shortened = not self._lengthen(full, effort)
        self._blocks = max(self._growth)

    def _lengthen(self, full: int, effort: Effort) -> bool:
        """Times ever longer messages while the next is affordable; True if it gets to the end."""
        per_block = 0.0
        for blocks in [length for length in _SHORTER_LENGTHS if length < full] + [full]:
            if (
                max(self._growth.values()) > _CLEAR_OF_FIXED_COST * self._growth[1]
                and blocks > _SHORTER_LENGTHS[1]
                and per_block * full > effort.full_message_seconds * 1e9
                and per_block * blocks > effort.short_message_seconds * 1e9
            ):
                return False
            try:
                self._growth[blocks] = min(self._turn(blocks))
            except Refused:
                # The sources disagree on whether the limit itself is allowed.
                if blocks != full:
                    raise
                self._growth[full - 1] = min(self._turn(full - 1))
                break
            per_block = (self._growth[blocks] - self._growth[1]) / (blocks - 1)
        return True

    def _turn(self, blocks: int) -> list[float]:
        samples: list[float] = []
        ends = time.perf_counter_ns() + _TURN_NANOSECONDS
        while not samples or (
            len(samples) < _MAX_SAMPLES_PER_TURN and time.perf_counter_ns() < ends
        ):
            samples.append(self._stopwatch.nanoseconds(blocks))
        return samples

    def take_turn(self) -> None:
        self._one_block += self._turn(1)
        samples = self._turn(self._blocks)
        self._whole += samples
        self._least_of_turns.append(min(samples))

    def rounds(self) -> list[float]:
        """The time per block in each round: the least of the turn, since noise only adds."""
        return self._per_block(self._least_of_turns)

    def _per_block(self, wholes: Sequence[float]) -> list[float]:
        # What any MAC costs is nothing over a million blocks, but would swamp a short message.
        fixed = statistics.median(self._one_block)
        if fixed < min(self._whole):
            return [(whole - fixed) / (self._blocks - 1) for whole in wholes]
        return [whole / self._blocks for whole in wholes]

    def speed(self) -> Speed:
        per_block = self._per_block(self._whole)
        spread = Spread.of(per_block)
        growth = sorted((self._growth | {self._blocks: min(self._whole)}).items())
        pid = self._stopwatch.session.pid
        return Speed(
            ns_per_block=spread.median,
            spread=spread,
            samples=len(per_block),
            blocks=self._blocks,
            shortened=self._shortened,
            method=self._stopwatch.method,
            one_block_ns=Spread.of(self._one_block),
            growth=growth,
            growth_exponent=growth_exponent(growth),
            peak_bytes=peak_bytes(pid) if pid else None,
        )


def growth_exponent(growth: Sequence[tuple[int, float]]) -> float | None:
    """The slope of log time against log length: 1 for linear growth, 2 for quadratic.

    The time of the shortest message is taken as a fixed cost, and subtracted. The fit uses the
    longest lengths whose times are well above that cost. None if there are too few of those,
    or if they do not lie on one line.
    """
    fixed = growth[0][1]
    clear = [
        (blocks - 1, ns - fixed) for blocks, ns in growth[1:] if ns > _CLEAR_FOR_GROWTH * fixed
    ][-_LENGTHS_FOR_GROWTH:]
    if len(clear) < _LENGTHS_FOR_GROWTH:
        return None
    lengths, times = ([math.log(value) for value in column] for column in zip(*clear, strict=True))
    slopes = [
        (t - s) / (m - n) for (n, s), (m, t) in itertools.pairwise(zip(lengths, times, strict=True))
    ]
    if min(slopes) < _LEAST_SLOPE or max(slopes) - min(slopes) > _MOST_BEND:
        return None
    return round(statistics.linear_regression(lengths, times).slope, 2)
