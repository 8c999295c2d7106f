"""The numbers that a number in a text may be a slip for."""

import itertools
from collections.abc import Iterator, Sequence

from maa_harness.vectors import Parameters

_SMALL = 10
_LEAST_SOLVED_FOR = 100
# A block may be counted as one, as bytes or as bits.
_UNITS = (1, 4, 32)


class Numbers:
    def __init__(self, parameters: Parameters) -> None:
        masks, segment = (
            (parameters.A, parameters.B, parameters.C, parameters.D),
            parameters.segment_blocks,
        )
        self.parameters = (*masks, segment)
        self.limits = [parameters.max_blocks * unit for unit in _UNITS]
        # Those that the algorithm is made of, in the forms in which texts write them.
        self.usual = {
            *masks,
            *self.limits,
            *(2**bits - less for bits in (8, 16, 24, 31, 32, 64) for less in (0, 1)),
            *(2**32 - 2, segment + 1, 4 * segment, 0xFF00, 0xFF0000, 0xFF000000, 0xFFFF0000),
            *(0, 1, 2, 4, 8, 16, 24, 31, 32, 128),
            *(
                it >> low & 2**bits - 1
                for it in masks
                for bits in (8, 16)
                for low in range(0, 32, bits)
            ),
        }
        # Pairs of a wrong word and the word that it should perhaps have been.
        self.corrections: Sequence[tuple[int, int]] = ()

    def near(self, old: int) -> set[int]:
        close = {old - 1, old + 1, 2 * old, old // 2, *range(_SMALL if old < 4 * _SMALL else 0)}
        if old >= _LEAST_SOLVED_FOR and old not in self.usual:
            close |= {*_with_one_digit_changed(old), *self._solved(old)}
        return close | self.usual

    def _solved(self, old: int) -> Iterator[int]:
        """What puts a wrong word right, if the constant is a mask of it, or a term in it."""
        for wrong, right in self.corrections:
            yield from (old ^ wrong ^ right, old + right - wrong, old - right + wrong)


def _with_one_digit_changed(number: int) -> Iterator[int]:
    for base in (10, 16):
        for weight in itertools.takewhile(number.__ge__, (base**it for it in itertools.count())):
            rest = number - number // weight % base * weight
            yield from (rest + digit * weight for digit in range(base))
