"""Amplitude amplification as a rotation in the plane of the solutions and the rest.

`share` is the chance that measuring the start state gives a solution, and sin²θ = share. Angles are
fixed-point integers, because a float cannot hold an iteration count of 2^64 or the angle that it reaches.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

_GUARD_BITS = 96


class Iterate(NamedTuple):
    """`times` rounds of exp(i oracle) on the solutions, exp(i start) on the start state, and then -1.

    With both angles at π, that is the oracle followed by exactly 2|s><s| - I.
    """

    times: int = 1
    oracle: float = math.pi
    start: float = math.pi

    @property
    def is_grover(self) -> bool:
        return self.oracle == self.start == math.pi


def _arccot(number: int, precision: int) -> int:
    total, power, odd = 0, (1 << precision) // number, 1
    while power:
        total += power // odd if odd % 4 == 1 else -(power // odd)
        power //= number * number
        odd += 2
    return total


@lru_cache(maxsize=64)
def _pi(precision: int) -> int:
    return 16 * _arccot(5, precision) - 4 * _arccot(239, precision)


def _theta(share: Fraction, precision: int) -> int:
    if 2 * share > 1:
        return _pi(precision) // 2 - _theta(1 - share, precision)
    one = 1 << precision
    tangent = math.isqrt((share.numerator << 2 * precision) // (share.denominator - share.numerator))
    halvings = 0
    while tangent > one >> 8:
        tangent = (tangent << precision) // (one + math.isqrt(one * one + tangent * tangent))
        halvings += 1
    total, power, odd, square = 0, tangent, 1, tangent * tangent >> precision
    while power:
        total += power // odd if odd % 4 == 1 else -(power // odd)
        power = power * square >> precision
        odd += 2
    return total << halvings


def _angles(share: Fraction, iterations: int = 0) -> tuple[int, int]:
    """θ and π on one scale, fine enough to divide them or to multiply by `iterations`."""
    precision = share.denominator.bit_length() + iterations.bit_length() + _GUARD_BITS
    return _theta(share, precision), _pi(precision)


def eigenphase(share: Fraction, precision: int) -> Fraction:
    """The angle 2θ of one iteration, in turns, to well over so many bits."""
    return Fraction(*_angles(share, 1 << precision))


def optimal_iterations(share: Fraction) -> int:
    """The count nearest to the first peak of the success rate; of two that tie, the smaller."""
    if share == 0 or 2 * share >= 1:
        return 0
    theta, pi = _angles(share)
    return pi // (4 * theta)


def matched_iterate(share: Fraction) -> Iterate:
    """The fewest rounds that find a solution with certainty (Long, arXiv:quant-ph/0106071)."""
    if share in (0, 1):
        return Iterate(0)
    if 4 * share == 1:  # the one share at which plain iterations land exactly on the peak
        return Iterate(1)
    theta, pi = _angles(share)
    times = max(1, (pi + 2 * theta) // (4 * theta))
    # sin(step) / sin(θ), in a form that holds for angles too small for a float.
    ratio = pi / ((4 * times + 2) * theta)
    angle = math.pi * (theta / pi)
    if angle > 1e-9:
        ratio = math.sin(ratio * angle) / math.sin(angle)
    phase = 2 * math.asin(min(1.0, ratio))
    return Iterate(times, phase, phase)


def fixed_point_length(share: Fraction, miss: float) -> int:
    """How many rounds `fixed_point_iterates` takes."""
    if share >= 1 - Fraction(miss):
        return 0
    width = math.atanh(math.sqrt(max(share, Fraction(1, 10**300))))
    return math.ceil(math.acosh(miss**-0.5) / width) // 2


def fixed_point_iterates(share: Fraction, miss: float) -> tuple[Iterate, ...]:
    """Rounds that fail with a chance of at most `miss`, for this share and every larger one.

    Yoder, Low and Chuang, Phys. Rev. Lett. 113, 210501.
    """
    rounds = fixed_point_length(share, miss)
    length = 2 * rounds + 1
    width = math.tanh(math.acosh(miss**-0.5) / length)
    angles = [
        math.remainder(-2 * math.atan2(1, math.tan(math.tau * j / length) * width), math.tau)
        for j in range(1, rounds + 1)
    ]
    return tuple(Iterate(1, oracle, start) for oracle, start in zip(angles[::-1], angles, strict=True))


def final_state(share: Fraction, iterates: Iterable[Iterate]) -> tuple[complex, complex]:
    """The amplitudes, global phase included, of the start state's two parts: solutions, and the rest."""
    iterates = [iterate for iterate in iterates if iterate.times]
    if all(iterate.is_grover for iterate in iterates):
        times = sum(iterate.times for iterate in iterates)
        if share in (0, 1):
            return ((-1) ** (times & 1), 0) if share else (0, 1)
        theta, pi = _angles(share, times)
        angle = math.pi * ((2 * times + 1) * theta % (2 * pi) / pi)
        return math.sin(angle), math.cos(angle)
    sine, cosine = math.sqrt(share), math.sqrt(1 - share)
    good, rest = complex(sine), complex(cosine)
    for iterate in iterates:
        good, rest = _apply(iterate, sine, cosine, good, rest)
    return good, rest


def _apply(
    iterate: Iterate, sine: float, cosine: float, good: complex, rest: complex
) -> tuple[complex, complex]:
    """One round is a phase times w + i(xX + yY + zZ), whose powers have a closed form."""
    times, oracle, start = iterate
    oracle_cos, oracle_sin = math.cos(oracle / 2), math.sin(oracle / 2)
    start_sin = math.sin(start / 2)
    w = math.cos((oracle - start) / 2) - 2 * oracle_sin * start_sin * sine * sine
    x = 2 * oracle_cos * start_sin * sine * cosine
    y = 2 * oracle_sin * start_sin * sine * cosine
    z = math.sin((oracle - start) / 2) + 2 * oracle_cos * start_sin * sine * sine
    length = math.hypot(x, y, z)
    turn = times * math.atan2(length, w)
    stay, move = math.cos(turn), 1j * math.sin(turn) / length if length else 0
    phase = cmath.exp(1j * times * (math.pi + (oracle + start) / 2))
    return (
        phase * (stay * good + move * (z * good + (x - 1j * y) * rest)),
        phase * (stay * rest + move * ((x + 1j * y) * good - z * rest)),
    )


def success_chance(share: Fraction, iterates: Iterable[Iterate]) -> float:
    """Rounded to 14 places, so that certainty is exactly 0 or 1."""
    good, rest = final_state(share, iterates)
    chance = abs(good) ** 2 / (abs(good) ** 2 + abs(rest) ** 2)
    return chance if 0 < share < 1e-12 else round(chance, 14)
