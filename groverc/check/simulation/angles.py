"""Angles as whole numbers of 1/TURN of a turn, so that they add and cancel exactly."""

import math

TURN = 1 << 48
HALF_TURN = TURN // 2
TOLERANCE = TURN >> 20
"""Phases this close, 6e-6 radians, are equal."""
NOISE = TURN >> 32
"""Floating point alone may move an angle by less than this."""


def to_units(radians: float) -> int:
    return round(radians / math.tau * TURN) % TURN


def to_radians(units: int) -> float:
    return math.tau * (((units + HALF_TURN - 1) % TURN + 1) / TURN - 0.5)


def is_zero(units: int) -> bool:
    return (units + TOLERANCE) % TURN < 2 * TOLERANCE
