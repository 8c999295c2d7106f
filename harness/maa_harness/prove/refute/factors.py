"""The divisors of a product of two words."""

import itertools
import math

# With these bases, the Miller-Rabin test is exact below 2**64.
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
LIMIT = 2**64


def divisors(number: int) -> list[int]:
    """In rising order, for a positive number below LIMIT."""
    found = {1}
    for prime in _prime_factors(number):
        found |= {prime * divisor for divisor in found}
    return sorted(found)


def _prime_factors(number: int) -> list[int]:
    if number == 1:
        return []
    if _is_prime(number):
        return [number]
    factor = next((p for p in _SMALL_PRIMES if number % p == 0), None) or _some_factor(number)
    return _prime_factors(factor) + _prime_factors(number // factor)


def _is_prime(number: int) -> bool:
    if any(number % prime == 0 for prime in _SMALL_PRIMES):
        return number in _SMALL_PRIMES
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    odd = (number - 1) >> twos
    return all(
        pow(base, odd, number) == 1
        or any(pow(base, odd << shift, number) == number - 1 for shift in range(twos))
        for base in _SMALL_PRIMES
    )


def _some_factor(composite: int) -> int:
    """Pollard's rho."""
    offsets = itertools.count(1)
    factor = composite
    while factor == composite:
        offset, slow, fast, factor = next(offsets), 2, 2, 1
        while factor == 1:
            slow = (slow**2 + offset) % composite
            fast = ((fast**2 + offset) ** 2 + offset) % composite
            factor = math.gcd(slow - fast, composite)
    return factor
