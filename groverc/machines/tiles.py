"""One logical qubit of a surface code, after Beverland et al., arXiv:2211.07629.

Chances of error are natural logarithms, because a long search needs them smaller than any float.
"""

from __future__ import annotations

import math

THRESHOLD = 0.01
_PREFACTOR = 0.03


def tile_qubits(distance: int) -> int:
    return 2 * distance * distance


def _log_suppression(error_rate: float) -> float:
    return math.log(error_rate / THRESHOLD)


def log_tile_error(error_rate: float, distance: int) -> float:
    """In one step, which is `distance` cycles."""
    return math.log(_PREFACTOR) + (distance + 1) // 2 * _log_suppression(error_rate)


def least_distance(error_rate: float, log_error: float) -> int:
    """The least odd distance at which a tile's error in one step is no more than that."""
    power = math.ceil((log_error - math.log(_PREFACTOR)) / _log_suppression(error_rate))
    return 2 * max(power, 1) - 1
