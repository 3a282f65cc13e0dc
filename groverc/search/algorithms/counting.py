"""Reading quantum counting: the iterate turns by 2θ, so a phase y of T steps means N sin²(πy/T) solutions."""

from __future__ import annotations

import math
from collections.abc import Mapping
from statistics import median_low
from typing import NamedTuple

_ROUNDING = 2.0**-49
"""The relative error of the floats, which for a large count is more than a step of the phase."""


class Reading(NamedTuple):
    estimate: float
    interval: tuple[int, int]
    confidence: float
    """A lower bound on the chance that the interval holds the count."""


def read_phases(counts: Mapping[int, int], precision: int, states: int) -> Reading:
    turn = 1 << precision
    # The phases y and T - y stand for the same count.
    phases = [min(phase, turn - phase) for phase, shots in counts.items() for _ in range(shots)]
    middle = median_low(phases)
    low, estimate, high = (
        states * math.sin(math.pi * phase / turn) ** 2
        for phase in (max(middle - 1, 0), middle, min(middle + 1, turn // 2))
    )
    nearest = round(estimate)
    low, high = low * (1 - _ROUNDING), high * (1 + _ROUNDING)
    interval = min(math.ceil(low - 1e-9), nearest), max(math.floor(high + 1e-9), nearest)
    return Reading(estimate, interval, _confidence(len(phases)))


def _confidence(shots: int) -> float:
    """A shot is within one step with a chance of 8/π² or more, and the median is if most shots are."""
    shots = min(shots, 101)  # more only adds nines
    good = 8 / math.pi**2
    return sum(
        math.comb(shots, k) * good**k * (1 - good) ** (shots - k) for k in range(shots // 2 + 1, shots + 1)
    )
