"""Prime factors, as far as a time budget allows."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import count as count_up

import flint
from gmpy2 import gcd, iroot, is_power, is_strong_prp, mpz, primorial, remove

from tilingviz.arithmetic.factorisation import Factorisation
from tilingviz.arithmetic.formatting import Number
from tilingviz.arithmetic.products import multiply, primes_up_to
from tilingviz.model.progress import Progress, Report, silent

_TRIAL_LIMIT = 100_000
# FLINT proves smaller primes at once; a larger one is left over as probably prime.
_PROOF_BITS = 256
# The size of factor that the first round of elliptic curves looks for, just past trial division.
_FIRST_FACTOR_BITS = 24


@cache
def _trial_primes() -> tuple[list[int], mpz]:
    return primes_up_to(_TRIAL_LIMIT), primorial(_TRIAL_LIMIT)


def factorise_count(
    value: Number,
    seconds: float,
    known: Mapping[int, int] | None,
    denominators: Iterable[int],
    primality_seconds: float = 0,
    report: Report = silent,
) -> Iterator[Factorisation]:
    """Ever better factorisations of a positive count. `known` is one that is already complete.

    A fraction's denominator has only the primes of the short `denominators`, and they get negative
    exponents. `primality_seconds` allows a test of the leftover that is longer than the search.
    """
    primes = {int(prime) for number in denominators for prime, _ in flint.fmpz(number).factor()}
    exponents = ((prime, int(remove(value.denominator, prime)[1])) for prime in primes)
    below = [(prime, -exponent) for prime, exponent in exponents if exponent]
    if known is None:
        stages = _in_stages(int(value.numerator), seconds, primality_seconds, report)
    else:
        stages = iter([Factorisation(tuple(known.items()))])
    for found in stages:
        yield replace(found, primes=tuple(sorted([*found.primes, *below])))


def factorise(value: int, seconds: float = 2.0) -> Factorisation:
    *_, last = _in_stages(value, seconds, 0, silent)
    return last


def _in_stages(
    value: int, seconds: float, primality_seconds: float, report: Report
) -> Iterator[Factorisation]:
    deadline = time.monotonic() + seconds
    primes, rest = _trial_division(value)
    yield Factorisation(tuple(primes.items()), int(rest), "complete" if rest == 1 else "untested")
    if rest != 1 and _test_seconds(rest) <= max(seconds, primality_seconds):
        yield _split(primes, rest, deadline, report)


def _trial_division(value: int) -> tuple[Counter[int], mpz]:
    """The exponents of the small primes, in rising order, and the part that is left."""
    primes: Counter[int] = Counter()
    rest = mpz(value)
    candidates, all_small = _trial_primes()
    # One gcd shows which primes divide it, so that the long number is not divided by the others.
    small = gcd(rest, all_small)
    for p in candidates:
        if small == 1:
            break
        if small % p == 0:
            small //= p
            rest, primes[p] = remove(rest, p)
    return primes, rest


def _test_seconds(number: mpz) -> float:
    """About how long a primality test takes; it cannot be stopped halfway.

    One of 11,000 bits was measured at a quarter of a second. The test is one multiplication for
    each bit, and a multiplication of this size grows about as the bits to the power 1.5.
    """
    return float(0.25 * (number.bit_length() / 11_000) ** 2.5)


def _split(primes: Counter[int], rest: mpz, deadline: float, report: Report) -> Factorisation:
    """Adds to the `primes` those of `rest` that can be found and proved in time."""
    left: Counter[int] = Counter()
    composite = False
    pending = [(rest, 1, _FIRST_FACTOR_BITS)]
    while pending:
        number, power, factor_bits = pending.pop()
        if is_power(number):
            degree = next(n for n in count_up(2) if iroot(number, n)[1])
            pending.append((iroot(number, degree)[0], power * degree, factor_bits))
        elif is_strong_prp(number, 2) and flint.fmpz(int(number)).is_probable_prime():
            proved = number.bit_length() <= _PROOF_BITS and flint.fmpz(int(number)).is_prime()
            (primes if proved else left)[int(number)] += power
        else:
            parts, factor_bits = _find_parts(number, factor_bits, deadline, report)
            pending += [(part, power * times, factor_bits) for part, times in parts]
            if not parts:
                left[int(number)] += power
                composite = True
    found = tuple(sorted(primes.items()))
    if not left:
        return Factorisation(found)
    leftover = multiply(mpz(number) ** power for number, power in left.items())
    single = left.total() == 1 and not composite
    return Factorisation(found, leftover, "probably prime" if single else "composite")


def _find_parts(
    number: mpz, factor_bits: int, deadline: float, report: Report
) -> tuple[list[tuple[mpz, int]], int]:
    """Elliptic curves aimed at factors of ever more bits, while the next round fits the time."""
    # A rough fit to FLINT's times: some primality tests, and curves whose cost doubles with every
    # five bits of the factor. Later rounds are predicted from the one before, with a margin.
    curves = 2e-9 * number.bit_length() ** 2 * 2 ** (factor_bits / 5 - 4)
    expected = 30 * _test_seconds(number) + curves
    while time.monotonic() + expected < deadline:
        report(Progress("Factoring"))
        started = time.monotonic()
        parts = flint.fmpz(int(number)).factor_smooth(factor_bits, proved=0)
        if len(parts) > 1:
            return [(mpz(int(part)), times) for part, times in parts], factor_bits
        expected = 4 * (time.monotonic() - started)
        factor_bits += 5
    return [], factor_bits
