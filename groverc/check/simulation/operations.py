"""The gates that the checker reads: rows of the gate table, and two more for other people's circuits."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

from groverc.circuit.gates import Gate

Matrix = tuple[complex, complex, complex, complex]
"""Two by two, row by row."""

TURN = 1 << 48
"""Angles are whole numbers of 1/TURN of a turn, so that they add and cancel exactly."""
HALF_TURN = TURN // 2
TOLERANCE = TURN >> 20
"""Phases this close, 6e-6 radians, are equal."""
NOISE = TURN >> 32
"""Floating point alone may move an angle by less than this."""
NEGLIGIBLE = 1e-6
"""An amplitude this small is a rounding error in the angles."""
MOST_NEGLECTED = 1e-3
"""What such amplitudes may add up to in one circuit, as many small turns make a large one."""

IDENTITY: Matrix = (1, 0, 0, 1)
PAULI_X: Matrix = (0, 1, 1, 0)
HADAMARD: Matrix = (math.sqrt(0.5), math.sqrt(0.5), math.sqrt(0.5), -math.sqrt(0.5))

FIXED_PHASES = dict.fromkeys(("z", "cz", "ccz"), HALF_TURN) | {
    "s": TURN // 4,
    "sdg": 3 * TURN // 4,
    "t": TURN // 8,
    "tdg": 7 * TURN // 8,
}

CLEAN = "clean"
"""`Gate(CLEAN, (qubit,))` stands for a measured uncomputation, which is right only if the qubit is 0."""


class Unitary(NamedTuple):
    """A matrix on the last qubit, if all the others are 1."""

    name: str
    """For messages only: modifiers change the matrix and leave the name."""
    qubits: tuple[int, ...]
    matrix: Matrix


Operation = Gate | Unitary


class OutOfReachError(Exception):
    """The gate at this position starts a superposition that the checker cannot follow."""

    def __init__(self, position: int) -> None:
        super().__init__(position)
        self.position = position


def to_units(radians: float) -> int:
    return round(radians / math.tau * TURN) % TURN


def to_radians(units: int) -> float:
    return math.tau * (((units + HALF_TURN - 1) % TURN + 1) / TURN - 0.5)


def is_zero(units: int) -> bool:
    return (units + TOLERANCE) % TURN < 2 * TOLERANCE


def multiply(left: Matrix, right: Matrix) -> Matrix:
    a, b, c, d = left
    e, f, g, h = right
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h


def adjoint(matrix: Matrix) -> Matrix:
    a, b, c, d = matrix
    return a.conjugate(), c.conjugate(), b.conjugate(), d.conjugate()


def phase_matrix(radians: float) -> Matrix:
    return 1, 0, 0, cmath.rect(1, radians)


def ry_matrix(radians: float) -> Matrix:
    cos, sin = math.cos(radians / 2), math.sin(radians / 2)
    return cos, -sin, sin, cos


def leak_of(matrix: Matrix) -> float:
    """The amplitude that `as_permutation` neglects."""
    return min(abs(matrix[0]), abs(matrix[2]))


def as_permutation(matrix: Matrix) -> tuple[int, int, int] | None:
    """Whether the matrix flips its qubit, and its phases on |0> and |1>; None if it superposes them."""
    a, b, c, d = matrix
    if abs(c) < NEGLIGIBLE:
        return 0, to_units(cmath.phase(a)), to_units(cmath.phase(d))
    if abs(a) < NEGLIGIBLE:
        return 1, to_units(cmath.phase(c)), to_units(cmath.phase(b))
    return None
